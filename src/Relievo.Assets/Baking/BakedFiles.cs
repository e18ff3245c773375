namespace Relievo.Assets;

/// <summary>Writes a material's baked images, and finds its cones and beams again.</summary>
internal static class BakedFiles
{
    private const string Remedy = "It is not used: run relievo bake again.";

    public static IReadOnlyList<BakedMap> DefaultMaps { get; } =
        [BakedMap.Cones, BakedMap.Beams, BakedMap.Normal, BakedMap.Ao, BakedMap.NormalHeight];

    /// <summary>
    /// Whether <c>bake</c> wrote this image. Baking beside a material must not change what that material loads.
    /// </summary>
    public static bool IsBaked(string name) => name.EndsWith(BakeDescription.ImageSuffix, StringComparison.OrdinalIgnoreCase);

    /// <summary>A material's name as part of a file's. A model may call its materials anything.</summary>
    public static string FileName(string name)
    {
        string usable = string.Concat(name.Take(100).Select(c => char.IsControl(c) || "<>:\"/\\|?*".Contains(c) ? '_' : c));
        return usable.Trim(' ', '.') is { Length: > 0 } trimmed ? trimmed : "material";
    }

    /// <summary>Bakes those of the maps that are missing or stale, and returns them.</summary>
    /// <param name="material">Its depth counts as a share of the tile's width.</param>
    /// <param name="path">The description's file.</param>
    /// <param name="maps">The maps that are wanted.</param>
    /// <param name="force">Bakes them even if they are up to date.</param>
    /// <param name="inputs">Files that must not be replaced.</param>
    /// <param name="starting">Is told of each map as work on it begins.</param>
    public static IReadOnlyList<BakedMap> Bake(
        Material material, string path, IEnumerable<BakedMap> maps, bool force, IReadOnlyList<string> inputs,
            Action<BakedMap> starting)
    {
        var fresh = BakeDescription.Of(material);
        BakeDescription old = BakeDescription.TryRead(path) is { } found && found.HasSameSource(fresh) ? found : fresh;
        BakedMap[] due = [.. maps.Where(map => force || !old.IsIntact(path, map) || old.Maps[map].Depth != DepthOf(map))];
        if (due.Length == 0)
        {
            return due;
        }

        foreach (string output in due.Select(map => BakeDescription.ImagePath(path, map)).Append(path))
        {
            AtomicFile.RefuseToOverwrite(output, inputs);
        }

        // An encoder uses one core, so two maps are in work at once. More would only take memory.
        var images = new BakedImage[due.Length];
        Concurrently.For(due.Length, threads: 2, body: i =>
        {
            starting(due[i]);
            string file = BakeDescription.ImagePath(path, due[i]);
            AtomicFile.Write(file, stream => Write(stream, due[i], material.Height, material.Edges, material.Depth));
            images[i] = new BakedImage(BakeDescription.HashOfFile(file), DepthOf(due[i]));
        });

        var all = old.Maps.ToDictionary();
        due.Zip(images).ToList().ForEach(pair => all[pair.First] = pair.Second);
        (fresh with { Maps = all }).Write(path, material.Height);
        return due;

        float? DepthOf(BakedMap map) => map is BakedMap.Cones or BakedMap.Beams ? null : material.Depth;
    }

    /// <summary>
    /// Lets a material's height field use the cones that were baked for it, and warns of stale ones. The hits are the same either
    /// way, so nothing that is wrong with baked files is an error.
    /// </summary>
    /// <param name="material">As it will be drawn.</param>
    /// <param name="source">The file or folder that it came from. Cones are looked for in it and beside it.</param>
    /// <param name="folder">Where to look instead, at any depth.</param>
    /// <param name="warn">Is told why files that were found are not used.</param>
    public static void Attach(Material material, string? source, string? folder, Action<string> warn)
    {
        string name = FileName(material.Name) + BakeDescription.Suffix;
        string[] paths = material.HasRelief ? [.. Candidates(name, source, folder)] : [];
        if (paths.Length == 0 && (folder is null || !material.HasRelief))
        {
            return;
        }

        var wanted = BakeDescription.Of(material);
        foreach (string path in paths)
        {
            if (BakeDescription.TryRead(path) is { } found && found.HasSameSource(wanted))
            {
                Offer(material.Height, found, Sources.Shown(path), warn);
                return;
            }
        }

        warn(paths is [string first, ..] && Path.GetFileName(first) == name
            ? $"{WhyUnfit(Sources.Shown(first), wanted)} {Remedy}"
            : $"nothing in '{Sources.Shown(folder!)}' was baked from '{material.Name}' as it is now. Run relievo bake.");
    }

    // Those of the right name come first. In a folder that the user names, any other may be a numbered namesake.
    private static IEnumerable<string> Candidates(string name, string? source, string? folder)
    {
        var anywhere = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = Limits.Nesting };
        return folder is not null && Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*" + BakeDescription.Suffix, anywhere)
                .OrderBy(path => Path.GetFileName(path) != name)
            : source is null || !Sources.IsFile(source) ? []
            : new[] { Path.Combine(source, name), Path.GetFullPath(Path.Combine(source, "..", name)) }.Where(File.Exists);
    }

    private static string WhyUnfit(string path, BakeDescription wanted)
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

    private static void Offer(HeightField field, BakeDescription description, string path, Action<string> warn)
    {
        field.Stored = (bound, edges) =>
        {
            BakedMap map = bound == SkipData.Cones ? BakedMap.Cones : BakedMap.Beams;
            string file = BakeDescription.ImagePath(path, map);
            if (!description.Maps.ContainsKey(map) || (edges == EdgeMode.Wrap) != description.Wraps)
            {
                return null;
            }

            try
            {
                ((int, int), int) shape = bound == SkipData.Cones ? ((field.Width, field.Height), 4) : (BeamMap.SizeFor(field), 3);
                if (description.IsIntact(path, map) && ImageFiles.LoadData(file) is var image
                    && ((image.Width, image.Height), image.Channels) == shape)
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
        };
    }

    private static void Write(Stream stream, BakedMap map, HeightField field, EdgeMode edges, float depth)
    {
        if (map == BakedMap.NormalHeight)
        {
            StreamedPng.Write(stream, NormalBaker.BakeWithHeight(field, edges, depth));
            return;
        }

        StreamedPng.Write(stream, map switch
        {
            BakedMap.Cones => ConeMap.Bake(field, edges),
            BakedMap.Beams => BeamBaker.Bake(field, edges).Image,
            BakedMap.Ao => OcclusionBaker.Bake(field, edges, depth),
            _ => NormalBaker.Bake(field, edges, depth, greenUp: map == BakedMap.Normal),
        });
    }
}
