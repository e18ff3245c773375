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
        bool sharesLibrary = SharedShader.Options(export, scene).Length == 0;
        JsonObject settings = export.Describe();
        settings["shader"] = sharesLibrary ? export.Root + LibraryFile : LibraryFile;
        settings["layout"] = Layout(sharesLibrary ? SharedShader.Library(scene) : export.Library);
        ExportFile[] ownLibrary = sharesLibrary ? [] : [new(LibraryFile, WgslPrinter.Print(export.Library, Group))];
        string page = ExportText.Template("wgsl-index.html",
            ("name", ExportText.EscapeMarkup(export.Material.Name)),
            ("root", export.Root),
            ("stage", ExportText.Json(CameraAndLights(export)).TrimEnd().ReplaceLineEndings("\n  ")));
        return
        [
            .. ownLibrary,
            new("example.wgsl", Example(export)),
            .. export.Pngs,
            new("settings.json", ExportText.Json(settings)),
            new("index.html", page),
            new("demo.bin", Vertices(export)),
        ];
    }

    private static string Example(ExportedMaterial export) => Template(export, "wgsl-example.wgsl",
        ("map-type", export.Material.Blend is null ? "texture_2d<f32>" : "texture_2d_array<f32>"),
        ("layer", export.Material.Blend is null ? "" : "i32(pixel.layer), "),
        ("trace", export.Material.IsStacked ? "reliefTraceLayers" : "reliefTrace"),
        ("site", export.Material.IsStacked ? ",\n        input.mapPosition, input.mapNormal, input.vertexColor" : ""));

    // The bindings, and the uniform buffer's offsets in bytes. WGSL aligns a vector to its size, and a vec3 as a vec4.
    private static JsonObject Layout(ShaderLibrary library)
    {
        JsonObject offsets = [];
        int end = 0;
        foreach (Syntax.Uniform uniform in UniformBlock.Of(library))
        {
            int size = sizeof(float) * uniform.Type.Size;
            int offset = RoundUp(end, uniform.Type.Size == 3 ? 16 : size);
            offsets[uniform.Name] = offset;
            end = offset + size;
        }

        string[] bindings = [WgslPrinter.BlockName, .. WgslPrinter.Resources(library).Select(resource => resource.Name)];
        return new JsonObject
        {
            ["group"] = Group,
            ["bindings"] = ExportText.Object(bindings.Index(), binding => binding.Item, binding => binding.Index),
            ["size"] = RoundUp(end, 16),
            ["offsets"] = offsets,
        };

        static int RoundUp(int bytes, int alignment) => (bytes + alignment - 1) / alignment * alignment;
    }

    private static JsonObject CameraAndLights(ExportedMaterial export)
    {
        Camera camera = export.Scene.Camera;
        Light sun = export.Sun;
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
        List<float> floats = [];
        foreach (int vertex in mesh.Indices)
        {
            Vector3 position = mesh.Positions[vertex];
            Vector3 normal = mesh.Normals[vertex];
            Vector2 uv = mesh.Uvs[vertex];
            Vector3 color = colors[vertex];
            floats.AddRange(position.X, position.Y, position.Z);
            floats.AddRange(normal.X, normal.Y, normal.Z);
            floats.AddRange(uv.X, uv.Y);
            floats.AddRange(color.X, color.Y, color.Z);
        }

        return MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(floats)).ToArray();
    }
}
