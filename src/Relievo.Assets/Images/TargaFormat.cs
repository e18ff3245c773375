using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Truevision TGA: grey, true colour or a palette, plain or run-length coded, starting in any corner.</summary>
internal static class TargaFormat
{
    private const int HeaderLength = 18;
    private const int PaletteKind = 1, GreyKind = 3, RunsFlag = 8;
    private const int AlphaBits = 0x0F, RightToLeft = 0x10, TopDown = 0x20;

    /// <summary>The format has no signature, but few other files have a header in which all of these agree.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start) => start.Length >= HeaderLength && start[17] < 0x40
        && (start[1], start[2], start[7], start[16]) is (1, 1 or 9, 15 or 16 or 24 or 32, 8)
            or (0 or 1, 2 or 10, _, 15 or 16 or 24 or 32) or (0, 3 or 11, _, 8 or 16);

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        var reader = ByteReader.At(bytes, 12);
        int kind = bytes[2] & ~RunsFlag, bits = bytes[kind == PaletteKind ? 7 : 16];
        int channels = kind == GreyKind ? bits / 8 : bits == 32 ? 4 : 3;
        var header = new ImageHeader("TGA", reader.UInt16(), reader.UInt16(), channels, SampleType.Byte);

        if (channels == 2 && IsOneSample(bytes, header))
        {
            var words = new ImageHeader(header.Format, header.Width, header.Height, 1, SampleType.UInt16);
            return (words, () => StoredImage.OfRows(words, Decode(bytes, header)));
        }

        return (header, () => StoredImage.OfRows(header, Decode(bytes, header)));
    }

    /// <summary>
    /// Sixteen bits of grey are one sample from a terrain tool, and grey and alpha from a paint program. The header's count of
    /// alpha bits is often wrong, so the first rows decide if they can: where the second byte steps by one, a low byte wraps
    /// round or is noise, while a grey carries on.
    /// </summary>
    private static bool IsOneSample(byte[] bytes, ImageHeader header)
    {
        const int RowsTried = 256, LeastSteps = 16, LargeJump = 48;
        (long steps, long jumps, bool isOpaque) = (0, 0, true);
        foreach (byte[] row in Decode(bytes, header with { Height = Math.Min(header.Height, RowsTried) }))
        {
            isOpaque &= row.Length == 0 || row[1] == byte.MaxValue;
            for (int i = 2; i < row.Length; i += 2)
            {
                isOpaque &= row[i + 1] == byte.MaxValue;
                if (Math.Abs(row[i + 1] - row[i - 1]) == 1)
                {
                    steps++;
                    jumps += Math.Abs(row[i] - row[i - 2]);
                }
            }
        }

        return steps >= LeastSteps ? jumps > LargeJump * steps : (bytes[17] & AlphaBits) == 0 && !isOpaque;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[][] Decode(byte[] bytes, ImageHeader header)
    {
        var reader = ByteReader.At(bytes, 3);
        (int firstEntry, int entries, int entryBytes) = (reader.UInt16(), reader.UInt16(), (bytes[7] + 7) / 8);
        reader = ByteReader.At(bytes, HeaderLength + bytes[0]);
        ReadOnlySpan<byte> palette = reader.Take(bytes[1] * entries * entryBytes), pixel = default;
        (bool hasPalette, bool hasRuns) = ((bytes[2] & ~RunsFlag) == PaletteKind, (bytes[2] & RunsFlag) != 0);
        (int pixelBytes, int corner) = ((bytes[16] + 7) / 8, bytes[17]);

        // Packets may run on from one row into the next.
        (int left, bool repeats) = (hasRuns ? 0 : int.MaxValue, false);
        var rows = new byte[header.Height][];
        for (int y = 0; y < header.Height; y++)
        {
            Span<byte> row = rows[(corner & TopDown) != 0 ? y : header.Height - 1 - y] = new byte[header.Width * header.Channels];
            for (int x = 0; x < header.Width; x++, left--)
            {
                bool startsPacket = left == 0;
                if (startsPacket)
                {
                    int code = reader.Byte();
                    (left, repeats) = (code % 128 + 1, code >= 128);
                }

                if (startsPacket || !repeats)
                {
                    pixel = reader.Take(pixelBytes);
                    pixel = hasPalette ? ByteReader.At(palette, (pixel[0] - firstEntry) * entryBytes).Take(entryBytes) : pixel;
                }

                int column = (corner & RightToLeft) != 0 ? header.Width - 1 - x : x;
                Expand(pixel, row.Slice(column * header.Channels, header.Channels));
            }
        }

        return rows;
    }

    private static void Expand(ReadOnlySpan<byte> stored, Span<byte> pixel)
    {
        if (stored.Length < pixel.Length)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                pixel[channel] = (byte)((((stored[1] << 8 | stored[0]) >> (10 - 5 * channel) & 31) * 255 + 15) / 31);
            }

            return;
        }

        stored.CopyTo(pixel);
        if (pixel.Length >= 3)
        {
            (pixel[0], pixel[2]) = (pixel[2], pixel[0]);
        }
    }
}
