using System.Runtime.CompilerServices;

namespace Relievo.Benchmarks;

/// <summary>One lane's result from the bits of up to three sources.</summary>
internal delegate uint LaneFunction(uint a, uint b, uint c);

/// <summary>The four ways in which two numbers can stand. A relation is a choice among them.</summary>
[Flags]
internal enum Ordering
{
    Less = 1,
    Equal = 2,
    Greater = 4,
    Unordered = 8,
}

/// <summary>
/// What the instructions compute, after AMD's "RDNA 2 Instruction Set Architecture". The scalar and the vector unit share names.
/// </summary>
internal static class Arithmetic
{
    private const uint Exponent = 0x7f80_0000, Sign = 0x8000_0000;

    public static float Float(uint bits) => BitConverter.UInt32BitsToSingle(bits);

    /// <summary>A float's bits. The driver has the chip flush denormals to zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Bits(float value)
    {
        uint bits = BitConverter.SingleToUInt32Bits(value);
        return (bits & Exponent) == 0 ? bits & Sign : bits;
    }

    /// <summary>The function of a mnemonic without its <c>s_</c> or <c>v_</c>.</summary>
    public static LaneFunction Function(string name) =>
        OfFloats(name) ?? Conversion(name) ?? OfIntegers(name) ?? OfBits(name) ?? throw new NotSupportedException();

    /// <summary>The test of a comparison such as <c>le_u32</c>.</summary>
    public static Func<uint, uint, bool> Comparison(string name)
    {
        if (name == "class_f32")
        {
            return (a, classes) => (classes >> FloatClass(Float(a)) & 1) != 0;
        }

        string[] parts = name.Split('_');
        Ordering accepted = Accepted(parts[0]);
        return parts[1] switch
        {
            "i32" => (a, b) => (accepted & Order((int)a, (int)b)) != 0,
            "u32" => (a, b) => (accepted & Order(a, b)) != 0,
            _ => throw new NotSupportedException(),
        };

        static Ordering Order(long a, long b) => a < b ? Ordering.Less : a > b ? Ordering.Greater : Ordering.Equal;
    }

    public static Ordering Accepted(string relation) => relation switch
    {
        "lt" => Ordering.Less,
        "le" => Ordering.Less | Ordering.Equal,
        "eq" => Ordering.Equal,
        "ge" => Ordering.Equal | Ordering.Greater,
        "gt" => Ordering.Greater,
        "lg" or "ne" => Ordering.Less | Ordering.Greater,
        "u" => Ordering.Unordered,
        "o" => ~Ordering.Unordered,
        ['n', .. string opposite] => ~Accepted(opposite),
        _ => throw new NotSupportedException(),
    };

    private static LaneFunction? OfFloats(string name) => name switch
    {
        "mul_legacy_f32" => (a, b, _) => Float(a) == 0 || Float(b) == 0 ? 0 : Bits(Float(a) * Float(b)),
        "log_f32" => (a, _, _) => Bits(float.Log2(Float(a))),
        "exp_f32" => (a, _, _) => Bits(float.Exp2(Float(a))),
        "sin_f32" => (turns, _, _) => Bits(float.SinPi(2 * Float(turns))),
        "cos_f32" => (turns, _, _) => Bits(float.CosPi(2 * Float(turns))),
        "ldexp_f32" => (a, power, _) => Bits(float.ScaleB(Float(a), (int)power)),
        _ => null,
    };

    // Casts of floats saturate and turn NaN to zero, in .NET as on the chip.
    private static LaneFunction? Conversion(string name) => name switch
    {
        "cvt_f32_i32" => (a, _, _) => Bits((int)a),
        "cvt_f32_u32" => (a, _, _) => Bits(a),
        "cvt_i32_f32" => (a, _, _) => (uint)(int)Float(a),
        "cvt_u32_f32" => (a, _, _) => (uint)Float(a),
        "cvt_flr_i32_f32" => (a, _, _) => (uint)(int)float.Floor(Float(a)),
        "cvt_f32_ubyte0" or "cvt_f32_ubyte1" or "cvt_f32_ubyte2" or "cvt_f32_ubyte3" =>
            (a, _, _) => Bits((byte)(a >> 8 * (name[^1] - '0'))),
        _ => null,
    };

    private static LaneFunction? OfIntegers(string name) => name.Replace("_nc_", "_", StringComparison.Ordinal) switch
    {
        "add_u32" or "add_i32" => (a, b, _) => a + b,
        "add3_u32" => (a, b, c) => a + b + c,
        "sub_u32" or "sub_i32" => (a, b, _) => a - b,
        "subrev_u32" => (a, b, _) => b - a,
        "abs_i32" => (a, _, _) => (int)a < 0 ? 0 - a : a,
        "mul_i32" or "mul_lo_u32" => (a, b, _) => a * b,
        "mul_hi_u32" => (a, b, _) => (uint)((ulong)a * b >> 32),
        "mul_hi_i32" => (a, b, _) => (uint)((long)(int)a * (int)b >> 32),
        "mul_u32_u24" or "mad_u32_u24" => (a, b, c) => Field(a, 0, 24) * Field(b, 0, 24) + c,
        "mul_i32_i24" or "mad_i32_i24" => (a, b, c) => SignedField(a, 0, 24) * SignedField(b, 0, 24) + c,
        "min_u32" => (a, b, _) => Math.Min(a, b),
        "max_u32" => (a, b, _) => Math.Max(a, b),
        "min_i32" => (a, b, _) => (uint)Math.Min((int)a, (int)b),
        "max_i32" => (a, b, _) => (uint)Math.Max((int)a, (int)b),
        "min3_u32" => (a, b, c) => Math.Min(Math.Min(a, b), c),
        "max3_u32" => (a, b, c) => Math.Max(Math.Max(a, b), c),
        "min3_i32" => (a, b, c) => (uint)Math.Min(Math.Min((int)a, (int)b), (int)c),
        "max3_i32" => (a, b, c) => (uint)Math.Max(Math.Max((int)a, (int)b), (int)c),
        "med3_u32" => (a, b, c) => Math.Clamp(c, Math.Min(a, b), Math.Max(a, b)),
        "med3_i32" => (a, b, c) => (uint)Math.Clamp((int)c, Math.Min((int)a, (int)b), Math.Max((int)a, (int)b)),
        "lshl_add_u32" => (a, shift, c) => (a << (int)shift) + c,
        "add_lshl_u32" => (a, b, shift) => (a + b) << (int)shift,
        "lshl1_add_u32" or "lshl2_add_u32" or "lshl3_add_u32" or "lshl4_add_u32" => (a, b, _) => (a << (name[4] - '0')) + b,
        _ => null,
    };

    // Shifts use the low five bits of their count, in C# as on the chip.
    private static LaneFunction? OfBits(string name) => name switch
    {
        "mov_b32" => (a, _, _) => a,
        "not_b32" => (a, _, _) => ~a,
        "and_b32" => (a, b, _) => a & b,
        "or_b32" or "or3_b32" => (a, b, c) => a | b | c,
        "xor_b32" or "xor3_b32" => (a, b, c) => a ^ b ^ c,
        "andn2_b32" => (a, b, _) => a & ~b,
        "orn2_b32" => (a, b, _) => a | ~b,
        "nand_b32" => (a, b, _) => ~(a & b),
        "nor_b32" => (a, b, _) => ~(a | b),
        "xnor_b32" => (a, b, _) => ~(a ^ b),
        "and_or_b32" => (a, b, c) => (a & b) | c,
        "lshl_b32" or "lshl_or_b32" => (a, shift, c) => (a << (int)shift) | c,
        "lshr_b32" => (a, shift, _) => a >> (int)shift,
        "ashr_i32" => (a, shift, _) => (uint)((int)a >> (int)shift),
        "lshlrev_b32" => (shift, a, _) => a << (int)shift,
        "lshrrev_b32" => (shift, a, _) => a >> (int)shift,
        "ashrrev_i32" => (shift, a, _) => (uint)((int)a >> (int)shift),
        "bfe_u32" => Field,
        "bfe_i32" => SignedField,
        "bfi_b32" => (mask, a, b) => (a & mask) | (b & ~mask),
        "bfm_b32" => (width, start, _) => Field(uint.MaxValue, 0, width) << (int)start,
        "brev_b32" or "bfrev_b32" => (a, _, _) => Reverse(a),
        "ffbh_u32" or "flbit_i32_b32" => (a, _, _) => a == 0 ? uint.MaxValue : uint.LeadingZeroCount(a),
        "ffbl_b32" or "ff1_i32_b32" => (a, _, _) => a == 0 ? uint.MaxValue : uint.TrailingZeroCount(a),
        "pack_ll_b32_b16" => (low, high, _) => (ushort)low | (high << 16),
        "wqm_b32" => (a, _, _) => WholeQuads(a),
        _ => null,
    };

    private static uint Field(uint bits, uint start, uint width) => (bits >> (int)start) & ((1u << (int)width) - 1);

    private static uint SignedField(uint bits, uint start, uint width) =>
        (uint)((int)(Field(bits, start, width) << (32 - (int)width)) >> (32 - (int)width));

    private static uint Reverse(uint bits)
    {
        uint reversed = 0;
        foreach (int bit in new LaneSet(bits))
        {
            reversed |= Sign >> bit;
        }

        return reversed;
    }

    private static uint WholeQuads(uint mask)
    {
        foreach (int lane in new LaneSet(mask))
        {
            mask |= 0b1111u << (lane & ~3);
        }

        return mask;
    }

    // The classes run from the two kinds of NaN through minus infinity to plus infinity.
    private static int FloatClass(float value)
    {
        int magnitude = float.IsInfinity(value) ? 3 : float.IsNormal(value) ? 2 : value != 0 ? 1 : 0;
        return float.IsNaN(value) ? 1 : float.IsNegative(value) ? 5 - magnitude : 6 + magnitude;
    }
}
