using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>
/// Decodes a plain 16-bit PNG a row at a time. SimdCodecs holds an image three times over and in one array, which 16384² RGBA,
/// as texture libraries ship it, overflows.
/// </summary>
internal static class LargePng
{
    private const int BitDepthAt = 24, ColorTypeAt = 25, InterlaceAt = 28;
    private const int NoFilter = 0, SubFilter = 1, UpFilter = 2, AverageFilter = 3, PaethFilter = 4;

    public static bool Handles(byte[] bytes, ImageHeader header) =>
        header.Format == "PNG" && bytes[BitDepthAt] == 16 && bytes[InterlaceAt] == 0;

    public static StoredImage Decode(byte[] bytes, ImageHeader header)
    {
        header = header with { Channels = bytes[ColorTypeAt] switch { 0 => 1, 4 => 2, 2 => 3, _ => 4 } };
        using var stream = new ZLibStream(JoinImageData(bytes), CompressionMode.Decompress);
        var rows = new ushort[header.Height][];

        // A pixel of zeros in front of each row stands for what lies left of the image.
        int margin = header.PixelBytes;
        var row = new byte[margin * (header.Width + 1)];
        var above = new byte[row.Length];
        for (int y = 0; y < header.Height; y++)
        {
            int filter = stream.ReadByte();
            Span<byte> pixels = row.AsSpan(margin);
            if (filter > PaethFilter || stream.ReadAtLeast(pixels, pixels.Length, throwOnEndOfStream: false) < pixels.Length)
            {
                throw new InvalidDataException($"its PNG data fails at row {y}");
            }

            Unfilter(filter, row, above, margin);
            rows[y] = new ushort[header.Width * header.Channels];
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, ushort>(pixels), rows[y]);
            (row, above) = (above, row);
        }

        return StoredImage.OfRows(header, rows);
    }

    private static MemoryStream JoinImageData(byte[] bytes)
    {
        var data = new MemoryStream(bytes.Length);
        var reader = ByteReader.At(bytes, 8);
        for (ReadOnlySpan<byte> chunk = default; !chunk.StartsWith("IEND"u8);)
        {
            chunk = reader.Take(BinaryPrimitives.ReadUInt32BigEndian(reader.Take(4)) + 4L);
            if (BinaryPrimitives.ReadUInt32BigEndian(reader.Take(4)) != Crc32.HashToUInt32(chunk))
            {
                throw new InvalidDataException("a PNG chunk's checksum is wrong");
            }

            data.Write(chunk.StartsWith("IDAT"u8) ? chunk[4..] : []);
        }

        data.Position = 0;
        return data;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Unfilter(int filter, byte[] row, byte[] above, int margin)
    {
        for (int i = margin; filter != NoFilter && i < row.Length; i++)
        {
            int left = row[i - margin];
            int up = above[i];
            int prediction = filter switch
            {
                SubFilter => left,
                UpFilter => up,
                AverageFilter => (left + up) / 2,
                _ => Paeth(left, up, above[i - margin]),
            };
            row[i] += (byte)prediction;
        }
    }

    /// <summary>The neighbour nearest to left + up − corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Paeth(int left, int up, int corner)
    {
        int toLeft = Math.Abs(up - corner);
        int toUp = Math.Abs(left - corner);
        int toCorner = Math.Abs(left + up - 2 * corner);
        if (toLeft <= toUp && toLeft <= toCorner)
        {
            return left;
        }

        return toUp <= toCorner ? up : corner;
    }
}
