namespace Relievo.Export;

/// <summary>Writes a scene's relief for an engine. It draws nothing, so it needs no OpenGL.</summary>
/// <param name="Target">The engine.</param>
/// <param name="Folder">Where the files go.</param>
internal sealed record EngineExport(Engine Target, string Folder)
{
    /// <summary>Whether files that the user changed are overwritten.</summary>
    public bool Force { get; init; }

    /// <summary>The files that were read, which are never overwritten.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Is told what the target cannot carry.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Is told what the export costs on a device, and how it could cost less, once it is written.</summary>
    public Action<string>? Note { get; init; }

    /// <summary>Is told of each step, and can stop the export until it begins to write.</summary>
    public ExportProgress Progress { get; init; } = new();

    /// <summary>The most texels on a side of the relief data. The other maps keep their size.</summary>
    public int? ReliefSize { get; init; }

    /// <summary>Writes the export, and returns the paths of its files.</summary>
    public IReadOnlyList<string> Write(Scene scene, RenderSettings settings)
    {
        if (string.IsNullOrWhiteSpace(Folder) || File.Exists(Folder))
        {
            throw new InputException($"'{Folder}' is not a folder, and an export is several files. Name a folder.");
        }

        scene = scene with { Objects = [.. scene.Objects.Where(placed => placed.Mesh.Indices.Length > 0)] };
        if (scene.Objects.Count == 0)
        {
            throw new InputException("the scene has no surface to export. Give a material or a model.");
        }

        Progress.BeginStage(ExportProgress.Reduced);
        Progress.Step("preparing the relief");
        if (ReliefSize is int size)
        {
            scene = WithSmallerRelief(scene, size);
        }

        if (Target is ShaderEngine)
        {
            scene = WithBoxesOnOneGrid(scene);
        }

        if (!Target.CarriesSilhouettes && HasSilhouettes(scene, settings))
        {
            IEnumerable<string> others = Engine.All.Where(engine => engine.CarriesSilhouettes).Select(engine => engine.Name);
            Warn?.Invoke($"the {Target.Name} export has no silhouettes, so its outlines are the mesh's. "
                + $"These carry them: {string.Join(", ", others)}.");
        }

        List<string> notes = [];
        List<ExportFile> files = MakeFiles(scene, settings, notes);
        Progress.BeginStage(ExportProgress.Written);
        Progress.Step("writing the files");
        ExportFolder.Write(Folder, files, Inputs, Force, Warn);
        foreach (string note in notes)
        {
            Note?.Invoke(note);
        }

        return [.. files.Select(file => Path.Combine(Folder, file.Name))];
    }

    public static bool HasSilhouettes(Scene scene, RenderSettings settings) => settings.Technique.Searches()
        && scene.Objects.Any(placed => placed.Material.HasRelief && (placed.Silhouettes ?? settings.Silhouettes));

    private List<ExportFile> MakeFiles(Scene scene, RenderSettings settings, List<string> notes)
    {
        try
        {
            return [.. Target.Files(this with { Note = notes.Add }, scene, settings)];
        }
        catch (AggregateException)
        {
            // Textures are encoded in parallel, which wraps the exception of a cancelled step.
            Progress.ThrowIfCancelled();
            throw;
        }
    }

    // Each material is replaced once, so that objects that shared one still do.
    private static Scene ReplaceMaterials(Scene scene, Func<Material, Material> replace)
    {
        IEnumerable<Material> materials = scene.Objects.Select(placed => placed.Material).Distinct();
        Dictionary<Material, Material> replaced = materials.ToDictionary(material => material, replace);
        return scene with { Objects = [.. scene.Objects.Select(placed => placed with { Material = replaced[placed.Material] })] };
    }

    private static Scene WithBoxesOnOneGrid(Scene scene) => ReplaceMaterials(scene, material =>
        material is { Filter: TexelFilter.Nearest, HasRelief: true } ? TexelAlignment.ToCommonSize(material) : material);

    private static Scene WithSmallerRelief(Scene scene, int size)
    {
        Dictionary<HeightField, HeightField> smaller = scene.Objects
            .SelectMany(placed => placed.Material.AllLayers)
            .Select(layer => layer.Height)
            .Distinct()
            .Where(field => Math.Max(field.Width, field.Height) > size)
            .ToDictionary(field => field, field => Reduction.Of(field, Reduction.Factor(field.Width, field.Height, size)));
        return ReplaceMaterials(scene, Reduced);

        // Averaging lowers the highest texel, and the surface must not rise to make up for it.
        Material Reduced(Material material) => material with
        {
            Height = smaller.GetValueOrDefault(material.Height, material.Height),
            Level = material.PolygonLevel,
            Blend = material.Blend is { } blend ? blend with { Layers = [.. blend.Layers.Select(Reduced)] } : null,
        };
    }
}
