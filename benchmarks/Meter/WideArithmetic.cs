using System.Runtime.CompilerServices;
using Floats = System.Numerics.Vector<float>;
using Words = System.Numerics.Vector<uint>;

namespace Relievo.Benchmarks;

/// <summary>Several lanes' results from the bits of up to three sources.</summary>
internal delegate Words WideFunction(Words a, Words b, Words c);

/// <summary>
/// The float instructions that shaders spend most of their time in, computed with the processor's own vectors. The others are in
/// <see cref="Arithmetic"/>, and run lane by lane.
/// </summary>
internal static class WideArithmetic
{
    // The greatest float below 1.
    private const float AlmostOne = 1 - 1f / (1 << 24);

    public static Floats Float(Words bits) => Vector.AsVectorSingle(bits);

    /// <summary>As <see cref="Arithmetic.Bits"/>, which flushes denormals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Words Bits(Floats value) =>
        Vector.AsVectorUInt32(Vector.ConditionalSelect(Vector.IsSubnormal(value), value & new Floats(-0f), value));

    /// <summary>The function of a mnemonic without its <c>v_</c>.</summary>
    public static WideFunction Function(string name) => name switch
    {
        "mov_b32" => (a, _, _) => a,
        "add_f32" => (a, b, _) => Bits(Float(a) + Float(b)),
        "sub_f32" => (a, b, _) => Bits(Float(a) - Float(b)),
        "subrev_f32" => (a, b, _) => Bits(Float(b) - Float(a)),
        "mul_f32" => (a, b, _) => Bits(Float(a) * Float(b)),
        "fma_f32" or "fmac_f32" or "fmaak_f32" or "fmamk_f32" =>
            (a, b, c) => Bits(Vector.FusedMultiplyAdd(Float(a), Float(b), Float(c))),
        "min_f32" => (a, b, _) => Min(a, b),
        "max_f32" => (a, b, _) => Max(a, b),
        "min3_f32" => (a, b, c) => Min(Min(a, b), c),
        "max3_f32" => (a, b, c) => Max(Max(a, b), c),
        "med3_f32" => (a, b, c) => Vector.ConditionalSelect(
            IsNaN(a) | IsNaN(b) | IsNaN(c), Min(Min(a, b), c), Min(Max(a, b), Max(Min(a, b), c))),
        "floor_f32" => (a, _, _) => Bits(Vector.Floor(Float(a))),
        "ceil_f32" => (a, _, _) => Bits(Vector.Ceiling(Float(a))),
        "trunc_f32" => (a, _, _) => Bits(Vector.Truncate(Float(a))),
        "rndne_f32" => (a, _, _) => Bits(Vector.Round(Float(a))),
        "fract_f32" => (a, _, _) => Bits(Vector.Min(Float(a) - Vector.Floor(Float(a)), new Floats(AlmostOne))),
        "rcp_f32" or "rcp_iflag_f32" => (a, _, _) => Bits(Floats.One / Float(a)),
        "rsq_f32" => (a, _, _) => Bits(Floats.One / Vector.SquareRoot(Float(a))),
        "sqrt_f32" => (a, _, _) => Bits(Vector.SquareRoot(Float(a))),
        _ => LaneByLane(Arithmetic.Function(name)),
    };

    /// <summary>A comparison, which sets all the bits of each lane in which it holds.</summary>
    public static WideFunction Comparison(string name)
    {
        if (name.Split('_') is not [string relation and not "class", "f32"])
        {
            Func<uint, uint, bool> holds = Arithmetic.Comparison(name);
            return LaneByLane((a, b, _) => holds(a, b) ? uint.MaxValue : 0);
        }

        Ordering accepted = Arithmetic.Accepted(relation);
        (Words less, Words equal) = (If(Ordering.Less), If(Ordering.Equal));
        (Words greater, Words unordered) = (If(Ordering.Greater), If(Ordering.Unordered));
        return (a, b, _) => (less & Vector.AsVectorUInt32(Vector.LessThan(Float(a), Float(b))))
            | (equal & Vector.AsVectorUInt32(Vector.Equals(Float(a), Float(b))))
            | (greater & Vector.AsVectorUInt32(Vector.GreaterThan(Float(a), Float(b))))
            | (unordered & (IsNaN(a) | IsNaN(b)));

        Words If(Ordering ordering) => accepted.HasFlag(ordering) ? Words.AllBitsSet : Words.Zero;
    }

    private static WideFunction LaneByLane(LaneFunction function) => (a, b, c) =>
    {
        Span<uint> results = stackalloc uint[Words.Count];
        for (int lane = 0; lane < results.Length; lane++)
        {
            results[lane] = function(a[lane], b[lane], c[lane]);
        }

        return new Words(results);
    };

    private static Words IsNaN(Words bits) => Vector.AsVectorUInt32(Vector.IsNaN(Float(bits)));

    // The chip passes over a NaN.
    private static Words Min(Words a, Words b) => Vector.AsVectorUInt32(Vector.MinNumber(Float(a), Float(b)));

    private static Words Max(Words a, Words b) => Vector.AsVectorUInt32(Vector.MaxNumber(Float(a), Float(b)));
}
