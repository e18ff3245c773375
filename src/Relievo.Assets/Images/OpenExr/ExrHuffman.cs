using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>The canonical Huffman code over 16-bit words that OpenEXR's PIZ and DWA codecs share.</summary>
internal static class ExrHuffman
{
    // In the table of code lengths, values from here up stand for runs of unused symbols.
    private const int ShortZeroRun = 59, LongZeroRun = 63;

    // A window starts anywhere in a byte, so 57 of its 64 bits are sure. A longer code would need 10¹¹ samples in one block.
    private const int LongestCode = 57;
    private const int LookupBits = 12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ushort[] Decode(ReadOnlySpan<byte> data, int count)
    {
        var reader = new ByteReader(data);
        int firstSymbol = reader.Int32();

        // The last symbol is no word: it repeats the word before it, as often as the next eight bits say.
        int runLengthSymbol = reader.Int32();
        reader.Take(4); // The table's length, which reading it gives too.
        long bitCount = (uint)reader.Int32();
        reader.Take(4); // Reserved.
        if (firstSymbol < 0 || runLengthSymbol < firstSymbol || runLengthSymbol > ushort.MaxValue + 1)
        {
            throw Damaged();
        }

        var code = new Code(ReadLengths(ref reader, runLengthSymbol - firstSymbol + 1));
        ReadOnlySpan<byte> bits = reader.Take((bitCount + 7) / 8);
        var words = new ushort[count];
        long position = 0;
        for (int written = 0; written < count;)
        {
            (int symbol, int length) = code.Match(Window(bits, position));
            position += length;
            if (symbol + firstSymbol != runLengthSymbol)
            {
                words[written++] = (ushort)(symbol + firstSymbol);
                continue;
            }

            int repeats = Read(bits, ref position, 8);
            if (written == 0 || repeats > count - written || position > bitCount)
            {
                throw Damaged();
            }

            words.AsSpan(written, repeats).Fill(words[written - 1]);
            written += repeats;
        }

        return position == bitCount ? words : throw Damaged();
    }

    private static InvalidDataException Damaged() => new("an EXR block's Huffman code does not add up");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static byte[] ReadLengths(ref ByteReader reader, int symbols)
    {
        var lengths = new byte[symbols];
        long position = 0;
        for (int symbol = 0; symbol < symbols;)
        {
            int value = Read(reader.Rest, ref position, 6);
            if (value < ShortZeroRun)
            {
                lengths[symbol++] = value <= LongestCode ? (byte)value : throw Damaged();
            }
            else
            {
                // Short runs are 2 to 5 symbols long. A long one is 6 and as many more as the next eight bits say.
                int extra = value == LongZeroRun ? Read(reader.Rest, ref position, 8) : 0;
                symbol += value - ShortZeroRun + 2 + extra;
            }
        }

        reader.Take((position + 7) / 8);
        return lengths;
    }

    private static int Read(ReadOnlySpan<byte> bits, ref long position, int count)
    {
        position += count;
        return (int)(Window(bits, position - count) >> (64 - count));
    }

    /// <summary>The bits from a position on, the first one highest; zeros past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Window(ReadOnlySpan<byte> bits, long position)
    {
        long start = position >> 3;
        ulong window = 0;
        if (start + 8 <= bits.Length)
        {
            window = BinaryPrimitives.ReadUInt64BigEndian(bits[(int)start..]);
        }
        else
        {
            for (int i = 0; start + i < bits.Length; i++)
            {
                window |= (ulong)bits[(int)start + i] << (56 - 8 * i);
            }
        }

        return window << (int)(position & 7);
    }

    /// <summary>The longest codes take the lowest numbers, and codes of one length follow the order of their symbols.</summary>
    private sealed class Code
    {
        private readonly long[] _firstCode = new long[LongestCode + 1];
        private readonly int[] _firstIndex = new int[LongestCode + 1];
        private readonly int[] _count = new int[LongestCode + 1];
        private readonly int[] _symbols;

        // For each pattern of the first bits, symbol << 8 | length; 0 where the code is longer.
        private readonly int[] _lookup = new int[1 << LookupBits];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Code(byte[] lengths)
        {
            int used = 0;
            foreach (byte length in lengths)
            {
                _count[length]++;
            }

            long next = 0;
            for (int length = LongestCode; length > 0; length--)
            {
                _firstCode[length] = next;
                _firstIndex[length] = used;
                used += _count[length];
                long end = next + _count[length];
                if (end > 1L << length)
                {
                    throw Damaged();
                }

                // The codes that are one bit shorter start after the prefixes of these.
                next = end >> 1;
            }

            _symbols = new int[used];
            var seen = new int[LongestCode + 1];
            for (int symbol = 0; symbol < lengths.Length; symbol++)
            {
                int length = lengths[symbol];
                if (length == 0)
                {
                    continue;
                }

                int rank = seen[length]++;
                _symbols[_firstIndex[length] + rank] = symbol;

                // A short code fills every entry that starts with it.
                int spare = LookupBits - length;
                if (spare >= 0)
                {
                    _lookup.AsSpan((int)(_firstCode[length] + rank) << spare, 1 << spare).Fill(symbol << 8 | length);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (int Symbol, int Length) Match(ulong window)
        {
            int entry = _lookup[window >> (64 - LookupBits)];
            if (entry != 0)
            {
                return (entry >> 8, entry & 0xFF);
            }

            for (int length = LookupBits + 1; length <= LongestCode; length++)
            {
                long rank = (long)(window >> (64 - length)) - _firstCode[length];
                if (rank >= 0 && rank < _count[length])
                {
                    return (_symbols[_firstIndex[length] + rank], length);
                }
            }

            throw Damaged();
        }
    }
}
