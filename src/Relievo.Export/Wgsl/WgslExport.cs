using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>
/// The library as WGSL, a module that puts a material on a WebGPU device, and for each material a page that shows it.
/// </summary>
internal sealed class WgslExport : LibraryEngine
{
    // Group 0 is left for the host's camera and lights.
    private const int Group = 1;

    private const string LibraryFile = "relief.wgsl";

    public override string Name => "wgsl";

    protected override IEnumerable<ExportFile> LibraryFiles(ExportedScene export) =>
    [
        new(LibraryFile, WgslPrinter.Print(SharedShader.Library(export), Group)),
        new("relief.js", ExportText.Template("wgsl-relief.js")),
        new("demo.js", ExportText.Template("wgsl-demo.js")),
    ];

    protected override IEnumerable<ExportFile> OwnFiles(ExportedMaterial export, ExportedScene scene)
    {
        // With no preprocessor, a material whose options are not the shared ones needs a library of its own.
        bool shares = SharedShader.Options(export, scene).Length == 0;
        JsonObject settings = export.Describe();
        settings["shader"] = (shares ? export.Root : "") + LibraryFile;
        settings["layout"] = Layout(shares ? SharedShader.Library(scene) : export.Library);
        return
        [
            .. shares ? [] : new[] { new ExportFile(LibraryFile, WgslPrinter.Print(export.Library, Group)) },
            new("example.wgsl", Example(export)),
            .. export.Pngs,
            new("settings.json", ExportText.Json(settings)),
            new("index.html", ExportText.Template("wgsl-index.html",
                ("name", ExportText.Prose(export.Material.Name)),
                ("root", export.Root),
                ("stage", ExportText.Json(Stage(export)).TrimEnd().ReplaceLineEndings("\n  ")))),
            new("demo.bin", Vertices(export)),
        ];
    }

    private static string Example(ExportedMaterial export) => Template(export, "wgsl-example.wgsl",
        ("map-type", export.Material.Blend is null ? "texture_2d<f32>" : "texture_2d_array<f32>"),
        ("layer", export.Material.Blend is null ? "" : "i32(pixel.layer), "),
        ("trace", export.Material.IsStacked ? "reliefTraceLayers" : "reliefTrace"),
        ("site", export.Material.IsStacked ? ",\n        input.mapPosition, input.mapNormal, input.vertexColor" : ""));

    private static JsonObject Layout(ShaderLibrary library)
    {
        (JsonObject offsets, int end) = ([], 0);
        foreach (Syntax.Uniform uniform in UniformBlock.Of(library))
        {
            int offset = RoundUp(end, uniform.Type.Size == 3 ? 16 : 4 * uniform.Type.Size);
            (offsets[uniform.Name], end) = (offset, offset + 4 * uniform.Type.Size);
        }

        IEnumerable<string> names = WgslPrinter.Resources(library).Select(resource => resource.Name)
            .Prepend(WgslPrinter.BlockName);
        return new JsonObject
        {
            ["group"] = Group,
            ["bindings"] = new JsonObject(names.Select((name, binding) => KeyValuePair.Create<string, JsonNode?>(name, binding))),
            ["size"] = RoundUp(end, 16),
            ["offsets"] = offsets,
        };

        static int RoundUp(int bytes, int alignment) => (bytes + alignment - 1) / alignment * alignment;
    }

    private static JsonObject Stage(ExportedMaterial export)
    {
        Camera camera = export.Scene.Camera;
        Light sun = export.Scene.Lights.FirstOrDefault(light => light.Kind == LightKind.Directional) ?? Light.DefaultSun;
        return new JsonObject
        {
            ["eye"] = ExportText.Array(camera.Eye),
            ["target"] = ExportText.Array(camera.Target),
            ["fov"] = camera.FieldOfView,
            ["ortho"] = camera.OrthographicHeight,
            ["toSun"] = ExportText.Array(-sun.Aim),
            ["sunlight"] = ExportText.Array(sun.Color * sun.Intensity / MathF.PI),
            ["sky"] = export.Scene.Sky.Intensity,
            ["maps"] = new JsonArray([.. export.Maps.Where(map => !map.IsExact).Select(map => (JsonNode)map.Name)]),
        };
    }

    // Position, normal, uv and colour for each corner of each triangle.
    private static byte[] Vertices(ExportedMaterial export)
    {
        Mesh mesh = export.WorldMesh();
        Vector3[] colors =
            [.. export.Scene.Objects.SelectMany(placed => placed.Mesh.Colors ?? new Vector3[placed.Mesh.Positions.Length])];
        return MemoryMarshal.AsBytes<float>([.. mesh.Indices.SelectMany(index =>
        {
            (Vector3 p, Vector3 n, Vector2 uv, Vector3 c) =
                (mesh.Positions[index], mesh.Normals[index], mesh.Uvs[index], colors[index]);
            return new[] { p.X, p.Y, p.Z, n.X, n.Y, n.Z, uv.X, uv.Y, c.X, c.Y, c.Z };
        })]).ToArray();
    }
}
