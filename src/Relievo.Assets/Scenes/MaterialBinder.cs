namespace Relievo.Assets;

/// <summary>An object's model with its materials on, what was found in each set of maps, and what else was decided.</summary>
internal sealed record MaterialBinding(Model Model, IReadOnlyList<LoadedMaterial> Materials, IReadOnlyList<string> Notes);

/// <summary>Reads one object's mesh or model, through a cache that objects share, and puts its material on every part.</summary>
internal sealed class MaterialBinder(FileCache cache, ObjectEntry entry, MaterialEntry material, Action<string> warn)
{
    private readonly bool _isFile = Sources.IsFile(entry.Mesh);
    private readonly List<LoadedMaterial> _materials = [];
    private readonly List<string> _notes = [];

    private string Name => _isFile ? Sources.Shown(entry.Mesh) : entry.Mesh;

    public MaterialBinding Bind()
    {
        Model model = _isFile ? ReadModel() : cache.Get((entry.Mesh, entry.Size), _ =>
            new Model([new ModelPart(BuiltInMeshes.Create(entry.Mesh, entry.Size), ModelSource.Plain)]));
        if (entry.Animation is string animation && !model.Animations.Contains(animation))
        {
            throw new InputException(
                $"'{Name}' has no animation {Spelling.Quote(animation)}. {Spelling.Advise(animation, model.Animations)}");
        }

        Material? cover = material.Source is null ? null : ReadCover(material.Source);
        var bound = new Dictionary<Material, Material>();
        Model covered = model.With(model.Parts.Select(part =>
        {
            Material basis = cover is null ? LayMapsOver(part.Material) : cover with { DoubleSided = part.Material.DoubleSided };
            Material result = material.Adjust(basis);
            float share = result.Depth;
            if (_isFile && result.HasRelief && material is { Depth: null, Glass: null }
                && part is { HasUvs: true, StatesDepth: false })
            {
                result = result with { Depth = SuitedDepth(model, result.Depth) };
            }

            if (part.HasUvs && result is { HasRelief: true, Glass: null })
            {
                SceneChecks.Edges(Name, part.Mesh, result, material, warn);
                if (material.Depth is null && (cover is not null || !part.StatesDepth))
                {
                    SceneChecks.Steepness(result, share, warn);
                }
            }

            // Parts that look alike share one instance.
            return part with { Material = bound.TryAdd(result, result) ? result : bound[result] };
        }));
        bound.Keys.Where(result => result.HasRelief).ToList().ForEach(AttachBaked);
        return new MaterialBinding(ModelFiles.CheckUvs(Name, covered, warn), _materials, _notes);
    }

    private Model ReadModel()
    {
        bool ownMaterials = material is { Source: null, Glass: null };
        return cache.Get(("model", entry.Mesh, ownMaterials), reading =>
        {
            reading(entry.Mesh);
            string file = ModelFiles.FileOf(entry.Mesh);
            reading(file);
            using var folder = new ModelFolder(Sources.Shown(file));
            reading(folder.Model.DiskPath);
            return ModelFiles.Read(new ModelSource(folder, ownMaterials, warn) { Reading = reading, Options = material.Maps });
        });
    }

    private Material ReadCover(string source) =>
        source == MaterialEntry.Plain ? LayMapsOver(ModelSource.Plain)
        : Sources.IsFile(source) ? Read(source, () => MaterialFiles.Read(Sources.Shown(source), material.Maps, warn))
        : LayMapsOver(cache.Get(("built-in", source), _ => BuiltInMaterials.Create(source)));

    private Material LayMapsOver(Material basis) =>
        material.Maps == new MaterialOptions() ? basis
        : Read(basis, () => MaterialFiles.Apply(basis, material.Maps, warn, _isFile ? ModelFolder.ZipOf(Name) : null));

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
        _materials.Add(loaded.As(material.Depth, material.Tiling));
        return loaded.Material;
    }

    // Matching baked files reads every height, which need not be done again for each step of a slider.
    private void AttachBaked(Material bound) => cache.Get((bound.Height, bound.Edges, material.Baked), _ =>
    {
        BakedFiles.Attach(bound, material.Source ?? entry.Mesh, material.Baked, warn);
        return true;
    });

    private float SuitedDepth(Model model, float depth)
    {
        var scale = Matrix4x4.CreateScale(entry.Scale);
        float suited = cache.Get((model, scale, depth), _ =>
            ModelDepth.Suit(depth, model.At().Select(part => part with { Transform = part.Transform * scale })));
        if (suited != depth)
        {
            _notes.Add(FormattableString.Invariant(
                $"'{Name}': depth {suited}, to suit the model's size. Change it with --depth."));
        }

        return suited;
    }
}
