using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Bakes the RGBA image that cone.glsl reads (after Dummer 2006). Red is a texel's height, as a fraction of the field's range.
/// Each other channel is the square root of the steepest slope from that texel to any in one sector of directions, in fractions
/// of the range a texel. The square root gives gentle slopes finer steps; a ray's step is most sensitive to those.
/// </summary>
/// <remarks>
/// <code>
///   From above (v runs down)        From the side
///
///          A    /                              _.-'#      slope = max (height − apex's height) / distance
///              /                          _.-'    ###
///      ───────●    G  → +u           _.-'  #     #####
///              \                   ●      ###   #######
///          B    \                 ###  #################
/// </code>
/// The texels round an apex are sorted into <see cref="ConeRing"/>s, whose blocks double with the distance. So a cone holds
/// across the whole map, and the time grows only with the number of texels times the logarithm of the map's side.
/// </remarks>
internal static class ConeMap
{
    /// <summary>The first is centred on +u, and the next a third of a turn towards +v.</summary>
    public const int Sectors = 3;

    private const int Channels = 1 + Sectors;

    // A thread takes this many rows at once, and reuses the coarse rings between them.
    private const int Batch = 32;

    // At the top of a cliff nothing is higher, so the slope is 0. The filter would blend that into the slopes of the cliff's
    // face, and rays would step through the edge. So a texel keeps this fraction of the slope that leads up to it.
    private const float KeptApproachSlope = 0.5f;

    // Adding this before truncating rounds up, except within a thousandth above a whole number.
    private const float RoundUpBias = 0.999f;

    // For each sector, the neighbours from which its rays arrive.
    private static readonly (int X, int Y)[][] Approaches = [[(-1, 0), (-1, -1), (-1, 1)], [(1, 0), (0, -1)], [(1, 0), (0, 1)]];

    /// <summary>The cones that were stored for the field if they still fit it, or else freshly baked ones.</summary>
    public static PixelImage<byte> Of(HeightField field, EdgeMode edges) =>
        field.Stored?.Invoke(SkipData.Cones, edges) ?? Bake(field, edges);

    public static PixelImage<byte> Bake(HeightField field, EdgeMode edges)
    {
        var heights = new PixelImage<byte>(field.Width, field.Height, 1);
        PackedMaps.Normalize(field.Samples, field.Bottom, field.Top, heights.Samples);
        ConeRing[] rings = ConeRing.BuildAll(heights, edges);
        var cones = new PixelImage<byte>(field.Width, field.Height, Channels);
        Parallel.For(0, (field.Height + Batch - 1) / Batch, batch =>
        {
            int first = batch * Batch;
            BakeRows(heights, rings, edges, cones, first, Math.Min(first + Batch, field.Height));
        });
        return Dilate(cones, edges);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BakeRows(
        PixelImage<byte> heights, ConeRing[] rings, EdgeMode edges, PixelImage<byte> cones, int first, int end)
    {
        int width = cones.Width;
        int padded = ConeRing.Padded(width);
        var apexes = new float[padded];
        var neighbours = new float[padded];
        var slopes = new float[padded];
        var scratch = new byte[padded];
        float[][] ringMaxima = Array.ConvertAll(rings, _ => new float[padded]);
        for (int y = first; y < end; y++)
        {
            Span<byte> pixels = cones.Samples.AsSpan(y * width * Channels, width * Channels);
            Span<byte> row = heights.Samples.AsSpan(y * width, width);
            for (int x = 0; x < row.Length; x++)
            {
                pixels[x * Channels] = row[x];
                apexes[x] = row[x];
            }

            for (int sector = 0; sector < Sectors; sector++)
            {
                Array.Clear(slopes);
                foreach ((int dx, int dy) in Approaches[sector])
                {
                    ReadShiftedRow(heights, y + dy, dx, edges, neighbours);
                    Steepen(slopes, apexes, neighbours, KeptApproachSlope / MathF.Sqrt(dx * dx + dy * dy));
                }

                for (int i = 0; i < rings.Length; i++)
                {
                    ConeRing ring = rings[i];
                    if (ring.Sector != sector)
                    {
                        continue;
                    }

                    // All rows of a block have the same maxima.
                    if (y == first || y % ring.BlockSize == 0)
                    {
                        ring.ReadRow(y, scratch, ringMaxima[i]);
                    }

                    Steepen(slopes, ringMaxima[i], apexes, 1 / ring.Distance);
                }

                StoreRoots(slopes, pixels, 1 + sector);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadShiftedRow(PixelImage<byte> heights, int y, int shift, EdgeMode edges, float[] row)
    {
        int width = heights.Width;
        Span<byte> source = heights.Samples.AsSpan(HeightField.Address(y, heights.Height, edges) * width, width);
        for (int x = 0; x < width; x++)
        {
            row[x] = source[HeightField.Address(x + shift, width, edges)];
        }
    }

    // slope = max(slope, (to − from) × scale)
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Steepen(float[] slopes, float[] to, float[] from, float scale)
    {
        for (int x = 0; x < slopes.Length; x += Vector<float>.Count)
        {
            Vector<float> slope = (new Vector<float>(to, x) - new Vector<float>(from, x)) * scale;
            Vector.MaxNative(new Vector<float>(slopes, x), slope).CopyTo(slopes, x);
        }
    }

    // The slopes are in 255ths, so the byte is 255 √(slope / 255) = √(255 slope). They are overwritten.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void StoreRoots(float[] slopes, Span<byte> pixels, int channel)
    {
        for (int x = 0; x < slopes.Length; x += Vector<float>.Count)
        {
            Vector.SquareRoot(new Vector<float>(slopes, x) * byte.MaxValue).CopyTo(slopes, x);
        }

        int width = pixels.Length / Channels;
        for (int x = 0; x < width; x++)
        {
            pixels[x * Channels + channel] = (byte)Math.Min((int)(slopes[x] + RoundUpBias), byte.MaxValue);
        }
    }

    // Raises each root to at least half of the largest in its 3×3 neighbourhood. The filter blends two roots a and b with a
    // weight w, and the shader squares the result, which falls short of the blend of the slopes:
    //   lerp(a², b², w) − lerp(a, b, w)² = w (1 − w) (a − b)²
    //   with b = 0, that is up to a² / 4
    //   with b ≥ a / 2, it is at most a ninth of lerp(a², b², w)
    private static PixelImage<byte> Dilate(PixelImage<byte> cones, EdgeMode edges)
    {
        var dilated = new PixelImage<byte>(cones.Width, cones.Height, Channels);
        Parallel.For(0, (cones.Height + Batch - 1) / Batch, batch =>
        {
            var scratch = new byte[(cones.Width + 2) * Channels];
            for (int y = batch * Batch; y < Math.Min((batch + 1) * Batch, cones.Height); y++)
            {
                DilateRow(cones, y, edges, scratch, Row(dilated, y, edges));
            }
        });
        return dilated;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DilateRow(PixelImage<byte> cones, int y, EdgeMode edges, Span<byte> scratch, Span<byte> result)
    {
        // The maximum of three rows, with a pixel of padding at each end.
        Span<byte> vertical = scratch.Slice(Channels, result.Length);
        Row(cones, y, edges).CopyTo(vertical);
        Rows.Max(vertical, Row(cones, y - 1, edges));
        Rows.Max(vertical, Row(cones, y + 1, edges));
        vertical.Slice(HeightField.Address(-1, cones.Width, edges) * Channels, Channels).CopyTo(scratch);
        vertical.Slice(HeightField.Address(cones.Width, cones.Width, edges) * Channels, Channels).CopyTo(scratch[^Channels..]);

        // The maximum of three columns of that.
        vertical.CopyTo(result);
        Rows.Max(result, scratch[..result.Length]);
        Rows.Max(result, scratch[(2 * Channels)..]);

        // Halve the roots and clear the heights, so that the maximum with the texel's own row restores its height.
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = (byte)(i % Channels == 0 ? 0 : (result[i] + 1) / 2);
        }

        Rows.Max(result, Row(cones, y, edges));
    }

    private static Span<byte> Row(PixelImage<byte> image, int y, EdgeMode edges)
    {
        int length = image.Width * Channels;
        return image.Samples.AsSpan(HeightField.Address(y, image.Height, edges) * length, length);
    }
}
