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
    // Depths outside this range come from a normal map of exaggerated or token strength.
    private const float LeastDepth = 0.001f, MostDepth = 0.5f;

    /// <summary>Without one, polarity and depth mean nothing and are not reported.</summary>
    public bool HasHeight { get; init; } = true;

    /// <summary>Whether the maps repeat more or less often than once a unit, which leaves the depth as it was.</summary>
    public bool IsTiled { get; init; }

    /// <summary>Whether there is a normal map and it does not follow the height.</summary>
    public bool IsWeak => Fit is not null && !Fit.IsTelling;

    /// <summary>Whether the normal map hints that white is deep, but too faintly to be sure.</summary>
    public bool MayBeInverted { get; init; }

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
    /// <param name="namedDepth">Whether the relief's name says that white is deep.</param>
    public static Detection Decide(SlopeFit? fit, MaterialOptions options, GreenConvention namedGreen, bool namedDepth)
    {
        int red = fit is not null && fit.Tells(fit.Red) ? Math.Sign(fit.Red) : 0;
        int green = fit is not null && fit.Tells(fit.Green) ? Math.Sign(fit.Green) : 0;

        // Relief that runs one way only, as planks do, leaves red silent. Green can stand in if its convention is known.
        GreenConvention known = options.Green == GreenConvention.Auto ? namedGreen : options.Green;
        int greenSign = known switch { GreenConvention.Gl => 1, GreenConvention.Dx => -1, _ => 0 };
        int up = red != 0 ? red : green * greenSign;

        // A lamp's recess is low in the height while its tubes bulge in the normal map, so one faint channel does not turn a
        // height over. Two that are equally faint, as those of grass are, do, with a warning.
        bool isDoubtful = up < 0 && options.Polarity == Assets.Polarity.Auto && !namedDepth
            && !fit!.Proves(red != 0 ? fit.Red : fit.Green);
        bool greenAgrees = red != 0 && green != 0 && green * greenSign <= 0 && Math.Abs(fit!.Green) < 2 * Math.Abs(fit.Red);
        if (isDoubtful && !greenAgrees)
        {
            (up, green) = (0, red == 0 ? 0 : green);
        }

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
        if (fit is { IsClose: true } && (red, green) != (0, 0))
        {
            double slope = (red * fit.RedDepth + green * fit.GreenDepth) / (Math.Abs(red) + Math.Abs(green));
            depth = new(Math.Clamp((float)Math.Round(slope, 4), LeastDepth, MostDepth), Evidence.Measured);
        }

        return new Detection(polarity, fit is null ? null : convention, depth, fit) { MayBeInverted = isDoubtful };
    }

    /// <summary>Where the normal map and the height disagree in a way that the decisions do not explain.</summary>
    /// <param name="normal">What to call the normal map.</param>
    public Finding? Mismatch(string normal)
    {
        const string Replace = "Name the right one with `normal: FILE`, or light the height itself with `normal: none`.";
        return Fit is null ? null
            : IsWeak ? new("normal-mismatch", FormattableString.Invariant(
                $"{normal} does not follow the height map (correlation {Fit.Strength:0.00}), so it may not belong to it."),
                Replace)
            : MayBeInverted ? new("normal-mismatch",
                $"{normal} hints that white is deep ({Fit}), but too faintly to be sure. White is taken as "
                    + (Polarity.Value == Assets.Polarity.Depth ? "deep." : "high."),
                "Settle it with `polarity: depth` or `polarity: height`.")
            : Fit.StrayChannel is string channel ? new("normal-mismatch",
                $"The {channel} of {normal} does not follow the height map, though its other channel does ({Fit}). "
                    + "It may be packed in an unusual way.", Replace)
            : null;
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
}
