using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>What sandstone wears down to: sharp gravel, and sand that the wind has rippled.</summary>
internal static class Sediment
{
    private const float GravelDepth = 0.028f, SandDepth = 0.014f;

    private static readonly Vector3 SandColor = Rgb(0xCFA271);

    public static Material CreateGravel()
    {
        var bed = new StoneBed(420, seed: 8);
        Vector3[] rocks =
        [
            Rgb(0xA86E4C), Rgb(0xBC8A62), Rgb(0x96644A), Rgb(0xC8A67E),
            Rgb(0x988470), Rgb(0xB07A56), Rgb(0xA68A6C), Rgb(0x80624E),
        ];
        return MaterialPainter.Create("gravel", 1024, GravelDepth, uv => Gravel(bed, rocks, uv));
    }

    public static Material CreateSand() => MaterialPainter.Create("sand", 1024, SandDepth, Sand);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Gravel(StoneBed bed, Vector3[] rocks, Vector2 uv)
    {
        Vector4 broad = Noise.Octaves(uv, 8, 61), bend = Noise.Octaves(uv, 8, 62), fine = Noise.Octaves(uv, 64, 63);
        float level = 0.004f + 0.002f * broad.X;
        (float grit, float gritId) = Noise.Grains(uv, 256, 0.8f, 64);
        float shade = 0.84f + 0.04f * bend.Sum() + 0.45f * grit * (gritId - 0.55f);
        var soil = new Paint(level + 0.0013f * grit, SandColor * shade, 1);
        (float chip, float chipId) = Noise.Grains(uv + 0.003f * new Vector2(fine.X, bend.W), 64, 0.75f, 65);
        Vector3 chipColor = rocks[(int)(chipId * rocks.Length) % rocks.Length] * (1 + 0.06f * fine.W);
        soil = Paint.Highest(soil, new Paint(level - 0.002f + 0.011f * chip, chipColor, 0.85f), 0.0005f);

        // Each stone keeps a share of its cell, so that they come in all sizes and the smallest vanish.
        (StoneBed.Stone stone, Vector2 local) = bed.At(uv + 0.007f * new Vector2(broad.Sum(0.4f), bend.Sum(0.4f)));
        float size = 1 - stone.Look.Y * stone.Look.Y;
        float inside = stone.Inside(local) - 0.0008f - 0.6f * stone.Radius * (1 - size) + 0.0004f * fine.Sum();
        float crown = 0.008f + size * (0.36f * stone.Radius + 0.006f * stone.Shape.X) + 1.7f * stone.Crown(local)
            + 0.0003f * fine.Sum(0.6f);
        float height = crown * Shoulder(inside / (0.33f * stone.Radius)) + 4 * float.MinNative(inside, 0);
        Vector3 color = rocks[(int)(stone.Look.X * rocks.Length)] * (0.92f + 0.16f * stone.Look.Z + 0.06f * fine.Sum(0.9f));
        color = Vector3.Lerp(color, soil.Color, 0.45f * Ramp(0.006f, 0, height - level));
        return Paint.Highest(soil, new Paint(height, color, 0.78f), 0.0006f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Sand(Vector2 uv)
    {
        Vector4 drift = Noise.Octaves(uv, 2, 66), swell = Noise.Octaves(uv, 4, 67), fine = Noise.Octaves(uv, 128, 68);

        // Two trains of ripples, one wave apart over the tile, give way to each other, so that crests fork and end.
        float crests = 3 * uv.X + 8 * uv.Y + 0.75f * drift.Sum(0.42f);
        float ripple = float.Lerp(Wave(crests), Wave(crests + uv.Y), Ramp(-0.35f, 0.35f, swell.X));
        (float grain, float grainId) = Noise.Grains(uv, 128, 0.09f, 69);
        grain *= Ramp(0.6f, 0.1f, ripple);
        float height = 0.0016f + 0.0105f * ripple + 0.0012f * swell.Sum() + 0.0001f * fine.Sum(0.9f) + 0.0022f * grain;

        // Coarse, dark grains gather in the troughs.
        Vector3 color = SandColor * (0.95f + 0.08f * ripple + 0.02f * swell.Sum(0.8f) + 0.035f * (fine.Z + fine.Y));
        return new Paint(height, Vector3.Lerp(color, Rgb(0x7A5644) * (0.8f + 0.7f * grainId), Ramp(0, 0.3f, grain)), 0.95f);

        // The windward slope is long, and the lee short.
        static float Wave(float phase) =>
            SmoothMin(Ramp(0, 0.85f, Fraction(phase)), Ramp(1, 0.55f, Fraction(phase)), 0.15f) * 1.15f;
    }
}
