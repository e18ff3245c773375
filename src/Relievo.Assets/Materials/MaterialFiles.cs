namespace Relievo.Assets;

/// <summary>A material with the story of its loading.</summary>
/// <param name="Material">Its height is white-high and its normal map green-up, however they were stored.</param>
/// <param name="Maps">Where each map came from, in the order of the roles.</param>
/// <param name="Detection">What was decided about the stored maps.</param>
/// <param name="Unused">The names of the other images in the folder or zip.</param>
internal sealed record LoadedMaterial(Material Material, IReadOnlyList<MapSource> Maps, Detection Detection, IReadOnlyList<string> Unused)
{
    /// <summary>The full paths of the files that were read: a viewer watches them, and no output may replace them.</summary>
    public IReadOnlyList<string> SourceFiles => [.. Maps.Select(map => map.File.DiskPath).Distinct()];
}

/// <summary>Loads materials as people download them.</summary>
public static class MaterialFiles
{
    /// <summary>
    /// Loads a folder of maps, a zip of one, or a single height image. The maps are found by their names. Polarity, the normal
    /// map's green convention and the depth are measured from them; the depth is in metres for a tile one metre wide.
    /// </summary>
    /// <param name="path">The folder, zip or image.</param>
    /// <param name="options">Overrides what would be found and measured.</param>
    /// <param name="warn">Told of anything doubtful, a line at a time.</param>
    /// <returns>A material whose height is white-high and whose normal map, if it has one, is green-up.</returns>
    /// <exception cref="InputException">A file cannot be read, or it is unclear which to use.</exception>
    public static Material Load(string path, MaterialOptions? options = null, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(path, options, warn).Material;
    }

    /// <summary>As <see cref="Load"/>. Without a path, the material has just the maps that the options name.</summary>
    internal static LoadedMaterial Read(string? path, MaterialOptions? options = null, Action<string>? warn = null)
    {
        options ??= new MaterialOptions();
        if (path is null)
        {
            return Assemble(".", [], options with { Height = options.Height ?? "none" }, warn);
        }

        if (!Path.Exists(path))
        {
            throw new InputException($"cannot read '{path}': there is no such file or folder. Check the path.");
        }

        if (Directory.Exists(path) || MaterialFolder.IsZip(path))
        {
            using var folder = new MaterialFolder(path);
            return Assemble(path, folder.Images, options, warn);
        }

        // One image is the height, unless an option names that: then its own name says what it is.
        SourceFile image = SourceFile.OnDisk(path);
        bool inAlpha = MapNames.MapsOf(MapNames.Readings(image).First()).Any(map => map.Source is { Role: MapRole.Height, Channel: not null });
        return Assemble(path, [image], options, warn, options.Height is null && !inAlpha ? new MapSource(MapRole.Height, image) : null);
    }

    private static LoadedMaterial Assemble(
        string path, IReadOnlyList<SourceFile> images, MaterialOptions options, Action<string>? warn, MapSource? loneHeight = null)
    {
        List<MapSource> sources = loneHeight is null
            ? MapDiscovery.Find(path, images, options)
            : [loneHeight, .. MapDiscovery.Find(Path.GetDirectoryName(path) ?? ".", [], options with { Height = "none" })];
        if (options.Height is null && sources.All(source => source.Role != MapRole.Height))
        {
            throw MapDiscovery.NoHeight(path, sources);
        }

        foreach (SourceFile unused in images.Except(sources.Select(source => source.File)))
        {
            unused.Release();
        }

        var maps = new DecodedMaps(sources.OrderBy(source => source.Role), warn);
        MapSource? relief = sources.Find(source => source.Role == MapRole.Height && (!source.Guessed || LooksLikeRelief(maps.Heights(source))));
        if (relief is null && options.Height is null)
        {
            throw MapDiscovery.NoHeight(path, sources);
        }

        sources.RemoveAll(source => source.Role == MapRole.Height && source != relief);
        var material = new Material
        {
            Name = NameOf(path, sources),
            Color = maps[MapRole.Color],
            Normal = maps[MapRole.Normal],
            Roughness = maps[MapRole.Roughness],
            Metalness = maps[MapRole.Metalness],
            MetalnessFactor = maps[MapRole.Metalness] is null ? 0 : 1,
            Occlusion = maps[MapRole.Occlusion],
            Opacity = maps[MapRole.Opacity],
            Emission = maps[MapRole.Emission],
            EmissionFactor = maps[MapRole.Emission] is null ? Vector3.Zero : Vector3.One,
        };

        SourceFile? normalFile = sources.Find(source => source.Role == MapRole.Normal)?.File;
        GreenConvention namedGreen = normalFile is null ? GreenConvention.Auto : MapNames.GreenOf(normalFile);
        if (material.Normal is not null && !NormalImages.BlueIsZ(material.Normal.Image))
        {
            NormalImages.RebuildZ(material.Normal.Image);
        }

        (ushort[] heights, int width, int height) = relief is null
            ? ([ushort.MaxValue], 1, 1)
            : (maps.Heights(relief), relief.File.Header.Width, relief.File.Header.Height);
        SlopeFit? fit = material.Normal is null ? null : SlopeFit.Measure(heights, width, height, material.Normal.Image);
        Detection detection = Detection.Decide(fit, options, namedGreen);
        if (detection.Polarity.Value == Polarity.Depth && relief is not null)
        {
            DecodedMaps.Invert(heights);
        }

        if (detection.Green?.Value == GreenConvention.Dx)
        {
            DecodedMaps.Invert(material.Normal!.Image.Samples, 1, material.Normal.Image.Channels);
        }

        return new LoadedMaterial(
            material with { Height = new HeightField(width, height, heights), Depth = detection.Depth.Value },
            [.. sources.OrderBy(source => source.Role)],
            detection,
            [.. images.Except(sources.Select(source => source.File)).Select(file => file.Name)]);
    }

    /// <summary>An alpha channel that is all but constant, or all black and white, is padding or a cut-out.</summary>
    private static bool LooksLikeRelief(ushort[] alpha)
    {
        const int Margin = 2 * 257;
        int between = alpha.Count(sample => sample is > Margin and < ushort.MaxValue - Margin);
        return between > alpha.Length / 10 && alpha.Max() - alpha.Min() > Margin;
    }

    private static string NameOf(string path, List<MapSource> sources) =>
        path == "." && sources.Count > 0 && !sources.Any(source => source.Role == MapRole.Height) ? "material"
        : Directory.Exists(path) ? new DirectoryInfo(path).Name
        : Path.GetFileNameWithoutExtension(path);
}
