using System.Runtime.Intrinsics;

namespace Relievo;

/// <summary>What <see cref="Noise"/> uses of .NET 10 and the older targets lack.</summary>
internal static class Vector128Members
{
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
