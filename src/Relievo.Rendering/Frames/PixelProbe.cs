namespace Relievo.Rendering;

/// <summary>One pixel's search, read from the real shader.</summary>
/// <param name="Pixel">The ray and the hit.</param>
/// <param name="Samples">The ray's (u, v, height) at each fetch, in order; at most <see cref="MostSamples"/>.</param>
internal sealed record PixelProbe(PixelRay Pixel, IReadOnlyList<Vector3> Samples)
{
    public const int MostSamples = 300;
}
