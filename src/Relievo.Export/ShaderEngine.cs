using System.Text.RegularExpressions;

namespace Relievo.Export;

/// <summary>An engine that gets the relief shader, with each material's textures and values.</summary>
internal abstract partial class ShaderEngine : Engine
{
    private const int LongestFolderName = 40;

    /// <summary>Whether the user can turn silhouettes on in the engine, so that the shader always keeps their code.</summary>
    protected virtual bool SwitchesSilhouettes => false;

    // One material fills the folder; several have a folder each.
    public override IEnumerable<ExportFile> Files(EngineExport job, Scene scene, RenderSettings settings)
    {
        List<IGrouping<Material, SceneObject>> all = [.. scene.Objects.GroupBy(placed => placed.Material)];
        List<IGrouping<Material, SceneObject>> wanted = all.FindAll(group => group.Key is { HasRelief: true, Glass: null });
        if (wanted.Count == 0 && all.Count > 1)
        {
            throw new InputException("no material of the scene has relief. Name a height map with --height FILE.");
        }

        foreach (Material plain in all.Except(wanted).Select(group => group.Key))
        {
            job.Warn?.Invoke($"the material {Spelling.Quote(plain.Name)} has no relief{(all.Count > 1 ? ", and is left out" : "")}.");
        }

        HashSet<string> taken = [];
        return (wanted.Count == 0 ? all : wanted).SelectMany(group =>
        {
            string prefix = wanted.Count > 1 ? FolderName(group.Key.Name, taken) + "/" : "";
            return MaterialFiles(job, scene with { Objects = [.. group] }, settings)
                .Select(file => file with { Name = prefix + file.Name });
        });
    }

    /// <summary>One material's files, for the folder of the export.</summary>
    protected abstract IEnumerable<ExportFile> Files(ExportedMaterial export, string folder);

    private IEnumerable<ExportFile> MaterialFiles(EngineExport job, Scene scene, RenderSettings settings)
    {
        settings = settings with { Silhouettes = CarriesSilhouettes && EngineExport.HasSilhouettes(scene, settings) };
        var export = new ExportedMaterial(scene, settings, withShell: settings.Silhouettes || SwitchesSilhouettes);
        Material material = export.Material;
        if (MapPacking.All(material).Any(map => map.Mapping != material.HeightMapping))
        {
            job.Warn?.Invoke($"some maps of {Spelling.Quote(material.Name)} have their own UV set or transform. The export lays them "
                + "all as the height lies; --for gltf keeps them apart.");
        }

        return Files(export, job.Folder).Append(Page($"""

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
