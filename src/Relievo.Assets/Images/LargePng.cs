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

    public static bool Handles(byte[] bytes, ImageHeader header) =>
        header.Format == "PNG" && bytes[BitDepthAt] == 16 && bytes[InterlaceAt] == 0;

    public static StoredImage Decode(byte[] bytes, ImageHeader header)
    {
        header = header with { Channels = bytes[ColorTypeAt] switch { 0 => 1, 4 => 2, 2 => 3, _ => 4 } };
        using var stream = new ZLibStream(JoinImageData(bytes), CompressionMode.Decompress);
        var rows = new ushort[header.Height][];

        // A pixel of zeros in front of each row stands for what lies left of the image.
        int margin = header.PixelBytes;
        (byte[] row, byte[] above) = (new byte[margin * (header.Width + 1)], new byte[margin * (header.Width + 1)]);
        for (int y = 0; y < header.Height; y++, (row, above) = (above, row))
        {
            int filter = stream.ReadByte();
            if (filter > 4
                || stream.ReadAtLeast(row.AsSpan(margin), row.Length - margin, throwOnEndOfStream: false) < row.Length - margin)
            {
                throw new InvalidDataException($"its PNG data fails at row {y}");
            }

            Unfilter(filter, row, above, margin);
            rows[y] = new ushort[header.Width * header.Channels];
            BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, ushort>(row.AsSpan(margin)), rows[y]);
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
        for (int i = margin; filter != 0 && i < row.Length; i++)
        {
            (int left, int up) = (row[i - margin], above[i]);
            row[i] += (byte)(filter switch { 1 => left, 2 => up, 3 => (left + up) / 2, _ => Paeth(left, up, above[i - margin]) });
        }
    }

    /// <summary>The neighbour nearest to left + up − corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Paeth(int left, int up, int corner)
    {
        (int toLeft, int toUp, int toCorner) = (Math.Abs(up - corner), Math.Abs(left - corner), Math.Abs(left + up - 2 * corner));
        return toLeft <= toUp && toLeft <= toCorner ? left : toUp <= toCorner ? up : corner;
    }
}
