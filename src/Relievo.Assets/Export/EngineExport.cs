using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>Writes a scene's relief for an engine. It draws nothing, so it needs no OpenGL.</summary>
/// <param name="Target">The engine.</param>
/// <param name="Folder">Where the files go.</param>
internal sealed partial record EngineExport(ExportTarget Target, string Folder)
{
    private const int LongestFolderName = 40;

    /// <summary>Whether files that the user changed are overwritten.</summary>
    public bool Force { get; init; }

    /// <summary>The files that were read, which are never overwritten.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Is told what the target cannot carry.</summary>
    public Action<string>? Warn { get; init; }

    private bool CarriesSilhouettes => Target is ExportTarget.Glsl or ExportTarget.Three;

    /// <summary>Writes the export, and returns the paths of its files.</summary>
    public IReadOnlyList<string> Write(Scene scene, RenderSettings settings)
    {
        if (string.IsNullOrWhiteSpace(Folder) || File.Exists(Folder))
        {
            throw new InputException($"'{Folder}' is not a folder, and an export is several files. Name a folder with -o.");
        }

        scene = scene with { Objects = [.. scene.Objects.Where(placed => placed.Mesh.Indices.Length > 0)] };
        if (scene.Objects.Count == 0)
        {
            throw new InputException("the scene has no surface to export. Give a material or a model as INPUT.");
        }

        if (!CarriesSilhouettes && HasSilhouettes(scene, settings))
        {
            Warn?.Invoke($"the {Names.Of(Target)} export has no silhouettes, so its outlines are the mesh's. "
                + "glsl and three carry them.");
        }

        List<ExportFile> files = Target == ExportTarget.Gltf
            ? [new("model.glb", new GltfWriter(Warn).Write(scene.Objects)), Page("")]
            : [.. MaterialFiles(scene, settings)];
        ExportFolder.Write(Folder, files, Inputs, Force, Warn);
        return [.. files.Select(file => Path.Combine(Folder, file.Name))];
    }

    private static bool HasSilhouettes(Scene scene, RenderSettings settings) => settings.Technique.Searches()
        && scene.Objects.Any(placed => placed.Material.HasRelief && (placed.Silhouettes ?? settings.Silhouettes));

    // One material fills the folder; several have a folder each.
    private IEnumerable<ExportFile> MaterialFiles(Scene scene, RenderSettings settings)
    {
        List<IGrouping<Material, SceneObject>> all = [.. scene.Objects.GroupBy(placed => placed.Material)];
        List<IGrouping<Material, SceneObject>> wanted = all.FindAll(group => group.Key is { HasRelief: true, Glass: null });
        if (wanted.Count == 0 && all.Count > 1)
        {
            throw new InputException("no material of the scene has relief. Name a height map with --height FILE.");
        }

        foreach (Material plain in all.Except(wanted).Select(group => group.Key))
        {
            Warn?.Invoke($"the material {Spelling.Quote(plain.Name)} has no relief{(all.Count > 1 ? ", and is left out" : "")}.");
        }

        HashSet<string> taken = [];
        return (wanted.Count == 0 ? all : wanted).SelectMany(group =>
        {
            string prefix = wanted.Count > 1 ? FolderName(group.Key.Name, taken) + "/" : "";
            return Files(scene with { Objects = [.. group] }, settings).Select(file => file with { Name = prefix + file.Name });
        });
    }

    private IEnumerable<ExportFile> Files(Scene scene, RenderSettings settings)
    {
        settings = settings with { Silhouettes = CarriesSilhouettes && HasSilhouettes(scene, settings) };
        var export = new ExportedMaterial(scene, settings, withShell: settings.Silhouettes || Target == ExportTarget.Three);
        Material material = export.Material;
        if (MapPacking.All(material).Any(map => map.Mapping != material.HeightMapping))
        {
            Warn?.Invoke($"some maps of {Spelling.Quote(material.Name)} have their own UV set or transform. The export lays them "
                + "all as the height lies; --for gltf keeps them apart.");
        }

        IEnumerable<ExportFile> files = Target switch
        {
            ExportTarget.Godot => GodotExport.Files(export, Folder),
            ExportTarget.Three => ThreeExport.Files(export),
            ExportTarget.Glsl => GlslExport.Files(export),
            ExportTarget.Hlsl => HlslExport.Files(export),
            _ => UnityExport.Files(export),
        };
        return files.Append(Page($"""

            ## This export

            The material {ExportText.Prose(material.Name)}, with the `{Names.Of(settings.Technique)}` technique.

            | Setting | Value |
            |---|---|
            | depth | {ExportText.Number(material.Depth)} |
            | level | {ExportText.Number(material.PolygonLevel)} |
            | range | {ExportText.Numbers(material.Height.Bottom, material.Height.Top)} |
            | tiling | {ExportText.Numbers(material.Tiling.X, material.Tiling.Y)} |
            | edges | {Names.Of(material.Edges)} |
            | shadows | {Names.Of(settings.Shadows)} |

            """));
    }

    // The manual's page for the engine is the export's own.
    private ExportFile Page(string ending) => new("README.md", ExportText.Template($"engine-{Names.Of(Target)}.md") + ending);

    // A material's name may be anything, and a folder's must be harmless on every system.
    private static string FolderName(string name, HashSet<string> taken)
    {
        string stem = NotPlain().Replace(name.ToLowerInvariant(), "_").Trim('_');
        stem = stem.Length == 0 || WindowsDevice().IsMatch(stem) ? "material" : stem[..Math.Min(stem.Length, LongestFolderName)];
        return Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}_{number}").First(taken.Add);
    }

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotPlain();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)$")]
    private static partial Regex WindowsDevice();
}
