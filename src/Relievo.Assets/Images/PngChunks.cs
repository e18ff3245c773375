using System.Buffers.Binary;
using System.IO.Hashing;

namespace Relievo.Assets;

/// <summary>Writes the chunks that a PNG is made of.</summary>
internal static class PngChunks
{
    /// <summary>The signature and the IHDR chunk, which every PNG starts with.</summary>
    public const int PreambleLength = 8 + 25;

    /// <summary>A chunk has its length and its type before its content, and its checksum after it.</summary>
    public const int ContentOffset = 8, Overhead = 12;

    /// <summary>IHDR's colour type for each number of channels from 1 to 4.</summary>
    public static ReadOnlySpan<byte> ColorTypes => [0, 4, 2, 6];

    /// <summary>A chunk whose content is the big-endian fields, then the data.</summary>
    public static void Write(Stream stream, ReadOnlySpan<byte> type, ReadOnlySpan<uint> fields, ReadOnlySpan<byte> data)
    {
        int length = 4 * fields.Length + data.Length;
        Span<byte> chunk = new byte[length + Overhead];
        BinaryPrimitives.WriteInt32BigEndian(chunk, length);
        type.CopyTo(chunk[4..]);
        for (int i = 0; i < fields.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(chunk[(ContentOffset + 4 * i)..], fields[i]);
        }

        data.CopyTo(chunk[(ContentOffset + 4 * fields.Length)..]);
        BinaryPrimitives.WriteUInt32BigEndian(chunk[^4..], Crc32.HashToUInt32(chunk[4..^4]));
        stream.Write(chunk);
    }
}
