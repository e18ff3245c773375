namespace Relievo.Rendering;

/// <summary>Turns a scene's objects into drawables, uploading only what earlier frames did not.</summary>
internal sealed class SceneResources(Device device) : IDisposable
{
    private static readonly Material Blank = new();

    private readonly ResourceCache _cache = new();
    private readonly SearchChoice _choice = new();

    public Action<string>? Warn { get; set; }

    public IReadOnlyList<Drawable> Prepare(Scene scene, RenderSettings settings)
    {
        // An object that is scaled to nothing has no normals, and nothing to show.
        SceneObject[] objects = [.. scene.Objects.Where(IsVisible).Select(WithinDeviceLimits)];
        _choice.BeginFrame(objects, settings, Warn);
        Drawable[] drawables = [.. objects.Select((placed, index) => Prepare(index + 1, placed, settings))];
        if (settings.Technique == Technique.Displaced)
        {
            int left = DisplaceStacks(drawables, settings.TriangleBudget);
            Displace(drawables, left, settings.TriangleBudget);
        }

        _cache.EndFrame();
        return drawables;
    }

    public void Dispose() => _cache.Dispose();

    private static bool IsVisible(SceneObject placed)
    {
        (Vector3 x, Vector3 y, Vector3 z) =
            (placed.Transform.X.AsVector3(), placed.Transform.Y.AsVector3(), placed.Transform.Z.AsVector3());
        return placed.Mesh.Indices.Length > 0
            && Vector3.Cross(x, y).LengthSquared() + Vector3.Cross(y, z).LengthSquared()
                + Vector3.Cross(z, x).LengthSquared() > 0;
    }

    private Drawable Prepare(int id, SceneObject placed, RenderSettings settings)
    {
        Material material = placed.Material;
        MeshExtent extent = _cache.Get(placed.Mesh, () => new MeshExtent(placed.Mesh));
        SkipData skip = _choice.For(material);
        IReadOnlyList<Material> layers = material.IsStacked ? MaterialStack.Of(material).Layers : [material];

        // A blend reads arrays, and takes only its options from the plain textures, which are then of one texel.
        Material plain = material.Blend is null ? material with { Height = layers[0].Height } : Blank with { DoubleSided = material.DoubleSided };
        SearchTextures search = _cache.Get((plain.Height, plain.Edges, skip),
            () => new SearchTextures(device, plain.Height, plain.Edges, skip));
        search.Sync();
        var maps = new MaterialTextures(Packed(plain), key => _cache.Get(key, () => MapTexture.Create(device, key, Warn)));

        bool inShell = material.HasRelief && material.Glass is null && !material.IsStacked
            && (settings.Technique == Technique.Displaced
                || (settings.Technique.Searches() && (placed.Silhouettes ?? settings.Silhouettes)));
        var drawable = new Drawable(id, placed, extent.WithRelief(placed), extent.IsFlat, search, maps)
        {
            Arrays = material.Blend is { } blend ? Arrays(blend, layers, skip) : [],
        };
        if (inShell)
        {
            var shellKey = ShellGeometry.Key.Of(placed);
            return drawable with { Shell = _cache.Get(shellKey, () => new ShellGeometry(device, placed, shellKey)) };
        }

        var key = PolygonGeometry.Key.Of(placed);
        return drawable with { Polygons = _cache.Get(key, () => new PolygonGeometry(device, key)) };
    }

    // The three are kept apart, so that painting the mask or moving a slider bakes nothing again.
    private StackTextures[] Arrays(Blend blend, IReadOnlyList<Material> layers, SkipData skip)
    {
        Bound? bound = skip == SkipData.Cones ? Bound.Cones : skip == SkipData.Beams ? Bound.Beams : null;
        object heights = layers.Aggregate<Material, object>(skip, (key, layer) => (key, layer.Height, layer.Height.Version));
        object looks = layers.Aggregate<Material, object>(0, (key, layer) => (
            key, layer.Color, layer.ColorFactor, layer.Normal, layer.NormalScale, layer.Occlusion, layer.OcclusionStrength,
            layer.Roughness, layer.RoughnessFactor, layer.Metalness, layer.MetalnessFactor));
        return
        [
            _cache.Get(heights, () => new StackTextures(device, StackedTextures.Search(layers, bound))),
            _cache.Get((blend.Mask, blend.Source, layers.Count), () => new StackTextures(device, StackedTextures.Mask(blend))),
            _cache.Get(looks, () => new StackTextures(device, StackedTextures.Maps(layers))),
        ];
    }

    // Each texture is a filtered read in every pixel, so separate maps of one value that lie alike become one.
    private Material Packed(Material material)
    {
        TextureMap?[] values = [material.Occlusion, material.Roughness, material.Metalness];
        TextureMap[] present = [.. values.OfType<TextureMap>()];
        if (present.DistinctBy(map => map.Image).Count() < 2
            || present.DistinctBy(map => (map.Image.Width, map.Image.Height, map.Mapping, map.WrapU, map.WrapV)).Count() > 1)
        {
            return material;
        }

        PixelImage<byte> image = _cache.Get((values[0], values[1], values[2]), () => MapPacking.Combine(values)!);
        return material with { Occlusion = Moved(0), Roughness = Moved(1), Metalness = Moved(2) };

        TextureMap? Moved(int channel) => values[channel] is { } map ? map with { Image = image, Channel = channel } : null;
    }

    // Triplanar and blended objects share their part of the budget by their texels. Returns what they leave to the shells.
    private int DisplaceStacks(Drawable[] drawables, int budget)
    {
        double[] wanted = Array.ConvertAll(drawables, d => d.Material.IsStacked ? DisplacedStack.TrianglesWanted(d.Placed) : 0);
        int stacks = drawables.Count(d => d.Material.IsStacked), shells = drawables.Count(d => d.Shell is not null);
        double granted = Math.Min((double)budget * stacks / Math.Max(stacks + shells, 1) / wanted.Sum(), 1);
        (int left, float widest) = (budget, 1);
        for (int i = 0; i < drawables.Length; i++)
        {
            if (drawables[i] is { Material.IsStacked: true, Placed: var placed })
            {
                int share = (int)(wanted[i] * granted), versions = placed.Material.AllLayers.Sum(layer => layer.Height.Version);
                PolygonGeometry fine = _cache.Get((placed.Mesh, placed.Material, placed.Transform, versions, share), () =>
                {
                    var displaced = new DisplacedStack(placed, share);
                    widest = MathF.Max(widest, displaced.Spacing);
                    return new PolygonGeometry(device, PolygonGeometry.Key.Of(placed), displaced);
                });
                (drawables[i], left) = (drawables[i] with { Polygons = fine }, left - fine.TriangleCount);
            }
        }

        WarnOfSpacing(widest, budget);
        return Math.Max(left, 1);
    }

    private void Displace(Drawable[] drawables, int share, int budget)
    {
        float spacing = DisplacedMesh.SpacingWithin(
            share, drawables.Where(d => d.Shell is not null).Select(d => (d.Shell!.Shell, d.Material)));
        bool built = false;
        foreach (ref Drawable drawable in drawables.AsSpan())
        {
            if (drawable is { Shell: { } shell, Material: var material })
            {
                object key = (shell, material.Height, material.Height.Version, material.Depth, material.PolygonLevel,
                    material.Edges, material.Filter, spacing);
                drawable = drawable with
                {
                    Displaced = _cache.Get(key, () =>
                    {
                        built = true;
                        return new DisplacedGeometry(device, new DisplacedMesh(shell.Shell, material, spacing));
                    }),
                };
            }
        }

        WarnOfSpacing(built ? spacing : 1, budget);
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
