namespace Relievo;

/// <summary>
/// A grid of 16-bit heights, 0 (black, low) to 65535 (white, high). The surface is the bilinear interpolation of the texel
/// centres. Texture space has u to the right and v down the image, so row 0 is at v = 0.
/// </summary>
public sealed class HeightField
{
    // Followers that fall further behind than this rebuild whole, which keeps the log's size fixed.
    private const int RememberedUpdates = 64;

    private readonly ushort[] _samples;
    private readonly TexelRegion[] _updates = new TexelRegion[RememberedUpdates];
    private int[]? _histogram;
    private bool? _isEightBit;

    /// <summary>Makes a field from rows of samples, top row first. The field takes the array over and does not copy it.</summary>
    public HeightField(int width, int height, ushort[] samples)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentNullException.ThrowIfNull(samples);
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, (long)width * height, nameof(samples));
        (Width, Height, _samples) = (width, height, samples);
        MeasureRange();
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>The samples, row by row.</summary>
    public ReadOnlySpan<ushort> Samples => _samples;

    /// <summary>The lowest texel, 0 to 1.</summary>
    public float Bottom { get; private set; }

    /// <summary>The highest texel, 0 to 1.</summary>
    public float Top { get; private set; }

    /// <summary>Counts the calls of <see cref="Update"/>, so that derived data can tell that it is behind.</summary>
    internal int Version { get; private set; }

    /// <summary>Reads an image that was baked for these heights, if it can. An update forgets them.</summary>
    internal Func<SkipData, EdgeMode, PixelImage<byte>?>? Stored { get; set; }

    /// <summary>Whether the heights are known to have only 8 bits: both bytes of each sample are the same.</summary>
    internal bool IsEightBit => _isEightBit ??= Array.TrueForAll(_samples, sample => sample >> 8 == (sample & 255));

    /// <summary>
    /// Samples a function of texture coordinates at each texel's centre, in parallel. Heights are clamped to 0..1.
    /// </summary>
    public static HeightField FromFunction(int width, int height, Func<Vector2, float> heightAt)
    {
        ArgumentNullException.ThrowIfNull(heightAt);
        var samples = new ushort[checked(width * height)];
        Parallel.For(0, height, y =>
        {
            for (int x = 0; x < width; x++)
            {
                samples[y * width + x] = Quantise(heightAt(new Vector2((x + 0.5f) / width, (y + 0.5f) / height)));
            }
        });
        return new HeightField(width, height, samples);
    }

    /// <summary>The height of the surface, 0 to 1, at a point of texture space.</summary>
    public float Sample(Vector2 uv, EdgeMode edges = EdgeMode.Wrap)
    {
        double x = (double)uv.X * Width - 0.5, y = (double)uv.Y * Height - 0.5;
        int cellX = (int)Math.Floor(x), cellY = (int)Math.Floor(y);
        float fx = (float)(x - cellX), fy = (float)(y - cellY);
        float upper = float.Lerp(Texel(cellX, cellY, edges), Texel(cellX + 1, cellY, edges), fx);
        float lower = float.Lerp(Texel(cellX, cellY + 1, edges), Texel(cellX + 1, cellY + 1, edges), fx);
        return float.Lerp(upper, lower, fy) / 65535f;
    }

    /// <summary>
    /// Replaces a rectangle of samples. Tracers and renderers catch up on their next use, at a cost proportional to the
    /// rectangle. Do not call it while another thread reads the field.
    /// </summary>
    public void Update(TexelRegion region, ReadOnlySpan<ushort> samples)
    {
        if (region.X < 0 || region.Y < 0 || region.Width <= 0 || region.Height <= 0
            || region.Width > Width - region.X || region.Height > Height - region.Y)
        {
            throw new ArgumentOutOfRangeException(nameof(region), $"{region} is not inside the {Width}×{Height} field.");
        }

        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, region.Width * region.Height, nameof(samples));

        // The histogram keeps the range exact when an update removes the highest or lowest texel, without a scan of the field.
        int[] histogram = _histogram ??= CountLevels();
        for (int y = 0; y < region.Height; y++)
        {
            Span<ushort> row = _samples.AsSpan((region.Y + y) * Width + region.X, region.Width);
            for (int x = 0; x < row.Length; x++)
            {
                histogram[row[x]]--;
                histogram[row[x] = samples.At(y * region.Width + x)]++;
            }
        }

        (Bottom, Top) = (histogram.IndexOfAnyExcept(0) / 65535f, histogram.LastIndexOfAnyExcept(0) / 65535f);
        _updates[Version++ % RememberedUpdates] = region;
        (Stored, _isEightBit) = (null, false);
    }

    /// <summary>The regions written since <paramref name="version"/>, or the whole field if that is too long ago.</summary>
    internal IEnumerable<TexelRegion> ChangesSince(int version) => Version - version > RememberedUpdates
        ? [new TexelRegion(0, 0, Width, Height)]
        : Enumerable.Range(version, Version - version).Select(update => _updates[update % RememberedUpdates]);

    /// <summary>The surface's derivatives along u and v.</summary>
    internal Vector2 Slope(Vector2 uv, EdgeMode edges)
    {
        double x = (double)uv.X * Width - 0.5, y = (double)uv.Y * Height - 0.5;
        int left = (int)Math.Floor(x), top = (int)Math.Floor(y);
        (float h00, float h10) = (Texel(left, top, edges), Texel(left + 1, top, edges));
        (float h01, float h11) = (Texel(left, top + 1, edges), Texel(left + 1, top + 1, edges));
        return new Vector2(
            float.Lerp(h10 - h00, h11 - h01, (float)(y - top)) * Width,
                float.Lerp(h01 - h00, h11 - h10, (float)(x - left)) * Height) / 65535;
    }

    /// <summary>The sample at any column and row, inside the image or beyond it.</summary>
    internal ushort Texel(int x, int y, EdgeMode edges) => _samples[Address(y, Height, edges) * Width + Address(x, Width, edges)];

    /// <summary>Brings a column or row index into the image.</summary>
    internal static int Address(int index, int size, EdgeMode edges) => (uint)index < (uint)size ? index
        : edges == EdgeMode.Wrap ? (index % size + size) % size
        : Math.Clamp(index, 0, size - 1);

    internal static ushort Quantise(float height) => (ushort)(Math.Clamp(height, 0f, 1f) * 65535f + 0.5f);

    private void MeasureRange()
    {
        Vector<ushort> low = new(ushort.MaxValue), high = Vector<ushort>.Zero;
        int i = 0, lowest = ushort.MaxValue, highest = 0;
        for (; i <= _samples.Length - Vector<ushort>.Count; i += Vector<ushort>.Count)
        {
            var block = new Vector<ushort>(_samples, i);
            (low, high) = (Vector.Min(low, block), Vector.Max(high, block));
        }

        for (int lane = 0; lane < Vector<ushort>.Count; lane++)
        {
            (lowest, highest) = (Math.Min(lowest, low[lane]), Math.Max(highest, high[lane]));
        }

        foreach (ushort sample in _samples.AsSpan(i))
        {
            (lowest, highest) = (Math.Min(lowest, sample), Math.Max(highest, sample));
        }

        (Bottom, Top) = (lowest / 65535f, highest / 65535f);
    }

    private int[] CountLevels()
    {
        var histogram = new int[ushort.MaxValue + 1];
        foreach (ushort sample in _samples)
        {
            histogram[sample]++;
        }

        return histogram;
    }
}
