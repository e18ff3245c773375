namespace Relievo;

/// <summary>Vectorised maxima over rows of samples.</summary>
internal static class Rows
{
    /// <summary>Raises each sample of <paramref name="row"/> to at least the same sample of <paramref name="other"/>.</summary>
    public static void Raise(Span<ushort> row, ReadOnlySpan<ushort> other)
    {
        int i = 0;
        for (; i <= row.Length - Vector<ushort>.Count; i += Vector<ushort>.Count)
        {
            Vector.Max(new Vector<ushort>(row[i..]), new Vector<ushort>(other[i..])).CopyTo(row[i..]);
        }

        for (; i < row.Length; i++)
        {
            row[i] = Math.Max(row[i], other[i]);
        }
    }

    /// <summary>Sets sample i to the highest of the two or three source samples from 2i on.</summary>
    public static void HalveByMaximum(Span<ushort> row, ReadOnlySpan<ushort> source, int taps)
    {
        int i = 0, lanes = Vector<ushort>.Count;
        for (; i + lanes <= row.Length && 2 * (i + lanes) + taps - 1 <= source.Length; i += lanes)
        {
            // Narrowing keeps the even samples.
            Vector.Narrow(Window(source[(2 * i)..], taps), Window(source[(2 * i + lanes)..], taps)).CopyTo(row[i..]);
        }

        for (; i < row.Length; i++)
        {
            row[i] = Math.Max(Math.Max(source[2 * i], source[2 * i + 1]), source[2 * i + taps - 1]);
        }

        static Vector<uint> Window(ReadOnlySpan<ushort> from, int taps) => Vector.AsVectorUInt32(Vector.Max(
            Vector.Max(new Vector<ushort>(from), new Vector<ushort>(from[1..])), new Vector<ushort>(from[(taps - 1)..])));
    }
}
