namespace Relievo.Assets;

/// <summary>A material, with the files that it came from and what was decided about them.</summary>
/// <param name="Material">Its height is white-high and its normal map green-up, however they were stored.</param>
/// <param name="Maps">Where each map came from, in the order of the roles.</param>
/// <param name="Detection">What was decided about the stored maps.</param>
internal sealed record LoadedMaterial(Material Material, IReadOnlyList<MapSource> Maps, Detection Detection)
{
    /// <summary>The names of the other images in the folder or zip.</summary>
    public IReadOnlyList<string> Unused { get; init; } = [];

    /// <summary>Whether the maps follow Minecraft's LabPBR, and so are pixel art a quarter of a block deep.</summary>
    public bool IsLabPbr { get; init; }

    /// <summary>The doubts that loading raised, each of which has gone to the caller as a warning.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>The full paths of the files that were read: a viewer watches them, and no output may replace them.</summary>
    public IReadOnlyList<string> SourceFiles => [.. Maps.Select(map => map.File.DiskPath).Distinct()];

    /// <summary>The decisions in one line, for every command that loads a material to show.</summary>
    public string Summary => $"{Material.Name}: {Detection}";

    public MapSource? this[MapRole role] => Maps.FirstOrDefault(map => map.Role == role);

    /// <summary>Reports the depth that the user gave, if any, in place of the detected one, and whether it is tiled.</summary>
    public LoadedMaterial As(float? depth, Vector2? tiling) => this with
    {
        Detection = Detection with
        {
            Depth = depth is float given ? new(given, Evidence.Option) : Detection.Depth,
            IsTiled = Vector2.Abs(tiling ?? Vector2.One) != Vector2.One,
        },
    };
}
