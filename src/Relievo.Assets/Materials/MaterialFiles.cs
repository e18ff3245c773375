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

        if (Directory.Exists(path) || MaterialFolder.IsZip(path))
        {
            using var folder = new MaterialFolder(path);
            CheckForModel(path, folder, options, warn);
            return Read(path, folder.Images, options, warn, mayBeFlat: mayBeFlat);
        }

        // One image is the height, unless its name says that it holds more, or an option names another.
        SourceFile image = SourceFile.OnDisk(path);
        MapSource height = MapOptions.Whole(MapRole.Height, image);
        if (height.Channel is not null || options.Height is not null)
        {
            return Read(path, [image], options, warn, height.Channel is null || options.Height is not null ? null : height);
        }

        var alone = new MapProposal(path, [height, .. MapOptions.Resolve(Path.GetDirectoryName(path) ?? "", [], options)]);
        return new MaterialAssembly(new MapJudge(alone, options), warn).LayOver(Blank(NameOf(path)), options);
    }

    /// <summary>
    /// Lays the maps that the options name over a material from elsewhere, such as a model's. The maps that it keeps are taken
    /// to follow the conventions already, and change only if an option gives another.
    /// </summary>
    /// <param name="material">The basis.</param>
    /// <param name="options">Names the maps.</param>
    /// <param name="warn">Told of anything doubtful.</param>
    /// <param name="zip">The zip that the material came in, whose files the options may name too.</param>
    internal static LoadedMaterial Apply(
        Material material, MaterialOptions options, Action<string>? warn = null, string? zip = null)
    {
        using MaterialFolder? folder = zip is null ? null : new MaterialFolder(zip, everyZip: true);
        var proposal = new MapProposal("", MapOptions.Resolve(zip ?? "", folder?.Images ?? [], options));
        return new MaterialAssembly(new MapJudge(proposal, options, material.Normal?.Image), warn).LayOver(material, options);
    }

    /// <summary>Whether a folder's names promise a height. A "bump" is as often a normal map, so that one is looked at.</summary>
    internal static bool HoldsHeight(MaterialFolder folder)
    {
        SourceFile[] named = [.. folder.Images.Where(MapNames.NamesHeight)];
        return named.Length > 0 && (named.Any(file => !MapNames.Reading(file).SaysBump)
            || !new ImageContent(named[0].Decode()).IsNormalMap);
    }

    private static LoadedMaterial Read(string path, IReadOnlyList<SourceFile> images, MaterialOptions options,
        Action<string>? warn, MapSource? height = null, bool mayBeFlat = false)
    {
        MapProposal proposal = MapDiscovery.Find(path, images, options);
        var maps = new MapJudge(height is null ? proposal : proposal with { Told = [height, .. proposal.Told] }, options);
        if (options.Height is null && maps[MapRole.Height] is null && !(mayBeFlat && maps.Sources.Any()))
        {
            throw proposal is { Own: [], Unknown: [_, ..] } ? MapDiscovery.NothingNamed(path, proposal.Unknown)
                : NoHeight(proposal, maps);
        }

        return new MaterialAssembly(maps, warn).LayOver(Blank(NameOf(path)), options) with
        {
            Unused = [.. images.Except(maps.Sources.Select(source => source.File)).Select(file => file.Name)],
        };
    }

    private static InputException NoHeight(MapProposal proposal, MapJudge maps)
    {
        string found = string.Join(", ", maps.Sources.Select(map => map.RoleName).DefaultIfEmpty("no maps"));
        IEnumerable<MapSource> guesses = proposal.For(MapRole.Height).Select(map => map.Source).Where(map => map.Guessed);
        IEnumerable<MapSource> greyNormals = proposal.For(MapRole.Normal).Select(map => map.Source)
            .Where(map => maps.Maps.Content(map.File) is { IsGrey: true, Packing: NormalPacking.None });
        MapSource? hint = guesses.Concat(greyNormals).FirstOrDefault();
        return new($"no height map in '{proposal.Path}' (found {found}). Name one with `height: FILE`"
            + (hint is null ? "." : $", perhaps '{hint}'."));
    }

    // A model's lone texture would otherwise pass for a height map. Packs of materials come with sample models too.
    private static void CheckForModel(string path, MaterialFolder folder, MaterialOptions options, Action<string>? warn)
    {
        if (folder.Models is not [string model, ..] || options.Height is not null)
        {
            return;
        }

        bool isZip = File.Exists(path);
        if (!HoldsHeight(folder))
        {
            throw new InputException($"'{path}' holds a model, {Spelling.Quote(model)}, and no height map. "
                + (ModelFiles.IsModel(model) ? "Name the model" : "Export it as glTF or OBJ")
                + ", or name a height map with `height: FILE`.");
        }

        if (isZip && folder.Models.FirstOrDefault(ModelFiles.IsModel) is string readable)
        {
            warn?.Invoke(
                $"'{path}' is read as a material. To draw its model, name '{path}/{readable}'.");
        }
    }

    private static Material Blank(string name) => new() { Name = name, ColorFactor = MaterialAssembly.Clay };

    private static string NameOf(string path) =>
        Directory.Exists(path) ? new DirectoryInfo(path).Name : Path.GetFileNameWithoutExtension(path);
}
