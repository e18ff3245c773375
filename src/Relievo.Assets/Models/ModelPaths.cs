namespace Relievo.Assets;

/// <summary>Finds the model that a path stands for, which may be a file, a folder, a zip, or a path through a zip.</summary>
internal static class ModelPaths
{
    // These are known only so that they are refused as models, and not as images.
    private static readonly string[] UnreadFormats = [".fbx", ".dae", ".blend", ".stl", ".ply", ".3ds", ".usd", ".usdz"];

    /// <summary>
    /// The model that an input stands for; null if it is a material. Packs of materials come with sample models, so a folder
    /// or a zip stands for its model only if no image in it is named as a height map.
    /// </summary>
    public static string? FindModel(string input)
    {
        if (ModelFolder.ZipOf(input) == input)
        {
            return IsZipOfModel(input) ? input : null;
        }

        if (!Directory.Exists(input))
        {
            bool isUnreadModel = UnreadFormats.Contains(Path.GetExtension(input).ToLowerInvariant());
            return ModelFiles.IsModel(input) || isUnreadModel ? input : null;
        }

        if (ModelsIn(input).Length == 0 || IsMaterialFolder(input))
        {
            return null;
        }

        return OnlyModelIn(input, afterCause: " and no height map", afterRemedy: ", or a material");
    }

    /// <summary>Whether a path may be given as a mesh.</summary>
    public static bool IsMesh(string path) =>
        Directory.Exists(path) ? ModelsIn(path).Length > 0 : ModelFiles.IsModel(path) || ZipReader.HasZipExtension(path);

    /// <summary>The file that a mesh's path stands for: itself, or a folder's one model.</summary>
    public static string FileOf(string mesh) => Directory.Exists(mesh) ? OnlyModelIn(mesh) : mesh;

    /// <summary>The full path of a model that is named through its zip; null for any other path.</summary>
    /// <param name="path">Such as "castle.zip/source/castle.obj".</param>
    /// <param name="folder">What a relative path starts from.</param>
    public static string? InZip(string path, string folder)
    {
        if (!ModelFiles.IsModel(path) || path.Contains('\0') || ReferencedFiles.IsRemote(path))
        {
            return null;
        }

        string fullPath = Path.GetFullPath(path, folder);
        return ModelFolder.ZipOf(fullPath) is null ? null : fullPath;
    }

    private static bool IsMaterialFolder(string path)
    {
        using var folder = new MaterialFolder(path);

        // If Relievo exported every model here, and there are maps that it did not write, it exported them from those maps.
        bool isSourceOfExport = folder.Models.Count == 0
            && folder.Images.Any(image => !MapNames.IsPreview(image) && !OwnOutput.Includes(new FileInfo(image.DiskPath)));

        // Only a glTF export's model has its materials. Any other export is left to the reader of materials, which refuses it.
        bool isEngineExport = folder.HoldsOnlyExports && !File.Exists(Path.Combine(path, ExportManifest.GltfModel));
        return isSourceOfExport || isEngineExport || MaterialFiles.HoldsHeight(folder);
    }

    private static bool IsZipOfModel(string path)
    {
        try
        {
            using var maps = new MaterialFolder(path);
            if (MaterialFiles.HoldsHeight(maps))
            {
                return false;
            }

            using var all = new MaterialFolder(path, everyZip: true);
            return all.Models.Any(ModelFiles.IsModel);
        }
        catch (InputException)
        {
            // A zip that cannot be read is left to the reader of materials, which says why.
            return false;
        }
    }

    /// <summary>One model in several formats counts once, and those that Relievo exported only if there is no other.</summary>
    private static string[] ModelsIn(string folder)
    {
        string[] all = [.. Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Where(ModelFiles.IsModel)];
        string[] originals = Array.FindAll(all, path => !OwnOutput.Includes(new FileInfo(path)));
        string[] models = originals.Length > 0 ? originals : all;
        return [.. models.Order(StringComparer.Ordinal).DistinctBy(Path.GetFileNameWithoutExtension)];
    }

    private static string OnlyModelIn(string folder, string afterCause = "", string afterRemedy = "") => ModelsIn(folder) switch
    {
        [string only] => only,
        [] => throw new InputException($"'{Sources.Shown(folder)}' holds no model. Name a .gltf, .glb or .obj file."),
        string[] models => throw new InputException($"'{Sources.Shown(folder)}' holds {models.Length} models{afterCause}. "
            + $"Name a model, such as '{Path.GetFileName(models[0])}'{afterRemedy}."),
    };
}
