using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>The samples of one row, in the header's type and the machine's byte order. Row 0 is the top one.</summary>
internal delegate ReadOnlySpan<byte> RowReader(int y);

/// <summary>
/// A decoded image with its samples as the file stores them. It hands out rows, because the largest maps do not fit one array.
/// </summary>
internal sealed class StoredImage(ImageHeader header, RowReader row)
{
    public ImageHeader Header => header;

    public static StoredImage Of<T>(ImageHeader header, T[] samples)
        where T : unmanaged
    {
        int length = header.Width * header.Channels;
        return new StoredImage(header, y => MemoryMarshal.AsBytes(samples.AsSpan(y * length, length)));
    }

    public static StoredImage OfRows<T>(ImageHeader header, T[][] rows)
        where T : unmanaged => new(header, y => MemoryMarshal.AsBytes(rows[y].AsSpan()));

    public static StoredImage OfBytes(ImageHeader header, ReadOnlyMemory<byte> bytes, int stride) =>
        new(header, y => bytes.Span.Slice(y * stride, header.Width * header.PixelBytes));

    public StoredImage FlippedIf(bool isBottomUp) => isBottomUp ? new(header, y => row(header.Height - 1 - y)) : this;

    public StoredImage Top(int rows) => new(header with { Height = rows }, row);

    /// <summary>Eight bits of the given channels, in that order.</summary>
    /// <param name="channels">Indices of stored channels; one may repeat.</param>
    /// <param name="isColor">Whether the first three are a colour, which is encoded as sRGB if it is stored linear.</param>
    public PixelImage<byte> ToBytes(int[] channels, bool isColor = false)
    {
        if (header.Type == SampleType.Byte && channels.SequenceEqual(Enumerable.Range(0, header.Channels)))
        {
            var copy = new PixelImage<byte>(header.Width, header.Height, header.Channels);
            for (int y = 0; y < header.Height; y++)
            {
                row(y).CopyTo(copy.Samples.AsSpan(y * header.Width * header.Channels));
            }

            return copy;
        }

        return Convert<byte>(channels, (values, channel, output, stride) =>
        {
            if (isColor && header.Linear && channel < 3)
            {
                EncodeSrgb(values, output, stride);
            }
            else
            {
                Quantise(values, output, stride, byte.MaxValue);
            }
        });
    }

    /// <summary>Eight bits of the given channels, each sample passed through <paramref name="map"/>.</summary>
    public PixelImage<byte> ToBytes(int[] channels, Func<float, float> map) =>
        Convert<byte>(channels, (values, _, output, stride) =>
        {
            for (int x = 0; x < values.Length; x++)
            {
                values[x] = map(values[x]);
            }

            Quantise(values, output, stride, byte.MaxValue);
        });

    /// <summary>Sixteen bits of the given channels, from <paramref name="black"/> to <paramref name="white"/>.</summary>
    public PixelImage<ushort> ToWords(int[] channels, float black = 0, float white = 1) =>
        Convert<ushort>(channels, (values, _, output, stride) =>
        {
            if (black != 0 || white != 1)
            {
                for (int x = 0; x < values.Length; x++)
                {
                    values[x] = (float)(((double)values[x] - black) / ((double)white - black));
                }
            }

            Quantise(values, output, stride, ushort.MaxValue);
        });

    /// <summary>The given channels, each sample passed through <paramref name="map"/>.</summary>
    public PixelImage<float> ToFloats(int[] channels, Func<float, float> map) =>
        Convert<float>(channels, (values, _, output, stride) =>
        {
            for (int x = 0; x < values.Length; x++)
            {
                output[x * stride] = map(values[x]);
            }
        });

    /// <summary>The least and greatest sample of a channel; both are NaN if any sample is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (float Low, float High) Range(int channel)
    {
        var values = new float[header.Width];
        (float low, float high) = (float.PositiveInfinity, float.NegativeInfinity);
        for (int y = 0; y < header.Height; y++)
        {
            ReadChannel(y, channel, values);
            foreach (float value in values)
            {
                (low, high) = (MathF.Min(low, value), MathF.Max(high, value));
            }
        }

        return (low, high);
    }

    /// <summary>The channels that make RGB, or RGBA if alpha is wanted and there is one.</summary>
    public int[] ColorChannels(bool withAlpha) => (header.Channels, withAlpha) switch
    {
        (2, true) => [0, 0, 0, 1],
        (4, true) => [0, 1, 2, 3],
        ( < 3, _) => [0, 0, 0],
        _ => [0, 1, 2],
    };

    /// <summary>One channel of one row: integers as 0 to 1, floats unchanged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadChannel(int y, int channel, Span<float> values)
    {
        ReadOnlySpan<byte> bytes = row(y);
        int stride = header.Channels;
        switch (header.Type)
        {
            case SampleType.Byte:
                Widen(bytes[channel..], stride, byte.MaxValue, values);
                break;
            case SampleType.UInt16:
                Widen(MemoryMarshal.Cast<byte, ushort>(bytes)[channel..], stride, ushort.MaxValue, values);
                break;
            case SampleType.Half:
                Widen(MemoryMarshal.Cast<byte, Half>(bytes)[channel..], stride, 1, values);
                break;
            default:
                Widen(MemoryMarshal.Cast<byte, float>(bytes)[channel..], stride, 1, values);
                break;
        }
    }

    // These loops run once over millions of samples, so they skip the JIT's slow first tier.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(ReadOnlySpan<T> samples, int stride, float white, Span<float> values)
        where T : INumberBase<T>
    {
        for (int x = 0; x < values.Length; x++)
        {
            values[x] = float.CreateTruncating(samples[x * stride]) / white;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Quantise<T>(ReadOnlySpan<float> values, Span<T> output, int stride, float white)
        where T : INumberBase<T>
    {
        for (int x = 0; x < values.Length; x++)
        {
            output[x * stride] = T.CreateTruncating(Level(values[x], white));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EncodeSrgb(ReadOnlySpan<float> values, Span<byte> output, int stride)
    {
        byte[] encoded = SrgbTable.Values;
        for (int x = 0; x < values.Length; x++)
        {
            output[x * stride] = encoded[Level(values[x], encoded.Length - 1)];
        }
    }

    /// <summary>The nearest of the levels 0 to <paramref name="white"/>; 0 for NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Level(float value, float white)
    {
        float atMostOne = value < 1 ? value : 1;
        return value > 0 ? (int)(atMostOne * (double)white + 0.5) : 0;
    }

    private PixelImage<T> Convert<T>(int[] channels, Action<Span<float>, int, Span<T>, int> store)
        where T : unmanaged
    {
        var image = new PixelImage<T>(header.Width, header.Height, channels.Length);
        Parallel.For(0, header.Height, () => new float[header.Width], (y, _, values) =>
        {
            for (int channel = 0; channel < channels.Length; channel++)
            {
                ReadChannel(y, channels[channel], values);
                store(values, channel, image.Samples.AsSpan(y * header.Width * channels.Length + channel), channels.Length);
            }

            return values;
        }, _ => { });
        return image;
    }

    private static class SrgbTable
    {
        // Fine enough that a step is a fifth of an 8-bit level where the curve is steepest.
        public static readonly byte[] Values =
            [.. Enumerable.Range(0, 16384).Select(i => (byte)(Srgb.FromLinear(i / 16383f) * 255 + 0.5f))];
    }
}
