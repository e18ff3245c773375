namespace Relievo.Assets;

/// <summary>The errors of a folder that gives no one material. Each suggests what to name as the height.</summary>
internal static class MaterialErrors
{
    // Finding a suggestion may decode files, so only this many materials are tried.
    private const int MaxMaterialsTried = 4 * Listing.MostNames;

    public static InputException NoImageNamedAsHeight(string path, IEnumerable<SourceFile> files) => new(
        $"no image in '{path}' is named as a height map: there are {Listing.Quoted(files.Select(file => file.Name))}. "
        + "Name one with `height: FILE`.");

    public static InputException Export(string path) =>
        new($"'{path}' is a Relievo export, whose maps are packed for an engine. Open what it was exported from.");

    public static InputException NoHeightSelected(MapSelection selection)
    {
        MapProposal proposal = selection.Proposal;
        if (proposal.OwnNames.Count == 0 && proposal.UnknownFiles.Count > 0)
        {
            return NoImageNamedAsHeight(proposal.Path, proposal.UnknownFiles);
        }

        // A map that an option leaves out, as baking does with most, was found all the same.
        IEnumerable<MapSource> leftOut = Enum.GetValues<MapRole>()
            .Where(role => selection[role] is null && !selection.IsVacant(role))
            .SelectMany(role => proposal.Candidates(role).Concat(proposal.BorrowableCandidates(role)).Take(1))
            .Select(map => map.Source);
        IEnumerable<string> roles = selection.Sources.Concat(leftOut).OrderBy(map => map.Role).Select(map => map.RoleName);
        string found = string.Join(", ", roles.DefaultIfEmpty("no maps"));
        MapSource? suggestion = selection.Candidates(MapRole.Height).FirstOrDefault(map => map.Guessed)
            ?? selection.Candidates(MapRole.Normal).FirstOrDefault(map => selection.Content(map.File).IsGreyWithoutNormals);
        string ending = suggestion is null ? "." : $", perhaps '{suggestion}'.";
        return new InputException($"no height map in '{proposal.Path}' (found {found}). Name one with `height: FILE`{ending}");
    }

    public static InputException SeveralMaterials(string path, IReadOnlyList<MaterialGroup> groups)
    {
        string[] heights = [.. groups.Take(MaxMaterialsTried).Select(SuggestHeight).OfType<string>().Take(Listing.MostNames)];
        string cause = $"'{path}' holds {groups.Count} materials";
        if (heights.Length == 0)
        {
            return new InputException($"{cause}, and no height map was found. Name one with `height: FILE`.");
        }

        string more = heights.Length < groups.Count ? $" and {groups.Count - heights.Length} more" : "";
        string remedy = File.Exists(path) ? "Name one's" : "Name one's own folder, or its";
        return new InputException($"{cause}: {Listing.Quoted(heights)}{more}. {remedy} height map with `height: FILE`.");
    }

    /// <summary>The value of the height option that chooses a material; null if none of its files shows a height.</summary>
    public static string? SuggestHeight(MaterialGroup group)
    {
        var proposal = new MapProposal("", []) { OwnNames = group.Names };
        var decoded = new DecodedMaps();
        var evaluator = new HeightEvaluator(decoded, normals: null);
        try
        {
            // A "bump" that turns out to be a normal map is passed over.
            MapCandidate? named = proposal.Candidates(MapRole.Height)
                .FirstOrDefault(map => !map.Name.SaysBump || evaluator.ChooseChannel(map.Source) is not null);
            if (named is not null)
            {
                return named.Source.ToString();
            }

            return proposal.Candidates(MapRole.Normal).Concat(proposal.Candidates(MapRole.Color))
                .Select(map => map.Source.File)
                .FirstOrDefault(file => HasHeightInAlpha(file, proposal, decoded))?.Name;
        }
        catch (InputException)
        {
            // One material's damaged file is no reason to hide the others.
            return null;
        }
    }

    private static bool HasHeightInAlpha(SourceFile file, MapProposal proposal, DecodedMaps decoded)
    {
        if (LabPbr.IsInResourcePack(file))
        {
            return true;
        }

        if (!file.Header.HasAlpha)
        {
            return false;
        }

        ImageContent content = decoded.Content(file);
        if (LabPbr.IsNormalMap(file, content, [.. proposal.OwnNames.Select(name => name.File)]))
        {
            return true;
        }

        if (HeightChannels.SpareAlpha(file, content) is not MapSource alpha)
        {
            return false;
        }

        MapCandidate? normal = proposal.Candidates(MapRole.Normal).FirstOrDefault();
        return normal is null || new HeightEvaluator(decoded, decoded.Texture(normal.Source).Image).Correlates(alpha);
    }
}
