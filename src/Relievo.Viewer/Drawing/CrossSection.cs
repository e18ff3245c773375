using Relievo.Rendering;

namespace Relievo.Viewer;

/// <summary>
/// The relief cut along one pixel's ray. In every point, x is in texels across the map from where the ray enters, and y is the
/// height.
/// </summary>
internal sealed record CrossSection(
    Technique Technique, Material Material, Vector2[] Profile, Vector2 Entry, Vector2 End, Vector2[] Samples, Vector2 Hit,
    Vector2 TrueHit)
{
    private const int ProfilePoints = 1024;
    private const float FewestTexels = 16, Margin = 0.2f;

    public int Fetches { get; private init; }

    /// <summary>How far the hit lies from the true one, in texels.</summary>
    public float Error { get; private init; }

    /// <summary>Whether the ray bends in texture space, so that the cut follows only its tangent at the hit.</summary>
    public bool IsTangent { get; private init; }

    /// <summary>The cut, or null if a triplanar or blended surface has no true hit to cut through.</summary>
    public static CrossSection? Of(PixelProbe probe, Technique technique)
    {
        if (probe.Pixel.Stacked is not { } stacked)
        {
            return OfField(probe, technique);
        }

        return stacked.Cast() is { } cast ? OfStack(cast, probe.Pixel.Fetches, technique) : null;
    }

    // The combined surface, drawn as one height field from its floor to its top. Each sample belongs to one sheet only, and
    // would seem to lie anywhere against the others, so none is shown.
    private static CrossSection OfStack(StackedCast cast, int fetches, Technique technique)
    {
        MaterialStack stack = cast.Ray.Surface.Stack;
        float depth = MathF.Max(stack.Highest - stack.Floor, stack.Span);
        float level = 1 - stack.Highest / depth;

        // Distances along the ray are in metres from the polygon.
        float entry = stack.Highest / cast.Ray.Rise;
        float texelsPerMetre = MathF.Max(cast.TexelsPerMetre, 1e-3f);
        Vector2 Cut(float distance) => new((distance - entry) * texelsPerMetre, level + distance * cast.Ray.Rise / depth);

        (Vector2 hit, Vector2 truth) = (Cut(cast.Drawn), Cut(cast.True));
        Vector2[] profile = [.. ProfileXs([0, hit.X, truth.X], truth.X)
            .Select(x => new Vector2(x, level + cast.Ray.OffsetAt(entry + x / texelsPerMetre) / depth))];
        var scale = new Material { Depth = depth, Level = level };
        return new CrossSection(technique, scale, profile, Cut(entry), Cut(stack.Floor / cast.Ray.Rise), [], hit, truth)
        {
            Fetches = fetches,
            Error = cast.Error,
        };
    }

    // Where the profile is sampled: over all that is shown and a margin, and at the true hit.
    private static IEnumerable<float> ProfileXs(float[] shown, float truth)
    {
        float margin = Margin * MathF.Max(shown.Max() - shown.Min(), FewestTexels / (2 * Margin));
        float left = shown.Min() - margin, right = shown.Max() + margin;
        return Enumerable.Range(0, ProfilePoints)
            .Select(i => float.Lerp(left, right, i / (ProfilePoints - 1f)))
            .Append(truth)
            .Order();
    }

    private static CrossSection OfField(PixelProbe probe, Technique technique)
    {
        PixelRay pixel = probe.Pixel;
        ReliefRay ray = pixel.Ray;
        Material material = pixel.Drawable.Material;
        var texels = new Vector2(material.Height.Width, material.Height.Height);
        Vector2 travel = ray.Delta.AsVector2() * texels;
        Vector2 along = travel.Length() > 1e-6f ? Vector2.Normalize(travel) : Vector2.UnitX;
        Vector2 Cut(Vector3 point) => new(Vector2.Dot((point - ray.Start).AsVector2() * texels, along), point.Z);

        Vector2 hit = Cut(pixel.Hit);
        Vector2 truth = Cut(pixel.TrueHit());
        Vector2 end = Cut(ray.Start + ray.Delta);

        // In a shell the ray may have come over a seam, from another part of the map.
        bool isTangent = pixel.Drawable.Shell is not null;
        Vector2[] samples =
            [.. probe.Samples.Select(Cut).Where(sample => !isTangent || MathF.Abs(sample.X - hit.X) <= 2 * end.X + 1)];

        // Some of what lies beyond the hit gives it a context; all of a grazing ray would dwarf it.
        float[] shown = [0, hit.X, truth.X, MathF.Min(end.X, 2 * truth.X + FewestTexels), .. samples.Select(sample => sample.X)];
        Vector2[] profile = [.. ProfileXs(shown, truth.X)
            .Select(x => new Vector2(x, material.HeightAt(ray.Start.AsVector2() + x * along / texels)))];
        return new CrossSection(technique, material, profile, Cut(ray.Start), end, samples, hit, truth)
        {
            Fetches = pixel.Fetches,
            Error = pixel.Error(),
            IsTangent = isTangent,
        };
    }
}
