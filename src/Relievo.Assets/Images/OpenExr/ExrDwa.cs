using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>
/// OpenEXR's DWAA and DWAB codecs. Rules in each block send a channel, by its name, through a lossy cosine transform, through
/// run-length coding, or through plain zlib.
/// </summary>
internal static class ExrDwa
{
    private enum Scheme
    {
        Zlib,
        Cosine,
        Runs,
    }

    public static byte[] Unpack(ReadOnlySpan<byte> data, ExrBlock block)
    {
        var reader = new ByteReader(data);
        if (reader.Int64() != 2)
        {
            throw new NotSupportedException("its DWA blocks are not of version 2");
        }

        // No part unpacks to more than twice the block, padded to whole 8×8 cells.
        long most = 8L * (block.Width + 8) * (block.Height + 8) * block.Channels.Count + data.Length;
        most = Math.Min(most, Array.MaxLength / 2);
        int Size(ref ByteReader from) => from.Int64() is >= 0 and long size && size <= most ? (int)size : throw Damaged();
        (int zlibLength, int zlibPacked, int acPacked, int dcPacked) =
            (Size(ref reader), Size(ref reader), Size(ref reader), Size(ref reader));
        (int runsPacked, int runsCoded, int runsLength) = (Size(ref reader), Size(ref reader), Size(ref reader));
        (int acCount, int dcCount, bool acIsHuffman) = (Size(ref reader), Size(ref reader), reader.Int64() == 0);
        Rule[] rules = MatchRules(new ByteReader(reader.Take(reader.UInt16() - 2)), block.Channels);

        var zlib = new ByteReader(Zlib.Inflate(reader.Take(zlibPacked), zlibLength));
        ReadOnlySpan<byte> acData = reader.Take(acPacked);
        ReadOnlySpan<ushort> ac = acIsHuffman && acPacked > 0
            ? ExrHuffman.Decode(acData, acCount)
            : Words(Zlib.Inflate(acData, 2 * acCount));
        ReadOnlySpan<ushort> dc = Words(ExrBytes.Unshuffle(Zlib.Inflate(reader.Take(dcPacked), 2 * dcCount)));
        var runs = new ByteReader(ExrBytes.ExpandRuns(Zlib.Inflate(reader.Take(runsPacked), runsCoded), runsLength));

        var bytes = new byte[block.RowBytes * block.Height];
        List<int[]> colors = ColorTriples(block.Channels, rules);
        foreach (int[] triple in colors)
        {
            ExrCosine.Decode(ref dc, ref ac, block, triple, bytes);
        }

        foreach (int channel in Enumerable.Range(0, rules.Length).Except(colors.SelectMany(triple => triple)))
        {
            int length = block.Width * block.Height * block.Channels[channel].Bytes;
            if (rules[channel].Scheme == Scheme.Cosine)
            {
                ExrCosine.Decode(ref dc, ref ac, block, [channel], bytes);
            }
            else
            {
                bool isSplit = rules[channel].Scheme == Scheme.Runs;
                Place(isSplit ? runs.Take(length) : zlib.Take(length), isSplit, block, channel, bytes);
            }
        }

        return bytes;
    }

    public static InvalidDataException Damaged() => new("a DWA block does not add up");

    private static ReadOnlySpan<ushort> Words(ReadOnlySpan<byte> bytes) => MemoryMarshal.Cast<byte, ushort>(bytes);

    /// <summary>For each channel, the last rule that names its suffix and type.</summary>
    private static Rule[] MatchRules(ByteReader reader, IReadOnlyList<ExrChannel> channels)
    {
        Rule[] rules = [.. channels.Select(_ => new Rule(Scheme.Zlib, -1))];
        while (!reader.Rest.IsEmpty)
        {
            (string suffix, int flags, var type) = (reader.Text(), reader.Byte(), (ExrType)reader.Byte());
            var rule = new Rule((Scheme)(flags >> 2 & 3), (flags >> 4) - 1);
            if (!Enum.IsDefined(rule.Scheme) || rule.Scheme == Scheme.Cosine && type == ExrType.UInt)
            {
                throw Damaged();
            }

            StringComparison comparison = (flags & 1) == 0 ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
            for (int channel = 0; channel < rules.Length; channel++)
            {
                bool applies = channels[channel].Type == type && channels[channel].Suffix.Equals(suffix, comparison);
                rules[channel] = applies ? rule : rules[channel];
            }
        }

        return rules;
    }

    /// <summary>The red, green and blue of each layer that has all three, which are coded together as Y′CbCr.</summary>
    private static List<int[]> ColorTriples(IReadOnlyList<ExrChannel> channels, Rule[] rules) =>
    [
        .. Enumerable.Range(0, rules.Length)
            .Where(channel => rules[channel] is { Scheme: Scheme.Cosine, Primary: >= 0 and < 3 })
            .GroupBy(channel => channels[channel].Layer.TrimEnd('.')).OrderBy(layer => layer.Key, StringComparer.Ordinal)
            .Select(layer => layer.DistinctBy(channel => rules[channel].Primary)
                .OrderBy(channel => rules[channel].Primary).ToArray())
            .Where(triple => triple.Length == 3),
    ];

    /// <summary>Copies a whole channel into the block's rows. A split one holds all first bytes, then all second bytes.</summary>
    private static void Place(ReadOnlySpan<byte> source, bool isSplit, ExrBlock block, int channel, Span<byte> bytes)
    {
        (int size, int rowBytes, int offset) = (block.Channels[channel].Bytes, block.RowBytes, block.Offset(channel));
        (int sampleStep, int byteStep) = isSplit ? (1, block.Width * block.Height) : (size, 1);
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
    /// <param name="Primary">0 to 2 if it is red, green or blue.</param>
    private readonly record struct Rule(Scheme Scheme, int Primary);
}
