using System.Diagnostics;

namespace Relievo.Assets;

/// <summary>Bakes many inputs into one folder, and carries on past any that cannot be baked.</summary>
/// <param name="folder">Where the files go.</param>
/// <param name="overrides">The user's options, which apply to every material.</param>
internal sealed class BakeJob(string folder, MaterialEntry overrides)
{
    private readonly HashSet<string> _claimedPaths = new(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<BakedMap> Maps { get; init; } = BakedFiles.DefaultMaps;

    /// <summary>Whether to bake what is up to date too.</summary>
    public bool Force { get; init; }

    /// <summary>Is told of each step as it begins, and of the share of the job that lies before it.</summary>
    public Action<string, double?> Step { get; init; } = (_, _) => { };

    /// <summary>Is given a line for each material as it is finished.</summary>
    public Action<string> Result { get; init; } = _ => { };

    public Action<string> Note { get; init; } = _ => { };

    public Action<string> Warn { get; init; } = _ => { };

    /// <exception cref="InputException">After all the rest is done, if any input failed.</exception>
    public IReadOnlyList<BakedMaterial> Run(IEnumerable<string> inputs)
    {
        LibraryEntry[] entries = [.. inputs.SelectMany(EntriesOf).DistinctBy(Identity)];
        if (folder == "" || File.Exists(folder))
        {
            throw new InputException($"cannot bake into '{folder}': it is not a folder. Name one, new or not.");
        }

        // Otherwise every material would be read, baked and blamed for it in turn.
        if (entries.Length > 1)
        {
            AtomicFile.CheckWritable(Path.Combine(folder, "any" + BakeDescription.Suffix));
        }

        List<BakedMaterial> baked = [];
        List<string> failed = [];
        foreach ((int index, LibraryEntry entry) in entries.Index())
        {
            string shown = entry.Shown;
            try
            {
                void ReportStep(string step, double done) =>
                    Step(entry.StepText(index, entries.Length, step), (index + done) / entries.Length);
                baked.AddRange(Bake(entry, LibraryEntry.Counter(index, entries.Length), ReportStep));
            }
            catch (InputException fault) when (entries.Length > 1)
            {
                Warn($"skipped '{shown}': {fault.Message}");
                failed.Add($"'{shown}'");
            }
        }

        if (failed.Count > 0)
        {
            throw new InputException($"{failed.Count} of {entries.Length} could not be baked: {string.Join(", ", failed)}. "
                + "Mend them and run it again.");
        }

        return baked;
    }

    /// <summary>Equal for entries that name one material, however their paths are spelled.</summary>
    private static (string Input, string? Height) Identity(LibraryEntry entry) =>
        (Path.Exists(entry.Input) ? Path.GetFullPath(entry.Input + "/.") : entry.Input, entry.Height);

    /// <summary>Each height map of the scene once, for each way that it is addressed.</summary>
    private static Material[] MaterialsToBake(LoadedScene scene, List<LoadedMaterial> withHeightFiles)
    {
        IEnumerable<Material> all = scene.Models.SelectMany(model => model.Parts).SelectMany(part => part.Material.AllLayers);
        return [.. all.Where(HasHeightMap).DistinctBy(material => (material.Height, material.Edges == EdgeMode.Wrap))];

        // A material without a height map has a single white texel in its place, but a file may hold a single texel too.
        bool HasHeightMap(Material material) =>
            material.Height.Samples.Length > 1 || withHeightFiles.Exists(loaded => loaded.Material.Height == material.Height);
    }

    // An option that names a height map picks one material, so the input is not searched for more.
    // A bake fits only the heights that it was made from, so each resolution needs its own.
    private List<LibraryEntry> EntriesOf(string input) =>
        overrides.Maps.Height is null ? MaterialLibrary.Entries(input, eachResolution: true) : [new LibraryEntry(input)];

    /// <summary>
    /// Applies the user's options, and leaves out the maps that baking does not need. Colour and normals stay, because either may
    /// hold the height in its alpha, and the normals tell its polarity.
    /// </summary>
    private MaterialEntry WithOverrides(MaterialEntry entry, string? height) =>
        entry.WithLayers(layer => layer with { Depth = overrides.Depth ?? layer.Depth }) with
        {
            Depth = overrides.Depth ?? entry.Depth,
            Edges = overrides.Edges ?? entry.Edges,
            Maps = new MaterialOptions
            {
                Polarity = overrides.Maps.Polarity == Polarity.Auto ? entry.Maps.Polarity : overrides.Maps.Polarity,
                Green = overrides.Maps.Green == GreenConvention.Auto ? entry.Maps.Green : overrides.Maps.Green,
                Height = height ?? overrides.Maps.Height ?? entry.Maps.Height,
                Color = overrides.Maps.Color ?? entry.Maps.Color,
                Normal = overrides.Maps.Normal ?? entry.Maps.Normal,
                Roughness = "none",
                Metalness = "none",
                Occlusion = "none",
                Opacity = "none",
                Emission = "none",
            },
        };

    private LoadedScene Load(LibraryEntry entry)
    {
        SceneDocument document = entry.Open().WithMaterials(material => WithOverrides(material, entry.Height));
        return new SceneLoader().Load(document with { Sky = new SkyEntry() }, message =>
        {
            // Stale baked files are about to be replaced, so they need no warning.
            if (!message.Contains(BakeDescription.Suffix, StringComparison.Ordinal))
            {
                Warn(message);
            }
        });
    }

    private List<BakedMaterial> Bake(LibraryEntry entry, string counter, Action<string, double> step)
    {
        step("reading", 0);
        long started = Stopwatch.GetTimestamp();
        LoadedScene scene = Load(entry);
        List<LoadedMaterial> withHeightFiles = [.. scene.Materials.Where(loaded => loaded[MapRole.Height] is not null)];
        foreach (LoadedMaterial loaded in withHeightFiles)
        {
            Note(counter + loaded.Summary);
        }

        Material[] materials = MaterialsToBake(scene, withHeightFiles);
        if (materials.Length == 0)
        {
            throw new InputException($"'{entry.Shown}' has no height map to bake. Name one with `height: FILE`.");
        }

        List<BakedMaterial> finished = [];
        foreach (Material material in materials)
        {
            string path = ClaimPath(entry, entry.Name ?? material.Name);
            IReadOnlyList<BakedMap> baked = BakedFiles.Bake(material, path, Maps, Force, scene.SourceFiles, map =>
            {
                double mapsBefore = Maps.TakeWhile(earlier => earlier != map).Count();
                step(Names.Of(map), (finished.Count + mapsBefore / Maps.Count) / materials.Length);
            });
            finished.Add(new BakedMaterial(path, [.. baked.Select(map => BakeDescription.ImagePath(path, map))]));
            double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            Result(baked.Count == 0 ? $"{path}: up to date"
                : FormattableString.Invariant($"{path}: baked {string.Join(", ", baked.Select(Names.Of))} in {seconds:0.0} s"));
            started = Stopwatch.GetTimestamp();
        }

        return finished;
    }

    // Materials of one name are numbered in the order of the inputs, so that each finds its own files on the next run.
    private string ClaimPath(LibraryEntry entry, string name)
    {
        for (int number = 1; ; number++)
        {
            string file = BakedFiles.FileName(name) + (number > 1 ? $"-{number}" : "") + BakeDescription.Suffix;
            string path = Path.Combine(folder, entry.Place, file);
            if (_claimedPaths.Add(path))
            {
                return path;
            }
        }
    }
}
