using System.Buffers.Binary;
using System.Text;

namespace Relievo.Assets;

/// <summary>Marks the pictures that Relievo draws and knows its own files again, so that none is taken for a map.</summary>
internal static class OwnOutput
{
    /// <summary>The mark lies within this many bytes of a file's start.</summary>
    public const int MarkedLength = 128;

    // A PFM has no room for a comment, so its mark is a scale of 1 with one more decimal than C prints.
    private const string PfmScale = "1.0000000";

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

    /// <summary>Writes raw values as a marked PFM.</summary>
    public static void SaveValues(string path, PixelImage<float> values) => ImageFiles.SavePfm(path, values, PfmScale);

    /// <summary>Whether a file's start has the mark. One that cannot be read has none, and is reported if it is used.</summary>
    public static bool IsMarked(Func<byte[]> start)
    {
        try
        {
            return HasMark(start());
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Whether a file is a rendered picture, or part of an export into its folder or one above it.</summary>
    public static bool Includes(FileInfo file) => ExportManifest.Lists(file) || IsPicture(file);

    /// <summary>Whether a file is a rendered picture. A pipe, which has no length, would be waited on for ever.</summary>
    public static bool IsPicture(FileInfo file) => file is { Exists: true, LinkTarget: null, Length: > 0 }
        && IsMarked(() => InputFiles.ReadStart(file.FullName, MarkedLength));

    /// <summary>Writes the chunk that marks a PNG.</summary>
    public static void WritePngMark(Stream stream) => PngChunks.Write(stream, "tEXt"u8, [], [.. "Software\0"u8, .. Mark]);

    private static bool HasMark(byte[] start)
    {
        bool isPfm = start is [(byte)'P', (byte)'f' or (byte)'F', (byte)'\n', ..];
        if (!isPfm)
        {
            return start.AsSpan().IndexOf(Mark) >= 0;
        }

        return Encoding.ASCII.GetString(start).Split('\n') is [_, _, string scale, ..] && scale.TrimStart('-') == PfmScale;
    }

    private static void WriteMarkedPng(Stream stream, ReadOnlySpan<byte> png)
    {
        stream.Write(png[..PngChunks.PreambleLength]);
        WritePngMark(stream);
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
