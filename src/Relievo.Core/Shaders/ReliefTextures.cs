using System.Diagnostics;

namespace Relievo;

/// <summary>
/// The textures that the shader library reads, for the renderer and the exports alike. One height field gives plain textures.
/// The several of a blend give arrays, with a layer for each.
/// </summary>
internal static class ReliefTextures
{
    /// <summary>The height field of each of a material's layers. Those of a blend have been resampled to one size.</summary>
    public static HeightField[] FieldsOf(Material material) =>
        material.IsStacked ? [.. MaterialStack.Of(material).Layers.Select(layer => layer.Height)] : [material.Height];

    public static ShaderTexture HeightMap(IReadOnlyList<HeightField> fields, EdgeMode edges) =>
        Baked("reliefHeightMap", "relief_height", fields, edges, PackedMaps.Height, filtered: true);

    public static ShaderTexture SkipMap(IReadOnlyList<HeightField> fields, EdgeMode edges, SkipData skip) => skip switch
    {
        SkipData.Cones => Baked("reliefConeMap", "relief_cone", fields, edges, field => ConeMap.Of(field, edges), filtered: true),
        SkipData.Beams => Baked("reliefSkipMap", "relief_skip", fields, edges, field => BeamMap.Of(field, edges)),
        SkipData.Pyramid => Baked("reliefSkipMap", "relief_skip", fields, edges, field => PackedMaps.Pyramid(field, edges)),
        _ => throw new UnreachableException(),
    };

    /// <summary>The weights of a blend whose source is a mask.</summary>
    public static ShaderTexture Mask(Blend blend) =>
        new("reliefMaskMap", "relief_mask", LayerMaps.Mask(blend)) { Filtered = true, Mipmaps = true };

    /// <summary>A blend's ordinary maps, which a material's own shader reads at <c>vec3(pixel.uv, pixel.layer)</c>.</summary>
    public static ShaderTexture[] Maps(IReadOnlyList<Material> layers) =>
        [ColorMaps(layers), NormalMaps(layers), OrmMaps(layers)];

    public static ShaderTexture ColorMaps(IReadOnlyList<Material> layers) =>
        MapArray("colorMaps", "colors", LayerMaps.Color(layers), layers.Count, isColor: true);

    public static ShaderTexture NormalMaps(IReadOnlyList<Material> layers) =>
        MapArray("normalMaps", "normals", LayerMaps.Normal(layers), layers.Count);

    public static ShaderTexture OrmMaps(IReadOnlyList<Material> layers) =>
        MapArray("ormMaps", "orms", LayerMaps.Orm(layers), layers.Count);

    private static ShaderTexture Baked(
        string sampler, string name, IReadOnlyList<HeightField> fields, EdgeMode edges, Func<HeightField, PixelImage<byte>> bake,
        bool filtered = false)
    {
        bool isArray = fields.Count > 1;
        string plural = isArray ? "s" : "";
        PixelImage<byte> image = isArray ? LayerMaps.Joined(fields.Select(bake)) : bake(fields[0]);
        return new ShaderTexture(sampler + plural, name + plural, image)
        {
            Layers = fields.Count,
            Filtered = filtered,
            Mipmaps = filtered,
            Repeats = filtered && edges == EdgeMode.Wrap,
        };
    }

    private static ShaderTexture MapArray(
        string sampler, string name, PixelImage<byte> image, int layers, bool isColor = false) =>
        new(sampler, name, image)
        {
            Layers = layers,
            Filtered = true,
            Mipmaps = true,
            Repeats = true,
            IsMap = true,
            IsColor = isColor,
        };
}
