using System.Buffers.Binary;

namespace Relievo.Assets;

/// <summary>Marks the pictures that Relievo draws and knows its own files again, so that none is taken for a map.</summary>
internal static class OwnOutput
{
    /// <summary>The mark lies within this many bytes of a file's start.</summary>
    public const int MarkedLength = 128;

    // It has no version or date, so that one picture is always the same bytes.
    private static ReadOnlySpan<byte> Mark => "Rendered by Relievo"u8;

    /// <summary>Writes a PNG with the mark as its Software text, or a JPEG with it as a comment.</summary>
    public static void SavePicture(string path, PixelImage<byte> picture) => AtomicFile.Write(path, stream =>
    {
        if (path.EndsWith(".png", StringComparison.OrdinalIgnoreCase))
        {
            WriteMarkedPng(stream, ImageFiles.EncodePng(picture));
        }
        else
        {
            WriteMarkedJpeg(stream, ImageFiles.EncodeJpeg(picture));
        }
    });

    /// <summary>Whether a file's start has the mark. One that cannot be read has none, and is reported if it is used.</summary>
    public static bool IsMarked(Func<byte[]> start)
    {
        try
        {
            return start().AsSpan().IndexOf(Mark) >= 0;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Whether a file is a rendered picture, or part of an export into its folder or one above it.</summary>
    public static bool Includes(FileInfo file)
    {
        // An export is at most this many folders deep.
        const int Levels = 3;
        DirectoryInfo? folder = file.Directory;
        for (int level = 0; level < Levels && folder is not null; level++, folder = folder.Parent)
        {
            if (ExportManifest.Lists(folder.FullName, Path.GetRelativePath(folder.FullName, file.FullName).Replace('\\', '/')))
            {
                return true;
            }
        }

        // A pipe, which has no length, would be waited on for ever.
        return file is { Exists: true, LinkTarget: null, Length: > 0 }
            && IsMarked(() => InputFiles.ReadStart(file.FullName, MarkedLength));
    }

    private static void WriteMarkedPng(Stream stream, ReadOnlySpan<byte> png)
    {
        stream.Write(png[..PngChunks.PreambleLength]);
        PngChunks.Write(stream, "tEXt"u8, [], [.. "Software\0"u8, .. Mark]);
        stream.Write(png[PngChunks.PreambleLength..]);
    }

    private static void WriteMarkedJpeg(Stream stream, ReadOnlySpan<byte> jpeg)
    {
        // The comment follows the two bytes that start the image, and any JFIF segment, which must come first.
        const byte Marker = 0xFF, Jfif = 0xE0, Comment = 0xFE;
        int at = jpeg[3] == Jfif ? 4 + BinaryPrimitives.ReadUInt16BigEndian(jpeg[4..]) : 2;
        stream.Write(jpeg[..at]);
        stream.Write([Marker, Comment, 0, (byte)(2 + Mark.Length), .. Mark]);
        stream.Write(jpeg[at..]);
    }
}
