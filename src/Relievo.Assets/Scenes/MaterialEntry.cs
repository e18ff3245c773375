namespace Relievo.Assets;

/// <summary>A material as the user describes it: where it comes from, and what to change. Null changes nothing.</summary>
internal sealed record MaterialEntry
{
    /// <summary>The <see cref="Source"/> of a material with no maps.</summary>
    public const string Plain = "plain";

    /// <summary>The <see cref="Level"/> that is the map's highest texel.</summary>
    public const float Top = float.PositiveInfinity;

    public static IEnumerable<string> BuiltInNames => BuiltInMaterials.Names.Append(Plain);

    /// <summary>A folder, zip, height image or built-in name. Null starts from a model's own materials.</summary>
    public string? Source { get; init; }

    public MaterialOptions Maps { get; init; } = new();

    public float? Depth { get; init; }

    public float? Level { get; init; }

    public Vector2? Tiling { get; init; }

    public EdgeMode? Edges { get; init; }

    public Vector3? ColorFactor { get; init; }

    public float? RoughnessFactor { get; init; }

    public float? MetalnessFactor { get; init; }

    public Vector3? EmissionFactor { get; init; }

    public float? NormalScale { get; init; }

    public float? OpacityCutoff { get; init; }

    public bool? DoubleSided { get; init; }

    public Glass? Glass { get; init; }

    public bool NamesMaps => Enum.GetValues<MapRole>().Any(role => Maps.Named(role) is string map && !IsNone(map));

    public static bool IsNone(string map) => map.Equals("none", StringComparison.OrdinalIgnoreCase);

    /// <summary>Applies all that needs no file to be read.</summary>
    public Material Adjust(Material material) => material with
    {
        Depth = Depth ?? material.Depth,
        Level = Level == Top ? null : Level ?? material.Level,
        Tiling = Tiling ?? material.Tiling,
        Edges = Edges ?? material.Edges,
        ColorFactor = ColorFactor ?? material.ColorFactor,
        RoughnessFactor = RoughnessFactor ?? material.RoughnessFactor,
        MetalnessFactor = MetalnessFactor ?? material.MetalnessFactor,
        EmissionFactor = EmissionFactor ?? material.EmissionFactor,
        NormalScale = NormalScale ?? material.NormalScale,
        OpacityCutoff = OpacityCutoff ?? material.OpacityCutoff,
        DoubleSided = DoubleSided ?? material.DoubleSided,
        Glass = Glass ?? material.Glass,
    };

    /// <summary>Lays the maps that <see cref="Maps"/> names over a built-in material or a model's own.</summary>
    /// <param name="under">The material that keeps its other maps.</param>
    /// <param name="named">A material of just the named maps.</param>
    public Material Overlay(Material under, Material named)
    {
        // New maps belong with the ones that the material has, so they lie as those do.
        UvMapping mapping = under.HasRelief ? under.HeightMapping : (under.Normal ?? under.Color)?.Mapping ?? under.HeightMapping;
        Material relief = Maps.Height is not null
            ? under with { Height = named.Height, HeightMapping = mapping, Level = null, Depth = under.HasRelief ? under.Depth : named.Depth }
            : Maps.Polarity == Polarity.Depth ? under with { Height = Inverted(under.Height), Level = 1 - under.Level }
            : under;
        return relief with
        {
            Color = Pick(Maps.Color, named.Color, under.Color),
            ColorFactor = named.Color is null ? under.ColorFactor : Vector3.One,
            Normal = Pick(Maps.Normal, named.Normal, Maps.Green == GreenConvention.Dx ? GreenFlipped(under.Normal) : under.Normal),
            Roughness = Pick(Maps.Roughness, named.Roughness, under.Roughness),
            RoughnessFactor = named.Roughness is null ? under.RoughnessFactor : 1,
            Metalness = Pick(Maps.Metalness, named.Metalness, under.Metalness),
            MetalnessFactor = Maps.Metalness is null ? under.MetalnessFactor : named.MetalnessFactor,
            Occlusion = Pick(Maps.Occlusion, named.Occlusion, under.Occlusion),
            Opacity = Pick(Maps.Opacity, named.Opacity, under.Opacity),
            Emission = Pick(Maps.Emission, named.Emission, under.Emission),
            EmissionFactor = Maps.Emission is null ? under.EmissionFactor : named.EmissionFactor,
        };

        TextureMap? Pick(string? option, TextureMap? map, TextureMap? old) =>
            option is null ? old : map is null ? null : map with { Mapping = old?.Mapping ?? mapping };
    }

    public static HeightField Inverted(HeightField field)
    {
        ushort[] samples = field.Samples.ToArray();
        DecodedMaps.Invert(samples);
        return new HeightField(field.Width, field.Height, samples);
    }

    private static TextureMap? GreenFlipped(TextureMap? map)
    {
        if (map?.Image is not PixelImage<byte> image)
        {
            return null;
        }

        byte[] samples = [.. image.Samples];
        DecodedMaps.Invert(samples, 1, image.Channels);
        return map with { Image = new PixelImage<byte>(image.Width, image.Height, image.Channels, samples) };
    }
}
