using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>Barrel tiles of terracotta, each lapping over the next one down the image, with lichen on their backs.</summary>
internal static class Roof
{
    private const int Columns = 5, Rows = 3;
    private const float Depth = 0.1f;

    public static Material Create() => MaterialPainter.Create("roof", 512, Depth, PaintAt);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(Vector2 uv)
    {
        Vector4 stain = Noise.Octaves(uv, 16, 4, 81), fine = Noise.Octaves(uv, 32, 82);
        (Vector2 channel, Vector4 under) = TileAt(uv + new Vector2(0.5f / Columns, 0.08f), 83);
        (Vector2 cover, Vector4 over) = TileAt(uv, 84);

        // A cover widens and rises towards its lower end, where it rests on the next.
        float radius = 0.056f + 0.014f * cover.Y, across = (cover.X - 0.008f * (over.Z - 0.5f)) / radius;
        float back = (0.078f + 0.016f * cover.Y + 0.005f * over.W) * (0.3f + 0.7f * Shoulder(1 - MathF.Abs(across)));
        Paint paint = MathF.Abs(across) < 1
            ? new Paint(back, Clay(over) * (0.75f + 0.25f * Ramp(0, 0.25f, cover.Y)), 0.8f)
            : new Paint(0.002f + 0.012f * channel.Y + 5 * channel.X * channel.X, Clay(under) * 0.8f, 0.9f);

        float lichen =
            Ramp(0.35f, 0.8f, 0.7f * fine.Sum(0.7f) + 0.5f * stain.X + 0.5f * over.Y - 0.25f) * Ramp(0.04f, 0.07f, paint.Height);
        Vector3 color = Vector3.Lerp(paint.Color, Rgb(0x54463C), 0.5f * Ramp(0, 1, stain.Sum(0.7f)));
        return new Paint(paint.Height + 0.0005f * fine.Sum(),
            Vector3.Lerp(color, Rgb(0xBDB48C), 0.6f * lichen) * (1 + 0.06f * fine.Sum(1)), paint.Roughness);
    }

    /// <summary>The metres across from a tile's middle and the share of the way down it; and its random numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector2 Local, Vector4 Random) TileAt(Vector2 uv, int seed)
    {
        int column = (int)(uv.X * Columns) % Columns;
        float down = (uv.Y + 0.09f + 0.05f * Noise.Random(column, -1, seed).X) * Rows;
        return (new Vector2((Fraction(uv.X * Columns) - 0.5f) / Columns, Fraction(down)),
            Noise.Random(column, (int)down % Rows, seed));
    }

    private static Vector3 Clay(Vector4 random) => Vector3.Lerp(Rgb(0x9A5A40), Rgb(0xCC9566), random.X);
}
