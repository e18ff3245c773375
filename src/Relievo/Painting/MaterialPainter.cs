using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>Turns a function over a repeating one-metre tile into a material's maps.</summary>
internal static class MaterialPainter
{
    /// <summary>Paints a square of <paramref name="size"/> texels, a power of two. Heights run from 0 to the depth.</summary>
    public static Material Create(string name, int size, float depth, Func<Vector2, Paint> paintAt)
    {
        var samples = new ushort[size * size];
        PixelImage<byte> color = new(size, size, 3), packed = new(size, size, 3);
        Parallel.For(0, size, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            for (int x = 0, i = y * size; x < size; x++, i++)
            {
                Paint paint = paintAt(new Vector2(x + 0.5f, y + 0.5f) / size);
                samples[i] = HeightField.Quantise(paint.Height / depth);
                color.Samples[3 * i] = ToByte(paint.Color.X);
                color.Samples[3 * i + 1] = ToByte(paint.Color.Y);
                color.Samples[3 * i + 2] = ToByte(paint.Color.Z);
                packed.Samples[3 * i + 1] = ToByte(paint.Roughness);
                packed.Samples[3 * i + 2] = ToByte(paint.Metalness);
            }
        });

        // The grain of these materials hides the steps between so few directions.
        var height = new HeightField(size, size, samples);
        byte[] occlusion = OcclusionBaker.Bake(height, EdgeMode.Wrap, depth, directions: 8).Samples, texels = packed.Samples;
        bool hasMetal = false;
        for (int i = 0; i < occlusion.Length; i++)
        {
            texels[3 * i] = occlusion[i];
            hasMetal |= texels[3 * i + 2] > 0;
        }

        return new Material
        {
            Name = name,
            Height = height,
            Depth = depth,
            Color = new TextureMap(color),
            Occlusion = new TextureMap(packed, 0),
            Roughness = new TextureMap(packed, 1),
            Metalness = hasMetal ? new TextureMap(packed, 2) : null,
            MetalnessFactor = hasMetal ? 1 : 0,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte ToByte(float value) => (byte)float.ConvertToIntegerNative<int>(Shaping.Saturate(value) * 255 + 0.5f);
}
