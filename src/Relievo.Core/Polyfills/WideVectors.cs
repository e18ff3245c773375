using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
}
