namespace Relievo;

/// <summary>A surface: its relief and its glTF-style metallic-roughness maps. Each factor multiplies its map.</summary>
public sealed record Material
{
    /// <summary>The depth, in metres, of a material that gives no hint of its own: 5% of a one-metre tile.</summary>
    internal const float DefaultDepth = 0.05f;

    /// <summary>The name shown in messages and exports.</summary>
    public string Name { get; init; } = "material";

    /// <summary>The relief, white high. The default is flat.</summary>
    public HeightField Height { get; init; } = new(1, 1, [ushort.MaxValue]);

    /// <summary>Where the relief lies on the mesh.</summary>
    public UvMapping HeightMapping { get; init; } = UvMapping.Default;

    /// <summary>
    /// The distance from white to black along the normal, in world units, whatever the tiling or the object's scale.
    /// </summary>
    public float Depth { get; init; } = DefaultDepth;

    /// <summary>The height that lies on the polygon; null is the map's highest texel.</summary>
    public float? Level { get; init; }

    /// <summary>How often every map repeats over one unit of the mesh's UVs.</summary>
    public Vector2 Tiling { get; init; } = Vector2.One;

    /// <summary>How the maps are laid on the mesh.</summary>
    public MappingMode Mapping { get; init; }

    /// <summary>The space of triplanar mapping, and of a blend's slopes.</summary>
    public MappingSpace Space { get; init; }

    /// <summary>Above 1. The greater it is, the narrower the zone in which triplanar projections meet.</summary>
    public float Sharpness { get; init; } = 3;

    /// <summary>Further layers, if there are any.</summary>
    public Blend? Blend { get; init; }

    /// <summary>What lies beyond the maps' borders.</summary>
    public EdgeMode Edges { get; init; }

    /// <summary>Whether texels are interpolated, or are boxes.</summary>
    public TexelFilter Filter { get; init; }

    /// <summary>Base colour in sRGB. Its alpha counts only when <see cref="Opacity"/> names it.</summary>
    public TextureMap? Color { get; init; }

    /// <summary>Linear base colour.</summary>
    public Vector3 ColorFactor { get; init; } = Vector3.One;

    /// <summary>Tangent-space normals in RGB, green up the image (OpenGL). Without one, normals come from the height.</summary>
    public TextureMap? Normal { get; init; }

    /// <summary>Scales the normal map's x and y.</summary>
    public float NormalScale { get; init; } = 1;

    /// <summary>Perceptual roughness.</summary>
    public TextureMap? Roughness { get; init; }

    /// <summary>Perceptual roughness, 0 to 1.</summary>
    public float RoughnessFactor { get; init; } = 1;

    /// <summary>Metalness. Set <see cref="MetalnessFactor"/> to 1 with it.</summary>
    public TextureMap? Metalness { get; init; }

    /// <summary>Metalness, 0 to 1.</summary>
    public float MetalnessFactor { get; init; }

    /// <summary>Ambient occlusion.</summary>
    public TextureMap? Occlusion { get; init; }

    /// <summary>How much of the occlusion map shows, 0 to 1.</summary>
    public float OcclusionStrength { get; init; } = 1;

    /// <summary>Emitted colour in sRGB. Set <see cref="EmissionFactor"/> with it.</summary>
    public TextureMap? Emission { get; init; }

    /// <summary>Emitted radiance.</summary>
    public Vector3 EmissionFactor { get; init; }

    /// <summary>Opacity, read at the hit.</summary>
    public TextureMap? Opacity { get; init; }

    /// <summary>The surface is cut away where its opacity is below this.</summary>
    public float OpacityCutoff { get; init; } = 0.5f;

    /// <summary>
    /// Whether back faces are drawn. From behind, the relief sinks away from the eye just as it does from the front.
    /// </summary>
    public bool DoubleSided { get; init; }

    /// <summary>When set, the object is glass and the maps are not used.</summary>
    public Glass? Glass { get; init; }

    /// <summary>Set on a triplanar or blended material that <see cref="ExportedRelief"/> has read.</summary>
    internal ExportedConstants? ExportedConstants { get; init; }

    /// <summary>How many ways each layer is laid on the mesh.</summary>
    internal int Projections => Mapping == MappingMode.Triplanar ? 3 : 1;

    /// <summary>This material, then its blend's further layers.</summary>
    internal IEnumerable<Material> AllLayers => [this, .. Blend?.Layers ?? []];

    /// <summary>The height on the polygon, with the default resolved.</summary>
    internal float PolygonLevel => Level ?? Height.Top;

    /// <summary>Whether any part of the surface lies off the polygon.</summary>
    internal bool HasRelief => IsStacked || (Depth > 0 && (Height.Top > Height.Bottom || PolygonLevel != Height.Top));

    /// <summary>Whether the surface is a <see cref="MaterialStack"/>: triplanar, blended or both.</summary>
    internal bool IsStacked => Mapping == MappingMode.Triplanar || Blend is not null;

    /// <summary>How far the surface's lowest and highest points can lie from the polygon, along the normal.</summary>
    internal (float Lowest, float Highest) Offsets => IsStacked ? MaterialStack.Of(this).Offsets : OwnOffsets;

    /// <summary>How far the lowest and the highest texel lie from the polygon, along the normal.</summary>
    internal (float Lowest, float Highest) OwnOffsets =>
        ((Height.Bottom - PolygonLevel) * Depth, (Height.Top - PolygonLevel) * Depth);

    /// <summary>From the mesh's UVs (set <c>HeightMapping.Set</c>) to the height field's texture space.</summary>
    internal Matrix3x2 HeightTransform => HeightMapping.Transform * Matrix3x2.CreateScale(Tiling);

    /// <summary>A copy with each texture map that is present transformed. The height and a blend's layers are kept.</summary>
    internal Material WithMaps(Func<TextureMap, TextureMap> transform)
    {
        return this with
        {
            Color = Transformed(Color),
            Normal = Transformed(Normal),
            Roughness = Transformed(Roughness),
            Metalness = Transformed(Metalness),
            Occlusion = Transformed(Occlusion),
            Emission = Transformed(Emission),
            Opacity = Transformed(Opacity),
        };

        TextureMap? Transformed(TextureMap? map) => map is null ? null : transform(map);
    }
}
