using Relievo.Rendering;
using Relievo.Viewer;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

public sealed class ViewerPartTests
{
    private static readonly Camera Slanted = new() { Eye = new Vector3(0, 0.5f, 1) };

    [Theory]
    [InlineData(null)]
    [InlineData(2f)]
    public void PanningKeepsTheTargetUnderThePointer(float? orthographic)
    {
        Camera panned = (Slanted with { OrthographicHeight = orthographic }).Pan(new Vector2(0.3f, -0.1f));
        (Vector3 origin, Vector3 direction) = panned.RayThrough(new Vector2(100 + 30, 50 - 10), 200, 100);
        AssertNear(default, Vector3.Cross(Slanted.Target - origin, direction));
    }

    [Theory]
    [InlineData(150)]
    [InlineData(300)]
    [InlineData(1080)]
    public void TheCrossSectionNeverCoversItsPixel(int picture) => Assert.All(Enumerable.Range(0, picture), probe =>
    {
        (float top, float height) = SectionPlot.Position(probe, picture, MathF.Min(240, 0.45f * picture), scale: 1);
        Assert.InRange(top, 0, picture - height);
        Assert.NotInRange(probe, top - 10, top + height + 10);
    });

    [Fact]
    public void NoAmountOfOrbitingOrZoomingLosesTheCamera()
    {
        Camera camera = Slanted with { Target = new Vector3(1000, 0, 0) };
        foreach (float amount in new float[] { 100, 100, 100, -100, -1000, -1000, 7 })
        {
            camera = camera.Orbit(new Vector2(amount)).Zoom(amount).Look(new Vector2(amount)).Fly(new Vector3(0.1f));
            Assert.InRange(camera.Axes.Up.Y, 1e-4f, 1);
        }
    }

    [Theory]
    [InlineData(0.005, 1280, 1280)]
    [InlineData(0.2, 320, 540)]
    [InlineData(60, 213, 213)]
    public void DraftsShrinkOnlyAsFarAsTheDeviceNeeds(double secondsAtFullSize, int least, int most)
    {
        var scale = new DynamicResolution(isSoftware: false);
        int Width() => scale.Reduce(new RenderSettings()).Width;
        scale.Adapt(5);
        Assert.Equal(1280, Width());
        for (int frame = 0; frame < 20; frame++)
        {
            scale.Adapt(secondsAtFullSize * Math.Pow(Width() / 1280.0, 2));
        }

        Assert.InRange(Width(), least, most);
    }

    [Fact]
    public void ACrossSectionShowsTheLayersOfASteepSearchAndWhereItOvershoots()
    {
        // A floor at height 0.45 with white and black texels far from the ray, which keep the range whole.
        var field = HeightField.FromFunction(64, 64, uv => uv.X > 0.02f ? 0.45f : uv.Y < 0.5f ? 1 : 0);
        var floor = new SceneObject(BuiltInMeshes.Create("plane"), new Material { Height = field, Depth = 0.1f });
        var scene = new Scene { Objects = [floor], Camera = Slanted };
        var settings = new RenderSettings { Technique = Technique.Steep, Layers = Layers.Between(4, 4), Lod = false };
        settings = settings with { Width = 33, Height = 33 };
        CrossSection section = Gpu.Run(device =>
        {
            using var renderer = new SceneRenderer(device);
            return CrossSection.Of(renderer.Probe(scene, settings, 16, 16)!, settings.Technique)!;
        });

        // The ray goes 2 across for 1 down: 12.8 texels over the whole depth.
        static Vector3 OnRay(float height) => new(12.8f * (1 - height), height, 0);
        AssertNear(OnRay(0.45f), new(section.TrueHit, 0), 0.01f);
        AssertNear(OnRay(0.25f), new(section.Hit, 0), 0.01f);
        Assert.Equal(12.8 * 0.2, section.Error, 0.01);
        Assert.All(section.Samples.TakeLast(3).Zip([0.75f, 0.5f, 0.25f]),
            pair => AssertNear(OnRay(pair.Second), new(pair.First, 0), 0.01f));
        Assert.All(section.Profile, point => Assert.Equal(0.45, point.Y, 1e-4));
    }
}
