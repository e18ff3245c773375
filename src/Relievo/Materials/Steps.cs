using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>
/// Four inlaid panels in a lettered frame: a stepped well, fins, pins and a maze. Its walls are one texel wide and its thinnest
/// parts three, which is where searches that take steps go wrong.
/// </summary>
internal static class Steps
{
    private const int Size = 1024;
    private const float Depth = 0.05f, PanelHalf = 0.2109375f;

    // The strokes of RELIEVO, as pairs of digits (x, y) on a grid 4 wide and 6 tall.
    private static readonly string[] Letters =
        ["06003041423303 2346", "40000646 0333", "000646", "2026 1030 1636", "40000646 0333", "002640", "103041453616050110"];

    public static Material Create() => MaterialPainter.Create("steps", Size, Depth, PaintAt);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint PaintAt(Vector2 uv)
    {
        Vector4 cloud = Noise.Octaves(uv, 8, 21), fine = Noise.Octaves(uv, 64, 22);
        float vein = Ramp(0.09f, 0, MathF.Abs(Noise.Octaves(uv + new Vector2(0.03f * cloud.Sum(0.6f)), 4, 23).Sum()));
        var finishes = new Finishes(
            new Paint(
                0, Rgb(0xD8CFBC) * (1 + 0.035f * cloud.Sum(0.8f) + 0.015f * fine.Sum(1) - 0.13f * vein), 0.42f + 0.06f * fine.X),
            new Paint(0, Rgb(0x1C5560) * (1 + 0.16f * cloud.Sum(0.8f) + 0.06f * fine.Sum(1)), 0.3f + 0.08f * cloud.Z),
            new Paint(0, Rgb(0xE6B866) * (0.95f + 0.06f * cloud.Sum(0.9f)), 0.4f + 0.06f * cloud.W + 0.04f * fine.W, 0.85f),
            new Paint(0, Rgb(0xB0503A) * (1 + 0.09f * cloud.Sum(0.8f) + 0.05f * fine.Sum(1)), 0.55f));

        var p = new Vector2(Fraction(2 * uv.X) - 0.5f, Fraction(2 * uv.Y) - 0.5f) / 2;
        float inside = InsideBox(p, new Vector2(PanelHalf));
        Paint paint = inside < 0 ? Frame(uv, finishes) : (uv.X < 0.5f, uv.Y < 0.5f) switch
        {
            (true, true) => Well(p, inside, finishes),
            (false, true) => Fins(p, finishes),
            (true, false) => Pins(p, finishes),
            _ => Maze(p, finishes),
        };
        return Raise(paint, finishes.Brass, 1, 4f / Size - MathF.Abs(inside));
    }

    /// <summary>Lays a flat part at a share of the full depth, wherever <paramref name="inside"/> is positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Paint Raise(in Paint ground, in Paint finish, float level, float inside) =>
        Paint.Mix(ground, finish with { Height = level * Depth }, Saturate(inside * Size + 0.5f));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Frame(Vector2 uv, in Finishes finishes)
    {
        const float Unit = 0.0066f, Pitch = 7.5f;
        Paint paint = finishes.Marble with { Height = 0.94f * Depth };
        Vector2 fromCrossing = Wrapped(2 * uv) / 2;
        float diamond = 0.02f - (MathF.Abs(fromCrossing.X) + MathF.Abs(fromCrossing.Y)) * 0.7071f;
        paint = Raise(Raise(paint, finishes.Enamel, 0.7f, diamond), finishes.Brass, 1, diamond - 0.011f);
        if (MathF.Abs(uv.Y - 0.5f) < 0.03f)
        {
            float x = (Fraction(2 * uv.X) - 0.5f) / 2 / Unit + Pitch * Letters.Length / 2;
            if (x >= 0 && x < Pitch * Letters.Length)
            {
                var point = new Vector2(x % Pitch - (Pitch - 4) / 2, fromCrossing.Y / Unit + 3);
                paint = Raise(paint, finishes.Enamel, 0.78f, (0.48f - ToStrokes(point, Letters[(int)(x / Pitch)])) * Unit);
            }

            return paint;
        }

        (float across, float along) = MathF.Abs(fromCrossing.X) < MathF.Abs(fromCrossing.Y)
            ? (fromCrossing.X, fromCrossing.Y)
            : (fromCrossing.Y, fromCrossing.X);
        float groove = 1.5f / Size - MathF.Abs(MathF.Abs(MathF.Abs(across) - 6f / Size) - 6f / Size);
        return Raise(paint, finishes.Enamel, 0.8f, float.MinNative(groove, MathF.Abs(along) - 0.055f));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float ToStrokes(Vector2 point, string strokes)
    {
        float nearest = float.MaxValue;
        for (int i = 0; i + 3 < strokes.Length; i += strokes[i + 2] == ' ' ? 3 : 2)
        {
            if (strokes[i + 2] != ' ')
            {
                Vector2 from = new(strokes[i] - '0', strokes[i + 1] - '0'), to = new(strokes[i + 2] - '0', strokes[i + 3] - '0');
                nearest = float.MinNative(nearest, ToSegment(point, from, to));
            }
        }

        return nearest;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Well(Vector2 p, float inside, in Finishes finishes)
    {
        const float Tread = 20f / Size;
        float corners = (0.345f - MathF.Abs(p.X) - MathF.Abs(p.Y)) * 0.7071f, descent = float.MinNative(inside, corners);
        Paint paint = finishes.Clay with { Height = 0.84f * Depth };
        for (int step = 1; step <= 6; step++)
        {
            paint = Raise(paint, step == 6 ? finishes.Enamel : finishes.Marble, 0.84f - 0.14f * step, descent - step * Tread);
        }

        for (int tier = 1; tier <= 4; tier++)
        {
            paint = Raise(paint, finishes.Brass, 0.22f * tier, 0.068f - 0.0145f * tier - p.Length());
        }

        return paint;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Fins(Vector2 p, in Finishes finishes)
    {
        const int Count = 40;
        float radius = p.Length(), turn = float.Atan2Pi(p.Y, p.X) * Count / 2, nearest = MathF.Round(turn);
        float fin = 1.6f / Size - MathF.Abs(turn - nearest) * MathF.Tau / Count * radius;
        bool isLong = ((int)nearest & 1) == 0;
        Paint paint = Raise(finishes.Enamel with { Height = 0.2f * Depth }, finishes.Marble, 0.45f, radius - 0.19f);
        paint = Raise(paint, finishes.Brass, isLong ? 0.9f : 0.65f, float.MinNative(fin, radius - (isLong ? 0.04f : 0.11f)));
        paint = Raise(paint, finishes.Marble, 0.94f, 0.05f - radius);
        return Raise(paint, finishes.Clay, 0.7f, 0.034f - radius);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Pins(Vector2 p, in Finishes finishes)
    {
        const float Pitch = 36f / Size;
        Vector2 cell = Vector2.Clamp(Vector2.Round(p / Pitch), new Vector2(-5), new Vector2(5)), local = p - cell * Pitch;
        float wave = 0.5f + 0.5f * MathF.Cos(cell.Length() * 1.15f), radius = local.Length();
        Paint paint =
            Raise(finishes.Enamel with { Height = 0.15f * Depth }, finishes.Marble, 0.24f, 0.0075f + 0.006f * wave - radius);
        return Raise(paint, finishes.Brass, 0.55f + 0.42f * wave, 0.0018f + 0.0055f * wave - radius);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Paint Maze(Vector2 p, in Finishes finishes)
    {
        const float Pitch = 36f / Size;
        float wall = float.MinValue;
        Vector2 nearest = Vector2.Round(p / Pitch);

        // Each post grows a wall to its right or downward: a binary-tree maze.
        foreach (Vector2 post in (ReadOnlySpan<Vector2>)[nearest, nearest - Vector2.UnitX, nearest - Vector2.UnitY])
        {
            Vector2 half = (Noise.Random((int)post.X, (int)post.Y, 24).X < 0.5f ? Vector2.UnitX : Vector2.UnitY) * (Pitch / 2);
            wall = float.MaxNative(wall, InsideBox(p - post * Pitch - half, half + new Vector2(5f / Size)));
        }

        return Raise(finishes.Clay with { Height = 0.42f * Depth }, finishes.Marble, 0.86f, wall);
    }

    private readonly record struct Finishes(Paint Marble, Paint Enamel, Paint Brass, Paint Clay);
}
