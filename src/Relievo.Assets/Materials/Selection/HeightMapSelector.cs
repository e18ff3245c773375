namespace Relievo.Assets;

/// <summary>
/// Selects the height map. Unless the user gave one, it is the first of these that the material has:
/// <code>
/// 1. a file named as a height, unless it is flat or unrelated to the normal map and something else fits
/// 2. the best fit among the channels where tools often keep a height, or LabPBR's alpha
/// 3. a lone file without a keyword
/// 4. the best fit among the channels of the files that no keyword explains
/// 5. a channel of step 2 that fits only weakly, or not at all
/// </code>
/// </summary>
internal sealed class HeightMapSelector(MapSelection selection, HeightEvaluator evaluator)
{
    private readonly MapProposal _proposal = selection.Proposal;

    public void Select()
    {
        SourceFile? labPbrNormal = FindLabPbrNormalMap();
        ChosenHeight? height = null;
        if (selection[MapRole.Height] is MapSource given)
        {
            bool isLabPbrFile = given.Channel is null && given.File == labPbrNormal;
            height = isLabPbrFile ? new ChosenHeight(LabPbr.Height(given.File)) : AcceptAsHeight(given);
        }
        else if (selection.IsVacant(MapRole.Height))
        {
            height = Search(labPbrNormal);
        }

        if (height is null)
        {
            return;
        }

        selection.Set(height.Source);
        selection.IsLabPbr = height.Source.File == labPbrNormal && LabPbr.IsHeightChannel(height.Source);
        if (height.Doubt is not null)
        {
            selection.Findings.Add(height.Doubt);
        }
    }

    // A single letter says too little, and a keyword before other words may be part of the material's name.
    private static bool IsNamedAsColorOrNormal(SourceFile file)
    {
        ParsedName name = MapNames.Parse(file);
        return name.Keyword.Length > 1
            && !name.HasVariantWords
            && name.Maps.Any(map => map.Source.Role is MapRole.Color or MapRole.Normal);
    }

    private SourceFile? FindLabPbrNormalMap()
    {
        SourceFile? file = selection[MapRole.Normal]?.File;
        return file is not null && LabPbr.IsNormalMap(file, selection.Content(file), _proposal.Images) ? file : null;
    }

    /// <summary>Takes a file as the height whatever it holds, with a warning if it seems to be another kind of map.</summary>
    private ChosenHeight AcceptAsHeight(MapSource source)
    {
        ChosenHeight? chosen = evaluator.ChooseChannel(source);
        if (chosen is null)
        {
            return new ChosenHeight(source, new Finding(
                "not-a-height",
                $"'{source.File.DisplayPath}' is a normal map with no relief in its alpha, but is taken as the height.",
                "Name its folder to load the whole material, or a height map with `height: FILE`."));
        }

        // People who mean a whole material often open the first of its images that they see.
        bool isLoneImage = selection.Options.Height is null;
        if (isLoneImage && chosen.Source.Channel != MapSource.Alpha && IsNamedAsColorOrNormal(source.File))
        {
            return new ChosenHeight(source, new Finding(
                "not-a-height",
                $"'{source.File.DisplayPath}' is named as another kind of map, but is taken as the height.",
                "Name its folder to load the whole material."));
        }

        return chosen;
    }

    private ChosenHeight? Search(SourceFile? labPbrNormal)
    {
        ChosenHeight? named = new NamedHeightSelector(_proposal, evaluator).Select();
        if (named is not null && !evaluator.IsImplausible(named.Source))
        {
            return named;
        }

        MapSource[] hinted = HintedChannels();
        MapSource[] alphas = SpareAlphas();
        MapSource? bestFit = evaluator.BestFit([.. hinted, .. alphas]);
        if (named is not null)
        {
            return bestFit is null ? named : evaluator.Substitute(bestFit, rejected: named.Source);
        }

        // LabPBR's alpha need not fit, because pixel art has flat normals on its steps.
        if (labPbrNormal is not null && !hinted.Contains(bestFit))
        {
            return new ChosenHeight(LabPbr.Height(labPbrNormal));
        }

        if (bestFit is not null)
        {
            return new ChosenHeight(bestFit);
        }

        MapSource[] guesses = [.. hinted.Where(map => map.Channel is null), .. alphas];
        return FindLoneFile() ?? FindInUnexplainedFiles() ?? BestGuess(guesses);
    }

    /// <summary>What may be a height by its name: Skyrim's "_p" if it is grey, and the blue of Unity's mask map.</summary>
    private MapSource[] HintedChannels() =>
    [
        .. selection.Candidates(MapRole.Height)
            .Where(map => map.Guessed && (map.Channel is not null || selection.Content(map.File).IsGrey)),
    ];

    /// <summary>The alphas of the normal and colour maps, if they hold nothing else.</summary>
    private MapSource[] SpareAlphas()
    {
        MapSource? color = selection[MapRole.Color] ?? new ColorMapSelector(selection).FindByName();
        MapSource?[] maps = [selection[MapRole.Normal], color];
        return
        [
            .. maps.OfType<MapSource>()
                .Select(map => HeightChannels.SpareAlpha(map.File, selection.Content(map.File)))
                .OfType<MapSource>(),
        ];
    }

    private ChosenHeight? FindLoneFile()
    {
        if (_proposal is { OwnNames: [{ HasKeyword: false } lone], BorrowableNames: [] } && selection.IsUnused(lone.File))
        {
            return AcceptAsHeight(new MapSource(MapRole.Height, lone.File));
        }

        return null;
    }

    private ChosenHeight? FindInUnexplainedFiles()
    {
        if (selection[MapRole.Normal] is null)
        {
            return null;
        }

        IEnumerable<SourceFile> unknown = selection.ReadableUnknownFiles.Where(selection.IsUnused);
        IEnumerable<SourceFile> masks =
            _proposal.OwnNames.Where(name => MapVocabulary.IsGenericMask(name.Keyword)).Select(name => name.File);
        IEnumerable<SourceFile> greys = MapSelection.WorthProbing(_proposal.FilesWithoutKeyword.Where(selection.IsUnused))
            .Where(file => selection.Content(file).IsGrey);
        MapSource[] channels =
            [.. unknown.Concat(masks).Concat(greys).SelectMany(file => HeightChannels.Varying(file, selection.Content(file)))];
        if (evaluator.BestFit(channels) is not MapSource found)
        {
            return null;
        }

        selection.Recognised.Add(found);
        return new ChosenHeight(found);
    }

    private ChosenHeight? BestGuess(MapSource[] guesses)
    {
        // Relief that is close to noise, as grass is, correlates only weakly with its own normals.
        if (guesses.FirstOrDefault(evaluator.Correlates) is MapSource weakFit)
        {
            return new ChosenHeight(weakFit);
        }

        return guesses.Length > 0 ? evaluator.Unconfirmed(guesses[0]) : null;
    }
}
