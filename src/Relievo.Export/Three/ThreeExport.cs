using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>
/// ES modules that add relief to three.js's standard materials under either renderer, the scene, and a page that shows it.
/// </summary>
internal sealed class ThreeExport : ShaderEngine
{
    private static readonly string[] SharedModules =
        ["material.js", "load.js", "png.js", "patch.js", "shell.js", "webgpu.js", "scene.d.ts"];

    public override string Name => "three";

    public override bool CarriesSilhouettes => true;

    protected override bool SwitchesSilhouettes => true;

    protected override bool SwitchesQuality => true;

    protected override bool CarriesScene => true;

    protected override IEnumerable<ExportFile> SharedFiles(ExportedScene export)
    {
        IEnumerable<string> modules = export.Materials.Select((_, index) => $"material{index}");
        IEnumerable<string> imports = export.Materials.Zip(modules, (material, module) =>
            $"import * as {module} from './{material.Folder}relief.js';");
        return
        [
            .. SharedModules.Select(file => new ExportFile(file, ExportText.Template("three-" + file))),
            new("webgpu.d.ts", "// Importing this module is all that it needs.\nexport {};\n"),
            new("library.js", ThreeLibrary.ForWebGl(export)),
            new("library-nodes.js", ThreeLibrary.ForNodes(export)),
            new("scene.js", ExportText.Template("three-scene.js",
                ("imports", string.Join('\n', imports)), ("materials", string.Join(", ", modules)))),
            new("scene.glb", Geometry(export)),
            new("index.html", ExportText.Template("three-index.html", ("name", ExportText.EscapeMarkup(export.Title)))),
            new("demo.js", ExportText.Template("three-demo.js", ("stage", ExportText.Json(CameraAndLights(export)).TrimEnd()))),
        ];
    }

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        JsonObject settings = export.Describe();
        settings["defines"] = ThreeLibrary.Defines(scene.Defines(export.Material, export.Settings), export.Settings.DepthWrite);
        settings["samplers"] = ExportText.Object(export.Shaders, pair => Names.Of(pair.Key), pair => SamplersOf(pair.Value));
        string settingsModule = ExportText.Template("three-settings.js",
            ("settings", ExportText.Json(settings).TrimEnd()),
            ("maps", EachMap(name => $"  get {name}() {{ return new URL('./{name}.png', import.meta.url).href; }},")),
            ("imports",
                EachMap(name => $"  {name}: () => import(/* webpackIgnore: true */ /* @vite-ignore */ './{name}.png'),")));
        return
        [
            new("relief.js", ExportText.Template("three-relief.js", ("root", export.Folder.Length == 0 ? "./" : export.Root))),
            new("relief.d.ts", ExportText.Template("three-relief.d.ts")),
            new("settings.js", settingsModule),
            .. export.Pngs,
        ];

        JsonArray SamplersOf(PortableShader shader)
        {
            IEnumerable<ShaderTexture> layerMaps = export.Textures.Where(texture => texture.IsMap);
            return [.. shader.Textures.Concat(layerMaps).Select(texture => (JsonNode)texture.Sampler)];
        }

        string EachMap(Func<string, string> line) => string.Join('\n', export.Maps.Select(map => line(map.Name)));
    }

    // The folder's own demo goes on working through relief.js.
    protected override IEnumerable<ExportFile> FormerFiles(ExportedMaterial export, ExportedScene scene) =>
        [new("library.js", "export { default } from '../library.js';\n")];

    // three uploads a texture when a shader first reads it.
    protected override IEnumerable<ExportedMap> LoadedMaps(ExportedMaterial export) =>
        export.Maps.Where(map => !map.IsExact || export.Shader.Textures.Contains(map.Data!));

    // An object with relief has a blank material in the file, and the index of its real one. It has only the height's UV set.
    private static byte[] Geometry(ExportedScene export)
    {
        var writer = new GltfWriter(export.Job);
        var blank = new Material();
        List<Material> withRelief = [.. export.Materials.Select(each => each.Material)];
        foreach (SceneObject placed in export.Scene.Objects)
        {
            int index = withRelief.IndexOf(placed.Material);
            if (index < 0)
            {
                writer.Add(placed);
                continue;
            }

            Mesh mesh = placed.Mesh with { Uvs = placed.Mesh.UvSet(placed.Material.HeightMapping.Set) };
            var extras = new JsonObject { ["relief"] = index, ["silhouettes"] = placed.Silhouettes };
            writer.Add(placed with { Material = blank, Mesh = mesh }, extras);
        }

        return writer.ToGlb();
    }

    private static JsonObject CameraAndLights(ExportedScene export) => new()
    {
        ["eye"] = ExportText.Array(export.Scene.Camera.Eye),
        ["target"] = ExportText.Array(export.Scene.Camera.Target),
        ["fov"] = export.Scene.Camera.FieldOfView,
        ["ortho"] = export.Scene.Camera.OrthographicHeight,
        ["exposure"] = MathF.Pow(2, export.Settings.Exposure),
        ["skyIntensity"] = export.Scene.Sky.Intensity,
        ["lights"] = new JsonArray([.. export.Scene.Lights.Select(light => new JsonObject
        {
            ["kind"] = Names.Of(light.Kind),
            ["color"] = ExportText.Array(light.Color),
            ["intensity"] = light.Intensity,
            ["position"] = ExportText.Array(light.Position),
            ["direction"] = ExportText.Array(light.Aim),
            ["cone"] = ExportText.Array(light.InnerAngle, light.OuterAngle),
            ["shadows"] = light.CastsShadows && export.Settings.Shadows != ShadowMode.Off,
        })]),
    };
}
