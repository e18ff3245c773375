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
        Assert.All(Enumerable.Range(0, 10), step => Assert.InRange(Reach(loaded.Turntable(step / 10f)), 0.5f, 1));

        float Reach(Scene scene)
        {
            Matrix4x4 toClip = entry.Transform * Viewpoint.Of(scene.Camera, (float)width / height, Bounds.Empty).ViewProjection;
            return scene.Objects[0].Mesh.Positions.Select(point => Vector4.Transform(point, toClip))
                .Max(clip => MathF.Max(MathF.Abs(clip.X), MathF.Abs(clip.Y)) / clip.W);
        }
    }

    [Theory]
    [InlineData(1280, 720)]
    [InlineData(400, 900)]
    public void ATilingMaterialFillsThePictureToItsCorners(int width, int height)
    {
        _folder.WriteHills("stone_height.png");
        _folder.WriteColor("stone_color.png", 9, 9, 9);
        SceneDocument document = SceneFiles.Open(_folder.Root) with { Settings = new() { Width = width, Height = height } };
        Camera camera = new SceneLoader().Load(document).At().Camera;
        float reach = new Vector2[] { new(0, 0), new(width, 0), new(0, height), new(width, height) }
            .Select(corner => camera.RayThrough(corner, width, height).Direction)
            .Select(ray => camera.Eye - ray * camera.Eye.Y / ray.Y)
            .Max(point => MathF.Max(MathF.Abs(point.X), MathF.Abs(point.Z)));
        Assert.InRange(reach, 0.49f, 0.5f);
    }
}
