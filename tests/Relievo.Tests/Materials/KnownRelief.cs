using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>The maps of a tiling surface whose normals are known in closed form, as PNG files.</summary>
internal static class KnownRelief
{
    public const float Depth = 0.03f;

    public static float At(float u, float v) =>
        0.5f + 0.3f * MathF.Sin(MathF.Tau * 2 * u) * MathF.Cos(MathF.Tau * 3 * v) + 0.2f * MathF.Sin(MathF.Tau * (3 * u + v));

    public static float Inverse(float u, float v) => 1 - At(u, v);

    public static byte[] Height(int size = 64, Func<float, float, float>? at = null) => ImageFiles.EncodePng(
        new PixelImage<ushort>(
            size, size, 1, HeightField.FromFunction(size, size, uv => (at ?? At)(uv.X, uv.Y)).Samples.ToArray()));

    public static byte[] Normals(
        GreenConvention green = GreenConvention.Gl, int size = 64, Func<float, float, float>? at = null) =>
        Png(size, (u, v) => Normal(u, v, green, at));

    /// <summary>The normal as a colour. v runs down the image, and OpenGL's green up it.</summary>
    public static float[] Normal(
        float u, float v, GreenConvention green = GreenConvention.Gl, Func<float, float, float>? at = null)
    {
        const float Step = 1e-3f;
        at ??= At;
        Vector2 slope = new Vector2(at(u + Step, v) - at(u - Step, v), at(u, v + Step) - at(u, v - Step)) * Depth / (2 * Step);
        Vector3 normal = Vector3.Normalize(new Vector3(-slope.X, green == GreenConvention.Gl ? slope.Y : -slope.Y, 1));
        return [normal.X / 2 + 0.5f, normal.Y / 2 + 0.5f, normal.Z / 2 + 0.5f];
    }

    /// <summary>An 8-bit image with as many channels as the function gives.</summary>
    public static byte[] Png(int size, Func<float, float, float[]> at) => ImageFiles.EncodePng(new PixelImage<byte>(
        size, size, at(0, 0).Length,
        [.. Enumerable.Range(0, size * size).SelectMany(i => at((i % size + 0.5f) / size, (i / size + 0.5f) / size))
            .Select(value => (byte)(Math.Clamp(value, 0, 1) * 255 + 0.5f))]));
}
