using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Relievo.Assets;
using Relievo.Rendering;
using Silk.NET.OpenGL;
using Texture = Relievo.Rendering.Texture;
using VertexArray = Relievo.Rendering.VertexArray;

namespace Relievo.Tests;

/// <summary>Draws an exported shader pair on OpenGL 3.3, with nothing but the files of its folder.</summary>
internal sealed record OpenGlHost(string Folder, string Vertex, string Fragment)
{
    private static readonly (string Sampler, string File)[] Maps =
    [
        ("reliefHeightMap", "relief_height"), ("reliefSkipMap", "relief_skip"),
        ("colorMap", "color"), ("normalMap", "normal"), ("ormMap", "orm"),
    ];

    /// <summary>Whether the uniforms are members of flattened constant buffers, and depth runs from 0.</summary>
    public bool Direct3D { get; init; }

    /// <summary>Whether each image's last row goes first, and v runs up, as in Unity.</summary>
    public bool BottomUp { get; init; }

    public PixelImage<float> Draw(EngineCase item) => Gpu.Run(device =>
    {
        JsonNode settings = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "settings.json")))!;
        using var program = new ShaderProgram(device.Gl, Vertex, Fragment);
        using var target = new RenderTarget(device, item.Settings.Width, item.Settings.Height, InternalFormat.Rgba32f);
        using VertexArray triangles = Triangles(device, item);
        List<(string Sampler, Texture Texture)> textures = [.. Maps.Where(map => program.Has(map.Sampler))
            .Select(map => (map.Sampler, Load(device, map.File, Names.Parse<EdgeMode>((string)settings["edges"]!)!.Value)))];
        if (item.Settings.Silhouettes)
        {
            float[] table = ReadFloats("relief_shell.bin");
            textures.Add(("reliefShellMap", new Texture(device, InternalFormat.Rgba32f, 1024, table.Length / 4096)
                .Upload<float>(table, 4)));
        }

        program.Use();
        textures.ForEach(entry => program.Set(entry.Sampler, entry.Texture));
        foreach ((string name, JsonNode? value) in settings["uniforms"]!.AsObject())
        {
            Set(program, Direct3D ? "material." + name : name, value is JsonArray pair ? [.. pair.GetValues<float>()]
                : [(float)value!]);
        }

        foreach ((string name, float[] value) in item.Uniforms(Direct3D))
        {
            Set(program, Direct3D ? "example." + name : name, Direct3D && value.Length == 3 ? [.. value, 0] : value);
        }

        device.ResetState();
        target.Clear();
        device.Gl.Enable(EnableCap.DepthTest);
        device.Gl.DepthFunc(DepthFunction.Less);
        device.Gl.Enable(EnableCap.CullFace);
        device.Gl.CullFace(TriangleFace.Back);
        device.Gl.FrontFace(FrontFaceDirection.Ccw);
        triangles.Draw(0, triangles.Count);
        textures.ForEach(entry => entry.Texture.Dispose());
        device.Check("drawing an export");
        return target.Read<float>();
    });

    private static void Set(ShaderProgram program, string name, float[] value) => (value.Length switch
    {
        1 => () => program.Set(name, value[0]),
        2 => () => program.Set(name, new Vector2(value)),
        3 => () => program.Set(name, new Vector3(value)),
        4 => () => program.Set(name, new Vector4(value)),
        _ => (Action)(() => program.Set(name, MemoryMarshal.Cast<float, Matrix4x4>(value)[0])),
    })();

    private float[] ReadFloats(string file) => EngineCase.Floats<byte>(File.ReadAllBytes(Path.Combine(Folder, file)));

    private VertexArray Triangles(Device device, EngineCase item)
    {
        Mesh mesh = item.Subject.Mesh;
        float[] vertices = [.. mesh.Positions.Zip(mesh.Normals, mesh.Uvs)
            .SelectMany(vertex => Parts(vertex.First, vertex.Second, vertex.Third))];
        return item.Settings.Silhouettes
            ? new VertexArray(device, ReadFloats("relief_hull.bin"), [], 1)
            : new VertexArray(device, vertices, mesh.Indices, 3, 3, 2);

        float[] Parts(Vector3 p, Vector3 n, Vector2 uv) => [p.X, p.Y, p.Z, n.X, n.Y, n.Z, uv.X, BottomUp ? 1 - uv.Y : uv.Y];
    }

    private Texture Load(Device device, string name, EdgeMode edges)
    {
        PixelImage<byte> image = ImageFiles.LoadColor(Path.Combine(Folder, name + ".png"));
        InternalFormat format = name == "color" ? InternalFormat.Srgb8Alpha8 : InternalFormat.Rgba8;
        return new Texture(device, format, image.Width, image.Height, Texture.LevelsFor(image.Width, image.Height))
            .Upload<byte>((BottomUp ? MapPacking.UpsideDown(image) : image).Samples, image.Channels)
            .GenerateMipmaps().Filter(TextureMinFilter.LinearMipmapLinear).Wrap(edges);
    }
}
