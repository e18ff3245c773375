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

    public static ImageOpener? Recognise(ReadOnlySpan<byte> start) =>
        ExrFormat.Recognises(start) ? ExrFormat.Open
        : DdsFormat.Recognises(start) ? DdsFormat.Open
        : KtxFormat.Recognises(start) ? KtxFormat.Open
        : RadianceFormat.Recognises(start) ? RadianceFormat.Open
        : CommonFormats.Recognises(start) ? CommonFormats.Open
        : TargaFormat.Recognises(start) ? TargaFormat.Open
        : null;

    public static (ImageHeader Header, Func<StoredImage> Decode) Open(byte[] bytes, string name)
    {
        // Raw heights can start like anything, so a signature of a few bytes does not outweigh their name and length.
        if (RawHeightFormat.HeaderOf(bytes.Length, name) is ImageHeader raw && bytes is not [0x89, 0x50, 0x4E, 0x47, 13, 10, ..])
        {
            return (raw, () => RawHeightFormat.Decode(bytes, raw));
        }

        return Recognise(bytes)?.Invoke(bytes) ?? throw new InputException(
            RawHeightFormat.IsNamed(name)
                ? $"'{name}' has {bytes.Length} bytes, which is no square of raw heights. Export it square, or as a 16-bit PNG."
                : $"'{name}' is {Identify(bytes)}");
    }

    private static string Identify(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<byte> text = bytes.TrimStart(" \t\r\n"u8);
        return text.StartsWith("version https://git-lfs"u8) ? "a Git LFS pointer, not the image. Run 'git lfs pull'."
            : text.StartsWith("<"u8) ? "a web page or other markup, not an image. Download it again."
            : bytes is [0x1F, 0x8B, ..] || bytes.StartsWith("Rar!"u8) || bytes is [(byte)'7', (byte)'z', 0xBC, ..]
                ? "an archive, but not a zip. Unpack it and name its folder."
            : ImageCodecs.DetectFormat(bytes) is not ImageFormat.Unknown and ImageFormat other
                ? $"a {other.ToString().ToUpperInvariant()} file, which is not read. Save it as PNG, TIFF or EXR."
            : "not an image of a known format. Use PNG, JPEG, TIFF, EXR, WebP, TGA, BMP, PNM, HDR, DDS, KTX or .r16.";
    }
}
