using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>OpenEXR's PIZ codec: the words that occur are numbered densely, Haar transformed and Huffman coded.</summary>
internal static class ExrPiz
{
    // One bit for each 16-bit word.
    private const int BitmapBytes = 65536 / 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Unpack(ReadOnlySpan<byte> data, ExrBlock block)
    {
        var reader = new ByteReader(data);
        (ushort[] values, int valueCount) = ReadLookupTable(ref reader);
        int rowBytes = block.RowBytes;
        Span<ushort> planes = ExrHuffman.Decode(reader.Take(reader.Int32()), rowBytes / 2 * block.Height);
        var bytes = new byte[rowBytes * block.Height];
        for (int channel = 0; channel < block.Channels.Count; channel++)
        {
            // The two words of a 32-bit sample are transformed apart.
            int words = block.Channels[channel].Bytes / 2;
            int rowWords = block.Width * words;
            int offset = block.Offset(channel);
            for (int word = 0; word < words; word++)
            {
                UndoWavelet(planes[word..], block.Width, block.Height, words, is14Bit: valueCount <= 1 << 14);
            }

            for (int y = 0; y < block.Height; y++)
            {
                Span<ushort> row = MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan(y * rowBytes + offset, 2 * rowWords));
                for (int x = 0; x < rowWords; x++)
                {
                    row[x] = values[planes[x]];
                }

                planes = planes[rowWords..];
            }
        }

        return bytes;
    }

    /// <summary>The words that occur, in order, from a bitmap of them. Zero is always taken to occur.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ushort[] Values, int Count) ReadLookupTable(ref ByteReader reader)
    {
        (int first, int last) = (reader.UInt16(), reader.UInt16());
        if (last >= BitmapBytes)
        {
            throw new InvalidDataException("a PIZ block's bitmap is too long");
        }

        ReadOnlySpan<byte> bitmap = reader.Take(Math.Max(0, last - first + 1));
        var values = new ushort[ushort.MaxValue + 1];
        int count = 1;
        for (int bit = first == 0 ? 1 : 0; bit < 8 * bitmap.Length; bit++)
        {
            if ((bitmap[bit >> 3] >> (bit & 7) & 1) != 0)
            {
                values[count++] = (ushort)(8 * first + bit);
            }
        }

        return (values, count);
    }

    /// <summary>From the coarsest level down, each cell of 2×2 samples is rebuilt along y and then along x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UndoWavelet(Span<ushort> plane, int width, int height, int stride, bool is14Bit)
    {
        for (int cell = 1 << BitOperations.Log2((uint)Math.Min(width, height)); cell > 1; cell /= 2)
        {
            int step = cell / 2;
            int right = step * stride;
            int down = step * width * stride;

            // Where the cells leave a column or a row over, its samples pair up along it alone.
            for (int y = 0; y + step <= height; y += cell)
            {
                for (int x = 0; x + step <= width; x += cell)
                {
                    int at = (y * width + x) * stride;
                    bool hasRight = x + cell <= width, hasBelow = y + cell <= height;
                    if (hasRight && hasBelow)
                    {
                        UndoHaar(ref plane[at], ref plane[at + down], is14Bit);
                        UndoHaar(ref plane[at + right], ref plane[at + down + right], is14Bit);
                        UndoHaar(ref plane[at], ref plane[at + right], is14Bit);
                        UndoHaar(ref plane[at + down], ref plane[at + down + right], is14Bit);
                    }
                    else if (hasRight || hasBelow)
                    {
                        UndoHaar(ref plane[at], ref plane[at + (hasRight ? right : down)], is14Bit);
                    }
                }
            }
        }
    }

    /// <summary>Turns a mean and a difference back into two values: in signed arithmetic for 14 bits, else modulo 2¹⁶.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void UndoHaar(ref ushort mean, ref ushort difference, bool is14Bit)
    {
        int gap = is14Bit ? (short)difference : difference - 0x8000;
        int second = mean - ((is14Bit ? gap : difference) >> 1);
        (mean, difference) = ((ushort)(second + gap), (ushort)second);
    }
}
