namespace Relievo;

/// <summary>The mipmaps of a height field, kept here because OpenGL can only rebuild them whole.</summary>
internal sealed class HeightMips
{
    private readonly HeightField _field;
    private readonly ushort[][] _levels;

    public HeightMips(HeightField field)
    {
        _field = field;
        _levels = new ushort[BitOperations.Log2((uint)Math.Max(field.Width, field.Height)) + 1][];
        for (int level = 1; level < _levels.Length; level++)
        {
            _levels[level] = new ushort[Width(level) * Height(level)];
        }
    }

    public int Count => _levels.Length;

    public int Width(int level) => Math.Max(_field.Width >> level, 1);

    public int Height(int level) => Math.Max(_field.Height >> level, 1);

    public ReadOnlySpan<ushort> Samples(int level) => level == 0 ? _field.Samples : _levels[level];

    /// <summary>Recomputes what a region of the level below affects, and returns that region of this level.</summary>
    public TexelRegion Refresh(int level, TexelRegion below)
    {
        int width = Width(level);
        int sourceWidth = Width(level - 1);
        int sourceHeight = Height(level - 1);

        // Texel x reads 2x and 2x + 1, and under an odd size 2x + 2 as well.
        int left = Math.Max(below.X - 1, 0) / 2;
        int top = Math.Max(below.Y - 1, 0) / 2;
        int right = Math.Min((below.X + below.Width - 1) / 2, width - 1);
        int bottom = Math.Min((below.Y + below.Height - 1) / 2, Height(level) - 1);
        ReadOnlySpan<ushort> source = Samples(level - 1);
        ushort[] target = _levels[level];
        bool even = sourceWidth % 2 == 0 && sourceHeight % 2 == 0;
        for (int y = top; y <= bottom; y++)
        {
            for (int x = left; x <= right; x++)
            {
                int i = 2 * (y * sourceWidth + x);
                target[y * width + x] = even
                    ? (ushort)((source[i] + source[i + 1] + source[i + sourceWidth] + source[i + sourceWidth + 1] + 2) / 4)
                    : AreaAverage(source, x, y, sourceWidth, sourceHeight);
            }
        }

        return new TexelRegion(left, top, right - left + 1, bottom - top + 1);
    }

    private static ushort AreaAverage(ReadOnlySpan<ushort> source, int x, int y, int width, int height)
    {
        Vector3 across = Coverage(x, width);
        Vector3 down = Coverage(y, height);

        // Starting from a half rounds the sum to the nearest.
        float sum = 0.5f;
        for (int j = 0; j < Math.Min(3, height - 2 * y); j++)
        {
            for (int i = 0; i < Math.Min(3, width - 2 * x); i++)
            {
                sum += across.GetElement(i) * down.GetElement(j) * source[(2 * y + j) * width + 2 * x + i];
            }
        }

        return (ushort)sum;
    }

    // The fractions of texel i's footprint that fall on source texels 2i, 2i + 1 and 2i + 2.
    private static Vector3 Coverage(int i, int sourceSize)
    {
        if (sourceSize == 1)
        {
            return Vector3.UnitX;
        }

        int size = sourceSize / 2;
        return sourceSize % 2 == 0 ? new Vector3(0.5f, 0.5f, 0) : new Vector3(size - i, size, i + 1) / sourceSize;
    }
}
