using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo;

/// <summary>Turns a function over a repeating one-metre tile into a material's maps.</summary>
internal static class MaterialPainter
{
    /// <summary>Paints a square of <paramref name="size"/> texels, a power of two. Heights run from 0 to the depth.</summary>
    public static Material Create(string name, int size, float depth, Func<Vector2, Paint> paintAt)
    {
        var heights = new float[size * size];
        var samples = new ushort[size * size];
        PixelImage<byte> color = new(size, size, 3), packed = new(size, size, 3);
        Parallel.For(0, size, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            for (int x = 0, i = y * size; x < size; x++, i++)
            {
                Paint paint = paintAt(new Vector2(x + 0.5f, y + 0.5f) / size);
                heights[i] = float.ClampNative(paint.Height, 0, depth);
                samples[i] = HeightField.Quantise(paint.Height / depth);
                color.Samples[3 * i] = ToByte(paint.Color.X);
                color.Samples[3 * i + 1] = ToByte(paint.Color.Y);
                color.Samples[3 * i + 2] = ToByte(paint.Color.Z);
                packed.Samples[3 * i + 1] = ToByte(paint.Roughness);
                packed.Samples[3 * i + 2] = ToByte(paint.Metalness);
            }
        });
        Parallel.For(0, size, y => Occlude(heights, size, y, packed.Samples));

        bool hasMetal = false;
        for (int i = 2; i < packed.Samples.Length && !hasMetal; i += 3)
        {
            hasMetal = packed.Samples[i] > 0;
        }

        return new Material
        {
            Name = name,
            Height = new HeightField(size, size, samples),
            Depth = depth,
            Color = new TextureMap(color),
            Occlusion = new TextureMap(packed, 0),
            Roughness = new TextureMap(packed, 1),
            Metalness = hasMetal ? new TextureMap(packed, 2) : null,
            MetalnessFactor = hasMetal ? 1 : 0,
        };
    }

    /// <summary>
    /// One row of ambient occlusion, from the horizon in eight directions (Bavoil et al. 2008). Traced occlusion, as
    /// <c>bake</c> makes it, would take longer than all the rest of a built-in material.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Occlude(float[] heights, int size, int y, byte[] packed)
    {
        ReadOnlySpan<int> steps = [1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1];
        Span<float> shifted = stackalloc float[size];
        Span<Vector<float>> own = Lanes(heights.AsSpan(y * size, size)), other = Lanes(shifted);
        Span<Vector<float>> open = stackalloc Vector<float>[own.Length], horizon = stackalloc Vector<float>[own.Length];
        for (int direction = 0; direction < 8; direction++)
        {
            (int dx, int dy) = (steps[2 * direction], steps[2 * direction + 1]);
            horizon.Clear();
            for (int reach = 2; reach < size / 14; reach += (reach + 1) / 2)
            {
                ReadOnlySpan<float> row = heights.AsSpan(((y + dy * reach) & (size - 1)) * size, size);
                int shift = (dx * reach) & (size - 1);
                row[shift..].CopyTo(shifted);
                row[..shift].CopyTo(shifted[(size - shift)..]);
                float perMetre = size / (reach * MathF.Sqrt(dx * dx + dy * dy));
                for (int x = 0; x < own.Length; x++)
                {
                    horizon[x] = Vector.MaxNative((other[x] - own[x]) * perMetre, horizon[x]);
                }
            }

            // The cosine-weighted share of sky above a horizon of slope s is 1 / (1 + s²).
            for (int x = 0; x < own.Length; x++)
            {
                open[x] += Vector<float>.One / (Vector<float>.One + horizon[x] * horizon[x]);
            }
        }

        Span<float> sums = MemoryMarshal.Cast<Vector<float>, float>(open);
        for (int x = 0; x < size; x++)
        {
            packed[3 * (y * size + x)] = ToByte(sums[x] / 8);
        }

        static Span<Vector<float>> Lanes(Span<float> row) => MemoryMarshal.Cast<float, Vector<float>>(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte ToByte(float value) => (byte)float.ConvertToIntegerNative<int>(Shaping.Saturate(value) * 255 + 0.5f);
}
