namespace Relievo;

/// <summary>
/// Casts rays in the world against an object's relief, for picking, decals and foot placement. It finds what the renderer draws
/// with the exact technique, at full detail and without silhouettes. Any number of threads may cast at once, casting allocates
/// nothing, and updates of the height field are followed. When the object moves, set <see cref="Transform"/>. A mesh that has
/// bent needs a new tracer.
/// </summary>
public sealed class MeshTracer
{
    private readonly SceneObject _placed;
    private readonly MeshRelief _relief;
    private readonly MeshStack? _stack;
    private readonly Vector3[] _positions;
    private readonly int[] _indices;
    private readonly BvhNode[] _meshNodes;
    private BvhNode[] _nodes = [];
    private Placement _placement;

    /// <summary>Prepares to cast against an object, at first where it is placed now.</summary>
    /// <exception cref="InputException">The mesh's arrays do not fit together, or the material's layers cannot.</exception>
    public MeshTracer(SceneObject placed)
    {
        ArgumentNullException.ThrowIfNull(placed);
        placed.Mesh.Validate();
        (_placed, _positions, _indices) = (placed, [.. placed.Mesh.Positions], placed.Mesh.Indices);
        _meshNodes = Bvh.Build(_positions, _indices);
        _relief = new MeshRelief(placed.Mesh, placed.Material);
        _stack = placed.Material.IsStacked ? new MeshStack(placed.Mesh, placed.Material, _relief) : null;
        Transform = placed.Transform;
    }

    /// <summary>The object, where it stands now.</summary>
    public SceneObject Placed => _placed.Transform.Equals(Transform) ? _placed : _placed with { Transform = Transform };

    /// <summary>
    /// From the mesh's space to the world. Setting it takes the same short time for any mesh, unless it has no inverse, so one
    /// tracer can also serve many copies of an object in turn. Do not set it while another thread casts.
    /// </summary>
    public Matrix4x4 Transform
    {
        get => _placement.ToWorld;
        set
        {
            _placement = new Placement(value);
            _nodes = _placement.Flattens ? Bvh.Build(Array.ConvertAll(_positions, InWorld), _indices) : _meshNodes;
        }
    }

    private Material Material => _placed.Material;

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

    /// <summary>
    /// The ray that a triplanar or blended material was searched along for a hit, and the distance at which it crosses the
    /// polygon.
    /// </summary>
    internal (StackRay Ray, float Distance)? StackRayOf(in MeshHit hit, Vector3 origin, Vector3 direction)
    {
        direction = VertexNormals.Unit(direction, default);
        return hit.Found && Meet(hit.Triangle, origin, direction) is (Vector3 weights, float distance, bool front)
            ? (_stack!.FrameAt(hit.Triangle, weights, !front, _placement).Through(direction), distance)
            : null;
    }

    private MeshHit Search(Vector3 origin, Vector3 direction, float limit, bool anyHit)
    {
        direction = VertexNormals.Unit(direction, default);
        if (direction == default || !float.IsFinite(Vector3.Sum(origin)) || _nodes.Length == 0)
        {
            return default;
        }

        (float lowest, float highest) = _stack?.Offsets ?? Material.Offsets;
        float layer = Material.DoubleSided ? 0 : MathF.Max(-lowest, highest);
        var ray = new BoxRay(origin, direction, _placement, _nodes[0].Box);
        MeshHit nearest = default;
        for (int node = 0; node < _nodes.Length && !(anyHit && nearest.Found);)
        {
            // Relief that stands above its polygon is met before it, so then even a distant polygon may hold the nearest hit.
            (Bounds box, int link) = _nodes[node];
            bool mayCross = ray.Crosses(box, highest > 0 ? float.MaxValue : limit);
            bool mayHold = layer > 0 && ray.StartsNear(box, layer);
            node = link < 0 || mayCross || mayHold ? node + 1 : link;
            if (link < 0)
            {
                Keep(mayCross ? Through(~link, origin, direction) : default);
                Keep(mayHold ? Within(~link, origin, direction, ray, layer) : default);
            }
        }

        return nearest;

        void Keep(MeshHit hit) => (nearest, limit) = hit.Found && hit.Distance <= limit ? (hit, hit.Distance) : (nearest, limit);
    }

    private MeshHit Through(int triangle, Vector3 origin, Vector3 direction)
    {
        if (Meet(triangle, origin, direction) is not (Vector3 weights, >= 0 and float distance, bool front)
            || !(front || Material.DoubleSided))
        {
            return default;
        }

        return _stack is null
            ? _relief.Seen(_relief.FrameAt(triangle, weights, !front, _placement), origin, direction, distance)
            : _stack.Seen(_stack.FrameAt(triangle, weights, !front, _placement), origin, direction, distance);
    }

    private MeshHit Within(int triangle, Vector3 origin, Vector3 direction, in BoxRay ray, float layer)
    {
        (Vector3 a, Vector3 b, Vector3 c) = (Corner(triangle, 0), Corner(triangle, 1), Corner(triangle, 2));
        Vector3 down = VertexNormals.Unit(Vector3.Cross(c - a, b - a) * _placement.Handedness, default);
        if (Meet(triangle, origin, down) is not (Vector3 weights, float above, _))
        {
            return default;
        }

        // A level ray never leaves the relief by its top or bottom, so it ends with the object, grown by the relief.
        float length = ray.Exit(_nodes[0].Box, layer + 0.01f * Material.Depth);
        return _stack is null
            ? _relief.From(_relief.FrameAt(triangle, weights, fromBehind: false, _placement), above, origin, direction, length)
            : _stack.From(_stack.FrameAt(triangle, weights, fromBehind: false, _placement), above, origin, direction, length);
    }

    private Vector3 InWorld(Vector3 position) => Vector3.Transform(position, _placement.ToWorld);

    private Vector3 Corner(int triangle, int corner) => InWorld(_positions[_indices[3 * triangle + corner]]);

    // Where a line meets a triangle. Two triangles compute their common edge's volume from the same numbers, but for the sign,
    // so no line slips between them.
    private (Vector3 Weights, float Distance, bool Front)? Meet(int triangle, Vector3 origin, Vector3 direction)
    {
        Vector3 a = Corner(triangle, 0) - origin, b = Corner(triangle, 1) - origin, c = Corner(triangle, 2) - origin;
        (double overA, double overB, double overC) = (Volume(b, c), Volume(c, a), Volume(a, b));
        double sum = overA + overB + overC;
        var weights = new Vector3((float)(overA / sum), (float)(overB / sum), (float)(overC / sum));
        return sum != 0 && weights is { X: >= 0, Y: >= 0, Z: >= 0 }
            ? (weights, Vector3.Dot(weights.X * a + weights.Y * b + weights.Z * c, direction), sum * _placement.Handedness < 0)
            : null;

        // In double, where the products are exact: a small triangle far away would lose all its digits in float.
        double Volume(Vector3 p, Vector3 q) => direction.X * ((double)p.Y * q.Z - (double)p.Z * q.Y)
            + direction.Y * ((double)p.Z * q.X - (double)p.X * q.Z) + direction.Z * ((double)p.X * q.Y - (double)p.Y * q.X);
    }
}
