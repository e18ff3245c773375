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

    /// <summary>The same, at a size that is no smaller.</summary>
    public static PixelImage<byte> Combine(int width, int height, params TextureMap?[] maps)
    {
        var image = new PixelImage<byte>(width, height, maps.Length);
        Parallel.For(0, image.Height, y =>
        {
            for (int channel = 0; channel < maps.Length; channel++)
            {
                for (int x = 0; x < image.Width; x++)
                {
                    image[x, y][channel] = maps[channel] is not { } map ? byte.MaxValue
                        : map.Image.Width == image.Width && map.Image.Height == image.Height ? map.Image[x, y][map.Channel]
                        : Interpolate(map, new Vector2((x + 0.5f) / image.Width, (y + 0.5f) / image.Height));
                }
            }
        });
        return image;
    }

    public static PixelImage<byte> UpsideDown(PixelImage<byte> image) => new(
        image.Width, image.Height, image.Channels,
        [.. image.Samples.Chunk(image.Width * image.Channels).Reverse().SelectMany(row => row)]);

    private static TextureMap? Channel(TextureMap? map, int rgb) =>
        map is null ? null : map with { Channel = map.Image.Channels < 3 ? 0 : rgb };

    private static byte Interpolate(TextureMap map, Vector2 uv)
    {
        var size = new Vector2(map.Image.Width, map.Image.Height);
        var at = Vector2.Clamp(uv * size - new Vector2(0.5f), Vector2.Zero, size - Vector2.One);
        (int x, int y) = ((int)at.X, (int)at.Y);
        (int right, int below) = (Math.Min(x + 1, map.Image.Width - 1), Math.Min(y + 1, map.Image.Height - 1));
        return (byte)MathF.Round(float.Lerp(Row(y), Row(below), at.Y - y));

        float Row(int row) => float.Lerp(map.Image[x, row][map.Channel], map.Image[right, row][map.Channel], at.X - x);
    }
}
