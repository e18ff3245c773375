namespace Relievo.Assets;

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
            return Apply(Blank(new Material().Name), options, warn);
        }

        if (!Path.Exists(path))
        {
            throw new InputException($"cannot read '{path}': there is no such file or folder. Check the path.");
        }

        if (Directory.Exists(path) || MaterialFolder.IsZip(path))
        {
            using var folder = new MaterialFolder(path);
            CheckForModel(path, folder, options, warn);
            return Read(path, folder.Images, options, warn);
        }

        // One image is the height, unless its name says that it holds more, or an option names another.
        SourceFile image = SourceFile.OnDisk(path);
        bool isPacked = MapNames.MapsOf(MapNames.Readings(image).First())
            .Any(map => map.Source is { Role: MapRole.Height, Channel: not null });
        if (isPacked || options.Height is not null)
        {
            return Read(path, [image], options, warn);
        }

        List<MapSource> named = MapDiscovery.Named(Path.GetDirectoryName(path) ?? "", [], options);
        return new MaterialAssembly([new(MapRole.Height, image), .. named], warn)
            .LayOver(Blank(NameOf(path)), options);
    }

    /// <summary>
    /// Lays the maps that the options name over a material from elsewhere, such as a model's. The maps that it keeps are taken
    /// to follow the conventions already, and change only if an option gives another.
    /// </summary>
    internal static LoadedMaterial Apply(Material material, MaterialOptions options, Action<string>? warn = null) =>
        new MaterialAssembly(MapDiscovery.Named("", [], options), warn).LayOver(material, options);

    private static LoadedMaterial Read(
        string path, IReadOnlyList<SourceFile> images, MaterialOptions options, Action<string>? warn)
    {
        List<MapSource> sources = MapDiscovery.Find(path, images, options);
        RequireHeight(sources);
        foreach (SourceFile compared in images.Except(sources.Select(source => source.File)))
        {
            compared.Release();
        }

        var assembly = new MaterialAssembly(sources, warn);
        RequireHeight(assembly.Sources);
        assembly.UnpackLabPbr(images, options);
        return assembly.LayOver(Blank(NameOf(path)), options) with
        {
            Unused = [.. images.Except(assembly.Sources.Select(source => source.File)).Select(file => file.Name)],
        };

        void RequireHeight(IReadOnlyList<MapSource> maps)
        {
            if (options.Height is null && maps.All(map => map.Role != MapRole.Height))
            {
                string found = string.Join(", ", maps.Where(map => !map.Guessed).Select(map => map.Role).Order()
                    .Select(role => role == MapRole.Color ? "colour" : Names.Of(role)).DefaultIfEmpty("no maps"));
                throw new InputException($"no height map in '{path}' (found {found}). Name one with --height FILE.");
            }
        }
    }

    // A model's lone texture would otherwise pass for a height map. Packs of materials come with sample models too.
    private static void CheckForModel(string path, MaterialFolder folder, MaterialOptions options, Action<string>? warn)
    {
        if (folder.Models is not [string model, ..] || options.Height is not null)
        {
            return;
        }

        bool isZip = File.Exists(path);
        if (!folder.Images.Any(MapNames.NamesHeight))
        {
            throw new InputException($"'{path}' holds a model, {Spelling.Quote(model)}, and no height map. "
                + (isZip ? "Unpack it and name the model" : "Name the model") + ", or name a height map with --height FILE.");
        }

        if (isZip && folder.Models.FirstOrDefault(ModelFiles.IsModel) is string readable)
        {
            warn?.Invoke(
                $"'{path}' is read as a material. To draw its model, {Spelling.Quote(readable)}, unpack it and name that.");
        }
    }

    private static Material Blank(string name) => new() { Name = name, ColorFactor = MaterialAssembly.Clay };

    private static string NameOf(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path).Name : Path.GetFileNameWithoutExtension(path);
}
