using System.Globalization;
using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Ward's Radiance pictures: three 8-bit mantissas and a shared exponent, with runs coded a channel at a time.</summary>
internal static class RadianceFormat
{
    // A value is mantissa / 256 × 2^(exponent − 128).
    private const int ExponentBias = 128 + 8;

    // A count above this is a run of one value, of the length by which it exceeds this.
    private const int RunOffset = 128;

    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("#?RADIANCE"u8) || start.StartsWith("#?RGBE"u8);

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        var reader = new ByteReader(bytes);
        for (string line; (line = reader.Text((byte)'\n').Trim()) != "";)
        {
            if (line == "FORMAT=32-bit_rle_xyze")
            {
                throw new NotSupportedException("its colours are CIE XYZ");
            }
        }

        string[] words = reader.Text((byte)'\n')
            .Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        if (words is not ["-Y" or "+Y", string rows, "+X", string columns]
            || !int.TryParse(rows, CultureInfo.InvariantCulture, out int height)
            || !int.TryParse(columns, CultureInfo.InvariantCulture, out int width))
        {
            throw new InvalidDataException("its size is not given as -Y height +X width");
        }

        var header = new ImageHeader("Radiance HDR", width, height, 3, SampleType.Float) { Precision = 8 };
        int start = reader.Position;
        return (header, () => Decode(ByteReader.At(bytes, start), header, isBottomUp: words[0] == "+Y"));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static StoredImage Decode(ByteReader reader, ImageHeader header, bool isBottomUp)
    {
        // Rows are allocated as they are read, so a false size in a short file costs nothing.
        var rows = new float[header.Height][];
        var rgbe = new byte[4 * header.Width];
        for (int y = 0; y < header.Height; y++)
        {
            ReadRow(ref reader, rgbe);
            var row = new float[3 * header.Width];
            rows[isBottomUp ? header.Height - 1 - y : y] = row;
            for (int x = 0; x < header.Width; x++)
            {
                int exponent = rgbe[4 * x + 3];
                float scale = exponent == 0 ? 0 : MathF.ScaleB(1, exponent - ExponentBias);
                row[3 * x] = rgbe[4 * x] * scale;
                row[3 * x + 1] = rgbe[4 * x + 1] * scale;
                row[3 * x + 2] = rgbe[4 * x + 2] * scale;
            }
        }

        return StoredImage.OfRows(header, rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadRow(ref ByteReader reader, Span<byte> rgbe)
    {
        // A row of the new encoding starts with 2, 2 and its width.
        int width = rgbe.Length / 4;
        if (reader.Rest is not [2, 2, < 128 and byte high, byte low, ..] || (high << 8 | low) != width)
        {
            ReadOldRow(ref reader, rgbe);
            return;
        }

        reader.Take(4);
        for (int channel = 0; channel < 4; channel++)
        {
            for (int x = 0; x < width;)
            {
                int code = reader.Byte();
                bool isRun = code > RunOffset;
                int count = isRun ? code - RunOffset : code;
                if (count == 0 || count > width - x)
                {
                    throw new InvalidDataException("a run overflows its row");
                }

                ReadOnlySpan<byte> values = reader.Take(isRun ? 1 : count);
                for (int i = 0; i < count; i++)
                {
                    rgbe[4 * x++ + channel] = values[isRun ? 0 : i];
                }
            }
        }
    }

    /// <summary>
    /// Plain pixels, among which (1, 1, 1, n) repeats the pixel before n times. Each such mark in a row after the first counts
    /// 256 times as much as the last. No true pixel looks like one, since its largest mantissa is at least 128.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadOldRow(ref ByteReader reader, Span<byte> rgbe)
    {
        const int LongestShift = 24;
        for (int at = 0, shift = 0; at < rgbe.Length;)
        {
            ReadOnlySpan<byte> pixel = reader.Take(4);
            long count = 1;
            if (pixel is [1, 1, 1, byte repeats])
            {
                count = (long)repeats << shift;
                if (shift > LongestShift || count > (rgbe.Length - at) / 4)
                {
                    throw new InvalidDataException("a run overflows its row");
                }

                // At the start of a row the buffer still ends with the last pixel of the row before.
                pixel = rgbe.Slice((at == 0 ? rgbe.Length : at) - 4, 4);
                shift += 8;
            }
            else
            {
                shift = 0;
            }

            for (; count > 0; count--, at += 4)
            {
                pixel.CopyTo(rgbe[at..]);
            }
        }
    }
}
