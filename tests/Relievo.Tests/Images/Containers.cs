using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace Relievo.Tests;

/// <summary>Files written from their specifications, for what no tool at hand writes.</summary>
internal static class Containers
{
    public static byte[] Dds(int width, int height, int dxgiFormat, byte[] texels) =>
    [
        .. "DDS "u8, .. Words(124, 0x81007, height, width, texels.Length, 0, 1), .. new byte[44],
        .. Words(32, 4), .. "DX10"u8, .. new byte[20], .. Words(0x1000, 0, 0, 0, 0),
        .. Words(dxgiFormat, 3, 0, 1, 0), .. texels,
    ];

    public static byte[] Ktx(int width, int height, int glFormat, byte[] texels, bool isBottomUp = false)
    {
        byte[] pairs = isBottomUp ? [.. Words(23), .. "KTXorientation\0S=r,T=u\0\0"u8] : [];
        return
        [
            .. Signature("11"), .. Words(0x04030201, 0, 1, 0, glFormat, 0, width, height, 0, 0, 1, 1, pairs.Length),
            .. pairs, .. Words(texels.Length), .. texels,
        ];
    }

    public static byte[] Ktx2(int width, int height, int vulkanFormat, byte[] texels, bool isDeflated = false)
    {
        byte[] level = isDeflated ? Deflate(stream => stream.Write(texels)) : texels;
        return
        [
            .. Signature("20"), .. Words(vulkanFormat, 1, width, height, 0, 0, 1, 1, isDeflated ? 3 : 0), .. new byte[32],
            .. Words(104, 0, level.Length, 0, texels.Length, 0), .. level,
        ];
    }

    /// <summary>A 16-bit grey PNG whose rows are asked for one at a time, so that it may be of any size.</summary>
    public static byte[] GreyPng(int width, int height, Func<int, ushort[]> rowAt, params byte[][] chunks) =>
    [
        0x89, .. "PNG\r\n\x1A\n"u8, .. Chunk("IHDR", [.. BigEndian(width), .. BigEndian(height), 16, 0, 0, 0, 0]),
        .. chunks.SelectMany(chunk => chunk),
        .. Chunk("IDAT", Deflate(stream =>
        {
            for (int y = 0; y < height && rowAt(y) is [_, ..] row; y++)
            {
                var swapped = new ushort[row.Length];
                BinaryPrimitives.ReverseEndianness(row, swapped);
                stream.WriteByte(0);
                stream.Write(MemoryMarshal.AsBytes(swapped.AsSpan()));
            }
        })),
        .. Chunk("IEND", []),
    ];

    public static byte[] Chunk(string type, byte[] data)
    {
        byte[] body = [.. Encoding.ASCII.GetBytes(type), .. data];
        return [.. BigEndian(data.Length), .. body, .. BigEndian((int)Crc32.HashToUInt32(body))];
    }

    /// <summary>The least ICC profile of a grey display with a gamma of 3: a white point and a curve.</summary>
    public static byte[] GreyProfile()
    {
        byte[] d50 = BigEndian(0xF6D6, 0x10000, 0xD32D);
        return
        [
            .. BigEndian(192, 0, 0x02100000), .. "mntrGRAYXYZ "u8, .. new byte[12], .. "acsp"u8, .. new byte[28], .. d50,
            .. new byte[48], .. BigEndian(2), .. "wtpt"u8, .. BigEndian(156, 20), .. "kTRC"u8, .. BigEndian(176, 14),
            .. "XYZ "u8, .. BigEndian(0), .. d50, .. "curv"u8, .. BigEndian(0, 1, 0x03000000),
        ];
    }

    public static byte[] Zip(params IEnumerable<(string Name, byte[] Content)> entries)
    {
        using var bytes = new MemoryStream();
        using (var archive = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] content) in entries)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.Fastest);
                entry.LastWriteTime = new DateTime(2020, 1, 1);
                using Stream stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    public static byte[] Noise(int length, int seed = 1)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    public static byte[] BigEndian(params int[] values) => Words(Array.ConvertAll(values, BinaryPrimitives.ReverseEndianness));

    public static byte[] Deflate(Action<Stream> write)
    {
        using var bytes = new MemoryStream();
        using (var stream = new ZLibStream(bytes, CompressionLevel.Fastest))
        {
            write(stream);
        }

        return bytes.ToArray();
    }

    private static byte[] Words(params int[] values) => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static byte[] Signature(string version) => [0xAB, .. Encoding.ASCII.GetBytes($"KTX {version}"), 0xBB, 13, 10, 26, 10];
}
