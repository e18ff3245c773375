using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Finds exactly where rays meet a height field's bilinear surface, or its boxes. Any number of threads may trace at once, and
/// tracing allocates nothing. After <see cref="HeightField.Update"/> the next call catches up, at a cost proportional to
/// the change.
/// </summary>
public sealed class ReliefTracer
{
    // The occlusion test traces this many rays at a time, into 20 kB of hits on the stack.
    private const int OcclusionChunk = 1024;

    private static readonly ConditionalWeakTable<HeightField, ReliefTracer> Wrapping = [], Clamping = [];
    private static readonly ConditionalWeakTable<HeightField, ReliefTracer> WrappingBoxes = [], ClampingBoxes = [];

    private readonly MaxPyramid _pyramid;
    private readonly Lock _catchingUp = new();
    private volatile int _version;

    /// <summary>Prepares to trace <paramref name="field"/>, which takes about a millisecond a million texels.</summary>
    public ReliefTracer(HeightField field, EdgeMode edges = EdgeMode.Wrap)
    {
        ArgumentNullException.ThrowIfNull(field);
        Field = field;
        Edges = edges;
        _version = field.Version;
        _pyramid = new MaxPyramid(field, edges);
    }

    /// <summary>The surface.</summary>
    public HeightField Field { get; }

    /// <summary>What lies beyond the unit square.</summary>
    public EdgeMode Edges { get; }

    /// <summary>Whether the surface is bilinear, or each texel a box. Batches of rays at boxes are traced one by one.</summary>
    public TexelFilter Filter { get; init; }

    /// <summary>
    /// The first point of the ray that is on or under the surface, so a ray that starts under it hits at once.
    /// A ray that holds NaN or an infinity misses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReliefHit Trace(ReliefRay ray)
    {
        CatchUp();
        return PyramidSearch.Trace(ray, Field, _pyramid, Edges, Filter);
    }

    /// <summary>
    /// Traces many rays on the calling thread with vector instructions, several times faster than one by one and with the same
    /// hits to the last bit. The rays need not be alike.
    /// </summary>
    /// <param name="rays">Any number.</param>
    /// <param name="hits">Receives a hit for each ray, in order.</param>
    public void Trace(ReadOnlySpan<ReliefRay> rays, Span<ReliefHit> hits)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(hits.Length, rays.Length, nameof(hits));
        CatchUp();
        if (Filter == TexelFilter.Linear)
        {
            WideSearch.Trace(Field, _pyramid, Edges, rays, hits);
            return;
        }

        for (int i = 0; i < rays.Length; i++)
        {
            hits[i] = Trace(rays.At(i));
        }
    }

    /// <summary>Whether the surface blocks the ray. To test from a point on the surface, start a little above it.</summary>
    public bool IsOccluded(ReliefRay ray) => Trace(ray).Found;

    /// <summary>Tests many rays with vector instructions.</summary>
    /// <param name="rays">Any number.</param>
    /// <param name="occluded">Receives for each ray, in order, whether the surface blocks it.</param>
    [SkipLocalsInit]
    public void IsOccluded(ReadOnlySpan<ReliefRay> rays, Span<bool> occluded)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(occluded.Length, rays.Length, nameof(occluded));
        Span<ReliefHit> hits = stackalloc ReliefHit[OcclusionChunk];
        for (int first = 0; first < rays.Length; first += hits.Length)
        {
            int count = Math.Min(hits.Length, rays.Length - first);
            Trace(rays.Slice(first, count), hits);
            for (int i = 0; i < count; i++)
            {
                occluded[first + i] = hits[i].Found;
            }
        }
    }

    /// <summary>
    /// The tracer that all users of a material's field share. It never discards: that depends on the UV island that was hit.
    /// </summary>
    internal static ReliefTracer Of(Material material) => (material.Edges, material.Filter) switch
    {
        (EdgeMode.Wrap, TexelFilter.Linear) => Wrapping.GetValue(material.Height, field => new(field)),
        (_, TexelFilter.Linear) => Clamping.GetValue(material.Height, field => new(field, EdgeMode.Clamp)),
        (EdgeMode.Wrap, _) => WrappingBoxes.GetValue(material.Height, field => new(field) { Filter = TexelFilter.Nearest }),
        _ => ClampingBoxes.GetValue(material.Height, field => new(field, EdgeMode.Clamp) { Filter = TexelFilter.Nearest }),
    };

    /// <summary>
    /// Clamps a point to half a texel inside a UV island (min u, min v, max u, max v), as the shaders do.
    /// A field that wraps has no islands.
    /// </summary>
    internal Vector2 Confine(Vector2 uv, Vector4 island)
    {
        if (Edges == EdgeMode.Wrap)
        {
            return uv;
        }

        var low = new Vector2(island.X, island.Y);
        var high = new Vector2(island.Z, island.W);
        var halfTexel = new Vector2(0.5f / Field.Width, 0.5f / Field.Height);
        var inset = Vector2.Min(halfTexel, 0.5f * (high - low));
        return Vector2.Min(Vector2.Max(uv, low + inset), high - inset);
    }

    /// <summary>
    /// Traces as if the heights at an island's border continued outward, unless the field repeats. The hit lies on the ray, so it
    /// may be outside the island.
    /// </summary>
    internal ReliefHit TraceWithin(ReliefRay ray, Vector4 island)
    {
        if (Edges == EdgeMode.Wrap)
        {
            return Trace(ray);
        }

        // The clamped ray is straight between the times at which u or v meets a limit, of which there are at most four.
        Vector2 startUv = ray.Start.AsVector2();
        Vector2 deltaUv = ray.Delta.AsVector2();
        Vector2 atLow = (Confine(new(float.MinValue), island) - startUv) / deltaUv;
        Vector2 atHigh = (Confine(new(float.MaxValue), island) - startUv) / deltaUv;
        Span<float> bends = stackalloc[] { atLow.X, atLow.Y, atHigh.X, atHigh.Y };
        float from = 0;
        while (from < 1)
        {
            float to = NextBend(bends, from);
            ReliefHit hit = Trace(ReliefRay.Between(Confined(from), Confined(to)));
            if (hit.Found)
            {
                float t = float.Lerp(from, to, hit.T);
                return new ReliefHit(true, t, startUv + t * deltaUv, hit.Height);
            }

            from = to;
        }

        return default;

        Vector3 Confined(float t) => new(Confine(startUv + t * deltaUv, island), ray.Start.Z + t * ray.Delta.Z);
    }

    // The first bend after a time, or else the ray's end.
    private static float NextBend(Span<float> bends, float after)
    {
        float next = 1;
        foreach (float bend in bends)
        {
            if (bend > after && bend < next)
            {
                next = bend;
            }
        }

        return next;
    }

    private void CatchUp()
    {
        if (_version == Field.Version)
        {
            return;
        }

        lock (_catchingUp)
        {
            foreach (TexelRegion region in Field.ChangesSince(_version))
            {
                _pyramid.Refresh(region);
            }

            _version = Field.Version;
        }
    }
}
