using System.Buffers.Binary;
using System.IO.Compression;

namespace Relievo;

/// <summary>
/// Decodes the PNGs that exports hold, 8-bit RGB or RGBA without interlacing, for a game that carries no image library.
/// </summary>
internal static class PlainPng
{
    // The header's colour types.
    private const int Rgb = 2, Rgba = 6;

    // Deflate codes a run of 258 bytes in two bits at best.
    private const long MaxCompressionRatio = 1032;

    // A chunk is its length, its type, its data and a checksum.
    private const int ChunkHead = 8, ChunkTail = 4;

    // Deflated data stands between a header and an Adler-32 checksum.
    private const int ZlibHead = 2, ZlibTail = 4;

    private static readonly byte[] Signature = [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    /// <exception cref="InvalidDataException">The file is damaged, or of another kind.</exception>
    public static PixelImage<byte> Decode(ReadOnlySpan<byte> file)
    {
        (byte[] header, byte[] compressed) = Chunks(file);
        PixelImage<byte> image = BlankImage(header, compressed.Length);
        using var source = new DeflateStream(
            new MemoryStream(compressed, ZlibHead, compressed.Length - ZlibHead), CompressionMode.Decompress);
        int stride = image.Width * image.Channels;
        var line = new byte[1 + stride];
        uint checksum = 1;
        Span<byte> above = new byte[stride];
        for (int y = 0; y < image.Height; y++)
        {
            source.ReadExactly(line);
            checksum = Adler32(checksum, line);
            Span<byte> row = image.Samples.AsSpan(y * stride, stride);
            Unfilter(line, above, row, image.Channels);
            above = row;
        }

        return checksum == (uint)Word(compressed.AsSpan(compressed.Length - ZlibTail))
            ? image
            : throw new InvalidDataException("its pixels are damaged");
    }

    private static PixelImage<byte> BlankImage(byte[] header, int compressedLength)
    {
        // Width, height, bit depth, colour type, and the methods of compression, filtering and interlacing.
        if (header is not [_, _, _, _, _, _, _, _, 8, Rgb or Rgba, 0, 0, 0] || compressedLength < ZlibHead + ZlibTail)
        {
            throw new InvalidDataException("it is not a PNG of 8-bit RGB or RGBA, as exported");
        }

        // A damaged header must not ask for more memory than the data could fill.
        int width = Word(header);
        int height = Word(header.AsSpan(4));
        int channels = header[9] == Rgb ? 3 : 4;
        long maxPixels = Math.Min(MaxCompressionRatio * compressedLength, int.MaxValue) / channels;
        if (width <= 0 || height <= 0 || (long)width * height > maxPixels)
        {
            throw new InvalidDataException("its size is damaged, or too large");
        }

        return new PixelImage<byte>(width, height, channels);
    }

    private static int Word(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadInt32BigEndian(bytes);

    private static (byte[] Header, byte[] Compressed) Chunks(ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith(Signature))
        {
            throw new InvalidDataException("it is not a PNG");
        }

        byte[] header = [];
        using var compressed = new MemoryStream();
        file = file[Signature.Length..];
        while (file.Length >= ChunkHead + ChunkTail && (uint)Word(file) <= file.Length - ChunkHead - ChunkTail)
        {
            ReadOnlySpan<byte> type = file[4..ChunkHead];
            ReadOnlySpan<byte> data = file.Slice(ChunkHead, Word(file));
            if (type.SequenceEqual("IHDR"u8))
            {
                header = data.ToArray();
            }
            else if (type.SequenceEqual("IDAT"u8))
            {
                compressed.Write(data);
            }
            else if (type.SequenceEqual("IEND"u8))
            {
                return (header, compressed.ToArray());
            }

            file = file[(ChunkHead + data.Length + ChunkTail)..];
        }

        throw new InvalidDataException("it is cut short");
    }

    // A line's first byte says how each of the others was predicted from its neighbours.
    private static void Unfilter(byte[] line, Span<byte> above, Span<byte> row, int channels)
    {
        for (int i = 0; i < row.Length; i++)
        {
            int left = i < channels ? 0 : row[i - channels];
            int corner = i < channels ? 0 : above[i - channels];
            int prediction = line[0] switch
            {
                0 => 0,
                1 => left,
                2 => above[i],
                3 => (left + above[i]) / 2,
                4 => Paeth(left, above[i], corner),
                _ => throw new InvalidDataException("its pixels are damaged"),
            };
            row[i] = (byte)(line[1 + i] + prediction);
        }
    }

    // The neighbour nearest to the plane through all three.
    private static int Paeth(int left, int above, int corner)
    {
        int plane = left + above - corner;
        int toLeft = Math.Abs(plane - left);
        int toAbove = Math.Abs(plane - above);
        int toCorner = Math.Abs(plane - corner);
        if (toLeft <= toAbove && toLeft <= toCorner)
        {
            return left;
        }

        return toAbove <= toCorner ? above : corner;
    }

    private static uint Adler32(uint checksum, byte[] bytes)
    {
        const ulong Prime = 65521;
        ulong sum = checksum & 0xFFFF;
        ulong sumOfSums = checksum >> 16;
        foreach (byte value in bytes)
        {
            sum += value;
            sumOfSums += sum;
        }

        return (uint)(sumOfSums % Prime << 16 | sum % Prime);
    }
}
