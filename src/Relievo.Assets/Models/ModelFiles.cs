namespace Relievo.Assets;

/// <summary>Reads glTF, GLB and OBJ models.</summary>
public static class ModelFiles
{
    // Known only so that they are refused as models, and not as images.
    private static readonly string[] OtherFormats = [".fbx", ".dae", ".blend", ".stl", ".ply", ".3ds", ".usd", ".usdz"];

    /// <summary>Reads a model with its own materials. Missing normals are generated, and v runs down the image.</summary>
    /// <remarks>If no mesh has UVs, materials with relief are <see cref="MappingMode.Triplanar"/>.</remarks>
    /// <param name="path">A <c>.gltf</c>, <c>.glb</c> or <c>.obj</c> file, or a zip that holds one.</param>
    /// <param name="warn">Is told of whatever is drawn otherwise than the file asks.</param>
    /// <exception cref="InputException">The model, or a file that it needs, is missing or cannot be used.</exception>
    public static Model Load(string path, Action<string>? warn = null)
    {
        using var folder = new ModelFolder(path);
        Model model = Read(new ModelSource(folder, WithMaterials: true, warn));
        if (!model.Parts.Any(part => part.HasUvs) && model.Parts.Any(part => part.Material.HasRelief))
        {
            warn?.Invoke(ProjectedNote(path));
            return model.With(model.Parts.Select(part => part.Material is { HasRelief: true, Glass: null }
                ? part with { Material = part.Material with { Mapping = MappingMode.Triplanar } }
                : part));
        }

        model = CheckUvs(path, model, warn);
        var depth = new Lazy<float>(() => ModelDepth.Suit(Material.DefaultDepth, model.At()));
        return model.With(model.Parts.Select(part => part is { Material.HasRelief: true, StatesDepth: false }
            ? part with { Material = part.Material with { Depth = depth.Value } }
            : part));
    }

    internal static bool IsModel(string path) => Path.GetExtension(path).ToLowerInvariant() is ".obj" or ".gltf" or ".glb";

    /// <summary>
    /// The model that an input stands for; null if it is a material. Packs of materials come with sample models, so a folder
    /// or a zip stands for its model only if no image in it is named as a height map.
    /// </summary>
    internal static string? MeantBy(string path)
    {
        if (ModelFolder.ZipOf(path) == path)
        {
            return IsZipOfModel(path) ? path : null;
        }

        if (!Directory.Exists(path))
        {
            return IsModel(path) || OtherFormats.Contains(Path.GetExtension(path).ToLowerInvariant()) ? path : null;
        }

        if (In(path).Length == 0)
        {
            return null;
        }

        using var folder = new MaterialFolder(path);
        bool isExportOfMaps = folder.Models.Count == 0
            && folder.Images.Any(image => !MapNames.IsPreview(image) && !OwnOutput.Includes(new FileInfo(image.DiskPath)));
        return isExportOfMaps || MaterialFiles.HoldsHeight(folder) ? null
            : OnlyIn(path, " and no height map", ", or a material");
    }

    /// <summary>Whether a path may be given as a mesh.</summary>
    internal static bool IsMesh(string path) =>
        Directory.Exists(path) ? In(path).Length > 0 : IsModel(path) || path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file that a mesh's path stands for: itself, or a folder's one model.</summary>
    internal static string FileOf(string mesh) => Directory.Exists(mesh) ? OnlyIn(mesh) : mesh;

    internal static Model Read(ModelSource source)
    {
        Model model = Path.GetExtension(source.Path).ToLowerInvariant() switch
        {
            ".obj" => ObjReader.Read(source),
            ".gltf" or ".glb" => GltfReader.Read(source),
            _ => throw new InputException(
                $"'{source.Path}' is not a .gltf, .glb or .obj file. Export the model as one of these."),
        };
        return model.Parts.Count > 0 ? model
            : throw new InputException($"'{source.Path}' has no triangles. Export the model again, as a polygon mesh.");
    }

    internal static string ProjectedNote(string path) =>
        $"'{path}' has no UVs, so its mapping is triplanar. `tiling` is the repeats a metre.";

    /// <summary>Takes the relief off parts that need UVs and have none, and refuses a model on which that leaves none.</summary>
    internal static Model CheckUvs(string path, Model model, Action<string>? warn)
    {
        ModelPart[] bare = [.. model.Parts.Where(LacksUvs)];
        if (bare.Length == 0)
        {
            return model;
        }

        int others = bare.DistinctBy(part => part.Mesh.Name).Count() - 1;
        string message =
            $"'{path}': the mesh {Spelling.Quote(bare[0].Mesh.Name)} {(others > 0 ? $"and {others} more have" : "has")} "
            + "no UVs, so relief has nowhere to lie there. Use `mapping: triplanar`, "
            + "or export the model with texture coordinates.";
        if (!model.Parts.Any(part => part.HasUvs))
        {
            throw new InputException(message);
        }

        warn?.Invoke(message);
        return model.With(model.Parts.Select(part => LacksUvs(part) ? part with { Material = Plain(part.Material) } : part));

        static bool LacksUvs(ModelPart part) =>
            part is { HasUvs: false, Material: { HasRelief: true, Glass: null, Mapping: MappingMode.Uv } };

        static Material Plain(Material like) => ModelSource.Plain with { DoubleSided = like.DoubleSided, Glass = like.Glass };
    }

    // A zip that cannot be read is left to the reader of materials, which says why.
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
            return all.Models.Any(IsModel);
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>The full path of a model that is named through its zip; null for any other path.</summary>
    internal static string? InZip(string path, string folder) =>
        IsModel(path) && !path.Contains('\0') && !ReferencedFiles.IsRemote(path) && Path.GetFullPath(path, folder) is string full
        && ModelFolder.ZipOf(full) is not null ? full : null;

    // One model in several formats counts once, and an exported one only if there is no other.
    private static string[] In(string folder) => [.. Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
        .Where(IsModel).GroupBy(path => OwnOutput.Includes(new FileInfo(path))).OrderBy(group => group.Key).Take(1)
        .SelectMany(group => group).Order(StringComparer.Ordinal).DistinctBy(Path.GetFileNameWithoutExtension)];

    private static string OnlyIn(string folder, string lack = "", string otherwise = "") => In(folder) switch
    {
        [string only] => only,
        [] => throw new InputException($"'{Sources.Shown(folder)}' holds no model. Name a .gltf, .glb or .obj file."),
        string[] models => throw new InputException($"'{Sources.Shown(folder)}' holds {models.Length} models{lack}. "
            + $"Name a model, such as '{Path.GetFileName(models[0])}'{otherwise}."),
    };
}
