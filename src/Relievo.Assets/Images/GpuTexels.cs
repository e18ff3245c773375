using System.Runtime.InteropServices;
using BCnEncoder.Decoder;
using BCnEncoder.Shared;

namespace Relievo.Assets;

/// <summary>A texel format of DDS and KTX files.</summary>
/// <param name="Channels">How many it stores.</param>
/// <param name="Type">The type of a decoded sample.</param>
/// <param name="Blocks">Its block compression; null for plain texels.</param>
/// <param name="Dxgi">Its values of DXGI_FORMAT, which DDS uses.</param>
/// <param name="Vulkan">Its values of VkFormat, which KTX 2 uses.</param>
/// <param name="OpenGL">Its internal formats in OpenGL, which KTX 1 uses.</param>
internal sealed record GpuTexels(int Channels, SampleType Type, CompressionFormat? Blocks, int[] Dxgi, int[] Vulkan, int[] OpenGL)
{
    public static IReadOnlyList<GpuTexels> All { get; } =
    [
        new(3, SampleType.Byte, CompressionFormat.Bc1, [], [131, 132], [0x83F0, 0x8C4C]),
        new(4, SampleType.Byte, CompressionFormat.Bc1WithAlpha, [70, 71, 72], [133, 134], [0x83F1, 0x8C4D]),
        new(4, SampleType.Byte, CompressionFormat.Bc2, [73, 74, 75], [135, 136], [0x83F2, 0x8C4E]),
        new(4, SampleType.Byte, CompressionFormat.Bc3, [76, 77, 78], [137, 138], [0x83F3, 0x8C4F]),
        new(1, SampleType.Byte, CompressionFormat.Bc4, [79, 80], [139], [0x8DBB]),
        new(2, SampleType.Byte, CompressionFormat.Bc5, [82, 83], [141], [0x8DBD]),
        new(3, SampleType.Float, CompressionFormat.Bc6U, [94, 95], [143], [0x8E8F]),
        new(3, SampleType.Float, CompressionFormat.Bc6S, [96], [144], [0x8E8E]),
        new(4, SampleType.Byte, CompressionFormat.Bc7, [97, 98, 99], [145, 146], [0x8E8C, 0x8E8D]),
        new(1, SampleType.Byte, null, [61, 62, 65], [9, 13, 15], [0x8229, 0x8232, 0x8040, 0x803C]),
        new(2, SampleType.Byte, null, [49, 50], [16, 20], [0x822B, 0x8238]),
        new(3, SampleType.Byte, null, [], [23, 27, 29], [0x8051, 0x8C41, 0x8D7D]),
        new(4, SampleType.Byte, null, [27, 28, 29, 30], [37, 41, 43], [0x8058, 0x8C43, 0x8D7C]),
        new(1, SampleType.UInt16, null, [55, 56, 57], [70, 74, 124], [0x822A, 0x8234, 0x8042, 0x81A5]),
        new(2, SampleType.UInt16, null, [35, 36], [77, 81], [0x822C, 0x823A]),
        new(3, SampleType.UInt16, null, [], [84, 88], [0x8054, 0x8D77]),
        new(4, SampleType.UInt16, null, [11, 12], [91, 95], [0x805B, 0x8D76]),
        new(1, SampleType.Half, null, [54], [76], [0x822D]),
        new(3, SampleType.Half, null, [], [90], [0x881B]),
        new(4, SampleType.Half, null, [10], [97], [0x881A]),
        new(1, SampleType.Float, null, [41], [100], [0x822E]),
        new(3, SampleType.Float, null, [6], [106], [0x8815]),
        new(4, SampleType.Float, null, [2], [109], [0x8814]),
        new(1, SampleType.Float, null, [64], [14], [0x8231]) { Integer = (1, bytes => (sbyte)bytes[0]) },
        new(1, SampleType.Float, null, [59], [75], [0x8233]) { Integer = (2, bytes => BitConverter.ToInt16(bytes)) },
        new(1, SampleType.Float, null, [42], [98], [0x8236]) { Integer = (4, bytes => BitConverter.ToUInt32(bytes)) },
        new(1, SampleType.Float, null, [43], [99], [0x8235]) { Integer = (4, bytes => BitConverter.ToInt32(bytes)) },
    ];

    /// <summary>
    /// The size and the reader of a signed or 32-bit integer texel. Those are elevations in some unit, so each becomes a float.
    /// </summary>
    public (int Bytes, Func<ReadOnlySpan<byte>, float> Read)? Integer { get; init; }

    /// <summary>Two channels are red and green here, not grey and alpha, so they are read as RGB with an empty blue.</summary>
    public ImageHeader Header(string container, int width, int height) =>
        new(Blocks is null ? container : $"{container} ({Blocks.ToString()![..3].ToUpperInvariant()})",
            width, height, Channels == 2 ? 3 : Channels, Type)
        {
            Lossy = Blocks is not null,
        };

    /// <param name="data">The first level, and anything after it.</param>
    /// <param name="header">From <see cref="Header"/>.</param>
    /// <param name="rowAlignment">Rows of plain texels start at multiples of this many bytes.</param>
    public StoredImage Decode(ReadOnlyMemory<byte> data, ImageHeader header, int rowAlignment = 1)
    {
        if (Blocks is CompressionFormat format)
        {
            return DecodeBlocks(data, header, format);
        }

        int texelBytes = Integer?.Bytes ?? (header with { Channels = Channels }).PixelBytes;
        int stride = (header.Width * texelBytes + rowAlignment - 1) / rowAlignment * rowAlignment;
        ByteReader.Require(data.Span, (long)stride * header.Height);
        if (Integer is var (_, read))
        {
            var elevations = new float[header.Width * header.Height];
            for (int i = 0; i < elevations.Length; i++)
            {
                elevations[i] = read(data.Span[(i / header.Width * stride + i % header.Width * texelBytes)..]);
            }

            return StoredImage.Of(header, elevations);
        }

        return Channels == header.Channels
            ? StoredImage.OfBytes(header, data, stride)
            : Repacked(header, texelBytes, y => data.Span[(y * stride)..]);
    }

    /// <summary>Cuts each texel, or pads it with zeros, to the header's length.</summary>
    private static StoredImage Repacked(ImageHeader header, int texelBytes, RowReader source) => new(header, y =>
    {
        ReadOnlySpan<byte> stored = source(y);
        int pixelBytes = header.PixelBytes;
        var row = new byte[header.Width * pixelBytes];
        for (int x = 0; x < header.Width; x++)
        {
            stored.Slice(x * texelBytes, Math.Min(texelBytes, pixelBytes)).CopyTo(row.AsSpan(x * pixelBytes));
        }

        return row;
    });

    private static StoredImage DecodeBlocks(ReadOnlyMemory<byte> data, ImageHeader header, CompressionFormat format)
    {
        var decoder = new BcDecoder();
        long length = (long)decoder.GetBlockCount(header.Width, header.Height) * decoder.GetBlockSize(format);
        byte[] blocks = new ByteReader(data.Span).Take(length).ToArray();
        if (header.IsFloat)
        {
            ColorRgbFloat[] light = decoder.DecodeRawHdr(blocks, header.Width, header.Height, format);
            return new StoredImage(header, y => MemoryMarshal.AsBytes(light.AsSpan(y * header.Width, header.Width)));
        }

        ColorRgba32[] colors = decoder.DecodeRaw(blocks, header.Width, header.Height, format);
        RowReader row = y => MemoryMarshal.AsBytes(colors.AsSpan(y * header.Width, header.Width));
        return header.Channels == 4 ? new StoredImage(header, row) : Repacked(header, 4, row);
    }
}
