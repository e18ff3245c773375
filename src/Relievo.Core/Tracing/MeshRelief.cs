namespace Relievo;

/// <summary>
/// Takes a ray at a point of a triangle into texture space and its hit back to the world, as polygon.vert, frame.glsl and
/// search.glsl do.
/// </summary>
internal sealed class MeshRelief(Mesh mesh, Material material)
{
    // RELIEF_MIN_COSINE: a view ray is never flatter than this.
    private const float LeastCosine = 0.004f;

    private readonly Mesh _mesh = mesh;
    private readonly Material _material = material;
    private readonly ReliefTracer _tracer = ReliefTracer.Of(material);
    private readonly UvGradients[] _gradients = UvGradients.AtCorners(mesh, material.HeightMapping.Set);
    private readonly Vector4[]? _islands = material.Edges == EdgeMode.Wrap ? null
        : UvIslands.Limits(mesh, material.HeightMapping.Set, material.HeightTransform);

    private float Depth => MathF.Max(_material.Depth, 1e-9f);

    /// <summary>What is seen through a point of a triangle, <paramref name="distance"/> along the ray.</summary>
    public MeshHit Seen(in Frame frame, Vector3 origin, Vector3 direction, float distance)
    {
        Vector3 velocity = frame.Velocity(direction, Depth), point = new(frame.Uv, _material.PolygonLevel);
        if (!_material.HasRelief)
        {
            return Hit(frame, point, origin, direction, distance);
        }

        velocity.Z = -frame.Fall(direction) / Depth;
        float enter = MathF.Max((_material.Height.Top - point.Z) / velocity.Z, -distance);
        float length = MathF.Max((_material.Height.Bottom - point.Z) / velocity.Z - enter, 0);
        var ray = new ReliefRay(point + velocity * enter, velocity * length);

        // The ray ends on the lowest texel, so only rounding can make it miss.
        float t = _tracer.TraceWithin(ray, frame.Island) is { Found: true } hit ? hit.T : 1;
        return Hit(frame, ray.Start + t * ray.Delta, origin, direction, distance + enter + t * length);
    }

    /// <summary>
    /// What a ray meets that starts <paramref name="above"/> a point of a triangle, if that is in the open part of the relief.
    /// </summary>
    public MeshHit From(in Frame frame, float above, Vector3 origin, Vector3 direction, float length)
    {
        var start = new Vector3(frame.Uv, _material.PolygonLevel + above / Depth);
        if (start.Z > MathF.Max(_material.Height.Top, _material.PolygonLevel) || start.Z <= Surface(frame, frame.Uv))
        {
            return default;
        }

        Vector3 velocity = frame.Velocity(direction, Depth);
        return _tracer.TraceWithin(new ReliefRay(start, velocity * length), frame.Island) is { Found: true } hit
            ? Hit(frame, new Vector3(hit.Uv, hit.Height), origin, direction, hit.T * length)
            : default;
    }

    public Frame FrameAt(int triangle, Vector3 weights, bool fromBehind, in Placement placement)
    {
        (Vector3 normal, Vector3 u, Vector3 v, Vector2 uv) = (default, default, default, default);
        for (int i = 0, corner = 3 * triangle; i < 3; i++, corner++)
        {
            int vertex = _mesh.Indices[corner];
            float weight = weights.GetElement(i);
            normal += weight * VertexNormals.Unit(Vector3.TransformNormal(_mesh.Normals[vertex], placement.ForNormals), default);
            (u, v) = (u + weight * _gradients[corner].U, v + weight * _gradients[corner].V);
            uv += weight * _mesh.UvSet(_material.HeightMapping.Set)[vertex];
        }

        Matrix3x2 map = _material.HeightTransform;
        (u, v) = (Vector3.TransformNormal(u, placement.ForNormals), Vector3.TransformNormal(v, placement.ForNormals));
        normal = VertexNormals.Unit(fromBehind ? -normal : normal, default);
        UvGradients gradients = new UvGradients(map.M11 * u + map.M21 * v, map.M12 * u + map.M22 * v).AlongSurface(normal);
        Vector3 first = _mesh.Positions[_mesh.Indices[3 * triangle]];
        var plane = Vector3.Cross(
            _mesh.Positions[_mesh.Indices[3 * triangle + 1]] - first, _mesh.Positions[_mesh.Indices[3 * triangle + 2]] - first);
        plane = Vector3.TransformNormal(plane, placement.ForNormals);
        plane = Vector3.Dot(plane, normal) is var lean && MathF.Abs(lean) > 1e-30f ? plane / lean : default;
        return new Frame(
            triangle, Vector2.Transform(uv, map), normal, plane, gradients, _islands?[_mesh.Indices[3 * triangle]] ?? default);
    }

    private MeshHit Hit(in Frame frame, Vector3 uvh, Vector3 origin, Vector3 direction, float distance)
    {
        Vector2 uv = uvh.AsVector2();
        Vector2 inside = _tracer.Confine(uv, frame.Island);
        Vector3 normal;
        if (_material.Filter == TexelFilter.Nearest)
        {
            (normal, Vector2 inBox) = Boxes.Face(_material, new Vector3(inside, uvh.Z), frame.Normal, frame.Gradients);
            uv += inBox - inside;
        }
        else
        {
            // Along an axis on which the island holds the point back, the surface is level.
            Vector2 slope = _material.Height.Slope(inside, _tracer.Edges);
            slope = new Vector2(inside.X == uv.X ? slope.X : 0, inside.Y == uv.Y ? slope.Y : 0);
            normal = frame.Normal - _material.Depth * (slope.X * frame.Gradients.U + slope.Y * frame.Gradients.V);
        }

        bool outside = uv.X < frame.Island.X || uv.Y < frame.Island.Y || uv.X > frame.Island.Z || uv.Y > frame.Island.W;
        if ((outside && _material.Edges == EdgeMode.Discard) || IsCutOut(frame, uv))
        {
            return default;
        }

        return new MeshHit(
            true, distance, origin + distance * direction, VertexNormals.Unit(normal, -direction), uv, frame.Triangle);
    }

    private float Surface(in Frame frame, Vector2 uv) =>
        _material.HeightAt(_tracer.Confine(uv, frame.Island));

    public bool IsCutOut(in Frame frame, Vector2 uv)
    {
        if (_material.Opacity is not { } map || !Matrix3x2.Invert(_material.HeightTransform, out Matrix3x2 toMesh))
        {
            return false;
        }

        uv = Vector2.Transform(_tracer.Confine(uv, frame.Island), toMesh);
        if (map.Mapping.Set != _material.HeightMapping.Set
            && Matrix3x2.Invert(UvsOf(frame.Triangle, _material.HeightMapping.Set), out Matrix3x2 toWeights))
        {
            uv = Vector2.Transform(uv, toWeights * UvsOf(frame.Triangle, map.Mapping.Set));
        }

        PixelImage<byte> image = map.Image;
        uv = Vector2.Transform(uv, map.Mapping.Transform) * _material.Tiling;
        Vector2 texel = uv * new Vector2(image.Width, image.Height) - new Vector2(0.5f);
        Vector2 cell = new(MathF.Floor(texel.X), MathF.Floor(texel.Y)), share = texel - cell;
        share = _material.Filter == TexelFilter.Nearest ? new Vector2(share.X < 0.5f ? 0 : 1, share.Y < 0.5f ? 0 : 1) : share;
        float opacity = float.Lerp(float.Lerp(At(0, 0), At(1, 0), share.X), float.Lerp(At(0, 1), At(1, 1), share.X), share.Y);
        return opacity < _material.OpacityCutoff * byte.MaxValue;

        float At(int i, int j) => image[Address((int)cell.X + i, image.Width, map.WrapU),
            Address((int)cell.Y + j, image.Height, map.WrapV)][map.Channel];
    }

    private int Address(int index, int size, TextureWrap? wrap)
    {
        int inPair = HeightField.Address(index, 2 * size, EdgeMode.Wrap);
        EdgeMode edges = wrap is null ? _material.Edges : wrap == TextureWrap.Repeat ? EdgeMode.Wrap : EdgeMode.Clamp;
        return wrap == TextureWrap.Mirror ? Math.Min(inPair, 2 * size - 1 - inPair) : HeightField.Address(index, size, edges);
    }

    // From the weights of a triangle's second and third corners to a UV set.
    private Matrix3x2 UvsOf(int triangle, int set)
    {
        Vector2[] uvs = _mesh.UvSet(set);
        Vector2 first = uvs[_mesh.Indices[3 * triangle]];
        return Matrix3x2.Create(
            uvs[_mesh.Indices[3 * triangle + 1]] - first, uvs[_mesh.Indices[3 * triangle + 2]] - first, first);
    }

    public readonly record struct Frame(
        int Triangle, Vector2 Uv, Vector3 Normal, Vector3 Plane, UvGradients Gradients, Vector4 Island)
    {
        /// <summary>How u, v and height change over one unit of a direction.</summary>
        public Vector3 Velocity(Vector3 direction, float depth) =>
            new(Vector3.Dot(Gradients.U, direction), Vector3.Dot(Gradients.V, direction), Vector3.Dot(Normal, direction) / depth);

        /// <summary>
        /// How far a view ray falls over one unit, as reliefSlant has it: a smooth normal may lean away from the eye, and the
        /// triangle's own plane cannot.
        /// </summary>
        public float Fall(Vector3 direction) =>
            MathF.Max(MathF.Max(-Vector3.Dot(Normal, direction), -0.5f * Vector3.Dot(Plane, direction)), LeastCosine);
    }
}
