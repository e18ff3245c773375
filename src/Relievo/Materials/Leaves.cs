using System.Runtime.CompilerServices;
using static Relievo.Shaping;

namespace Relievo;

/// <summary>A clipped evergreen in flower: leaves heaped in clumps, young and light on top, old and dark beneath.</summary>
internal static class Leaves
{
    private const int Size = 512, Count = 2300, Blossoms = 46;
    private const float Depth = 0.09f;

    // A height field has no undersides. A steep, dark slope this wide stands in for the shade there.
    private const float Skirt = 0.007f;

    private static readonly Vector3 Shade = Rgb(0x1E2C14);

    public static Material Create()
    {
        // Each leaf is laid into the heap once, which is far less work than asking every texel which leaves cover it.
        var heap = new Paint[Size * Size];
        Array.Fill(heap, new Paint(0, Shade, 1));
        for (int i = 0; i < Count + Blossoms; i++)
        {
            Lay(heap, Noise.Random(i, 0, 71), Noise.Random(i, 1, 71), blossom: i >= Count);
        }

        return MaterialPainter.Create("leaves", Size, Depth, uv => heap[(int)(uv.Y * Size) * Size + (int)(uv.X * Size)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Lay(Paint[] heap, Vector4 place, Vector4 look, bool blossom)
    {
        var middle = new Vector2(place.X, place.Y);
        Vector4 clump = Noise.Octaves(middle, 4, 72);
        float rank = blossom ? 1.05f : place.Z * place.Z, length = blossom ? 0.013f + 0.005f * look.X : 0.024f + 0.014f * look.X;
        float level = 0.026f + 0.034f * rank + 0.02f * clump.Sum();
        Vector3 green = Vector3.Lerp(Rgb(0x2C4A20), Rgb(0x748F3A), Saturate(0.55f * rank + 0.4f * look.Y + 0.3f * clump.Sum()));
        (float sin, float cos) = float.SinCosPi(2 * place.W);
        int reach = (int)((length + 1.5f * Skirt) * Size) + 1;
        for (int y = (int)(middle.Y * Size) - reach, bottom = y + 2 * reach; y <= bottom; y++)
        {
            for (int x = (int)(middle.X * Size) - reach, right = x + 2 * reach; x <= right; x++)
            {
                Vector2 offset = (new Vector2(x + 0.5f, y + 0.5f) / Size - middle) / length;
                var p = new Vector2(cos * offset.X + sin * offset.Y, cos * offset.Y - sin * offset.X);
                float inside = length * (blossom
                    ? 0.75f + 0.25f * MathF.Cos(5 * MathF.Atan2(p.Y, p.X)) - p.Length()
                    : 0.46f * (1 - p.X * p.X) * (1 - 0.25f * p.X) - MathF.Abs(p.Y));
                if (inside <= -Skirt)
                {
                    continue;
                }

                // A leaf is tilted, arched along its rib and folded across it.
                float height = level + length * ((look.Z - 0.3f) * 0.5f * p.X + (look.W - 0.5f) * 0.9f * p.Y
                    - 0.15f * p.X * p.X + 0.3f * MathF.Abs(p.Y)) - 0.05f * Ramp(-0.001f, -Skirt, inside);
                Vector3 color = blossom
                    ? Vector3.Lerp(
                        Rgb(0xE8C060), Vector3.Lerp(Rgb(0xF2DCD8), Rgb(0xD9668C), look.Y), Ramp(0.15f, 0.3f, p.Length()))
                    : green * (1 + 0.25f * Ramp(0.07f, 0, MathF.Abs(p.Y)));
                ref Paint texel = ref heap[(y & (Size - 1)) * Size + (x & (Size - 1))];
                float lit = Ramp(-0.0015f, 0.0015f, inside);
                texel = height > texel.Height ? new Paint(height, Vector3.Lerp(Shade, color, lit), 1 - 0.45f * lit) : texel;
            }
        }
    }
}
