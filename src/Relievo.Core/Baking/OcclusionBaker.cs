using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo;

/// <summary>
/// Ambient occlusion: the cosine-weighted fraction of the sky that each texel sees. A height field has no overhangs, so one
/// horizon in each direction says which of all its rays are blocked (Max 1988), and the result has no noise. Texels are taken to
/// be square.
/// </summary>
internal static class OcclusionBaker
{
    // Samples are a texel apart at first, and then this fraction of their distance.
    private const float Spacing = 0.2f;

    // From this many times the relief's thickness away, even its highest point hides only 1 / (1 + 7²) = 2% of the sky.
    private const float Reach = 7;

    // Rows are worked in strips, so that those which the next row reads again are still in the cache.
    private const int StripWidth = 512, StripHeight = 64;

    /// <summary>One 8-bit channel, white where the sky is open.</summary>
    /// <param name="field">The heights.</param>
    /// <param name="edges">What lies beyond them.</param>
    /// <param name="depth">From white to black, as a fraction of the map's width.</param>
    /// <param name="directions">How many horizons each texel gets.</param>
    public static PixelImage<byte> Bake(HeightField field, EdgeMode edges, float depth, int directions = 32)
    {
        float thickness = depth * field.Width * (field.Top - field.Bottom);
        int halfMap = Math.Max(Math.Max(field.Width, field.Height), 8) / 2;
        int reach = (int)Math.Clamp(MathF.Ceiling(Reach * thickness), 2, halfMap);
        Sample[][] paths = [.. Enumerable.Range(0, directions).Select(i => Path(2f * i / directions, reach).ToArray())];
        int margin = reach + 1;
        float[][] rows = PaddedRows(field, edges, depth, margin);

        var image = new PixelImage<byte>(field.Width, field.Height, 1);
        int across = (field.Width + StripWidth - 1) / StripWidth;
        int down = (field.Height + StripHeight - 1) / StripHeight;
        Parallel.For(0, across * down, strip =>
        {
            int x = strip / down * StripWidth;
            int y = strip % down * StripHeight;
            var region = new TexelRegion(x, y, Math.Min(StripWidth, field.Width - x), Math.Min(StripHeight, field.Height - y));
            BakeStrip(rows, margin, edges, paths, region, image);
        });
        return image;
    }

    // Heights in texels, each row continued past its ends so that a vector can be loaded from any offset within the margin.
    private static float[][] PaddedRows(HeightField field, EdgeMode edges, float depth, int margin)
    {
        int stride = field.Width + Vector<float>.Count + 2 * margin;
        float texelsPerStep = depth * field.Width / ushort.MaxValue;
        var rows = new float[field.Height][];
        Parallel.For(0, field.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (y) =>
        {
            ReadOnlySpan<ushort> source = field.Samples.Slice(y * field.Width, field.Width);
            var row = new float[stride];
            for (int i = 0; i < stride; i++)
            {
                row[i] = source[HeightField.Address(i - margin, source.Length, edges)] * texelsPerStep;
            }

            rows[y] = row;
        });
        return rows;
    }

    // The places where a line from a texel's centre crosses a column of texel centres, or a row if it is steep.
    private static IEnumerable<Sample> Path(float halfTurns, int reach)
    {
        (float sine, float cosine) = float.SinCosPi(halfTurns);
        float major = MathF.Max(MathF.Abs(sine), MathF.Abs(cosine));
        for (int k = 1; k <= reach * major; k += Math.Max((int)(k * Spacing), 1))
        {
            float x = k * (cosine / major);
            float y = k * (sine / major);
            int left = (int)MathF.Floor(x);
            int top = (int)MathF.Floor(y);

            // One of the two coordinates is whole.
            float weight = MathF.Max(x - left, y - top);
            yield return new Sample(left, top, (int)MathF.Ceiling(x), (int)MathF.Ceiling(y), weight, major / k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BakeStrip(
        float[][] rows, int margin, EdgeMode edges, Sample[][] paths, TexelRegion strip, PixelImage<byte> image)
    {
        int count = (strip.Width + Vector<float>.Count - 1) / Vector<float>.Count;
        var sky = new Vector<float>[count * strip.Height];
        var horizon = new Vector<float>[count];
        foreach (Sample[] path in paths)
        {
            for (int y = 0; y < strip.Height; y++)
            {
                Array.Clear(horizon);
                foreach (Sample at in path)
                {
                    RaiseHorizon(horizon, Row(0, y), Row(at.X, y + at.Y), Row(at.NextX, y + at.NextY), at);
                }

                // The fraction of the sky above a horizon of slope s is cos²(atan s) = 1 / (1 + s²).
                for (int i = 0; i < count; i++)
                {
                    sky[y * count + i] += Vector<float>.One / (Vector<float>.One + horizon[i] * horizon[i]);
                }
            }
        }

        for (int y = 0; y < strip.Height; y++)
        {
            ReadOnlySpan<float> sums = MemoryMarshal.Cast<Vector<float>, float>(sky.AsSpan(y * count));
            for (int x = 0; x < strip.Width; x++)
            {
                image.Samples[(strip.Y + y) * image.Width + strip.X + x] = (byte)(sums[x] * byte.MaxValue / paths.Length + 0.5f);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        ReadOnlySpan<Vector<float>> Row(int x, int y) => MemoryMarshal.Cast<float, Vector<float>>(
            rows[HeightField.Address(strip.Y + y, rows.Length, edges)].AsSpan(margin + strip.X + x, count * Vector<float>.Count));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RaiseHorizon(Span<Vector<float>> horizon, ReadOnlySpan<Vector<float>> own,
        ReadOnlySpan<Vector<float>> first, ReadOnlySpan<Vector<float>> next, in Sample at)
    {
        var weight = new Vector<float>(at.Weight);
        var inverseDistance = new Vector<float>(at.InverseDistance);
        for (int i = 0; i < horizon.Length; i++)
        {
            Vector<float> rise = first[i] - own[i] + (next[i] - first[i]) * weight;
            horizon[i] = Vector.MaxNative(horizon[i], rise * inverseDistance);
        }
    }

    /// <summary>A point between two texels, given by their offsets from the one that is shaded.</summary>
    private readonly record struct Sample(int X, int Y, int NextX, int NextY, float Weight, float InverseDistance);
}
