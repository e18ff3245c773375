using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>Vectorised maxima over rows of samples.</summary>
internal static class Rows
{
    /// <summary>Raises each sample of <paramref name="row"/> to at least the same sample of <paramref name="other"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Max<T>(Span<T> row, ReadOnlySpan<T> other)
        where T : struct, IComparable<T>
    {
        int i = 0;
        for (; i <= row.Length - Vector<T>.Count; i += Vector<T>.Count)
        {
            Vector.Max(new Vector<T>(row[i..]), Vector.Create(other[i..])).CopyTo(row[i..]);
        }

        for (; i < row.Length; i++)
        {
            row[i] = row[i].CompareTo(other.At(i)) < 0 ? other.At(i) : row[i];
        }
    }

    /// <summary>Sets sample i to the highest of the <paramref name="taps"/> source samples from 2i on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void HalveByMaximum(Span<ushort> row, ReadOnlySpan<ushort> source, int taps)
    {
        int lanes = Vector<ushort>.Count;
        int i = 0;
        for (; i + lanes <= row.Length && 2 * (i + lanes) + taps - 1 <= source.Length; i += lanes)
        {
            Vector<ushort> left = Vector<ushort>.Zero;
            Vector<ushort> right = Vector<ushort>.Zero;
            for (int tap = 2 * i; tap < 2 * i + taps; tap++)
            {
                left = Vector.Max(left, Vector.Create(source[tap..]));
                right = Vector.Max(right, Vector.Create(source[(tap + lanes)..]));
            }

            // Narrowing keeps the even samples.
            Vector.Narrow(Vector.AsVectorUInt32(left), Vector.AsVectorUInt32(right)).CopyTo(row[i..]);
        }

        for (; i < row.Length; i++)
        {
            row[i] = 0;
            for (int tap = 0; tap < taps; tap++)
            {
                row[i] = Math.Max(row[i], source.At(2 * i + tap));
            }
        }
    }
}
