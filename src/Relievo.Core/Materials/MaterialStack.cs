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
    private const int MaxLayers = 1 + Blend.MostLayers;

    // Keyed by reference, and not a field of Material: a record's `with` would copy a field, and its equality would compare it.
    private static readonly ConditionalWeakTable<Material, MaterialStack> Cache = [];

    private static readonly HeightField Flat = new(1, 1, [ushort.MaxValue]);

    private readonly Material[] _sourceLayers;
    private readonly float[] _sourceSlopes;
    private readonly int _heightUpdates;
    private readonly StackConstants _constants;

    private MaterialStack(Material material)
    {
        Material = material;
        _sourceLayers = [.. material.AllLayers];
        _sourceSlopes = [.. material.Blend?.Slopes ?? []];
        _heightUpdates = CountHeightUpdates();
        if (FindFault(material, _sourceLayers) is string fault)
        {
            throw new InputException($"material '{material.Name}' {fault}.");
        }

        _constants = StackConstants.Derive(material);
        if (material.ExportedConstants is { } exported && exported.AsLoaded == _constants)
        {
            _constants = exported.InShader;
        }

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

    public int Projections => Material.Projections;

    /// <inheritdoc cref="StackConstants.Highest"/>
    public float Highest => _constants.Highest;

    /// <inheritdoc cref="StackConstants.Floor"/>
    public float Floor => _constants.Floor;

    /// <inheritdoc cref="StackConstants.Span"/>
    public float Span => _constants.Span;

    /// <inheritdoc cref="StackConstants.TriplanarCutoff"/>
    public float TriplanarCutoff => _constants.TriplanarCutoff;

    /// <inheritdoc cref="Material.Offsets"/>
    public (float Lowest, float Highest) Offsets => (Floor, Highest);

    /// <summary>Whether a layer's heights have been updated since this was built.</summary>
    public bool IsStale => CountHeightUpdates() != _heightUpdates;

    /// <summary>The material's stack. It is built on first use, and again only after a layer has changed.</summary>
    /// <exception cref="InputException">The material asks for a combination that cannot work.</exception>
    public static MaterialStack Of(Material material)
    {
        if (Cache.TryGetValue(material, out MaterialStack? stack) && !stack.IsStale && stack.HasCurrentLists())
        {
            return stack;
        }

        // Threads that arrive together build equal stacks, and any of them will do.
        stack = new MaterialStack(material);
        Cache.AddOrUpdate(material, stack);
        return stack;
    }

    /// <inheritdoc cref="StackConstants.Sink"/>
    public float Sink(float weight) => StackConstants.Sink(Span, weight);

    /// <summary>In a blend by slope, how far each further layer has taken over at a normal's y, from 0 to 1. X is 0.</summary>
    public Vector4 SlopeRamps(float normalY)
    {
        Vector4 ramps = (_constants.SlopeStarts - new Vector4(normalY)) * _constants.SlopeRates;
        return Vector4.Clamp(ramps, Vector4.Zero, Vector4.One);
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
            Vector4 starts = _constants.SlopeStarts;
            Vector4 rates = _constants.SlopeRates;
            yield return ("reliefSlopeStarts", [starts.X, starts.Y, starts.Z, starts.W]);
            yield return ("reliefSlopeRates", [rates.X, rates.Y, rates.Z, rates.W]);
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

    // A blend's lists belong to the caller, who may edit them between frames.
    private bool HasCurrentLists()
    {
        IReadOnlyList<Material> further = Material.Blend?.Layers ?? [];
        IReadOnlyList<float> slopes = Material.Blend?.Slopes ?? [];
        if (further.Count != _sourceLayers.Length - 1 || slopes.Count != _sourceSlopes.Length)
        {
            return false;
        }

        for (int i = 0; i < further.Count; i++)
        {
            bool isSameLayer = ReferenceEquals(further[i], _sourceLayers[i + 1]);
            bool isSameSlope = slopes.Count == 0 || slopes[i].Equals(_sourceSlopes[i]);
            if (!isSameLayer || !isSameSlope)
            {
                return false;
            }
        }

        return true;
    }
}
