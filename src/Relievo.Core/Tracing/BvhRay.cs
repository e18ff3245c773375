namespace Relievo;

/// <summary>A ray of the world in the space of a mesh's BVH. Distances along it stay in world units.</summary>
internal readonly struct BvhRay
{
    // Boxes are tested in one space and triangles in another. This fraction of the coordinates covers the rounding between them.
    private const float RelativeError = 2e-6f;

    // Stands in for a component of zero, whose inverse would make NaN of a ray that lies in a box's face.
    private const float MinComponent = 1e-20f;

    private readonly Vector3 _origin, _inverseDirection, _unitExtent, _padding;

    /// <param name="origin">In the world.</param>
    /// <param name="direction">In the world, of unit length.</param>
    /// <param name="placement">Where the mesh stands.</param>
    /// <param name="whole">The box round all of the mesh.</param>
    public BvhRay(Vector3 origin, Vector3 direction, in Placement placement, in Bounds whole)
    {
        Vector3 step = Vector3.TransformNormal(direction, placement.ToBvh);
        _origin = Vector3.Transform(origin, placement.ToBvh);
        _unitExtent = placement.UnitExtent;
        _inverseDirection = new Vector3(Inverse(step.X), Inverse(step.Y), Inverse(step.Z));

        // An upper bound on the world coordinates that the two tests compute with.
        Vector3 extent = Vector3.Max(Vector3.Abs(whole.Min), Vector3.Abs(whole.Max));
        float worldExtent = origin.Length() + placement.ToWorld.Translation.Length() + (extent / _unitExtent).Length();
        _padding = _unitExtent * (RelativeError * worldExtent);

        static float Inverse(float value) => 1 / (MathF.Abs(value) < MinComponent ? MinComponent : value);
    }

    /// <summary>The slab test: whether the ray is in the box anywhere before <paramref name="limit"/>.</summary>
    public bool Crosses(in Bounds box, float limit)
    {
        (float enter, float leave) = Interval(box, _padding);
        return float.MaxNative(enter, 0) <= float.MinNative(leave, limit);
    }

    /// <summary>True if the origin is within a world distance of the box, and perhaps if it is a little further.</summary>
    public bool StartsNear(in Bounds box, float distance)
    {
        Vector3 outside = Vector3.MaxNative(box.Min - _origin, _origin - box.Max) - (_unitExtent * distance + _padding);
        return outside.X < 0 && outside.Y < 0 && outside.Z < 0;
    }

    /// <summary>The distance at which the ray leaves the box, grown by a margin in world units.</summary>
    public float Exit(in Bounds box, float margin) => Interval(box, _unitExtent * margin).Leave;

    private (float Enter, float Leave) Interval(in Bounds box, Vector3 margin)
    {
        Vector3 low = (box.Min - margin - _origin) * _inverseDirection;
        Vector3 high = (box.Max + margin - _origin) * _inverseDirection;
        Vector3 enter = Vector3.MinNative(low, high);
        Vector3 leave = Vector3.MaxNative(low, high);
        return (
            float.MaxNative(float.MaxNative(enter.X, enter.Y), enter.Z),
            float.MinNative(float.MinNative(leave.X, leave.Y), leave.Z));
    }
}
