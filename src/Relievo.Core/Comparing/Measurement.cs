using System.Globalization;

namespace Relievo;

/// <summary>A frame as the eye sees it, and the heat maps of its search.</summary>
internal sealed record MeasuredPictures(PixelImage<byte> Shaded, PixelImage<byte> Errors, PixelImage<byte> Fetches);

/// <summary>The device memory that a technique needs besides the colour and other maps, which all share. In bytes.</summary>
internal readonly record struct Footprint(long Height, long Acceleration, long Geometry)
{
    public long Total => Height + Acceleration + Geometry;
}

/// <summary>
/// What one setting got wrong in one frame, and what the frame cost. Shares and means are over pixels with relief.
/// </summary>
internal sealed record Measurement(RenderSettings Settings)
{
    public int Pixels { get; init; }

    public int WrongPixels { get; init; }

    /// <summary>Pixels that show the object where real geometry does not, or the reverse. Counted for silhouettes only.</summary>
    public int? WrongOutlinePixels { get; init; }

    public double MeanFetches { get; init; }

    public int MostFetches { get; init; }

    /// <summary>The view search's cost by <see cref="GpuCostModel"/>, where that has one.</summary>
    public double? GpuCost { get; init; }

    public double Milliseconds { get; init; }

    public Footprint Memory { get; init; }

    public long Triangles { get; init; }

    public MeasuredPictures? Pictures { get; init; }

    public Technique Technique => Settings.Technique;

    public bool IsLayered => Technique is Technique.Steep or Technique.Occlusion or Technique.Relief;

    public double WrongPercent => 100.0 * WrongPixels / Math.Max(Pixels, 1);

    /// <summary>A short name that tells it from the rest of its comparison.</summary>
    public string Label =>
        WrongOutlinePixels is not null
            ? Technique == Technique.Displaced ? "real geometry" : Settings.Silhouettes ? "silhouettes on" : "silhouettes off"
        : IsLayered ? $"{Names.Of(Technique)} {Settings.Layers}"
        : Technique == Technique.Cone ? $"cone {Tolerance}"
        : Technique == Technique.Exact ? $"exact {Names.Of(Settings.Acceleration)}"
        : Names.Of(Technique);

    /// <summary>What to type to draw with this setting.</summary>
    public string Options => $"--technique {Names.Of(Technique)}"
        + (IsLayered ? $" --layers {Settings.Layers}" : "")
        + (Technique == Technique.Relief && Settings.Bisections != new RenderSettings().Bisections
            ? $" --bisections {Settings.Bisections}" : "")
        + (Technique == Technique.Cone ? $" --tolerance {Tolerance}" : "")
        + (Technique == Technique.Exact ? $" --accel {Names.Of(Settings.Acceleration)}" : "")
        + (Settings.Silhouettes ? " --silhouettes on" : "");

    private string Tolerance => Settings.Tolerance.ToString(CultureInfo.InvariantCulture);
}
