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

    private bool IsBlend => !material.Blend.Layers.IsEmpty;

    public MaterialBinding Bind()
    {
        StackChecks.Keys(material.Blend, warn);
        Model model = _isFile ? ReadModel() : cache.Get((entry.Mesh, entry.Size), _ => MakeShape());
        if (entry.Animation is string animation && !model.Animations.Contains(animation))
        {
            throw new InputException(
                $"'{Name}' has no animation {Spelling.Quote(animation)}. {Spelling.Advise(animation, model.Animations)}");
        }

        Material? cover = material.Source is null ? null : ReadCover(material);
        bool isProjected =
            material.Mapping is null ? !model.Parts.Any(part => part.HasUvs) : material.Mapping == MappingMode.Triplanar;
        Blend? blend = IsBlend ? ReadBlend(model, isProjected) : null;
        var bound = new Dictionary<Material, Material>();
        Model covered = model.With(model.Parts.Select(part =>
        {
            Material basis =
                cover is null ? LayMapsOver(part.Material, material) : cover with { DoubleSided = part.Material.DoubleSided };
            Material result = material.Adjust(basis);
            if (result is { HasRelief: true, Glass: null } && material.Depth is null && (isProjected || part.HasUvs))
            {
                result = WithDefaultDepth(result, model, suits: !isProjected && !part.StatesDepth,
                    isStated: cover is null && part.StatesDepth);
            }

            result = blend is null ? result : Flattened(result) with { Blend = blend };
            if (isProjected && result is { Mapping: MappingMode.Uv, HasRelief: true, Glass: null })
            {
                result = result with { Mapping = MappingMode.Triplanar };
                _notes.Add(ModelFiles.ProjectedNote(Name));
            }

            if (result.IsStacked)
            {
                // Boxes that are only a pack's default give way. Those that were asked for are refused.
                result = result with { Filter = material.Filter ?? TexelFilter.Linear };
                StackChecks.Part(Name, part with { Material = result }, entry, material.Blend, warn);
            }
            else if (part.HasUvs && result is { HasRelief: true, Glass: null })
            {
                SceneChecks.Edges(Name, part.Mesh, result, material, warn);
            }

            // Parts that look alike share one instance.
            return part with { Material = bound.TryAdd(result, result) ? result : bound[result] };
        }));
        bound.Keys.ToList().ForEach(result => AttachBaked(result, material));
        return new MaterialBinding(ModelFiles.CheckUvs(Name, covered, warn), _materials, _notes);
    }

    // Without a height map there is one white texel, which a level would lift off the polygon as a plateau.
    private static Material Flattened(Material layer) => layer.Height.Samples.Length > 1 ? layer : layer with { Depth = 0 };

    private Model MakeShape()
    {
        Mesh mesh = BuiltInMeshes.Create(entry.Mesh, entry.Size);
        return new Model([new ModelPart(mesh, ModelSource.Plain) { HasUvs = Array.Exists(mesh.Uvs, uv => uv != default) }]);
    }

    private Blend ReadBlend(Model model, bool isProjected)
    {
        BlendEntry typed = material.Blend;
        Material[] layers = [.. typed.Layers.Select(layer =>
        {
            Material result = Flattened(layer.Adjust(ReadCover(layer) with { Filter = TexelFilter.Linear }));
            AttachBaked(result, layer);
            return result.HasRelief && layer.Depth is null ? WithDefaultDepth(result, model, suits: !isProjected) : result;
        })];
        if (typed is { Source: null, Weights: BlendSource.VertexColors })
        {
            _notes.Add($"'{Name}': the layers are weighed by its vertex colours. Change that with `blend-by`.");
        }

        // Lists are compared by instance, and objects that wear equal materials share what is made from them.
        var blend = new Blend(cache.Get((layers[0], layers.ElementAtOrDefault(1), layers.ElementAtOrDefault(2)), _ => layers))
        {
            Source = typed.Weights,
            Mask = typed is { Weights: BlendSource.Mask, Mask: string path } ? ReadMask(path, layers.Length) : null,
            Slopes = typed.Weights == BlendSource.Slope ? typed.Slopes : null,
        };
        return blend with { SlopeBand = typed.SlopeBand ?? blend.SlopeBand };
    }

    private PixelImage<byte> ReadMask(string path, int layers)
    {
        BlendMask mask = cache.Get(("mask", path, layers), reading =>
        {
            reading(path);
            return BlendMask.Read(Sources.Shown(path), layers);
        });
        if (mask.Warning is not null)
        {
            warn(mask.Warning);
        }

        if (mask.Note is not null)
        {
            _notes.Add(mask.Note);
        }

        return mask.Weights;
    }

    /// <param name="layer">A material whose depth the user has not given.</param>
    /// <param name="model">What wears it.</param>
    /// <param name="suits">Whether the depth is for a tile of one metre, which a model's UVs may make any size.</param>
    /// <param name="isStated">Whether the model's file gave the depth, so that it is not questioned.</param>
    private Material WithDefaultDepth(Material layer, Model model, bool suits, bool isStated = false)
    {
        Material result = _isFile && suits ? layer with { Depth = SuitedDepth(model, layer.Depth) } : layer;
        if (!isStated)
        {
            SceneChecks.Steepness(result, layer.Depth, warn);
        }

        return result;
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

    private Material ReadCover(MaterialEntry layer) => layer.Source switch
    {
        null or MaterialEntry.Plain => LayMapsOver(ModelSource.Plain, layer),
        string path when Sources.IsFile(path) =>
            Read((path, IsBlend), layer, () => MaterialFiles.Read(Sources.Shown(path), layer.Maps, warn, mayBeFlat: IsBlend)),
        string name => LayMapsOver(cache.Get(("built-in", name), _ => BuiltInMaterials.Create(name)), layer),
    };

    private Material LayMapsOver(Material basis, MaterialEntry layer) =>
        layer.Maps == new MaterialOptions() ? basis
        : Read(basis, layer, () => MaterialFiles.Apply(basis, layer.Maps, warn, _isFile ? ModelFolder.ZipOf(Name) : null));

    private Material Read(object basis, MaterialEntry layer, Func<LoadedMaterial> read)
    {
        LoadedMaterial loaded = cache.Get((basis, layer.Maps), reading =>
        {
            // Named before they are read, so that they are watched even if they turn out to be broken.
            layer.Files.ToList().ForEach(reading);
            LoadedMaterial result = read();
            result.SourceFiles.ToList().ForEach(reading);
            return result;
        });
        _materials.Add(loaded.As(layer.Depth, layer.Tiling));
        return loaded.Material;
    }

    // Matching baked files reads every height, which need not be done again for each step of a slider.
    private void AttachBaked(Material bound, MaterialEntry layer)
    {
        if (bound is { HasRelief: true, Depth: > 0 })
        {
            cache.Get((bound.Height, bound.Edges, layer.Baked), _ =>
            {
                BakedFiles.Attach(bound, layer.Source ?? entry.Mesh, layer.Baked, warn);
                return true;
            });
        }
    }

    private float SuitedDepth(Model model, float depth)
    {
        var scale = Matrix4x4.CreateScale(entry.Scale);
        float suited = cache.Get((model, scale, depth), _ =>
            ModelDepth.Suit(depth, model.At().Select(part => part with { Transform = part.Transform * scale })));
        if (suited != depth)
        {
            _notes.Add(FormattableString.Invariant(
                $"'{Name}': depth {suited}, to suit the model's size. Change it with `depth`."));
        }

        return suited;
    }
}
