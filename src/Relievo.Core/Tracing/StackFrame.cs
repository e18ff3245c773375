namespace Relievo;

/// <summary>A point of a triangle of a triplanar or blended material, and how its attributes run on from there.</summary>
internal readonly struct StackFrame
{
    private readonly StackSurface _surface;
    private readonly MeshRelief.Frame _frame;
    private readonly StackPoint _point, _toSecond, _toThird;
    private readonly Vector3 _secondGradient, _thirdGradient;

    /// <param name="surface">The material's surface.</param>
    /// <param name="mesh">The mesh.</param>
    /// <param name="frame">The polygon's frame at the point.</param>
    /// <param name="weights">Of the triangle's corners.</param>
    /// <param name="placement">Where the mesh stands.</param>
    public StackFrame(StackSurface surface, Mesh mesh, in MeshRelief.Frame frame, Vector3 weights, in Placement placement)
    {
        Material material = surface.Stack.Material;
        (int a, int b, int c) =
            (mesh.Indices[3 * frame.Triangle], mesh.Indices[3 * frame.Triangle + 1], mesh.Indices[3 * frame.Triangle + 2]);
        var first = StackPoint.AtVertex(mesh, a, material, placement);
        _toSecond = StackPoint.AtVertex(mesh, b, material, placement) - first;
        _toThird = StackPoint.AtVertex(mesh, c, material, placement) - first;
        (_surface, _frame, _point) = (surface, frame, first + weights.Y * _toSecond + weights.Z * _toThird);

        // The basis dual to the two edges and the smooth normal gives the gradients of the corners' weights.
        var second = Vector3.TransformNormal(mesh.Positions[b] - mesh.Positions[a], placement.ToWorld);
        var third = Vector3.TransformNormal(mesh.Positions[c] - mesh.Positions[a], placement.ToWorld);
        float volume = Vector3.Dot(Vector3.Cross(second, third), frame.Normal);
        float inverse = MathF.Abs(volume) > 1e-30f ? 1 / volume : 0;
        (_secondGradient, _thirdGradient) =
            (Vector3.Cross(third, frame.Normal) * inverse, Vector3.Cross(frame.Normal, second) * inverse);
    }

    public MeshRelief.Frame Polygon => _frame;

    /// <summary>The view ray through the point.</summary>
    public StackRay Through(Vector3 direction) => new(_surface, _point, Rate(direction), 0, -_frame.Fall(direction));

    /// <summary>The ray that starts so many metres above the point.</summary>
    public StackRay From(float above, Vector3 direction) =>
        new(_surface, _point, Rate(direction), above, Vector3.Dot(_frame.Normal, direction));

    /// <summary>The normal of a sheet, not of unit length, at a distance along a ray. The slope of its sinking counts.</summary>
    public Vector3 Normal(in StackRay ray, int sheet, float distance)
    {
        Material layer = _surface.Layer(sheet);
        Vector2 slope = layer.Depth * layer.Height.Slope(ray.UvAt(sheet, distance), EdgeMode.Wrap);
        StackPoint hit = ray.Point + distance * ray.Rate;
        Span<float> ahead = stackalloc float[StackSurface.MostSheets], behind = stackalloc float[StackSurface.MostSheets];
        float step = 0.01f * _surface.Stack.Span;
        Vector3 normal = _frame.Normal;
        for (int i = 0; i < 3; i++)
        {
            Vector3 axis = i == 0 ? Vector3.UnitX : i == 1 ? Vector3.UnitY : Vector3.UnitZ;
            StackPoint rate = Rate(axis);
            _surface.Sinking(hit + step * rate, ahead);
            _surface.Sinking(hit - step * rate, behind);
            float rise = Vector2.Dot(slope, _surface.UvShift(sheet, rate, _point.Signs));
            normal -= axis * (rise - (ahead[sheet] - behind[sheet]) / (2 * step));
        }

        return normal;
    }

    private StackPoint Rate(Vector3 direction) =>
        Vector3.Dot(_secondGradient, direction) * _toSecond + Vector3.Dot(_thirdGradient, direction) * _toThird;
}
