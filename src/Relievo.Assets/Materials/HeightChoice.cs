using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>A height, and what is doubtful about taking it.</summary>
internal sealed record ChosenHeight(MapSource Source, Finding? Doubt = null);

/// <summary>
/// Chooses the file and the channel that hold the relief. Names propose, and the fit to the normal map confirms.
/// </summary>
/// <param name="maps">Decodes the candidates.</param>
/// <param name="normals">The material's normal map, if it has one.</param>
internal sealed class HeightChoice(DecodedMaps maps, PixelImage<byte>? normals)
{
    // Two heights whose correlations differ by less fit equally well.
    private const double ClearLead = 0.1;

    private readonly Dictionary<MapSource, SlopeFit> _fits = [];

    /// <summary>The channel of a file that holds relief; null if it is a normal map and has none.</summary>
    /// <param name="source">Is kept if it has a channel already.</param>
    public ChosenHeight? InFile(MapSource source)
    {
        if (source.Channel is not null)
        {
            return new(source);
        }

        ImageContent content = maps.Content(source.File);
        MapSource? alpha = SpareAlpha(source.File) is MapSource spare ? spare with { Guessed = false } : null;
        if (content.IsNormalMap)
        {
            return alpha is null ? null : new(alpha);
        }

        if (content.IsGrey)
        {
            return new(alpha is not null && (!content.Varies(0) || (!Fits(source) && Fits(alpha))) ? alpha : source);
        }

        MapSource[] channels = [.. Channels(source.File).Select(channel => channel with { Guessed = false })];
        if (channels.Length <= 1)
        {
            return new(channels.FirstOrDefault(source));
        }

        MapSource likeliest = alpha ?? channels[0];
        return BestFit(channels) is MapSource fitting ? new(fitting) : new(likeliest, new Finding(
            "unconfirmed-height",
            $"'{source.File.DisplayPath}' is in colour, and {NoProof} which channel is the height, "
                + $"so {MapSource.ChannelNames[likeliest.Channel ?? 0]} is taken.",
            $"Name the channel, as in `height: {source.File.Name}:{"rgba"[likeliest.Channel ?? 0]}`."));
    }

    /// <summary>The best of the files that are named as heights; null if none holds one.</summary>
    /// <param name="path">The material, for messages.</param>
    /// <param name="candidates">Best first, by their names and precision.</param>
    public ChosenHeight? AmongNamed(string path, IEnumerable<MapCandidate> candidates)
    {
        // One name in two formats or sizes is one map, and so are two files with the same content.
        IEnumerable<IGrouping<int, MapCandidate>> ranks = candidates.Where(map => !map.Source.Guessed)
            .DistinctBy(map => (map.Name.Key, map.Name.Word)).GroupBy(map => map.Rank);
        ChosenHeight? leader = null;
        foreach (IGrouping<int, MapCandidate> rank in ranks)
        {
            MapSource[] sources = [.. rank.Select(map => map.Source)];
            ChosenHeight[] equals =
            [
                .. sources.Where(source => source == sources[0] || !source.File.HasSameContent(sources[0].File))
                    .Select(InFile).OfType<ChosenHeight>(),
            ];
            if (leader is null)
            {
                leader = equals.Length == 0 ? null : AmongEquals(path, equals);
            }
            else if (equals.FirstOrDefault(other => Beats(other.Source, leader.Source)) is ChosenHeight better)
            {
                return Instead(better.Source, leader.Source);
            }

            if (leader is not null && !IsRefuted(leader.Source))
            {
                break;
            }
        }

        return leader;

        bool Beats(MapSource other, MapSource refuted) => Fits(other) || (IsFlat(refuted) && !IsFlat(other));
    }

    /// <summary>Whether a height is flat, or has a normal map that shows no trace of it.</summary>
    public bool IsRefuted(MapSource height) => IsFlat(height) || Fit(height) is { IsTelling: false };

    public ChosenHeight Instead(MapSource height, MapSource named) => new(height, new Finding(
        "other-height",
        $"'{named}' {(IsFlat(named) ? "is flat" : "does not follow the normal map")}, so '{height}' is taken as the height.",
        $"If that is wrong, use `height: {named}`."));

    /// <summary>The channel that follows the normal map best; null if none follows it closely.</summary>
    public MapSource? BestFit(IReadOnlyList<MapSource> channels)
    {
        if (normals is null)
        {
            return null;
        }

        maps.Add(channels);
        return channels.Where(Fits).MaxBy(Score);
    }

    /// <summary>Each channel of a file that varies, as a guess at the height.</summary>
    public IEnumerable<MapSource> Channels(SourceFile file)
    {
        ImageContent content = maps.Content(file);
        int?[] colors = content.IsNormalMap ? [] : content.IsGrey ? [null] : [0, 1, 2];
        return colors.Where(channel => content.Varies(channel ?? 0))
            .Select(channel => new MapSource(MapRole.Height, file, channel) { Guessed = true })
            .Append(SpareAlpha(file)).OfType<MapSource>();
    }

    /// <summary>A file's alpha as a guess at the height, if it has shades and is not known to hold something else.</summary>
    public MapSource? SpareAlpha(SourceFile file)
    {
        ImageContent content = maps.Content(file);
        NameReading name = MapNames.Reading(file);
        MapSource[] named = [.. name.Maps.Select(map => map.Source)];
        bool holdsSlopes = content.Packing is NormalPacking.AlphaGreen or NormalPacking.GreyAlpha
            && (content.IsNormalMap || named.Any(map => map.Role == MapRole.Normal));
        bool isTaken = holdsSlopes || name.Word.Contains("spec", StringComparison.Ordinal)
            || named.Any(map => map is { Channel: MapSource.Alpha, Role: not MapRole.Height });
        return content.AlphaHasShades && !isTaken ? new MapSource(MapRole.Height, file, MapSource.Alpha) { Guessed = true }
            : null;
    }

    /// <summary>Takes a channel that only might be a height, and says so.</summary>
    public ChosenHeight Unconfirmed(MapSource guess) => new(guess, new Finding(
        "unconfirmed-height",
        $"'{guess}' is taken as the height, though {NoProof} that it is one.",
        $"Confirm it with `height: {guess}`, or name another file."));

    /// <summary>Null without a normal map. Each is measured once.</summary>
    public SlopeFit? Fit(MapSource height)
    {
        height = height with { Guessed = false };
        return normals is null ? null
            : _fits.TryGetValue(height, out SlopeFit? fit) ? fit
            : _fits[height] = SlopeFit.Measure(maps.Heights(height), normals);
    }

    public bool Fits(MapSource height) => Fit(height) is { IsClose: true };

    public bool Tells(MapSource height) => Fit(height) is { IsTelling: true };

    private string NoProof => normals is null ? "there is no normal map to show" : "the normal map does not show";

    private ChosenHeight AmongEquals(string path, ChosenHeight[] equals)
    {
        ChosenHeight[] left = equals.Length > 1 && equals.Any(height => !IsFlat(height.Source))
            ? [.. equals.Where(height => !IsFlat(height.Source))]
            : equals;
        bool anyTells = left.Length > 1 && left.Any(height => Tells(height.Source));
        if (anyTells)
        {
            double best = left.Max(height => Score(height.Source));
            left = [.. left.Where(height => Score(height.Source) > best - ClearLead)];
        }

        var precision = left.Max(height => MapProposal.Precision(height.Source));
        left = [.. left.Where(height => MapProposal.Precision(height.Source) == precision)];
        if (left.Length == 1)
        {
            return left[0];
        }

        string names = Listing.Quoted(left.Select(height => height.Source.ToString()));
        if (!anyTells)
        {
            throw new InputException($"'{path}' has several height maps: {names}. Choose one with `height: FILE`.");
        }

        MapSource winner = left.MaxBy(height => (Fit(height.Source)!.Red > 0, Score(height.Source)))!.Source;
        return new(winner, new Finding(
            "other-height",
            Invariant($"{names} follow the normal map about equally well. '{winner}' is taken, at {Score(winner):0.00}."),
            "Choose with `height: FILE`."));
    }

    // Both directions count, so that a channel which happens to fit one way does not beat one that fits both.
    private double Score(MapSource height) => Fit(height) is SlopeFit fit ? (Math.Abs(fit.Red) + Math.Abs(fit.Green)) / 2 : 0;

    private bool IsFlat(MapSource height) => maps.Heights(height) is HeightField field && field.Top == field.Bottom;
}
