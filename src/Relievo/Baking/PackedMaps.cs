namespace Relievo;

/// <summary>
/// The images that the shaders read under RELIEF_PACKED, for engines that cut 16 bits to 8 and rebuild mipmaps. They are read
/// top row first, and must arrive unchanged: no sRGB decoding, compression, resizing or flipping.
/// </summary>
internal static class PackedMaps
{
    /// <summary>
    /// For <c>reliefHeightMap</c>: opaque RGB, with the high byte in red and the low byte in green. Two bytes cannot be filtered
    /// apart, so for mipmaps blue holds the height once more, as a share of the field's range.
    /// </summary>
    public static PixelImage<byte> Height(HeightField field)
    {
        ReadOnlySpan<ushort> heights = field.Samples;
        PixelImage<byte> image = Split(field.Width, field.Height, heights);
        float scale = 255 / MathF.Max(field.Top - field.Bottom, 1e-9f);
        for (int i = 0; i < heights.Length; i++)
        {
            image.Samples[3 * i + 2] = (byte)((heights[i] / 65535f - field.Bottom) * scale + 0.5f);
        }

        return image;
    }

    /// <summary>For <c>reliefSkipMap</c> without RELIEF_CONES, coded like the height.</summary>
    public static PixelImage<byte> Pyramid(HeightField field, EdgeMode edges)
    {
        var pyramid = new MaxPyramid(field, edges);
        return Split(pyramid.Width, pyramid.Height, pyramid.Maxima);
    }

    /// <summary>For <c>reliefSkipMap</c> with RELIEF_CONES: opaque RGB, the same with and without RELIEF_PACKED.</summary>
    public static PixelImage<byte> Cones(HeightField field, EdgeMode edges) => ConeMap.Of(field, edges).Image;

    private static PixelImage<byte> Split(int width, int height, ReadOnlySpan<ushort> values)
    {
        var image = new PixelImage<byte>(width, height, 3);
        for (int i = 0; i < values.Length; i++)
        {
            (image.Samples[3 * i], image.Samples[3 * i + 1]) = ((byte)(values[i] >> 8), (byte)values[i]);
        }

        return image;
    }
}
