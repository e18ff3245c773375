namespace Relievo;

/// <summary>A point on a triplanar or blended mesh, with the gradients that extrapolate its attributes.</summary>
internal readonly struct StackFrame
{
    // The step of the central difference that gives the slope of a sheet's sinking, as a fraction of the span.
    private const float DifferenceStep = 0.01f;

    private readonly StackSurface _surface;
    private readonly SurfaceFrame _frame;
    private readonly StackPoint _point;

    // How the attributes change from the triangle's first corner to the other two, and the gradients of those corners' weights.
    private readonly StackPoint _toSecond, _toThird;
    private readonly Vector3 _secondGradient, _thirdGradient;

    /// <param name="surface">The material's surface.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="frame">The polygon's frame at the point.</param>
    /// <param name="weights">Of the triangle's corners.</param>
    /// <param name="placement">Where the mesh stands.</param>
    public StackFrame(StackSurface surface, Mesh mesh, in SurfaceFrame frame, Vector3 weights, in Placement placement)
    {
        Material material = surface.Stack.Material;
        (int a, int b, int c) = mesh.Triangle(frame.Triangle);
        var first = StackPoint.AtVertex(mesh, a, material, placement);
        _toSecond = StackPoint.AtVertex(mesh, b, material, placement) - first;
        _toThird = StackPoint.AtVertex(mesh, c, material, placement) - first;
        _surface = surface;
        _frame = frame;
        _point = first + weights.Y * _toSecond + weights.Z * _toThird;

        // The basis dual to the two edges and the smooth normal gives the gradients of the corners' weights.
        var second = Vector3.TransformNormal(mesh.Positions[b] - mesh.Positions[a], placement.ToWorld);
        var third = Vector3.TransformNormal(mesh.Positions[c] - mesh.Positions[a], placement.ToWorld);
        float volume = Vector3.Dot(Vector3.Cross(second, third), frame.Normal);
        float inverse = MathF.Abs(volume) > 1e-30f ? 1 / volume : 0;
        _secondGradient = Vector3.Cross(third, frame.Normal) * inverse;
        _thirdGradient = Vector3.Cross(frame.Normal, second) * inverse;
    }

    public SurfaceFrame Polygon => _frame;

    /// <summary>The view ray through the point.</summary>
    public StackRay ViewRay(Vector3 direction) => new(_surface, _point, Rate(direction), 0, -_frame.Descent(direction));

    /// <summary>The ray that starts <paramref name="above"/> metres over the point.</summary>
    public StackRay RayFrom(float above, Vector3 direction) =>
        new(_surface, _point, Rate(direction), above, Vector3.Dot(_frame.Normal, direction));

    /// <summary>The normal of a sheet, not of unit length, at a distance along a ray. The slope of its sinking counts.</summary>
    public Vector3 Normal(in StackRay ray, int sheet, float distance)
    {
        Material layer = _surface.Layer(sheet);
        Vector2 slope = layer.Depth * layer.Height.Slope(ray.UvAt(sheet, distance), EdgeMode.Wrap);
        StackPoint hit = ray.Point + distance * ray.Rate;
        Span<float> ahead = stackalloc float[StackSurface.MostSheets];
        Span<float> behind = stackalloc float[StackSurface.MostSheets];
        float step = DifferenceStep * _surface.Stack.Span;

        // normal = n − ∇(height − sinking), one world axis at a time.
        Vector3 normal = _frame.Normal;
        for (int i = 0; i < 3; i++)
        {
            Vector3 axis = Axes.Unit(i);
            StackPoint rate = Rate(axis);
            _surface.Sinking(hit + step * rate, ahead);
            _surface.Sinking(hit - step * rate, behind);
            float heightSlope = Vector2.Dot(slope, _surface.UvShift(sheet, rate, _point.Signs));
            float sinkingSlope = (ahead[sheet] - behind[sheet]) / (2 * step);
            normal -= axis * (heightSlope - sinkingSlope);
        }

        return normal;
    }

    // How the attributes change over one metre along a direction.
    private StackPoint Rate(Vector3 direction) =>
        Vector3.Dot(_secondGradient, direction) * _toSecond + Vector3.Dot(_thirdGradient, direction) * _toThird;
}
