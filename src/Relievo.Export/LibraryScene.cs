namespace Relievo.Export;

/// <summary>A folder of many materials as one scene, in which they lie side by side.</summary>
/// <param name="Scene">A sample of each material, in rows.</param>
/// <param name="Settings">What the options chose.</param>
/// <param name="SourceFiles">The files that were read.</param>
internal sealed record LibraryScene(Scene Scene, RenderSettings Settings, IReadOnlyList<string> SourceFiles)
{
    // From one sample to the next, as a share of the widest.
    private const float Pitch = 1.1f;

    /// <summary>Loads every entry, and carries on past any that cannot be read.</summary>
    /// <param name="entries">The library's materials.</param>
    /// <param name="adjust">Lays the user's options over an entry's document.</param>
    /// <param name="note">Is told what was decided about each.</param>
    /// <param name="warn">Is told what is doubtful, or skipped.</param>
    public static LibraryScene Load(
        IReadOnlyList<LibraryEntry> entries, Func<SceneDocument, SceneDocument> adjust, Action<string> note, Action<string> warn)
    {
        // A bad option is reported once, and not for every material.
        adjust(SceneFiles.OnPlane(new MaterialEntry()));
        List<(LoadedScene Loaded, Scene Scene)> samples = [];
        foreach (LibraryEntry entry in entries)
        {
            try
            {
                SceneDocument document = SceneFiles.Open(entry.Input).WithMaterials(
                    material => material with { Maps = material.Maps with { Height = entry.Height ?? material.Maps.Height } });
                LoadedScene loaded = new SceneLoader().Load(adjust(document), warn);
                loaded.Notes.ToList().ForEach(note);
                samples.Add((loaded, Named(loaded.At(), entry.Name)));
            }
            catch (InputException fault)
            {
                warn($"skipped '{entry.Shown}': {fault.Message}");
            }
        }

        if (samples.Count == 0)
        {
            throw new InputException($"none of the library's {entries.Count} materials could be read.");
        }

        Vector3 extent = samples.Select(sample => Bounds.Of(Framing.Outline(sample.Scene.Objects)).Size).Aggregate(Vector3.Max);
        int columns = (int)Math.Ceiling(Math.Sqrt(samples.Count));
        float pitch = Pitch * MathF.Max(extent.X, extent.Z);
        SceneObject[] objects = [.. samples.SelectMany((sample, index) => sample.Scene.Objects.Select(placed => placed with
        {
            Transform = placed.Transform * Matrix4x4.CreateTranslation(index % columns * pitch, 0, index / columns * pitch),
        }))];

        (LoadedScene first, Scene stage) = samples[0];
        float aspect = (float)first.Settings.Width / first.Settings.Height;
        Camera camera = Framing.Complete(first.Document.Camera, new(() => Framing.Outline(objects)), aspect, turning: false);
        return new LibraryScene(stage with { Objects = objects, Camera = camera }, first.Settings,
            [.. samples.SelectMany(sample => sample.Loaded.SourceFiles)]);
    }

    private static Scene Named(Scene scene, string? name) => name is null ? scene : scene with
    {
        Objects = [.. scene.Objects.Select(placed => placed with { Material = placed.Material with { Name = name } })],
    };
}
