namespace Relievo.Assets;

/// <summary>Chooses among the files of a material that are named as heights, trying the ranks from the highest down.</summary>
internal sealed class NamedHeightSelector(MapProposal proposal, HeightEvaluator evaluator)
{
    // Two heights whose mean correlations differ by less than this fit equally well.
    private const double CorrelationMargin = 0.1;

    /// <summary>Null if none of the files holds a height. The result may be implausible, if all are.</summary>
    /// <exception cref="InputException">Several are equally good, and no normal map decides.</exception>
    public ChosenHeight? Select()
    {
        // One name in two formats or sizes is one map, of which the best comes first.
        IEnumerable<MapCandidate> candidates = proposal.Candidates(MapRole.Height)
            .Where(map => !map.Source.Guessed)
            .DistinctBy(map => (map.Name.MaterialKey, map.Name.Keyword));
        ChosenHeight? best = null;
        foreach (IGrouping<int, MapSource> rank in candidates.GroupBy(map => map.Rank, map => map.Source))
        {
            List<ChosenHeight> heights = HeightsIn([.. rank]);
            if (best is null)
            {
                best = heights.Count == 0 ? null : BreakTie(heights);
            }
            else if (heights.Find(other => IsBetter(other.Source, best.Source)) is ChosenHeight better)
            {
                return evaluator.Substitute(better.Source, rejected: best.Source);
            }

            if (best is not null && !evaluator.IsImplausible(best.Source))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The height in each file, but for copies of the first file and for normal maps that hold none.</summary>
    private List<ChosenHeight> HeightsIn(MapSource[] sources)
    {
        List<ChosenHeight> heights = [];
        foreach (MapSource source in sources)
        {
            bool isCopy = source != sources[0] && source.File.HasSameContent(sources[0].File);
            if (!isCopy && evaluator.ChooseChannel(source) is ChosenHeight height)
            {
                heights.Add(height);
            }
        }

        return heights;
    }

    private bool IsBetter(MapSource other, MapSource implausible) =>
        evaluator.CorrelatesStrongly(other) || (evaluator.IsFlat(implausible) && !evaluator.IsFlat(other));

    /// <summary>Narrows heights of one rank to those with relief, then those that fit best, then the best files.</summary>
    private ChosenHeight BreakTie(List<ChosenHeight> tied)
    {
        if (tied.Count > 1 && tied.Exists(height => !evaluator.IsFlat(height.Source)))
        {
            tied.RemoveAll(height => evaluator.IsFlat(height.Source));
        }

        bool anyCorrelates = tied.Count > 1 && tied.Exists(height => evaluator.Correlates(height.Source));
        if (anyCorrelates)
        {
            double bestScore = tied.Max(height => evaluator.Score(height.Source));
            tied = tied.FindAll(height => evaluator.Score(height.Source) > bestScore - CorrelationMargin);
        }

        var bestQuality = tied.Max(height => MapProposal.QualityKey(height.Source));
        tied = tied.FindAll(height => MapProposal.QualityKey(height.Source) == bestQuality);
        if (tied.Count == 1)
        {
            return tied[0];
        }

        string names = Listing.Quoted(tied.Select(height => height.Source.ToString()));
        if (!anyCorrelates)
        {
            throw new InputException($"'{proposal.Path}' has several height maps: {names}. Choose one with `height: FILE`.");
        }

        // Of a height map and its inverse, the one in which white is high is taken.
        MapSource winner = tied.Select(height => height.Source)
            .MaxBy(source => (evaluator.Fit(source)!.Red > 0, evaluator.Score(source)))!;
        double score = evaluator.Score(winner);
        return new ChosenHeight(winner, new Finding(
            "other-height",
            FormattableString.Invariant(
                $"{names} follow the normal map about equally well. '{winner}' is taken, at {score:0.00}."),
            "Choose with `height: FILE`."));
    }
}
