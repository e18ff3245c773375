namespace Relievo;

/// <summary>A colour scale as a strip, with the values that stand at even steps from its one end to the other.</summary>
internal sealed record Legend(PixelImage<byte> Strip, IReadOnlyList<float> Values);

/// <summary>Every technique, measured on one scene and one device.</summary>
/// <param name="Scene">What was drawn.</param>
/// <param name="Device">The OpenGL renderer's name.</param>
/// <param name="IsSoftware">Whether it is a software rasteriser, whose frame times say little about a GPU's.</param>
/// <param name="MaxWrongPercent">The share of wrong pixels that the user will accept.</param>
internal sealed record Comparison(Scene Scene, string Device, bool IsSoftware, double MaxWrongPercent)
{
    /// <summary>
    /// Each technique as the user set it, and those with a quality setting again at the cheapest that meets the limit. Real
    /// geometry comes last.
    /// </summary>
    public required IReadOnlyList<Measurement> Techniques { get; init; }

    /// <summary>The layered techniques at rising fixed layer counts, without pictures.</summary>
    public required IReadOnlyList<Measurement> Sweep { get; init; }

    /// <summary>Cone stepping at falling tolerances, without pictures.</summary>
    public required IReadOnlyList<Measurement> ToleranceSweep { get; init; }

    /// <summary>Off, on and real geometry, each against real geometry; empty unless silhouettes were asked for.</summary>
    public IReadOnlyList<Measurement> Silhouettes { get; init; } = [];

    public required Legend ErrorLegend { get; init; }

    public required Legend FetchLegend { get; init; }

    /// <summary>Whatever had to be reduced to draw the scene.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public RenderSettings Settings => Techniques[0].Settings;

    public IEnumerable<Material> Materials =>
        Scene.Objects.Select(placed => placed.Material).Where(material => material.HasRelief).Distinct();

    /// <summary>The cheapest setting within the limit, if any is.</summary>
    public Measurement? Cheapest => Techniques.Where(row => Meets(row) && Cost(row) is not null).MinBy(Cost);

    /// <summary>The cheapest cone stepping within the limit, or else the closest that was tried.</summary>
    public Measurement Cone
    {
        get
        {
            Measurement[] rows = [.. Techniques.Where(row => row.Technique == Technique.Cone), .. ToleranceSweep];
            return rows.Where(Meets).MinBy(Cost) ?? rows.MinBy(row => row.WrongPixels)!;
        }
    }

    /// <summary>The cheaper of the exact searches.</summary>
    public Measurement Exact => Techniques.Where(row => row.Technique == Technique.Exact).MinBy(Cost)!;

    /// <summary>
    /// Occlusion mapping with the fewest fixed layers that meet the limit, or else with the most that were tried.
    /// </summary>
    public Measurement Occlusion => Sweep.FirstOrDefault(row => row.Technique == Technique.Occlusion && Meets(row))
        ?? Sweep.Last(row => row.Technique == Technique.Occlusion);

    /// <summary>
    /// What settings are ranked by. On a GPU it is frame time. A software rasteriser's times do not carry over, so there it is
    /// the modelled cost, which real geometry lacks.
    /// </summary>
    public double? Cost(Measurement row) => IsSoftware ? row.GpuCost : row.Milliseconds;

    public bool Meets(Measurement row) => row.WrongPercent <= MaxWrongPercent;
}
