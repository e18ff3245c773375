namespace Relievo.Assets;

/// <summary>
/// Minecraft's LabPBR: <c>stone.png</c> is the colour; <c>stone_n.png</c> has a DirectX normal in red and green, occlusion in
/// blue and height in alpha; <c>stone_s.png</c> has smoothness in red and reflectance in green.
/// </summary>
internal static class LabPbr
{
    /// <summary>Black lies a quarter of a block deep.</summary>
    public const float Depth = 0.25f;

    private const byte LeastMetal = 230;

    private static readonly string[] PackFolders = ["block", "blocks", "item", "entity"];

    /// <summary>Whether a file is an <c>_n</c> in a resource pack's own folders.</summary>
    public static bool IsInPack(SourceFile file) => BlockOf(file) is not null
        && $"/{(file.IsZipped ? file.Name : file.DiskPath)}".Replace('\\', '/') is string path
        && path.Contains("/assets/", StringComparison.Ordinal)
        && PackFolders.Any(kind => path.Contains($"/textures/{kind}/", StringComparison.Ordinal));

    /// <summary>Other games use the same suffixes, but give their colour map one too, and keep z in blue.</summary>
    public static bool Holds(SourceFile normal, ImageContent content, IReadOnlyList<SourceFile> images)
    {
        if (BlockOf(normal) is null || content.Packing is NormalPacking.AlphaGreen or NormalPacking.GreyAlpha)
        {
            return false;
        }

        bool hasCompany = Beside(normal, "", images) is not null && Beside(normal, "_s", images) is not null;
        return IsInPack(normal) || (normal.Header is { HasAlpha: true, Format: "PNG" }
            && (hasCompany || (content.Packing == NormalPacking.RedGreen && content.Varies(MapSource.Alpha))));
    }

    /// <summary>The maps that are packed with the normal map and beside it, but for the height.</summary>
    public static IEnumerable<MapSource> Maps(SourceFile normal, IReadOnlyList<SourceFile> images) =>
        Beside(normal, "_s", images) is SourceFile specular
            ? [new(MapRole.Roughness, specular, 0, Inverted: true), new(MapRole.Metalness, specular, 1), Occlusion(normal)]
            : [Occlusion(normal)];

    /// <summary>Turns reflectance into metalness, in place: the highest values stand for metals.</summary>
    public static void ToMetalness(TextureMap reflectance)
    {
        byte[] samples = reflectance.Image.Samples;
        for (int i = reflectance.Channel; i < samples.Length; i += reflectance.Image.Channels)
        {
            samples[i] = samples[i] >= LeastMetal ? byte.MaxValue : byte.MinValue;
        }
    }

    /// <summary>
    /// Has each animation among a block's files give only its first frame. An animation is a column of square frames, known by
    /// an <c>.mcmeta</c> file or by a square map of the same block.
    /// </summary>
    public static void KeepFirstFrames(IReadOnlyList<SourceFile> files)
    {
        bool isDeclared = files.Any(file => file.HasMcmeta);
        bool isBlock = files.Any(file => IsInPack(file)
            || (BlockOf(file) is not null && Beside(file, "", files) is not null && Beside(file, "_s", files) is not null));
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

    private static MapSource Occlusion(SourceFile normal) => new(MapRole.Occlusion, normal, 2);

    private static string? BlockOf(SourceFile file) =>
        Path.ChangeExtension(file.Name, null) is [.. string block, '_', 'n' or 'N'] ? block : null;

    private static SourceFile? Beside(SourceFile normal, string suffix, IReadOnlyList<SourceFile> images) =>
        images.FirstOrDefault(image =>
            Path.ChangeExtension(image.Name, null).Equals(BlockOf(normal) + suffix, StringComparison.OrdinalIgnoreCase));
}
