using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>A round basin in a slate tile, where drops fall and rings spread. Only the basin's texels ever change.</summary>
internal static class Ripple
{
    /// <summary>The seconds after which the motion repeats.</summary>
    public const float Period = 3;

    private const int Size = 512, Margin = 56;
    private const float Depth = 0.06f, Radius = 0.38f, RestHeight = 0.028f;

    private static readonly TexelRegion Basin = new(Margin, Margin, Size - 2 * Margin, Size - 2 * Margin);

    // Where each drop lands, and at what share of the period.
    private static readonly Vector3[] Drops = [new(0.03f, 0.04f, 0.58f), new(-0.15f, -0.12f, 0.86f), new(0.17f, -0.13f, 0.25f)];

    // Kept by the field's identity, so that a user's material that happens to be called "ripple" is left alone.
    private static readonly ConditionalWeakTable<HeightField, StrongBox<float>> Phases = [];

    public static Material Create()
    {
        Material material = MaterialPainter.Create("ripple", Size, Depth, PaintAt) with { Level = 1 };
        Phases.Add(material.Height, new StrongBox<float>(float.NaN));
        MoveTo(material.Height, 0);
        return material;
    }

    public static bool Owns(HeightField field) => Phases.TryGetValue(field, out _);

    public static void MoveTo(HeightField field, float time)
    {
        float phase = Fraction(time / Period);
        if (!Phases.TryGetValue(field, out StrongBox<float>? shown) || shown.Value == phase)
        {
            return;
        }

        var samples = new ushort[Basin.Width * Basin.Height];
        Parallel.For(0, Basin.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (row) =>
        {
            for (int column = 0; column < Basin.Width; column++)
            {
                (int x, int y) = (Basin.X + column, Basin.Y + row);
                Vector2 p = new Vector2(x + 0.5f, y + 0.5f) / Size - new Vector2(0.5f);
                float free = Ramp(Radius - 0.004f, Radius - 0.05f, p.Length());
                samples[row * Basin.Width + column] = free > 0
                    ? HeightField.Quantise((RestHeight + free * Waves(p, phase)) / Depth)
                    : field.Samples[y * Size + x];
            }
        });
        field.Update(Basin, samples);
        shown.Value = phase;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Waves(Vector2 p, float phase)
    {
        float height = 0;
        foreach (Vector3 drop in Drops)
        {
            // A packet of rings that widens and dies as it travels; its crests outrun it, as on deep water.
            float age = Fraction(phase - drop.Z), distance = new Vector3(p.X - drop.X, p.Y - drop.Y, 0.012f).Length();
            float envelope =
                Ramp(0.07f + 0.22f * age, 0, MathF.Abs(distance - 0.45f * age)) * Ramp(0, 0.04f, age) * Ramp(1, 0, age);
            height += envelope > 0 ? 0.013f * envelope * MathF.Cos(distance * 85 - age * 60) : 0;
        }

        return height;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(Vector2 uv)
    {
        Vector2 p = uv - new Vector2(0.5f);
        Vector4 cloud = Noise.Octaves(uv, 4, 31), fine = Noise.Octaves(uv, 32, 32);
        float radius = p.Length(), edge = InsideBox(p, new Vector2(0.496f), 0.01f);
        float cleft = 4 * cloud.Sum(0.55f), layers = MathF.Floor(cleft) + Ramp(0.7f, 1, Fraction(cleft));
        var slate = new Paint(
            0.044f + 0.0007f * layers + 0.0002f * fine.Sum() - 0.01f * (1 - Shoulder(edge / 0.008f)),
            Rgb(0x77746F) * (1 + 0.04f * layers + 0.05f * fine.Sum(0.9f)) * (0.5f + 0.5f * Ramp(0, 0.004f, edge)),
            0.7f);
        var liquid = new Paint(RestHeight, Vector3.Lerp(Rgb(0x2FA3A8), Rgb(0x17667A), Ramp(0.1f, Radius, radius)), 0.2f, 0.3f);
        float rim = Shoulder(1 - MathF.Abs(radius - Radius - 0.02f) / 0.02f);
        var bronze =
            new Paint(0.02f + 0.04f * rim, Rgb(0xD9A860) * (0.92f + 0.07f * fine.Sum(0.8f)), 0.38f + 0.08f * fine.Y, 0.85f);
        return Paint.Highest(radius < Radius + 0.02f ? liquid : slate, bronze, 0.002f);
    }
}
