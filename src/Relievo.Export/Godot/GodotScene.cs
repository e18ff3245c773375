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
        var text = new StringBuilder("[gd_scene format=4]\n\n");
        foreach ((int index, (_, string folder)) in materials.Index())
        {
            text.Append(External("Material", folder + GodotMaterials.FileName, $"material_{index}")).Append('\n');
        }

        if (export.Settings.Silhouettes)
        {
            text.Append(External("Script", SilhouettesScript, "silhouettes")).Append('\n');
        }

        foreach ((int index, (Mesh mesh, int set, bool weights)) in meshes.Index())
        {
            text.Append(MeshResource(index, GodotMesh.Surface(mesh, set, weights)));
        }

        bool hasParent = objects.Count > 1;
        if (hasParent)
        {
            text.Append("\n[node name=\"Relief\" type=\"Node3D\"]\n");
        }

        foreach ((int index, SceneObject placed) in objects.Index())
        {
            string name = hasParent ? $"{NotAlphanumeric().Replace(placed.Mesh.Name, "_")}_{index + 1}" : "Relief";
            int material = materials.FindIndex(each => each.Material == placed.Material);
            text.Append(MeshNode(placed, name, hasParent, material, meshes.IndexOf(MeshOf(placed))));
        }

        return text.ToString();

        static (Mesh, int, bool) MeshOf(SceneObject placed) =>
            (placed.Mesh, placed.Material.HeightMapping.Set, GodotMaterials.IsWeighedByColors(placed.Material));
    }

    public static string Demo(ExportedScene export)
    {
        Scene scene = export.Scene;
        Camera camera = scene.Camera;
        Bounds box = Bounds.Of(SceneHull.Points(scene.Objects));

        // No point of the scene is farther than this from the eye.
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

    private static string MeshResource(int index, string surface) => $"""

        [sub_resource type="ArrayMesh" id="mesh_{index}"]
        _surfaces = [{surface}]

        """;

    private static string MeshNode(SceneObject placed, string name, bool hasParent, int material, int mesh)
    {
        string parent = hasParent ? " parent=\".\"" : "";
        string script = placed.Silhouettes == true ? "script = ExtResource(\"silhouettes\")\n" : "";
        return $"""

            [node name="{name}" type="MeshInstance3D"{parent}]
            transform = {Transform(placed.Transform)}
            material_override = ExtResource("material_{material}")
            mesh = SubResource("mesh_{mesh}")
            {script}
            """;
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

    private static string Pose(Camera camera, Vector3 position)
    {
        (Vector3 right, Vector3 up, Vector3 forward) = camera.Axes;
        return Transform(
            Matrix4x4.Create(new Vector4(right, 0), new Vector4(up, 0), new Vector4(-forward, 0), new Vector4(position, 1)));
    }

    [GeneratedRegex("[^A-Za-z0-9]+")]
    private static partial Regex NotAlphanumeric();
}
