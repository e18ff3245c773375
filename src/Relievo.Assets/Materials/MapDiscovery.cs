namespace Relievo.Assets;

/// <summary>Chooses one material among the images of a folder, by their names and headers. It decodes nothing.</summary>
internal static class MapDiscovery
{
    // Each file that has no known word is decoded to see what it holds.
    private const int MostUnknown = 8;

    public static MapProposal Find(string path, IReadOnlyList<SourceFile> images, MaterialOptions options)
    {
        List<MapSource> told = MapOptions.Resolve(path, images, options);
        List<List<NameReading>> sets = MaterialSets.Of(images);
        ILookup<bool, List<NameReading>> hasMaps = sets.ToLookup(set => set.Any(name => name.Maps.Any()));
        var proposal = new MapProposal(path, told) { Images = images };
        if (!hasMaps[true].Any() && options.Height is null && sets.Count > 1)
        {
            SourceFile[] files = [.. sets.SelectMany(set => set).Select(name => name.File)];
            return files.Length <= MostUnknown ? proposal with { Unknown = files } : throw NothingNamed(path, files);
        }

        List<NameReading> own = Choose(path, sets, [.. hasMaps[true]], told, options);
        if (own.Count == 0)
        {
            return proposal;
        }

        proposal = proposal with { Own = own };
        NameReading anchor = told.Select(map => own.Find(name => name.File == map.File)).FirstOrDefault(name => name is not null)
            ?? (proposal.For(MapRole.Height).FirstOrDefault() ?? proposal.For(MapRole.Normal).FirstOrDefault())?.Name
            ?? own[0];
        return proposal with
        {
            Anchor = anchor,
            Own = [.. own.OrderByDescending(name => (name.ExactStem == anchor.ExactStem, name.Home == anchor.Home))],
            Borrowable = Borrowable(anchor, own, [.. hasMaps[true].Where(set => set != own)]),
            Unknown = [.. hasMaps[false].Where(set => set != own).SelectMany(set => set).Where(IsCompanion)
                .Select(name => name.File).Take(MostUnknown)],
        };

        // Where no name has a known word, all the files of a small folder are one material's.
        bool IsCompanion(NameReading name) => name.Word == "" && name.Home == anchor.Home && (hasMaps[true].Any()
            ? (MapNames.StemBeforeLastWord(name.File) ?? "") == (anchor.ExactStem == "" ? "" : anchor.Stem)
            : images.Count <= MostUnknown);
    }

    /// <summary>Whether the names make up a single material, with at most one name for its height.</summary>
    public static bool IsOneMaterial(string path, IReadOnlyList<SourceFile> images)
    {
        try
        {
            MapCandidate[] heights = [.. Find(path, images, new MaterialOptions()).For(MapRole.Height)];
            return heights.Where(map => map.Rank == heights[0].Rank).DistinctBy(map => map.Name.Key).Count() <= 1;
        }
        catch (InputException)
        {
            return false;
        }
    }

    public static InputException NothingNamed(string path, IEnumerable<SourceFile> files) => new(
        $"no image in '{path}' is named as a height map: there are {Listing.Quoted(files.Select(file => file.Name))}. "
        + "Name one with `height: FILE`.");

    private static List<NameReading> Choose(
        string path, List<List<NameReading>> sets, List<List<NameReading>> withMaps, List<MapSource> told,
        MaterialOptions options)
    {
        IEnumerable<List<List<NameReading>>> choices =
        [
            .. told.SelectMany(map => SetsOf(map.File)),
            withMaps.FindAll(set => MaterialSets.Roles(set).Contains(MapRole.Height)),
            withMaps.FindAll(set => MaterialSets.Roles(set).Contains(MapRole.Normal)),
            withMaps,
            options.Height is null ? sets : [],
        ];
        List<List<NameReading>> candidates = choices.FirstOrDefault(choice => choice.Count > 0) ?? [];
        if (candidates.Count <= 1)
        {
            return candidates.FirstOrDefault() ?? [];
        }

        // Finding what to offer may decode files, so it stops when the message is full, or after a few dozen materials.
        string[] offers = [.. candidates.Take(4 * Listing.MostNames).Select(Offer).OfType<string>().Take(Listing.MostNames)];
        string more = offers.Length < candidates.Count ? $" and {candidates.Count - offers.Length} more" : "";
        throw new InputException(offers.Length == 0
            ? $"'{path}' holds {candidates.Count} materials, and no height map was found. Name one with `height: FILE`."
            : $"'{path}' holds {candidates.Count} materials: {Listing.Quoted(offers)}{more}. "
                + (File.Exists(path) ? "Name one's" : "Name one's own folder, or its") + " height map with `height: FILE`.");

        // A file whose last word is not known, such as "wall_relief", goes with the maps of "wall".
        List<List<NameReading>>[] SetsOf(SourceFile file) =>
        [
            sets.FindAll(set => set.Count > 1 && set.Any(name => name.File == file)),
            withMaps.FindAll(set => MapNames.Reading(file).Word == "" && set[0].Stem == MapNames.StemBeforeLastWord(file)),
            sets.FindAll(set => withMaps.Count != 1 && set.Any(name => name.File == file)),
        ];
    }

    /// <summary>What to type after <c>--height</c> to choose a material; null if none of its files shows a height.</summary>
    private static string? Offer(List<NameReading> set)
    {
        var proposal = new MapProposal("", []) { Own = set };
        var maps = new DecodedMaps();
        var unaided = new HeightChoice(maps, normals: null);
        try
        {
            MapCandidate? named = proposal.For(MapRole.Height)
                .FirstOrDefault(map => !map.Name.SaysBump || unaided.InFile(map.Source) is not null);
            return named?.Source.ToString() ?? proposal.For(MapRole.Normal).Concat(proposal.For(MapRole.Color))
                .Select(map => map.Source.File).FirstOrDefault(HasHeightInAlpha)?.Name;
        }
        catch (InputException)
        {
            // One material's damaged file is no reason to hide the others.
            return null;
        }

        bool HasHeightInAlpha(SourceFile file) => LabPbr.IsInPack(file) || (file.Header.HasAlpha
            && (LabPbr.Holds(file, maps.Content(file), [.. set.Select(name => name.File)]) || AlphaFollowsNormals(file)));

        bool AlphaFollowsNormals(SourceFile file)
        {
            if (unaided.SpareAlpha(file) is not MapSource alpha)
            {
                return false;
            }

            return proposal.For(MapRole.Normal).FirstOrDefault() is not MapCandidate normal
                || new HeightChoice(maps, maps.Texture(normal.Source).Image).Tells(alpha);
        }
    }

    private static List<NameReading> Borrowable(NameReading anchor, List<NameReading> own, List<List<NameReading>> others)
    {
        // Hand-made sets are often named unevenly. If no role occurs under two names in one folder, it is all one material.
        List<MapRole> roles = [.. others.Append(own).SelectMany(MaterialSets.Roles)];
        bool isOneMaterial = roles.Count == roles.Distinct().Count() && others.Append(own).SelectMany(set => set)
            .DistinctBy(name => Path.GetDirectoryName(name.File.Name)).Count() == 1;

        // Otherwise only a repaint that shares this relief: "crate1a_d" and "crate1b_d" go with "crate1_h", but "crate12_d"
        // does not.
        return [.. others.Where(set => isOneMaterial || IsRepaint(set)).SelectMany(set => set)];

        bool IsRepaint(List<NameReading> set) =>
            anchor.Stem != "" && set[0].Home == anchor.Home && set[0].Stem.Length > anchor.Stem.Length
            && set[0].Stem.StartsWith(anchor.Stem, StringComparison.Ordinal)
            && !(char.IsDigit(anchor.Stem[^1]) && char.IsDigit(set[0].Stem[anchor.Stem.Length]))
            && MaterialSets.Roles(set).ToArray() is [MapRole.Color];
    }
}
