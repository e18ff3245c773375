namespace Relievo.Export;

/// <summary>Gives a mesh MikkTSpace tangents. They belong to corners, so a vertex splits where its corners disagree.</summary>
internal static class TangentSplit
{
    /// <summary>The mesh with unit normals and unit tangents for one of its UV sets.</summary>
    public static Mesh Of(Mesh mesh, int set)
    {
        Vector4[] tangents = MikkTangents.AtCorners(mesh, set);
        var vertices = new OrderedDictionary<(int Source, Vector4 Tangent), int>();
        var indices = new int[mesh.Indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            // A new pair is appended. Either way, its position among the pairs is the corner's vertex.
            vertices.TryAdd((mesh.Indices[corner], tangents[corner]), 0, out indices[corner]);
        }

        return mesh with
        {
            Positions = Gather(mesh.Positions),
            Normals = Array.ConvertAll(Gather(mesh.Normals), normal => Unit(normal, Vector3.UnitY)),
            Uvs = Gather(mesh.Uvs),
            SecondUvs = mesh.SecondUvs is null ? null : Gather(mesh.SecondUvs),
            Colors = mesh.Colors is null ? null : Gather(mesh.Colors),
            Tangents = [.. vertices.Keys.Select(vertex =>
                new Vector4(Unit(vertex.Tangent.AsVector3(), Vector3.UnitX), vertex.Tangent.W < 0 ? -1 : 1))],
            Indices = indices,
        };

        T[] Gather<T>(T[] values) => [.. vertices.Keys.Select(vertex => values[vertex.Source])];
    }

    /// <summary>Engines and validators ask for unit vectors, which degenerate triangles do not have.</summary>
    public static Vector3 Unit(Vector3 vector, Vector3 fallback) =>
        vector.LengthSquared() > 1e-20f ? Vector3.Normalize(vector) : fallback;
}
