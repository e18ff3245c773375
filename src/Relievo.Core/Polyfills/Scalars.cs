using System.Runtime.CompilerServices;

namespace Relievo;

// This folder supplies what .NET 10 has and the older targets lack, so that no other file needs an #if. The Polyfill package
// brings the attributes, guards and LINQ. NetStandard/ holds what .NET 8 has too.
internal static class Scalars
{
    extension(float)
    {
#if NET
        // .NET 8 does not make one instruction of a comparison and a choice, and a branch here cannot be predicted.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static float MinNative(float a, float b) => Vector4.Min(new Vector4(a), new Vector4(b)).X;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static float MaxNative(float a, float b) => Vector4.Max(new Vector4(a), new Vector4(b)).X;
#else
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static float MinNative(float a, float b) => a < b ? a : b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static float MaxNative(float a, float b) => a > b ? a : b;
#endif

        public static float ClampNative(float value, float low, float high) => MinNative(MaxNative(value, low), high);

        /// <summary>The type argument can only be <see cref="int"/>.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static int ConvertToIntegerNative<T>(float value)
            where T : IComparable<int> => (int)value;
    }

    public static void AddRange<T>(this List<T> list, params ReadOnlySpan<T> items)
    {
        for (int i = 0; i < items.Length; i++)
        {
            list.Add(items.At(i));
        }
    }
}
