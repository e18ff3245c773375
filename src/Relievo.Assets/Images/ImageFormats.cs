namespace Relievo.Assets;

/// <summary>Reads a file's header, and returns with it the way to decode the rest.</summary>
internal delegate (ImageHeader Header, Func<StoredImage> Decode) ImageOpener(byte[] bytes);

/// <summary>Tells image formats apart by their first bytes.</summary>
internal static class ImageFormats
{
    /// <summary>As much of a file as <see cref="Recognise"/> looks at.</summary>
    public const int SignatureLength = 64;

    public static ImageOpener? Recognise(ReadOnlySpan<byte> start, string name) =>
        CommonFormats.Recognises(start) ? CommonFormats.Open
        : StbFormats.IsRadiance(start) ? StbFormats.OpenRadiance
        : null;

    public static InputException Unknown(ReadOnlySpan<byte> start, string name) =>
        new($"'{name}' is not an image that Relievo reads. Use PNG, JPEG, TIFF, EXR, WebP, TGA, BMP, PNM, HDR, DDS, KTX or .r16.");
}
