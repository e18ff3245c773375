namespace Relievo;

/// <summary>A ray of the world in the space of a mesh's boxes. Distances along it stay in world units.</summary>
internal readonly struct BoxRay
{
    // Boxes are tested in one space and triangles in another. This share of the coordinates covers the rounding between them.
    private const float Rounding = 2e-6f;

    // Stands in for a component of zero, whose inverse would make NaN of a ray that lies in a box's face.
    private const float Slowest = 1e-20f;

    private readonly Vector3 _origin, _inverseDirection, _reach, _slack;

    /// <param name="origin">In the world.</param>
    /// <param name="direction">In the world, of unit length.</param>
    /// <param name="placement">Where the mesh stands.</param>
    /// <param name="whole">The box round all of the mesh.</param>
    public BoxRay(Vector3 origin, Vector3 direction, in Placement placement, in Bounds whole)
    {
        Vector3 step = Vector3.TransformNormal(direction, placement.ToBoxes);
        (_origin, _reach) = (Vector3.Transform(origin, placement.ToBoxes), placement.Reach);
        _inverseDirection = new Vector3(Inverse(step.X), Inverse(step.Y), Inverse(step.Z));
        Vector3 extent = Vector3.Max(Vector3.Abs(whole.Min), Vector3.Abs(whole.Max));
        float worldExtent = origin.Length() + placement.ToWorld.Translation.Length() + (extent / _reach).Length();
        _slack = _reach * (Rounding * worldExtent);

        static float Inverse(float value) => 1 / (MathF.Abs(value) < Slowest ? Slowest : value);
    }

    /// <summary>The slab test: whether the ray is in the box anywhere before <paramref name="limit"/>.</summary>
    public bool Crosses(in Bounds box, float limit)
    {
        (float enter, float leave) = Interval(box, _slack);
        return float.MaxNative(enter, 0) <= float.MinNative(leave, limit);
    }

    /// <summary>True if the origin is within so many world units of the box, and for some origins a little further off.</summary>
    public bool StartsNear(in Bounds box, float distance)
    {
        Vector3 outside = Vector3.MaxNative(box.Min - _origin, _origin - box.Max) - (_reach * distance + _slack);
        return outside.X < 0 && outside.Y < 0 && outside.Z < 0;
    }

    /// <summary>Where the ray leaves the box, grown by so many world units.</summary>
    public float Exit(in Bounds box, float margin) => Interval(box, _reach * margin).Leave;

    private (float Enter, float Leave) Interval(in Bounds box, Vector3 margin)
    {
        Vector3 low = (box.Min - margin - _origin) * _inverseDirection, high = (box.Max + margin - _origin) * _inverseDirection;
        Vector3 enter = Vector3.MinNative(low, high), leave = Vector3.MaxNative(low, high);
        return (
            float.MaxNative(float.MaxNative(enter.X, enter.Y), enter.Z),
            float.MinNative(float.MinNative(leave.X, leave.Y), leave.Z));
    }
}
