using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>Warns of settings that are valid, but do nothing or seldom give what was meant.</summary>
internal static class SceneChecks
{
    // Relief deeper than this share of a repeat looks like needles.
    private const float Steep = 0.2f;

    // Exporters' UVs overshoot by rounding.
    private const float UvSlack = 0.01f;

    public static void Settings(SceneDocument document, Action<string> warn)
    {
        if (document.Camera.OrthographicHeight is not null && document.Camera.FieldOfView != new Camera().FieldOfView)
        {
            warn("`fov` has no effect on an orthographic camera. Leave out `fov` or `ortho`.");
        }

        if (document is { Sun: Vector3 sun, Objects: [{ Mesh: "plane" } plane] }
            && Vector3.Dot(sun, Vector3.TransformNormal(Vector3.UnitY, plane.Transform)) <= 0
            && document.MaterialOf(plane).DoubleSided != true)
        {
            warn("the sun is not above the plane's horizon, so it lights nothing. "
                + "`sun` points toward the sun, and up is +y: try `sun: -1,0.6,0.2`.");
        }

        foreach ((JsonText json, LightEntry entry) in (document.Text?["lights"]?.Children ?? []).Zip(document.Lights ?? []))
        {
            string[] idle = entry.Light.Kind switch
            {
                LightKind.Directional => ["position", "radius", "inner-angle", "outer-angle"],
                LightKind.Point => ["direction", "angular-size", "inner-angle", "outer-angle"],
                _ => ["angular-size"],
            };
            IEnumerable<JsonText> keys = json.Children.Concat((json["keyframes"]?.Children ?? []).SelectMany(at => at.Children));
            foreach (JsonText key in keys.Where(key => idle.Contains(key.Key)).DistinctBy(key => key.Key))
            {
                warn(key.Error($"'{key.Path}' has no effect on a {Names.Of(entry.Light.Kind)} light. "
                    + "Remove it, or change 'kind'.").Message);
            }
        }
    }

    /// <summary>Edges that do not wrap spoil whatever part of a mesh lies beyond the maps.</summary>
    public static void Edges(string name, Mesh mesh, Material material, MaterialEntry typed, Action<string> warn)
    {
        if (typed.Edges is null or EdgeMode.Wrap
            || BeyondTile(mesh, material.HeightMapping.Set, material.HeightTransform) is not var (low, high))
        {
            return;
        }

        // Tiling scales about zero, so it can only fit UVs that lie to one side of it.
        Vector2 fit = material.Tiling / new Vector2(Extent(low.X, high.X), Extent(low.Y, high.Y));
        warn(Invariant($"on '{name}', u runs from {low.X:0.##} to {high.X:0.##} and v from {low.Y:0.##} to {high.Y:0.##}, ")
            + $"and `edges: {Names.Of(material.Edges)}` {(material.Edges == EdgeMode.Clamp ? "smears" : "cuts away")} "
            + "all outside 0 to 1. Use `edges: wrap`"
            + (float.IsFinite(fit.X + fit.Y) ? Invariant($", or `tiling: {fit.X:G3},{fit.Y:G3}` to fit one tile.") : "."));

        static float Extent(float low, float high) => low >= -UvSlack ? MathF.Max(high, 1) : high <= UvSlack ? low : float.NaN;
    }

    /// <summary>The range of a map's coordinates over a mesh; null if it is within 0 to 1.</summary>
    public static (Vector2 Low, Vector2 High)? BeyondTile(Mesh mesh, int set, Matrix3x2 toMap)
    {
        Vector2[] uvs = mesh.UvSet(set);
        Bounds used = Bounds.Of(mesh.Indices.Select(index => new Vector3(Vector2.Transform(uvs[index], toMap), 0)));
        (Vector2 low, Vector2 high) = (used.Min.AsVector2() + Vector2.Zero, used.Max.AsVector2() + Vector2.Zero);
        return MathF.Min(low.X, low.Y) >= -UvSlack && MathF.Max(high.X, high.Y) <= 1 + UvSlack ? null : (low, high);
    }

    /// <summary>Tiling narrows the relief and leaves its depth, here <paramref name="share"/> of an untiled map.</summary>
    public static void Steepness(Material material, float share, Action<string> warn)
    {
        float repeats = MathF.Max(MathF.Abs(material.Tiling.X), MathF.Abs(material.Tiling.Y));
        if (repeats > 1 && share * repeats > Steep * 1.001f)
        {
            warn(Invariant($"tiling does not change the depth, so '{material.Name}' is {share * repeats * 100:0}% of a repeat ")
                + Invariant($"deep, which is steep. `depth: {material.Depth / repeats:0.######}` keeps its proportions."));
        }
    }
}
