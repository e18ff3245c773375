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

    public static CrossSection Of(PixelProbe probe, Technique technique)
    {
        (PixelRay pixel, ReliefRay ray, Material material) = (probe.Pixel, probe.Pixel.Ray, probe.Pixel.Drawable.Material);
        Vector2 texels = new(material.Height.Width, material.Height.Height), travel = ray.Delta.AsVector2() * texels;
        Vector2 along = travel.Length() > 1e-6f ? Vector2.Normalize(travel) : Vector2.UnitX;
        Vector2 Cut(Vector3 point) => new(Vector2.Dot((point - ray.Start).AsVector2() * texels, along), point.Z);

        (Vector2 hit, Vector2 truth, Vector2 end) = (Cut(pixel.Hit), Cut(pixel.TrueHit()), Cut(ray.Start + ray.Delta));

        // In a shell the ray may have come over a seam, from another part of the map.
        bool isTangent = pixel.Drawable.Shell is not null;
        Vector2[] samples =
            [.. probe.Samples.Select(Cut).Where(sample => !isTangent || MathF.Abs(sample.X - hit.X) <= 2 * end.X + 1)];

        // Some of what lies beyond the hit gives it a context; all of a grazing ray would dwarf it.
        float[] shown = [0, hit.X, truth.X, MathF.Min(end.X, 2 * truth.X + FewestTexels), .. samples.Select(sample => sample.X)];
        float margin = Margin * MathF.Max(shown.Max() - shown.Min(), FewestTexels / (2 * Margin));
        Vector2[] profile = [.. Enumerable.Range(0, ProfilePoints)
            .Select(i => float.Lerp(shown.Min() - margin, shown.Max() + margin, i / (ProfilePoints - 1f)))
            .Append(truth.X).Order()
            .Select(x => new Vector2(x, material.Height.Sample(ray.Start.AsVector2() + x * along / texels, material.Edges)))];
        return new CrossSection(technique, material, profile, Cut(ray.Start), end, samples, hit, truth)
        {
            Fetches = pixel.Fetches,
            Error = pixel.Error(),
            IsTangent = isTangent,
        };
    }
}
