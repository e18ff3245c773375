namespace Relievo;

/// <summary>All that a <see cref="StackSurface"/> depends on at a point of the polygon, or how fast that changes.</summary>
/// <param name="Uv">The mesh's UVs in the height's set, untiled.</param>
/// <param name="MaskUv">The mesh's first UV set.</param>
/// <param name="Position">In the mapping's space.</param>
/// <param name="Normal">In the mapping's space, of any length.</param>
/// <param name="Color">The vertex colour.</param>
internal readonly record struct StackPoint(Vector2 Uv, Vector2 MaskUv, Vector3 Position, Vector3 Normal, Vector3 Color)
{
    /// <summary>Which side of each projection the point is on.</summary>
    public Vector3 Signs => new(Normal.X < 0 ? -1 : 1, Normal.Y < 0 ? -1 : 1, Normal.Z < 0 ? -1 : 1);

    public static StackPoint operator +(in StackPoint a, in StackPoint b) =>
        new(a.Uv + b.Uv, a.MaskUv + b.MaskUv, a.Position + b.Position, a.Normal + b.Normal, a.Color + b.Color);

    public static StackPoint operator -(in StackPoint a, in StackPoint b) => a + -1 * b;

    public static StackPoint operator *(float k, in StackPoint a) =>
        new(k * a.Uv, k * a.MaskUv, k * a.Position, k * a.Normal, k * a.Color);

    public static StackPoint AtVertex(Mesh mesh, int vertex, Material material, in Placement placement)
    {
        Vector3 position = mesh.Positions[vertex];
        Vector3 normal = mesh.Normals[vertex];
        if (material.Space == MappingSpace.World)
        {
            position = Vector3.Transform(position, placement.ToWorld);
            normal = VertexNormals.Unit(Vector3.TransformNormal(normal, placement.ForNormals), default);
        }

        Vector2 uv = mesh.UvSet(material.HeightMapping.Set)[vertex];
        return new StackPoint(uv, mesh.Uvs[vertex], position, normal, mesh.Colors?[vertex] ?? Vector3.One);
    }
}
