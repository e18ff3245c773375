using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>Tangent-space normals from central differences of the height. Texels are taken to be square.</summary>
internal static class NormalBaker
{
    /// <summary>Eight-bit RGB.</summary>
    /// <param name="field">The heights.</param>
    /// <param name="edges">What lies beyond them.</param>
    /// <param name="depth">From white to black, as a fraction of the map's width.</param>
    /// <param name="greenUp">OpenGL's convention; false is DirectX's.</param>
    public static PixelImage<byte> Bake(HeightField field, EdgeMode edges, float depth, bool greenUp = true) =>
        Bake<byte>(field, edges, depth, greenUp, 3);

    /// <summary>Sixteen-bit RGBA, green up, with the height's own samples in alpha.</summary>
    public static PixelImage<ushort> BakeWithHeight(HeightField field, EdgeMode edges, float depth) =>
        Bake<ushort>(field, edges, depth, greenUp: true, 4);

    private static PixelImage<T> Bake<T>(HeightField field, EdgeMode edges, float depth, bool greenUp, int channels)
        where T : unmanaged
    {
        var image = new PixelImage<T>(field.Width, field.Height, channels);
        float texelsPerStep = depth * field.Width / ushort.MaxValue;
        float half = (typeof(T) == typeof(byte) ? byte.MaxValue : ushort.MaxValue) / 2f;
        Parallel.For(0, field.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            (int up, int down, float perRow) = Neighbours(y, field.Height, edges);
            ReadOnlySpan<ushort> row = Row(y);
            ReadOnlySpan<ushort> above = Row(up);
            ReadOnlySpan<ushort> below = Row(down);
            Span<T> samples = image.Samples.AsSpan(y * row.Length * channels);
            for (int x = 0; x < row.Length; x++, samples = samples[channels..])
            {
                (int left, int right, float perColumn) = Neighbours(x, row.Length, edges);
                float red = (row[left] - row[right]) * perColumn;
                float green = (below[x] - above[x]) * (greenUp ? perRow : -perRow);
                var normal = Vector3.Normalize(new Vector3(red * texelsPerStep, green * texelsPerStep, 1));
                Vector3 encoded = normal * half + new Vector3(half + 0.5f);
                samples[0] = Truncate(encoded.X);
                samples[1] = Truncate(encoded.Y);
                samples[2] = Truncate(encoded.Z);
                if (channels == 4)
                {
                    samples[3] = Truncate(row[x]);
                }
            }
        });
        return image;

        ReadOnlySpan<ushort> Row(int y) => field.Samples.Slice(y * field.Width, field.Width);

        // The compiler keeps one branch for each T, and boxes nothing.
        static T Truncate(float value) => typeof(T) == typeof(byte) ? (T)(object)(byte)value : (T)(object)(ushort)value;
    }

    // At a border that does not wrap the difference is one-sided, so that a slope keeps its tilt to the last texel.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Before, int After, float PerTexel) Neighbours(int index, int size, EdgeMode edges)
    {
        if (index > 0 && index < size - 1)
        {
            return (index - 1, index + 1, 0.5f);
        }

        int before = HeightField.Address(index - 1, size, edges);
        int after = HeightField.Address(index + 1, size, edges);
        return (before, after, edges == EdgeMode.Wrap ? 0.5f : 1);
    }
}
