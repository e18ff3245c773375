namespace Relievo.Assets;

// Where to look for the height, in order. HeightChoice weighs what is found.
internal sealed partial class MapJudge
{
    private void ChooseHeight()
    {
        SourceFile? labPbr = this[MapRole.Normal]?.File is SourceFile normal
            && LabPbr.Holds(normal, Maps.Content(normal), _proposal.Images) ? normal : null;
        ChosenHeight? height = this[MapRole.Height] is MapSource told ? AsTold(told, labPbr)
            : _options.Height is null ? Search(labPbr)
            : null;
        if (height is null)
        {
            return;
        }

        _chosen[MapRole.Height] = height.Source;
        IsLabPbr = height.Source.File == labPbr && (height.Source.Channel == MapSource.Alpha || !labPbr.Header.HasAlpha)
            && !height.Source.Inverted;
        if (height.Doubt is not null)
        {
            _findings.Add(height.Doubt);
        }
    }

    private ChosenHeight AsTold(MapSource told, SourceFile? labPbr)
    {
        if (told.Channel is null && told.File == labPbr)
        {
            return new(BlockHeight(labPbr));
        }

        ChosenHeight? found = _heights.InFile(told);
        if (found is null)
        {
            return new(told, new Finding("not-a-height",
                $"'{told.File.DisplayPath}' is a normal map with no relief in its alpha, but is taken as the height.",
                "Name its folder to load the whole material, or a height map with `height: FILE`."));
        }

        // One image is taken as the height whatever it is, and people drag in the first that they see. A letter says too little.
        return _options.Height is null && found.Source.Channel != MapSource.Alpha
            && MapNames.Reading(told.File) is { Word.Length: > 1, HasVariantWords: false } name
            && name.Maps.Any(map => map.Source.Role is MapRole.Color or MapRole.Normal)
                ? new(told, new Finding("not-a-height",
                    $"'{told.File.DisplayPath}' is named as another kind of map, but is taken as the height.",
                    "Name its folder to load the whole material."))
                : found;
    }

    // Optimisers drop an alpha that is white all over, which in LabPBR is a flat block.
    private static MapSource BlockHeight(SourceFile normal) =>
        new(MapRole.Height, normal, MapSource.Alpha) { IsWhite = !normal.Header.HasAlpha };

    private ChosenHeight? Search(SourceFile? labPbr)
    {
        ChosenHeight? named = _heights.AmongNamed(_proposal.Path, _proposal.For(MapRole.Height));
        if (named is not null && !_heights.IsRefuted(named.Source))
        {
            return named;
        }

        // Next come channels where some tools keep a height: Skyrim's "_p", Unity's mask map, and the alphas.
        MapSource[] hinted =
            [.. Named(MapRole.Height).Where(map => map.Guessed && (map.Channel is not null || Maps.Content(map.File).IsGrey))];
        MapSource?[] carriers = [this[MapRole.Normal], this[MapRole.Color] ?? OwnColor()];
        MapSource[] alphas = [.. carriers.OfType<MapSource>().Select(map => _heights.SpareAlpha(map.File)).OfType<MapSource>()];
        MapSource? fitting = _heights.BestFit([.. hinted, .. alphas]);
        if (named is not null)
        {
            return fitting is null ? named : _heights.Instead(fitting, named.Source);
        }

        if (labPbr is not null && !hinted.Contains(fitting))
        {
            return new(BlockHeight(labPbr));
        }

        if (fitting is not null)
        {
            return new(fitting);
        }

        // A file with no word for its map is the height if it is alone.
        if (_proposal is { Own: [{ Word: "" } lone], Borrowable: [] } && IsUnused(lone.File))
        {
            return AsTold(new(MapRole.Height, lone.File), labPbr: null);
        }

        IEnumerable<SourceFile> unknown = Unknown.Where(IsUnused)
            .Concat(_proposal.Own.Where(name => MapVocabulary.IsOpenPacking(name.Word)).Select(name => name.File))
            .Concat(_proposal.Plain.Where(IsUnused).Take(2).Where(file => Maps.Content(file).IsGrey));
        if (this[MapRole.Normal] is not null && _heights.BestFit([.. unknown.SelectMany(_heights.Channels)]) is MapSource found)
        {
            _recognised.Add(found);
            return new(found);
        }

        // Relief that is close to noise, as grass is, follows its own normals only faintly.
        MapSource[] guesses = [.. hinted.Where(map => map.Channel is null), .. alphas];
        return guesses.FirstOrDefault(_heights.Tells) is MapSource faint ? new(faint)
            : guesses.Length > 0 ? _heights.Unconfirmed(guesses[0])
            : null;
    }
}
