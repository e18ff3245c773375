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
/// What one setting got wrong in one frame, and what the frame cost. Percentages and means are over pixels with relief.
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
    public string Label
    {
        get
        {
            if (WrongOutlinePixels is not null)
            {
                return SilhouetteLabel;
            }

            return Technique switch
            {
                Technique.Cone => $"cone {Tolerance}",
                Technique.Exact => $"exact {Names.Of(Settings.Acceleration)}",
                _ when IsLayered => $"{Names.Of(Technique)} {Settings.Layers}",
                _ => Names.Of(Technique),
            };
        }
    }

    /// <summary>What to type to draw with this setting.</summary>
    public string Options
    {
        get
        {
            string quality = Technique switch
            {
                Technique.Relief when Settings.Bisections != new RenderSettings().Bisections =>
                    $" --layers {Settings.Layers} --bisections {Settings.Bisections}",
                Technique.Cone => $" --tolerance {Tolerance}",
                Technique.Exact => $" --accel {Names.Of(Settings.Acceleration)}",
                _ when IsLayered => $" --layers {Settings.Layers}",
                _ => "",
            };
            string silhouettes = Settings.Silhouettes ? " --silhouettes on" : "";
            return $"--technique {Names.Of(Technique)}{quality}{silhouettes}";
        }
    }

    private string SilhouetteLabel => Settings switch
    {
        { Technique: Technique.Displaced } => "real geometry",
        { Silhouettes: true } => "silhouettes on",
        _ => "silhouettes off",
    };

    private string Tolerance => Settings.Tolerance.ToString(CultureInfo.InvariantCulture);
}
