using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>The part of a ray that is searched: t from <paramref name="Enter"/> on, for <paramref name="Length"/>.</summary>
/// <param name="Enter">Where the ray comes down to the field's top.</param>
/// <param name="Length">How long it stays between the top and the bottom.</param>
/// <param name="ReachesBottom">If so it must hit, even where rounding lets it pass the last cell.</param>
internal readonly record struct RayPart(float Enter, float Length, bool ReachesBottom)
{
    /// <summary>The whole ray's hit, from a search's time within this part; negative is a miss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReliefHit Hit(in ReliefRay ray, float time, EdgeMode edges)
    {
        float t = float.MinNative(Enter + (time >= 0 ? time : 1) * Length, 1);
        (float u, float v) = (ray.Start.X + t * ray.Delta.X, ray.Start.Y + t * ray.Delta.Y);
        bool discarded = edges == EdgeMode.Discard && (u is < 0 or > 1 || v is < 0 or > 1);
        return (time < 0 && !ReachesBottom) || discarded
            ? default
            : new ReliefHit(true, t, new Vector2(u, v), ray.Start.Z + t * ray.Delta.Z);
    }
}
