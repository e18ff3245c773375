using System.Runtime.InteropServices;
using System.Text;
using Sdcb.SimdCodecs;
using Sdcb.SimdCodecs.Abstractions;
using Sdcb.SimdCodecs.Jpeg;
using Sdcb.SimdCodecs.Png;
using Sdcb.SimdCodecs.Webp;

namespace Relievo.Assets;

/// <summary>
/// Reads and writes images. A file's content tells its format, and its gamma and colour profile are ignored. A saved file
/// appears whole or not at all. Whatever is wrong with a file or a path is an <see cref="InputException"/>.
/// </summary>
public static class ImageFiles
{
    /// <summary>Reads a picture as sRGB bytes: RGBA if the file has alpha, else RGB.</summary>
    public static PixelImage<byte> LoadColor(string path) => LoadColor(InputFiles.Read(path), path);

    /// <summary>Reads a height map, keeping up to 16 bits.</summary>
    /// <param name="path">The image.</param>
    /// <param name="channel">0 to 3 for red (or grey), green, blue and alpha.</param>
    /// <param name="warn">Told when float heights had to be mapped into 0..1.</param>
    public static HeightField LoadHeight(string path, int channel = 0, Action<string>? warn = null) =>
        LoadHeight(InputFiles.Read(path), path, channel, warn);

    /// <summary>Reads a picture as linear RGB light. Samples that are negative or not finite become 0.</summary>
    public static PixelImage<float> LoadRadiance(string path) => LoadRadiance(InputFiles.Read(path), path);

    /// <summary>Writes a picture as <c>.png</c> or <c>.jpg</c>, by the path's extension.</summary>
    public static void Save(string path, PixelImage<byte> image)
    {
        ArgumentNullException.ThrowIfNull(image);
        AtomicFile.WriteAllBytes(path, Extension(path, ".png", ".jpg", ".jpeg") == ".png" ? EncodePng(image) : EncodeJpeg(image));
    }

    /// <summary>Writes heights as a 16-bit grey <c>.png</c>.</summary>
    public static void Save(string path, HeightField heights)
    {
        ArgumentNullException.ThrowIfNull(heights);
        Save(path, new PixelImage<ushort>(heights.Width, heights.Height, 1, heights.Samples.ToArray()));
    }

    /// <summary>Writes floats of one or three channels as <c>.pfm</c>.</summary>
    public static void Save(string path, PixelImage<float> image) => SavePfm(path, image, scale: "1.0");

    internal static void SavePfm(string path, PixelImage<float> image, string scale)
    {
        ArgumentNullException.ThrowIfNull(image);
        if (image.Channels is not (1 or 3))
        {
            throw new ArgumentException("A PFM file holds one or three channels.", nameof(image));
        }

        Extension(path, ".pfm");
        AtomicFile.Write(path, stream =>
        {
            // The scale's sign gives the byte order, and the rows run from the bottom up.
            string kind = image.Channels == 1 ? "Pf" : "PF";
            string sign = BitConverter.IsLittleEndian ? "-" : "";
            stream.Write(Encoding.ASCII.GetBytes($"{kind}\n{image.Width} {image.Height}\n{sign}{scale}\n"));
            int length = image.Width * image.Channels;
            for (int y = image.Height - 1; y >= 0; y--)
            {
                stream.Write(MemoryMarshal.AsBytes(image.Samples.AsSpan(y * length, length)));
            }
        });
    }

    internal static void Save(string path, PixelImage<ushort> image)
    {
        Extension(path, ".png");
        AtomicFile.WriteAllBytes(path, EncodePng(image));
    }

    internal static bool IsImage(string path) =>
        RawHeightFormat.IsNamed(path)
        || ImageFormats.Recognise(InputFiles.ReadStart(path, ImageFormats.SignatureLength)) is not null;

    internal static PixelImage<byte> LoadColor(byte[] bytes, string name) => LoadBytes(bytes, name, isColor: true);

    /// <summary>As <see cref="LoadColor(string)"/>, for normals and other data: floats are not encoded as sRGB.</summary>
    internal static PixelImage<byte> LoadData(string path) => LoadData(InputFiles.Read(path), path);

    internal static PixelImage<byte> LoadData(byte[] bytes, string name) => LoadBytes(bytes, name, isColor: false);

    /// <summary>Sixteen bits of each channel that the file stores.</summary>
    internal static PixelImage<ushort> LoadSamples(string path) => LoadSamples(InputFiles.Read(path), path);

    internal static PixelImage<ushort> LoadSamples(byte[] bytes, string name)
    {
        StoredImage image = EncodedImage.Open(bytes, name).Decode();
        return image.ToWords([.. Enumerable.Range(0, image.Header.Channels)]);
    }

    internal static HeightField LoadHeight(byte[] bytes, string name, int channel = 0, Action<string>? warn = null)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)channel, 3u, nameof(channel));
        StoredImage image = EncodedImage.Open(bytes, name).Decode();
        int stored = HeightImages.StoredChannel(image.Header, channel, name);
        ushort[] samples = HeightImages.Read(image, stored, name, out Finding? rangeFinding);
        if (rangeFinding is not null)
        {
            warn?.Invoke(rangeFinding.ToString());
        }

        return new HeightField(image.Header.Width, image.Header.Height, samples);
    }

    internal static PixelImage<float> LoadRadiance(byte[] bytes, string name)
    {
        StoredImage image = EncodedImage.Open(bytes, name).Decode();
        return image.ToFloats(
            image.ColorChannels(withAlpha: false),
            image.Header.Linear ? value => float.IsFinite(value) && value > 0 ? value : 0 : Srgb.ToLinear);
    }

    internal static byte[] EncodePng(PixelImage<byte> image) => Encode(image, SampleFormat.UInt8, ImageFormat.Png, PngOptions);

    internal static byte[] EncodePng(PixelImage<ushort> image) => Encode(image, SampleFormat.UInt16, ImageFormat.Png, PngOptions);

    internal static byte[] EncodeJpeg(PixelImage<byte> image, int quality = 92) =>
        Encode(image, SampleFormat.UInt8, ImageFormat.Jpeg, new JpegEncodeOptions { Quality = quality });

    internal static byte[] EncodeLosslessWebp(PixelImage<byte> image) =>
        Encode(image, SampleFormat.UInt8, ImageFormat.Webp, new WebpLosslessEncodeOptions { Effort = 1 });

    private static PngWriteOptions PngOptions => new();

    private static PixelImage<byte> LoadBytes(byte[] bytes, string name, bool isColor)
    {
        StoredImage image = EncodedImage.Open(bytes, name).Decode();
        return image.ToBytes(image.ColorChannels(withAlpha: true), isColor);
    }

    private static byte[] Encode<T>(PixelImage<T> image, SampleFormat samples, ImageFormat format, EncodeOptions options)
        where T : unmanaged => ImageCodecs.Encode(
            MemoryMarshal.AsBytes(image.Samples.AsSpan()), image.Width, image.Height,
            PixelFormat.ForChannels(image.Channels, samples), format, options: options);

    private static string Extension(string path, params string[] allowed) =>
        allowed.FirstOrDefault(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"cannot tell how to write '{path}'. End its name with {string.Join(" or ", allowed)}.");
}
