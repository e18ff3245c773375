using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>OpenEXR's PIZ codec: the words that occur are numbered densely, Haar transformed and Huffman coded.</summary>
internal static class ExrPiz
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] Unpack(ReadOnlySpan<byte> data, ExrBlock block)
    {
        var reader = new ByteReader(data);
        (ushort[] values, int valueCount) = ReadValues(ref reader);
        int rowBytes = block.RowBytes;
        Span<ushort> planes = ExrHuffman.Decode(reader.Take(reader.Int32()), rowBytes / 2 * block.Height);
        var bytes = new byte[rowBytes * block.Height];
        for (int channel = 0; channel < block.Channels.Count; channel++)
        {
            // The two words of a 32-bit sample are transformed apart.
            int words = block.Channels[channel].Bytes / 2, run = block.Width * words, offset = block.Offset(channel);
            for (int word = 0; word < words; word++)
            {
                UndoWavelet(planes[word..], block.Width, block.Height, words, isNarrow: valueCount <= 1 << 14);
            }

            for (int y = 0; y < block.Height; y++, planes = planes[run..])
            {
                Span<ushort> row = MemoryMarshal.Cast<byte, ushort>(bytes.AsSpan(y * rowBytes + offset, 2 * run));
                for (int x = 0; x < run; x++)
                {
                    row[x] = values[planes[x]];
                }
            }
        }

        return bytes;
    }

    /// <summary>The words that occur, in order, from a bitmap of them. Zero is always taken to occur.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ushort[] Values, int Count) ReadValues(ref ByteReader reader)
    {
        (int first, int last) = (reader.UInt16(), reader.UInt16());
        if (last >= 8192)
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
    private static void UndoWavelet(Span<ushort> plane, int width, int height, int stride, bool isNarrow)
    {
        for (int cell = 1 << BitOperations.Log2((uint)Math.Min(width, height)); cell > 1; cell /= 2)
        {
            int step = cell / 2, right = step * stride, down = step * width * stride;

            // Where the cells leave a column or a row over, its samples pair up along it alone.
            for (int y = 0; y + step <= height; y += cell)
            {
                for (int x = 0; x + step <= width; x += cell)
                {
                    int at = (y * width + x) * stride;
                    bool hasRight = x + cell <= width, hasBelow = y + cell <= height;
                    if (hasRight && hasBelow)
                    {
                        Separate(ref plane[at], ref plane[at + down], isNarrow);
                        Separate(ref plane[at + right], ref plane[at + down + right], isNarrow);
                        Separate(ref plane[at], ref plane[at + right], isNarrow);
                        Separate(ref plane[at + down], ref plane[at + down + right], isNarrow);
                    }
                    else if (hasRight || hasBelow)
                    {
                        Separate(ref plane[at], ref plane[at + (hasRight ? right : down)], isNarrow);
                    }
                }
            }
        }
    }

    /// <summary>Turns a mean and a difference back into two values: in signed arithmetic for 14 bits, else modulo 2¹⁶.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Separate(ref ushort mean, ref ushort difference, bool isNarrow)
    {
        int gap = isNarrow ? (short)difference : difference - 0x8000;
        int second = mean - ((isNarrow ? gap : difference) >> 1);
        (mean, difference) = ((ushort)(second + gap), (ushort)second);
    }
}
