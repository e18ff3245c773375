namespace Relievo;

/// <summary>How to compare techniques.</summary>
public sealed record CompareOptions
{
    /// <summary>
    /// All but the technique. By default there are no shadows, fading or extra samples, which would blur both what a search gets
    /// wrong and what it costs.
    /// </summary>
    public RenderSettings Settings { get; init; } =
        new() { Width = 960, Height = 540, Samples = 1, Shadows = ShadowMode.Off, Lod = false };

    /// <summary>The share of wrong pixels to accept, 0 to 100.</summary>
    public double MaxWrongPercent { get; init; } = 1;
}

/// <summary>One setting, measured.</summary>
/// <param name="Label">A short name, such as <c>occlusion 8-32</c>.</param>
/// <param name="Settings">What to draw or export with to get it.</param>
/// <param name="WrongPercent">The share of pixels whose hit lies over a texel from the true one, 0 to 100.</param>
/// <param name="GpuCost">The modelled instructions of the view search for 32 pixels; null for real geometry.</param>
/// <param name="Milliseconds">The frame's time on the device that drew it.</param>
public sealed record ComparedSetting(
    string Label, RenderSettings Settings, double WrongPercent, double? GpuCost, double Milliseconds);

/// <summary>Every technique, measured on one scene and one device.</summary>
public sealed record ComparisonResult
{
    internal ComparisonResult(Comparison details) => Details = details;

    /// <summary>Each technique as it was set, and again at its cheapest setting within the limit.</summary>
    public IReadOnlyList<ComparedSetting> Rows => [.. Details.Techniques.Select(Row)];

    /// <summary>The cheapest setting within the limit, if any is: by time on a GPU, and otherwise by modelled cost.</summary>
    public ComparedSetting? Cheapest => Details.Cheapest is Measurement cheapest ? Row(cheapest) : null;

    /// <summary>Whether a software rasteriser drew the frames, whose times say little about a GPU's.</summary>
    public bool IsSoftware => Details.IsSoftware;

    /// <summary>Whatever had to be reduced to draw the scene.</summary>
    public IReadOnlyList<string> Warnings => Details.Warnings;

    internal Comparison Details { get; }

    private static ComparedSetting Row(Measurement row) =>
        new(row.Label, row.Settings, row.WrongPercent, row.GpuCost, row.Milliseconds);
}
