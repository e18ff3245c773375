using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>
/// Reads flat OpenEXR images, scanline or tiled: the full-size level of the first part. The layout and the codecs are those of
/// the OpenEXR project (Industrial Light &amp; Magic; DWA by DreamWorks Animation).
/// </summary>
internal static class ExrFormat
{
    private const long MostBlockBytes = 1 << 30;

    public static bool Recognises(ReadOnlySpan<byte> start) => start is [0x76, 0x2F, 0x31, 0x01, ..];

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        var exr = new ExrHeader(bytes);
        int[] chosen = ChooseChannels(exr.Channels);
        bool isHalf = chosen.All(channel => exr.Channels[channel].Type == ExrType.Half);
        var header = new ImageHeader("EXR", exr.Width, exr.Height, chosen.Length, isHalf ? SampleType.Half : SampleType.Float)
        {
            Lossy = exr.Compression is ExrCompression.Dwaa or ExrCompression.Dwab,
            Linear = !IsPlainConversion(exr.Software),
        };
        return (header, () => isHalf ? Decode<Half>(bytes, exr, header, chosen) : Decode<float>(bytes, exr, header, chosen));
    }

    /// <summary>
    /// Poly Haven makes its EXR colour maps from PNGs with oiiotool and no colour conversion, so they hold sRGB values where EXR
    /// promises linear ones. The command line that oiiotool records gives this away.
    /// </summary>
    private static bool IsPlainConversion(string software)
    {
        bool Mentions(params string[] words) => words.Any(word => software.Contains(word, StringComparison.OrdinalIgnoreCase));
        return Mentions("oiiotool") && Mentions(".png", ".jpg")
            && !Mentions("-colorconvert", "-tocolorspace", "-ocio", "autocc", "-powc");
    }

    /// <summary>Colour or a vector if a layer has one, else luminance, else the first channel; then its alpha.</summary>
    private static int[] ChooseChannels(IReadOnlyList<ExrChannel> channels)
    {
        string[][] layouts = [["R", "G", "B"], ["red", "green", "blue"], ["X", "Y", "Z"], ["Y"], ["R"]];
        int Find(string name) =>
            channels.ToList().FindIndex(channel => channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        int[] found = channels.Select(channel => channel.Layer).Distinct().OrderBy(layer => layer != "")
            .SelectMany(layer => layouts.Select(layout => layout.Select(suffix => Find(layer + suffix)).ToArray()))
            .FirstOrDefault(indices => !indices.Contains(-1)) ?? [channels.Count > 1 && Find("A") == 0 ? 1 : 0];
        int alpha = Find(channels[found[0]].Layer + "A");
        return alpha < 0 || alpha == found[0] ? found : [.. found, alpha];
    }

    private static StoredImage Decode<T>(byte[] bytes, ExrHeader exr, ImageHeader header, int[] chosen)
        where T : unmanaged, INumberBase<T>
    {
        if ((long)exr.BlockWidth * exr.BlockHeight * exr.Channels.Sum(channel => channel.Bytes) > MostBlockBytes)
        {
            throw new NotSupportedException($"one of its EXR blocks takes more than {MostBlockBytes >> 30} GB");
        }

        // Every block is found first, so that a file cut short is refused before its pixels are allocated.
        List<(TexelRegion Region, Range Data)> blocks = FindBlocks(bytes, exr);
        T[] samples = GC.AllocateUninitializedArray<T>(header.Width * header.Height * chosen.Length);
        Concurrently.For(blocks.Count, index =>
        {
            (TexelRegion region, Range data) = blocks[index];
            var block = new ExrBlock(exr.Channels, region.Width, region.Height);
            ReadOnlySpan<byte> raw = Unpack(bytes.AsSpan(data), block, exr.Compression);
            for (int c = 0; c < chosen.Length; c++)
            {
                (int rowBytes, int offset) = (block.RowBytes, block.Offset(chosen[c]));
                for (int y = 0; y < region.Height; y++)
                {
                    ReadOnlySpan<byte> run = raw.Slice(y * rowBytes + offset, region.Width * exr.Channels[chosen[c]].Bytes);
                    Span<T> row = samples.AsSpan(((region.Y + y) * header.Width + region.X) * chosen.Length + c);
                    switch (exr.Channels[chosen[c]].Type)
                    {
                        case ExrType.Half:
                            Scatter<Half, T>(run, row, chosen.Length);
                            break;
                        case ExrType.Float:
                            Scatter<float, T>(run, row, chosen.Length);
                            break;
                        default:
                            Scatter<uint, T>(run, row, chosen.Length);
                            break;
                    }
                }
            }
        });
        return StoredImage.Of(header, samples);
    }

    private static List<(TexelRegion, Range)> FindBlocks(byte[] bytes, ExrHeader exr)
    {
        List<(TexelRegion, Range)> blocks = [];
        var table = ByteReader.At(bytes, exr.TableStart);
        for (int y = 0; y < exr.Height; y += exr.BlockHeight)
        {
            for (int x = 0; x < exr.Width; x += exr.BlockWidth)
            {
                var reader = ByteReader.At(bytes, table.Int64());
                bool isInPlace = (!exr.IsMultipart || reader.Int32() == 0) && (exr.IsTiled
                    ? (reader.Int32(), reader.Int32(), reader.Int64()) == (x / exr.BlockWidth, y / exr.BlockHeight, 0)
                    : reader.Int32() == exr.Top + y);
                if (!isInPlace)
                {
                    throw new InvalidDataException($"the EXR block at row {y} is missing");
                }

                int length = reader.Take(reader.Int32()).Length;
                var region = new TexelRegion(
                    x, y, Math.Min(exr.BlockWidth, exr.Width - x), Math.Min(exr.BlockHeight, exr.Height - y));
                blocks.Add((region, (reader.Position - length)..reader.Position));
            }
        }

        return blocks;
    }

    private static ReadOnlySpan<byte> Unpack(ReadOnlySpan<byte> data, ExrBlock block, ExrCompression compression)
    {
        // A block that compression would not shrink is stored as it is.
        int length = block.RowBytes * block.Height;
        return data.Length == length ? data : compression switch
        {
            ExrCompression.Rle => ExrBytes.Unshuffle(ExrBytes.ExpandRuns(data, length)),
            ExrCompression.Zips or ExrCompression.Zip => ExrBytes.Unshuffle(Zlib.Inflate(data, length)),
            ExrCompression.Pxr24 => ExrBytes.UnpackPxr24(data, block),
            ExrCompression.Piz => ExrPiz.Unpack(data, block),
            ExrCompression.Dwaa or ExrCompression.Dwab => ExrDwa.Unpack(data, block),
            _ => throw new InvalidDataException("an EXR block has the wrong length"),
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter<TStored, T>(ReadOnlySpan<byte> run, Span<T> row, int stride)
        where TStored : unmanaged, INumberBase<TStored>
        where T : INumberBase<T>
    {
        ReadOnlySpan<TStored> values = MemoryMarshal.Cast<byte, TStored>(run);
        for (int x = 0; x < values.Length; x++)
        {
            row[x * stride] = T.CreateTruncating(values[x]);
        }
    }
}
