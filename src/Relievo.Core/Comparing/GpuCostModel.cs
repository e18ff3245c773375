namespace Relievo;

/// <summary>
/// Estimates what a view search costs a GPU from a frame's fetch counts, which any device can draw. The unit is the meter's, in
/// benchmarks/: the vector instructions that a wave runs, and 16 for each texture instruction.
/// </summary>
/// <param name="SetUp">What a wave pays however short its rays are.</param>
/// <param name="PerFetch">What it pays for each fetch of its slowest pixel.</param>
/// <param name="Fade">What level of detail adds to the set-up.</param>
internal sealed record GpuCostModel(double SetUp, double PerFetch, double Fade)
{
    /// <summary>
    /// The constants that the benchmarks' <c>model</c> suite fits to the meter. It fails when a change of a shader has outdated
    /// them. Null for real geometry and for silhouettes, whose cost lies partly outside the pixel's search.
    /// </summary>
    /// <param name="settings">The search.</param>
    /// <param name="eightBit">Whether the heights have only 8 bits. Exact then solves a cell with one gather and not two.</param>
    public static GpuCostModel? For(RenderSettings settings, bool eightBit) => settings switch
    {
        { Silhouettes: true } => null,
        { Technique: Technique.Flat or Technique.Normal } => new(0, 0, 0),
        { Technique: Technique.Parallax } => new(117, 0, 58),
        { Technique: Technique.OffsetLimited } => new(126, 0, 58),
        { Technique: Technique.Steep } => new(131, 30, 74),
        { Technique: Technique.Occlusion } => new(140, 31, 74),
        { Technique: Technique.Relief } => new(134, 30, 74),
        { Technique: Technique.Cone } => new(132, 29.6, 62),
        { Technique: Technique.Exact, Acceleration: Acceleration.Pyramid } => eightBit ? new(0, 147.8, 0) : new(0, 112.3, 68),
        { Technique: Technique.Exact } => eightBit ? new(156, 60.9, 84) : new(190, 43.2, 82),
        _ => null,
    };

    /// <param name="fetches">By <see cref="WaveFetches"/>.</param>
    /// <param name="fades">Whether level of detail is on.</param>
    public double Cost(double fetches, bool fades) => SetUp + PerFetch * fetches + (fades ? Fade : 0);
}
