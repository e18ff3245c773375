namespace Relievo;

/// <summary>
/// The height and the pyramid as the shaders read them: in 8-bit channels, since engines cut 16 bits to 8. They are read top row
/// first, and must arrive unchanged: no sRGB decoding, compression, resizing or flipping.
/// </summary>
internal static class PackedMaps
{
    public const int Channels = 3;

    /// <summary>For <c>reliefHeightMap</c>.</summary>
    public static PixelImage<byte> Height(HeightField field) =>
        Image(field.Width, field.Height, field.Samples, field.Bottom, field.Top);

    /// <summary>For <c>reliefSkipMap</c> without RELIEF_BEAMS.</summary>
    public static PixelImage<byte> Pyramid(HeightField field, EdgeMode edges)
    {
        var pyramid = new MaxPyramid(field, edges);
        return Image(pyramid.Width, pyramid.Height, pyramid.Maxima, 0, 1);
    }

    /// <summary>
    /// Writes RGB pixels with the high byte in red and the low byte in green. Two bytes cannot be averaged apart, so for mipmaps
    /// blue holds the height once more, as a fraction of a range.
    /// </summary>
    public static void Pack(ReadOnlySpan<ushort> heights, float bottom, float top, Span<byte> pixels)
    {
        Normalize(heights, bottom, top, pixels[2..], Channels);
        for (int i = 0; i < heights.Length; i++)
        {
            pixels[Channels * i] = (byte)(heights[i] >> 8);
            pixels[Channels * i + 1] = (byte)heights[i];
        }
    }

    /// <summary>Writes each height as 255ths of a range, <paramref name="stride"/> bytes apart.</summary>
    public static void Normalize(ReadOnlySpan<ushort> heights, float bottom, float top, Span<byte> bytes, int stride = 1)
    {
        float scale = 255 / MathF.Max(top - bottom, 1e-9f);
        for (int i = 0; i < heights.Length; i++)
        {
            bytes[stride * i] = (byte)((heights[i] / 65535f - bottom) * scale + 0.5f);
        }
    }

    private static PixelImage<byte> Image(int width, int height, ReadOnlySpan<ushort> heights, float bottom, float top)
    {
        var image = new PixelImage<byte>(width, height, Channels);
        Pack(heights, bottom, top, image.Samples);
        return image;
    }
}
