namespace Relievo.Assets;

/// <summary>Chooses one material's maps among the images of a folder, by their names and headers. It decodes nothing.</summary>
internal static class MapDiscovery
{
    private const int ListedCandidates = 8;

    /// <summary>
    /// One source for each role that has any. Where height or opacity has none, each alpha channel that might hold it is
    /// listed as a guess.
    /// </summary>
    public static List<MapSource> Find(string path, IReadOnlyList<SourceFile> images, MaterialOptions options)
    {
        List<MapSource> maps = Named(path, images, options);
        List<NameReading> set = ChooseMaterial(path, GroupByMaterial(images), maps, options);
        foreach (MapRole role in Enum.GetValues<MapRole>().Where(role => options.Named(role) is null))
        {
            if (Best(path, role, set) is MapSource found)
            {
                maps.Add(found);
            }
        }

        // A file with no word for its map is the colour if it has company, and the height if it is alone.
        SourceFile[] plain =
            [.. set.Where(name => name.Word == "" && maps.All(map => map.File != name.File)).Select(name => name.File)];
        MapRole plainRole = set.Count == 1 && options.Height is null ? MapRole.Height : MapRole.Color;
        if (plain.Length > 0 && options.Named(plainRole) is null && maps.All(map => map.Role != plainRole))
        {
            maps.Add(new MapSource(plainRole, plain[0]));
        }

        maps.AddRange(
            [.. AlphaGuesses(MapRole.Height, MapRole.Normal, MapRole.Color), .. AlphaGuesses(MapRole.Opacity, MapRole.Color)]);
        return maps;

        IEnumerable<MapSource> AlphaGuesses(MapRole role, params MapRole[] carriers) => carriers
            .Where(_ => options.Named(role) is null && maps.All(map => map.Role != role))
            .SelectMany(carrier => maps.Where(map => map.Role == carrier && map.File.Header.HasAlpha))
            .Where(map => !maps.Any(other => other.File == map.File && other.Channel == MapSource.Alpha))
            .Select(map => new MapSource(role, map.File, MapSource.Alpha) { Guessed = true });
    }

    /// <summary>The maps that the options name.</summary>
    public static List<MapSource> Named(string path, IReadOnlyList<SourceFile> images, MaterialOptions options) =>
        [.. Enum.GetValues<MapRole>().Select(role => Named(role, path, images, options)).OfType<MapSource>()];

    private static MapSource? Named(MapRole role, string path, IReadOnlyList<SourceFile> images, MaterialOptions options)
    {
        if (options.Named(role) is not string text || text.Equals("none", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        (string name, int? channel, bool inverted) = MapSource.Parse(text);
        string option = $"--{Names.Of(role)}", inside = name.Replace('\\', '/');
        if (channel is not null && role is MapRole.Normal)
        {
            throw new InputException($"{option} takes a whole image, not a channel of '{name}'. Leave out the channel.");
        }

        SourceFile[] matches = [.. images.Where(file => file.Name == inside)];
        if (matches.Length == 0 && File.Exists(name))
        {
            matches = [images.FirstOrDefault(file => file.DiskPath == Path.GetFullPath(name)) ?? SourceFile.OnDisk(name)];
        }
        else if (matches.Length == 0)
        {
            // A scene file's relative name arrives as a full path, which may run through the zip.
            matches = [.. images.Where(file =>
                $"/{file.DisplayPath.Replace('\\', '/')}".EndsWith($"/{inside}", StringComparison.OrdinalIgnoreCase))];
        }

        return matches switch
        {
            [SourceFile file] => new MapSource(role, file, channel, inverted),
            [] when File.Exists(Path.Combine(path, name)) =>
                new(role, SourceFile.OnDisk(Path.Combine(path, name)), channel, inverted),
            [] => throw new InputException(
                $"cannot find '{name}' for {option}{(path == "" ? "" : $", in '{path}' or as a path")}. "
                + "Give FILE, or FILE:CHANNEL with r, g, b or a."),
            _ => throw new InputException(
                $"'{name}' for {option} could be {List(matches.Select(file => file.Name))}. Give its folder too."),
        };
    }

    /// <summary>Reads each name in the way that puts it with the most other files.</summary>
    private static List<List<NameReading>> GroupByMaterial(IReadOnlyList<SourceFile> images)
    {
        NameReading[][] readings =
            [.. images.Where(file => !MapNames.IsPreview(file)).Select(file => MapNames.Readings(file).ToArray())];

        // Distinct words are counted, so that one map in several formats does not pass for a material.
        Dictionary<string, int> company = readings.SelectMany(ways => ways).GroupBy(name => name.Stem)
            .ToDictionary(group => group.Key, group => group.Select(name => name.Word).Distinct().Count());
        return [.. readings.Select(ways => ways.MaxBy(name => company[name.Stem])!)
            .GroupBy(name => name.Stem).Select(set => set.ToList())];
    }

    private static List<NameReading> ChooseMaterial(
        string path, List<List<NameReading>> sets, List<MapSource> named, MaterialOptions options)
    {
        List<List<NameReading>> withMaps = [.. sets.Where(set => Roles(set).Any())];
        List<List<NameReading>> candidates = FirstOf(
            named.Select(map => sets.FindAll(set =>
                set.Any(name => name.File == map.File) && (set.Count > 1 || withMaps.Count != 1)))
                .Append(withMaps.FindAll(set => Roles(set).Contains(MapRole.Height)))
                .Append(withMaps.FindAll(set => Roles(set).Contains(MapRole.Normal)))
                .Append(withMaps)
                .Append(options.Height is null ? sets : []));
        if (candidates.Count > 1)
        {
            IEnumerable<string> choices = candidates.Select(set => set.SelectMany(MapNames.MapsOf)
                .OrderBy(map => map.Source.Role).ThenByDescending(map => map.Rank).Select(map => map.Source.ToString())
                .FirstOrDefault() ?? set[0].File.Name);
            throw new InputException(withMaps.Count == 0
                ? $"no image in '{path}' is named as a height map: there are {List(choices)}. Name one with --height FILE."
                : $"'{path}' holds {candidates.Count} materials: {List(choices)}. "
                    + (File.Exists(path) ? "Name one's" : "Name one's own folder, or its") + " height map with --height FILE.");
        }

        // Hand-made sets are often named unevenly. If no role occurs under two names in one folder, it is all one material.
        List<NameReading> chosen = candidates.FirstOrDefault() ?? [];
        List<MapRole> roles = [.. withMaps.SelectMany(Roles)];
        bool isOneMaterial = roles.Count == roles.Distinct().Count()
            && withMaps.SelectMany(set => set).DistinctBy(name => Path.GetDirectoryName(name.File.Name)).Count() == 1;
        return isOneMaterial ? [.. chosen.Union(withMaps.SelectMany(set => set))] : chosen;

        static IEnumerable<MapRole> Roles(List<NameReading> set) =>
            set.SelectMany(MapNames.MapsOf).Select(map => map.Source.Role).Distinct();

        static List<T> FirstOf<T>(IEnumerable<List<T>> lists) => lists.FirstOrDefault(list => list.Count > 0) ?? [];
    }

    private static MapSource? Best(string path, MapRole role, List<NameReading> set)
    {
        MapSource[] equals = Highest([.. set.SelectMany(MapNames.MapsOf).Where(map => map.Source.Role == role)], map => map.Rank)
            .Select(map => map.Source).ToArray();
        if (equals.Length > 1)
        {
            equals = Highest(equals, map => Precision(map.File.Header, role));
        }

        // One name in two formats is one map. Two names with different content leave the relief itself in doubt.
        if (role == MapRole.Height && equals.Any(map => Bare(map) != Bare(equals[0]) && !map.File.HasSameContent(equals[0].File)))
        {
            throw new InputException(
                $"'{path}' has several height maps: {List(equals.Select(map => map.ToString()))}. "
                + "Choose one with --height FILE.");
        }

        return equals.OrderByDescending(map => role == MapRole.Normal && MapNames.GreenOf(map.File) == GreenConvention.Gl)
            .FirstOrDefault();

        static string Bare(MapSource map) => Path.ChangeExtension(map.File.Name, null).ToUpperInvariant();
    }

    /// <summary>Heights keep 16 bits, so bits come first; other maps keep 8, so size does.</summary>
    private static (long, long, long) Precision(ImageHeader header, MapRole role) => role == MapRole.Height
        ? (Math.Min(header.Precision, 16), (long)header.Width * header.Height, header.Lossy ? 0 : header.Precision)
        : ((long)header.Width * header.Height, header.Precision > 8 || !header.Lossy ? 1 : 0, header.Lossy ? 0 : 1);

    private static T[] Highest<T, TScore>(T[] items, Func<T, TScore> score) =>
        [.. items.GroupBy(score).OrderByDescending(group => group.Key).Take(1).SelectMany(group => group)];

    private static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string more = all.Length > ListedCandidates ? $" and {all.Length - ListedCandidates} more" : "";
        return string.Join(", ", all.Take(ListedCandidates).Select(name => $"'{name}'")) + more;
    }
}
