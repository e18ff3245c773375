using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>Field stones of granite, basalt and sandstone, polished by feet, bedded in grit with moss in the joints.</summary>
internal static class Cobbles
{
    private const float Depth = 0.05f;

    public static Material Create()
    {
        var bed = new StoneBed(58, seed: 3);
        Vector3[] rocks =
        [
            Rgb(0x6A6967), Rgb(0x807E7A), Rgb(0x8F897E), Rgb(0x9E9484),
            Rgb(0x837A70), Rgb(0xAB9C84), Rgb(0x977F6E), Rgb(0x78726A),
        ];
        return MaterialPainter.Create("cobbles", 1024, Depth, uv => PaintAt(bed, rocks, uv));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(StoneBed bed, Vector3[] rocks, Vector2 uv)
    {
        Vector4 broad = Noise.Octaves(uv, 4, 11), bend = Noise.Octaves(uv, 4, 12), fine = Noise.Octaves(uv, 64, 13);
        var warp = new Vector2(broad.Sum(0.4f), bend.Sum(0.4f));
        (StoneBed.Stone stone, Vector2 local) = bed.At(uv + 0.017f * warp);
        Vector2 own = uv + new Vector2(stone.Look.Z, stone.Look.W);
        Vector4 body = Noise.Octaves(own, 16, 14);
        float inside = stone.Inside(local) - 0.0022f + 0.0007f * body.Sum();

        Paint joint = Joint(uv, inside, broad, bend, fine);
        if (inside < -0.003f)
        {
            return joint;
        }

        Paint rock = Rock(stone, rocks[(int)(stone.Look.X * rocks.Length)], local, own, inside, body, fine);

        // Dust, and the green of the moss, climb a little way up each stone.
        float buried = Ramp(0.013f, 0, rock.Height - joint.Height + 0.004f * body.Sum(0.8f));
        rock = rock with
        {
            Color = Vector3.Lerp(rock.Color, joint.Color, 0.6f * buried),
            Roughness = float.Lerp(rock.Roughness, 0.95f, buried),
        };
        return Paint.Highest(rock, joint, 0.0007f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Rock(
        StoneBed.Stone stone, Vector3 color, Vector2 local, Vector2 own, float inside, Vector4 body, Vector4 fine)
    {
        // Bedding planes: thin layers that have flaked off one by one.
        float strata = Vector2.Dot(local, new Vector2(stone.Shape.Y - 0.5f, stone.Shape.Z - 0.5f)) * 70 + 0.9f * body.Sum(0.55f);
        float flakes = Ramp(0.75f, 1, Fraction(strata)) - Fraction(strata), layered = Ramp(0.4f, 0.9f, stone.Look.Y);
        (float pit, _) = Noise.Grains(own + 0.0015f * new Vector2(fine.X, fine.Y), 128, 0.14f, 15);
        pit *= Ramp(0, 0.6f, body.X);

        float top = 0.022f + 0.2f * stone.Radius + 0.008f * stone.Shape.X;
        float crown = top + stone.Crown(local) + 0.0011f * body.Sum(0.48f) + 0.00016f * fine.Sum(0.6f)
            + 0.0008f * layered * flakes - 0.0013f * pit;
        float height = crown * (0.22f + 0.78f * Shoulder(inside / (0.42f * stone.Radius))) + 4 * float.MinNative(inside, 0);

        float speckle = (fine.W + 0.7f * fine.Z) * (0.04f + 0.11f * (1 - layered));
        float vein = Ramp(0.07f, 0.01f, MathF.Abs(0.4f * strata - 0.2f)) * Ramp(0.25f, 0.15f, stone.Look.Z);
        color = Vector3.Lerp(color, Rgb(0x9A7650), 0.4f * Ramp(0.1f, 0.9f, body.Y * 0.4f - body.X + 0.2f * fine.X));
        color *= 1 + 0.075f * body.Sum(0.85f) + 0.04f * fine.Sum(0.8f) + speckle + 0.1f * layered * (flakes + 0.3f) - 0.4f * pit;
        color = Vector3.Lerp(color, Rgb(0xD2CCBE), 0.55f * vein);
        float lichen = Ramp(0.85f, 1, body.Sum(0.7f) + 0.3f * fine.Sum(0.8f) - 0.5f * stone.Shape.Z);
        color = Vector3.Lerp(color, Rgb(0xBDBBA0), 0.6f * lichen);
        float polish = Ramp(-0.012f, -0.002f, height - top);
        return new Paint(height, color * (0.94f + 0.1f * polish), 0.8f - 0.3f * polish + 0.07f * body.Z + 0.3f * (lichen + pit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Joint(Vector2 uv, float inside, Vector4 broad, Vector4 bend, Vector4 fine)
    {
        float level = 0.0085f + 0.0035f * bend.Y + 0.0012f * broad.W;
        Vector3 earth = Vector3.Lerp(Rgb(0x4A4034), Rgb(0x7D705C), Saturate(0.5f + 0.5f * bend.Sum(0.8f)));
        if (inside > 0.022f)
        {
            return new Paint(level, earth, 1);
        }

        (float grit, float gritId) = Noise.Grains(uv, 256, 0.8f, 16);
        (float pebble, float pebbleId) = Noise.Grains(uv + 0.0025f * new Vector2(fine.X, bend.W + 0.4f * fine.Y), 64, 0.5f, 17);
        var soil = new Paint(level + 0.0006f * fine.Sum() + 0.0012f * grit, earth * (1 + grit * (gritId - 0.3f) * 0.8f), 0.97f);
        Vector3 gravel = Vector3.Lerp(Rgb(0x5E5C5A), Rgb(0xB3A58E), pebbleId) * (1 + 0.08f * fine.W);
        soil = Paint.Highest(soil, new Paint(level - 0.002f + 0.0085f * pebble, gravel, 0.7f), 0.0005f);

        float growth = Ramp(-0.1f, 0.55f, broad.X - 0.6f * bend.Y + 0.35f * bend.W + 0.15f * fine.Sum());
        Vector3 green = Vector3.Lerp(Rgb(0x3C4826), Rgb(0x7C8648), Saturate(0.35f + 0.3f * fine.Sum(0.9f) + 0.4f * grit));
        float cushion = level - 0.003f + growth * (0.0105f + 0.0016f * fine.Sum(0.6f) + 0.0012f * grit);
        return Paint.Highest(soil, new Paint(cushion, green, 1), 0.0012f);
    }
}
