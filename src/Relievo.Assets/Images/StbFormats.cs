using StbImageSharp;

namespace Relievo.Assets;

/// <summary>Radiance HDR, through stb_image.</summary>
internal static class StbFormats
{
    public static bool IsRadiance(ReadOnlySpan<byte> start) => start.StartsWith("#?RADIANCE"u8) || start.StartsWith("#?RGBE"u8);

    public static (ImageHeader, Func<StoredImage>) OpenRadiance(byte[] bytes)
    {
        var image = ImageResultFloat.FromMemory(bytes, ColorComponents.RedGreenBlue);
        var header = new ImageHeader("Radiance HDR", image.Width, image.Height, 3, SampleType.Float);
        return (header, () => StoredImage.Of(header, image.Data));
    }
}
