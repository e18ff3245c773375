namespace Relievo.Rendering;

/// <summary>One light's square of the shadow atlas, or a point light's six.</summary>
/// <param name="Faces">The views to draw.</param>
/// <param name="Size">A square's side in texels.</param>
/// <param name="Near">The least distance at which a blocker is looked for when the penumbra's width is judged.</param>
internal sealed record ShadowMap(Viewpoint[] Faces, int Size, float Near)
{
    public int X { get; init; }

    public int Y { get; init; }

    public int Width => Faces.Length == 1 ? Size : 3 * Size;

    public int Height => Faces.Length == 1 ? Size : 2 * Size;

    public Vector3 Origin => Faces[0].Eye;

    public Vector3 Up => new(Faces[0].View.M12, Faces[0].View.M22, Faces[0].View.M32);

    /// <summary>Texels in a metre: anywhere for the sun, and at a distance of one metre for a lamp.</summary>
    public float Scale => Faces[0].Projection.M11 * Size / 2;
}

/// <summary>Decides which lights need shadow maps, what each map covers, and where it lies in the atlas.</summary>
internal static class ShadowLayout
{
    // Comparing every pair of objects is worth it only in a small scene; a large one is covered whole.
    private const int MaxPairedObjects = 48;

    // Wider than a cube's face, so that a filter near the edge stays in one square.
    private const float CubeFaceDegrees = 98;

    // In texels: the side of a directional light's map, the steps in which that grows, and the side of the whole atlas.
    private const int MinSize = 1024, MaxSize = 4096, SizeStep = 256, MaxAtlasSize = 8192;

    /// <summary>A map for each light, or null for one that needs none.</summary>
    public static ShadowMap?[] Plan(
        IReadOnlyList<Light> lights, IReadOnlyList<Drawable> drawables, Bounds scene, RenderSettings settings, int maxTextureSize)
    {
        Drawable[] casters = [.. drawables.Where(drawable => drawable.Material.Glass is null)];
        if (casters is [] or [{ NeedsOwnShadowMap: false }])
        {
            return new ShadowMap?[lights.Count];
        }

        for (int size = PreferredSize(settings); ; size /= 2)
        {
            ShadowMap?[] maps = [.. lights.Select(light => MapFor(light, casters, scene, size))];
            if (TryPack(maps, Math.Min(maxTextureSize, MaxAtlasSize)))
            {
                return maps;
            }
        }
    }

    // A little over a texel a pixel. Real geometry has no other shadows, so it takes twice that.
    private static int PreferredSize(RenderSettings settings)
    {
        int texels = Math.Max(settings.Width, settings.Height) * 5 / 4;
        int size = Math.Clamp((texels + SizeStep - 1) / SizeStep * SizeStep, MinSize, MaxSize);
        return settings.Technique == Technique.Displaced ? Math.Min(2 * size, MaxSize) : size;
    }

    private static ShadowMap? MapFor(Light light, Drawable[] casters, Bounds scene, int size) => light switch
    {
        { CastsShadows: false } => null,
        { Kind: LightKind.Directional } => ForDirectional(light, casters, scene, size),
        _ => ForLamp(light, scene, size),
    };

    private static ShadowMap? ForDirectional(Light light, Drawable[] casters, Bounds scene, int size)
    {
        Matrix4x4 toLight = LookAlong(Vector3.Zero, light);
        Bounds needed = ShadowedRegion(casters, toLight);
        if (needed.IsEmpty)
        {
            return null;
        }

        // The margins hold the penumbra, and hits that lie beyond their polygon's edge.
        Bounds all = scene.Transformed(toLight);
        float side = 1.06f * MathF.Max(needed.Size.X, needed.Size.Y) + 1e-4f;
        float margin = 0.05f * all.Size.Length();
        Vector3 origin = Vector3.Transform(needed.Center with { Z = all.Max.Z + margin }, Matrix4x4.Transpose(toLight));
        Matrix4x4 projection = Viewpoint.Orthographic(side, side, 0, all.Size.Z + 2 * margin);
        return new ShadowMap([new Viewpoint(LookAlong(origin, light), projection)], size, margin);
    }

    // The box in the light's space where one thing can lie over another, so that a ball on a wide floor gets all the texels.
    private static Bounds ShadowedRegion(Drawable[] casters, Matrix4x4 toLight)
    {
        Bounds[] boxes = [.. casters.Select(caster => caster.Bounds.Transformed(toLight))];
        Bounds region = Bounds.Empty;
        for (int i = 0; i < boxes.Length; i++)
        {
            if (casters[i].NeedsOwnShadowMap || boxes.Length > MaxPairedObjects)
            {
                region = region.Union(boxes[i]);
                continue;
            }

            for (int j = 0; j < boxes.Length; j++)
            {
                var overlap = new Bounds(Vector3.Max(boxes[i].Min, boxes[j].Min), Vector3.Min(boxes[i].Max, boxes[j].Max));
                if (j != i && overlap.Size is { X: > 0, Y: > 0 })
                {
                    region = region.Union(overlap);
                }
            }
        }

        return region;
    }

    // A point or spot light.
    private static ShadowMap ForLamp(Light light, Bounds scene, int size)
    {
        float far = 1.05f * scene.Corners().Max(corner => Vector3.Distance(corner, light.Position)) + 1e-3f;

        // What lies within the light's own radius is the lamp, not a blocker.
        float near = Math.Clamp(light.Radius, far * 5e-4f, far / 2);
        if (light.Kind == LightKind.Spot)
        {
            // A few degrees wider than the cone, for the filter.
            Matrix4x4 cone = Viewpoint.Perspective(MathF.Min(2 * light.OuterAngle + 6, 170), 1, near, far);
            return new ShadowMap([new(LookAlong(light.Position, light), cone)], size * 3 / 4, near);
        }

        return new ShadowMap([.. Enumerable.Range(0, 6).Select(Face)], size * 3 / 8, near);

        Viewpoint Face(int face) => Viewpoint.CubeFace(light.Position, face, near, far, CubeFaceDegrees);
    }

    private static Matrix4x4 LookAlong(Vector3 from, Light light) =>
        Matrix4x4.CreateLookTo(from, light.Aim, new Camera { Eye = Vector3.Zero, Target = light.Aim }.Axes.Up);

    // Shelf packing: the maps go from left to right in rows, the tallest first. False if they do not fit.
    private static bool TryPack(ShadowMap?[] maps, int atlasSize)
    {
        int x = 0, y = 0, shelfHeight = 0;
        int[] tallestFirst = [.. Enumerable.Range(0, maps.Length).Where(i => maps[i] is not null).OrderBy(i => -maps[i]!.Height)];
        foreach (int i in tallestFirst)
        {
            ShadowMap map = maps[i]!;
            if (x + map.Width > atlasSize)
            {
                x = 0;
                y += shelfHeight;
                shelfHeight = 0;
            }

            maps[i] = map with { X = x, Y = y };
            x += map.Width;
            shelfHeight = Math.Max(shelfHeight, map.Height);
            if (x > atlasSize || y + shelfHeight > atlasSize)
            {
                return false;
            }
        }

        return true;
    }
}
