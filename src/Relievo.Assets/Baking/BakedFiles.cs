namespace Relievo.Assets;

/// <summary>Names and writes a material's baked images.</summary>
internal static class BakedFiles
{
    private const int MaxNameLength = 100;

    // An encoder uses one core, so two maps are baked at once. More would only take memory.
    private const int MapsAtOnce = 2;

    public static IReadOnlyList<BakedMap> DefaultMaps { get; } =
        [BakedMap.Cones, BakedMap.Beams, BakedMap.Normal, BakedMap.Ao, BakedMap.NormalHeight];

    /// <summary>
    /// Whether <c>bake</c> wrote this image. Baking beside a material must not change what that material loads.
    /// </summary>
    public static bool IsBaked(string name) => name.EndsWith(BakeDescription.ImageSuffix, StringComparison.OrdinalIgnoreCase);

    /// <summary>A material's name as part of a file's. A model may call its materials anything.</summary>
    public static string FileName(string name)
    {
        string usable = string.Concat(name.Take(MaxNameLength).Select(c => IsForbidden(c) ? '_' : c)).Trim(' ', '.');
        return usable == "" ? "material" : usable;

        static bool IsForbidden(char c) => char.IsControl(c) || "<>:\"/\\|?*".Contains(c);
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

        // No map appears before all are made, so that an interrupted bake leaves none without its description.
        List<AtomicFile> files = [];
        try
        {
            foreach (BakedMap map in due)
            {
                files.Add(new AtomicFile(BakeDescription.ImagePath(path, map)));
            }

            Concurrently.For(due.Length, threads: MapsAtOnce, body: i =>
            {
                starting(due[i]);
                files[i].Append(stream => Write(stream, due[i], material.Height, material.Edges, material.Depth));
            });
            AtomicFile.Uninterrupted(() =>
            {
                files.ForEach(file => file.Commit());
                Describe().Write(path, material.Height);
            });
        }
        finally
        {
            // The first file made the folder, and can take it away only once the others are gone.
            files.Reverse();
            files.ForEach(file => file.Dispose());
        }

        return due;

        BakeDescription Describe()
        {
            var all = old.Maps.ToDictionary();
            foreach (BakedMap map in due)
            {
                all[map] = new BakedImage(BakeDescription.HashOfFile(BakeDescription.ImagePath(path, map)), DepthOf(map));
            }

            return fresh with { Maps = all };
        }

        float? DepthOf(BakedMap map) => map is BakedMap.Cones or BakedMap.Beams ? null : material.Depth;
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
