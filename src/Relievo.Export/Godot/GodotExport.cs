using static Relievo.Export.ExportText;

namespace Relievo.Export;

/// <summary>A Godot 4 spatial shader, its material and textures, and a scene that shows them.</summary>
internal sealed class GodotExport : ShaderEngine
{
    private const string Project = "project.godot";

    public override string Name => "godot";

    protected override IEnumerable<ExportFile> MaterialFiles(ExportedMaterial export, ExportedScene scene)
    {
        Material material = export.Material;
        List<ExportFile> files =
        [
            new("relief.gdshader", export.Template("godot-relief.gdshader",
                ("options", ReliefShaders.Defines(export.Settings, material.Edges).TrimEnd()),
                ("cull", material.DoubleSided ? "cull_disabled" : "cull_back"),
                ("repeat", export.Wraps ? "repeat_enable" : "repeat_disable"))),
            new("relief.gdshaderinc", GodotPrinter.Print(export.Shader.Library)),
            new("material.tres", MaterialResource(export)),
            .. export.Maps.AsParallel().AsOrdered().Select(map => new ExportFile(map.Name + ".tres", GodotData.Texture(map))),
            new("demo.tscn", Demo(export)),
            export.SettingsFile,
        ];

        // Godot passes over a folder that has a project file of its own.
        if (!IsInProject(Path.Combine(scene.Job.Folder, export.Folder)))
        {
            files.Add(new(Project, Template("godot-project.godot",
                ("name", Quoted(material.Name)), ("width", $"{export.Settings.Width}"), ("height", $"{export.Settings.Height}")))
            { EngineRewrites = true });
        }

        return files;
    }

    // The project file that an earlier export put in the folder itself does not count.
    private static bool IsInProject(string folder)
    {
        var above = new DirectoryInfo(folder);
        for (above = ExportManifest.Lists(folder, Project) ? above.Parent : above; above is not null; above = above.Parent)
        {
            if (File.Exists(Path.Combine(above.FullName, Project)))
            {
                return true;
            }
        }

        return false;
    }

    private static string MaterialResource(ExportedMaterial export)
    {
        (Material material, RenderSettings settings) = (export.Material, export.Settings);
        (Vector3 emission, float glow) = MapPacking.Glow(material);
        return export.Template("godot-material.tres",
            ("textures", EachMap(name => $"[ext_resource type=\"Texture2D\" path=\"{name}.tres\" id=\"{name}\"]")),
            ("texture-parameters", EachMap(name => $"shader_parameter/{name}_texture = ExtResource(\"{name}\")")),
            ("name", Quoted(material.Name)),
            ("depth", Number(material.Depth)),
            ("level", Number(material.PolygonLevel)),
            ("range", Numbers(material.Height.Bottom, material.Height.Top)),
            ("layers-min", $"{settings.Layers.Min}"),
            ("layers-max", $"{settings.Layers.Max}"),
            ("fade-threshold", Number(settings.LodThreshold)),
            ("fade-band", Number(settings.LodBand)),
            ("light-size", Number(float.RadiansToDegrees(2 * export.LightRadius))),
            ("tint", Color(material.ColorFactor)),
            ("normal-scale", Number(material.NormalScale)),
            ("roughness", Number(material.RoughnessFactor)),
            ("metalness", Number(material.MetalnessFactor)),
            ("occlusion", Number(material.Occlusion is null ? 1 : material.OcclusionStrength)),
            ("emission", Color(emission)),
            ("emission-energy", Number(glow)));

        string EachMap(Func<string, string> line) => string.Join('\n', export.Maps.Select(map => line(map.Name)));
    }

    private static string Demo(ExportedMaterial export)
    {
        (Camera camera, Mesh mesh) = (export.Scene.Camera, export.WorldMesh());
        Bounds box = Bounds.Of(mesh.Positions);
        float reach = Vector3.Distance(camera.Eye, box.Center) + box.Size.Length();
        return Template("godot-demo.tscn",
            ("surface", GodotData.Surface(mesh)),
            ("sky", Number(export.Scene.Sky.Intensity)),
            ("exposure", Number(MathF.Pow(2, export.Settings.Exposure))),
            ("camera", Pose(camera)),
            ("projection", Flag(camera.OrthographicHeight is not null)),
            ("fov", Number(Math.Clamp(camera.FieldOfView, 1, 179))),
            ("size", Number(camera.OrthographicHeight ?? 1)),
            ("near", Number(reach / 200)),
            ("far", Number(reach * 4)),
            ("lights", string.Concat(export.Scene.Lights.Select((light, index) => LightNode(light, index + 1, reach)))));
    }

    // Godot's energy of 1 is an irradiance of π. There are no shadow maps: the relief shadows itself, and the Compatibility
    // renderer adds a light that has one in sRGB, which comes out far too bright.
    private static string LightNode(Light light, int number, float reach)
    {
        string range = Number(4 * reach);
        (string type, string own) = light.Kind switch
        {
            LightKind.Directional => ("Directional", $"directional_shadow_max_distance = {Number(reach)}"),
            LightKind.Point => ("Omni", $"omni_range = {range}\nomni_attenuation = 2.0"),
            _ => ("Spot", $"spot_range = {range}\nspot_attenuation = 2.0\nspot_angle = {Number(light.OuterAngle)}"),
        };
        return $"""

            [node name="Light{number}" type="{type}Light3D" parent="."]
            transform = {Pose(new Camera { Target = light.Aim, Eye = default }, light.Position)}
            light_color = {Color(light.Color)}
            light_energy = {Number(light.Intensity / MathF.PI)}
            {own}

            """;
    }

    private static string Pose(Camera camera, Vector3? place = null)
    {
        ((Vector3 x, Vector3 y, Vector3 forward), Vector3 origin) = (camera.Axes, place ?? camera.Eye);
        string rows = Numbers(Enumerable.Range(0, 3).SelectMany(row => new[] { x[row], y[row], -forward[row] }));
        return $"Transform3D({rows}, {Numbers(origin.X, origin.Y, origin.Z)})";
    }

    private static string Color(Vector3 linear) =>
        $"Color({Numbers(new[] { linear.X, linear.Y, linear.Z, 1 }.Select(value => MathF.Round(Srgb.FromLinear(value), 5)))})";

    private static string Quoted(string text) =>
        $"\"{OneLine(text).Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";
}
