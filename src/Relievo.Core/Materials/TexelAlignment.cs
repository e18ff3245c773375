namespace Relievo;

/// <summary>Prepares a material of square texels for exported shaders, which read every map at the height's texel.</summary>
internal static class TexelAlignment
{
    /// <summary>The same surface, with its height and the maps on the height's UV set enlarged to one size.</summary>
    /// <exception cref="InputException">A map's texels do not line up with those of the largest.</exception>
    public static Material ToCommonSize(Material material)
    {
        HeightField field = material.Height;
        PixelImage<byte>[] images = [.. MapPacking.All(material).Where(IsOnHeightSet).Select(map => map.Image).Distinct()];
        (int Width, int Height)[] sizes = [(field.Width, field.Height), .. images.Select(image => (image.Width, image.Height))];
        if (sizes.Distinct().Count() == 1)
        {
            return material;
        }

        int width = sizes.Max(size => size.Width);
        int height = sizes.Max(size => size.Height);
        foreach ((int Width, int Height) size in sizes)
        {
            if (width % size.Width != 0 || height % size.Height != 0)
            {
                throw new InputException(
                    $"material '{material.Name}' has a {size.Width}×{size.Height} map, whose texels do not line up with "
                    + $"{width}×{height}, as an export with `filter: nearest` needs. Resize the map, or use `filter: linear`.");
            }
        }

        // Maps that shared an image still share one.
        var enlarged = images.ToDictionary(image => image, image => Enlarge(image, width, height));
        var heights = new PixelImage<ushort>(field.Width, field.Height, 1, field.Samples.ToArray());
        Material aligned = material.WithMaps(map => IsOnHeightSet(map) ? map with { Image = enlarged[map.Image] } : map);
        return aligned with { Height = new HeightField(width, height, Enlarge(heights, width, height).Samples) };

        bool IsOnHeightSet(TextureMap map) => map.Mapping.Set == material.HeightMapping.Set;
    }

    // Nearest-neighbour scaling by whole factors.
    private static PixelImage<T> Enlarge<T>(PixelImage<T> image, int width, int height)
        where T : unmanaged
    {
        var enlarged = new PixelImage<T>(width, height, image.Channels);
        int factorX = width / image.Width;
        int factorY = height / image.Height;
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                image[x / factorX, y / factorY].CopyTo(enlarged[x, y]);
            }
        }

        return enlarged;
    }
}
