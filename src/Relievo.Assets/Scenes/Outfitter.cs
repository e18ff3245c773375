namespace Relievo.Assets;

/// <summary>Reads one object's mesh or model and puts its material on every part.</summary>
/// <param name="cache">Shares meshes and maps between objects, and between loads.</param>
/// <param name="entry">The object.</param>
/// <param name="material">Its material.</param>
/// <param name="warn">Takes warnings.</param>
/// <param name="report">Takes what was decided about each set of maps.</param>
internal sealed class Outfitter(
    FileCache cache, ObjectEntry entry, MaterialEntry material, Action<string> warn, Action<LoadedMaterial> report)
{
    private readonly bool _isFile = Sources.IsFile(entry.Mesh);

    private string Name => _isFile ? Sources.Shown(entry.Mesh) : entry.Mesh;

    public Model Dress()
    {
        Model model = _isFile ? ReadModel() : cache.Get((entry.Mesh, entry.Size), _ =>
            new Model([new ModelPart(BuiltInMeshes.Create(entry.Mesh, entry.Size), ModelSource.Plain)]));
        if (entry.Animation is string animation && !model.Animations.Contains(animation))
        {
            throw new InputException(
                $"'{Name}' has no animation {Spelling.Quote(animation)}. {Spelling.Advise(animation, model.Animations)}");
        }

        Material? cover = material.Source is null ? null : ReadCover(material.Source);
        var dressed = new Dictionary<Material, Material>();
        return model.With(model.Parts.Select(part =>
        {
            Material basis = cover is null ? LayMapsOver(part.Material) : cover with { DoubleSided = part.Material.DoubleSided };
            Material result = material.Adjust(basis);
            ModelFiles.RequireUvs(Name, part, result);
            if (_isFile && result.HasRelief && material is { Depth: null, Glass: null } && !part.StatesDepth)
            {
                result = result with { Depth = SuitedDepth(model, result.Depth) };
            }

            // Parts that look alike share one instance.
            return part with { Material = dressed.TryAdd(result, result) ? result : dressed[result] };
        }));
    }

    private Model ReadModel()
    {
        bool ownMaterials = material is { Source: null, Glass: null };
        return cache.Get(("model", entry.Mesh, ownMaterials), reading =>
        {
            reading(entry.Mesh);
            return ModelFiles.Read(new ModelSource(Name, ownMaterials, warn) { Reading = reading });
        });
    }

    private Material ReadCover(string source) =>
        source == MaterialEntry.Plain ? LayMapsOver(ModelSource.Plain)
        : Sources.IsFile(source) ? Read(source, () => MaterialFiles.Read(Sources.Shown(source), material.Maps, warn))
        : LayMapsOver(cache.Get(("built-in", source), _ => BuiltInMaterials.Create(source)));

    private Material LayMapsOver(Material basis) =>
        material.Maps == new MaterialOptions() ? basis : Read(basis, () => MaterialFiles.Apply(basis, material.Maps, warn));

    private Material Read(object basis, Func<LoadedMaterial> read)
    {
        LoadedMaterial loaded = cache.Get((basis, material.Maps), reading =>
        {
            // Named before they are read, so that they are watched even if they turn out to be broken.
            material.Files.ToList().ForEach(reading);
            LoadedMaterial result = read();
            result.SourceFiles.ToList().ForEach(reading);
            return result;
        });
        report(loaded.WithDepth(material.Depth));
        return loaded.Material;
    }

    private float SuitedDepth(Model model, float depth) => cache.Get((model, entry.Scale, depth), _ => ModelDepth.Suit(depth,
        model.At().Select(part => part with { Transform = part.Transform * Matrix4x4.CreateScale(entry.Scale) }), Name, warn));
}
