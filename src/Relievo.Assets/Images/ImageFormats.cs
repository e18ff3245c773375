using Sdcb.SimdCodecs;
using Sdcb.SimdCodecs.Abstractions;

namespace Relievo.Assets;

/// <summary>Reads a file's header, and returns with it the way to decode the rest.</summary>
internal delegate (ImageHeader Header, Func<StoredImage> Decode) ImageOpener(byte[] bytes);

/// <summary>Tells image formats apart by their first bytes.</summary>
internal static class ImageFormats
{
    /// <summary>As much of a file as <see cref="Recognise"/> looks at.</summary>
    public const int SignatureLength = 64;

    private const string UnknownFormat =
        "not an image of a known format. Use PNG, JPEG, TIFF, EXR, WebP, TGA, BMP, PNM, HDR, DDS, KTX or .r16.";

    public static ImageOpener? Recognise(ReadOnlySpan<byte> start) => start switch
    {
        _ when ExrFormat.Recognises(start) => ExrFormat.Open,
        _ when DdsFormat.Recognises(start) => DdsFormat.Open,
        _ when KtxFormat.Recognises(start) => KtxFormat.Open,
        _ when RadianceFormat.Recognises(start) => RadianceFormat.Open,
        _ when CommonFormats.Recognises(start) => CommonFormats.Open,

        // TGA has no signature, so it is tried last.
        _ when TargaFormat.Recognises(start) => TargaFormat.Open,
        _ => null,
    };

    public static (ImageHeader Header, Func<StoredImage> Decode) Open(byte[] bytes, string name)
    {
        // Raw heights can start like anything, so only a signature as long as PNG's outweighs their name and length.
        bool isPng = bytes is [0x89, (byte)'P', (byte)'N', (byte)'G', (byte)'\r', (byte)'\n', ..];
        if (!isPng && RawHeightFormat.HeaderOf(bytes.Length, name) is ImageHeader raw)
        {
            return (raw, () => RawHeightFormat.Decode(bytes, raw));
        }

        if (Recognise(bytes) is ImageOpener open)
        {
            return open(bytes);
        }

        throw new InputException(RawHeightFormat.IsNamed(name)
            ? $"'{name}' has {bytes.Length} bytes, which is no square of raw heights. Export it square, or as a 16-bit PNG."
            : $"'{name}' is {DescribeUnreadable(bytes) ?? UnknownFormat}");
    }

    /// <summary>What a file that is no readable image is instead, and the remedy; null if that is not known.</summary>
    public static string? DescribeUnreadable(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> text = bytes.TrimStart(" \t\r\n"u8);
        if (text.StartsWith("version https://git-lfs"u8))
        {
            return "a Git LFS pointer, not the image. Run 'git lfs pull'.";
        }

        if (text.StartsWith("<"u8))
        {
            return "a web page or other markup, not an image. Download it again.";
        }

        bool isGzip = bytes is [0x1F, 0x8B, ..];
        bool is7Zip = bytes is [(byte)'7', (byte)'z', 0xBC, ..];
        if (isGzip || is7Zip || bytes.StartsWith("Rar!"u8))
        {
            return "an archive, but not a zip. Unpack it and name its folder.";
        }

        ImageFormat format = ImageCodecs.DetectFormat(bytes);
        return format == ImageFormat.Unknown
            ? null
            : $"a {format.ToString().ToUpperInvariant()} file, which is not read. Save it as PNG, TIFF or EXR.";
    }
}
