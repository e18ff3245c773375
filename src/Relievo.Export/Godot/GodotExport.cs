using static Relievo.Export.ExportText;

namespace Relievo.Export;

/// <summary>A Godot 4 spatial shader, the materials that share it, their textures, and the scene.</summary>
internal sealed class GodotExport : ShaderEngine
{
    private const string Project = "project.godot";

    public override string Name => "godot";

    public override bool CarriesSilhouettes => true;

    protected override bool SwitchesSilhouettes => true;

    protected override bool SwitchesQuality => true;

    protected override bool CarriesScene => true;

    protected override IEnumerable<ExportFile> SharedFiles(ExportedScene export)
    {
        List<ExportFile> files =
        [
            .. new GodotShader(export).Files(),
            new(GodotScene.SilhouettesScript, Template("godot-silhouettes.gd", ("shell", Indented(Template("godot-shell.gd"))))),
            new("scene.tscn", GodotScene.Objects(export)),
            new("demo.tscn", GodotScene.Demo(export)),
        ];
        foreach ((Material material, string folder) in export.Plain)
        {
            export.Job.Progress.ThrowIfCancelled();
            bool hasVertexColors =
                GodotMaterials.HasVertexColors(export.Scene.Objects.Where(placed => placed.Material == material));
            files.AddRange(Within(folder, GodotMaterials.Plain(material, hasVertexColors)));
        }

        // Godot passes over a folder that has a project file of its own.
        if (!IsInProject(export.Job.Folder))
        {
            string text = Template("godot-project.godot",
                ("name", GodotText.Quoted(export.Title)),
                ("width", $"{export.Settings.Width}"),
                ("height", $"{export.Settings.Height}"));
            files.Add(new ExportFile(Project, text) { EngineRewrites = true });
        }

        return files;
    }

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        if (!IsOwnProject(export, scene))
        {
            return [.. GodotMaterials.Relief(export, new GodotShader(scene).FileOf(export), export.Root), export.SettingsFile];
        }

        scene.Job.Warn?.Invoke($"an earlier export left a {Project} in each material's folder. Those stay projects "
            + "of their own, each with a copy of the shader, and Godot's editor hides them from the whole scene. "
            + "To share one shader, delete those files and export again.");
        ExportedScene alone = scene.Only(export);
        return [.. SharedFiles(alone).Where(file => file.Name != Project), .. MaterialFiles(alone.Materials[0], alone)];
    }

    // A material that the user made unique still names its own shader and lossless maps.
    protected override IEnumerable<ExportFile> FormerFiles(ExportedMaterial export, ExportedScene scene) =>
    [
        new("relief.gdshader", new GodotShader(scene).Options([export.Material], scene.Settings.Technique, export.Root)),
        new(GodotShader.Library, $"#include \"{export.Root}{GodotShader.Library}\"\n"),
        .. export.Maps.Where(map => map.Data is null && scene.Former.Contains($"{export.Folder}{map.Name}.tres"))
            .Select(map => new ExportFile(map.Name + ".tres", GodotTextures.Portable(map, []))),
    ];

    protected override IEnumerable<TextureMap> MapsOnHeightUvs(Material material) =>
        MapPacking.All(GodotShader.HasUv2Occlusion(material) ? material with { Occlusion = null } : material);

    private static string Indented(string script) =>
        string.Join('\n', script.Split('\n').Select(line => line.Length == 0 ? line : "\t" + line));

    private static bool IsOwnProject(ExportedMaterial export, ExportedScene scene) =>
        export.Folder.Length > 0 && scene.Former.Contains(export.Folder + Project);

    // The project file that an earlier export put in the folder itself does not count.
    private static bool IsInProject(string folder)
    {
        var own = new DirectoryInfo(folder);
        DirectoryInfo? first = ExportManifest.Lists(folder, Project) ? own.Parent : own;
        for (DirectoryInfo? above = first; above is not null; above = above.Parent)
        {
            if (File.Exists(Path.Combine(above.FullName, Project)))
            {
                return true;
            }
        }

        return false;
    }
}
