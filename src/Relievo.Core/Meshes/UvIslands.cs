namespace Relievo;

/// <summary>
/// Finds the piece of an atlas that each part of a mesh uses, so that clamped rays keep out of the neighbours'.
/// </summary>
internal static class UvIslands
{
    /// <summary>
    /// For each vertex, the rectangle (min u, min v, max u, max v) round its island in the height field's texture space, cut to
    /// the unit square. An island is the triangles that are joined both in space and in the UVs.
    /// </summary>
    public static Vector4[] Limits(Mesh mesh, int uvSet, Matrix3x2 toTexture)
    {
        Vector2[] uvs = mesh.UvSet(uvSet);

        // A union-find forest over the vertices. Equal vertices start in one set, and each triangle joins its three.
        var first = new Dictionary<(Vector3, Vector2), int>(uvs.Length);
        var parents = new int[uvs.Length];
        for (int vertex = 0; vertex < uvs.Length; vertex++)
        {
            first.TryAdd((mesh.Positions[vertex], uvs[vertex]), vertex);
            parents[vertex] = first[(mesh.Positions[vertex], uvs[vertex])];
        }

        for (int corner = 0; corner < mesh.Indices.Length; corner++)
        {
            int root = Root(mesh.Indices[corner - corner % 3]);
            parents[Root(mesh.Indices[corner])] = root;
        }

        var limits = new Vector4[uvs.Length];
        Array.Fill(limits, new Vector4(1, 1, 0, 0));
        for (int vertex = 0; vertex < uvs.Length; vertex++)
        {
            var uv = Vector2.Clamp(Vector2.Transform(uvs[vertex], toTexture), Vector2.Zero, Vector2.One);
            ref Vector4 box = ref limits[Root(vertex)];
            box = new Vector4(MathF.Min(box.X, uv.X), MathF.Min(box.Y, uv.Y), MathF.Max(box.Z, uv.X), MathF.Max(box.W, uv.Y));
        }

        return [.. Enumerable.Range(0, uvs.Length).Select(vertex => limits[Root(vertex)])];

        // With path halving.
        int Root(int vertex)
        {
            while (parents[vertex] != vertex)
            {
                parents[vertex] = parents[parents[vertex]];
                vertex = parents[vertex];
            }

            return vertex;
        }
    }
}
