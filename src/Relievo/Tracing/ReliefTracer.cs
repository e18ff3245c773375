namespace Relievo;

/// <summary>
/// Finds exactly where rays meet a height field's bilinear surface. Any number of threads may trace at once, and tracing
/// allocates nothing. After <see cref="HeightField.Update"/> the next call catches up, at a cost proportional to the change.
/// </summary>
public sealed class ReliefTracer
{
    private readonly MaxPyramid _pyramid;
    private readonly Lock _catchingUp = new();
    private volatile int _version;

    /// <summary>Prepares to trace <paramref name="field"/>, which takes about a millisecond a million texels.</summary>
    public ReliefTracer(HeightField field, EdgeMode edges = EdgeMode.Wrap)
    {
        ArgumentNullException.ThrowIfNull(field);
        (Field, Edges, _version, _pyramid) = (field, edges, field.Version, new MaxPyramid(field, edges));
    }

    /// <summary>The surface.</summary>
    public HeightField Field { get; }

    /// <summary>What lies beyond the unit square.</summary>
    public EdgeMode Edges { get; }

    /// <summary>
    /// The first point of the ray that is on or under the surface, so a ray that starts under it hits at once.
    /// A ray that holds NaN or an infinity misses.
    /// </summary>
    public ReliefHit Trace(ReliefRay ray)
    {
        CatchUp();
        if (!GridRay.MayHit(ray, Field))
        {
            return default;
        }

        var gridRay = new GridRay(ray, Field, Edges == EdgeMode.Wrap);
        return HitAt(ray, gridRay.Finish(PyramidSearch.FirstHit(gridRay, Field, _pyramid)));
    }

    /// <summary>Whether the surface blocks the ray. To test from a point on the surface, start a little above it.</summary>
    public bool IsOccluded(ReliefRay ray) => Trace(ray).Found;

    private ReliefHit HitAt(in ReliefRay ray, float t)
    {
        Vector3 point = ray.Start + t * ray.Delta;
        bool discarded = Edges == EdgeMode.Discard && (point.X is < 0 or > 1 || point.Y is < 0 or > 1);
        return t < 0 || discarded ? default : new ReliefHit(true, t, new Vector2(point.X, point.Y), point.Z);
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
