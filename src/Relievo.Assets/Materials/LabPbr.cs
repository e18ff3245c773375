namespace Relievo.Assets;

/// <summary>
/// LabPBR, the material standard of Minecraft's resource packs:
/// <code>
///               red          green              blue        alpha
/// stone.png     colour
/// stone_n.png   normal x     normal y, down     occlusion   height
/// stone_s.png   smoothness   reflectance
/// </code>
/// </summary>
internal static class LabPbr
{
    /// <summary>Black lies a quarter of a block deep.</summary>
    public const float Depth = 0.25f;

    private const string NormalSuffix = "_n", SpecularSuffix = "_s";

    // Reflectances from this value up stand for metals.
    private const byte FirstMetal = 230;

    private static readonly string[] TextureFolders = ["block", "blocks", "item", "entity"];

    /// <summary>Whether a file is an <c>_n</c> in one of a resource pack's texture folders.</summary>
    public static bool IsInResourcePack(SourceFile file)
    {
        string path = "/" + (file.IsZipped ? file.Name : file.DiskPath).Replace('\\', '/');
        return BlockName(file) is not null
            && path.Contains("/assets/", StringComparison.Ordinal)
            && TextureFolders.Any(folder => path.Contains($"/textures/{folder}/", StringComparison.Ordinal));
    }

    /// <summary>Whether a normal map follows LabPBR.</summary>
    public static bool IsNormalMap(SourceFile file, ImageContent content, IReadOnlyList<SourceFile> images)
    {
        if (BlockName(file) is null || content.Packing is NormalPacking.AlphaGreen or NormalPacking.GreyAlpha)
        {
            return false;
        }

        if (IsInResourcePack(file))
        {
            return true;
        }

        // Other games use "_n" and "_s" too, but give their colour map a suffix as well, and keep z in blue.
        bool hasLabPbrChannels = content.Packing == NormalPacking.RedGreen && content.Varies(MapSource.Alpha);
        return file.Header is { HasAlpha: true, Format: "PNG" } && (HasColorAndSpecular(file, images) || hasLabPbrChannels);
    }

    /// <summary>The height in a normal map. PNG optimisers drop an alpha that is all white, which is a flat block.</summary>
    public static MapSource Height(SourceFile normal) =>
        new(MapRole.Height, normal, MapSource.Alpha) { IsWhite = !normal.Header.HasAlpha };

    /// <summary>Whether a height that is taken from a LabPBR normal map is read as the standard has it.</summary>
    public static bool IsHeightChannel(MapSource height) =>
        (height.Channel == MapSource.Alpha || !height.File.Header.HasAlpha) && !height.Inverted;

    /// <summary>The occlusion in a normal map, and the maps in the <c>_s</c> file beside it if there is one.</summary>
    public static IEnumerable<MapSource> PackedMaps(SourceFile normal, IReadOnlyList<SourceFile> images)
    {
        if (FindSibling(normal, SpecularSuffix, images) is SourceFile specular)
        {
            yield return new MapSource(MapRole.Roughness, specular, Channel: 0, Inverted: true);
            yield return new MapSource(MapRole.Metalness, specular, Channel: 1);
        }

        yield return new MapSource(MapRole.Occlusion, normal, Channel: 2);
    }

    /// <summary>Converts the map in place.</summary>
    public static void ReflectanceToMetalness(TextureMap reflectance)
    {
        byte[] samples = reflectance.Image.Samples;
        for (int i = reflectance.Channel; i < samples.Length; i += reflectance.Image.Channels)
        {
            samples[i] = samples[i] >= FirstMetal ? byte.MaxValue : byte.MinValue;
        }
    }

    /// <summary>
    /// Marks the animations among a block's files, so that only their first frames are decoded. An animation is a column of
    /// square frames, known by an <c>.mcmeta</c> file or by a square map of the same block.
    /// </summary>
    public static void KeepFirstFrames(IReadOnlyList<SourceFile> files)
    {
        bool isDeclared = files.Any(file => file.HasMcmeta);
        bool isBlock = files.Any(file => IsInResourcePack(file) || HasColorAndSpecular(file, files));
        if (isDeclared || (isBlock && files.Any(file => file.Header.Width == file.Header.Height)))
        {
            foreach (SourceFile file in files.Where(file => IsColumnOfSquares(file.Header)))
            {
                file.Frames = file.Header.Height / file.Header.Width;
            }
        }
    }

    private static bool IsColumnOfSquares(ImageHeader header) =>
        header.Height > header.Width && header.Height % header.Width == 0;

    /// <summary>"stone" for "stone_n.png"; null if the name does not end in <c>_n</c>.</summary>
    private static string? BlockName(SourceFile file)
    {
        string name = Path.ChangeExtension(file.Name, null);
        return name.EndsWith(NormalSuffix, StringComparison.OrdinalIgnoreCase) ? name[..^NormalSuffix.Length] : null;
    }

    private static bool HasColorAndSpecular(SourceFile normal, IReadOnlyList<SourceFile> images) =>
        FindSibling(normal, "", images) is not null && FindSibling(normal, SpecularSuffix, images) is not null;

    /// <summary>The image whose name has another suffix in place of the normal map's <c>_n</c>.</summary>
    private static SourceFile? FindSibling(SourceFile normal, string suffix, IReadOnlyList<SourceFile> images)
    {
        if (BlockName(normal) is not string block)
        {
            return null;
        }

        return images.FirstOrDefault(image =>
            Path.ChangeExtension(image.Name, null).Equals(block + suffix, StringComparison.OrdinalIgnoreCase));
    }
}
