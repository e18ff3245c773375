using static System.FormattableString;

namespace Relievo.Scenes;

/// <summary>Warns of settings that are valid, but do nothing or seldom give what was meant.</summary>
internal static class SceneChecks
{
    // Relief deeper than this share of a repeat looks like needles. The last digit lets a fifth itself pass, however rounded.
    private const float SteepestShare = 0.2002f;

    public static void Settings(SceneDocument document, Action<string> warn)
    {
        if (document.Camera.OrthographicHeight is not null && document.Camera.FieldOfView != new Camera().FieldOfView)
        {
            warn("`fov` has no effect on an orthographic camera. Leave out `fov` or `ortho`.");
        }

        if (IsSunBehindPlane(document))
        {
            warn("the sun is not above the plane's horizon, so it lights nothing. "
                + "`sun` points toward the sun, and up is +y: try `sun: -1,0.6,0.2`.");
        }

        foreach ((JsonText json, LightEntry entry) in (document.Text?["lights"]?.Children ?? []).Zip(document.Lights ?? []))
        {
            UnusedLightKeys(json, entry.Light.Kind, warn);
        }
    }

    /// <summary>Edges that do not wrap spoil whatever part of a mesh lies beyond the maps.</summary>
    public static void Edges(string name, Mesh mesh, Material material, MaterialEntry entry, Action<string> warn)
    {
        if (entry.Edges is null or EdgeMode.Wrap)
        {
            return;
        }

        var range = UvRange.Of(mesh, material.HeightMapping.Set, material.HeightTransform);
        if (range.IsWithinTile)
        {
            return;
        }

        Vector2 fit = material.Tiling / range.TilesFromOrigin;
        string effect = material.Edges == EdgeMode.Clamp ? "smears" : "cuts away";
        string alternative =
            float.IsFinite(fit.X + fit.Y) ? Invariant($", or `tiling: {fit.X:G3},{fit.Y:G3}` to fit one tile") : "";
        warn($"on '{name}', {range}, and `edges: {Names.Of(material.Edges)}` {effect} all outside 0 to 1. "
            + $"Use `edges: wrap`{alternative}.");
    }

    /// <summary>Tiling narrows the relief but leaves its depth, which makes it steeper.</summary>
    /// <param name="material">As it will be drawn.</param>
    /// <param name="untiledShare">The depth as a share of the maps' width, before tiling.</param>
    /// <param name="warn">Is told if that is too steep.</param>
    public static void Steepness(Material material, float untiledShare, Action<string> warn)
    {
        float repeats = MathF.Max(MathF.Abs(material.Tiling.X), MathF.Abs(material.Tiling.Y));
        float share = untiledShare * repeats;
        if (repeats > 1 && share > SteepestShare)
        {
            warn(Invariant($"tiling does not change the depth, so '{material.Name}' is {share * 100:0}% of a repeat deep, ")
                + Invariant($"which is steep. `depth: {material.Depth / repeats:0.######}` keeps its proportions."));
        }
    }

    /// <summary>Catches a depth that was meant as centimetres or percent, on a built-in shape, whose tile is 1 m.</summary>
    public static void GivenDepth(Material material, ObjectEntry entry, Action<string> warn)
    {
        Vector3 scale = Vector3.Abs(entry.Scale);
        Vector2 tiling = Vector2.Abs(material.Tiling);
        float widestRepeat = MathF.Max(scale.X, MathF.Max(scale.Y, scale.Z)) / MathF.Min(tiling.X, tiling.Y);
        if (material.Depth >= 1 && material.Depth > widestRepeat)
        {
            warn(Invariant($"`depth` is in metres, so '{material.Name}' is {material.Depth} m deep ")
                + Invariant($"and only {widestRepeat:G3} m wide. ")
                + Invariant($"For {material.Depth} cm, give `depth: {material.Depth / 100:G6}`."));
        }
    }

    private static bool IsSunBehindPlane(SceneDocument document)
    {
        if (document is not { Sun: Vector3 toSun, Objects: [{ Mesh: "plane" } plane] })
        {
            return false;
        }

        Vector3 normal = Vector3.TransformNormal(Vector3.UnitY, plane.Transform);
        return Vector3.Dot(toSun, normal) <= 0 && document.MaterialOf(plane).DoubleSided != true;
    }

    private static void UnusedLightKeys(JsonText light, LightKind kind, Action<string> warn)
    {
        string[] unused = kind switch
        {
            LightKind.Directional => ["position", "radius", "inner-angle", "outer-angle"],
            LightKind.Point => ["direction", "angular-size", "inner-angle", "outer-angle"],
            _ => ["angular-size"],
        };
        IEnumerable<JsonText> inKeyframes = (light["keyframes"]?.Children ?? []).SelectMany(keyframe => keyframe.Children);
        IEnumerable<JsonText> given = light.Children.Concat(inKeyframes).DistinctBy(member => member.Key);
        foreach (JsonText member in given.Where(member => unused.Contains(member.Key)))
        {
            string warning = $"'{member.Path}' has no effect on a {Names.Of(kind)} light. Remove it, or change 'kind'.";
            warn(member.Error(warning).Message);
        }
    }
}
