using System.Diagnostics;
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
        bool isHalf = chosen.All(channel => exr.Channels[channel].Type == ExrPixelType.Half);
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
        int[] color = FindColorChannels(channels);
        int alpha = IndexOf(channels, channels[color[0]].Layer + "A");
        return alpha < 0 || alpha == color[0] ? color : [.. color, alpha];
    }

    private static int[] FindColorChannels(IReadOnlyList<ExrChannel> channels)
    {
        string[][] layouts = [["R", "G", "B"], ["red", "green", "blue"], ["X", "Y", "Z"], ["Y"], ["R"]];
        foreach (string layer in channels.Select(channel => channel.Layer).Distinct().OrderBy(layer => layer != ""))
        {
            foreach (string[] layout in layouts)
            {
                int[] indices = Array.ConvertAll(layout, suffix => IndexOf(channels, layer + suffix));
                if (!indices.Contains(-1))
                {
                    return indices;
                }
            }
        }

        // Channels are sorted by name, which often puts alpha first.
        return [channels.Count > 1 && IndexOf(channels, "A") == 0 ? 1 : 0];
    }

    private static int IndexOf(IReadOnlyList<ExrChannel> channels, string name) =>
        channels.ToList().FindIndex(channel => channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static StoredImage Decode<T>(byte[] bytes, ExrHeader exr, ImageHeader header, int[] chosen)
        where T : unmanaged, INumberBase<T>
    {
        if ((long)exr.BlockWidth * exr.BlockHeight * exr.Channels.Sum(channel => channel.Bytes) > MostBlockBytes)
        {
            throw new NotSupportedException($"one of its EXR blocks takes more than {MostBlockBytes >> 30} GB");
        }

        // Every chunk is found first, so that a file cut short is refused before its pixels are allocated.
        List<(TexelRegion Region, Range Data)> chunks = FindChunks(bytes, exr);

        // The chunks cover the image, so every sample is written.
        Debug.Assert(chunks.Sum(chunk => (long)chunk.Region.Width * chunk.Region.Height) == (long)header.Width * header.Height);
        T[] samples = GC.AllocateUninitializedArray<T>(header.Width * header.Height * chosen.Length);
        Concurrently.For(chunks.Count, index =>
        {
            (TexelRegion region, Range data) = chunks[index];
            var block = new ExrBlock(exr.Channels, region.Width, region.Height);
            ReadOnlySpan<byte> raw = Decompress(bytes.AsSpan(data), block, exr.Compression);
            int rowBytes = block.RowBytes;
            for (int c = 0; c < chosen.Length; c++)
            {
                ExrChannel channel = exr.Channels[chosen[c]];
                int offset = block.Offset(chosen[c]);
                for (int y = 0; y < region.Height; y++)
                {
                    ReadOnlySpan<byte> line = raw.Slice(y * rowBytes + offset, region.Width * channel.Bytes);
                    int firstPixel = (region.Y + y) * header.Width + region.X;
                    Scatter(line, channel.Type, samples.AsSpan(firstPixel * chosen.Length + c), chosen.Length);
                }
            }
        });
        return StoredImage.Of(header, samples);
    }

    /// <summary>Follows the offset table to each chunk of the full-size level, and gives its pixels and its data.</summary>
    private static List<(TexelRegion, Range)> FindChunks(byte[] bytes, ExrHeader exr)
    {
        List<(TexelRegion, Range)> chunks = [];
        var offsets = ByteReader.At(bytes, exr.OffsetTableStart);
        for (int y = 0; y < exr.Height; y += exr.BlockHeight)
        {
            for (int x = 0; x < exr.Width; x += exr.BlockWidth)
            {
                var reader = ByteReader.At(bytes, offsets.Int64());
                if (!IsChunkAt(ref reader, exr, x, y))
                {
                    throw new InvalidDataException($"the EXR block at row {y} is missing");
                }

                int length = reader.Take(reader.Int32()).Length;
                var region = new TexelRegion(
                    x, y, Math.Min(exr.BlockWidth, exr.Width - x), Math.Min(exr.BlockHeight, exr.Height - y));
                chunks.Add((region, (reader.Position - length)..reader.Position));
            }
        }

        return chunks;
    }

    /// <summary>Reads a chunk's part number and coordinates, and tells whether it is the first part's at this pixel.</summary>
    private static bool IsChunkAt(ref ByteReader reader, ExrHeader exr, int x, int y)
    {
        if (exr.IsMultipart && reader.Int32() != 0)
        {
            return false;
        }

        if (!exr.IsTiled)
        {
            return reader.Int32() == exr.Top + y;
        }

        (int tileX, int tileY) = (reader.Int32(), reader.Int32());
        (int levelX, int levelY) = (reader.Int32(), reader.Int32());
        return tileX == x / exr.BlockWidth && tileY == y / exr.BlockHeight && levelX == 0 && levelY == 0;
    }

    private static ReadOnlySpan<byte> Decompress(ReadOnlySpan<byte> data, ExrBlock block, ExrCompression compression)
    {
        // A block that compression would not shrink is stored as it is.
        int length = block.RowBytes * block.Height;
        return data.Length == length ? data : compression switch
        {
            ExrCompression.Rle => ExrBytes.UndoPredictorAndInterleave(ExrBytes.DecodeRle(data, length)),
            ExrCompression.Zips or ExrCompression.Zip => ExrBytes.UndoPredictorAndInterleave(Zlib.Inflate(data, length)),
            ExrCompression.Pxr24 => ExrBytes.UnpackPxr24(data, block),
            ExrCompression.Piz => ExrPiz.Unpack(data, block),
            ExrCompression.Dwaa or ExrCompression.Dwab => ExrDwa.Unpack(data, block),
            _ => throw new InvalidDataException("an EXR block has the wrong length"),
        };
    }

    /// <summary>Converts one channel of a scan line, and writes it to every <paramref name="stride"/>th sample.</summary>
    private static void Scatter<T>(ReadOnlySpan<byte> line, ExrPixelType type, Span<T> row, int stride)
        where T : INumberBase<T>
    {
        switch (type)
        {
            case ExrPixelType.Half:
                Scatter<Half, T>(line, row, stride);
                break;
            case ExrPixelType.Float:
                Scatter<float, T>(line, row, stride);
                break;
            default:
                Scatter<uint, T>(line, row, stride);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter<TStored, T>(ReadOnlySpan<byte> line, Span<T> row, int stride)
        where TStored : unmanaged, INumberBase<TStored>
        where T : INumberBase<T>
    {
        ReadOnlySpan<TStored> values = MemoryMarshal.Cast<byte, TStored>(line);
        for (int x = 0; x < values.Length; x++)
        {
            row[x * stride] = T.CreateTruncating(values[x]);
        }
    }
}
