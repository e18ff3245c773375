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
    private const int MostPairedObjects = 48;

    // Wider than a cube's face, so that a filter near the edge stays in one square.
    private const float CubeFaceDegrees = 98;

    public static ShadowMap?[] Plan(
        IReadOnlyList<Light> lights, IReadOnlyList<Drawable> drawables, Bounds scene, RenderSettings settings, int limit)
    {
        Drawable[] casters = [.. drawables.Where(drawable => drawable.Material.Glass is null)];
        if (casters is [] or [{ NeedsOwnShadowMap: false }])
        {
            return new ShadowMap?[lights.Count];
        }

        // About a texel a pixel. Real geometry has no other shadows, so it takes more.
        int pixels = Math.Max(settings.Width, settings.Height);
        int size = Math.Clamp((pixels * 5 / 4 + 255) / 256 * 256, 1024, 4096);
        for (size = settings.Technique == Technique.Displaced ? Math.Min(2 * size, 4096) : size; ; size /= 2)
        {
            ShadowMap?[] maps = [.. lights.Select(light => !light.CastsShadows ? null
                : light.Kind == LightKind.Directional ? ForSun(light, casters, scene, size)
                : ForLamp(light, scene, size))];
            if (Pack(maps, Math.Min(limit, 8192)))
            {
                return maps;
            }
        }
    }

    private static ShadowMap? ForSun(Light light, Drawable[] casters, Bounds scene, int size)
    {
        Matrix4x4 turn = LookAlong(Vector3.Zero, light);
        Bounds[] boxes = [.. casters.Select(caster => caster.Bounds.Transformed(turn))];

        // Only where one thing can lie over another, so that a ball on a wide floor gets all the texels.
        Bounds needed = Bounds.Empty, all = scene.Transformed(turn);
        for (int i = 0; i < boxes.Length; i++)
        {
            if (casters[i].NeedsOwnShadowMap || boxes.Length > MostPairedObjects)
            {
                needed = needed.Union(boxes[i]);
                continue;
            }

            foreach (Bounds other in boxes.Where((_, j) => j != i))
            {
                var both = new Bounds(Vector3.Max(boxes[i].Min, other.Min), Vector3.Min(boxes[i].Max, other.Max));
                needed = both.Size is { X: > 0, Y: > 0 } ? needed.Union(both) : needed;
            }
        }

        if (needed.IsEmpty)
        {
            return null;
        }

        // The margins hold the penumbra, and hits that lie beyond their polygon's edge.
        float side = 1.06f * MathF.Max(needed.Size.X, needed.Size.Y) + 1e-4f, margin = 0.05f * all.Size.Length();
        Vector3 origin = Vector3.Transform(needed.Center with { Z = all.Max.Z + margin }, Matrix4x4.Transpose(turn));
        return new ShadowMap(
            [new(LookAlong(origin, light), Viewpoint.Orthographic(side, side, 0, all.Size.Z + 2 * margin))], size, margin);
    }

    private static ShadowMap ForLamp(Light light, Bounds scene, int size)
    {
        float far = 1.05f * scene.Corners().Max(corner => Vector3.Distance(corner, light.Position)) + 1e-3f;

        // What lies within the light's own radius is the lamp, not a blocker.
        float near = Math.Clamp(light.Radius, far * 5e-4f, far / 2);
        if (light.Kind == LightKind.Spot)
        {
            Matrix4x4 cone = Viewpoint.Perspective(MathF.Min(2 * light.OuterAngle + 6, 170), 1, near, far);
            return new ShadowMap([new(LookAlong(light.Position, light), cone)], size * 3 / 4, near);
        }

        return new ShadowMap([.. Enumerable.Range(0, 6).Select(Face)], size * 3 / 8, near);

        Viewpoint Face(int face) => Viewpoint.CubeFace(light.Position, face, near, far, CubeFaceDegrees);
    }

    private static Matrix4x4 LookAlong(Vector3 from, Light light) =>
        Matrix4x4.CreateLookTo(from, light.Aim, new Camera { Eye = Vector3.Zero, Target = light.Aim }.Axes.Up);

    // In shelves.
    private static bool Pack(ShadowMap?[] maps, int limit)
    {
        (int x, int y, int shelf) = (0, 0, 0);
        int[] tallestFirst = [.. Enumerable.Range(0, maps.Length).Where(i => maps[i] is not null).OrderBy(i => -maps[i]!.Height)];
        foreach (int i in tallestFirst)
        {
            ShadowMap map = maps[i]!;
            if (x + map.Width > limit)
            {
                (x, y, shelf) = (0, y + shelf, 0);
            }

            maps[i] = map with { X = x, Y = y };
            (x, shelf) = (x + map.Width, Math.Max(shelf, map.Height));
            if (x > limit || y + shelf > limit)
            {
                return false;
            }
        }

        return true;
    }
}
