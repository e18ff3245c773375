using System.Runtime.CompilerServices;
using static Relievo.BeamMap;

namespace Relievo;

/// <summary>
/// Bakes a <see cref="BeamMap"/>, an octant at a time. The time depends on the size alone, never on the heights.
/// </summary>
/// <remarks>
/// Between two columns the surface is under the line that joins the highest texels which the beam touches in each. Near columns
/// are read one by one. Farther ones are read in groups of 2, 4, 8, ... from tables of running maxima, each made from the last by
/// doubling, so a beam takes eight groups for each doubling of reach. Vectors run across the openings of one section.
/// </remarks>
internal sealed class BeamBaker
{
    // A group is at most this share of its distance wide, which is what grouping can add to a slope.
    private const int GroupsPerDoubling = 8;

    // Table l holds, for each group of 2^l columns and each opening, the highest texel over FirstWindow × 2^l openings.
    private const int FirstWindow = 4;

    // A thread takes enough sections at once to fill the cache lines of the image that it writes.
    private const int Batch = 32;

    private readonly HeightField _field;
    private readonly BeamMap _map;
    private readonly EdgeMode _edges;
    private readonly ParallelOptions _parallel;
    private readonly bool _alongV;
    private readonly int _length, _breadth, _openings, _stride;
    private readonly ushort[]? _transposed;
    private readonly ushort[][] _tables;
    private Octant _octant;

    private BeamBaker(HeightField field, BeamMap map, bool alongV, ParallelOptions parallel)
    {
        (_field, _map, _alongV, _parallel, _edges) = (field, map, alongV, parallel, map.Wraps ? EdgeMode.Wrap : EdgeMode.Clamp);
        (_length, _breadth) = alongV ? (field.Height, field.Width) : (field.Width, field.Height);
        _transposed = alongV ? null : Transpose();
        _openings = RoundUp((_breadth + 1) / OpeningWidth, Vector<ushort>.Count);

        int top = Level(map.Reach), farthest = map.Reach + (1 << top), columns = RoundUp(_length + farthest, 1 << top);
        _stride = RoundUp(_openings + OpeningsTouched(farthest), Vector<ushort>.Count);
        _tables = [.. Enumerable.Range(0, top + 1).Select(level => new ushort[checked((columns >> level) * _stride)])];
    }

    public static BeamMap Bake(HeightField field, EdgeMode edges, ParallelOptions? parallel = null)
    {
        var map = new BeamMap(field, edges);
        foreach (bool alongV in new[] { false, true })
        {
            var baker = new BeamBaker(field, map, alongV, parallel ?? new ParallelOptions());
            for (int quadrant = 0; quadrant < 4; quadrant++)
            {
                baker.BakeOctant(new Octant(alongV, (quadrant & 1) != 0, (quadrant & 2) != 0));
            }
        }

        return map;
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    private static int Level(int distance) => BitOperations.Log2((uint)(distance / GroupsPerDoubling));

    private static int TexelsTouched(int distance) => OpeningWidth + distance - Waist + 2;

    private static int OpeningsTouched(int distance) => (TexelsTouched(distance) + 1) / OpeningWidth;

    // The row at which the beam's slanting edge leaves column k, counted from Waist rows before the opening.
    private static int SlantingEdge(int k) => k < Waist ? k : k + OpeningWidth;

    private void BakeOctant(Octant octant)
    {
        _octant = octant;
        InBatches(_tables[0].Length / _stride, (first, end) =>
        {
            ushort[] column = NewColumn();
            for (int x = first; x < end; x++)
            {
                ReadColumn(x, column);
                Rows.HalveByMaximum(Table(0, x), column.AsSpan(Waist), OpeningWidth * FirstWindow);
            }
        });

        for (int level = 1; level < _tables.Length; level++)
        {
            InBatches(_tables[level].Length / _stride, (first, end) =>
            {
                int window = FirstWindow << (level - 1);
                for (int group = first; group < end; group++)
                {
                    Span<ushort> maxima = Table(level, group);
                    Table(level - 1, 2 * group).CopyTo(maxima);
                    Rows.Raise(maxima, Table(level - 1, 2 * group + 1));
                    Rows.Raise(maxima[..^window], maxima[window..]);
                }
            });
        }

        InBatches((_length + SectionSpacing - 1) / SectionSpacing, (first, end) =>
        {
            (ushort[] column, var fit) = (NewColumn(), new BeamFit(_field, _openings));
            for (int section = first; section < end; section++)
            {
                BakeSection(section, column, fit);
            }
        });
    }

    private void BakeSection(int section, ushort[] column, BeamFit fit)
    {
        int x = section * SectionSpacing;
        for (int k = 0; k < BeamFit.NearColumns; k++)
        {
            // The beam narrows to its waist on one side, and then widens on the other. The last near column also takes the texel
            // beyond that edge, as the far ones do.
            ReadColumn(x + k, column);
            int texels = OpeningWidth + 1 + Math.Abs(k - Waist) + (k == BeamFit.NearColumns - 1 ? 1 : 0);
            Rows.HalveByMaximum(fit.Near(k), column.AsSpan(Math.Min(k, Waist)), texels);
            Rows.HalveByMaximum(fit.AfterEdge(k), column.AsSpan(SlantingEdge(k) + 1), 1);
            Rows.HalveByMaximum(fit.BeforeEdge(k), column.AsSpan(SlantingEdge(Math.Max(k - 1, 0))), 1);
        }

        fit.FitRoofs(_map.Reach);
        for (int k = BeamFit.NearColumns; k <= _map.Reach;)
        {
            // The widest group that starts here. Three of its table's windows cover the beam, unless the group is a narrow one
            // that only brings the next into line.
            int level = Math.Min(Level(k), BitOperations.TrailingZeroCount(x + k)), width = 1 << level;
            fit.RaiseCones(Table(level, (x + k) >> level), FirstWindow << level, OpeningsTouched(k + width - 1), k);
            k += width;
        }

        (int first, int sectionStride, int openingStride) = _map.Tile(_octant);
        fit.Write(_map.Image.Samples.AsSpan(first + section * sectionStride), openingStride, (_breadth + 1) / OpeningWidth);
    }

    private Span<ushort> Table(int level, int group) => _tables[level].AsSpan(group * _stride, _stride);

    private ushort[] NewColumn() => new ushort[Waist + OpeningWidth * (_stride + FirstWindow)];

    // Column x of the octant's frame, from Waist rows before the border, and continued past the other.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadColumn(int x, Span<ushort> padded)
    {
        Span<ushort> column = padded[Waist..];
        (bool backward, bool mirrored) = _alongV
            ? (_octant.BackwardV, _octant.BackwardU)
            : (_octant.BackwardU, _octant.BackwardV);
        int index = HeightField.Address(backward ? _length - 1 - x : x, _length, _edges);
        (_transposed ?? _field.Samples).Slice(index * _breadth, _breadth).CopyTo(column);
        if (mirrored)
        {
            column[.._breadth].Reverse();
        }

        for (int row = 0; row < Waist; row++)
        {
            padded[row] = column[HeightField.Address(row - Waist, _breadth, _edges)];
        }

        if (!_map.Wraps)
        {
            column[_breadth..].Fill(column[_breadth - 1]);
            return;
        }

        for (int filled = _breadth; filled < column.Length; filled *= 2)
        {
            column[..Math.Min(filled, column.Length - filled)].CopyTo(column[filled..]);
        }
    }

    private ushort[] Transpose()
    {
        ushort[] columns = GC.AllocateUninitializedArray<ushort>(_field.Samples.Length);
        InBatches(_field.Height, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, end) =>
        {
            (int width, int height) = (_field.Width, _field.Height);
            ReadOnlySpan<ushort> samples = _field.Samples;

            // Eight rows at a time: with a width that is a power of two, more would evict one another from the cache.
            for (int top = first; top < end; top += 8)
            {
                for (int x = 0; x < width; x++)
                {
                    for (int y = top; y < Math.Min(top + 8, end); y++)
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
