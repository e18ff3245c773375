using Relievo.Assets;
using Relievo.Rendering;

namespace Relievo.Tests;

public sealed class FramingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("plane", 1, 1280, 720)]
    [InlineData("torus", 0.001f, 1280, 720)]
    [InlineData("cube", 5000, 300, 900)]
    public void TheSubjectIsWholeAndFillsThePicture(string mesh, float scale, int width, int height)
    {
        var entry = new ObjectEntry { Mesh = mesh, Scale = new Vector3(scale), Position = new Vector3(3 * scale) };
        LoadedScene loaded =
            new SceneLoader().Load(new() { Objects = [entry], Settings = new() { Width = width, Height = height } });
        Assert.InRange(Reach(loaded.At()), 0.85f, 1);
        Assert.All(Enumerable.Range(0, 10), step => Assert.InRange(Reach(loaded.Timeline.Turntable(step / 10f, 0)), 0.5f, 1));

        float Reach(Scene scene)
        {
            Matrix4x4 toClip = entry.Transform * Viewpoint.Of(scene.Camera, (float)width / height, Bounds.Empty).ViewProjection;
            return scene.Objects[0].Mesh.Positions.Select(point => Vector4.Transform(point, toClip))
                .Max(clip => MathF.Max(MathF.Abs(clip.X), MathF.Abs(clip.Y)) / clip.W);
        }
    }

    [Theory]
    [InlineData("plane", 61)]
    [InlineData("plane", 100)]
    [InlineData("plane", 120)]
    [InlineData("plane", 179)]
    [InlineData("cube", 150)]
    public void AWideViewIsCentredAndFromAbove(string mesh, float fov)
    {
        var document = new SceneDocument { Objects = [new() { Mesh = mesh }], Camera = new() { FieldOfView = fov } };
        Scene scene = new SceneLoader().Load(document).At();
        Bounds seen = Seen(scene.Camera, scene.Objects[0].Mesh.Positions);
        Assert.InRange(Vector3.Normalize(scene.Camera.Eye).Y, 0.35f, 0.65f);
        Assert.InRange(seen.Center.Length(), 0, 0.02f * seen.Size.Length());
        Assert.InRange(MathF.Max(seen.Max.X, seen.Max.Y), fov <= 100 ? 0.85f : 0, 1);
    }

    [Fact]
    public void ReliefAboveThePolygonsIsInThePicture()
    {
        _folder.WriteHills("h.png");
        SceneDocument document = SceneDocument.OnPlane(new() { Source = _folder["h.png"], Level = 0, Depth = 0.25f });
        Scene scene = new SceneLoader().Load(document with { Objects = [document.Objects[0] with { Mesh = "cube" }] }).At();
        float grown = 1 + 2 * 0.25f * ModelSamples.Hills.Top;
        Bounds seen = Seen(scene.Camera, scene.Objects[0].Mesh.Positions.Select(corner => corner * grown));
        Assert.InRange(MathF.Max(-seen.Min.Y, seen.Max.Y), 0.85f, 1);
    }

    [Theory]
    [InlineData(1280, 720, true)]
    [InlineData(1280, 720, false)]
    [InlineData(400, 900, true)]
    public void ATilingMaterialFillsThePictureToItsCorners(int width, int height, bool colored)
    {
        _folder.WriteHills("stone_height.png");
        if (colored)
        {
            _folder.WriteColor("stone_color.png", 9, 9, 9);
        }

        SceneDocument document = SceneFiles.Open(_folder.Root) with { Settings = new() { Width = width, Height = height } };
        Camera camera = new SceneLoader().Load(document).At().Camera;
        float reach = new Vector2[] { new(0, 0), new(width, 0), new(0, height), new(width, height) }
            .Select(corner => camera.RayThrough(corner, width, height).Direction)
            .Select(ray => camera.Eye - ray * camera.Eye.Y / ray.Y)
            .Max(point => MathF.Max(MathF.Abs(point.X), MathF.Abs(point.Z)));
        Assert.InRange(reach, 0.49f, 0.5f);
    }

    private static Bounds Seen(Camera camera, IEnumerable<Vector3> points) => Bounds.Of(points
        .Select(point => Vector4.Transform(point, Viewpoint.Of(camera, 16f / 9, Bounds.Empty).ViewProjection))
        .Select(clip => new Vector3(clip.X, clip.Y, 0) / clip.W));
}
