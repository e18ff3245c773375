using static System.FormattableString;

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
    /// <summary>Without a height map, polarity and depth mean nothing and are not reported.</summary>
    public bool HasHeight { get; init; } = true;

    /// <summary>Whether the maps repeat more or less often than once a unit. Tiling does not scale the depth.</summary>
    public bool IsTiled { get; init; }

    /// <summary>Whether the normal map hints that white is deep, but too faintly to be sure.</summary>
    public bool MayBeInverted { get; init; }

    public string PolarityText => $"white is {WhiteMeaning} ({Describe(Polarity.Evidence)})";

    public string? GreenText
    {
        get
        {
            if (Green is not Decision<GreenConvention> green)
            {
                return null;
            }

            string convention = green.Value == GreenConvention.Dx ? "DirectX" : "OpenGL";
            return $"{convention} normals ({Describe(green.Evidence)})";
        }
    }

    public string DepthText
    {
        get
        {
            if (Depth.Evidence is Evidence.Option or Evidence.Kept)
            {
                return Invariant($"depth {Depth.Value:G4} ({Describe(Depth.Evidence)})");
            }

            string tile = IsTiled ? "the tile before tiling" : "the tile";
            return Invariant($"depth {Depth.Value * 100:0.#}% of {tile} ({Describe(Depth.Evidence)})");
        }
    }

    private string WhiteMeaning => Polarity.Value == Assets.Polarity.Depth ? "deep" : "high";

    /// <summary>Where the normal map and the height disagree in a way that the decisions do not explain.</summary>
    /// <param name="normalMap">What to call the normal map.</param>
    public Finding? FindMismatch(string normalMap)
    {
        const string Code = "normal-mismatch";
        const string ReplaceIt = "Name the right one with `normal: FILE`, or light the height itself with `normal: none`.";
        if (Fit is null)
        {
            return null;
        }

        if (!Fit.IsSignificant)
        {
            string correlation = Invariant($"correlation {Fit.Strength:0.00}");
            return new Finding(
                Code, $"{normalMap} does not follow the height map ({correlation}), so it may not belong to it.", ReplaceIt);
        }

        if (MayBeInverted)
        {
            return new Finding(
                Code,
                $"{normalMap} hints that white is deep ({Fit}), but too faintly to be sure. White is taken as {WhiteMeaning}.",
                "Settle it with `polarity: depth` or `polarity: height`.");
        }

        if (Fit.FindUncorrelatedChannel() is string channel)
        {
            return new Finding(
                Code,
                $"The {channel} of {normalMap} does not follow the height map, though its other channel does ({Fit}). "
                    + "It may be packed in an unusual way.",
                ReplaceIt);
        }

        return null;
    }

    public override string ToString()
    {
        string?[] parts = HasHeight ? [PolarityText, GreenText, DepthText] : ["no height map", GreenText];
        return string.Join(", ", parts.OfType<string>());
    }

    private string Describe(Evidence evidence) => evidence switch
    {
        Evidence.Measured => "measured",
        Evidence.Name => "by name",
        Evidence.Option => "as told",
        Evidence.Kept => "unchanged",
        _ when !HasHeight => "assumed",
        _ when Fit is null => "assumed: no normal map",
        _ => "assumed: weak correlation",
    };
}
