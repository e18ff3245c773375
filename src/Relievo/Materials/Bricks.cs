using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>An old wall of hand-made bricks: unevenly fired, chipped and spalled, in raked lime mortar.</summary>
internal static class Bricks
{
    private const float Depth = 0.035f;

    public static Material Create()
    {
        var wall = new Masonry(4, 12, joint: 0.014f, chipSize: 0.026f, seed: 5);
        Vector3[] clays =
        [
            Rgb(0x6E524A), Rgb(0x875444), Rgb(0x9C5E48), Rgb(0xAA6C52),
            Rgb(0x96624E), Rgb(0xB47C5A), Rgb(0xA4684E), Rgb(0xC29A76),
        ];
        return MaterialPainter.Create("bricks", 1024, Depth, uv => PaintAt(wall, clays, uv));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(Masonry wall, Vector3[] clays, Vector2 uv)
    {
        Vector4 broad = Noise.Octaves(uv, 2, 1), wobble = Noise.Octaves(uv, 16, 2), fine = Noise.Octaves(uv, 64, 3);
        (Masonry.Block brick, Vector2 local) = wall.At(uv);

        // Each brick reads its own part of the noise, so that no pattern runs on into its neighbour.
        Vector2 own = uv + new Vector2(brick.Look.Z, brick.Look.W);
        Vector4 body = Noise.Octaves(own, 8, 16, 4), folds = Noise.Octaves(own + new Vector2(0, 0.006f * wobble.X), 16, 64, 5);
        float inside = InsideBox(local, brick.HalfSize, 0.004f) + 0.0011f * wobble.Sum(0.65f);
        float chip = brick.ChipDepth(local + 0.003f * new Vector2(wobble.Y + 0.5f * fine.X, wobble.Z + 0.4f * fine.Y));
        float spall = Ramp(0, 0.16f, body.Sum(0.62f) + 0.08f * fine.Sum() - 1.05f + 0.95f * brick.Shape.W * brick.Shape.W);
        float crease = Ramp(0.1f, 0, MathF.Abs(folds.Sum(0.4f))) * Ramp(0.1f, 0.6f, body.Y - wobble.X * 0.5f);
        (float pit, _) = Noise.Grains(own + 0.0014f * new Vector2(fine.X, fine.Y), 128, 0.1f, 6);
        pit *= Ramp(-0.2f, 0.5f, body.Z);
        float broken = float.MaxNative(spall, Ramp(0, 0.0012f, chip));

        float face = 0.0235f + 0.008f * brick.Shape.X
            + local.X * (brick.Shape.Y - 0.5f) * 0.035f + local.Y * (brick.Shape.Z - 0.5f) * 0.06f
            + 0.0007f * body.Sum() + 0.00022f * folds.Sum(0.6f) + (0.00016f + 0.0003f * broken) * fine.Sum(0.6f)
            - float.MaxNative(chip, spall * (0.0018f + 0.0008f * wobble.Sum(0.7f))) - 0.0007f * crease - 0.002f * pit;
        face -= 0.004f * (1 - Shoulder(inside / 0.005f)) + 9 * float.MaxNative(-inside, 0);

        float pick = brick.Look.X * (clays.Length - 1);
        Vector3 color = Vector3.Lerp(clays[(int)pick], clays[(int)pick + 1], Fraction(pick));
        float scorch = Ramp(0.1f, 1.3f, local.X / brick.HalfSize.X * (brick.Look.Y - 0.5f) * 1.7f + 0.6f * body.Sum(0.7f));
        color = Vector3.Lerp(color, Rgb(0x4C3836), 0.7f * scorch);
        color = Vector3.Lerp(color, Rgb(0xBE8462), 0.5f * broken);
        color *= 1 + 0.06f * folds.Sum(0.8f) + 0.07f * fine.Sum(1) + 0.05f * wobble.Sum(0.8f) - 0.22f * crease - 0.45f * pit;
        (float grit, float gritId) = Noise.Grains(uv, 256, 0.55f, 7);
        color = Vector3.Lerp(color, Rgb(0xD9C3A0), gritId < 0.05f ? 0.7f * grit : 0);

        // Lime smeared from the joints and salts drawn out by the rain settle in the face's hollows.
        float lime = Ramp(0.25f, 1.3f,
            0.6f * broad.Sum(0.8f) + 0.35f * wobble.Sum(0.9f) - 0.3f * fine.Sum(0.9f) + 0.45f * Ramp(0.012f, 0, inside));
        color = Vector3.Lerp(color, Rgb(0xC9B9A6), 0.5f * lime * (1 - broken));
        var clay = new Paint(face, color, 0.82f - 0.2f * scorch + 0.12f * float.MaxNative(broken, lime) + 0.05f * fine.Z);

        float washedOut = Ramp(0.2f, 0.7f, broad.W + 0.5f * broad.Y + 0.25f * wobble.Sum(0.7f));
        float bed = 0.014f + 0.002f * broad.Z - 0.0095f * washedOut + 0.0022f * Ramp(-0.007f, 0.001f, inside)
            + 0.0009f * wobble.Sum(0.7f) + 0.0004f * fine.Sum(0.7f) + 0.0008f * grit;
        Vector3 sand = Vector3.Lerp(Rgb(0xCBC0AC), Rgb(0x857B6A), Saturate(0.65f * washedOut + 0.2f + 0.25f * wobble.Sum(0.8f)));
        var mortar = new Paint(bed, sand * (1 + 0.06f * fine.Sum(1) + 0.5f * grit * (gritId - 0.55f)), 0.96f);

        Paint paint = Paint.Highest(clay, mortar, 0.0012f);
        float soot = Ramp(-0.2f, 1, Noise.Octaves(uv, 8, 2, 8).Sum(0.7f));
        return paint with { Color = paint.Color * (1 - 0.2f * soot) };
    }
}
