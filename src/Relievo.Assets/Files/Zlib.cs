using System.IO.Compression;

namespace Relievo.Assets;

/// <summary>Unpacks zlib data whose length is known beforehand.</summary>
internal static class Zlib
{
    public static unsafe byte[] Inflate(ReadOnlySpan<byte> data, int length)
    {
        // Deflate cannot do better than 1032 to 1.
        if (length > 1032L * data.Length)
        {
            throw new InvalidDataException("a compressed block is too short");
        }

        var bytes = new byte[length];
        if (length == 0)
        {
            return bytes;
        }

        fixed (byte* start = data)
        {
            using var stream = new ZLibStream(new UnmanagedMemoryStream(start, data.Length), CompressionMode.Decompress);
            try
            {
                // Reading on to the end has the checksum verified.
                stream.ReadExactly(bytes);
                return stream.ReadByte() < 0 ? bytes : throw new InvalidDataException();
            }
            catch (Exception error) when (error is IOException or InvalidDataException)
            {
                throw new InvalidDataException("a compressed block does not unpack", error);
            }
        }
    }
}
