using System.Runtime.InteropServices;

namespace Relievo;

internal static class FloatMembers
{
    extension(float)
    {
        public static float Lerp(float a, float b, float share) => a * (1 - share) + b * share;

        public static float DegreesToRadians(float degrees) => degrees * MathF.PI / 180;

        public static float Atan2Pi(float y, float x) => MathF.Atan2(y, x) / MathF.PI;

        public static (float SinPi, float CosPi) SinCosPi(float halfTurns) => (SinPi(halfTurns), SinPi(halfTurns + 0.5));
    }

    extension(MathF)
    {
        public static float Tau => 2 * MathF.PI;

        public static float Log2(float value) => (float)(Math.Log(value) / Math.Log(2));

        public static float CopySign(float value, float sign) =>
            BitConverter.SingleToInt32Bits(sign) < 0 ? -MathF.Abs(value) : MathF.Abs(value);
    }

    // Exactly zero at each half turn, so that a mesh's seam closes.
    private static float SinPi(double halfTurns) => halfTurns % 1 == 0 ? 0 : (float)Math.Sin(Math.PI * halfTurns);
}

internal static class OtherMembers
{
    extension(Math)
    {
        public static (int Quotient, int Remainder) DivRem(int a, int b) => (a / b, a % b);
    }

    extension(Array)
    {
        public static void Clear(Array array) => Array.Clear(array, 0, array.Length);
    }

    extension(Vector)
    {
        public static float Sum(Vector<float> a) => Vector.Dot(a, Vector<float>.One);

        public static Vector<float> Ceiling(Vector<float> a)
        {
            Span<float> lanes = stackalloc float[Vector<float>.Count];
            for (int i = 0; i < lanes.Length; i++)
            {
                lanes[i] = MathF.Ceiling(a[i]);
            }

            return new Vector<float>(lanes);
        }
    }

    public static int Count(this ReadOnlySpan<char> text, char wanted) => text.ToString().Count(letter => letter == wanted);

    public static bool ContainsAny(this ReadOnlySpan<char> text, char a, char b, char c) => text.IndexOfAny(a, b, c) >= 0;

    public static void CopyTo<T>(this Vector<T> vector, Span<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values)[0] = vector;
}

internal static class BitOperations
{
    /// <summary>Rounded down; 0 for 0.</summary>
    public static int Log2(uint value) => (int)(BitConverter.DoubleToInt64Bits(value | 1) >> 52) - 1023;

    public static int TrailingZeroCount(int value) => value == 0 ? 32 : Log2((uint)(value & -value));

    public static uint RoundUpToPowerOf2(uint value) => value <= 1 ? value : 2u << Log2(value - 1);
}
