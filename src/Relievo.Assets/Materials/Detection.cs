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

    /// <summary>It came with the model or built-in material that the named maps were laid over.</summary>
    Kept,
}

internal readonly record struct Decision<T>(T Value, Evidence Evidence);

/// <summary>The conventions that a material's files follow, and its depth.</summary>
/// <param name="Polarity">Whether the stored relief is a height or a depth map.</param>
/// <param name="Green">The stored normal map's convention; null without one.</param>
/// <param name="Depth">From white to black: a share of the tile's width, or in world units if the user gave it.</param>
/// <param name="Fit">The measurement behind them; null without a normal map.</param>
internal sealed record Detection(
    Decision<Polarity> Polarity, Decision<GreenConvention>? Green, Decision<float> Depth, SlopeFit? Fit)
{
    // Grass, which is close to noise, correlates with its own normals at 0.3, and unrelated maps stay well under this.
    private const double TellingCorrelation = 0.2;

    // The regression's slope shrinks with the correlation, so it needs a closer fit than the sign does.
    private const double MeasuringCorrelation = 0.5;

    // Depths outside this range come from a normal map of exaggerated or token strength.
    private const float LeastDepth = 0.001f, MostDepth = 0.5f;

    /// <summary>Without one, polarity and depth mean nothing and are not reported.</summary>
    public bool HasHeight { get; init; } = true;

    /// <summary>Whether the maps repeat more or less often than once a unit, which leaves the depth as it was.</summary>
    public bool IsTiled { get; init; }

    /// <summary>Whether there is a normal map and it does not follow the height.</summary>
    public bool IsWeak => Fit is not null && !Tells(Fit.Strength, Fit);

    public string PolarityText =>
        $"white is {(Polarity.Value == Assets.Polarity.Depth ? "deep" : "high")} ({Why(Polarity.Evidence)})";

    public string? GreenText => Green is var (convention, evidence)
        ? $"{(convention == GreenConvention.Dx ? "DirectX" : "OpenGL")} normals ({Why(evidence)})"
        : null;

    public string DepthText => Depth.Evidence is Evidence.Option or Evidence.Kept
        ? FormattableString.Invariant($"depth {Depth.Value:G4} ({Why(Depth.Evidence)})")
        : FormattableString.Invariant(
            $"depth {Depth.Value * 100:0.#}% of the tile{(IsTiled ? " before tiling" : "")} ({Why(Depth.Evidence)})");

    /// <param name="fit">The measurement, if there is a normal map.</param>
    /// <param name="options">The user's overrides.</param>
    /// <param name="namedGreen">The convention that the normal map's name claims.</param>
    public static Detection Decide(SlopeFit? fit, MaterialOptions options, GreenConvention namedGreen)
    {
        int red = fit is not null && Tells(fit.Red, fit) ? Math.Sign(fit.Red) : 0;
        int green = fit is not null && Tells(fit.Green, fit) ? Math.Sign(fit.Green) : 0;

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
        if (fit is { Strength: >= MeasuringCorrelation } && (red, green) != (0, 0))
        {
            double slope = (red * fit.RedDepth + green * fit.GreenDepth) / (Math.Abs(red) + Math.Abs(green));
            depth = new(Math.Clamp((float)Math.Round(slope, 4), LeastDepth, MostDepth), Evidence.Measured);
        }

        return new Detection(polarity, fit is null ? null : convention, depth, fit);
    }

    public override string ToString() => string.Join(", ",
        (HasHeight ? [PolarityText, GreenText, DepthText] : new[] { "no height map", GreenText }).OfType<string>());

    private string Why(Evidence evidence) => evidence switch
    {
        Evidence.Measured => "measured",
        Evidence.Name => "by name",
        Evidence.Option => "as told",
        Evidence.Kept => "unchanged",
        _ when !HasHeight => "assumed",
        _ => Fit is null ? "assumed: no normal map" : "assumed: weak correlation",
    };

    // Chance alone gives about 1/√n, which matters on tiny maps.
    private static bool Tells(double correlation, SlopeFit fit) =>
        Math.Abs(correlation) >= Math.Max(TellingCorrelation, 4 / Math.Sqrt(fit.Blocks));
}
