using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Relievo;

/// <summary>What <see cref="Vector{T}"/> lacks. It is 256 bits wide with AVX2, and 128 on ARM and older x86.</summary>
internal static unsafe class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(ref Vector<T> vector, int lane)
    {
        Debug.Assert((uint)lane < Vector<T>.Count, "The lane is not bounds-checked.");
        return ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref vector), lane);
    }

    /// <summary>One bit for each lane that is set in a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Vector<int> mask) => Vector<int>.Count switch
    {
        4 => mask.AsVector128().ExtractMostSignificantBits(),
        8 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
    };

    /// <summary>
    /// A sample for each lane from a pinned array. An idle lane's index may be anything, so indices are clamped to the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Gather(ushort* samples, Vector<uint> last, Vector<int> indices)
    {
        indices = Vector.AsVectorInt32(Vector.Min(Vector.AsVectorUInt32(indices), last));
        if (Avx2.IsSupported && Vector<int>.Count == 8)
        {
            // A gather reads 32 bits, so each sample is read as the upper half of a pair. For the first sample the lower half is
            // in the array's header, which is safe to read. The bytes after the last sample might not be.
            Vector<int> pairs = Avx2.GatherVector256((int*)(samples - 1), indices.AsVector256(), sizeof(ushort)).AsVector();
            return Vector.ConvertToSingle(pairs >>> 16);
        }

        if (Vector<int>.Count == 4)
        {
            return Vector.ConvertToSingle(
                Vector128.Create((int)samples[indices[0]], samples[indices[1]], samples[indices[2]], samples[indices[3]])
                    .AsVector());
        }

        for (int lane = 0; lane < Vector<int>.Count; lane++)
        {
            At(ref indices, lane) = samples[indices[lane]];
        }

        return Vector.ConvertToSingle(indices);
    }
}
