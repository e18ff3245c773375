using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Relievo;

/// <summary>What <see cref="Vector{T}"/> lacks. It is 256 bits wide with AVX2, and 128 on ARM and older x86.</summary>
internal static unsafe class Lanes
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(ref Vector<T> vector, int lane) => ref Unsafe.Add(ref Unsafe.As<Vector<T>, T>(ref vector), lane);

    /// <summary>One bit for each lane that is set in a mask.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(Vector<int> mask) => Vector<int>.Count switch
    {
        4 => mask.AsVector128().ExtractMostSignificantBits(),
        8 => mask.AsVector256().ExtractMostSignificantBits(),
        _ => (uint)mask.AsVector512().ExtractMostSignificantBits(),
    };

    /// <summary>
    /// A sample for each lane from a pinned array. An idle lane's index may be anything, so indices are held to the last.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Gather(ushort* samples, Vector<uint> last, Vector<int> indices)
    {
        indices = Vector.AsVectorInt32(Vector.Min(Vector.AsVectorUInt32(indices), last));
        if (Avx2.IsSupported && Vector<int>.Count == 8)
        {
            // A gather reads 32 bits. The two bytes before an array's first sample are the array's own; those after its last are
            // not.
            return Vector.ConvertToSingle(Avx2.GatherVector256((int*)(samples - 1), indices.AsVector256(), 2).AsVector() >>> 16);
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
