using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>The interval of a ray's t that is left after clipping it to the field's range of heights.</summary>
/// <param name="Enter">The t at which the ray comes down to the field's top.</param>
/// <param name="Length">For how much of t it stays between the top and the bottom.</param>
/// <param name="ReachesBottom">If it reaches the bottom it hits, even where rounding lets it pass the last cell.</param>
internal readonly record struct ClippedInterval(float Enter, float Length, bool ReachesBottom)
{
    /// <summary>The whole ray's hit, from the search's time: 0 to 1 within this interval, or negative for a miss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReliefHit Hit(in ReliefRay ray, float time, EdgeMode edges)
    {
        float t = float.MinNative(Enter + (time >= 0 ? time : 1) * Length, 1);
        float u = ray.Start.X + t * ray.Delta.X;
        float v = ray.Start.Y + t * ray.Delta.Y;
        bool discarded = edges == EdgeMode.Discard && (u is < 0 or > 1 || v is < 0 or > 1);
        return (time < 0 && !ReachesBottom) || discarded
            ? default
            : new ReliefHit(true, t, new Vector2(u, v), ray.Start.Z + t * ray.Delta.Z);
    }
}
