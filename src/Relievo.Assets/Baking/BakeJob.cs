using System.Diagnostics;

namespace Relievo.Assets;

/// <summary>Bakes many inputs into one folder, and carries on past any that cannot be baked.</summary>
/// <param name="folder">Where the files go.</param>
/// <param name="typed">The user's options, which apply to every material.</param>
internal sealed class BakeJob(string folder, MaterialEntry typed)
{
    private readonly HashSet<string> _taken = new(StringComparer.OrdinalIgnoreCase);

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
        // To name a height map is to pick one material.
        LibraryEntry[] entries =
        [
            .. inputs.SelectMany(input => typed.Maps.Height is null ? MaterialLibrary.Entries(input) : [new LibraryEntry(input)])
                .DistinctBy(entry =>
                    (Path.Exists(entry.Input) ? Path.GetFullPath(entry.Input + "/.") : entry.Input, entry.Height)),
        ];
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
                string count = entries.Length > 1 ? $"[{index + 1}/{entries.Length}] " : "";
                baked.AddRange(Bake(entry, count,
                    (step, done) => Step($"{count}{shown}: {step}", (index + done) / entries.Length)));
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

    // What the baked maps do not depend on is not decoded. The colour's alpha may hold the height, and the normals tell its
    // polarity.
    private MaterialEntry Adjusted(MaterialEntry entry, string? height) =>
        entry.WithLayers(layer => layer with { Depth = typed.Depth ?? layer.Depth }) with
        {
            Depth = typed.Depth ?? entry.Depth,
            Edges = typed.Edges ?? entry.Edges,
            Maps = new MaterialOptions
            {
                Polarity = typed.Maps.Polarity == Polarity.Auto ? entry.Maps.Polarity : typed.Maps.Polarity,
                Green = typed.Maps.Green == GreenConvention.Auto ? entry.Maps.Green : typed.Maps.Green,
                Height = height ?? typed.Maps.Height ?? entry.Maps.Height,
                Color = typed.Maps.Color ?? entry.Maps.Color,
                Normal = typed.Maps.Normal ?? entry.Maps.Normal,
                Roughness = "none",
                Metalness = "none",
                Occlusion = "none",
                Opacity = "none",
                Emission = "none",
            },
        };

    private List<BakedMaterial> Bake(LibraryEntry entry, string count, Action<string, double> step)
    {
        step("reading", 0);
        long started = Stopwatch.GetTimestamp();
        SceneDocument document = SceneFiles.Open(entry.Input).WithMaterials(material => Adjusted(material, entry.Height));
        LoadedScene scene = new SceneLoader().Load(document with { Sky = new SkyEntry() }, message =>
        {
            // Stale files are about to be replaced.
            if (!message.Contains(BakeDescription.Suffix, StringComparison.Ordinal))
            {
                Warn(message);
            }
        });
        List<LoadedMaterial> read = [.. scene.Materials.Where(loaded => loaded[MapRole.Height] is not null)];
        read.ForEach(loaded => Note(count + loaded.Summary));

        // A material without a height map has a single white texel in its place.
        Material[] materials =
        [
            .. scene.Models.SelectMany(model => model.Parts).SelectMany(part => part.Material.AllLayers)
                .Where(material => material.Height.Samples.Length > 1
                    || read.Exists(loaded => loaded.Material.Height == material.Height))
                .DistinctBy(material => (material.Height, material.Edges == EdgeMode.Wrap)),
        ];
        if (materials.Length == 0)
        {
            throw new InputException($"'{entry.Shown}' has no height map to bake. Name one with `height: FILE`.");
        }

        List<BakedMaterial> finished = [];
        foreach (Material material in materials)
        {
            string path = Claim(entry, entry.Name ?? material.Name);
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

    // Namesakes are numbered in the order of the inputs, so that each finds its own files on the next run.
    private string Claim(LibraryEntry entry, string name) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => BakedFiles.FileName(name) + (number > 1 ? $"-{number}" : "") + BakeDescription.Suffix)
        .Select(file => Path.Combine(folder, entry.Place, file)).First(_taken.Add);
}
