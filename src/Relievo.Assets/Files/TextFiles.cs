using System.Text;
using System.Text.Unicode;

namespace Relievo.Assets;

/// <summary>Reads text in whichever encoding an editor or exporter saved it. Line ends are left as they are.</summary>
internal static class TextFiles
{
    /// <summary>Whether text is in an older code page, which nothing in the file names, so that decoding it is a guess.</summary>
    public static bool IsLegacy(ReadOnlySpan<byte> bytes) =>
        bytes is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [_, 0, ..] or [0, ..]) && !Utf8.IsValid(bytes);

    public static string Read(string path) => Decode(InputFiles.Read(path));

    public static string Decode(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes[4..]),
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false).GetString(bytes[4..]),
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8.GetString(bytes[3..]),
        [0xFF, 0xFE, ..] => Encoding.Unicode.GetString(bytes[2..]),
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode.GetString(bytes[2..]),

        // Every format read here starts with an ASCII character, whose zero byte gives away UTF-16 that has no mark.
        [not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
        [0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
        _ when Utf8.IsValid(bytes) => Encoding.UTF8.GetString(bytes),
        _ => LegacyCodePage.GetString(bytes),
    };

    /// <summary>The system's own code page on Windows; elsewhere Windows-1252, the one most often met.</summary>
    private static Encoding LegacyCodePage =>
        CodePagesEncodingProvider.Instance.GetEncoding(0) ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
}
