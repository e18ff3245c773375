namespace Relievo.Assets;

/// <summary>Chooses one material among a folder's images by their names and headers, and proposes its maps.</summary>
internal sealed class MapDiscovery
{
    // Each file without a keyword has to be decoded to see what it holds.
    private const int MaxUnknownFiles = 8;

    private readonly string _path;
    private readonly IReadOnlyList<SourceFile> _images;
    private readonly bool _isHeightExplicit;
    private readonly List<MapSource> _explicit;
    private readonly List<MaterialGroup> _groups;
    private readonly List<MaterialGroup> _groupsWithMaps;

    private MapDiscovery(string path, IReadOnlyList<SourceFile> images, MaterialOptions options)
    {
        _path = path;
        _images = images;
        _isHeightExplicit = options.Height is not null;
        _explicit = MapOptions.Resolve(path, images, options);
        _groups = MaterialGroup.Group(images);
        _groupsWithMaps = _groups.FindAll(group => group.HasMaps);
    }

    /// <exception cref="InputException">The images make up several materials, and no option chooses one.</exception>
    public static MapProposal Propose(string path, IReadOnlyList<SourceFile> images, MaterialOptions options) =>
        new MapDiscovery(path, images, options).Propose();

    /// <summary>Whether the names make up a single material, with at most one name for its height.</summary>
    public static bool IsOneMaterial(string path, IReadOnlyList<SourceFile> images)
    {
        try
        {
            MapCandidate[] heights = [.. Propose(path, images, new MaterialOptions()).Candidates(MapRole.Height)];
            IEnumerable<MapCandidate> best = heights.Where(map => map.Rank == heights[0].Rank);
            return best.DistinctBy(map => map.Name.MaterialKey).Count() <= 1;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Whether a group is only another colour for the primary name's relief: "crate1a_d" for "crate1_h".</summary>
    private static bool IsColorVariant(MaterialGroup group, ParsedName primary)
    {
        bool extendsStem = primary.Stem != ""
            && group.Stem.Length > primary.Stem.Length
            && group.Stem.StartsWith(primary.Stem, StringComparison.Ordinal);
        if (!extendsStem || group.Folder != primary.Folder)
        {
            return false;
        }

        // "crate12" is another crate, not a variant of "crate1".
        bool extendsNumber = char.IsDigit(primary.Stem[^1]) && char.IsDigit(group.Stem[primary.Stem.Length]);
        return !extendsNumber && group.Roles.SequenceEqual([MapRole.Color]);
    }

    private MapProposal Propose()
    {
        var proposal = new MapProposal(_path, _explicit) { Images = _images };
        bool namesSayNothing = _groupsWithMaps.Count == 0 && !_isHeightExplicit && _groups.Count > 1;
        if (namesSayNothing)
        {
            SourceFile[] files = [.. _groups.SelectMany(group => group.Names).Select(name => name.File)];
            if (files.Length > MaxUnknownFiles)
            {
                throw MaterialErrors.NoImageNamedAsHeight(_path, files);
            }

            return proposal with { UnknownFiles = files };
        }

        if (ChooseGroup() is not MaterialGroup own)
        {
            return proposal;
        }

        ParsedName primary = ChoosePrimaryName(own);
        return proposal with
        {
            PrimaryName = primary,
            OwnNames =
                [.. own.Names.OrderByDescending(name => (name.ExactStem == primary.ExactStem, name.Folder == primary.Folder))],
            BorrowableNames = FindBorrowableNames(own, primary),
            UnknownFiles = FindUnknownFiles(own, primary),
        };
    }

    /// <summary>The first rule that matches any group decides, and it must match only one.</summary>
    private MaterialGroup? ChooseGroup()
    {
        List<MaterialGroup>[] matchesByRule =
        [
            .. _explicit.Select(map => GroupsOf(map.File)),
            _groupsWithMaps.FindAll(group => group.Roles.Contains(MapRole.Height)),
            _groupsWithMaps.FindAll(group => group.Roles.Contains(MapRole.Normal)),
            _groupsWithMaps,
            _isHeightExplicit ? [] : _groups,
        ];
        List<MaterialGroup> matches = Array.Find(matchesByRule, groups => groups.Count > 0) ?? [];
        if (matches.Count > 1)
        {
            throw MaterialErrors.SeveralMaterials(_path, matches);
        }

        return matches.FirstOrDefault();
    }

    /// <summary>The groups that a file which an option names may belong to.</summary>
    private List<MaterialGroup> GroupsOf(SourceFile file)
    {
        List<MaterialGroup> containing = _groups.FindAll(group => group.Contains(file));
        if (containing.Exists(group => group.Names.Count > 1))
        {
            return containing;
        }

        // A file whose last word is no keyword, such as "wall_relief", goes with the maps of "wall".
        string? stem = MapNames.Parse(file).HasKeyword ? null : MapNames.StemBeforeLastWord(file);
        List<MaterialGroup> sameStem = _groupsWithMaps.FindAll(group => group.Stem == stem);
        if (sameStem.Count > 0)
        {
            return sameStem;
        }

        // A file that is alone in its group leaves the choice to the later rules if the folder has just one material.
        return _groupsWithMaps.Count == 1 ? [] : containing;
    }

    private ParsedName ChoosePrimaryName(MaterialGroup own)
    {
        foreach (MapSource map in _explicit)
        {
            if (own.Names.FirstOrDefault(name => name.File == map.File) is ParsedName explicitName)
            {
                return explicitName;
            }
        }

        var proposal = new MapProposal(_path, _explicit) { OwnNames = own.Names };
        return proposal.Candidates(MapRole.Height).FirstOrDefault()?.Name
            ?? proposal.Candidates(MapRole.Normal).FirstOrDefault()?.Name
            ?? own.Names[0];
    }

    private List<ParsedName> FindBorrowableNames(MaterialGroup own, ParsedName primary)
    {
        List<MaterialGroup> others = _groupsWithMaps.FindAll(group => group != own);
        List<MaterialGroup> all = [.. others, own];

        // Hand-made sets are often named unevenly. If no role occurs under two names in one folder, it is all one material.
        List<MapRole> roles = [.. all.SelectMany(group => group.Roles)];
        bool rolesAreUnique = roles.Count == roles.Distinct().Count();
        int folderCount = all.SelectMany(group => group.Names).DistinctBy(name => Path.GetDirectoryName(name.File.Name)).Count();
        bool isOneMaterial = rolesAreUnique && folderCount == 1;
        return [.. others.Where(group => isOneMaterial || IsColorVariant(group, primary)).SelectMany(group => group.Names)];
    }

    private List<SourceFile> FindUnknownFiles(MaterialGroup own, ParsedName primary)
    {
        IEnumerable<SourceFile> files = _groups
            .Where(group => group != own && !group.HasMaps)
            .SelectMany(group => group.Names)
            .Where(name => !name.HasKeyword && name.Folder == primary.Folder)
            .Select(name => name.File);
        if (_groupsWithMaps.Count == 0)
        {
            // Where no name stands for a map, all the files of a small folder are taken as one material's.
            return _images.Count <= MaxUnknownFiles ? [.. files] : [];
        }

        // A stem that was taken from the folder is not part of any file's name.
        string stem = primary.ExactStem == "" ? "" : primary.Stem;
        return [.. files.Where(file => (MapNames.StemBeforeLastWord(file) ?? "") == stem).Take(MaxUnknownFiles)];
    }
}
