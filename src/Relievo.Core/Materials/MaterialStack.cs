using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// A triplanar or blended material as one surface. Each layer under each projection is a height field, called a sheet. A sheet
/// sinks as it loses weight, and the surface is the highest sheet:
/// <code>offset = max (h(uv) − level) · depth − span · ((1 − layer's weight)⁴ + (1 − projection's weight)⁴)</code>
/// The blend shaders evaluate the same formula.
/// </summary>
internal sealed class MaterialStack
{
    // A sheet without weight must lie under all of a sheet that has a third of it, the least that the best of three projections
    // can have. With r the range of all layers' heights:
    //   span ≥ r + span (1 − ⅓)⁴
    //   span ≥ r / (1 − 16/81) = 1.246 r
    private const float SpanPerRange = 1.25f;

    // In metres. Flat layers at one level still need some span, or their weights could not choose between them.
    private const float MinRange = 1e-4f;

    // In cosines. It keeps a slope ramp's rate finite when the band has no width.
    private const float MinRampWidth = 1e-4f;

    private const int MaxLayers = 1 + Blend.MostLayers;

    // Keyed by reference, and not a field of Material: a record's `with` would copy a field, and its equality would compare it.
    private static readonly ConditionalWeakTable<Material, MaterialStack> Cache = [];

    private static readonly HeightField Flat = new(1, 1, [ushort.MaxValue]);

    private readonly Material[] _sourceLayers;
    private readonly int _heightUpdates;

    private MaterialStack(Material material)
    {
        Material = material;
        _sourceLayers = [.. material.AllLayers];
        _heightUpdates = CountHeightUpdates();
        if (FindFault(material, _sourceLayers) is string fault)
        {
            throw new InputException($"material '{material.Name}' {fault}.");
        }

        Lowest = _sourceLayers.Min(layer => layer.OwnOffsets.Lowest);
        Highest = _sourceLayers.Max(layer => layer.OwnOffsets.Highest);
        Span = SpanPerRange * MathF.Max(Highest - Lowest, MinRange);

        // The layers are one texture array on the GPU, so all take the size of the largest.
        int width = _sourceLayers.Max(layer => layer.Height.Width);
        int height = _sourceLayers.Max(layer => layer.Height.Height);
        Layers = Array.ConvertAll(_sourceLayers, layer => layer.Depth > 0
            ? layer with { Height = ResampledFields.Get(layer.Height, width, height), Level = layer.PolygonLevel }
            : layer with { Height = ResampledFields.Get(Flat, width, height), Level = 1, Depth = Span });
    }

    public Material Material { get; }

    /// <summary>The first material and the further ones, with heights of one size and depths above 0.</summary>
    public IReadOnlyList<Material> Layers { get; }

    public int Projections => Material.Mapping == MappingMode.Triplanar ? 3 : 1;

    /// <summary>The lowest texel of any layer, in metres above the polygon.</summary>
    public float Lowest { get; }

    /// <summary>The highest texel of any layer, in metres above the polygon.</summary>
    public float Highest { get; }

    /// <summary>How far a sheet without weight is sunk, in metres.</summary>
    public float Span { get; }

    /// <summary>The lowest that the surface can be, in metres above the polygon. There all weights are equal.</summary>
    public float Floor => Lowest - Sink(1f / Layers.Count) - Sink(1f / Projections);

    /// <inheritdoc cref="Material.Offsets"/>
    public (float Lowest, float Highest) Offsets => (Floor, Highest);

    /// <summary>A projection has no weight where its component of the normal is under this fraction of the largest.</summary>
    public float TriplanarCutoff => 1 - 1 / Material.Sharpness;

    /// <summary>Whether a layer's heights have been updated since this was built.</summary>
    public bool IsStale => CountHeightUpdates() != _heightUpdates;

    /// <summary>The material's stack. It is built on first use, and again only after a layer has changed.</summary>
    /// <exception cref="InputException">The material asks for a combination that cannot work.</exception>
    public static MaterialStack Of(Material material)
    {
        if (Cache.TryGetValue(material, out MaterialStack? stack) && !stack.IsStale && stack.HasCurrentLayers())
        {
            return stack;
        }

        // Threads that arrive together build equal stacks, and any of them will do.
        stack = new MaterialStack(material);
        Cache.AddOrUpdate(material, stack);
        return stack;
    }

    /// <summary>How far a weight sinks its sheet, in metres. The fourth power leaves it nearly level where two meet.</summary>
    public float Sink(float weight)
    {
        float squared = (1 - weight) * (1 - weight);
        return Span * squared * squared;
    }

    /// <summary>In a blend by slope, a layer's weight is <c>saturate((Start − normal.y) × Rate)</c>.</summary>
    /// <param name="index">Into <see cref="Blend.Layers"/>.</param>
    public (float Start, float Rate) SlopeRamp(int index)
    {
        Blend blend = Material.Blend!;
        float middle = blend.Slopes?[index] ?? 90f * (index + 1) / Layers.Count;
        float start = Cosine(middle - blend.SlopeBand / 2);
        float end = Cosine(middle + blend.SlopeBand / 2);
        return (start, 1 / MathF.Max(start - end, MinRampWidth));

        static float Cosine(float degrees) => MathF.Cos(Math.Clamp(degrees, 0, 180) * MathF.PI / 180);
    }

    /// <summary>The uniforms of blend-sheets.glsl. A vec4 has a value for each layer.</summary>
    public IEnumerable<(string Name, float[] Value)> Uniforms()
    {
        yield return ("reliefStack", [Highest, Floor, Span, TriplanarCutoff]);
        yield return ("reliefBottoms", PerLayer(layer => layer.Height.Bottom));
        yield return ("reliefTops", PerLayer(layer => layer.Height.Top));
        yield return ("reliefDepths", PerLayer(layer => layer.Depth));
        yield return ("reliefLevels", PerLayer(layer => layer.PolygonLevel));
        yield return ("reliefTilingsU", PerLayer(layer => layer.HeightTransform.M11));
        yield return ("reliefTilingsV", PerLayer(layer => layer.HeightTransform.M22));
        yield return ("reliefOffsetsU", PerLayer(layer => layer.HeightTransform.M31));
        yield return ("reliefOffsetsV", PerLayer(layer => layer.HeightTransform.M32));
        if (Material.Blend is { Source: BlendSource.Slope })
        {
            var starts = new float[MaxLayers];
            var rates = new float[MaxLayers];
            for (int layer = 1; layer < Layers.Count; layer++)
            {
                (starts[layer], rates[layer]) = SlopeRamp(layer - 1);
            }

            yield return ("reliefSlopeStarts", starts);
            yield return ("reliefSlopeRates", rates);
        }
        else if (Material.Blend is { Source: BlendSource.Mask, Mask: { } mask })
        {
            yield return ("reliefMaskSize", [mask.Width, mask.Height]);
        }
    }

    private static string? FindFault(Material material, Material[] layers) => material.Blend switch
    {
        { Layers.Count: 0 or > Blend.MostLayers } =>
            $"blends {layers.Length - 1} further layers, and there may be 1 to {Blend.MostLayers}",
        { } blend when blend.Layers.Any(layer => layer.Blend is not null) => "has a layer that is itself a blend",
        _ when layers.Any(layer => layer.Edges != EdgeMode.Wrap) => "is triplanar or blended, which needs edges that wrap",
        _ when layers.Any(layer => layer.Filter == TexelFilter.Nearest) =>
            "is triplanar or blended, which `filter: nearest` cannot be. Use `filter: linear`",
        _ when layers.Any(layer => layer.Glass is not null) => "is triplanar or blended, which glass cannot be",
        _ when layers.Any(layer => layer.HeightTransform is not { M12: 0, M21: 0 }) =>
            "is triplanar or blended, and such maps cannot be turned or sheared",
        _ when material.Sharpness is not > 1 => "needs a sharpness above 1",
        { Source: BlendSource.Mask, Mask: null } => "blends by a mask, and has none",
        { Source: BlendSource.Mask, Mask: { } mask } blend when mask.Channels < blend.Layers.Count =>
            $"blends {blend.Layers.Count} further layers by a mask of {mask.Channels} channel(s), and needs one for each",
        { Slopes: { } slopes } blend when slopes.Count != blend.Layers.Count =>
            $"blends {blend.Layers.Count} further layers at {slopes.Count} slope(s), and needs one for each",
        _ => null,
    };

    // The components beyond the last layer repeat it.
    private float[] PerLayer(Func<Material, float> value) =>
        [.. Enumerable.Range(0, MaxLayers).Select(i => value(Layers[Math.Min(i, Layers.Count - 1)]))];

    private int CountHeightUpdates()
    {
        int updates = 0;
        foreach (Material layer in _sourceLayers)
        {
            updates += layer.Height.Version;
        }

        return updates;
    }

    // A blend's list of layers belongs to the caller, who may edit it between frames.
    private bool HasCurrentLayers()
    {
        IReadOnlyList<Material> further = Material.Blend?.Layers ?? [];
        if (further.Count != _sourceLayers.Length - 1)
        {
            return false;
        }

        for (int i = 0; i < further.Count; i++)
        {
            if (!ReferenceEquals(further[i], _sourceLayers[i + 1]))
            {
                return false;
            }
        }

        return true;
    }
}
