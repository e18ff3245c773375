namespace Relievo;

/// <summary>What <see cref="MeshRelief"/> is to a plain material, for a triplanar or blended one.</summary>
internal sealed class MeshStack(Mesh mesh, Material material, MeshRelief relief)
{
    private StackSurface _surface = new(material);

    /// <inheritdoc cref="Material.Offsets"/>
    public (float Lowest, float Highest) Offsets => Surface.Stack.Offsets;

    // An update may change the span, and with it every sheet. Threads that notice at once make equal surfaces, and any will do.
    private StackSurface Surface => _surface.Stack.IsStale ? _surface = new StackSurface(material) : _surface;

    /// <inheritdoc cref="MeshRelief.Seen"/>
    public MeshHit Seen(in StackFrame frame, Vector3 origin, Vector3 direction, float distance)
    {
        StackRay ray = frame.Through(direction);
        MaterialStack stack = ray.Surface.Stack;

        // The ray ends a little under the lowest that the surface can be, so that rounding cannot let it through.
        float enter = MathF.Max(stack.Highest / ray.Rise, -distance);
        float leave = MathF.Max((stack.Floor - 0.01f * stack.Span) / ray.Rise, enter + 0.01f * stack.Span);
        return ray.Trace(enter, leave) is (float along, int sheet)
            ? Hit(frame, ray, sheet, along, origin, direction, distance) : default;
    }

    /// <inheritdoc cref="MeshRelief.From"/>
    public MeshHit From(in StackFrame frame, float above, Vector3 origin, Vector3 direction, float length)
    {
        StackRay ray = frame.From(above, direction);
        MaterialStack stack = ray.Surface.Stack;
        if (above > MathF.Max(stack.Highest, 0) || above <= ray.OffsetAt(0))
        {
            return default;
        }

        // However long the ray is, it leaves the relief by its top or its floor.
        float bound = ray.Rise > 0 ? stack.Highest : stack.Floor - 0.01f * stack.Span;
        length = ray.Rise == 0 ? length : MathF.Min(length, (bound - above) / ray.Rise);
        return ray.Trace(0, length) is (float along, int sheet) ? Hit(frame, ray, sheet, along, origin, direction, 0) : default;
    }

    public StackFrame FrameAt(int triangle, Vector3 weights, bool fromBehind, in Placement placement) =>
        new(Surface, mesh, relief.FrameAt(triangle, weights, fromBehind, placement), weights, placement);

    private MeshHit Hit(
        in StackFrame frame, in StackRay ray, int sheet, float along, Vector3 origin, Vector3 direction, float toPolygon)
    {
        // A blend's layers have no opacity.
        if (material.Blend is null && relief.IsCutOut(frame.Polygon, ray.UvAt(sheet, along)))
        {
            return default;
        }

        float distance = toPolygon + along;
        Vector3 normal = VertexNormals.Unit(frame.Normal(ray, sheet, along), -direction);
        return new MeshHit(true, distance, origin + distance * direction, normal, ray.UvAt(sheet, along), frame.Polygon.Triangle)
        {
            Layer = sheet / ray.Surface.Stack.Projections,
        };
    }
}
