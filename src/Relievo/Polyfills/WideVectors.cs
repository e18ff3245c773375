using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Relievo;

// Before .NET 9 the plain minimum, maximum and conversion were the processor's own, which is what "native" asks for.
internal static class WideVectors
{
    extension(Vector)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<float> MinNative(Vector<float> a, Vector<float> b) => Vector.Min(a, b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<float> MaxNative(Vector<float> a, Vector<float> b) => Vector.Max(a, b);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<int> ConvertToInt32Native(Vector<float> a) => Vector.ConvertToInt32(a);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<T> Create<T>(ReadOnlySpan<T> values)
            where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values).At(0);
    }

    extension(Vector128)
    {
        public static Vector128<float> Lerp(Vector128<float> a, Vector128<float> b, Vector128<float> share) =>
            a * (Vector128<float>.One - share) + b * share;

        public static Vector128<float> MaxNative(Vector128<float> a, Vector128<float> b) => Vector128.Max(a, b);

        public static Vector128<int> ConvertToInt32Native(Vector128<float> a) => Vector128.ConvertToInt32(a);
    }

    extension(Vector128<int>)
    {
        public static Vector128<int> Indices => Vector128.Create(0, 1, 2, 3);
    }
}
