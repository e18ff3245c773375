namespace Relievo.Assets;

// Loading goes through these steps:
//
//   MaterialFolder       lists the images of a folder or zip
//   MapDiscovery         groups their names into materials, and picks one         -> MapProposal    (Discovery/)
//   MapSelector          checks the proposed maps against their pixels            -> MapSelection   (Selection/)
//   ConventionDetector   measures polarity, the green convention and the depth    -> Detection      (Analysis/)
//   MaterialBuilder      converts the maps, and lays them over a base material    -> LoadedMaterial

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

    /// <summary>
    /// As <see cref="Load"/>. Without a path, the material has just the maps that the options name. With
    /// <paramref name="mayBeFlat"/>, as for a layer of a blend, a folder needs no height map.
    /// </summary>
    internal static LoadedMaterial Read(
        string? path, MaterialOptions? options = null, Action<string>? warn = null, bool mayBeFlat = false)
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

        if (!Directory.Exists(path) && !ZipReader.IsZip(path))
        {
            return ReadImage(path, options, warn);
        }

        using var folder = new MaterialFolder(path);
        if (folder.HoldsOnlyExports && options.Height is null)
        {
            throw MaterialErrors.Export(path);
        }

        CheckForModel(path, folder, options, warn);
        LoadedMaterial loaded = ReadProposed(MapDiscovery.Propose(path, folder.Images, options), options, warn, mayBeFlat);
        if (options.Height is null && Directory.Exists(path) && MaterialLibrary.FindPassedOver(path, loaded) is Finding others)
        {
            warn?.Invoke(others.ToString());
            return loaded with { Findings = [.. loaded.Findings, others] };
        }

        return loaded;
    }

    /// <summary>
    /// Lays the maps that the options name over a material from elsewhere, such as a model's. The maps that it keeps are taken
    /// to follow the conventions already, and change only if an option gives another.
    /// </summary>
    /// <param name="material">The base material.</param>
    /// <param name="options">Names the maps.</param>
    /// <param name="warn">Told of anything doubtful.</param>
    /// <param name="zip">The zip that the material came in, whose files the options may name too.</param>
    internal static LoadedMaterial Apply(
        Material material, MaterialOptions options, Action<string>? warn = null, string? zip = null)
    {
        using MaterialFolder? folder = zip is null ? null : new MaterialFolder(zip, everyZip: true);
        var proposal = new MapProposal("", MapOptions.Resolve(zip ?? "", folder?.Images ?? [], options));
        MapSelection selection = MapSelector.Select(proposal, options, material.Normal?.Image);
        return new MaterialBuilder(selection, material).Build(warn);
    }

    /// <summary>Whether the names in a folder promise a height map.</summary>
    internal static bool HoldsHeight(MaterialFolder folder)
    {
        SourceFile[] named = [.. folder.Images.Where(MapNames.IsNamedAsHeight)];
        if (named.Length == 0)
        {
            return false;
        }

        // A "bump" is as often a normal map, so its pixels decide if there is nothing else.
        bool areAllBumps = named.All(file => MapNames.Parse(file).SaysBump);
        return !areAllBumps || !new ImageContent(named[0].Decode()).IsNormalMap;
    }

    /// <summary>One image is the height, unless its name says that it packs several maps, or an option names another.</summary>
    private static LoadedMaterial ReadImage(string path, MaterialOptions options, Action<string>? warn)
    {
        SourceFile image = SourceFile.OnDisk(path);
        MapSource height = MapOptions.Whole(MapRole.Height, image);
        if (options.Height is not null)
        {
            return ReadProposed(MapDiscovery.Propose(path, [image], options), options, warn);
        }

        if (height.Channel is not null)
        {
            MapProposal packed = MapDiscovery.Propose(path, [image], options);
            return ReadProposed(packed with { Explicit = [height, .. packed.Explicit] }, options, warn);
        }

        List<MapSource> otherMaps = MapOptions.Resolve(Path.GetDirectoryName(path) ?? "", [], options);
        return ReadProposed(new MapProposal(path, [height, .. otherMaps]), options, warn);
    }

    private static LoadedMaterial ReadProposed(
        MapProposal proposal, MaterialOptions options, Action<string>? warn, bool mayBeFlat = false)
    {
        MapSelection selection = MapSelector.Select(proposal, options);
        bool needsHeight = !mayBeFlat || selection.Sources.Count == 0;
        if (needsHeight && selection.IsVacant(MapRole.Height))
        {
            throw MaterialErrors.NoHeightSelected(selection);
        }

        LoadedMaterial loaded = new MaterialBuilder(selection, Blank(NameOf(proposal.Path))).Build(warn);
        IEnumerable<SourceFile> unused = proposal.Images.Except(selection.Sources.Select(source => source.File));
        return loaded with { Unused = [.. unused.Select(file => file.Name)] };
    }

    // A model's lone texture would otherwise pass for a height map. Packs of materials come with sample models too.
    private static void CheckForModel(string path, MaterialFolder folder, MaterialOptions options, Action<string>? warn)
    {
        if (folder.Models is not [string model, ..] || options.Height is not null)
        {
            return;
        }

        if (!HoldsHeight(folder))
        {
            string remedy = ModelFiles.IsModel(model) ? "Name the model" : "Export it as glTF or OBJ";
            throw new InputException($"'{path}' holds a model, {Spelling.Quote(model)}, and no height map. "
                + $"{remedy}, or name a height map with `height: FILE`.");
        }

        bool isZip = File.Exists(path);
        if (isZip && folder.Models.FirstOrDefault(ModelFiles.IsModel) is string readable)
        {
            warn?.Invoke($"'{path}' is read as a material. To draw its model, name '{path}/{readable}'.");
        }
    }

    private static Material Blank(string name) => new() { Name = name, ColorFactor = MaterialBuilder.Clay };

    private static string NameOf(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path).Name : Path.GetFileNameWithoutExtension(path);
}
