using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>
/// Writes a PNG a row at a time. The codec library holds several copies of an image while it encodes it, which for a 4096² map
/// of 16-bit RGBA comes to a gigabyte.
/// </summary>
internal static class StreamedPng
{
    private const int ChunkSize = 1 << 20, UpFilter = 2;

    /// <summary>Writes an image of bytes or ushorts.</summary>
    public static void Write<T>(Stream stream, PixelImage<T> image)
        where T : unmanaged
    {
        int sampleSize = Unsafe.SizeOf<T>();
        int length = image.Width * image.Channels;
        byte colorType = PngChunks.ColorTypes[image.Channels - 1];
        stream.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        PngChunks.Write(stream, "IHDR"u8, [(uint)image.Width, (uint)image.Height], [(byte)(8 * sampleSize), colorType, 0, 0, 0]);

        using var packed = new MemoryStream();
        using (var deflate = new ZLibStream(packed, new ZLibCompressionOptions { CompressionLevel = 2 }, leaveOpen: true))
        {
            var above = new byte[length * sampleSize];
            var line = new byte[1 + above.Length];
            line[0] = UpFilter;
            for (int y = 0; y < image.Height; y++)
            {
                ApplyUpFilter(MemoryMarshal.AsBytes(image.Samples.AsSpan(y * length, length)), above, line.AsSpan(1));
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
        PngChunks.Write(stream, "IEND"u8, [], []);

        void WritePacked()
        {
            PngChunks.Write(stream, "IDAT"u8, [], packed.GetBuffer().AsSpan(0, (int)packed.Length));
            packed.SetLength(0);
        }
    }

    /// <summary>Subtracts the row above from a row, which then becomes the row above.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ApplyUpFilter(ReadOnlySpan<byte> row, Span<byte> above, Span<byte> difference)
    {
        for (int i = 0; i < row.Length; i++)
        {
            difference[i] = (byte)(row[i] - above[i]);
        }

        row.CopyTo(above);
    }
}
