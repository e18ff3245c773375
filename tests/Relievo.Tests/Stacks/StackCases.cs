using System.Collections.Concurrent;

namespace Relievo.Tests;

/// <summary>Triplanar and blended objects, each with a camera and the formula's hits for its pixels.</summary>
internal static class StackCases
{
    private static readonly ConcurrentDictionary<string, Scene> Scenes = [];
    private static readonly ConcurrentDictionary<string, Lazy<FormulaHit?[]>> Truths = [];

    public static RenderSettings Settings { get; } = Stage.Plain with { Width = 128, Height = 72 };

    public static Material Stones { get; } = new()
    {
        Name = "stones",
        Depth = 0.06f,
        Height = HeightField.FromFunction(256, 256, uv =>
            MathF.Min(1.3f * MathF.Sqrt(MathF.Abs(float.SinPi(6 * uv.X) * float.SinPi(5 * uv.Y))), 1)
            * (0.9f + 0.1f * float.SinPi(38 * uv.X + 22 * uv.Y))),
    };

    // Of another size, with its own tiling, depth, level and offset.
    public static Material Dunes { get; } = new()
    {
        Name = "dunes",
        Height = TestFields.Hills(100, 60),
        Depth = 0.03f,
        Level = 0.8f,
        Tiling = new(1.5f),
        HeightMapping = UvMapping.Default with { Transform = Matrix3x2.CreateTranslation(0.3f, 0.1f) },
    };

    public static Material Steps { get; } =
        new() { Name = "steps", Height = TestFields.Create("steps"), Depth = 0.04f, Level = 0.9f };

    public static Material Flat { get; } = new() { Name = "flat" };

    public static TheoryData<string> Names =>
    [
        "floor, grey mask", "floor, splat map", "floor, vertex colours", "floor, triplanar", "slope, triplanar",
        "slope, by slope", "corner, triplanar", "corner, splat map", "corner, in the mesh's space", "three faces, by slope",
    ];

    public static Scene Get(string name) => Scenes.GetOrAdd(name, _ =>
    {
        string[] parts = name.Split(", ");
        Material material = MaterialOf(parts[1]);
        Vector3 normal =
            Vector3.Normalize(parts[0] switch { "floor" => new(0, 1, 0), "slope" => new(-1, 1, 0), _ => new(1, 1, -1) });
        var axis = Vector3.Cross(Vector3.UnitY, normal);
        Matrix4x4 tilt = axis == default ? Matrix4x4.Identity
            : Matrix4x4.CreateFromAxisAngle(Vector3.Normalize(axis), MathF.Acos(normal.Y));
        Camera camera = Stage.Looking(60, 20, 1.1f);
        Matrix4x4 turned = Matrix4x4.CreateRotationY(0.3f) * Matrix4x4.CreateTranslation(0.1f, 0, 0);
        SceneObject placed = parts[0] == "three faces"
            ? new SceneObject(BuiltInMeshes.Create("cube"), material) { Transform = Matrix4x4.CreateRotationZ(0.4f) }
            : material.Space == MappingSpace.Mesh
            ? new SceneObject(Quad(tilt), material) { Transform = turned }
            : new SceneObject(Quad(Matrix4x4.Identity), material) { Transform = tilt };
        return new Scene
        {
            Objects = [placed],
            Camera = parts[0] == "three faces" ? Stage.Looking(60, 40, 1.9f)
                : camera with { Eye = Vector3.Transform(camera.Eye, tilt) },
        };
    });

    public static Material MaterialOf(string kind) => kind switch
    {
        "grey mask" => Stones with { Blend = new Blend([Dunes]) { Mask = Mask(1) } },
        "splat map" =>
            Stones with { Mapping = MappingMode.Triplanar, Blend = new Blend([Dunes, Flat, Steps]) { Mask = Mask(3) } },
        "vertex colours" =>
            Stones with { Tiling = new(2), Blend = new Blend([Flat, Dunes]) { Source = BlendSource.VertexColors } },
        "by slope" => Stones with
        {
            Mapping = MappingMode.Triplanar,
            Blend = new Blend([Dunes, Steps]) { Source = BlendSource.Slope, Slopes = [35, 55], SlopeBand = 40 },
        },
        "in the mesh's space" => Stones with { Mapping = MappingMode.Triplanar, Space = MappingSpace.Mesh },
        _ => Stones with { Mapping = MappingMode.Triplanar },
    };

    /// <summary>Blotches with soft edges, and stretches where one layer has all the weight.</summary>
    public static PixelImage<byte> Mask(int channels) =>
        new(64, 48, channels, [.. Enumerable.Range(0, 64 * 48 * channels).Select(i =>
    {
        (int channel, int x, int y) = (i % channels, i / channels % 64, i / channels / 64);
        double wave = Math.Sin(0.35 * x + 2.1 * channel) * Math.Cos((0.3 + 0.07 * channel) * y + channel);
        return (byte)(255 * Math.Clamp(1.5 * wave + 0.3 / channels, 0, 1));
    })]);

    /// <summary>A square of two metres with one repeat of its UVs, and another colour at each corner.</summary>
    public static Mesh Quad(Matrix4x4 tilt) => new()
    {
        Positions = [.. new Vector3[] { new(-1, 0, -1), new(-1, 0, 1), new(1, 0, 1), new(1, 0, -1) }
            .Select(p => Vector3.Transform(p, tilt))],
        Normals = [.. Enumerable.Repeat(Vector3.TransformNormal(Vector3.UnitY, tilt), 4)],
        Uvs = [new(0, 0), new(0, 1), new(1, 1), new(1, 0)],
        Colors = [new(0, 0, 0), new(1, 0, 0), new(0.3f, 0.4f, 0), new(0, 1, 1)],
        Indices = [0, 1, 2, 0, 2, 3],
    };

    /// <summary>Two metres of smooth hills, whose sides are steep enough for all three projections.</summary>
    public static Mesh Terrain(int cells = 48)
    {
        Vector2[] uvs = [.. Enumerable.Range(0, (cells + 1) * (cells + 1))
            .Select(i => new Vector2(i % (cells + 1), i / (cells + 1)) / cells)];
        Vector2[] at = Array.ConvertAll(uvs, uv => 2 * uv - Vector2.One);
        return new Mesh
        {
            Positions = Array.ConvertAll(at, p => new Vector3(p.X, 0.45f * MathF.Sin(3 * p.X) * MathF.Cos(2.5f * p.Y), p.Y)),
            Normals = Array.ConvertAll(at, p => Vector3.Normalize(new Vector3(
                -1.35f * MathF.Cos(3 * p.X) * MathF.Cos(2.5f * p.Y), 1, 1.125f * MathF.Sin(3 * p.X) * MathF.Sin(2.5f * p.Y)))),
            Uvs = uvs,
            Indices = [.. Enumerable.Range(0, cells * cells).Select(i => i + i / cells)
                .SelectMany(i => new[] { i, i + cells + 1, i + cells + 2, i, i + cells + 2, i + 1 })],
        };
    }

    public static (Vector3 Origin, Vector3 Direction) Ray(Scene scene, int pixel) => scene.Camera.RayThrough(
        new Vector2(pixel % Settings.Width + 0.5f, pixel / Settings.Width + 0.5f), Settings.Width, Settings.Height);

    /// <summary>The formula's hit for each pixel, row by row.</summary>
    public static FormulaHit?[] Truth(string name) => Truths.GetOrAdd(name, _ => new(() =>
    {
        Scene scene = Get(name);
        var formula = new StackFormula(scene.Objects[0]);
        return [.. Enumerable.Range(0, Settings.Width * Settings.Height)
            .Select(pixel => formula.Cast(Ray(scene, pixel).Origin, Ray(scene, pixel).Direction))];
    })).Value;
}
