using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>ES modules that add relief to three.js's standard materials, and a page that shows them.</summary>
internal sealed class ThreeExport : ShaderEngine
{
    public override string Name => "three";

    public override bool CarriesSilhouettes => true;

    protected override bool SwitchesSilhouettes => true;

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        string maps =
            string.Join('\n', export.Maps.Select(map => $"  {map.Name}: new URL('./{map.Name}.png', import.meta.url).href,"));
        string library = export.Shader.Source.Replace('`', '\''), settings = ExportText.Json(export.Describe()).TrimEnd();
        return
        [
            new("relief.js", ExportText.Template("three-relief.js")),
            new("patch.js", ExportText.Template("three-patch.js")),
            new("shell.js", ExportText.Template("three-shell.js")),
            new("library.js", $"export default /* glsl */ `\n{library}`;\n"),
            new("settings.js", $"export const settings = {settings};\n\nexport const maps = {{\n{maps}\n}};\n"),
            .. export.Pngs,
            new("index.html", ExportText.Template("three-index.html", ("name", ExportText.Prose(export.Material.Name)))),
            new("demo.js", ExportText.Template("three-demo.js", ("stage", ExportText.Json(Stage(export)).TrimEnd()))),
            new("demo.glb", new GltfWriter(null).Write([new SceneObject(export.WorldMesh(), new Material())])),
        ];
    }

    private static JsonObject Stage(ExportedMaterial export) => new()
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
