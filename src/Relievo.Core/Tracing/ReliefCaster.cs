namespace Relievo;

/// <summary>
/// Takes a ray at a point of a triangle into texture space and its hit back to the world, as polygon.vert, frame.glsl and
/// search.glsl do. <see cref="StackCaster"/> does the same for triplanar and blended materials.
/// </summary>
internal sealed class ReliefCaster(Mesh mesh, Material material)
{
    // In world units. Heights are divided by the depth, which may be 0.
    private const float MinDepth = 1e-9f;

    private readonly Mesh _mesh = mesh;
    private readonly Material _material = material;
    private readonly ReliefTracer _tracer = ReliefTracer.Of(material);
    private readonly UvGradients[] _gradients = UvGradients.AtCorners(mesh, material.HeightMapping.Set);
    private readonly Vector4[]? _islands = material.Edges == EdgeMode.Wrap
        ? null
        : UvIslands.Limits(mesh, material.HeightMapping.Set, material.HeightTransform);

    private float Depth => MathF.Max(_material.Depth, MinDepth);

    /// <summary>The hit of a ray that crosses the polygon at the frame, <paramref name="distance"/> from its origin.</summary>
    public MeshHit CastThrough(in SurfaceFrame frame, Vector3 origin, Vector3 direction, float distance)
    {
        var onPolygon = new Vector3(frame.Uv, _material.PolygonLevel);
        if (!_material.HasRelief)
        {
            return ToWorldHit(frame, onPolygon, origin, direction, distance);
        }

        // The search runs from the highest texel, but not from behind the origin, to the lowest.
        Vector3 velocity = frame.Velocity(direction, Depth);
        velocity.Z = -frame.Descent(direction) / Depth;
        float enter = MathF.Max((_material.Height.Top - onPolygon.Z) / velocity.Z, -distance);
        float length = MathF.Max((_material.Height.Bottom - onPolygon.Z) / velocity.Z - enter, 0);
        var ray = new ReliefRay(onPolygon + velocity * enter, velocity * length);

        // The ray ends on the lowest texel, so only rounding can make it miss.
        ReliefHit hit = _tracer.TraceWithin(ray, frame.Island);
        float t = hit.Found ? hit.T : 1;
        return ToWorldHit(frame, ray.Start + t * ray.Delta, origin, direction, distance + enter + t * length);
    }

    /// <summary>
    /// The hit of a ray that starts within the relief's range, <paramref name="above"/> world units over the frame. It misses if
    /// it starts over that range or under the surface.
    /// </summary>
    public MeshHit CastFromInside(in SurfaceFrame frame, float above, Vector3 origin, Vector3 direction, float length)
    {
        var start = new Vector3(frame.Uv, _material.PolygonLevel + above / Depth);
        if (start.Z > MathF.Max(_material.Height.Top, _material.PolygonLevel)
            || start.Z <= _material.HeightAt(_tracer.Confine(frame.Uv, frame.Island)))
        {
            return default;
        }

        var ray = new ReliefRay(start, frame.Velocity(direction, Depth) * length);
        ReliefHit hit = _tracer.TraceWithin(ray, frame.Island);
        return hit.Found ? ToWorldHit(frame, new Vector3(hit.Uv, hit.Height), origin, direction, hit.T * length) : default;
    }

    /// <summary>Interpolates the frame at barycentric <paramref name="weights"/> of a triangle.</summary>
    public SurfaceFrame FrameAt(int triangle, Vector3 weights, bool fromBehind, in Placement placement)
    {
        Vector3 normal = default;
        Vector3 gradientU = default;
        Vector3 gradientV = default;
        Vector2 uv = default;
        for (int i = 0; i < 3; i++)
        {
            int corner = 3 * triangle + i;
            int vertex = _mesh.Indices[corner];
            float weight = weights.GetElement(i);
            normal += weight * VertexNormals.Unit(Vector3.TransformNormal(_mesh.Normals[vertex], placement.ForNormals), default);
            gradientU += weight * _gradients[corner].U;
            gradientV += weight * _gradients[corner].V;
            uv += weight * _mesh.UvSet(_material.HeightMapping.Set)[vertex];
        }

        // The gradients go into the world as normals do, and from the mesh's UVs to the height's by the chain rule.
        Matrix3x2 toHeight = _material.HeightTransform;
        gradientU = Vector3.TransformNormal(gradientU, placement.ForNormals);
        gradientV = Vector3.TransformNormal(gradientV, placement.ForNormals);
        normal = VertexNormals.Unit(fromBehind ? -normal : normal, default);
        UvGradients gradients = new UvGradients(
            toHeight.M11 * gradientU + toHeight.M21 * gradientV,
            toHeight.M12 * gradientU + toHeight.M22 * gradientV).AlongSurface(normal);

        (int a, int b, int c) = _mesh.Triangle(triangle);
        Vector3[] positions = _mesh.Positions;
        var faceNormal = Vector3.Cross(positions[b] - positions[a], positions[c] - positions[a]);
        faceNormal = Vector3.TransformNormal(faceNormal, placement.ForNormals);
        float alongNormal = Vector3.Dot(faceNormal, normal);
        faceNormal = MathF.Abs(alongNormal) > 1e-30f ? faceNormal / alongNormal : default;
        Vector4 island = _islands?[a] ?? default;
        return new SurfaceFrame(triangle, Vector2.Transform(uv, toHeight), normal, faceNormal, gradients, island);
    }

    public bool IsCutOut(in SurfaceFrame frame, Vector2 uv) =>
        _material.Opacity is not null && AlphaTest.IsCutOut(_mesh, _material, frame.Triangle, _tracer.Confine(uv, frame.Island));

    // A miss, if the point is discarded or cut out.
    private MeshHit ToWorldHit(in SurfaceFrame frame, Vector3 uvh, Vector3 origin, Vector3 direction, float distance)
    {
        Vector2 uv = uvh.AsVector2();
        Vector2 inside = _tracer.Confine(uv, frame.Island);
        Vector3 normal;
        if (_material.Filter == TexelFilter.Nearest)
        {
            (normal, Vector2 inBox) = Boxes.NearestFace(_material, new Vector3(inside, uvh.Z), frame.Normal, frame.Gradients);
            uv += inBox - inside;
        }
        else
        {
            // Along an axis on which the point was clamped to its island, the surface is level.
            Vector2 slope = _material.Height.Slope(inside, _tracer.Edges);
            slope = new Vector2(inside.X == uv.X ? slope.X : 0, inside.Y == uv.Y ? slope.Y : 0);
            normal = frame.Normal - _material.Depth * (slope.X * frame.Gradients.U + slope.Y * frame.Gradients.V);
        }

        bool isDiscarded = _material.Edges == EdgeMode.Discard && frame.IsOutsideIsland(uv);
        if (isDiscarded || IsCutOut(frame, uv))
        {
            return default;
        }

        Vector3 position = origin + distance * direction;
        return new MeshHit(true, distance, position, VertexNormals.Unit(normal, -direction), uv, frame.Triangle);
    }
}
