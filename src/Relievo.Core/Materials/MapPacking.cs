namespace Relievo;

/// <summary>Lays a material's maps out in images as glTF and most engines expect them.</summary>
internal static class MapPacking
{
    public static IEnumerable<TextureMap> All(Material material) => new[]
    {
        material.Color, material.Opacity, material.Normal, material.Emission,
        material.Roughness, material.Metalness, material.Occlusion,
    }.OfType<TextureMap>();

    /// <summary>The emission as a colour within 0..1 and a strength of 1 or more, as engines and glTF want it.</summary>
    public static (Vector3 Color, float Strength) Glow(Material material)
    {
        Vector3 emission = material.EmissionFactor;
        float strength = MathF.Max(MathF.Max(emission.X, emission.Y), MathF.Max(emission.Z, 1));
        return (emission / strength, strength);
    }

    /// <summary>Colour, with opacity in alpha if there is any.</summary>
    public static PixelImage<byte>? Color(Material material) => material.Opacity is null ? Rgb(material.Color)
        : Combine(Channel(material.Color, 0), Channel(material.Color, 1), Channel(material.Color, 2), material.Opacity);

    /// <summary>Three channels, whatever the map has.</summary>
    public static PixelImage<byte>? Rgb(TextureMap? map) =>
        map?.Image.Channels == 3 ? map.Image : Combine(Channel(map, 0), Channel(map, 1), Channel(map, 2));

    /// <summary>
    /// An image with one map in each channel, white for a missing one, at the size of the largest; null if all are missing.
    /// </summary>
    public static PixelImage<byte>? Combine(params TextureMap?[] maps)
    {
        if (Array.TrueForAll(maps, map => map is null))
        {
            return null;
        }

        return Combine(maps.Max(map => map?.Image.Width ?? 1), maps.Max(map => map?.Image.Height ?? 1), maps);
    }

    /// <summary>An image with one map in each channel, at a size that is no smaller than any of them.</summary>
    public static PixelImage<byte> Combine(int width, int height, params TextureMap?[] maps)
    {
        var image = new PixelImage<byte>(width, height, maps.Length);
        Parallel.For(0, image.Height, y =>
        {
            for (int channel = 0; channel < maps.Length; channel++)
            {
                for (int x = 0; x < image.Width; x++)
                {
                    image[x, y][channel] = Resample(maps[channel], x, y, width, height);
                }
            }
        });
        return image;
    }

    /// <summary>The image with its rows in reverse order, within each layer if it holds several one under another.</summary>
    public static PixelImage<byte> UpsideDown(PixelImage<byte> image, int layers = 1)
    {
        var flipped = new PixelImage<byte>(image.Width, image.Height, image.Channels);
        int stride = image.Width * image.Channels;
        int layerHeight = image.Height / layers;
        for (int y = 0; y < image.Height; y++)
        {
            (int layer, int row) = Math.DivRem(y, layerHeight);
            int mirrored = (layer + 1) * layerHeight - 1 - row;
            Array.Copy(image.Samples, y * stride, flipped.Samples, mirrored * stride, stride);
        }

        return flipped;
    }

    // A grey image gives its one value for red, green and blue.
    private static TextureMap? Channel(TextureMap? map, int rgb)
    {
        if (map is null)
        {
            return null;
        }

        return map with { Channel = map.Image.Channels < 3 ? 0 : rgb };
    }

    // Texel (x, y) of the map at another size: bilinear, and clamped at the borders.
    private static byte Resample(TextureMap? map, int x, int y, int width, int height)
    {
        if (map is null)
        {
            return byte.MaxValue;
        }

        PixelImage<byte> image = map.Image;
        if (image.Width == width && image.Height == height)
        {
            return image[x, y][map.Channel];
        }

        var uv = new Vector2((x + 0.5f) / width, (y + 0.5f) / height);
        var size = new Vector2(image.Width, image.Height);
        var position = Vector2.Clamp(uv * size - new Vector2(0.5f), Vector2.Zero, size - Vector2.One);
        int left = (int)position.X;
        int top = (int)position.Y;
        int right = Math.Min(left + 1, image.Width - 1);
        int bottom = Math.Min(top + 1, image.Height - 1);
        return (byte)MathF.Round(float.Lerp(Row(top), Row(bottom), position.Y - top));

        float Row(int row) => float.Lerp(image[left, row][map.Channel], image[right, row][map.Channel], position.X - left);
    }
}
