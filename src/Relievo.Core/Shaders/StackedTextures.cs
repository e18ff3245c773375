namespace Relievo;

/// <summary>The textures of a blend, each an array with a layer for each material.</summary>
internal static class StackedTextures
{
    /// <summary>The heights, and what the technique skips by.</summary>
    /// <param name="layers">As <see cref="MaterialStack.Layers"/> gives them.</param>
    /// <param name="skip">The kind of bound, or null for the pyramid.</param>
    public static ShaderTexture[] Search(IReadOnlyList<Material> layers, Bound? skip) =>
    [
        Filtered("reliefHeightMaps", "relief_heights", Each(layers, PackedMaps.Height), layers.Count),
        skip == Bound.Cones
            ? Filtered("reliefConeMaps", "relief_cones", Each(layers, field => ConeMap.Of(field, EdgeMode.Wrap)), layers.Count)
            : new("reliefSkipMaps", "relief_skips", Each(layers, field =>
                skip is null ? PackedMaps.Pyramid(field, EdgeMode.Wrap) : BeamMap.Of(field, EdgeMode.Wrap)))
            {
                Layers = layers.Count,
            },
    ];

    /// <summary>The mask, if the weights come from one.</summary>
    public static ShaderTexture[] Mask(Blend blend) => blend.Source != BlendSource.Mask ? []
        : [new("reliefMaskMap", "relief_mask", LayerMaps.Mask(blend)) { Filtered = true, Mipmaps = true }];

    /// <summary>What a material's own shader reads at <c>vec3(pixel.uv, pixel.layer)</c>.</summary>
    public static ShaderTexture[] Maps(IReadOnlyList<Material> layers) =>
    [
        Filtered("colorMaps", "colors", LayerMaps.Color(layers), layers.Count, isMap: true, isColor: true),
        Filtered("normalMaps", "normals", LayerMaps.Normal(layers), layers.Count, isMap: true),
        Filtered("ormMaps", "orms", LayerMaps.Orm(layers), layers.Count, isMap: true),
    ];

    private static PixelImage<byte> Each(IReadOnlyList<Material> layers, Func<HeightField, PixelImage<byte>> bake) =>
        LayerMaps.Joined(layers.Select(layer => bake(layer.Height)));

    private static ShaderTexture Filtered(
        string sampler, string name, PixelImage<byte> image, int layers, bool isMap = false, bool isColor = false) =>
        new(sampler, name, image) { Layers = layers, Filtered = true, Mipmaps = true, Repeats = true, IsMap = isMap, IsColor = isColor };
}
