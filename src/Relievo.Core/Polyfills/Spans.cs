using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Debian's and Ubuntu's Mono declare the indexer of <see cref="ReadOnlySpan{T}"/> with another signature than .NET Standard's,
/// and cannot run a method that calls it. Ray casts read through this instead. It is the one polyfill that every target compiles.
/// </summary>
internal static class Spans
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T At<T>(this ReadOnlySpan<T> span, int index) =>
#if NET
        span[index];
#else
        System.Runtime.InteropServices.MemoryMarshal.CreateSpan(
            ref System.Runtime.InteropServices.MemoryMarshal.GetReference(span), span.Length)[index];

    public static int IndexOfAnyExcept(this int[] values, int value) => Array.FindIndex(values, other => other != value);

    public static int LastIndexOfAnyExcept(this int[] values, int value) => Array.FindLastIndex(values, other => other != value);

    public static bool ContainsAnyExceptInRange(this int[] values, int low, int high) =>
        Array.Exists(values, value => value < low || value > high);
#endif
}
