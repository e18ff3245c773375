namespace Relievo;

/// <summary>
/// Casts rays in the world against an object's relief, for picking, decals and foot placement. It finds what the renderer draws
/// with the exact technique, at full detail and without silhouettes. Any number of threads may cast at once, casting allocates
/// nothing, and updates of the height field are followed. For an object that has moved or bent, make a new one.
/// </summary>
public sealed class MeshTracer
{
    private readonly MeshRelief _relief;
    private readonly Vector3[] _positions;
    private readonly int[] _indices;
    private readonly BoxNode[] _nodes;
    private readonly float _handedness;

    /// <summary>Prepares to cast against an object as it is placed now.</summary>
    /// <exception cref="InputException">The mesh's arrays do not fit together.</exception>
    public MeshTracer(SceneObject placed)
    {
        ArgumentNullException.ThrowIfNull(placed);
        placed.Mesh.Validate();
        (Placed, _indices, _handedness) = (placed, placed.Mesh.Indices, placed.Transform.GetDeterminant() < 0 ? -1 : 1);
        _positions = Array.ConvertAll(placed.Mesh.Positions, position => Vector3.Transform(position, placed.Transform));
        _nodes = BoxTree.Build(_positions, _indices);
        _relief = new MeshRelief(placed, _nodes.Length > 0 ? _nodes[0].Box : default);
    }

    /// <summary>The object.</summary>
    public SceneObject Placed { get; }

    /// <summary>
    /// The nearest hit. A ray may also start down in the relief of a single-sided material, between the stones, and run in any
    /// direction from there. A ray without a direction, or with NaN or an infinity in it, misses.
    /// </summary>
    /// <param name="origin">Where the ray starts.</param>
    /// <param name="direction">Of any length.</param>
    /// <param name="maxDistance">In world units.</param>
    public MeshHit Cast(Vector3 origin, Vector3 direction, float maxDistance = float.PositiveInfinity) =>
        Search(origin, direction, maxDistance, anyHit: false);

    /// <summary>Whether the relief lies between two points. To test from a hit, start a little along its normal.</summary>
    public bool IsOccluded(Vector3 from, Vector3 to) => Search(from, to - from, Vector3.Distance(from, to), anyHit: true).Found;

    // The slab test. A ray that lies in a face of the box gives NaN there, which MaxNumber and MinNumber pass over.
    private static bool Crosses(in Bounds box, Vector3 origin, Vector3 inverseDirection, float limit)
    {
        Vector3 low = (box.Min - origin) * inverseDirection, high = (box.Max - origin) * inverseDirection;
        Vector3 enter = Vector3.Min(low, high), leave = Vector3.Max(low, high);
        return float.MaxNumber(float.MaxNumber(enter.X, enter.Y), float.MaxNumber(enter.Z, 0))
            <= 1.00001f * float.MinNumber(float.MinNumber(leave.X, leave.Y), float.MinNumber(leave.Z, limit));
    }

    private MeshHit Search(Vector3 origin, Vector3 direction, float limit, bool anyHit)
    {
        direction = VertexNormals.Unit(direction, default);
        if (direction == default || !float.IsFinite(Vector3.Sum(origin)))
        {
            return default;
        }

        (float lowest, float highest) = Placed.Material.Offsets;
        float layer = Placed.Material.DoubleSided ? 0 : MathF.Max(-lowest, highest);
        (Vector3 inverseDirection, MeshHit nearest) = (Vector3.One / direction, default);
        for (int node = 0; node < _nodes.Length && !(anyHit && nearest.Found);)
        {
            // Relief that stands above its polygon is met before it, so then even a distant polygon may hold the nearest hit.
            (Bounds box, int link) = _nodes[node];
            bool mayCross = Crosses(box, origin, inverseDirection, highest > 0 ? float.MaxValue : limit);
            bool mayHold = Vector3.DistanceSquared(origin, Vector3.ClampNative(origin, box.Min, box.Max)) < layer * layer;
            node = link < 0 || mayCross || mayHold ? node + 1 : link;
            if (link < 0)
            {
                Keep(mayCross ? Through(~link, origin, direction) : default);
                Keep(mayHold ? Within(~link, origin, direction) : default);
            }
        }

        return nearest;

        void Keep(MeshHit hit) => (nearest, limit) = hit.Found && hit.Distance <= limit ? (hit, hit.Distance) : (nearest, limit);
    }

    private MeshHit Through(int triangle, Vector3 origin, Vector3 direction) =>
        Meet(triangle, origin, direction) is (Vector3 weights, >= 0 and float distance, bool front)
            && (front || Placed.Material.DoubleSided)
            ? _relief.Seen(triangle, weights, !front, origin, direction, distance)
            : default;

    private MeshHit Within(int triangle, Vector3 origin, Vector3 direction)
    {
        Vector3 a = _positions[_indices[3 * triangle]], b = _positions[_indices[3 * triangle + 1]];
        Vector3 c = _positions[_indices[3 * triangle + 2]];
        Vector3 down = VertexNormals.Unit(Vector3.Cross(c - a, b - a) * _handedness, default);
        return Meet(triangle, origin, down) is (Vector3 weights, float above, _)
            ? _relief.From(triangle, weights, above, origin, direction)
            : default;
    }

    // Where a line meets a triangle. Two triangles compute their common edge's volume from the same numbers, but for the sign,
    // so no line slips between them.
    private (Vector3 Weights, float Distance, bool Front)? Meet(int triangle, Vector3 origin, Vector3 direction)
    {
        Vector3 a = _positions[_indices[3 * triangle]] - origin, b = _positions[_indices[3 * triangle + 1]] - origin;
        Vector3 c = _positions[_indices[3 * triangle + 2]] - origin;
        (double overA, double overB, double overC) = (Volume(b, c), Volume(c, a), Volume(a, b));
        double sum = overA + overB + overC;
        var weights = new Vector3((float)(overA / sum), (float)(overB / sum), (float)(overC / sum));
        return sum != 0 && Vector3.GreaterThanOrEqualAll(weights, Vector3.Zero)
            ? (weights, Vector3.Dot(weights.X * a + weights.Y * b + weights.Z * c, direction), sum * _handedness < 0)
            : null;

        // In double, where the products are exact: a small triangle far away would lose all its digits in float.
        double Volume(Vector3 p, Vector3 q) => direction.X * ((double)p.Y * q.Z - (double)p.Z * q.Y)
            + direction.Y * ((double)p.Z * q.X - (double)p.X * q.Z) + direction.Z * ((double)p.X * q.Y - (double)p.Y * q.X);
    }
}
