using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Bakes the RGBA image that cone.glsl reads (after Dummer 2006). Red is a texel's height, as a share of the field's range. Each
/// other channel is the square root of the steepest rise from that texel within one sector of directions, in shares a texel.
/// The root spends the byte on gentle slopes, where a step's length depends on it most.
/// </summary>
/// <remarks>
/// Near texels are read one by one, and farther ones in blocks that double with the distance, so the time grows with the number
/// of texels and hardly with how far a cone reaches, which is across the whole map.
/// </remarks>
internal static class ConeMap
{
    /// <summary>The first is centred on +u, and the next a third of a turn towards +v.</summary>
    public const int Sectors = 3;

    // A thread takes this many rows at once, and reuses the coarse rings between them.
    private const int Batch = 32;

    // At the brink of a cliff nothing is higher, but the filter blends that level cone into those of the cliff's face, and rays
    // would leap through the brink. So a cone keeps this share of the rise that led up to it.
    private const float BrinkShare = 0.5f;

    // The neighbours from which each sector's rays arrive.
    private static readonly (int X, int Y)[][] Behind = [[(-1, 0), (-1, -1), (-1, 1)], [(1, 0), (0, -1)], [(1, 0), (0, 1)]];

    /// <summary>The cones that were stored for the field if they still fit it, or else freshly baked ones.</summary>
    public static PixelImage<byte> Of(HeightField field, EdgeMode edges) =>
        field.Stored?.Invoke(SkipData.Cones, edges) ?? Bake(field, edges);

    public static PixelImage<byte> Bake(HeightField field, EdgeMode edges)
    {
        byte[] shares = new byte[field.Samples.Length];
        PackedMaps.Shares(field.Samples, field.Bottom, field.Top, shares);
        ConeRing[] rings = ConeRing.Round(shares, field.Width, field.Height, edges);
        var image = new PixelImage<byte>(field.Width, field.Height, 1 + Sectors);
        Parallel.For(0, (field.Height + Batch - 1) / Batch,
            batch => BakeRows(shares, rings, edges, image, batch * Batch, Math.Min((batch + 1) * Batch, field.Height)));
        return Widened(image, edges);
    }

    // The filter blends roots, and the square of a blend falls short of the blend of the squares: by up to a quarter of a cone
    // beside a level one. With each root at least half its neighbours', it does so by a ninth at most.
    private static PixelImage<byte> Widened(PixelImage<byte> cones, EdgeMode edges)
    {
        (int channels, int length) = (cones.Channels, cones.Width * cones.Channels);
        var widened = new PixelImage<byte>(cones.Width, cones.Height, channels);
        Parallel.For(0, cones.Height, () => new byte[length + 2 * channels], [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y, _, most) =>
        {
            Span<byte> middle = most.AsSpan(channels, length), row = widened.Samples.AsSpan(y * length, length);
            Row(y).CopyTo(middle);
            Rows.Raise(middle, Row(y - 1));
            Rows.Raise(middle, Row(y + 1));
            Pixel(middle, -1).CopyTo(most);
            Pixel(middle, cones.Width).CopyTo(most.AsSpan(channels + length));
            middle.CopyTo(row);
            Rows.Raise(row, most.AsSpan(0, length));
            Rows.Raise(row, most.AsSpan(2 * channels, length));
            for (int i = 0; i < length; i++)
            {
                row[i] = (byte)(i % (1 + Sectors) == 0 ? 0 : (row[i] + 1) / 2);
            }

            Rows.Raise(row, Row(y));
            return most;
        }, _ => { });
        return widened;

        ReadOnlySpan<byte> Row(int y) => cones.Samples.AsSpan(HeightField.Address(y, cones.Height, edges) * length, length);

        Span<byte> Pixel(Span<byte> row, int x) => row.Slice(HeightField.Address(x, cones.Width, edges) * channels, channels);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BakeRows(byte[] shares, ConeRing[] rings, EdgeMode edges, PixelImage<byte> image, int first, int end)
    {
        int width = image.Width, lanes = Vector<float>.Count, padded = ConeRing.Padded(width);
        (float[] heights, float[] slopes, byte[] scratch) = (new float[padded], new float[padded], new byte[padded]);
        float[] behind = new float[padded];
        float[][] highest = [.. rings.Select(_ => new float[padded])];
        for (int y = first; y < end; y++)
        {
            Span<byte> pixels = image.Samples.AsSpan(y * width * image.Channels, width * image.Channels);
            for (int x = 0; x < width; x++)
            {
                heights[x] = pixels[x * image.Channels] = shares[y * width + x];
            }

            for (int sector = 0; sector < Sectors; sector++)
            {
                Array.Clear(slopes);
                foreach ((int dx, int dy) in Behind[sector])
                {
                    ReadRow(shares, width, HeightField.Address(y + dy, image.Height, edges), dx, edges, behind);
                    Steepen(slopes, heights, behind, BrinkShare / MathF.Sqrt(dx * dx + dy * dy));
                }

                for (int i = 0; i < rings.Length; i++)
                {
                    if (rings[i].Sector != sector)
                    {
                        continue;
                    }

                    if (y == first || y % rings[i].BlockSize == 0)
                    {
                        rings[i].ReadRow(y, scratch, highest[i]);
                    }

                    Steepen(slopes, highest[i], heights, 1 / rings[i].Distance);
                }

                for (int x = 0; x < padded; x += lanes)
                {
                    Vector.SquareRoot(new Vector<float>(slopes, x) * byte.MaxValue).CopyTo(slopes, x);
                }

                for (int x = 0; x < width; x++)
                {
                    pixels[x * image.Channels + 1 + sector] = (byte)Math.Min((int)(slopes[x] + 0.999f), byte.MaxValue);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadRow(byte[] shares, int width, int y, int shift, EdgeMode edges, float[] row)
    {
        for (int x = 0; x < width; x++)
        {
            row[x] = shares[y * width + HeightField.Address(x + shift, width, edges)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Steepen(float[] slopes, float[] highest, float[] heights, float perTexel)
    {
        for (int x = 0; x < slopes.Length; x += Vector<float>.Count)
        {
            Vector<float> rise = (new Vector<float>(highest, x) - new Vector<float>(heights, x)) * perTexel;
            Vector.MaxNative(new Vector<float>(slopes, x), rise).CopyTo(slopes, x);
        }
    }
}
