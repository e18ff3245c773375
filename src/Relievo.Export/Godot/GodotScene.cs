using System.Text;
using System.Text.RegularExpressions;
using static Relievo.Export.ExportText;
using static Relievo.Export.GodotText;

namespace Relievo.Export;

/// <summary>The exported objects as a Godot scene, and a demo that shows it under the preview's camera and lights.</summary>
internal static partial class GodotScene
{
    public const string SilhouettesScript = "relief_silhouettes.gd";

    /// <summary>A lone object is the scene's root. Meshes keep their own space, and copies share one.</summary>
    public static string Objects(ExportedScene export)
    {
        IReadOnlyList<SceneObject> objects = export.Scene.Objects;
        List<(Material Material, string Folder)> materials =
            [.. export.Materials.Select(each => (each.Material, each.Folder)), .. export.Plain];
        List<(Mesh Mesh, int Set, bool Weights)> meshes = [.. objects.Select(MeshOf).Distinct()];
        StringBuilder text = new("[gd_scene format=4]\n\n");
        text.AppendJoin('\n', materials.Select((each, index) =>
            External("Material", each.Folder + GodotMaterials.FileName, $"material_{index}"))).Append('\n');
        if (export.Settings.Silhouettes)
        {
            text.AppendJoin('\n', External("Script", SilhouettesScript, "silhouettes"), "");
        }

        text.AppendJoin("", meshes.Select((each, index) =>
            $"\n[sub_resource type=\"ArrayMesh\" id=\"mesh_{index}\"]\n"
            + $"_surfaces = [{GodotData.Surface(each.Mesh, each.Set, each.Weights)}]\n"));
        text.Append(objects.Count > 1 ? "\n[node name=\"Relief\" type=\"Node3D\"]\n" : "");
        text.AppendJoin("", objects.Select((placed, index) =>
        {
            string name = objects.Count > 1 ? $"{NotPlain().Replace(placed.Mesh.Name, "_")}_{index + 1}" : "Relief";
            return $"""

                [node name="{name}" type="MeshInstance3D"{(objects.Count > 1 ? " parent=\".\"" : "")}]
                transform = {Transform(placed.Transform)}
                material_override = ExtResource("material_{materials.FindIndex(each => each.Material == placed.Material)}")
                mesh = SubResource("mesh_{meshes.IndexOf(MeshOf(placed))}")

                """ + (placed.Silhouettes == true ? "script = ExtResource(\"silhouettes\")\n" : "");
        }));
        return text.ToString();

        static (Mesh, int, bool) MeshOf(SceneObject placed) =>
            (placed.Mesh, placed.Material.HeightMapping.Set, GodotMaterials.IsWeighedByColors(placed.Material));
    }

    public static string Demo(ExportedScene export)
    {
        (Scene scene, Camera camera) = (export.Scene, export.Scene.Camera);
        Bounds box = Bounds.Of(SceneHull.Points(scene.Objects));
        float reach = Vector3.Distance(camera.Eye, box.Center) + box.Size.Length();

        // A lone object's relief shadows itself without a shadow map, and the Compatibility renderer is truer without one.
        bool shadowMaps = scene.Objects.Count > 1 && export.Settings.Shadows != ShadowMode.Off;
        return Template("godot-demo.tscn",
            ("script", shadowMaps ? "script = SubResource(\"dimmer\")\n" : ""),
            ("sky", Number(scene.Sky.Intensity)),
            ("exposure", Number(MathF.Pow(2, export.Settings.Exposure))),
            ("camera", Pose(camera, camera.Eye)),
            ("projection", Flag(camera.OrthographicHeight is not null)),
            ("fov", Number(Math.Clamp(camera.FieldOfView, 1, 179))),
            ("size", Number(camera.OrthographicHeight ?? 1)),
            ("near", Number(reach / 200)),
            ("far", Number(reach * 4)),
            ("lights", string.Concat(scene.Lights.Select((light, index) => LightNode(light, index + 1, reach, shadowMaps)))));
    }

    // Godot's energy of 1 is an irradiance of π.
    private static string LightNode(Light light, int number, float reach, bool shadowMaps)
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
            shadow_enabled = {Bool(shadowMaps && light.CastsShadows)}
            {own}

            """;
    }

    private static string Pose(Camera camera, Vector3 place)
    {
        (Vector3 right, Vector3 up, Vector3 forward) = camera.Axes;
        return Transform(
            Matrix4x4.Create(new Vector4(right, 0), new Vector4(up, 0), new Vector4(-forward, 0), new Vector4(place, 1)));
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotPlain();
}
