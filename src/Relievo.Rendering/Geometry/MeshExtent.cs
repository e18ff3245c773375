namespace Relievo.Rendering;

/// <summary>The bounds of a mesh, for culling and for fitting depth ranges and shadow maps.</summary>
internal sealed class MeshExtent
{
    // Normals within a quarter of a degree count as the same.
    private const float SameNormalCosine = 0.99999f;

    private readonly Bounds _bounds;
    private readonly Vector3 _normal;

    public MeshExtent(Mesh mesh)
    {
        mesh.Validate();
        _bounds = Bounds.Of(mesh.Positions);
        _normal = mesh.Normals[0];
        float tolerance = 1e-5f * _bounds.Size.Length();
        IsFlat = mesh.Normals.All(normal => Vector3.Dot(normal, _normal) > SameNormalCosine)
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
        return box.Grown(MathF.Max(-lowest, Mitres.MaxLength * highest));

        Bounds Moved(Vector3 by) => new(box.Min + by, box.Max + by);
    }
}
