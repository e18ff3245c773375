namespace Relievo;

/// <summary>
/// Casts rays in the world against an object's relief, for picking, decals and foot placement. It finds what the renderer draws
/// with the exact technique, at full detail and without silhouettes. Any number of threads may cast at once, casting allocates
/// nothing, and updates of the height field are followed. When the object moves, set <see cref="Transform"/>. A mesh that has
/// bent needs a new tracer.
/// </summary>
public sealed class MeshTracer
{
    // A ray from inside the relief runs this fraction of the depth beyond the object's bounds, to allow for rounding.
    private const float BoundsMargin = 0.01f;

    private readonly SceneObject _placed;
    private readonly ReliefCaster _relief;
    private readonly StackCaster? _stack;
    private readonly Vector3[] _positions;
    private readonly int[] _indices;
    private readonly BvhNode[] _meshNodes;

    // The mesh's own BVH, or one built in the world while the transform has no inverse.
    private BvhNode[] _nodes = [];
    private Placement _placement;

    /// <summary>Prepares to cast against an object, at first where it is placed now.</summary>
    /// <exception cref="InputException">The mesh's arrays do not fit together, or the material's layers cannot.</exception>
    public MeshTracer(SceneObject placed)
    {
        ArgumentNullException.ThrowIfNull(placed);
        placed.Mesh.Validate();
        _placed = placed;
        _positions = [.. placed.Mesh.Positions];
        _indices = placed.Mesh.Indices;
        _meshNodes = Bvh.Build(_positions, _indices);
        _relief = new ReliefCaster(placed.Mesh, placed.Material);
        _stack = placed.Material.IsStacked ? new StackCaster(placed.Mesh, placed.Material, _relief) : null;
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
        if (!hit.Found || Intersect(hit.Triangle, origin, direction) is not { } crossing)
        {
            return null;
        }

        StackFrame frame = _stack!.FrameAt(hit.Triangle, crossing.Weights, !crossing.IsFront, _placement);
        return (frame.ViewRay(direction), crossing.Distance);
    }

    private MeshHit Search(Vector3 origin, Vector3 direction, float limit, bool anyHit)
    {
        direction = VertexNormals.Unit(direction, default);
        if (direction == default || !float.IsFinite(Vector3.Sum(origin)) || _nodes.Length == 0)
        {
            return default;
        }

        // An origin within this distance of a triangle may be inside its relief.
        (float lowest, float highest) = _stack?.Offsets ?? Material.Offsets;
        float thickness = Material.DoubleSided ? 0 : MathF.Max(-lowest, highest);

        var ray = new BvhRay(origin, direction, _placement, _nodes[0].Box);
        MeshHit nearest = default;
        int index = 0;
        while (index < _nodes.Length)
        {
            // Relief that stands above its polygon is met before it, so then even a distant polygon may hold the nearest hit.
            BvhNode node = _nodes[index];
            bool mayCross = ray.Crosses(node.Box, highest > 0 ? float.MaxValue : limit);
            bool mayStartInside = thickness > 0 && ray.StartsNear(node.Box, thickness);
            if (!node.IsLeaf)
            {
                index = mayCross || mayStartInside ? index + 1 : node.NextOnMiss;
                continue;
            }

            if (mayCross)
            {
                KeepIfNearer(CastThrough(node.Triangle, origin, direction));
            }

            if (mayStartInside)
            {
                KeepIfNearer(CastFromInside(node.Triangle, origin, direction, ray, thickness));
            }

            if (anyHit && nearest.Found)
            {
                break;
            }

            index++;
        }

        return nearest;

        void KeepIfNearer(in MeshHit hit)
        {
            if (hit.Found && hit.Distance <= limit)
            {
                nearest = hit;
                limit = hit.Distance;
            }
        }
    }

    // The relief that is seen through a triangle.
    private MeshHit CastThrough(int triangle, Vector3 origin, Vector3 direction)
    {
        if (Intersect(triangle, origin, direction) is not { Distance: >= 0 } crossing)
        {
            return default;
        }

        bool fromBehind = !crossing.IsFront;
        if (fromBehind && !Material.DoubleSided)
        {
            return default;
        }

        (Vector3 weights, float distance, _) = crossing;
        return _stack is null
            ? _relief.CastThrough(_relief.FrameAt(triangle, weights, fromBehind, _placement), origin, direction, distance)
            : _stack.CastThrough(_stack.FrameAt(triangle, weights, fromBehind, _placement), origin, direction, distance);
    }

    // The relief of a triangle that the origin lies straight over or under.
    private MeshHit CastFromInside(int triangle, Vector3 origin, Vector3 direction, in BvhRay ray, float thickness)
    {
        Vector3 a = Corner(triangle, 0);
        Vector3 b = Corner(triangle, 1);
        Vector3 c = Corner(triangle, 2);
        Vector3 down = VertexNormals.Unit(Vector3.Cross(c - a, b - a) * _placement.Handedness, default);
        if (Intersect(triangle, origin, down) is not (Vector3 weights, float above, _))
        {
            return default;
        }

        // A level ray never leaves the relief by its top or bottom, so it ends with the object, grown by the relief.
        float length = ray.Exit(_nodes[0].Box, thickness + BoundsMargin * Material.Depth);
        if (_stack is null)
        {
            SurfaceFrame frame = _relief.FrameAt(triangle, weights, fromBehind: false, _placement);
            return _relief.CastFromInside(frame, above, origin, direction, length);
        }

        StackFrame stackFrame = _stack.FrameAt(triangle, weights, fromBehind: false, _placement);
        return _stack.CastFromInside(stackFrame, above, origin, direction, length);
    }

    private Vector3 InWorld(Vector3 position) => Vector3.Transform(position, _placement.ToWorld);

    private Vector3 Corner(int triangle, int corner) => InWorld(_positions[_indices[3 * triangle + corner]]);

    // A watertight test of a line against a triangle. A corner's weight is the signed volume that the direction spans with the
    // opposite edge. Two triangles compute their common edge's volume from the same numbers, so no line slips between them.
    private Crossing? Intersect(int triangle, Vector3 origin, Vector3 direction)
    {
        Vector3 a = Corner(triangle, 0) - origin;
        Vector3 b = Corner(triangle, 1) - origin;
        Vector3 c = Corner(triangle, 2) - origin;
        double volumeA = Volume(b, c);
        double volumeB = Volume(c, a);
        double volumeC = Volume(a, b);
        double sum = volumeA + volumeB + volumeC;
        var weights = new Vector3((float)(volumeA / sum), (float)(volumeB / sum), (float)(volumeC / sum));
        if (sum == 0 || weights is not { X: >= 0, Y: >= 0, Z: >= 0 })
        {
            return null;
        }

        float distance = Vector3.Dot(weights.X * a + weights.Y * b + weights.Z * c, direction);
        return new Crossing(weights, distance, IsFront: sum * _placement.Handedness < 0);

        // direction · (p × q) in double, where the products are exact. A small triangle far away would lose its digits in float.
        double Volume(Vector3 p, Vector3 q) =>
            direction.X * ((double)p.Y * q.Z - (double)p.Z * q.Y)
            + direction.Y * ((double)p.Z * q.X - (double)p.X * q.Z)
            + direction.Z * ((double)p.X * q.Y - (double)p.Y * q.X);
    }

    /// <summary>Where a line crosses a triangle: barycentric weights, and a distance, negative behind the origin.</summary>
    private readonly record struct Crossing(Vector3 Weights, float Distance, bool IsFront);
}
