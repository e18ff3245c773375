namespace Relievo.Assets;

/// <summary>
/// Reads the meshes and maps that a document names. Loading again after an edit reads only what the edit or the disk has changed,
/// and the rest keeps its instances. One load may run at a time.
/// </summary>
internal sealed class SceneLoader
{
    private readonly FileCache _cache = new();

    /// <summary>The files and folders that the last load looked at, even if it failed.</summary>
    public IEnumerable<string> Paths => _cache.Paths;

    public LoadedScene Load(SceneDocument document, Action<string>? warn = null)
    {
        // Objects that share a file would each repeat its warnings.
        HashSet<string> said = [];
        void WarnOnce(string message)
        {
            lock (said)
            {
                if (said.Add(message))
                {
                    warn?.Invoke(message);
                }
            }
        }

        _cache.Begin();
        Task<Model>[] models = [.. document.Objects.Select(entry => Task.Run(() => Dress(entry, document.MaterialOf(entry), WarnOnce)))];
        Task<Sky> sky = Task.Run(() => LoadSky(document.Sky));

        // Waits for all, and throws the fault of the first in the document's order.
        Task.WhenAll([.. models, sky]).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
        Model[] dressed = [.. models.Select(task => task.GetAwaiter().GetResult())];
        var scene = new LoadedScene(document, dressed, sky.GetAwaiter().GetResult(),
            [.. Paths.Append(document.File).OfType<string>().Where(File.Exists).Order(StringComparer.Ordinal)]);
        _cache.End();
        return scene;
    }

    private Sky LoadSky(SkyEntry entry) => entry.Sources.IsEmpty ? entry.Sky : entry.Sky with
    {
        Faces = _cache.Get(("sky", string.Join('\0', entry.Sources)), reading =>
        {
            entry.Sources.Concat(SkyFiles.SourceFiles(entry.Sources)).ToList().ForEach(reading);
            return SkyFiles.Load([.. entry.Sources.Select(Sources.Shown)]);
        }),
    };

    /// <summary>An object's model, with its material on every part.</summary>
    private Model Dress(ObjectEntry entry, MaterialEntry material, Action<string> warn)
    {
        bool isFile = Sources.IsFile(entry.Mesh), ownMaterials = material is { Source: null, Glass: null };
        string name = isFile ? Sources.Shown(entry.Mesh) : entry.Mesh;
        Model model = _cache.Get(("model", entry.Mesh, isFile && ownMaterials), reading =>
        {
            if (!isFile)
            {
                return new Model([new ModelPart(BuiltInMeshes.Create(name), ModelSource.Plain)]);
            }

            reading(entry.Mesh);
            return ModelFiles.Read(new ModelSource(name, ownMaterials, warn) { Reading = reading });
        });
        if (entry.Animation is string animation && !model.Animations.Contains(animation))
        {
            throw new InputException($"'{name}' has no animation {Spelling.Quote(animation)}. {Spelling.Advise(animation, model.Animations)}");
        }

        Material? cover = material.Source is null ? null : LoadMaterial(material, warn);
        var dressed = new Dictionary<Material, Material>(ReferenceEqualityComparer.Instance);
        return model.With(model.Parts.Select(part =>
        {
            if (!dressed.TryGetValue(part.Material, out Material? result))
            {
                result = cover is null ? Overlay(part.Material, material, warn) : cover with { DoubleSided = part.Material.DoubleSided };
                bool needsDepth = isFile && result.HasRelief && material is { Depth: null, Glass: null } && (cover is not null || !part.StatesDepth);
                ModelFiles.RequireUvs(name, part, material.Adjust(result));
                result = needsDepth ? result with { Depth = SuitedDepth(entry, model, result.Depth, name, warn) } : result;
                dressed[part.Material] = result = material.Adjust(result);
            }

            ModelFiles.RequireUvs(name, part, result);
            return part with { Material = result };
        }));
    }

    private float SuitedDepth(ObjectEntry entry, Model model, float depth, string name, Action<string> warn) =>
        _cache.Get((model, entry.Scale, depth), _ => ModelDepth.Suit(
            depth, model.At().Select(part => part with { Transform = part.Transform * Matrix4x4.CreateScale(entry.Scale) }), name, warn));

    private Material LoadMaterial(MaterialEntry entry, Action<string> warn) => entry.Source switch
    {
        MaterialEntry.Plain => Overlay(ModelSource.Plain, entry, warn),
        string path when Sources.IsFile(path) => Read(path, entry.Maps, warn),
        _ => Overlay(_cache.Get(("built-in", entry.Source), _ => BuiltInMaterials.Create(entry.Source!)), entry, warn),
    };

    private Material Overlay(Material under, MaterialEntry entry, Action<string> warn)
    {
        if (entry.Maps == new MaterialOptions())
        {
            return under;
        }

        Material named = Read(null, entry.Maps, warn);
        return _cache.Get((under, named, entry.Maps), _ => entry.Overlay(under, named));
    }

    private Material Read(string? path, MaterialOptions maps, Action<string> warn) => _cache.Get((path, maps), reading =>
    {
        if (path is not null)
        {
            reading(path);
        }

        LoadedMaterial loaded = MaterialFiles.Read(path is null ? null : Sources.Shown(path), maps, warn);
        loaded.SourceFiles.ToList().ForEach(reading);
        return loaded.Material;
    });
}
