namespace Relievo;

/// <summary>
/// A grid of 16-bit heights, 0 (black, low) to 65535 (white, high). The surface is the bilinear interpolation of the texel
/// centres. Texture space has u to the right and v down the image, so row 0 is at v = 0.
/// </summary>
public sealed class HeightField
{
    // A tracer or renderer that misses more updates than this rebuilds whole, which bounds the log's size.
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
        Width = width;
        Height = height;
        _samples = samples;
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

    /// <summary>Loads a map that was baked for these heights, or returns null. An update clears it.</summary>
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
        (int cellX, float fx) = CellAt(uv.X, Width);
        (int cellY, float fy) = CellAt(uv.Y, Height);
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
        _histogram ??= CountLevels();
        int[] histogram = _histogram;
        for (int y = 0; y < region.Height; y++)
        {
            Span<ushort> row = _samples.AsSpan((region.Y + y) * Width + region.X, region.Width);
            for (int x = 0; x < row.Length; x++)
            {
                ushort sample = samples.At(y * region.Width + x);
                histogram[row[x]]--;
                histogram[sample]++;
                row[x] = sample;
            }
        }

        Bottom = histogram.IndexOfAnyExcept(0) / 65535f;
        Top = histogram.LastIndexOfAnyExcept(0) / 65535f;
        _updates[Version % RememberedUpdates] = region;
        Version++;
        Stored = null;
        _isEightBit = false;
    }

    /// <summary>The regions written since <paramref name="version"/>, or the whole field if that is too long ago.</summary>
    internal IEnumerable<TexelRegion> ChangesSince(int version) => Version - version > RememberedUpdates
        ? [new TexelRegion(0, 0, Width, Height)]
        : Enumerable.Range(version, Version - version).Select(update => _updates[update % RememberedUpdates]);

    /// <summary>The surface's derivatives along u and v.</summary>
    internal Vector2 Slope(Vector2 uv, EdgeMode edges)
    {
        (int left, float fx) = CellAt(uv.X, Width);
        (int top, float fy) = CellAt(uv.Y, Height);
        float h00 = Texel(left, top, edges);
        float h10 = Texel(left + 1, top, edges);
        float h01 = Texel(left, top + 1, edges);
        float h11 = Texel(left + 1, top + 1, edges);
        float alongU = float.Lerp(h10 - h00, h11 - h01, fy) * Width;
        float alongV = float.Lerp(h01 - h00, h11 - h10, fx) * Height;
        return new Vector2(alongU, alongV) / 65535;
    }

    /// <summary>The sample at any column and row, inside the image or beyond it.</summary>
    internal ushort Texel(int x, int y, EdgeMode edges) => _samples[Address(y, Height, edges) * Width + Address(x, Width, edges)];

    /// <summary>Brings a column or row index into the image.</summary>
    internal static int Address(int index, int size, EdgeMode edges)
    {
        if ((uint)index < (uint)size)
        {
            return index;
        }

        return edges == EdgeMode.Wrap ? (index % size + size) % size : Math.Clamp(index, 0, size - 1);
    }

    internal static ushort Quantise(float height) => (ushort)(Math.Clamp(height, 0f, 1f) * 65535f + 0.5f);

    // The texel centre before a coordinate, and how far it is to the next. In double, so that distant tiles keep their fraction.
    private static (int Cell, float Fraction) CellAt(float coordinate, int size)
    {
        double position = (double)coordinate * size - 0.5;
        int cell = (int)Math.Floor(position);
        return (cell, (float)(position - cell));
    }

    private void MeasureRange()
    {
        var low = new Vector<ushort>(ushort.MaxValue);
        Vector<ushort> high = Vector<ushort>.Zero;
        int i = 0;
        for (; i <= _samples.Length - Vector<ushort>.Count; i += Vector<ushort>.Count)
        {
            var block = new Vector<ushort>(_samples, i);
            low = Vector.Min(low, block);
            high = Vector.Max(high, block);
        }

        int lowest = ushort.MaxValue;
        int highest = 0;
        for (int lane = 0; lane < Vector<ushort>.Count; lane++)
        {
            lowest = Math.Min(lowest, low[lane]);
            highest = Math.Max(highest, high[lane]);
        }

        foreach (ushort sample in _samples.AsSpan(i))
        {
            lowest = Math.Min(lowest, sample);
            highest = Math.Max(highest, sample);
        }

        Bottom = lowest / 65535f;
        Top = highest / 65535f;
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
