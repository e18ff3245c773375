namespace Relievo.Assets;

/// <summary>Reads glTF, GLB and OBJ models.</summary>
public static class ModelFiles
{
    // Known only so that they are refused as models, and not as images.
    private static readonly string[] OtherFormats = [".fbx", ".dae", ".blend", ".stl", ".ply", ".3ds", ".usd", ".usdz"];

    /// <summary>Reads a model with its own materials. Missing normals are generated, and v runs down the image.</summary>
    /// <param name="path">A <c>.gltf</c>, <c>.glb</c> or <c>.obj</c> file.</param>
    /// <param name="warn">Is told of whatever is drawn otherwise than the file asks.</param>
    /// <exception cref="InputException">The model, or a file that it needs, is missing or cannot be used.</exception>
    public static Model Load(string path, Action<string>? warn = null)
    {
        Model model = CheckUvs(path, Read(new ModelSource(path, WithMaterials: true, warn)), warn);
        var depth = new Lazy<float>(() => ModelDepth.Suit(Material.DefaultDepth, model.At()));
        return model.With(model.Parts.Select(part => part is { Material.HasRelief: true, StatesDepth: false }
            ? part with { Material = part.Material with { Depth = depth.Value } }
            : part));
    }

    internal static bool IsModel(string path) => Path.GetExtension(path).ToLowerInvariant() is ".obj" or ".gltf" or ".glb";

    /// <summary>
    /// The model that an input stands for; null if it is a material. Packs of materials come with sample models, so a folder
    /// stands for its model only if no image in it is named as a height map.
    /// </summary>
    internal static string? MeantBy(string path)
    {
        if (!Directory.Exists(path))
        {
            return IsModel(path) || OtherFormats.Contains(Path.GetExtension(path).ToLowerInvariant()) ? path : null;
        }

        string[] models = [.. Directory.EnumerateFiles(path, "*", new EnumerationOptions()).Where(IsModel)
            .Order(StringComparer.Ordinal).DistinctBy(Path.GetFileNameWithoutExtension)];
        if (models.Length == 0)
        {
            return null;
        }

        using var folder = new MaterialFolder(path);
        bool hasHeight = folder.Images.Where(MapNames.NamesMap).SelectMany(MapNames.Readings).SelectMany(MapNames.MapsOf)
            .Any(map => map.Source.Role == MapRole.Height);
        return hasHeight ? null : models is [string only] ? only : throw new InputException(
            $"'{Sources.Shown(path)}' holds {models.Length} models and no height map. "
            + $"Name a model, such as '{Path.GetFileName(models[0])}', or a material.");
    }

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

    /// <summary>Takes the relief off parts that have no UVs, and refuses a model on which that leaves none.</summary>
    internal static Model CheckUvs(string path, Model model, Action<string>? warn)
    {
        bool anyUvs = model.Parts.Any(part => part.HasUvs);
        ModelPart[] bare = [.. model.Parts.Where(part => part is { HasUvs: false, Material.Glass: null })
            .Where(part => part.Material.HasRelief || !anyUvs)];
        if (bare.Length == 0)
        {
            return model;
        }

        int others = bare.DistinctBy(part => part.Mesh.Name).Count() - 1;
        string message =
            $"'{path}': the mesh {Spelling.Quote(bare[0].Mesh.Name)} {(others > 0 ? $"and {others} more have" : "has")} "
            + "no UVs, so relief has nowhere to lie there. Unwrap it and export the model with texture coordinates.";
        if (!anyUvs && Array.Exists(bare, part => part.Material.HasRelief))
        {
            throw new InputException(message);
        }

        warn?.Invoke(message);
        return model.With(model.Parts.Select(part => part.HasUvs || !part.Material.HasRelief ? part
            : part with { Material = Plain(part.Material) }));

        static Material Plain(Material like) => ModelSource.Plain with { DoubleSided = like.DoubleSided, Glass = like.Glass };
    }
}
