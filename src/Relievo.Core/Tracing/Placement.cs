namespace Relievo;

/// <summary>A transform from a mesh's space to the world, with what a ray cast derives from it.</summary>
internal readonly struct Placement
{
    public readonly Matrix4x4 ToWorld, ForNormals;

    /// <summary>From the world to the space of the boxes: the mesh's own, or the world itself if the mesh is flattened.</summary>
    public readonly Matrix4x4 ToBoxes;

    /// <summary>How far one world unit, in any direction, can reach along each axis of the boxes' space.</summary>
    public readonly Vector3 Reach;

    /// <summary>-1 if the transform mirrors, else 1.</summary>
    public readonly float Handedness;

    /// <summary>Whether the transform has no inverse, as when it scales a plane's thickness to zero.</summary>
    public readonly bool Flattens;

    public Placement(Matrix4x4 toWorld)
    {
        ToWorld = toWorld;
        Flattens = !Matrix4x4.Invert(toWorld, out Matrix4x4 inverse);
        ToBoxes = Flattens ? Matrix4x4.Identity : inverse;
        ForNormals = Matrix4x4.Transpose(ToBoxes);
        Handedness = toWorld.GetDeterminant() < 0 ? -1 : 1;
        Reach = new Vector3(
            new Vector3(ToBoxes.M11, ToBoxes.M21, ToBoxes.M31).Length(),
            new Vector3(ToBoxes.M12, ToBoxes.M22, ToBoxes.M32).Length(),
            new Vector3(ToBoxes.M13, ToBoxes.M23, ToBoxes.M33).Length());
    }
}
