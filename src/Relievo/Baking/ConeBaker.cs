using System.Runtime.CompilerServices;
using static Relievo.ConeMap;

namespace Relievo;

/// <summary>
/// Bakes a <see cref="ConeMap"/>, an octant at a time. The time depends on the size alone, never on the heights.
/// </summary>
/// <remarks>
/// At k columns past its station, a beam touches the k + 4 texels from its gate's edge on, and between two columns the surface
/// is under the line that joins their highest. Near columns are read one by one. Farther ones are read in groups of 2, 4, 8, ...
/// from tables of running maxima, each made from the last by doubling, so a beam takes eight groups for each doubling of reach.
/// Vectors run across the gates of one station.
/// </remarks>
internal sealed class ConeBaker
{
    // A group is at most this share of its distance wide, which is what grouping can add to a slope.
    private const int GroupsPerDoubling = 8;

    // Table l holds, for each group of 2^l columns and each gate, the highest texel over FirstWindow × 2^l gates.
    private const int FirstWindow = 4;

    // A thread takes enough stations at once to fill the cache lines of the image that it writes.
    private const int Batch = 32;

    private readonly HeightField _field;
    private readonly ConeMap _map;
    private readonly EdgeMode _edges;
    private readonly ParallelOptions _parallel;
    private readonly bool _alongV;
    private readonly int _length, _breadth, _gates, _stride;
    private readonly ushort[]? _transposed;
    private readonly ushort[][] _tables;
    private Octant _octant;

    private ConeBaker(HeightField field, ConeMap map, bool alongV, ParallelOptions parallel)
    {
        (_field, _map, _alongV, _parallel, _edges) = (field, map, alongV, parallel, map.Wraps ? EdgeMode.Wrap : EdgeMode.Clamp);
        (_length, _breadth) = alongV ? (field.Height, field.Width) : (field.Width, field.Height);
        _transposed = alongV ? null : Transpose();
        _gates = RoundUp((_breadth + 1) / GateWidth, Vector<ushort>.Count);

        int top = Level(map.Reach), farthest = map.Reach + (1 << top), columns = RoundUp(_length + farthest, 1 << top);
        _stride = RoundUp(_gates + GatesTouched(farthest), Vector<ushort>.Count);
        _tables = [.. Enumerable.Range(0, top + 1).Select(level => new ushort[checked((columns >> level) * _stride)])];
    }

    public static ConeMap Bake(HeightField field, EdgeMode edges, ParallelOptions? parallel = null)
    {
        var map = new ConeMap(field, edges);
        foreach (bool alongV in new[] { false, true })
        {
            var baker = new ConeBaker(field, map, alongV, parallel ?? new ParallelOptions());
            for (int quadrant = 0; quadrant < 4; quadrant++)
            {
                baker.BakeOctant(new Octant(alongV, (quadrant & 1) != 0, (quadrant & 2) != 0));
            }
        }

        return map;
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    private static int Level(int distance) => BitOperations.Log2((uint)(distance / GroupsPerDoubling));

    private static int TexelsTouched(int distance) => GateWidth + distance + 2;

    private static int GatesTouched(int distance) => (TexelsTouched(distance) + 1) / GateWidth;

    private void BakeOctant(Octant octant)
    {
        _octant = octant;
        InBatches(_tables[0].Length / _stride, (first, end) =>
        {
            ushort[] column = NewColumn();
            for (int x = first; x < end; x++)
            {
                ReadColumn(x, column);
                Rows.HalveByMaximum(Table(0, x), column, GateWidth * FirstWindow);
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

        InBatches((_length + StationSpacing - 1) / StationSpacing, (first, end) =>
        {
            (ushort[] column, var fit) = (NewColumn(), new ConeFit(_field, _gates));
            for (int station = first; station < end; station++)
            {
                BakeStation(station, column, fit);
            }
        });
    }

    private void BakeStation(int station, ushort[] column, ConeFit fit)
    {
        int x = station * StationSpacing;
        for (int k = 0; k <= RoofLength; k++)
        {
            ReadColumn(x + k, column);
            Rows.HalveByMaximum(fit.Near(k), column, TexelsTouched(k));
        }

        fit.FitRoofs();
        for (int k = RoofLength + 1; k <= _map.Reach;)
        {
            // The widest group that starts here. Three of its table's windows cover the beam, unless the group is a narrow one
            // that only brings the next into line.
            int level = Math.Min(Level(k), BitOperations.TrailingZeroCount(x + k)), width = 1 << level;
            fit.RaiseCones(Table(level, (x + k) >> level), FirstWindow << level, GatesTouched(k + width - 1), k);
            k += width;
        }

        (int first, int stationStride, int gateStride) = _map.Tile(_octant);
        fit.Write(_map.Image.Samples.AsSpan(first + station * stationStride), gateStride, (_breadth + 1) / GateWidth);
    }

    private Span<ushort> Table(int level, int group) => _tables[level].AsSpan(group * _stride, _stride);

    private ushort[] NewColumn() => new ushort[GateWidth * (_stride + FirstWindow)];

    // Column x of the octant's frame, continued past the border.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadColumn(int x, Span<ushort> column)
    {
        (bool backward, bool mirrored) = _alongV
            ? (_octant.BackwardV, _octant.BackwardU)
            : (_octant.BackwardU, _octant.BackwardV);
        int index = HeightField.Address(backward ? _length - 1 - x : x, _length, _edges);
        (_transposed ?? _field.Samples).Slice(index * _breadth, _breadth).CopyTo(column);
        if (mirrored)
        {
            column[.._breadth].Reverse();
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
