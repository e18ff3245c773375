using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>What a texture holds, which decides how an engine must treat it.</summary>
internal enum MapKind
{
    Color,
    Normal,

    /// <summary>Linear values, such as occlusion, roughness and metalness.</summary>
    Values,

    /// <summary>What the search reads. <see cref="ExportedMap.Data"/> says how.</summary>
    Relief,
}

/// <summary>A texture, under the name that it has in every export.</summary>
internal sealed record ExportedMap(string Name, MapKind Kind, PixelImage<byte> Image)
{
    public ExportedMap(ShaderTexture data)
        : this(data.Name, KindOf(data), data.Image) => Data = data;

    /// <summary>The sampler of relief data or of a blend's array; null for an ordinary map.</summary>
    public ShaderTexture? Data { get; }

    /// <summary>Whether it must reach the shader as it is: not compressed, resized or decoded as sRGB.</summary>
    public bool IsExact => Kind == MapKind.Relief;

    /// <summary>Whether single texels are seen, whose colours block compression would mix.</summary>
    public bool IsPixelArt { get; init; }

    public bool IsCompressed => !IsExact && !IsPixelArt;

    public bool Mipmaps => Data?.Mipmaps ?? true;

    /// <summary>Its size on a device without compression, where a texel takes four bytes and mipmaps add a third.</summary>
    public long DeviceBytes => Data?.DeviceBytes ?? 16L * Image.Width * Image.Height / 3;

    /// <summary>Reports the step of encoding it, and throws if the export is cancelled.</summary>
    public Action? BeforeEncoding { get; init; }

    /// <summary>The layers of an array stand one under another.</summary>
    public ExportFile Png
    {
        get
        {
            BeforeEncoding?.Invoke();
            return new ExportFile(Name + ".png", ImageFiles.EncodePng(Image));
        }
    }

    /// <summary>The same map, whose encoding is a step of an export.</summary>
    public ExportedMap ReportingTo(ExportProgress progress, Material owner) =>
        this with { BeforeEncoding = () => progress.Step($"encoding {Name} of {Spelling.Quote(owner.Name)}") };

    /// <summary>The ordinary maps that a material has.</summary>
    public static List<ExportedMap> SurfaceOf(Material material)
    {
        (string Name, MapKind Kind, PixelImage<byte>? Image)[] maps =
        [
            ("color", MapKind.Color, MapPacking.Color(material)),
            ("normal", MapKind.Normal, MapPacking.Rgb(material.Normal)),
            ("orm", MapKind.Values, MapPacking.Combine(material.Occlusion, material.Roughness, material.Metalness)),
            ("emission", MapKind.Color, MapPacking.Rgb(material.Emission)),
        ];
        bool isPixelArt = material.Filter == TexelFilter.Nearest;
        return [.. maps.Where(map => map.Image is not null)
            .Select(map => new ExportedMap(map.Name, map.Kind, map.Image!) { IsPixelArt = isPixelArt })];
    }

    /// <summary>An entry of <c>textures</c> in settings.json.</summary>
    public static JsonObject Describe(ShaderTexture texture) => new()
    {
        ["file"] = texture.Name + ".png",
        ["filter"] = texture.Filtered ? "linear" : "nearest",
        ["wrap"] = texture.Repeats ? "repeat" : "clamp",
        ["layers"] = texture.Layers,
        ["channels"] = texture.Image.Channels,
        ["mipmaps"] = texture.Mipmaps,
        ["srgb"] = texture.IsColor,
    };

    private static MapKind KindOf(ShaderTexture texture) => texture switch
    {
        { IsColor: true } => MapKind.Color,
        { IsMap: true } => MapKind.Values,
        _ => MapKind.Relief,
    };
}
