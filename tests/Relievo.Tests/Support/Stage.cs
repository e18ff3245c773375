using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>Draws through one shared renderer, so that tests share its compiled shaders.</summary>
internal static class Stage
{
    private static SceneRenderer? _renderer;

    /// <summary>A small picture at full detail. The search is named, since the automatic one changes with the heights.</summary>
    public static RenderSettings Plain { get; } =
        new() { Width = 320, Height = 180, Lod = false, Samples = 1, Acceleration = Acceleration.Cones };

    public static T Run<T>(Func<SceneRenderer, T> work) => Gpu.Run(device => work(_renderer ??= new SceneRenderer(device)));

    public static PixelImage<float> Values(Scene scene, ViewKind view, RenderSettings? settings = null) =>
        Run(renderer => renderer.RenderValues(scene, (settings ?? Plain) with { View = view }));

    public static PixelImage<byte> Picture(Scene scene, RenderSettings? settings = null) =>
        Run(renderer => renderer.RenderImage(scene, settings ?? Plain));

    /// <summary>A camera that looks at a point from a distance, so many degrees from +y and round it.</summary>
    public static Camera Looking(float fromVertical, float azimuth, float distance, Vector3 target = default) =>
        new() { Eye = target + Direction(fromVertical, azimuth) * distance, Target = target };

    public static Vector3 Direction(float fromVertical, float azimuth)
    {
        (float sine, float cosine) = float.SinCosPi(fromVertical / 180);
        return new Vector3(sine * float.SinPi(azimuth / 180), cosine, sine * float.CosPi(azimuth / 180));
    }

    public static Light Sun(float elevation, float azimuth, float size = 4) =>
        new() { Direction = -Direction(90 - elevation, azimuth), AngularSize = size };

    public static IEnumerable<(int X, int Y)> Pixels<T>(this PixelImage<T> image)
        where T : unmanaged => Enumerable.Range(0, image.Width * image.Height).Select(i => (i % image.Width, i / image.Width));

    /// <summary>The pixels that hit something. A test that saw next to nothing would prove nothing, so it fails.</summary>
    public static List<(int X, int Y)> Covered(this PixelImage<float> image)
    {
        List<(int, int)> covered = [.. image.Pixels().Where(image.Covers)];
        Assert.True(covered.Count > image.Width * image.Height / 50, $"Only {covered.Count} pixels hit anything.");
        return covered;
    }

    public static bool Covers(this PixelImage<float> image, (int X, int Y) pixel) => !float.IsNaN(image.At(pixel));

    public static float At(this PixelImage<float> image, (int X, int Y) pixel) => image[pixel.X, pixel.Y][0];

    public static Vector3 Vector(this PixelImage<float> image, (int X, int Y) pixel) => new(image[pixel.X, pixel.Y]);

    public static double Share<T>(this IReadOnlyCollection<T> items, Func<T, bool> counts) =>
        (double)items.Count(counts) / items.Count;

    /// <summary>A square map whose texel (x, y) has this colour.</summary>
    public static TextureMap Map(int size, Func<int, int, Vector3> color)
    {
        var image = new PixelImage<byte>(size, size, 3);
        foreach ((int x, int y) in image.Pixels())
        {
            for (int channel = 0; channel < 3; channel++)
            {
                image[x, y][channel] = (byte)MathF.Round(255 * color(x, y)[channel]);
            }
        }

        return new TextureMap(image);
    }
}
