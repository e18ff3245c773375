using System.Runtime.CompilerServices;
using static Relievo.BeamMap;

namespace Relievo;

/// <summary>
/// Bakes a <see cref="BeamMap"/>, an octant at a time. The time depends on the size alone, never on the heights.
/// </summary>
/// <remarks>
/// Between two columns the surface is under the line that joins the highest texels which the beam touches in each. So a beam
/// needs one maximum a column. Near columns are read one by one, and farther ones in groups that double with the distance:
/// <code>
///   distance   0 ............ 16 ............ 32 ............ 64 ...
///   group      1 column       2 columns       4 columns       8 columns
///   table      0              1               2               3
/// </code>
/// Table l holds, for each aligned group of 2^l columns and each opening, the highest texel in the group over a window of
/// FirstWindow × 2^l openings. Each table is made from the last, as in a sparse table for range maxima, and a few overlapping
/// windows cover a beam's width. Vectors run across the openings of one section.
/// </remarks>
internal sealed class BeamBaker
{
    // A group is at most an eighth of its distance wide, which bounds what grouping can add to a slope.
    private const int GroupsPerDoubling = 8;

    // The window of table 0, in openings.
    private const int FirstWindow = 4;

    // A thread takes enough sections at once to fill the cache lines of the image that it writes.
    private const int Batch = 32;

    // With a width that is a power of two, more rows than this would evict one another from the cache.
    private const int TransposedRows = 8;

    private readonly HeightField _field;
    private readonly BeamMap _map;
    private readonly EdgeMode _edges;
    private readonly ParallelOptions _parallel;
    private readonly bool _alongV;

    // The field's size in the octants' frame: the columns along a ray, and the rows across it.
    private readonly int _columns, _rows;

    // The openings of a section, and those of a table's row, which go on as far as the last beam spreads. Both are whole vectors.
    private readonly int _openings, _stride;

    // The frame's columns are the field's own rows for rays along v. For rays along u they come from this copy.
    private readonly ushort[]? _transposed;

    private readonly ushort[][] _tables;
    private Octant _octant;

    private BeamBaker(HeightField field, BeamMap map, bool alongV, ParallelOptions parallel)
    {
        _field = field;
        _map = map;
        _alongV = alongV;
        _parallel = parallel;
        _edges = map.Wraps ? EdgeMode.Wrap : EdgeMode.Clamp;
        _columns = alongV ? field.Height : field.Width;
        _rows = alongV ? field.Width : field.Height;
        _transposed = alongV ? null : Transpose();
        _openings = RoundUp((_rows + 1) / OpeningWidth, Vector<ushort>.Count);

        int topLevel = LevelAt(map.Reach);
        int widestGroup = 1 << topLevel;
        int farthest = map.Reach + widestGroup;
        int tableColumns = RoundUp(_columns + farthest, widestGroup);
        _stride = RoundUp(_openings + OpeningsTouched(farthest), Vector<ushort>.Count);
        _tables = new ushort[topLevel + 1][];
        for (int level = 0; level <= topLevel; level++)
        {
            _tables[level] = new ushort[checked((tableColumns >> level) * _stride)];
        }
    }

    public static BeamMap Bake(HeightField field, EdgeMode edges, ParallelOptions? parallel = null)
    {
        var map = new BeamMap(field, edges);
        foreach (bool alongV in new[] { false, true })
        {
            var baker = new BeamBaker(field, map, alongV, parallel ?? new ParallelOptions());
            for (int quadrant = 0; quadrant < 4; quadrant++)
            {
                baker.BakeOctant(new Octant(alongV, BackwardU: (quadrant & 1) != 0, BackwardV: (quadrant & 2) != 0));
            }
        }

        return map;
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    private static int LevelAt(int distance) => BitOperations.Log2((uint)(distance / GroupsPerDoubling));

    // A beam is OpeningWidth + distance − Waist cells wide. It touches one texel more, and one beyond its diagonal edge.
    private static int TexelsTouched(int distance) => OpeningWidth + distance - Waist + 2;

    private static int OpeningsTouched(int distance) => (TexelsTouched(distance) + 1) / OpeningWidth;

    // The row at which the beam's diagonal edge leaves column k, counted from Waist rows before the opening.
    private static int DiagonalEdge(int k) => k < Waist ? k : k + OpeningWidth;

    private void BakeOctant(Octant octant)
    {
        _octant = octant;
        FillFirstTable();
        for (int level = 1; level < _tables.Length; level++)
        {
            FillTable(level);
        }

        int sections = (_columns + SectionSpacing - 1) / SectionSpacing;
        InBatches(sections, (first, end) =>
        {
            ushort[] column = NewColumn();
            var fit = new BeamFit(_field, _openings);
            for (int section = first; section < end; section++)
            {
                BakeSection(section, column, fit);
            }
        });
    }

    private void FillFirstTable() => InBatches(_tables[0].Length / _stride, (first, end) =>
    {
        ushort[] column = NewColumn();
        for (int x = first; x < end; x++)
        {
            ReadColumn(x, column);
            Rows.HalveByMaximum(Table(0, x), column.AsSpan(Waist), OpeningWidth * FirstWindow);
        }
    });

    // Joins two groups of the table below, and then two of its windows.
    private void FillTable(int level) => InBatches(_tables[level].Length / _stride, (first, end) =>
    {
        int windowBelow = FirstWindow << (level - 1);
        for (int group = first; group < end; group++)
        {
            Span<ushort> maxima = Table(level, group);
            Table(level - 1, 2 * group).CopyTo(maxima);
            Rows.Max(maxima, Table(level - 1, 2 * group + 1));
            Rows.Max(maxima[..^windowBelow], maxima[windowBelow..]);
        }
    });

    private void BakeSection(int section, ushort[] column, BeamFit fit)
    {
        int x = section * SectionSpacing;
        ReadNearColumns(x, column, fit);
        fit.FitRoofs(_map.Reach);
        FitConesToFarColumns(x, fit);

        (int first, int sectionStride, int openingStride) = _map.Tile(_octant);
        fit.Write(_map.Image.Samples.AsSpan(first + section * sectionStride), openingStride, (_rows + 1) / OpeningWidth);
    }

    private void ReadNearColumns(int x, ushort[] column, BeamFit fit)
    {
        for (int k = 0; k < BeamFit.NearColumns; k++)
        {
            // The beam narrows to its waist on one side, and then widens on the other. The last near column also takes the texel
            // beyond the diagonal edge, as the far ones do.
            int firstRow = Math.Min(k, Waist);
            int beyondEdge = k == BeamFit.NearColumns - 1 ? 1 : 0;
            int texels = OpeningWidth + 1 + Math.Abs(k - Waist) + beyondEdge;
            ReadColumn(x + k, column);
            Rows.HalveByMaximum(fit.Near(k), column.AsSpan(firstRow), texels);
            Rows.HalveByMaximum(fit.AfterEdge(k), column.AsSpan(DiagonalEdge(k) + 1), 1);
            Rows.HalveByMaximum(fit.BeforeEdge(k), column.AsSpan(DiagonalEdge(Math.Max(k - 1, 0))), 1);
        }
    }

    private void FitConesToFarColumns(int x, BeamFit fit)
    {
        int k = BeamFit.NearColumns;
        while (k <= _map.Reach)
        {
            // The widest group that the distance allows and that starts at this column, since groups are aligned to their width.
            int level = Math.Min(LevelAt(k), BitOperations.TrailingZeroCount(x + k));
            int groupWidth = 1 << level;
            fit.RaiseCones(Table(level, (x + k) >> level), FirstWindow << level, OpeningsTouched(k + groupWidth - 1), k);
            k += groupWidth;
        }
    }

    private Span<ushort> Table(int level, int group) => _tables[level].AsSpan(group * _stride, _stride);

    private ushort[] NewColumn() => new ushort[Waist + OpeningWidth * (_stride + FirstWindow)];

    // Column x of the octant's frame, with Waist rows of padding before it, and padding after it to the buffer's end.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadColumn(int x, Span<ushort> padded)
    {
        Span<ushort> column = padded[Waist..];
        bool backward = _alongV ? _octant.BackwardV : _octant.BackwardU;
        bool mirrored = _alongV ? _octant.BackwardU : _octant.BackwardV;
        int index = HeightField.Address(backward ? _columns - 1 - x : x, _columns, _edges);
        (_transposed ?? _field.Samples).Slice(index * _rows, _rows).CopyTo(column);
        if (mirrored)
        {
            column[.._rows].Reverse();
        }

        for (int row = 0; row < Waist; row++)
        {
            padded[row] = column[HeightField.Address(row - Waist, _rows, _edges)];
        }

        if (!_map.Wraps)
        {
            column[_rows..].Fill(column[_rows - 1]);
            return;
        }

        // Each copy doubles the repeats.
        for (int filled = _rows; filled < column.Length; filled *= 2)
        {
            column[..Math.Min(filled, column.Length - filled)].CopyTo(column[filled..]);
        }
    }

    private ushort[] Transpose()
    {
        ushort[] columns = GC.AllocateUninitializedArray<ushort>(_field.Samples.Length);
        InBatches(_field.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            int width = _field.Width;
            int height = _field.Height;
            ReadOnlySpan<ushort> samples = _field.Samples;
            for (int top = first; top < end; top += TransposedRows)
            {
                for (int x = 0; x < width; x++)
                {
                    for (int y = top; y < Math.Min(top + TransposedRows, end); y++)
                    {
                        columns[x * height + y] = samples[y * width + x];
                    }
                }
            }
        });
        return columns;
    }

    private void InBatches(int count, Action<int, int> work) =>
        Parallel.For(0, (count + Batch - 1) / Batch, _parallel,
            batch => work(batch * Batch, Math.Min((batch + 1) * Batch, count)));
}
