using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>
/// Writes a PNG a row at a time. The codec library holds several copies of an image while it encodes it, which for a 4096² map of
/// 16-bit RGBA comes to a gigabyte.
/// </summary>
internal static class StreamedPng
{
    private const int ChunkSize = 1 << 20, UpFilter = 2;

    /// <summary>Writes an image of bytes or ushorts.</summary>
    public static void Write<T>(Stream stream, PixelImage<T> image)
        where T : unmanaged
    {
        int sampleSize = Unsafe.SizeOf<T>(), length = image.Width * image.Channels;
        Span<byte> header = stackalloc byte[13];
        BinaryPrimitives.WriteInt32BigEndian(header, image.Width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], image.Height);
        (header[8], header[9]) = ((byte)(8 * sampleSize), ((ReadOnlySpan<byte>)[0, 4, 2, 6])[image.Channels - 1]);
        stream.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(stream, "IHDR"u8, header);

        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            (byte[] line, byte[] above) = (new byte[1 + length * sampleSize], new byte[length * sampleSize]);
            line[0] = UpFilter;
            for (int y = 0; y < image.Height; y++)
            {
                Subtract(MemoryMarshal.AsBytes(image.Samples.AsSpan(y * length, length)), above, line.AsSpan(1));
                if (sampleSize == 2 && BitConverter.IsLittleEndian)
                {
                    Span<ushort> words = MemoryMarshal.Cast<byte, ushort>(line.AsSpan(1));
                    BinaryPrimitives.ReverseEndianness(words, words);
                }

                deflate.Write(line);
                if (packed.Length >= ChunkSize)
                {
                    WritePacked();
                }
            }
        }

        WritePacked();
        WriteChunk(stream, "IEND"u8, []);

        void WritePacked()
        {
            WriteChunk(stream, "IDAT"u8, packed.GetBuffer().AsSpan(0, (int)packed.Length));
            packed.SetLength(0);
        }
    }

    // Leaves the row in place of the one above it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(ReadOnlySpan<byte> row, Span<byte> above, Span<byte> difference)
    {
        for (int i = 0; i < row.Length; i++)
        {
            difference[i] = (byte)(row[i] - above[i]);
        }

        row.CopyTo(above);
    }

    private static void WriteChunk(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<byte> data)
    {
        byte[] chunk = [0, 0, 0, 0, .. type, .. data, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(chunk, data.Length);
        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), Crc32.HashToUInt32(chunk.AsSpan(4..^4)));
        stream.Write(chunk);
    }
}
