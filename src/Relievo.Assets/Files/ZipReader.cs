using System.IO.Compression;
using System.IO.Hashing;

namespace Relievo.Assets;

/// <summary>
/// Reads the zips of one input, within one limit on what they unpack to. Entries are read into memory: nothing is written to
/// disk, so no entry's name can lead anywhere.
/// </summary>
/// <param name="inputPath">The folder or outermost zip, for messages.</param>
internal sealed class ZipReader(string inputPath) : IDisposable
{
    // Deflate64 at its best gives 65538 bytes from 18 bits.
    private const int MaxCompressionRatio = 30_000;

    private readonly List<ZipArchive> _archives = [];
    private readonly Lock _unpacking = new();
    private long _unpackedBytes;

    /// <summary>Whether a file starts with the header of a zip's entry, or with the end record of an empty zip.</summary>
    public static bool IsZip(string path) => InputFiles.ReadStart(path, 4) is [0x50, 0x4B, 3, 4] or [0x50, 0x4B, 5, 6];

    public static bool HasZipExtension(string name) => name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>Up to <paramref name="count"/> bytes from the start of an entry; none if it is encrypted.</summary>
    public static byte[] ReadStart(ZipArchiveEntry entry, int count, string displayPath)
    {
        if (entry.IsEncrypted)
        {
            return [];
        }

        return WithInputErrors(displayPath, () =>
        {
            using Stream stream = entry.Open();
            return InputFiles.ReadStart(stream, count);
        });
    }

    /// <summary>Lists a zip's entries. The stream stays open until this reader is disposed of.</summary>
    public IReadOnlyList<ZipArchiveEntry> Open(Stream stream, string displayPath)
    {
        ZipArchive archive;
        try
        {
            archive = WithInputErrors(displayPath, () => new ZipArchive(stream, ZipArchiveMode.Read));
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }

        _archives.Add(archive);
        return WithInputErrors(displayPath, () => archive.Entries);
    }

    public byte[] Read(ZipArchiveEntry entry, string displayPath)
    {
        if (entry.IsEncrypted)
        {
            throw new InputException($"'{displayPath}' needs a password. Unpack the zip yourself.");
        }

        Limits.CheckFileSize(entry.Length, displayPath);

        // An archive has one stream, so its entries are read one at a time.
        lock (_unpacking)
        {
            _unpackedBytes += entry.Length;
            if (_unpackedBytes > Limits.ZipBytes)
            {
                throw new InputException(
                    $"'{inputPath}' expands past the limit of {Limits.ZipBytes >> 30} GB. Unpack it yourself.");
            }

            return WithInputErrors(displayPath, () => Unpack(entry));
        }
    }

    public void Dispose()
    {
        foreach (ZipArchive archive in _archives)
        {
            archive.Dispose();
        }
    }

    /// <summary>Reads no more than the declared length, whatever the data would expand to.</summary>
    private static byte[] Unpack(ZipArchiveEntry entry)
    {
        if (entry.Length / MaxCompressionRatio > entry.CompressedLength)
        {
            throw new InvalidDataException("it claims more than its data can hold");
        }

        using Stream stream = entry.Open();
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Max(entry.Length, 0));
        stream.ReadExactly(bytes);
        if (Crc32.HashToUInt32(bytes) != entry.Crc32)
        {
            throw new InvalidDataException("its checksum is wrong");
        }

        return bytes;
    }

    private static T WithInputErrors<T>(string displayPath, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException(
                $"cannot unpack '{displayPath}' ({error.Message.TrimEnd('.')}). Download it again, or unpack it yourself.",
                error);
        }
    }
}
