namespace Relievo;

/// <summary>
/// A blend's maps as arrays with a layer for each material, one under another, so that four layers take three samplers. Each
/// layer's factors are multiplied in. All maps of a layer lie as its height does.
/// </summary>
internal static class LayerMaps
{
    /// <summary>An occlusion under this many 255ths stands for none: the shader then derives it from the height.</summary>
    public const int LeastOcclusion = 8;

    /// <summary>RGB, in sRGB.</summary>
    public static PixelImage<byte> Color(IReadOnlyList<Material> layers) =>
        Stacked(layers, layer => MapPacking.Rgb(layer.Color), (layer, channel, value) =>
            255 * Srgb.FromLinear(Srgb.ToLinear((value ?? 255) / 255f) * layer.ColorFactor.GetElement(channel)));

    /// <summary>RGB, green up the image. A layer without normals is black, for which the shader derives them from the height.</summary>
    public static PixelImage<byte> Normal(IReadOnlyList<Material> layers) =>
        Stacked(layers, layer => MapPacking.Rgb(layer.Normal), (layer, channel, value) =>
            value is not byte given ? 0 : channel == 2 ? Math.Max((int)given, 128) : 127.5f + (given - 127.5f) * layer.NormalScale);

    /// <summary>Occlusion, roughness and metalness.</summary>
    public static PixelImage<byte> Orm(IReadOnlyList<Material> layers) =>
        Stacked(layers, layer => MapPacking.Combine(layer.Occlusion, layer.Roughness, layer.Metalness), (layer, channel, value) => channel switch
        {
            0 => layer.Occlusion is null ? 0 : MathF.Max(255 + (value!.Value - 255) * layer.OcclusionStrength, LeastOcclusion),
            1 => (value ?? 255) * layer.RoughnessFactor,
            _ => (value ?? 255) * layer.MetalnessFactor,
        });

    /// <summary>The mask as the shader reads it: RGB, black where there is no such layer.</summary>
    public static PixelImage<byte> Mask(Blend blend)
    {
        PixelImage<byte> given = blend.Mask!;
        var mask = new PixelImage<byte>(given.Width, given.Height, 3);
        for (int i = 0; i < given.Width * given.Height; i++)
        {
            given.Samples.AsSpan(i * given.Channels, blend.Layers.Count).CopyTo(mask.Samples.AsSpan(3 * i));
        }

        return mask;
    }

    /// <summary>Images of one size, one under another.</summary>
    public static PixelImage<byte> Joined(IEnumerable<PixelImage<byte>> layers)
    {
        PixelImage<byte>[] all = [.. layers];
        var joined = new PixelImage<byte>(all[0].Width, all[0].Height * all.Length, all[0].Channels);
        for (int i = 0; i < all.Length; i++)
        {
            all[i].Samples.CopyTo(joined.Samples, i * all[0].Samples.Length);
        }

        return joined;
    }

    // `convert` is given a channel's value, or null for a layer without the map.
    private static PixelImage<byte> Stacked(
        IReadOnlyList<Material> layers, Func<Material, PixelImage<byte>?> imageOf, Func<Material, int, byte?, float> convert)
    {
        PixelImage<byte>?[] images = [.. layers.Select(imageOf)];
        (int width, int height) = (images.Max(image => image?.Width ?? 1), images.Max(image => image?.Height ?? 1));
        return Joined(layers.Select((layer, index) =>
        {
            PixelImage<byte>? image = images[index];
            byte[] table = [.. Enumerable.Range(0, 3 * 256).Select(i =>
                (byte)Math.Clamp(convert(layer, i >> 8, image is null ? null : (byte)i) + 0.5f, 0, 255))];
            PixelImage<byte> sized = image is null ? new PixelImage<byte>(width, height, 3)
                : MapPacking.Combine(width, height, new TextureMap(image, 0), new TextureMap(image, 1), new TextureMap(image, 2));
            for (int i = 0; i < sized.Samples.Length; i++)
            {
                sized.Samples[i] = table[(i % 3 << 8) + sized.Samples[i]];
            }

            return sized;
        }));
    }
}
