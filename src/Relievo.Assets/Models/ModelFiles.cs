namespace Relievo.Assets;

/// <summary>Reads glTF, GLB and OBJ models.</summary>
public static class ModelFiles
{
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
