using Relievo.Assets;

namespace Relievo.Scenes;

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

    /// <summary>A folder of baked files. Null looks in the source and beside it.</summary>
    public string? Baked { get; init; }

    public float? Depth { get; init; }

    public float? Level { get; init; }

    public Vector2? Tiling { get; init; }

    /// <summary>Added to the maps' coordinates after tiling.</summary>
    public Vector2? Offset { get; init; }

    public EdgeMode? Edges { get; init; }

    public TexelFilter? Filter { get; init; }

    /// <summary>Null is by UVs, or triplanar on a model that has none.</summary>
    public MappingMode? Mapping { get; init; }

    public MappingSpace? Space { get; init; }

    public float? Sharpness { get; init; }

    public BlendEntry Blend { get; init; } = new();

    public Vector3? ColorFactor { get; init; }

    public float? RoughnessFactor { get; init; }

    public float? MetalnessFactor { get; init; }

    public Vector3? EmissionFactor { get; init; }

    public float? NormalScale { get; init; }

    public float? OpacityCutoff { get; init; }

    public bool? DoubleSided { get; init; }

    public Glass? Glass { get; init; }

    /// <summary>The maps that it names one by one, each as <c>FILE[:CHANNEL]</c>.</summary>
    public IEnumerable<string> NamedMaps =>
        Enum.GetValues<MapRole>().Select(Maps.Named).OfType<string>().Where(map => !IsNone(map));

    /// <summary>Itself, and then its further layers.</summary>
    public IEnumerable<MaterialEntry> AllLayers => Blend.Layers.Prepend(this);

    public static bool IsNone(string map) => map.Equals("none", StringComparison.OrdinalIgnoreCase);

    /// <summary>Changes each further layer.</summary>
    public MaterialEntry WithLayers(Func<MaterialEntry, MaterialEntry> change) =>
        Blend.Layers.IsEmpty ? this : this with { Blend = Blend with { Layers = [.. Blend.Layers.Select(change)] } };

    /// <summary>Applies all that needs no file to be read.</summary>
    public Material Adjust(Material material) => Shift(material) with
    {
        Depth = Depth ?? material.Depth,
        Level = Level == Top ? null : Level ?? material.Level,
        Tiling = Tiling ?? material.Tiling,
        Edges = Edges ?? material.Edges,
        Filter = Filter ?? material.Filter,
        Mapping = Mapping ?? material.Mapping,
        Space = Space ?? material.Space,
        Sharpness = Sharpness ?? material.Sharpness,
        ColorFactor = ColorFactor ?? material.ColorFactor,
        RoughnessFactor = RoughnessFactor ?? material.RoughnessFactor,
        MetalnessFactor = MetalnessFactor ?? material.MetalnessFactor,
        EmissionFactor = EmissionFactor ?? material.EmissionFactor,
        NormalScale = NormalScale ?? material.NormalScale,
        OpacityCutoff = OpacityCutoff ?? material.OpacityCutoff,
        DoubleSided = DoubleSided ?? material.DoubleSided,
        Glass = Glass ?? material.Glass,
    };

    private Material Shift(Material material)
    {
        if (Offset is not Vector2 offset)
        {
            return material;
        }

        // A map's own transform comes before the tiling.
        var shift = Matrix3x2.CreateTranslation(offset / (Tiling ?? material.Tiling));
        UvMapping Shifted(UvMapping mapping) => mapping with { Transform = mapping.Transform * shift };
        Material shifted = material.WithMaps(map => map with { Mapping = Shifted(map.Mapping) });
        return shifted with { HeightMapping = Shifted(material.HeightMapping) };
    }
}
