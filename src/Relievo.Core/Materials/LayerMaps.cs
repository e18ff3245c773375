namespace Relievo;

/// <summary>
/// A blend's maps as arrays with a layer for each material, one under another, so that four layers take three samplers. Each
/// layer's factors are multiplied in. All maps of a layer lie as its height does.
/// </summary>
internal static class LayerMaps
{
    /// <summary>An occlusion under this many 255ths stands for none: the shader then derives it from the height.</summary>
    public const int LeastOcclusion = 8;

    // A normal's z is never negative, so its blue is at least this. That keeps it apart from the black of a missing map.
    private const int LeastBlue = 128;

    /// <summary>A layer's value for one channel, 0 to 255, from its map's; that is null if the layer has no such map.</summary>
    private delegate float ChannelTransform(Material layer, int channel, byte? value);

    /// <summary>RGB, in sRGB.</summary>
    public static PixelImage<byte> Color(IReadOnlyList<Material> layers) =>
        BuildArray(layers, layer => MapPacking.Rgb(layer.Color), ColorValue);

    /// <summary>RGB, green up the image. A layer without normals is black, and the shader derives them from its height.</summary>
    public static PixelImage<byte> Normal(IReadOnlyList<Material> layers) =>
        BuildArray(layers, layer => MapPacking.Rgb(layer.Normal), NormalValue);

    /// <summary>Occlusion, roughness and metalness.</summary>
    public static PixelImage<byte> Orm(IReadOnlyList<Material> layers) =>
        BuildArray(layers, layer => MapPacking.Combine(layer.Occlusion, layer.Roughness, layer.Metalness), OrmValue);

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

    private static float ColorValue(Material layer, int channel, byte? value)
    {
        float linear = Srgb.ToLinear((value ?? 255) / 255f);
        return 255 * Srgb.FromLinear(linear * layer.ColorFactor.GetElement(channel));
    }

    private static float NormalValue(Material layer, int channel, byte? value)
    {
        const float Zero = 127.5f;
        if (value is not byte given)
        {
            return 0;
        }

        return channel == 2 ? Math.Max((int)given, LeastBlue) : Zero + (given - Zero) * layer.NormalScale;
    }

    private static float OrmValue(Material layer, int channel, byte? value) => channel switch
    {
        0 when layer.Occlusion is null => 0,
        0 => MathF.Max(255 + (value!.Value - 255) * layer.OcclusionStrength, LeastOcclusion),
        1 => (value ?? 255) * layer.RoughnessFactor,
        _ => (value ?? 255) * layer.MetalnessFactor,
    };

    private static PixelImage<byte> BuildArray(
        IReadOnlyList<Material> layers, Func<Material, PixelImage<byte>?> imageOf, ChannelTransform transform)
    {
        PixelImage<byte>?[] images = [.. layers.Select(imageOf)];
        int width = images.Max(image => image?.Width ?? 1);
        int height = images.Max(image => image?.Height ?? 1);
        return Joined(layers.Select((layer, index) => BuildLayer(layer, images[index], width, height, transform)));
    }

    private static PixelImage<byte> BuildLayer(
        Material layer, PixelImage<byte>? image, int width, int height, ChannelTransform transform)
    {
        PixelImage<byte> result = image is null
            ? new PixelImage<byte>(width, height, 3)
            : MapPacking.Combine(width, height, new TextureMap(image, 0), new TextureMap(image, 1), new TextureMap(image, 2));

        // A look-up table for each channel, since a transform is slow and has only 256 inputs.
        var tables = new byte[3 * 256];
        for (int i = 0; i < tables.Length; i++)
        {
            (int channel, int value) = Math.DivRem(i, 256);
            float transformed = transform(layer, channel, image is null ? null : (byte)value);
            tables[i] = (byte)Math.Clamp(transformed + 0.5f, 0, 255);
        }

        byte[] samples = result.Samples;
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = tables[i % 3 * 256 + samples[i]];
        }

        return result;
    }
}
