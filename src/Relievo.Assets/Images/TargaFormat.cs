using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Truevision TGA: grey, true colour or a palette, plain or run-length coded, starting in any corner.</summary>
internal static class TargaFormat
{
    private const int HeaderLength = 18;

    // The offsets of the header's fields.
    private const int IdLengthAt = 0, ColorMapTypeAt = 1, ImageTypeAt = 2, ColorMapRangeAt = 3, ColorMapBitsAt = 7;
    private const int SizeAt = 12, PixelBitsAt = 16, DescriptorAt = 17;

    // Image types, each of which may have the flag for run-length coding.
    private const int ColorMapped = 1, TrueColor = 2, Grey = 3, RleFlag = 8;

    // The bits of the image descriptor.
    private const int AlphaBits = 0x0F, RightToLeft = 0x10, TopDown = 0x20, ReservedBits = 0xC0;

    /// <summary>The format has no signature, but few other files have a header in which all of these agree.</summary>
    public static bool Recognises(ReadOnlySpan<byte> start)
    {
        if (start.Length < HeaderLength || (start[DescriptorAt] & ReservedBits) != 0)
        {
            return false;
        }

        int colorMapType = start[ColorMapTypeAt];
        int pixelBits = start[PixelBitsAt];
        return ImageType(start) switch
        {
            ColorMapped => colorMapType == 1 && start[ColorMapBitsAt] is 15 or 16 or 24 or 32 && pixelBits == 8,
            TrueColor => colorMapType <= 1 && pixelBits is 15 or 16 or 24 or 32,
            Grey => colorMapType == 0 && pixelBits is 8 or 16,
            _ => false,
        };
    }

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        int bits = bytes[ImageType(bytes) == ColorMapped ? ColorMapBitsAt : PixelBitsAt];
        int colorChannels = bits == 32 ? 4 : 3;
        int channels = ImageType(bytes) == Grey ? bits / 8 : colorChannels;
        var size = ByteReader.At(bytes, SizeAt);
        var header = new ImageHeader("TGA", size.UInt16(), size.UInt16(), channels, SampleType.Byte);
        if (channels == 2 && IsSixteenBitGrey(bytes, header))
        {
            var words = new ImageHeader(header.Format, header.Width, header.Height, 1, SampleType.UInt16);
            return (words, () => StoredImage.OfRows(words, Decode(bytes, header)));
        }

        return (header, () => StoredImage.OfRows(header, Decode(bytes, header)));
    }

    private static int ImageType(ReadOnlySpan<byte> bytes) => bytes[ImageTypeAt] & ~RleFlag;

    /// <summary>
    /// Sixteen bits of grey are one sample from a terrain tool, and grey and alpha from a paint program. The header's count of
    /// alpha bits is often wrong, so the first rows decide if they can: where the second byte steps by one, a low byte wraps
    /// round or is noise, while a grey carries on.
    /// </summary>
    private static bool IsSixteenBitGrey(byte[] bytes, ImageHeader header)
    {
        const int RowsTried = 256, LeastSteps = 16, LargeJump = 48;
        long steps = 0, jumps = 0;
        bool isOpaque = true;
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

        return steps >= LeastSteps ? jumps > LargeJump * steps : (bytes[DescriptorAt] & AlphaBits) == 0 && !isOpaque;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[][] Decode(byte[] bytes, ImageHeader header)
    {
        var colorMapRange = ByteReader.At(bytes, ColorMapRangeAt);
        int firstEntry = colorMapRange.UInt16();
        int entries = colorMapRange.UInt16();
        int entryBytes = (bytes[ColorMapBitsAt] + 7) / 8;
        int pixelBytes = (bytes[PixelBitsAt] + 7) / 8;
        int descriptor = bytes[DescriptorAt];
        bool isColorMapped = ImageType(bytes) == ColorMapped;
        var reader = ByteReader.At(bytes, HeaderLength + bytes[IdLengthAt]);
        ReadOnlySpan<byte> colorMap = reader.Take(bytes[ColorMapTypeAt] * entries * entryBytes);

        // Packets may run on from one row into the next. A file without run-length coding is one endless raw packet.
        int leftInPacket = (bytes[ImageTypeAt] & RleFlag) != 0 ? 0 : int.MaxValue;
        bool isRun = false;
        ReadOnlySpan<byte> pixel = default;
        var rows = new byte[header.Height][];
        for (int y = 0; y < header.Height; y++)
        {
            var row = new byte[header.Width * header.Channels];
            rows[(descriptor & TopDown) != 0 ? y : header.Height - 1 - y] = row;
            for (int x = 0; x < header.Width; x++)
            {
                bool startsPacket = leftInPacket == 0;
                if (startsPacket)
                {
                    int packetHeader = reader.Byte();
                    leftInPacket = (packetHeader & 0x7F) + 1;
                    isRun = (packetHeader & 0x80) != 0;
                }

                if (startsPacket || !isRun)
                {
                    pixel = reader.Take(pixelBytes);
                    if (isColorMapped)
                    {
                        pixel = ByteReader.At(colorMap, (pixel[0] - firstEntry) * entryBytes).Take(entryBytes);
                    }
                }

                leftInPacket--;
                int column = (descriptor & RightToLeft) != 0 ? header.Width - 1 - x : x;
                Expand(pixel, row.AsSpan(column * header.Channels, header.Channels));
            }
        }

        return rows;
    }

    /// <summary>Converts a stored pixel, which is grey, BGR, BGRA, or five bits each of RGB in one word.</summary>
    private static void Expand(ReadOnlySpan<byte> stored, Span<byte> pixel)
    {
        if (stored.Length < pixel.Length)
        {
            int word = stored[1] << 8 | stored[0];
            for (int channel = 0; channel < 3; channel++)
            {
                int fiveBits = (word >> (10 - 5 * channel)) & 31;
                pixel[channel] = (byte)((fiveBits * 255 + 15) / 31);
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
