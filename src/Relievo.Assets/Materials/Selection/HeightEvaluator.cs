namespace Relievo.Assets;

/// <summary>A height map, and what is doubtful about taking it.</summary>
internal sealed record ChosenHeight(MapSource Source, Finding? Doubt = null);

/// <summary>Measures candidates for the height map against a normal map.</summary>
/// <param name="decoded">Decodes the candidates.</param>
/// <param name="normals">The material's normal map. Without one, nothing correlates.</param>
internal sealed class HeightEvaluator(DecodedMaps decoded, PixelImage<byte>? normals)
{
    private readonly Dictionary<MapSource, SlopeFit> _fits = [];

    // The start of a clause in a message, which goes on with what is not shown.
    private string NothingShows => normals is null ? "there is no normal map to show" : "the normal map does not show";

    /// <summary>Null without a normal map. Each height is measured once.</summary>
    public SlopeFit? Fit(MapSource height) =>
        normals is null ? null : _fits.GetOrAdd(NotGuessed(height), key => SlopeFit.Measure(decoded.Heights(key), normals));

    public bool Correlates(MapSource height) => Fit(height) is { IsSignificant: true };

    public bool CorrelatesStrongly(MapSource height) => Fit(height) is { IsStrong: true };

    /// <summary>The mean of both correlations, so that a chance fit along one axis does not beat a fit along both.</summary>
    public double Score(MapSource height) => Fit(height) is SlopeFit fit ? (Math.Abs(fit.Red) + Math.Abs(fit.Green)) / 2 : 0;

    public bool IsFlat(MapSource height)
    {
        HeightField field = decoded.Heights(height);
        return field.Top == field.Bottom;
    }

    /// <summary>Whether a height is flat, or there is a normal map and it shows no trace of the height.</summary>
    public bool IsImplausible(MapSource height) => IsFlat(height) || Fit(height) is { IsSignificant: false };

    /// <summary>The channel that follows the normal map best; null if none correlates strongly.</summary>
    public MapSource? BestFit(IReadOnlyList<MapSource> channels)
    {
        if (normals is null)
        {
            return null;
        }

        decoded.Decode(channels);
        return channels.Where(CorrelatesStrongly).MaxBy(Score);
    }

    /// <summary>The channel of a file that holds the height; null if the file is a normal map and holds none.</summary>
    /// <param name="source">Is kept as it is if it has a channel already.</param>
    public ChosenHeight? ChooseChannel(MapSource source)
    {
        if (source.Channel is not null)
        {
            return new ChosenHeight(source);
        }

        ImageContent content = decoded.Content(source.File);
        MapSource? alpha = HeightChannels.SpareAlpha(source.File, content) is MapSource spare ? NotGuessed(spare) : null;
        if (content.IsNormalMap)
        {
            return alpha is null ? null : new ChosenHeight(alpha);
        }

        if (!content.IsGrey)
        {
            return ChooseColorChannel(source, content, alpha);
        }

        if (alpha is null)
        {
            return new ChosenHeight(source);
        }

        bool alphaIsBetter = !content.Varies(0) || (!CorrelatesStrongly(source) && CorrelatesStrongly(alpha));
        return new ChosenHeight(alphaIsBetter ? alpha : source);
    }

    /// <summary>Takes a height in place of the one that the names proposed, and says why.</summary>
    public ChosenHeight Substitute(MapSource height, MapSource rejected)
    {
        string fault = IsFlat(rejected) ? "is flat" : "does not follow the normal map";
        return new ChosenHeight(height, new Finding(
            "other-height",
            $"'{rejected}' {fault}, so '{height}' is taken as the height.",
            $"If that is wrong, use `height: {rejected}`."));
    }

    /// <summary>Takes a channel that only might be a height, and says so.</summary>
    public ChosenHeight Unconfirmed(MapSource guess) => new(guess, new Finding(
        "unconfirmed-height",
        $"'{guess}' is taken as the height, though {NothingShows} that it is one.",
        $"Confirm it with `height: {guess}`, or name another file."));

    private static MapSource NotGuessed(MapSource source) => source with { Guessed = false };

    private ChosenHeight ChooseColorChannel(MapSource source, ImageContent content, MapSource? spareAlpha)
    {
        MapSource[] channels = [.. HeightChannels.Varying(source.File, content).Select(NotGuessed)];
        if (channels.Length <= 1)
        {
            return new ChosenHeight(channels.FirstOrDefault(source));
        }

        if (BestFit(channels) is MapSource bestFit)
        {
            return new ChosenHeight(bestFit);
        }

        MapSource likeliest = spareAlpha ?? channels[0];
        int channel = likeliest.Channel ?? 0;
        return new ChosenHeight(likeliest, new Finding(
            "unconfirmed-height",
            $"'{source.File.DisplayPath}' is in colour, and {NothingShows} which channel is the height, "
                + $"so {MapSource.ChannelNames[channel]} is taken.",
            $"Name the channel, as in `height: {source.File.Name}:{"rgba"[channel]}`."));
    }
}
