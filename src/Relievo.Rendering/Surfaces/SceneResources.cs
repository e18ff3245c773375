namespace Relievo.Rendering;

/// <summary>Turns a scene's objects into drawables, uploading only what earlier frames did not.</summary>
internal sealed class SceneResources(Device device) : IDisposable
{
    private static readonly Material Blank = new();

    private readonly ResourceCache _cache = new();
    private readonly SkipDataSelector _skipData = new();

    public Action<string>? Warn { get; set; }

    public IReadOnlyList<Drawable> Prepare(Scene scene, RenderSettings settings)
    {
        SceneObject[] objects = [.. scene.Objects.Where(IsVisible).Select(WithinDeviceLimits)];
        _skipData.BeginFrame(objects, settings, Warn);
        Drawable[] drawables = [.. objects.Select((placed, index) => Prepare(index + 1, placed, settings))];
        if (settings.Technique == Technique.Displaced)
        {
            int remaining = DisplaceStacks(drawables, settings.TriangleBudget);
            DisplaceShells(drawables, remaining, settings.TriangleBudget);
        }

        _cache.EndFrame();
        return drawables;
    }

    public void Dispose() => _cache.Dispose();

    // An object that is scaled to a line or a point has no area, and no normals.
    private static bool IsVisible(SceneObject placed)
    {
        Vector3 x = placed.Transform.X.AsVector3();
        Vector3 y = placed.Transform.Y.AsVector3();
        Vector3 z = placed.Transform.Z.AsVector3();
        bool hasArea =
            Vector3.Cross(x, y).LengthSquared() + Vector3.Cross(y, z).LengthSquared() + Vector3.Cross(z, x).LengthSquared() > 0;
        return hasArea && placed.Mesh.Indices.Length > 0;
    }

    // Silhouettes search the shell, and real geometry tessellates it.
    private static bool NeedsShell(Drawable drawable, RenderSettings settings)
    {
        if (!drawable.HasRelief || drawable.Material.IsStacked)
        {
            return false;
        }

        bool silhouettes = drawable.Placed.Silhouettes ?? settings.Silhouettes;
        return settings.Technique == Technique.Displaced || (silhouettes && settings.Technique.Searches());
    }

    // A cache key that equals another when all their parts do. A list would be compared by reference.
    private static object KeyOf<T>(object first, IEnumerable<T> rest) => rest.Aggregate(first, (key, part) => (key, part));

    private Drawable Prepare(int id, SceneObject placed, RenderSettings settings)
    {
        Material material = placed.Material;
        MeshExtent extent = _cache.Get(placed.Mesh, () => new MeshExtent(placed.Mesh));
        var drawable = new Drawable(id, placed, extent.WithRelief(placed), extent.IsFlat, SearchOf(material), MapsOf(material))
        {
            BlendTextures = BlendTexturesOf(material),
        };
        if (NeedsShell(drawable, settings))
        {
            var shellKey = ShellGeometry.Key.Of(placed);
            return drawable with { Shell = _cache.Get(shellKey, () => new ShellGeometry(device, placed, shellKey)) };
        }

        var key = PolygonGeometry.Key.Of(placed);
        return drawable with { Polygons = _cache.Get(key, () => new PolygonGeometry(device, key)) };
    }

    private SearchTextures SearchOf(Material material)
    {
        HeightField[] fields = ReliefTextures.FieldsOf(material);
        SkipData skip = _skipData.For(material);
        SearchTextures search =
            _cache.Get(KeyOf((material.Edges, skip), fields), () => new SearchTextures(device, fields, material.Edges, skip));
        search.Sync();
        return search;
    }

    private MaterialTextures MapsOf(Material material)
    {
        // A blend's maps and factors are in its arrays.
        Material own = material.Blend is null ? WithPackedOrm(material) : Blank with { DoubleSided = material.DoubleSided };
        return new MaterialTextures(own, key => _cache.Get(key, () => MapTexture.Create(device, key, Warn)));
    }

    // Each is cached by what it is made from, so that painting the mask or moving a slider rebuilds nothing else.
    private List<SamplerTexture> BlendTexturesOf(Material material)
    {
        if (material.Blend is not { } blend)
        {
            return [];
        }

        IReadOnlyList<Material> layers = MaterialStack.Of(material).Layers;
        object colorKey = KeyOf("colors", layers.Select(layer => (layer.Color, layer.ColorFactor)));
        object normalKey = KeyOf("normals", layers.Select(layer => (layer.Normal, layer.NormalScale)));
        object ormKey = KeyOf("orms", layers.Select(layer => (
            layer.Occlusion, layer.OcclusionStrength, layer.Roughness, layer.RoughnessFactor, layer.Metalness,
            layer.MetalnessFactor)));
        List<SamplerTexture> textures =
        [
            Upload(colorKey, () => ReliefTextures.ColorMaps(layers)),
            Upload(normalKey, () => ReliefTextures.NormalMaps(layers)),
            Upload(ormKey, () => ReliefTextures.OrmMaps(layers)),
        ];
        if (blend.Source == BlendSource.Mask)
        {
            textures.Add(Upload((blend.Mask, layers.Count), () => ReliefTextures.Mask(blend)));
        }

        return textures;

        SamplerTexture Upload(object key, Func<ShaderTexture> make) => _cache.Get(key, () => new SamplerTexture(device, make()));
    }

    // Each texture costs a filtered read in every pixel. So separate maps of occlusion, roughness and metalness become the
    // channels of one, if they have the same size and mapping.
    private Material WithPackedOrm(Material material)
    {
        TextureMap?[] orm = [material.Occlusion, material.Roughness, material.Metalness];
        TextureMap[] present = [.. orm.OfType<TextureMap>()];
        int images = present.DistinctBy(map => map.Image).Count();
        int layouts = present.DistinctBy(map => (map.Image.Width, map.Image.Height, map.Mapping, map.WrapU, map.WrapV)).Count();
        if (images < 2 || layouts > 1)
        {
            return material;
        }

        PixelImage<byte> packed = _cache.Get((orm[0], orm[1], orm[2]), () => MapPacking.Combine(orm)!);
        return material with { Occlusion = InChannel(0), Roughness = InChannel(1), Metalness = InChannel(2) };

        TextureMap? InChannel(int channel) => orm[channel] is { } map ? map with { Image = packed, Channel = channel } : null;
    }

    // Triplanar and blended objects get a part of the budget by their number, and divide it by their texels.
    // Returns the triangles that are left for the shells.
    private int DisplaceStacks(Drawable[] drawables, int budget)
    {
        double[] wanted = Array.ConvertAll(drawables, d => d.Material.IsStacked ? DisplacedStack.TrianglesWanted(d.Placed) : 0);
        int stacks = drawables.Count(drawable => drawable.Material.IsStacked);
        int shells = drawables.Count(drawable => drawable.Shell is not null);
        double stackBudget = (double)budget * stacks / Math.Max(stacks + shells, 1);
        double grantedFraction = Math.Min(stackBudget / wanted.Sum(), 1);
        int remaining = budget;
        float widestNewSpacing = 1;
        for (int i = 0; i < drawables.Length; i++)
        {
            SceneObject placed = drawables[i].Placed;
            if (!placed.Material.IsStacked)
            {
                continue;
            }

            int triangles = (int)(wanted[i] * grantedFraction);
            int version = placed.Material.AllLayers.Sum(layer => layer.Height.Version);
            PolygonGeometry geometry = _cache.Get((placed.Mesh, placed.Material, placed.Transform, version, triangles), () =>
            {
                var displaced = new DisplacedStack(placed, triangles);
                widestNewSpacing = MathF.Max(widestNewSpacing, displaced.Spacing);
                return new PolygonGeometry(device, PolygonGeometry.Key.Of(placed), displaced);
            });
            drawables[i] = drawables[i] with { Polygons = geometry };
            remaining -= geometry.TriangleCount;
        }

        WarnOfSpacing(widestNewSpacing, budget);
        return Math.Max(remaining, 1);
    }

    private void DisplaceShells(Drawable[] drawables, int triangles, int budget)
    {
        float spacing = DisplacedMesh.SpacingWithin(
            triangles, drawables.Where(d => d.Shell is not null).Select(d => (d.Shell!.Shell, d.Material)));
        bool builtAny = false;
        for (int i = 0; i < drawables.Length; i++)
        {
            if (drawables[i] is not { Shell: { } shell, Material: var material })
            {
                continue;
            }

            object key = (shell, material.Height, material.Height.Version, material.Depth, material.PolygonLevel,
                material.Edges, material.Filter, spacing);
            DisplacedGeometry geometry = _cache.Get(key, () =>
            {
                builtAny = true;
                return new DisplacedGeometry(device, new DisplacedMesh(shell.Shell, material, spacing));
            });
            drawables[i] = drawables[i] with { Displaced = geometry };
        }

        if (builtAny)
        {
            WarnOfSpacing(spacing, budget);
        }
    }

    private void WarnOfSpacing(float spacing, int budget)
    {
        if (spacing > 1)
        {
            Warn?.Invoke(FormattableString.Invariant(
                $"real geometry has a vertex every {spacing:0.0#} texels, to keep to `triangle-budget: {budget}`."));
        }
    }

    private SceneObject WithinDeviceLimits(SceneObject placed)
    {
        HeightField field = placed.Material.Height;
        int factor = Reduction.Factor(field.Width, field.Height, device.MaxTextureSize);
        if (factor == 1)
        {
            return placed;
        }

        HeightField reduced = _cache.Get((field, field.Version), () =>
        {
            HeightField small = Reduction.Of(field, factor);
            Warn?.Invoke(
                $"the {field.Width}×{field.Height} height map of '{placed.Material.Name}' is larger than {device.Name} allows; "
                + $"drawing it at {small.Width}×{small.Height}.");
            return small;
        });
        return placed with { Material = placed.Material with { Height = reduced } };
    }
}
