using Sdcb.SimdCodecs;
using Sdcb.SimdCodecs.Abstractions;

namespace Relievo.Assets;

/// <summary>PNG, JPEG, TIFF, WebP, BMP, PNM and PFM, through SimdCodecs, which applies no gamma and no profile.</summary>
internal static class CommonFormats
{
    public static bool Recognises(ReadOnlySpan<byte> start) => NameOf(ImageCodecs.DetectFormat(start)) is not null;

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        if (!ImageCodecs.TryReadInfo(bytes, out ImageInfo info))
        {
            throw new InvalidDataException($"its {NameOf(ImageCodecs.DetectFormat(bytes))} header cannot be read");
        }

        var header = new ImageHeader(NameOf(info.Format)!, info.Width, info.Height, info.Channels, TypeOf(info.SampleFormat))
        {
            Lossy = info.Format == ImageFormat.Jpeg,
        };
        return (header, () => Decode(bytes, header));
    }

    private static StoredImage Decode(byte[] bytes, ImageHeader header)
    {
        IDecodedImage image = ImageCodecs.Decode(bytes);
        header = header with { Channels = image.Channels, Type = TypeOf(image.SampleFormat) };
        int stride = header.Width * header.PixelBytes;
        return new StoredImage(header, y => image.Pixels.Slice(y * stride, stride));
    }

    private static SampleType TypeOf(SampleFormat format) => format switch
    {
        SampleFormat.UInt8 => SampleType.Byte,
        SampleFormat.UInt16 => SampleType.UInt16,
        _ => SampleType.Float,
    };

    private static string? NameOf(ImageFormat format) => format switch
    {
        ImageFormat.Webp => "WebP",
        ImageFormat.Png or ImageFormat.Jpeg or ImageFormat.Tiff or ImageFormat.Bmp or ImageFormat.Pnm or ImageFormat.Pfm
            or ImageFormat.Gif or ImageFormat.Qoi => format.ToString().ToUpperInvariant(),
        _ => null,
    };
}
