namespace Relievo.Assets;

/// <summary>Reads glTF, GLB and OBJ models.</summary>
public static class ModelFiles
{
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
            return WithTriplanarRelief(model);
        }

        return WithDefaultDepths(CheckUvs(path, model, warn));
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
        if (model.Parts.Count == 0)
        {
            throw new InputException($"'{source.Path}' has no triangles. Export the model again, as a polygon mesh.");
        }

        return model;
    }

    internal static string ProjectedNote(string path) =>
        $"'{path}' has no UVs, so its mapping is triplanar. `tiling` is the repeats a metre.";

    /// <summary>Takes the relief off parts that need UVs and have none, and refuses a model on which that leaves none.</summary>
    internal static Model CheckUvs(string path, Model model, Action<string>? warn)
    {
        ModelPart[] withoutUvs = [.. model.Parts.Where(LacksUvs)];
        if (withoutUvs.Length == 0)
        {
            return model;
        }

        int others = withoutUvs.DistinctBy(part => part.Mesh.Name).Count() - 1;
        string name = Spelling.Quote(withoutUvs[0].Mesh.Name);
        string subject = others > 0 ? $"the mesh {name} and {others} more have" : $"the mesh {name} has";
        string message = $"'{path}': {subject} no UVs, so relief has nowhere to lie there. Use `mapping: triplanar`, "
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

    private static Model WithTriplanarRelief(Model model) =>
        model.With(model.Parts.Select(part => part.Material is { HasRelief: true, Glass: null }
            ? part with { Material = part.Material with { Mapping = MappingMode.Triplanar } }
            : part));

    /// <summary>Gives a depth that suits the model's size to all relief whose depth the file leaves open.</summary>
    private static Model WithDefaultDepths(Model model)
    {
        var depth = new Lazy<float>(() => ModelDepth.Suit(Material.DefaultDepth, model.At()));
        return model.With(model.Parts.Select(part => part is { Material.HasRelief: true, StatesDepth: false }
            ? part with { Material = part.Material with { Depth = depth.Value } }
            : part));
    }
}
