using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>The renderer's paths for devices other than the one at hand.</summary>
public sealed class OtherDeviceTests
{
    // One colour, since drivers filter anisotropically as they please.
    private static readonly Material Painted =
        TestMaterials.Hills with { Color = Stage.Map(16, (_, _) => new(0.8f, 0.5f, 0.3f)) };

    private static readonly Scene Still = new()
    {
        Objects =
        [
            new Sheet(Painted).Placed,
            new(BuiltInMeshes.Create("cylinder"), Painted) { Transform = Matrix4x4.CreateScale(0.3f), Silhouettes = true },
        ],
        Camera = Stage.Looking(55, 20, 0.9f),
    };

    [Fact]
    public void BareOpenGL33DrawsTheSame() => AssertDrawsTheSame(() => new Device(Gpu.GetProcAddress, useExtensions: false));

    [Fact]
    public void ConservativeDepthAndTheDriversFilterDrawTheSame() =>
        AssertDrawsTheSame(() => new Device(Gpu.GetProcAddress) { IsSoftware = false });

    [Fact]
    public void MapsBeyondTheDevicesLimitAreReducedWithAWarning()
    {
        var ramp = new Material
        {
            Height = HeightField.FromFunction(1500, 700, uv => 0.5f + 0.4f * float.SinPi(2 * uv.X)),
            Emission = Stage.Map(1100, (x, _) => new Vector3(x / 1100f)),
        };
        Scene scene = new Sheet(ramp) { Size = 1 }.Seen(Stage.Looking(30, 0, 0.8f));
        List<string> warnings = [];
        PixelImage<float> whole = Stage.Values(scene, ViewKind.Position), reduced = Draw(
            () => new Device(Gpu.GetProcAddress) { MaxTextureSize = 512 },
            renderer =>
            {
                renderer.Warn = warnings.Add;
                return renderer.RenderValues(scene, Stage.Plain with { View = ViewKind.Position });
            });
        Assert.All(
            whole.Covered(), pixel => Assert.InRange(Vector3.Distance(whole.Vector(pixel), reduced.Vector(pixel)), 0, 1e-4));
        Assert.Collection(warnings, height => Assert.Contains("1500×700", height), map => Assert.Contains("1100×1100", map));
    }

    private static void AssertDrawsTheSame(Func<Device> other)
    {
        byte[] usual = Stage.Picture(Still).Samples;
        byte[] drawn = Draw(other, renderer => renderer.RenderImage(Still, Stage.Plain)).Samples;
        Assert.InRange(usual.Zip(drawn).ToList().Share(pair => Math.Abs(pair.First - pair.Second) > 2), 0, 0.001);
    }

    private static T Draw<T>(Func<Device> makeDevice, Func<SceneRenderer, T> draw) => Gpu.Run(_ =>
    {
        using Device device = makeDevice();
        using var renderer = new SceneRenderer(device);
        return draw(renderer);
    });
}
