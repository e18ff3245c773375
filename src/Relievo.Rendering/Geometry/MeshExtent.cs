namespace Relievo.Rendering;

/// <summary>The room that a mesh takes, for culling and for fitting depth ranges and shadow maps.</summary>
internal sealed class MeshExtent
{
    private readonly Bounds _bounds;
    private readonly Vector3 _normal;

    public MeshExtent(Mesh mesh)
    {
        mesh.Validate();
        (_bounds, _normal) = (Bounds.Of(mesh.Positions), mesh.Normals[0]);
        float tolerance = 1e-5f * _bounds.Size.Length();
        IsFlat = mesh.Normals.All(normal => Vector3.Dot(normal, _normal) > 0.99999f)
            && mesh.Positions.All(position => MathF.Abs(Vector3.Dot(position - mesh.Positions[0], _normal)) <= tolerance);
    }

    /// <summary>Whether the mesh lies in one plane, so that it cannot shadow itself from outside its relief.</summary>
    public bool IsFlat { get; }

    /// <summary>The box in the world round the object and its relief.</summary>
    public Bounds WithRelief(SceneObject placed)
    {
        Bounds box = _bounds.Transformed(placed.Transform);
        (float lowest, float highest) = placed.Material.Offsets;
        if (IsFlat && !placed.Material.DoubleSided)
        {
            Vector3 normal = Vector3.Normalize(Vector3.TransformNormal(_normal, Transforms.ForNormals(placed.Transform)));
            return box.Union(Moved(normal * lowest)).Union(Moved(normal * highest));
        }

        // A mitred corner rises further than its faces.
        return box.Grown(MathF.Max(-lowest, 2.5f * highest));

        Bounds Moved(Vector3 by) => new(box.Min + by, box.Max + by);
    }
}
