using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>Glazed tiles in the star-and-cross pattern, each set by hand at a slightly different tilt.</summary>
internal static class Tiles
{
    private const int Stars = 4;
    private const float Depth = 0.012f;

    public static Material Create() => MaterialPainter.Create("tiles", 1024, Depth, PaintAt);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(Vector2 uv)
    {
        // A star is two squares, one turned by 45°, whose points touch its neighbours'. What is left between stars is a cross.
        const float HalfSide = 0.35355f;
        Vector2 p = uv * Stars, local = Wrapped(p), size = Vector2.Abs(local);
        float star = HalfSide - float.MinNative(float.MaxNative(size.X, size.Y), (size.X + size.Y) * 0.7071f);
        float middle = 0.15f - float.MaxNative(float.MaxNative(size.X, size.Y), (size.X + size.Y) * 0.7071f);
        int piece = star < 0 ? 0 : middle < 0 ? 1 : 2;
        Vector2 center = piece == 0 ? Vector2.Round(p - new Vector2(0.5f)) + new Vector2(0.5f) : p - local;
        Vector4 random = Noise.Random((int)(center.X + Stars) % Stars, (int)(center.Y + Stars) % Stars, 51 + piece);

        Vector2 own = uv + new Vector2(random.Y, random.Z);
        Vector4 cloud = Noise.Octaves(own, 16, 54), fine = Noise.Octaves(uv, 64, 55);
        float inside = float.MinNative(MathF.Abs(star), MathF.Abs(middle)) / Stars - 0.0028f + 0.0005f * fine.Sum();
        float height =
            0.009f + 0.0018f * random.W + 0.004f * Vector2.Dot(p - center, new Vector2(random.Y - 0.5f, random.Z - 0.5f))
            + 0.00022f * cloud.Sum(0.25f) - 0.004f * (1 - Shoulder(inside / 0.007f)) + 5 * float.MinNative(inside, 0);
        Vector3 glaze = piece switch
        {
            0 => Vector3.Lerp(Rgb(0x17557F), Rgb(0x1F7C94), random.X),
            1 => Vector3.Lerp(Rgb(0x9CCBC4), Rgb(0xE0E2D0), random.X),
            _ => Vector3.Lerp(Rgb(0xC98F3C), Rgb(0xDDB05A), random.X),
        };

        // The glaze runs thin over the edges, and the clay shows through.
        glaze =
            Vector3.Lerp(glaze * (1 + 0.07f * cloud.Sum(0.7f)), Rgb(0xC8B79C), 0.5f * Ramp(0.003f, 0, inside + 0.001f * cloud.Z));
        var grout = new Paint(0.0012f + 0.0005f * fine.Sum(), Rgb(0xA39C8A) * (1 + 0.1f * fine.Sum(1)), 0.95f);
        return Paint.Highest(new Paint(height, glaze, 0.2f + 0.05f * cloud.Y), grout, 0.001f);
    }
}
