namespace Relievo;

/// <summary>Casts a ray at a point of a triangle against a triplanar or blended material.</summary>
internal sealed class StackCaster(Mesh mesh, Material material, ReliefCaster plain)
{
    // A ray ends this fraction of the span under the lowest that the surface can be, so that rounding cannot let it through.
    private const float FloorMargin = 0.01f;

    private StackSurface _surface = new(material);

    /// <inheritdoc cref="Material.Offsets"/>
    public (float Lowest, float Highest) Offsets => CurrentSurface().Stack.Offsets;

    /// <inheritdoc cref="ReliefCaster.CastThrough"/>
    public MeshHit CastThrough(in StackFrame frame, Vector3 origin, Vector3 direction, float distance)
    {
        StackRay ray = frame.ViewRay(direction);
        MaterialStack stack = ray.Surface.Stack;
        float margin = FloorMargin * stack.Span;
        float enter = MathF.Max(stack.Highest / ray.Rise, -distance);
        float leave = MathF.Max((stack.Floor - margin) / ray.Rise, enter + margin);
        return ray.Trace(enter, leave) is (float along, int sheet)
            ? ToWorldHit(frame, ray, sheet, along, origin, direction, distance)
            : default;
    }

    /// <inheritdoc cref="ReliefCaster.CastFromInside"/>
    public MeshHit CastFromInside(in StackFrame frame, float above, Vector3 origin, Vector3 direction, float length)
    {
        StackRay ray = frame.RayFrom(above, direction);
        MaterialStack stack = ray.Surface.Stack;
        if (above > MathF.Max(stack.Highest, 0) || above <= ray.OffsetAt(0))
        {
            return default;
        }

        // Unless the ray is level, it leaves the relief by its top or its floor.
        if (ray.Rise != 0)
        {
            float exitOffset = ray.Rise > 0 ? stack.Highest : stack.Floor - FloorMargin * stack.Span;
            length = MathF.Min(length, (exitOffset - above) / ray.Rise);
        }

        return ray.Trace(0, length) is (float along, int sheet)
            ? ToWorldHit(frame, ray, sheet, along, origin, direction, 0)
            : default;
    }

    /// <inheritdoc cref="ReliefCaster.FrameAt"/>
    public StackFrame FrameAt(int triangle, Vector3 weights, bool fromBehind, in Placement placement) =>
        new(CurrentSurface(), mesh, plain.FrameAt(triangle, weights, fromBehind, placement), weights, placement);

    // An update may change the span, and with it every sheet. Threads that notice at once make equal surfaces, and any will do.
    private StackSurface CurrentSurface()
    {
        if (_surface.Stack.IsStale)
        {
            _surface = new StackSurface(material);
        }

        return _surface;
    }

    private MeshHit ToWorldHit(
        in StackFrame frame, in StackRay ray, int sheet, float along, Vector3 origin, Vector3 direction, float toPolygon)
    {
        // A blend's layers have no opacity.
        Vector2 uv = ray.UvAt(sheet, along);
        if (material.Blend is null && plain.IsCutOut(frame.Polygon, uv))
        {
            return default;
        }

        float distance = toPolygon + along;
        Vector3 normal = VertexNormals.Unit(frame.Normal(ray, sheet, along), -direction);
        return new MeshHit(true, distance, origin + distance * direction, normal, uv, frame.Polygon.Triangle)
        {
            Layer = sheet / ray.Surface.Stack.Projections,
        };
    }
}
