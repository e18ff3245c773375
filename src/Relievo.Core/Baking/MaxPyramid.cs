namespace Relievo;

/// <summary>
/// The highest point over each block of 2×2, 4×4, ... cells (after Tevs, Ihrke and Seidel 2008, "Maximum Mipmaps").
/// Cell x lies between texels x and x + 1. Single cells have no level: their four corners cost no more to read than a maximum.
/// </summary>
/// <remarks>
/// The levels are stacked in one image, because engines rebuild mipmaps and software rasterisers are slow to pick a level for
/// each pixel. Its height is a power of two, and blocks of span s start at row <c>Height - 2 × Height / s</c>.
/// <code>
///   ┌───────────────┐ 0
///   │ 2×2 blocks    │
///   │               │
///   ├───────┬───────┘ Height / 2
///   │ 4×4   │
///   ├───┬───┘         3 Height / 4
///   └───┘ 8×8, ...
/// </code>
/// </remarks>
internal sealed class MaxPyramid
{
    private readonly HeightField _field;
    private readonly EdgeMode _edges;

    public MaxPyramid(HeightField field, EdgeMode edges)
    {
        _field = field;
        _edges = edges;
        Width = (field.Width + 1) / 2;
        Height = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(field.Height, 2));
        Maxima = new ushort[Width * Height];
        Refresh(new TexelRegion(0, 0, field.Width, field.Height));
    }

    public int Width { get; }

    /// <summary>The number of rows, which is also the span of the largest blocks.</summary>
    public int Height { get; }

    public ushort[] Maxima { get; }

    public int TopLevel => BitOperations.Log2((uint)Height);

    /// <summary>The first row of the blocks of 2^<paramref name="level"/> cells.</summary>
    public int FirstRow(int level) => Height - (2 * Height >> level);

    /// <summary>
    /// Follows a change of the field's texels, and reports each rectangle of <see cref="Maxima"/> that it rewrote.
    /// </summary>
    public void Refresh(TexelRegion texels, Action<TexelRegion>? rewritten = null)
    {
        foreach ((int left, int right) in CellsTouching(texels.X, texels.Width, _field.Width))
        {
            foreach ((int top, int bottom) in CellsTouching(texels.Y, texels.Height, _field.Height))
            {
                var scratch = new ushort[right - left + 4 + 2 * Vector<ushort>.Count];
                for (int level = 1; level <= TopLevel; level++)
                {
                    int x = left >> level;
                    int y = top >> level;
                    int columns = (right >> level) - x + 1;
                    int rows = (bottom >> level) - y + 1;
                    for (int row = y; row < y + rows; row++)
                    {
                        ReduceRow(level, x, row, columns, scratch);
                    }

                    rewritten?.Invoke(new TexelRegion(x, FirstRow(level) + y, columns, rows));
                }
            }
        }
    }

    // The ranges of cells that have one of these texels as a corner. Where the field wraps, texel 0 is in the last cell too.
    private IEnumerable<(int First, int Last)> CellsTouching(int first, int count, int size)
    {
        yield return (Math.Max(first - 1, 0), first + count - 1);
        if (_edges == EdgeMode.Wrap && first == 0 && count < size)
        {
            yield return (size - 1, size - 1);
        }
    }

    // Computes `count` blocks of a level, from block (x, y) on.
    private void ReduceRow(int level, int x, int y, int count, Span<ushort> columns)
    {
        // A block of 2×2 cells has 3×3 corners; a larger block has 2×2 children. First down the columns, then across them.
        int taps = level == 1 ? 3 : 2;
        int sourceWidth = ((_field.Width - 1) >> (level - 1)) + 1;
        int sourceHeight = ((_field.Height - 1) >> (level - 1)) + 1;
        int wanted = 2 * count + taps - 2;
        int inside = Math.Min(wanted, sourceWidth - 2 * x);
        columns[..(2 * count + 1)].Clear();

        // The last cell's far corners lie one texel beyond the field. Blocks have no children there.
        int rowsAvailable = level == 1 ? sourceHeight + 1 : sourceHeight;
        for (int row = 2 * y; row < Math.Min(2 * y + taps, rowsAvailable); row++)
        {
            ReadOnlySpan<ushort> source = level == 1
                ? _field.Samples.Slice(HeightField.Address(row, sourceHeight, _edges) * sourceWidth, sourceWidth)
                : Maxima.AsSpan((FirstRow(level - 1) + row) * Width, sourceWidth);
            Rows.Max(columns[..inside], source[(2 * x)..]);
            if (level == 1 && inside < wanted)
            {
                columns[inside] = Math.Max(columns[inside], source.At(HeightField.Address(sourceWidth, sourceWidth, _edges)));
            }
        }

        Rows.HalveByMaximum(Maxima.AsSpan((FirstRow(level) + y) * Width + x, count), columns, taps);
    }
}
