using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Relievo.Assets;

/// <summary>
/// DWA's lossy stage. As in JPEG, each DCT block of 8×8 pixels has a DC coefficient and 63 AC coefficients in zigzag order. Here
/// they are half floats, and the pixels lie on a nonlinear, perceptual curve.
/// </summary>
internal static class ExrDct
{
    private const ushort EndOfBlock = 0xFF00;

    /// <summary>For each coefficient in stored order, its place in the block: along the antidiagonals, to and fro.</summary>
    private static readonly int[] ZigZag = [.. Enumerable.Range(0, 64)
        .OrderBy(place => place / 8 + place % 8).ThenBy(place => (place / 8 + place % 8) % 2 == 0 ? place % 8 : place / 8)];

    /// <summary>The orthonormal cosine of each frequency at the eight positions.</summary>
    private static readonly float[] Basis = [.. Enumerable.Range(0, 64)
        .Select(i => (float)((i < 8 ? Math.Sqrt(0.125) : 0.5) * Math.Cos((2 * (i % 8) + 1) * (i / 8) * Math.PI / 16)))];

    private static readonly Half[] Linear = BuildToLinearTable();

    /// <summary>Decodes one channel, or the three of a colour, into the block's rows, using up their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(
        ref ReadOnlySpan<ushort> dc, ref ReadOnlySpan<ushort> ac, ExrBlock block, int[] channels, Span<byte> bytes)
    {
        int columns = (block.Width + 7) / 8;
        int dctBlocks = columns * ((block.Height + 7) / 8);
        int rowBytes = block.RowBytes;
        if (dc.Length < dctBlocks * channels.Length)
        {
            throw ExrDwa.Damaged();
        }

        int[] offsets = Array.ConvertAll(channels, block.Offset);
        var values = new float[64 * channels.Length];
        var coefficients = new float[64];
        for (int dctBlock = 0; dctBlock < dctBlocks; dctBlock++)
        {
            for (int c = 0; c < channels.Length; c++)
            {
                ReadCoefficients(dc[c * dctBlocks + dctBlock], ref ac, coefficients);
                InverseDct(coefficients, values.AsSpan(64 * c, 64));
            }

            if (channels.Length == 3)
            {
                YCbCrToRgb(values);
            }

            (int left, int top) = (dctBlock % columns * 8, dctBlock / columns * 8);
            for (int c = 0; c < channels.Length; c++)
            {
                ExrChannel channel = block.Channels[channels[c]];
                for (int y = 0; y < Math.Min(8, block.Height - top); y++)
                {
                    Store(
                        values.AsSpan(64 * c + 8 * y, Math.Min(8, block.Width - left)),
                        bytes[((top + y) * rowBytes + offsets[c] + left * channel.Bytes)..],
                        channel.Type,
                        isNonlinear: channels.Length == 3 || !channel.IsPerceptuallyLinear);
                }
            }
        }

        dc = dc[(dctBlocks * channels.Length)..];
    }

    /// <summary>A word whose high byte is 0xFF, which would be a NaN, is a run of as many zeros as its low byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadCoefficients(ushort dc, ref ReadOnlySpan<ushort> ac, Span<float> coefficients)
    {
        coefficients.Clear();
        coefficients[0] = (float)BitConverter.UInt16BitsToHalf(dc);
        int used = 0;
        for (int index = 1; index < 64;)
        {
            ushort word = used < ac.Length ? ac[used++] : throw ExrDwa.Damaged();
            if (word < EndOfBlock)
            {
                coefficients[ZigZag[index++]] = (float)BitConverter.UInt16BitsToHalf(word);
            }
            else
            {
                index += word == EndOfBlock ? 64 : word - EndOfBlock;
            }
        }

        ac = ac[used..];
    }

    /// <summary>The inverse transform, Basisᵀ · coefficients · Basis, a row of eight at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void InverseDct(ReadOnlySpan<float> coefficients, Span<float> values)
    {
        ReadOnlySpan<float> basis = Basis;
        ReadOnlySpan<Vector256<float>> waves = MemoryMarshal.Cast<float, Vector256<float>>(basis);
        Span<Vector256<float>> rows = MemoryMarshal.Cast<float, Vector256<float>>(values);
        rows.Clear();
        for (int v = 0; v < 8; v++)
        {
            Vector256<float> across = Vector256<float>.Zero;
            for (int u = 0; u < 8; u++)
            {
                across += waves[u] * coefficients[8 * v + u];
            }

            for (int y = 0; y < 8; y++)
            {
                rows[y] += across * basis[8 * v + y];
            }
        }
    }

    // Rec. 709, with the format's own rounding of the factors.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void YCbCrToRgb(Span<float> values)
    {
        for (int i = 0; i < 64; i++)
        {
            (float luma, float cb, float cr) = (values[i], values[64 + i], values[128 + i]);
            values[i] = luma + 1.5747f * cr;
            values[64 + i] = luma - 0.1873f * cb - 0.4682f * cr;
            values[128 + i] = luma + 1.8556f * cb;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(ReadOnlySpan<float> values, Span<byte> line, ExrPixelType type, bool isNonlinear)
    {
        Half[] linear = Linear;
        for (int x = 0; x < values.Length; x++)
        {
            Half value = isNonlinear ? linear[BitConverter.HalfToUInt16Bits((Half)values[x])] : (Half)values[x];
            if (type == ExrPixelType.Half)
            {
                MemoryMarshal.Write(line[(2 * x)..], value);
            }
            else
            {
                MemoryMarshal.Write(line[(4 * x)..], (float)value);
            }
        }
    }

    /// <summary>Each half float on the curve as linear: gamma 2.2 up to 1, and an exponential of equal slope above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Half[] BuildToLinearTable()
    {
        var linear = new Half[ushort.MaxValue + 1];
        for (ushort bits = 0; Half.IsFinite(BitConverter.UInt16BitsToHalf(bits)); bits++)
        {
            float value = (float)BitConverter.UInt16BitsToHalf(bits);
            linear[bits] = (Half)(value <= 1 ? MathF.Pow(value, 2.2f) : MathF.Exp(2.2f * (value - 1)));
            linear[bits | 0x8000] = -linear[bits];
        }

        return linear;
    }
}
