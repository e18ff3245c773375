namespace Relievo.Assets;

/// <summary>Finds the cone and beam maps that were baked for a material.</summary>
internal static class BakedMapFinder
{
    private const string Remedy = "It is not used: run relievo bake again.";

    /// <summary>
    /// Lets a material's height field use the cones that were baked for it, and warns of stale ones. The hits are the same either
    /// way, so nothing that is wrong with baked files is an error.
    /// </summary>
    /// <param name="material">As it will be drawn.</param>
    /// <param name="source">The file or folder that it came from. Cones are looked for in it and beside it.</param>
    /// <param name="folder">Where to look instead, at any depth.</param>
    /// <param name="warn">Is told why files that were found are not used.</param>
    /// <returns>A note that says which bake was taken, if any was.</returns>
    public static string[] Attach(Material material, string? source, string? folder, Action<string> warn)
    {
        if (!material.HasRelief)
        {
            return [];
        }

        string name = BakedFiles.FileName(material.Name) + BakeDescription.Suffix;
        string[] paths = [.. FindDescriptions(name, source, folder)];
        if (paths.Length == 0 && folder is null)
        {
            return [];
        }

        var wanted = BakeDescription.Of(material);
        foreach (string path in paths)
        {
            if (BakeDescription.TryRead(path) is { } found && found.HasSameSource(wanted))
            {
                HeightField field = material.Height;
                string shown = Sources.Shown(path);
                field.Stored = (kind, edges) => LoadImage(field, kind, edges, found, shown, warn);
                return [DescribeUse(material.Name, found, shown)];
            }
        }

        warn(paths is [string first, ..] && Path.GetFileName(first) == name
            ? $"{WhyUnusable(Sources.Shown(first), wanted)} {Remedy}"
            : $"nothing in '{Sources.Shown(folder!)}' was baked from '{material.Name}' as it is now, "
                + "so what it needs is baked in memory. Run relievo bake.");
        return [];
    }

    private static string DescribeUse(string material, BakeDescription description, string path)
    {
        bool hasCones = description.Maps.ContainsKey(BakedMap.Cones);
        bool hasBeams = description.Maps.ContainsKey(BakedMap.Beams);
        return hasCones || hasBeams
            ? $"{material}: the bake '{path}' matches, and is used wherever the technique needs its cones or beams."
            : $"{material}: the bake '{path}' matches but has no cones or beams to use, so any are baked in memory.";
    }

    private static IEnumerable<string> FindDescriptions(string name, string? source, string? folder)
    {
        if (Directory.Exists(folder))
        {
            // Those of the right name come first, but any other may be this material's under a numbered name.
            var anywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = Limits.Nesting };
            return Directory.EnumerateFiles(folder, "*" + BakeDescription.Suffix, anywhere)
                .OrderBy(path => Path.GetFileName(path) != name);
        }

        if (source is null || !Sources.IsFile(source))
        {
            return [];
        }

        string[] insideAndBeside = [Path.Combine(source, name), Path.GetFullPath(Path.Combine(source, "..", name))];
        return insideAndBeside.Where(File.Exists);
    }

    private static string WhyUnusable(string path, BakeDescription wanted)
    {
        try
        {
            bool sameHeights = BakeDescription.Read(path).Heights == wanted.Heights;
            return $"'{path}' is stale: it was baked for other {(sameHeights ? "`edges`" : "heights")}.";
        }
        catch (InputException fault)
        {
            return fault.Message;
        }
    }

    /// <summary>Null if the map was not baked for these edges, or, with a warning, if its file cannot be used.</summary>
    private static PixelImage<byte>? LoadImage(
        HeightField field, SkipData kind, EdgeMode edges, BakeDescription description, string path, Action<string> warn)
    {
        BakedMap map = kind == SkipData.Cones ? BakedMap.Cones : BakedMap.Beams;
        if (!description.Maps.ContainsKey(map) || (edges == EdgeMode.Wrap) != description.Wraps)
        {
            return null;
        }

        string file = BakeDescription.ImagePath(path, map);
        (int, int) size = map == BakedMap.Cones ? (field.Width, field.Height) : BeamMap.SizeFor(field);
        int channels = map == BakedMap.Cones ? 4 : 3;
        try
        {
            PixelImage<byte>? image = description.IsIntact(path, map) ? ImageFiles.LoadData(file) : null;
            if (image is not null && (image.Width, image.Height) == size && image.Channels == channels)
            {
                return image;
            }

            warn($"'{file}' is stale: it is missing or has changed since it was baked. {Remedy}");
        }
        catch (InputException fault)
        {
            warn(fault.Message);
        }

        return null;
    }
}
