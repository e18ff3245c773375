using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Relievo.Tests;

/// <summary>What an engine is asked to draw.</summary>
internal enum Shows
{
    /// <summary>The hit's u and v, and its depth.</summary>
    Hits,

    /// <summary>The material under its lights, without a sky.</summary>
    Lit,

    /// <summary>The export's own demo, untouched.</summary>
    Demo,
}

/// <summary>A scene whose first object is exported and drawn by an engine, and the truth to hold that picture against.</summary>
internal sealed record EngineCase(string Name, Scene Scene, RenderSettings Settings, Shows Shows = Shows.Hits)
{
    private const float Near = 0.05f, Far = 20;

    /// <summary>With one, the C# tracer is the truth; without, the preview is.</summary>
    public Sheet? Sheet { get; init; }

    /// <summary>Where the engine has the scene's origin. The truth stays near its own, where floats are finer.</summary>
    public Vector3 Offset { get; init; }

    /// <summary>More for the page: what to do with the export before drawing it, say.</summary>
    public IReadOnlyDictionary<string, JsonNode?> Extras { get; init; } = new Dictionary<string, JsonNode?>();

    public SceneObject Subject => Scene.Objects[0];

    public Matrix4x4 ViewProjection
    {
        get
        {
            Camera camera = Scene.Camera;
            float aspect = (float)Settings.Width / Settings.Height;
            Matrix4x4 projection = camera.OrthographicHeight is float height
                ? Matrix4x4.CreateOrthographic(height * aspect, height, Near, Far)
                : Matrix4x4.CreatePerspectiveFieldOfView(float.DegreesToRadians(camera.FieldOfView), aspect, Near, Far);
            return Matrix4x4.CreateLookAt(camera.Eye, camera.Target, Vector3.UnitY) * projection;
        }
    }

    /// <summary>
    /// The values of the example shaders' own uniforms. Clip depth runs from −1 for OpenGL, and from 0 for Direct3D.
    /// </summary>
    public Dictionary<string, float[]> Uniforms(bool direct3D = false)
    {
        if (Offset != default)
        {
            return Moved().Uniforms(direct3D);
        }

        Camera camera = Scene.Camera;
        Light sun = Scene.Lights[0];
        Matrix4x4 depthRange =
            direct3D ? Matrix4x4.Identity : Matrix4x4.CreateScale(1, 1, 2) * Matrix4x4.CreateTranslation(0, 0, -1);
        return new()
        {
            ["model"] = Floats(Subject.Transform),
            ["modelForNormals"] = Floats(Transforms.ForNormals(Subject.Transform)),
            ["viewProjection"] = Floats(ViewProjection * depthRange),
            ["eye"] = Floats(camera.OrthographicHeight is null ? new Vector4(camera.Eye, 1)
                : new Vector4(-camera.Axes.Forward, 0)),
            ["toSun"] = Floats(-sun.Aim),
            ["sunlight"] = Floats(sun.Color * sun.Intensity / MathF.PI),
            ["ambient"] = [0, 0, 0],
        };
    }

    public static float[] Floats<T>(params IEnumerable<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, float>(values.ToArray()).ToArray();

    /// <summary>The same case under another name, with more for the page.</summary>
    public EngineCase Also(string suffix, params (string Key, JsonNode? Value)[] extras) => this with
    {
        Name = suffix.Length == 0 ? Name : $"{Name}-{suffix}",
        Extras = extras.Select(extra => KeyValuePair.Create(extra.Key, extra.Value)).UnionBy(Extras, pair => pair.Key)
            .ToDictionary(),
    };

    /// <summary>Exports into a folder of the case's name, and returns that.</summary>
    public string Export(Engine target, string root)
    {
        Scene scene = Moved().Scene;
        new EngineExport(target, Path.Combine(root, Name))
            .Write(Shows == Shows.Demo ? scene : scene with { Objects = [scene.Objects[0]] }, Settings);
        return Path.Combine(root, Name);
    }

    /// <summary>The case for a page.</summary>
    public JsonObject Json()
    {
        if (Offset != default)
        {
            return Moved().Json();
        }

        JsonObject json = Triangles(Subject.Mesh);
        json["name"] = Name;
        json["shows"] = Names.Of(Shows);
        json["silhouettes"] = Settings.Silhouettes;
        json["width"] = Settings.Width;
        json["height"] = Settings.Height;
        json["uniforms"] = ExportText.Object(Uniforms(), pair => pair.Key, pair => ExportText.Array(pair.Value));
        json["others"] =
            new JsonArray([.. Scene.Objects.Skip(1).Select(other => Triangles(Shell.Place(other.Mesh, other.Transform)))]);
        json["camera"] = new JsonObject
        {
            ["eye"] = ExportText.Array(Scene.Camera.Eye),
            ["target"] = ExportText.Array(Scene.Camera.Target),
            ["fov"] = Scene.Camera.FieldOfView,
            ["ortho"] = Scene.Camera.OrthographicHeight,
            ["near"] = Near,
            ["far"] = Far,
        };
        json["lights"] = new JsonArray([.. Scene.Lights.Where(_ => Shows == Shows.Lit).Select(light => new JsonObject
        {
            ["kind"] = Names.Of(light.Kind),
            ["position"] = ExportText.Array(light.Position),
            ["direction"] = ExportText.Array(light.Aim),
            ["intensity"] = light.Intensity,
        })]);
        json["folder"] = Name;
        foreach ((string key, JsonNode? value) in Extras)
        {
            json[key] = value?.DeepClone();
        }

        return json;
    }

    /// <summary>The floats that a page read back, whose first row is the picture's last.</summary>
    public PixelImage<float> ReadFloats(string root, string suffix = "")
    {
        float[] floats = Floats<byte>(File.ReadAllBytes(Path.Combine(root, Name + suffix + ".floats")));
        IEnumerable<float[]> topFirst = floats.Chunk(4 * Settings.Width).Reverse();
        return new(Settings.Width, Settings.Height, 4, [.. topFirst.SelectMany(row => row)]);
    }

    private EngineCase Moved() => Offset == default ? this : this with
    {
        Offset = default,
        Scene = Scene with
        {
            Objects = [Subject with { Transform = Subject.Transform * Matrix4x4.CreateTranslation(Offset) }],
            Camera = Scene.Camera with { Eye = Scene.Camera.Eye + Offset, Target = Scene.Camera.Target + Offset },
        },
    };

    private static JsonObject Triangles(Mesh mesh) => new()
    {
        ["positions"] = ExportText.Array(Floats(mesh.Indices.Select(index => mesh.Positions[index]))),
        ["normals"] = ExportText.Array(Floats(mesh.Indices.Select(index => mesh.Normals[index]))),
        ["colors"] = mesh.Colors is null ? null : ExportText.Array(Floats(mesh.Indices.Select(index => mesh.Colors[index]))),
        ["uvs"] = ExportText.Array(Floats(mesh.Indices.Select(index => mesh.Uvs[index]))),
    };
}
