using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Relievo.Assets;

/// <summary>DWA's lossy stage: as in JPEG, cells of 8×8 cosine coefficients, here half floats on a perceptual curve.</summary>
internal static class ExrCosine
{
    private const ushort EndOfCell = 0xFF00;

    /// <summary>For each coefficient in stored order, its place in the cell: along the antidiagonals, to and fro.</summary>
    private static readonly int[] ZigZag = [.. Enumerable.Range(0, 64)
        .OrderBy(place => place / 8 + place % 8).ThenBy(place => (place / 8 + place % 8) % 2 == 0 ? place % 8 : place / 8)];

    /// <summary>The orthonormal cosine of each frequency at the eight positions.</summary>
    private static readonly float[] Basis = [.. Enumerable.Range(0, 64)
        .Select(i => (float)((i < 8 ? Math.Sqrt(0.125) : 0.5) * Math.Cos((2 * (i % 8) + 1) * (i / 8) * Math.PI / 16)))];

    private static readonly Half[] Linear = BuildCurve();

    /// <summary>Decodes one channel, or the three of a colour, into the block's rows, using up their coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decode(
        ref ReadOnlySpan<ushort> dc, ref ReadOnlySpan<ushort> ac, ExrBlock block, int[] channels, Span<byte> bytes)
    {
        int columns = (block.Width + 7) / 8, cells = columns * ((block.Height + 7) / 8), rowBytes = block.RowBytes;
        if (dc.Length < cells * channels.Length)
        {
            throw ExrDwa.Damaged();
        }

        int[] offsets = Array.ConvertAll(channels, block.Offset);
        var values = new float[64 * channels.Length];
        var coefficients = new float[64];
        for (int cell = 0; cell < cells; cell++)
        {
            for (int c = 0; c < channels.Length; c++)
            {
                ReadCoefficients(dc[c * cells + cell], ref ac, coefficients);
                Transform(coefficients, values.AsSpan(64 * c, 64));
            }

            if (channels.Length == 3)
            {
                ToRgb(values);
            }

            (int left, int top) = (cell % columns * 8, cell / columns * 8);
            for (int c = 0; c < channels.Length; c++)
            {
                ExrChannel channel = block.Channels[channels[c]];
                for (int y = 0; y < Math.Min(8, block.Height - top); y++)
                {
                    Store(
                        values.AsSpan(64 * c + 8 * y, Math.Min(8, block.Width - left)),
                        bytes[((top + y) * rowBytes + offsets[c] + left * channel.Bytes)..],
                        channel.Type,
                        isCurved: channels.Length == 3 || !channel.IsPerceptual);
                }
            }
        }

        dc = dc[(cells * channels.Length)..];
    }

    /// <summary>A word whose high byte is 0xFF, which would be a NaN, skips that many zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadCoefficients(ushort mean, ref ReadOnlySpan<ushort> ac, Span<float> coefficients)
    {
        coefficients.Clear();
        coefficients[0] = (float)BitConverter.UInt16BitsToHalf(mean);
        int used = 0;
        for (int index = 1; index < 64;)
        {
            ushort word = used < ac.Length ? ac[used++] : throw ExrDwa.Damaged();
            if (word < EndOfCell)
            {
                coefficients[ZigZag[index++]] = (float)BitConverter.UInt16BitsToHalf(word);
            }
            else
            {
                index += word == EndOfCell ? 64 : word - EndOfCell;
            }
        }

        ac = ac[used..];
    }

    /// <summary>The inverse transform, Basisᵀ · coefficients · Basis, a row of eight at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(ReadOnlySpan<float> coefficients, Span<float> values)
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
    private static void ToRgb(Span<float> values)
    {
        for (int i = 0; i < 64; i++)
        {
            (float luma, float blue, float red) = (values[i], values[64 + i], values[128 + i]);
            (values[i], values[64 + i], values[128 + i]) =
                (luma + 1.5747f * red, luma - 0.1873f * blue - 0.4682f * red, luma + 1.8556f * blue);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Store(ReadOnlySpan<float> values, Span<byte> run, ExrType type, bool isCurved)
    {
        Half[] linear = Linear;
        for (int x = 0; x < values.Length; x++)
        {
            Half value = isCurved ? linear[BitConverter.HalfToUInt16Bits((Half)values[x])] : (Half)values[x];
            if (type == ExrType.Half)
            {
                MemoryMarshal.Write(run[(2 * x)..], value);
            }
            else
            {
                MemoryMarshal.Write(run[(4 * x)..], (float)value);
            }
        }
    }

    /// <summary>Each half float on the curve as linear: gamma 2.2 up to 1, and an exponential of equal slope above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Half[] BuildCurve()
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
