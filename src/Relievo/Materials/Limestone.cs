using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>Weathered limestone, as rough-faced ashlar and as the carved drums of a column.</summary>
internal static class Limestone
{
    private const float AshlarDepth = 0.04f, CarvedDepth = 0.045f;

    public static Material CreateAshlar()
    {
        var wall = new Masonry(2, 4, joint: 0.009f, chipSize: 0.05f, seed: 9);
        return MaterialPainter.Create("ashlar", 1024, AshlarDepth, uv => Ashlar(wall, uv));
    }

    public static Material CreateCarved() => MaterialPainter.Create("carved", 1024, CarvedDepth, Carved);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Ashlar(Masonry wall, Vector2 uv)
    {
        (Masonry.Block block, Vector2 local) = wall.At(uv);
        Vector2 own = uv + new Vector2(block.Look.Z, block.Look.W);
        Vector4 body = Noise.Octaves(own, 4, 8, 41), wobble = Noise.Octaves(uv, 16, 42);
        float inside = InsideBox(local, block.HalfSize, 0.008f) + 0.0014f * wobble.Sum(0.6f);
        float chip = block.ChipDepth(local + 0.006f * new Vector2(wobble.X + 0.4f * wobble.Z, wobble.Y + 0.4f * wobble.W));

        // The face was split, not sawn: it steps from one bed of the stone to the next.
        float beds = 2.2f * body.Sum(0.55f) + 0.12f * wobble.Sum(0.8f);
        float face = 0.028f + 0.006f * block.Shape.X + local.X * (block.Shape.Y - 0.5f) * 0.016f
            + 0.0013f * (MathF.Floor(beds) + Ramp(0.6f, 1, Fraction(beds))) - 0.8f * chip
            - 0.008f * (1 - Shoulder(inside / 0.014f)) - 8 * float.MaxNative(-inside, 0);
        Paint stone = Weathered(own, face, Ramp(0.03f, 0, inside) * 0.45f, wobble);
        Vector3 tint = Vector3.Lerp(new Vector3(0.86f, 0.86f, 0.87f), new Vector3(1.03f, 1, 0.95f), block.Look.X);
        var mortar = new Paint(0.007f + 0.003f * wobble.Sum(0.7f), Rgb(0x7D7462) * (1 + 0.15f * wobble.Sum(1)), 1);
        return Paint.Highest(stone with { Color = stone.Color * tint }, mortar, 0.002f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Carved(Vector2 uv)
    {
        Vector4 wear = Noise.Octaves(uv, 8, 43), wobble = Noise.Octaves(uv, 16, 44);

        // From the middle of the tile outward: twisted flutes, a roll, a string of beads, a fillet and a band of rosettes.
        float y = MathF.Abs(uv.Y - 0.5f), twist = Fraction(8 * (uv.X + 0.75f * uv.Y)) - 0.5f;
        float cable = 0.006f + 0.031f * Shoulder(1 - MathF.Abs(twist) / 0.38f);
        float fillet = 0.021f * Shoulder(1 - (0.5f - MathF.Abs(twist)) / 0.12f);
        float height = float.MaxNative(cable, fillet) * Shoulder((0.325f - y) / 0.03f);
        height = float.MaxNative(height, 0.0435f * Shoulder(1 - MathF.Abs(y - 0.333f) / 0.022f));
        float bead = new Vector2((Fraction(24 * uv.X) - 0.5f) / 24, y - 0.375f).Length();
        height = float.MaxNative(height, 0.012f + 0.022f * Shoulder(1 - bead / 0.02f) - 0.01f * Ramp(0.33f, 0.3f, y));
        height = float.MaxNative(height, 0.04f * Shoulder((0.009f - MathF.Abs(y - 0.405f)) / 0.004f));
        if (y > 0.41f)
        {
            height = float.MaxNative(height, Rosette(new Vector2((Fraction(6 * uv.X) - 0.5f) / 6, 0.5f - y)));
        }

        float broken = Ramp(0.55f, 0.85f, wear.Sum(0.55f)) * Ramp(0.02f, 0.04f, height);
        return Weathered(uv, height - broken * (0.007f + 0.002f * wobble.Sum(0.7f)), Ramp(0.03f, 0.006f, height) * 0.8f, wobble);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Rosette(Vector2 p)
    {
        float radius = p.Length(), across = MathF.Abs(Fraction(4 * float.Atan2Pi(p.Y, p.X) + 0.5f) - 0.5f) * 2;
        float inside = float.MinNative(0.077f - 0.02f * across * across - radius, (1 - across) * radius * 0.39f);
        float petal = Shoulder(inside / 0.005f) * (0.008f + 0.24f * radius - 0.006f * Ramp(0.004f, 0.016f, inside));
        return 0.012f + float.MaxNative(petal, 0.026f * Shoulder(1 - radius / 0.019f));
    }

    /// <summary>
    /// Adds the stone's grain, pores and stains. Dirt gathers where the carving gives <paramref name="shelter"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Weathered(Vector2 uv, float height, float shelter, Vector4 wobble)
    {
        Vector4 layers = Noise.Octaves(uv, 2, 8, 45), fine = Noise.Octaves(uv, 64, 46);
        float pore = Ramp(0.55f, 0.95f, 0.6f * fine.Y + 0.45f * fine.X + 0.45f * layers.Z + 0.25f * wobble.Y);
        Vector3 color = Vector3.Lerp(Rgb(0xD2C4A8), Rgb(0xBDA37C), Ramp(-0.5f, 0.9f, layers.Sum(0.7f)));
        color = Vector3.Lerp(color, Rgb(0x7A6C56), Saturate(shelter * (0.7f + 0.4f * wobble.Sum(0.8f))));
        color = Vector3.Lerp(
            color, Rgb(0x8A867A), 0.45f * Ramp(0.3f, 1.1f, 0.5f * wobble.Sum(0.8f) - layers.Y + 0.2f * fine.Sum(0.9f)));
        color *= 1 + 0.035f * fine.Sum(1) + 0.025f * wobble.Sum(0.9f) - 0.35f * pore;
        return new Paint(
            height + 0.00045f * wobble.Sum(0.6f) + 0.00016f * fine.Sum(0.6f) - 0.0018f * pore, color, 0.8f + 0.15f * pore);
    }
}
