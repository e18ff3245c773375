namespace Relievo;

/// <summary>A transform from a mesh's space to the world, with what a ray cast derives from it.</summary>
internal readonly struct Placement
{
    public readonly Matrix4x4 ToWorld, ForNormals;

    /// <summary>From the world to the BVH's space: the mesh's own, or the world itself if the mesh is flattened.</summary>
    public readonly Matrix4x4 ToBvh;

    /// <summary>The half-extents, in the BVH's space, of the box round a world sphere of radius 1.</summary>
    public readonly Vector3 UnitExtent;

    /// <summary>-1 if the transform mirrors, else 1.</summary>
    public readonly float Handedness;

    /// <summary>Whether the transform has no inverse, as when it scales a plane's thickness to zero.</summary>
    public readonly bool Flattens;

    public Placement(Matrix4x4 toWorld)
    {
        ToWorld = toWorld;
        Flattens = !Matrix4x4.Invert(toWorld, out Matrix4x4 inverse);
        ToBvh = Flattens ? Matrix4x4.Identity : inverse;
        ForNormals = Matrix4x4.Transpose(ToBvh);
        Handedness = toWorld.GetDeterminant() < 0 ? -1 : 1;
        UnitExtent = new Vector3(
            new Vector3(ToBvh.M11, ToBvh.M21, ToBvh.M31).Length(),
            new Vector3(ToBvh.M12, ToBvh.M22, ToBvh.M32).Length(),
            new Vector3(ToBvh.M13, ToBvh.M23, ToBvh.M33).Length());
    }
}
