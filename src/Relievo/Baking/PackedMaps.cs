namespace Relievo;

/// <summary>
/// The images that the shaders read under RELIEF_PACKED, for engines that cut 16 bits to 8 and rebuild mipmaps. They are read
/// by texelFetch alone, top row first, and must arrive unchanged: no sRGB decoding, compression, resizing or flipping.
/// </summary>
internal static class PackedMaps
{
    /// <summary>For <c>reliefHeightMap</c>: opaque RGB, with the high byte in red and the low byte in green.</summary>
    public static PixelImage<byte> Height(HeightField field) => Split(field.Width, field.Height, field.Samples);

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
