namespace Relievo.Export;

/// <summary>What is exported for a user's input: a material, a model, a scene, or a folder of many materials.</summary>
/// <param name="Scene">For a folder of materials, a sample of each, side by side in rows.</param>
/// <param name="Settings">What the options chose.</param>
/// <param name="SourceFiles">The files that were read.</param>
internal sealed record ExportInput(Scene Scene, RenderSettings Settings, IReadOnlyList<string> SourceFiles)
{
    // From one sample to the next, as a share of the widest.
    private const float Pitch = 1.1f;

    /// <summary>Loads one material, model or scene, or every material of a library.</summary>
    /// <param name="request">The input and its options.</param>
    /// <param name="note">Is told what was decided for the user.</param>
    /// <param name="warn">Is told what is doubtful, or skipped.</param>
    public static ExportInput Load(SceneRequest request, Action<string> note, Action<string> warn)
    {
        // A bad option is reported here, once, and not for every material.
        MaterialOptions maps = request.Material().Maps;
        return MaterialLibrary.Load(
            request.Input, maps, LoadOne, entries => SideBySide(LoadLibrary(entries, request, note, warn)));

        ExportInput LoadOne()
        {
            LoadedScene scene = request.Load(note, warn);
            return new ExportInput(scene.At(), scene.Settings, scene.SourceFiles);
        }
    }

    /// <summary>Loads every entry, and carries on past any that cannot be read.</summary>
    private static List<Sample> LoadLibrary(
        List<LibraryEntry> entries, SceneRequest request, Action<string> note, Action<string> warn)
    {
        List<Sample> samples = [];
        foreach (LibraryEntry entry in entries)
        {
            try
            {
                LoadedScene loaded = new SceneLoader().Load(request.ApplyTo(entry.Open()), warn);
                foreach (string line in loaded.Notes)
                {
                    note(line);
                }

                samples.Add(new Sample(loaded, WithMaterialName(loaded.At(), entry.Name)));
            }
            catch (InputException fault)
            {
                warn($"skipped '{entry.Shown}': {fault.Message}");
            }
        }

        return samples.Count > 0
            ? samples
            : throw new InputException($"none of the library's {entries.Count} materials could be read.");
    }

    private static ExportInput SideBySide(List<Sample> samples)
    {
        Vector3 extent = samples.Select(sample => Bounds.Of(SceneHull.Points(sample.Scene.Objects)).Size).Aggregate(Vector3.Max);
        float pitch = Pitch * MathF.Max(extent.X, extent.Z);
        int columns = (int)Math.Ceiling(Math.Sqrt(samples.Count));
        List<SceneObject> objects = [];
        foreach ((int index, Sample sample) in samples.Index())
        {
            var shift = Matrix4x4.CreateTranslation(index % columns * pitch, 0, index / columns * pitch);
            objects.AddRange(sample.Scene.Objects.Select(placed => placed with { Transform = placed.Transform * shift }));
        }

        LoadedScene first = samples[0].Loaded;
        float aspect = (float)first.Settings.Width / first.Settings.Height;
        Camera camera = Framing.Complete(first.Document.Camera, new(() => SceneHull.Points(objects)), aspect, turning: false);
        Scene scene = samples[0].Scene with { Objects = objects, Camera = camera };
        return new ExportInput(scene, first.Settings, [.. samples.SelectMany(sample => sample.Loaded.SourceFiles)]);
    }

    private static Scene WithMaterialName(Scene scene, string? name) => name is null ? scene : scene with
    {
        Objects = [.. scene.Objects.Select(placed => placed with { Material = placed.Material with { Name = name } })],
    };

    private sealed record Sample(LoadedScene Loaded, Scene Scene);
}
