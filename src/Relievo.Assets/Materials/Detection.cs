namespace Relievo.Assets;

/// <summary>What a decision rests on.</summary>
internal enum Evidence
{
    /// <summary>Nothing spoke for or against the default.</summary>
    Assumed,

    /// <summary>A file's name, or the standard that the files follow.</summary>
    Name,

    /// <summary>The normal map against the height's gradient.</summary>
    Measured,

    /// <summary>The user said so.</summary>
    Option,
}

internal readonly record struct Decision<T>(T Value, Evidence Evidence);

/// <summary>The conventions that a material's files follow, and its depth.</summary>
/// <param name="Polarity">Whether the stored relief is a height or a depth map.</param>
/// <param name="Green">The stored normal map's convention; null without one.</param>
/// <param name="Depth">From white to black, as a share of the tile's width.</param>
/// <param name="Fit">The measurement behind them; null without a normal map.</param>
internal sealed record Detection(Decision<Polarity> Polarity, Decision<GreenConvention>? Green, Decision<float> Depth, SlopeFit? Fit)
{
    // Maps that belong together correlate at 0.5 and more, unrelated ones at under 0.1.
    private const double StrongCorrelation = 0.3;

    // Depths outside this range come from a normal map of exaggerated or token strength.
    private const float LeastDepth = 0.001f, MostDepth = 0.5f;

    /// <summary>Whether there is a normal map and it does not follow the height.</summary>
    public bool IsWeak => Fit is not null && !IsStrong(Fit.Red, Fit) && !IsStrong(Fit.Green, Fit);

    /// <param name="fit">The measurement, if there is a normal map.</param>
    /// <param name="options">The user's overrides.</param>
    /// <param name="namedGreen">The convention that the normal map's name claims.</param>
    public static Detection Decide(SlopeFit? fit, MaterialOptions options, GreenConvention namedGreen)
    {
        int red = fit is not null && IsStrong(fit.Red, fit) ? Math.Sign(fit.Red) : 0;
        int green = fit is not null && IsStrong(fit.Green, fit) ? Math.Sign(fit.Green) : 0;

        // Relief that runs one way only, as planks do, leaves red silent. Green can stand in if its convention is known.
        GreenConvention known = options.Green == GreenConvention.Auto ? namedGreen : options.Green;
        int up = red != 0 ? red : green * known switch { GreenConvention.Gl => 1, GreenConvention.Dx => -1, _ => 0 };
        Decision<Polarity> polarity =
            options.Polarity != Assets.Polarity.Auto ? new(options.Polarity, Evidence.Option)
            : up != 0 ? new(up > 0 ? Assets.Polarity.Height : Assets.Polarity.Depth, Evidence.Measured)
            : new(Assets.Polarity.Height, Evidence.Assumed);

        // Green is judged against red, so that turning the relief inside out on purpose does not change the verdict.
        int greenUp = green * (red != 0 ? red : polarity.Value == Assets.Polarity.Height ? 1 : -1);
        Decision<GreenConvention> convention =
            options.Green != GreenConvention.Auto ? new(options.Green, Evidence.Option)
            : greenUp != 0 ? new(greenUp > 0 ? GreenConvention.Gl : GreenConvention.Dx, Evidence.Measured)
            : namedGreen != GreenConvention.Auto ? new(namedGreen, Evidence.Name)
            : new(GreenConvention.Gl, Evidence.Assumed);

        Decision<float> depth = new(Material.DefaultDepth, Evidence.Assumed);
        if (fit is not null && (red, green) != (0, 0))
        {
            double slope = (red * fit.RedDepth + green * fit.GreenDepth) / (Math.Abs(red) + Math.Abs(green));
            depth = new(Math.Clamp((float)Math.Round(slope, 4), LeastDepth, MostDepth), Evidence.Measured);
        }

        return new Detection(polarity, fit is null ? null : convention, depth, fit);
    }

    // Chance alone gives about 1/√n, which matters on tiny maps.
    private static bool IsStrong(double correlation, SlopeFit fit) =>
        Math.Abs(correlation) >= Math.Max(StrongCorrelation, 4 / Math.Sqrt(fit.Blocks));
}
