using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>The byte-wise stages of OpenEXR's RLE, ZIP and PXR24 codecs, some of which DWA shares.</summary>
internal static class ExrBytes
{
    /// <summary>A negative count is followed by that many bytes; any other by one byte, to be written count + 1 times.</summary>
    public static byte[] DecodeRle(ReadOnlySpan<byte> data, int length)
    {
        var bytes = new byte[length];
        var reader = new ByteReader(data);
        for (Span<byte> rest = bytes; !rest.IsEmpty;)
        {
            int code = (sbyte)reader.Byte();
            int count = code < 0 ? -code : code + 1;
            if (count > rest.Length)
            {
                throw new InvalidDataException("a run overflows its EXR block");
            }

            if (code < 0)
            {
                reader.Take(count).CopyTo(rest);
            }
            else
            {
                rest[..count].Fill(reader.Byte());
            }

            rest = rest[count..];
        }

        return bytes;
    }

    /// <summary>Sums the stored differences, then interleaves the first half of the bytes with the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] UndoPredictorAndInterleave(byte[] differences)
    {
        var bytes = new byte[differences.Length];
        int half = (bytes.Length + 1) / 2;
        byte value = 128;
        for (int i = 0; i < differences.Length; i++)
        {
            value += (byte)(differences[i] - 128);
            bytes[i < half ? 2 * i : 2 * (i - half) + 1] = value;
        }

        return bytes;
    }

    /// <summary>Each channel of a scan line is stored as differences in byte planes, highest first. Floats have three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static byte[] UnpackPxr24(ReadOnlySpan<byte> data, ExrBlock block)
    {
        static int Planes(ExrChannel channel) => channel.Type == ExrPixelType.Float ? 3 : channel.Bytes;
        ReadOnlySpan<byte> planes = Zlib.Inflate(data, block.Width * block.Height * block.Channels.Sum(Planes));
        var bytes = new byte[block.RowBytes * block.Height];
        Span<byte> word = stackalloc byte[4];
        for (int run = 0, at = 0; run < block.Height * block.Channels.Count; run++)
        {
            ExrChannel channel = block.Channels[run % block.Channels.Count];
            uint value = 0;
            for (int x = 0; x < block.Width; x++, at += channel.Bytes)
            {
                for (int plane = 0; plane < Planes(channel); plane++)
                {
                    value += (uint)planes[plane * block.Width + x] << (8 * (channel.Bytes - 1 - plane));
                }

                BinaryPrimitives.WriteUInt32LittleEndian(word, value);
                word[..channel.Bytes].CopyTo(bytes.AsSpan(at));
            }

            planes = planes[(Planes(channel) * block.Width)..];
        }

        return bytes;
    }
}
