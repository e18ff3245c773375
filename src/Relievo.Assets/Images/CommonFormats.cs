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
        if (!TranslateErrors(() => ImageCodecs.TryReadInfo(bytes, out info)))
        {
            ImageFormat format = ImageCodecs.DetectFormat(bytes);
            if (format != ImageFormat.Tiff)
            {
                throw new InvalidDataException($"its {NameOf(format)} header cannot be read");
            }

            (ImageHeader elevations, Func<StoredImage> decode) = TranslateErrors(() => ElevationTiff.Open(bytes));
            return (elevations, () => TranslateErrors(decode));
        }

        var header = new ImageHeader(NameOf(info.Format)!, info.Width, info.Height, info.Channels, TypeOf(info.SampleFormat))
        {
            Lossy = IsLossy(info.Format, bytes),
            Precision = SignificantBits(info),
        };
        return (header, () => TranslateErrors(() => Decode(bytes, header, PieceBytes)));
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
        IDecodedImage[] bands = bandRows == header.Height ? [ImageCodecs.Decode(bytes)] : DecodeBands(bytes, header, bandRows);
        if (bands[0].Width != header.Width || bands.Sum(band => band.Height) != header.Height)
        {
            throw new InvalidDataException("it gives two different sizes");
        }

        header = header with { Channels = bands[0].Channels, Type = TypeOf(bands[0].SampleFormat) };
        int stride = header.Width * header.PixelBytes;
        return new StoredImage(header, y => bands[y / bandRows].Pixels.Slice(y % bandRows * stride, stride));
    }

    private static IDecodedImage[] DecodeBands(byte[] bytes, ImageHeader header, int bandRows)
    {
        List<IDecodedImage> bands = [];
        for (int top = 0; top < header.Height; top += bandRows)
        {
            var region = new PixelRect(0, top, header.Width, Math.Min(bandRows, header.Height - top));
            bands.Add(ImageCodecs.Decode(bytes, new DecodeOptions { Region = region }));
        }

        return [.. bands];
    }

    // A lossless WebP has a VP8L chunk.
    private static bool IsLossy(ImageFormat format, ReadOnlySpan<byte> bytes) =>
        format == ImageFormat.Jpeg || (format == ImageFormat.Webp && bytes.IndexOf("VP8L"u8) < 0);

    // Halves are decoded to floats too. Their significands have 11 and 24 bits.
    private static int SignificantBits(ImageInfo info) => info switch
    {
        { SampleFormat: SampleFormat.Float32, BitDepth: 16 } => 11,
        { SampleFormat: SampleFormat.Float32 } => 24,
        _ => info.BitDepth,
    };

    /// <summary>
    /// The decoder fills what a JPEG lacks with grey, as browsers do, so the end marker is looked for here. Segments are stepped
    /// over because a thumbnail in one has an end marker of its own.
    /// </summary>
    private static void RequireJpegEnd(byte[] bytes)
    {
        const byte Marker = 0xFF, FirstSegment = 0xC0, FirstRestart = 0xD0, EndOfImage = 0xD9;
        var reader = ByteReader.At(bytes, 2);
        for (byte code = 0; code != EndOfImage;)
        {
            reader.Take(reader.Rest.IndexOf(Marker));
            reader.Take(reader.Rest.IndexOfAnyExcept(Marker));
            code = reader.Byte();
            bool hasLength = code is >= FirstSegment and not (>= FirstRestart and <= EndOfImage);
            if (hasLength)
            {
                // The length is big-endian, and counts its own two bytes.
                reader.Take((reader.Byte() << 8 | reader.Byte()) - 2);
            }
        }
    }

    private static T TranslateErrors<T>(Func<T> decode)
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
