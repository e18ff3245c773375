using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>
/// OpenEXR's DWAA and DWAB codecs. Rules in each chunk send a channel, by its name, through a lossy DCT, through run-length
/// coding, or through plain zlib, which the format calls "unknown". A chunk holds, in this order:
/// <code>
/// version | sizes | channel rules | unknown: zlib | AC: Huffman or zlib | DC: zlib | RLE: zlib
/// </code>
/// </summary>
internal static class ExrDwa
{
    private enum Scheme
    {
        Unknown,
        LossyDct,
        Rle,
    }

    public static byte[] Unpack(ReadOnlySpan<byte> data, ExrBlock block)
    {
        var reader = new ByteReader(data);
        if (reader.Int64() != 2)
        {
            throw new NotSupportedException("its DWA blocks are not of version 2");
        }

        // No section unpacks to more than twice the pixels, padded to a multiple of 8 each way.
        long maxSize = 8L * (block.Width + 8) * (block.Height + 8) * block.Channels.Count + data.Length;
        maxSize = Math.Min(maxSize, Array.MaxLength / 2);
        int unknownSize = ReadSize(ref reader, maxSize);
        int unknownCompressedSize = ReadSize(ref reader, maxSize);
        int acCompressedSize = ReadSize(ref reader, maxSize);
        int dcCompressedSize = ReadSize(ref reader, maxSize);
        int rleCompressedSize = ReadSize(ref reader, maxSize);
        int rleCodedSize = ReadSize(ref reader, maxSize);
        int rleRawSize = ReadSize(ref reader, maxSize);
        int acCount = ReadSize(ref reader, maxSize);
        int dcCount = ReadSize(ref reader, maxSize);
        bool acIsHuffman = reader.Int64() == 0;

        // The size of the rules counts its own two bytes.
        Rule[] rules = MatchRules(new ByteReader(reader.Take(reader.UInt16() - 2)), block.Channels);

        var unknown = new ByteReader(Zlib.Inflate(reader.Take(unknownCompressedSize), unknownSize));
        ReadOnlySpan<byte> acData = reader.Take(acCompressedSize);
        ReadOnlySpan<ushort> ac = acIsHuffman && acCompressedSize > 0
            ? ExrHuffman.Decode(acData, acCount)
            : Words(Zlib.Inflate(acData, 2 * acCount));
        byte[] dcDifferences = Zlib.Inflate(reader.Take(dcCompressedSize), 2 * dcCount);
        ReadOnlySpan<ushort> dc = Words(ExrBytes.UndoPredictorAndInterleave(dcDifferences));
        byte[] rleCoded = Zlib.Inflate(reader.Take(rleCompressedSize), rleCodedSize);
        var rle = new ByteReader(ExrBytes.DecodeRle(rleCoded, rleRawSize));

        // The coefficients of colours come first, and then those of single channels.
        var bytes = new byte[block.RowBytes * block.Height];
        List<int[]> colorSets = ColorSets(block.Channels, rules);
        foreach (int[] rgb in colorSets)
        {
            ExrDct.Decode(ref dc, ref ac, block, rgb, bytes);
        }

        foreach (int channel in Enumerable.Range(0, rules.Length).Except(colorSets.SelectMany(rgb => rgb)))
        {
            int length = block.Width * block.Height * block.Channels[channel].Bytes;
            switch (rules[channel].Scheme)
            {
                case Scheme.LossyDct:
                    ExrDct.Decode(ref dc, ref ac, block, [channel], bytes);
                    break;
                case Scheme.Rle:
                    CopyChannel(rle.Take(length), isPlanar: true, block, channel, bytes);
                    break;
                default:
                    CopyChannel(unknown.Take(length), isPlanar: false, block, channel, bytes);
                    break;
            }
        }

        return bytes;
    }

    public static InvalidDataException Damaged() => new("a DWA block does not add up");

    private static int ReadSize(ref ByteReader reader, long maxSize)
    {
        long size = reader.Int64();
        return size >= 0 && size <= maxSize ? (int)size : throw Damaged();
    }

    private static ReadOnlySpan<ushort> Words(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, ushort>(bytes);

    /// <summary>For each channel, the last rule that names its suffix and type.</summary>
    private static Rule[] MatchRules(ByteReader reader, IReadOnlyList<ExrChannel> channels)
    {
        Rule[] rules = [.. channels.Select(_ => new Rule(Scheme.Unknown, -1))];
        while (!reader.Rest.IsEmpty)
        {
            string suffix = reader.Text();
            int flags = reader.Byte();
            var type = (ExrPixelType)reader.Byte();

            // Bit 0 says to ignore case, bits 2 and 3 are the scheme, and the high four are one more than the RGB index.
            var rule = new Rule((Scheme)(flags >> 2 & 3), (flags >> 4) - 1);
            if (!Enum.IsDefined(rule.Scheme) || rule.Scheme == Scheme.LossyDct && type == ExrPixelType.UInt)
            {
                throw Damaged();
            }

            StringComparison comparison = (flags & 1) == 0 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            for (int channel = 0; channel < rules.Length; channel++)
            {
                if (channels[channel].Type == type && channels[channel].Suffix.Equals(suffix, comparison))
                {
                    rules[channel] = rule;
                }
            }
        }

        return rules;
    }

    /// <summary>The red, green and blue of each layer that has all three, which are coded together as Y′CbCr.</summary>
    private static List<int[]> ColorSets(IReadOnlyList<ExrChannel> channels, Rule[] rules) =>
    [
        .. Enumerable.Range(0, rules.Length)
            .Where(channel => rules[channel] is { Scheme: Scheme.LossyDct, RgbIndex: >= 0 and < 3 })
            .GroupBy(channel => channels[channel].Layer.TrimEnd('.')).OrderBy(layer => layer.Key, StringComparer.Ordinal)
            .Select(layer => layer.DistinctBy(channel => rules[channel].RgbIndex)
                .OrderBy(channel => rules[channel].RgbIndex).ToArray())
            .Where(triple => triple.Length == 3),
    ];

    /// <summary>Copies a whole channel into the block's rows. A planar one holds all first bytes, then all second.</summary>
    private static void CopyChannel(ReadOnlySpan<byte> source, bool isPlanar, ExrBlock block, int channel, Span<byte> bytes)
    {
        int size = block.Channels[channel].Bytes;
        int rowBytes = block.RowBytes;
        int offset = block.Offset(channel);
        (int sampleStep, int byteStep) = isPlanar ? (1, block.Width * block.Height) : (size, 1);
        for (int y = 0; y < block.Height; y++)
        {
            for (int x = 0; x < block.Width; x++)
            {
                for (int part = 0; part < size; part++)
                {
                    bytes[y * rowBytes + offset + x * size + part] = source[(y * block.Width + x) * sampleStep + part * byteStep];
                }
            }
        }
    }

    /// <param name="Scheme">How the channel is coded.</param>
    /// <param name="RgbIndex">0 to 2 if it is red, green or blue.</param>
    private readonly record struct Rule(Scheme Scheme, int RgbIndex);
}
