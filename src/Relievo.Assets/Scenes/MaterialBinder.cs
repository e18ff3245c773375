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

        Material? replacement = material.Source is null ? null : ReadMaterial(material);
        bool isTriplanar =
            material.Mapping is null ? !model.Parts.Any(part => part.HasUvs) : material.Mapping == MappingMode.Triplanar;
        Blend? blend = IsBlend ? ReadBlend(model, isTriplanar) : null;

        // Parts whose materials are equal share one instance, and so its textures.
        Dictionary<Material, Material> instances = [];
        List<ModelPart> parts = [];
        foreach (ModelPart part in model.Parts)
        {
            Material result = MaterialFor(part, model, replacement, blend, isTriplanar);
            Check(part with { Material = result });
            instances.TryAdd(result, result);
            parts.Add(part with { Material = instances[result] });
        }

        foreach (Material instance in instances.Keys)
        {
            AttachBaked(instance, material);
        }

        return new MaterialBinding(ModelFiles.CheckUvs(Name, model.With(parts), warn), _materials, _notes);
    }

    private static bool IsOpaqueRelief(Material candidate) => candidate is { HasRelief: true, Glass: null };

    // Without a height map there is one white texel, which a level would lift off the polygon as a plateau.
    private static Material Flattened(Material layer) => layer.Height.Samples.Length > 1 ? layer : layer with { Depth = 0 };

    /// <param name="part">With the material that its file gave it.</param>
    /// <param name="model">The whole that it belongs to.</param>
    /// <param name="replacement">Takes the place of the part's own material.</param>
    /// <param name="blend">The further layers.</param>
    /// <param name="isTriplanar">Whether the maps are projected, as told or for want of UVs.</param>
    private Material MaterialFor(ModelPart part, Model model, Material? replacement, Blend? blend, bool isTriplanar)
    {
        Material basis = replacement is null
            ? LayMapsOver(part.Material, material)
            : replacement with { DoubleSided = part.Material.DoubleSided };
        Material result = material.Adjust(basis);

        bool modelStatesDepth = replacement is null && part.StatesDepth;
        if (IsOpaqueRelief(result) && material.Depth is null && !modelStatesDepth && (isTriplanar || part.HasUvs))
        {
            result = WithDefaultDepth(result, model, scaleToUvs: !isTriplanar && !part.StatesDepth);
        }

        if (blend is not null)
        {
            result = Flattened(result) with { Blend = blend };
        }

        if (isTriplanar && result.Mapping == MappingMode.Uv && IsOpaqueRelief(result))
        {
            result = result with { Mapping = MappingMode.Triplanar };
            _notes.Add(ModelFiles.ProjectedNote(Name));
        }

        // A stack cannot have square texels. Where they are only a pack's default they give way; if asked for, they are refused.
        return result.IsStacked ? result with { Filter = material.Filter ?? TexelFilter.Linear } : result;
    }

    private void Check(ModelPart part)
    {
        if (!_isFile && material.Depth is not null && IsOpaqueRelief(part.Material))
        {
            SceneChecks.GivenDepth(part.Material, entry, warn);
        }

        if (part.Material.IsStacked)
        {
            StackChecks.Part(Name, part, entry, material.Blend, warn);
        }
        else if (part.HasUvs && IsOpaqueRelief(part.Material))
        {
            SceneChecks.Edges(Name, part.Mesh, part.Material, material, warn);
        }
    }

    private Model MakeShape()
    {
        Mesh mesh = BuiltInMeshes.Create(entry.Mesh, entry.Size);
        return new Model([new ModelPart(mesh, ModelSource.Plain) { HasUvs = Array.Exists(mesh.Uvs, uv => uv != default) }]);
    }

    private Blend ReadBlend(Model model, bool isTriplanar)
    {
        BlendEntry described = material.Blend;
        Material[] layers = [.. described.Layers.Select(layer =>
        {
            Material result = Flattened(layer.Adjust(ReadMaterial(layer) with { Filter = TexelFilter.Linear }));
            AttachBaked(result, layer);
            return result.HasRelief && layer.Depth is null ? WithDefaultDepth(result, model, scaleToUvs: !isTriplanar) : result;
        })];
        if (described is { Source: null, Weights: BlendSource.VertexColors })
        {
            _notes.Add($"'{Name}': the layers are weighed by its vertex colours. Change that with `blend-by`.");
        }

        // Blends compare their lists by instance, so equal layers must get the same list to share their textures.
        Material[] shared = cache.Get((layers[0], layers.ElementAtOrDefault(1), layers.ElementAtOrDefault(2)), _ => layers);
        var blend = new Blend(shared)
        {
            Source = described.Weights,
            Mask = described is { Weights: BlendSource.Mask, Mask: string path } ? ReadMask(path, layers.Length) : null,
            Slopes = described.Weights == BlendSource.Slope ? described.Slopes : null,
        };
        return blend with { SlopeBand = described.SlopeBand ?? blend.SlopeBand };
    }

    private PixelImage<byte> ReadMask(string path, int layers)
    {
        BlendMask mask = cache.Get(("mask", path, layers), dependOn =>
        {
            dependOn(path);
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
    /// <param name="model">What it is put on.</param>
    /// <param name="scaleToUvs">Whether the depth is for a tile of one metre, which a model's UVs may make any size.</param>
    private Material WithDefaultDepth(Material layer, Model model, bool scaleToUvs)
    {
        Material result = _isFile && scaleToUvs ? layer with { Depth = SuitedDepth(model, layer.Depth) } : layer;
        SceneChecks.Steepness(result, layer.Depth, warn);
        return result;
    }

    private Model ReadModel()
    {
        bool ownMaterials = material is { Source: null, Glass: null };
        return cache.Get(("model", entry.Mesh, ownMaterials), dependOn =>
        {
            dependOn(entry.Mesh);
            string file = ModelPaths.FileOf(entry.Mesh);
            dependOn(file);
            using var folder = new ModelFolder(Sources.Shown(file));
            dependOn(folder.Model.DiskPath);
            return ModelFiles.Read(new ModelSource(folder, ownMaterials, warn) { Reading = dependOn, Options = material.Maps });
        });
    }

    private Material ReadMaterial(MaterialEntry layer) => layer.Source switch
    {
        null or MaterialEntry.Plain => LayMapsOver(ModelSource.Plain, layer),
        string path when Sources.IsFile(path) => Read((path, IsBlend), layer, () => ReadFiles(Sources.Shown(path), layer.Maps)),
        string name => LayMapsOver(cache.Get(("built-in", name), _ => BuiltInMaterials.Create(name)), layer),
    };

    private LoadedMaterial ReadFiles(string path, MaterialOptions maps) =>
        InputKinds.WithBuiltInHint(path, () => MaterialFiles.Read(path, maps, warn, mayBeFlat: IsBlend));

    private Material LayMapsOver(Material basis, MaterialEntry layer)
    {
        if (layer.Maps == new MaterialOptions())
        {
            return basis;
        }

        return Read(basis, layer, () => MaterialFiles.Apply(basis, layer.Maps, warn, _isFile ? ModelFolder.ZipOf(Name) : null));
    }

    private Material Read(object basis, MaterialEntry layer, Func<LoadedMaterial> read)
    {
        LoadedMaterial loaded = cache.Get((basis, layer.Maps), dependOn =>
        {
            // Named before they are read, so that they are watched even if they turn out to be broken.
            Array.ForEach(NamedFiles(layer), dependOn);
            LoadedMaterial result = read();
            foreach (string path in result.SourceFiles)
            {
                dependOn(path);
            }

            return result;
        });
        _materials.Add(loaded.As(layer.Depth, layer.Tiling));
        return loaded.Material;
    }

    private static string[] NamedFiles(MaterialEntry layer) =>
        [.. layer.NamedMaps.Select(map => MapSource.Parse(map).File).Append(layer.Source).OfType<string>().Where(Sources.IsFile)];

    // Matching baked files reads every height, which need not be done again for each step of a slider.
    private void AttachBaked(Material bound, MaterialEntry layer)
    {
        if (bound is { HasRelief: true, Depth: > 0 })
        {
            _notes.AddRange(cache.Get((bound.Height, bound.Edges, layer.Baked), _ =>
                BakedMapFinder.Attach(bound, layer.Source ?? entry.Mesh, layer.Baked, warn)));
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
