using Sdcb.SimdCodecs;
using Sdcb.SimdCodecs.Abstractions;

namespace Relievo.Assets;

/// <summary>PNG, JPEG, TIFF, WebP, BMP, PNM and PFM, through SimdCodecs, which applies no gamma and no profile.</summary>
internal static class CommonFormats
{
    /// <summary>Images that decode to more than this are taken in pieces where the format allows it.</summary>
    private const int PieceBytes = 256 << 20;

    public static bool Recognises(ReadOnlySpan<byte> start) => NameOf(ImageCodecs.DetectFormat(start)) is not null;

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        ImageInfo info = default;
        if (!Guarded(() => ImageCodecs.TryReadInfo(bytes, out info)))
        {
            ImageFormat format = ImageCodecs.DetectFormat(bytes);
            (ImageHeader elevations, Func<StoredImage> decode) = format == ImageFormat.Tiff
                ? Guarded(() => ElevationTiff.Open(bytes))
                : throw new InvalidDataException($"its {NameOf(format)} header cannot be read");
            return (elevations, () => Guarded(decode));
        }

        var header = new ImageHeader(NameOf(info.Format)!, info.Width, info.Height, info.Channels, TypeOf(info.SampleFormat))
        {
            Lossy = info.Format == ImageFormat.Jpeg || info.Format == ImageFormat.Webp && bytes.AsSpan().IndexOf("VP8L"u8) < 0,
            Precision = info.SampleFormat != SampleFormat.Float32 ? info.BitDepth : info.BitDepth == 16 ? 11 : 24,
        };
        return (header, () => Guarded(() => Decode(bytes, header, PieceBytes)));
    }

    public static StoredImage Decode(byte[] bytes, ImageHeader header, int pieceBytes)
    {
        long rowBytes = (long)header.Width * header.PixelBytes;
        bool isLarge = rowBytes * header.Height > pieceBytes;
        if (isLarge && LargePng.Handles(bytes, header))
        {
            return LargePng.Decode(bytes, header);
        }

        if (header.Format == "JPEG")
        {
            RequireJpegEnd(bytes);
        }

        int bandRows = isLarge && header.Format == "TIFF" ? (int)Math.Max(1, pieceBytes / rowBytes) : header.Height;
        IDecodedImage[] bands = [.. Enumerable.Range(0, (header.Height + bandRows - 1) / bandRows).Select(band =>
            ImageCodecs.Decode(bytes, bandRows == header.Height ? null : new DecodeOptions
            {
                Region = new PixelRect(0, band * bandRows, header.Width, Math.Min(bandRows, header.Height - band * bandRows)),
            }))];
        if (bands[0].Width != header.Width || bands.Sum(band => band.Height) != header.Height)
        {
            throw new InvalidDataException("it gives two different sizes");
        }

        header = header with { Channels = bands[0].Channels, Type = TypeOf(bands[0].SampleFormat) };
        int stride = header.Width * header.PixelBytes;
        return new StoredImage(header, y => bands[y / bandRows].Pixels.Slice(y % bandRows * stride, stride));
    }

    /// <summary>
    /// The decoder fills what a JPEG lacks with grey, as browsers do, so the end marker is looked for here. Segments are stepped
    /// over because a thumbnail in one has an end marker of its own.
    /// </summary>
    private static void RequireJpegEnd(byte[] bytes)
    {
        const byte Marker = 0xFF, EndOfImage = 0xD9;
        var reader = ByteReader.At(bytes, 2);
        for (byte code = 0; code != EndOfImage;)
        {
            reader.Take(reader.Rest.IndexOf(Marker));
            reader.Take(reader.Rest.IndexOfAnyExcept(Marker));
            code = reader.Byte();
            if (code is >= 0xC0 and not (>= 0xD0 and <= EndOfImage))
            {
                reader.Take((reader.Byte() << 8 | reader.Byte()) - 2);
            }
        }
    }

    private static T Guarded<T>(Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (InvalidDataException error) when (error.Message.Split("does not support: ") is [_, string feature])
        {
            // Only the wording tells a sound file with an unknown compression from a damaged one.
            throw new NotSupportedException(feature, error);
        }
        catch (OverflowException error)
        {
            throw new NotSupportedException("its pixels take more than the 2 GB that its decoder can hold", error);
        }
        catch (Exception error)
            when (error is ArgumentException or IndexOutOfRangeException or InvalidOperationException or IOException)
        {
            throw new InvalidDataException(error.Message, error);
        }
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
        ImageFormat.Png or ImageFormat.Jpeg or ImageFormat.Tiff or ImageFormat.Bmp or ImageFormat.Pnm or ImageFormat.Pfm =>
            format.ToString().ToUpperInvariant(),
        _ => null,
    };
}
