namespace Relievo.Benchmarks;

/// <summary>Where a sample or a gather reads, with its offset in texels.</summary>
internal readonly record struct TexturePoint(Vector2 Uv, int Layer, int OffsetX, int OffsetY);

/// <summary>A normalised texture with its sampler, filtered as the chip does it: with weights of eight bits.</summary>
internal sealed class MeteredTexture
{
    private const int WeightBits = 8, WeightSteps = 1 << WeightBits;

    private readonly Lazy<PixelImage<ushort>>[] _levels;
    private readonly float _white;

    private MeteredTexture(PixelImage<ushort> image, ushort white, int layers)
    {
        (Width, Height, Layers, _white) = (image.Width, image.Height / layers, layers, white);
        _levels = new Lazy<PixelImage<ushort>>[int.Log2(Math.Max(Width, Height)) + 1];
        for (int level = 0; level < _levels.Length; level++)
        {
            int finer = level - 1;
            _levels[level] = new(() => finer < 0 ? image : Halve(_levels[finer].Value));
        }
    }

    /// <summary>An 8-bit image, whose layers stand one under another.</summary>
    public MeteredTexture(PixelImage<byte> image, int layers = 1)
        : this(
            new PixelImage<ushort>(
                image.Width, image.Height, image.Channels, Array.ConvertAll(image.Samples, sample => (ushort)sample)),
            byte.MaxValue, layers)
    {
    }

    /// <summary>Heights in one channel of 16 bits.</summary>
    public MeteredTexture(HeightField heights)
        : this(new PixelImage<ushort>(heights.Width, heights.Height, 1, heights.Samples.ToArray()), ushort.MaxValue, 1)
    {
    }

    public int Width { get; }

    public int Height { get; }

    public int Layers { get; }

    public bool Filtered { get; init; } = true;

    public bool Repeats { get; init; } = true;

    public bool Mipmaps { get; init; } = true;

    public int LastLevel => Mipmaps ? _levels.Length - 1 : 0;

    /// <summary>One texel, or zero outside the texture.</summary>
    public Vector4 Load(int x, int y, int layer, int level)
    {
        if ((uint)level > LastLevel || (uint)layer >= Layers)
        {
            return default;
        }

        PixelImage<ushort> image = _levels[level].Value;
        int rows = image.Height / Layers;
        return (uint)x < image.Width && (uint)y < rows ? Texel(image, x, layer * rows + y) / _white : default;
    }

    /// <summary>One channel of the four texels that a filter would weigh, in OpenGL's order.</summary>
    public Vector4 Gather(TexturePoint point, int channel)
    {
        PixelImage<ushort> image = _levels[0].Value;
        (Taps x, Taps y) = Footprint(image, point, filtered: true);
        return new Vector4(
            Texel(image, x.Low, y.High)[channel], Texel(image, x.High, y.High)[channel],
            Texel(image, x.High, y.Low)[channel], Texel(image, x.Low, y.Low)[channel]) / _white;
    }

    public Vector4 Sample(TexturePoint point, float level)
    {
        level = level > 0 ? Math.Min(level, LastLevel) : 0;
        level = Filtered ? float.Round(level * WeightSteps) / WeightSteps : float.Round(level);
        int finer = (int)level;
        Vector4 value = Filter(point, finer);
        return (level > finer ? Mix(value, Filter(point, finer + 1), level - finer) : value) / _white;
    }

    // This form returns equal ends unchanged.
    private static Vector4 Mix(Vector4 from, Vector4 to, float weight) => from + (to - from) * weight;

    private Vector4 Filter(TexturePoint point, int level)
    {
        PixelImage<ushort> image = _levels[level].Value;
        (Taps x, Taps y) = Footprint(image, point, Filtered);
        Vector4 upper = Mix(Texel(image, x.Low, y.Low), Texel(image, x.High, y.Low), x.Weight);
        Vector4 lower = Mix(Texel(image, x.Low, y.High), Texel(image, x.High, y.High), x.Weight);
        return Mix(upper, lower, y.Weight);
    }

    private (Taps X, Taps Y) Footprint(PixelImage<ushort> image, TexturePoint point, bool filtered)
    {
        int rows = image.Height / Layers, firstRow = Math.Clamp(point.Layer, 0, Layers - 1) * rows;
        Taps y = Axis(point.Uv.Y, rows, point.OffsetY, filtered);
        return (Axis(point.Uv.X, image.Width, point.OffsetX, filtered), new Taps(firstRow + y.Low, firstRow + y.High, y.Weight));
    }

    private Taps Axis(float coordinate, int size, int offset, bool filtered)
    {
        double texels = (double)coordinate * size + offset;
        long steps = filtered ? (long)Math.Round((texels - 0.5) * WeightSteps) : (long)Math.Floor(texels) << WeightBits;
        long low = steps >> WeightBits;
        return new Taps(Address(low, size), Address(low + 1, size), (float)(steps & (WeightSteps - 1)) / WeightSteps);
    }

    private int Address(long index, int size) => (ulong)index < (ulong)size ? (int)index
        : (int)(Repeats ? (index % size + size) % size : Math.Clamp(index, 0, size - 1));

    private Vector4 Texel(PixelImage<ushort> image, int x, int y)
    {
        ReadOnlySpan<ushort> texel = image[x, y];
        return new Vector4(
            texel[0], texel.Length > 1 ? texel[1] : 0, texel.Length > 2 ? texel[2] : 0, texel.Length > 3 ? texel[3] : _white);
    }

    // A box filter, rounded to the texture's own precision.
    private PixelImage<ushort> Halve(PixelImage<ushort> finer)
    {
        int finerRows = finer.Height / Layers, rows = Math.Max(finerRows / 2, 1);
        var half = new PixelImage<ushort>(Math.Max(finer.Width / 2, 1), rows * Layers, finer.Channels);
        for (int y = 0; y < half.Height; y++)
        {
            int top = y / rows * finerRows + y % rows * 2, bottom = finerRows > 1 ? top + 1 : top;
            for (int x = 0; x < half.Width; x++)
            {
                int left = 2 * x, right = finer.Width > 1 ? left + 1 : left;
                Vector4 sum = Texel(finer, left, top) + Texel(finer, right, top)
                    + Texel(finer, left, bottom) + Texel(finer, right, bottom);
                for (int channel = 0; channel < half.Channels; channel++)
                {
                    half[x, y][channel] = (ushort)float.Round(sum[channel] / 4);
                }
            }
        }

        return half;
    }

    /// <summary>The two texels on either side of a point along one axis, and the weight of the second.</summary>
    private readonly record struct Taps(int Low, int High, float Weight);
}
