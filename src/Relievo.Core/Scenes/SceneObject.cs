namespace Relievo;

/// <summary>A mesh with a material, placed in the world.</summary>
/// <param name="Mesh">The polygons.</param>
/// <param name="Material">Their surface.</param>
public sealed record SceneObject(Mesh Mesh, Material Material)
{
    /// <summary>From the mesh's space to the world. It may stretch and mirror; the relief keeps its depth.</summary>
    public Matrix4x4 Transform { get; init; } = Matrix4x4.Identity;

    /// <summary>Overrides <see cref="RenderSettings.Silhouettes"/> for this object.</summary>
    public bool? Silhouettes { get; init; }
}
