namespace Relievo;

/// <summary>The numbers in the formula of a <see cref="MaterialStack"/> that belong to no single layer.</summary>
/// <param name="Highest">The highest texel of any layer, in metres above the polygon.</param>
/// <param name="Floor">The lowest that the surface can be, in metres above the polygon. There all weights are equal.</param>
/// <param name="Span">How far a sheet without weight is sunk, in metres.</param>
/// <param name="TriplanarCutoff">
/// A projection has no weight where its component of the normal is under this fraction of the largest.
/// </param>
/// <param name="SlopeStarts">In a blend by slope, the normal's y at which each layer begins to take over. Otherwise zero.</param>
/// <param name="SlopeRates">There a layer takes over by <c>saturate((start − normal.y) × rate)</c>. Otherwise zero.</param>
internal readonly record struct StackConstants(
    float Highest, float Floor, float Span, float TriplanarCutoff, Vector4 SlopeStarts, Vector4 SlopeRates)
{
    // A sheet without weight must lie under all of a sheet that has a third of it, the least that the best of three projections
    // can have. With r the range of all layers' heights:
    //   span ≥ r + span (1 − ⅓)⁴
    //   span ≥ r / (1 − 16/81) = 1.246 r
    private const float SpanPerRange = 1.25f;

    // In metres. Flat layers at one level still need some span, or their weights could not choose between them.
    private const float MinRange = 1e-4f;

    // In cosines. It keeps a slope's rate finite when the band has no width.
    private const float MinRampWidth = 1e-4f;

    /// <summary>The constants that follow from a material's layers and settings.</summary>
    public static StackConstants Derive(Material material)
    {
        Material[] layers = [.. material.AllLayers];
        float lowest = layers.Min(layer => layer.OwnOffsets.Lowest);
        float highest = layers.Max(layer => layer.OwnOffsets.Highest);
        float span = SpanPerRange * MathF.Max(highest - lowest, MinRange);
        float floor = lowest - Sink(span, 1f / layers.Length) - Sink(span, 1f / material.Projections);

        var starts = new float[4];
        var rates = new float[4];
        if (material.Blend is { Source: BlendSource.Slope } blend)
        {
            for (int layer = 1; layer < layers.Length; layer++)
            {
                float middle = blend.Slopes?[layer - 1] ?? 90f * layer / layers.Length;
                float end = Cosine(middle + blend.SlopeBand / 2);
                starts[layer] = Cosine(middle - blend.SlopeBand / 2);
                rates[layer] = 1 / MathF.Max(starts[layer] - end, MinRampWidth);
            }
        }

        return new StackConstants(highest, floor, span, 1 - 1 / material.Sharpness, ToVector(starts), ToVector(rates));
    }

    /// <summary>How far a weight sinks its sheet, in metres. The fourth power leaves it nearly level where two meet.</summary>
    public static float Sink(float span, float weight)
    {
        float squared = (1 - weight) * (1 - weight);
        return span * squared * squared;
    }

    public static Vector4 ToVector(float[] perLayer) => new(perLayer[0], perLayer[1], perLayer[2], perLayer[3]);

    private static float Cosine(float degrees) => MathF.Cos(Math.Clamp(degrees, 0, 180) * MathF.PI / 180);
}

/// <summary>
/// The constants that an exported shader uses, for a material that was read back from the export. They cannot be derived again:
/// resampling has narrowed the ranges of the smaller layers, and slopes are stored as cosines.
/// </summary>
/// <param name="InShader">The export's own.</param>
/// <param name="AsLoaded">
/// What the material gave when it was read. A copy that gives anything else has been changed, and keeps what it gives.
/// </param>
internal sealed record ExportedConstants(StackConstants InShader, StackConstants AsLoaded);
