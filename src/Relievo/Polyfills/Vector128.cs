using Floats = System.Runtime.Intrinsics.Vector128<float>;
using Integers = System.Runtime.Intrinsics.Vector128<int>;

namespace System.Runtime.Intrinsics;

/// <summary>Four lanes computed one by one: as much of the runtime's type as <see cref="Relievo.Noise"/> uses.</summary>
internal readonly record struct Vector128<T>(T A, T B, T C, T D)
    where T : struct
{
    public static Vector128<T> Zero => default;

    public T this[int lane] => lane switch { 0 => A, 1 => B, 2 => C, _ => D };

    public Vector128<TResult> Map<TResult>(Func<T, TResult> map)
        where TResult : struct => new(map(A), map(B), map(C), map(D));

    public Vector128<T> Zip(Vector128<T> other, Func<T, T, T> join) =>
        new(join(A, other.A), join(B, other.B), join(C, other.C), join(D, other.D));
}

internal static class Vector128
{
    // A comparison sets all the bits of a lane in which it holds.
    private static readonly float True = BitConverter.Int32BitsToSingle(-1);

    public static Vector128<T> Create<T>(T value)
        where T : struct => new(value, value, value, value);

    public static Vector128<T> Create<T>(T a, T b, T c, T d)
        where T : struct => new(a, b, c, d);

    public static Floats ConvertToSingle(Integers a) => new(a.A, a.B, a.C, a.D);

    public static Integers ConvertToInt32(Floats a) => new((int)a.A, (int)a.B, (int)a.C, (int)a.D);

    public static Floats Floor(Floats a) => a.Map(MathF.Floor);

    public static Floats Max(Floats a, Floats b) => a.Zip(b, MathF.Max);

    public static Floats Equals(Floats a, Floats b) => a.Zip(b, (x, y) => x == y ? True : 0);

    public static Floats LessThan(Floats a, Floats b) => a.Zip(b, (x, y) => x < y ? True : 0);

    public static Floats GreaterThan(Floats a, Floats b) => LessThan(b, a);

    public static Floats Shuffle(Floats a, Integers lanes) => new(a[lanes.A], a[lanes.B], a[lanes.C], a[lanes.D]);

    public static float Sum(Floats a) => a.A + a.B + (a.C + a.D);

    public static Vector4 AsVector4(this Floats a) => new(a.A, a.B, a.C, a.D);
}

internal static class FloatLanes
{
    extension(Floats)
    {
        public static Floats One => Vector128.Create(1f);

        public static Floats operator +(Floats a, Floats b) => new(a.A + b.A, a.B + b.B, a.C + b.C, a.D + b.D);

        public static Floats operator -(Floats a, Floats b) => new(a.A - b.A, a.B - b.B, a.C - b.C, a.D - b.D);

        public static Floats operator *(Floats a, Floats b) => new(a.A * b.A, a.B * b.B, a.C * b.C, a.D * b.D);

        public static Floats operator *(Floats a, float b) => a * Vector128.Create(b);

        public static Floats operator /(Floats a, float b) => new(a.A / b, a.B / b, a.C / b, a.D / b);

        public static Floats operator &(Floats a, Floats b) =>
            a.Zip(b, (x, y) =>
                BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(x) & BitConverter.SingleToInt32Bits(y)));
    }
}

internal static class IntegerLanes
{
    extension(Integers)
    {
        public static Integers One => Vector128.Create(1);

        public static Integers operator +(Integers a, Integers b) => new(a.A + b.A, a.B + b.B, a.C + b.C, a.D + b.D);

        public static Integers operator -(Integers a, Integers b) => a + b * -1;

        public static Integers operator *(Integers a, int b) => new(a.A * b, a.B * b, a.C * b, a.D * b);

        public static Integers operator &(Integers a, Integers b) => new(a.A & b.A, a.B & b.B, a.C & b.C, a.D & b.D);

        public static Integers operator ^(Integers a, Integers b) => new(a.A ^ b.A, a.B ^ b.B, a.C ^ b.C, a.D ^ b.D);

        public static Integers operator <<(Integers a, int bits) => a * (1 << bits);

        public static Integers operator >>>(Integers a, int bits) => new(a.A >>> bits, a.B >>> bits, a.C >>> bits, a.D >>> bits);
    }
}
