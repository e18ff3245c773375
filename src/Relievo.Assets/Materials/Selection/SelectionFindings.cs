namespace Relievo.Assets;

/// <summary>Reports what a finished selection had to guess, and what its files lack.</summary>
internal static class SelectionFindings
{
    public static void AddTo(MapSelection selection)
    {
        AddGuesses(selection);
        AddAnimation(selection);
        AddLostAlphas(selection);
        if (selection[MapRole.Height] is MapSource height && selection.Decoded.RangeFinding(height) is Finding rescaled)
        {
            selection.Findings.Insert(0, rescaled);
        }
    }

    private static void AddGuesses(MapSelection selection)
    {
        MapProposal proposal = selection.Proposal;
        Add("borrowed-map", "The material has no map of its own name for these, so another name's is used",
            selection.Borrowed.FindAll(map => !IsConfirmed(map) && StemsDiffer(map)));
        Add("guessed-map", "No name says what these files hold, so their pixels decided",
            selection.Recognised.FindAll(map => !IsConfirmed(map)));

        // A normal map that follows the height closely belongs to it, however it was found.
        bool IsConfirmed(MapSource map) => map.Role == MapRole.Normal && selection.Fit is { IsStrong: true };

        // A file called only "normal" or "height" has no stem, so it does not suggest another material.
        bool StemsDiffer(MapSource map) =>
            proposal.PrimaryName?.ExactStem != ""
            && proposal.BorrowableNames.First(name => name.File == map.File).ExactStem != "";

        void Add(string code, string cause, List<MapSource> maps)
        {
            if (maps.Count > 0)
            {
                string list = string.Join(", ", maps.Select(map => $"'{map}' as {map.RoleName}"));
                selection.Findings.Add(new Finding(
                    code,
                    $"{cause}: {list}.",
                    $"Confirm or change each with its option: `{Names.Of(maps[0].Role)}: FILE`, or none to leave it out."));
            }
        }
    }

    private static void AddAnimation(MapSelection selection)
    {
        if (selection.Sources.Select(map => map.File).FirstOrDefault(file => file.Frames > 1) is SourceFile strip)
        {
            selection.Findings.Add(new Finding(
                "animation",
                $"'{strip.DisplayPath}' is an animation of {strip.Frames} frames. Only the first is used.",
                "To see another, save it as a file of its own."));
        }
    }

    private static void AddLostAlphas(MapSelection selection)
    {
        if (!selection.IsVacant(MapRole.Roughness))
        {
            return;
        }

        foreach (ParsedName name in selection.Proposal.OwnNames.Where(name => !selection.IsUnused(name.File)))
        {
            if (name.Maps.Any(map => map.Source is { Role: MapRole.Roughness, IsStored: false }))
            {
                selection.Findings.Add(new Finding(
                    "no-alpha",
                    $"'{name.File.DisplayPath}' has lost the alpha channel that holds its roughness.",
                    "Export it as PNG or TGA, or name a map with `roughness: FILE`."));
            }
        }
    }
}
