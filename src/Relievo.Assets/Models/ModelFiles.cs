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
        Model model = Read(new ModelSource(path, WithMaterials: true, warn));
        var depth = new Lazy<float>(() => ModelDepth.Suit(Material.DefaultDepth, model.At(), path, warn));
        return model.With(model.Parts.Select(part =>
        {
            RequireUvs(path, part, part.Material);
            return part is { Material.HasRelief: true, StatesDepth: false }
                ? part with { Material = part.Material with { Depth = depth.Value } }
                : part;
        }));
    }

    internal static bool IsModel(string path) => Path.GetExtension(path).ToLowerInvariant() is ".obj" or ".gltf" or ".glb";

    internal static Model Read(ModelSource source)
    {
        Model model = Path.GetExtension(source.Path).ToLowerInvariant() switch
        {
            ".obj" => ObjReader.Read(source),
            ".gltf" or ".glb" => GltfReader.Read(source),
            _ => throw new InputException($"'{source.Path}' is not a .gltf, .glb or .obj file. Export the model as one of these."),
        };
        return model.Parts.Count > 0 ? model
            : throw new InputException($"'{source.Path}' has no triangles. Export the model again, as a polygon mesh.");
    }

    internal static void RequireUvs(string path, ModelPart part, Material material)
    {
        if (!part.HasUvs && material is { HasRelief: true, Glass: null })
        {
            throw new InputException($"'{path}': the mesh {Spelling.Quote(part.Mesh.Name)} has no UVs, so the relief of "
                + $"'{material.Name}' has nowhere to lie. Unwrap the mesh and export it with texture coordinates.");
        }
    }
}
