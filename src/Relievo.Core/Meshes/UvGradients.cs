namespace Relievo;

/// <summary>
/// The gradients ∇u and ∇v along the surface: the inverse of the Jacobian (∂P/∂u, ∂P/∂v), neither normalised nor orthogonal.
/// A step d along the surface moves (∇u·d, ∇v·d) in texture space. Unlike the Jacobian they stay finite where the UVs
/// collapse, and they transform as normals do.
/// </summary>
internal readonly record struct UvGradients(Vector3 U, Vector3 V)
{
    // Neighbours that differ by more than this fraction are a real change of stretch or a mirror, not one curved surface.
    private const float SmoothingLimit = 0.35f;

    // A longer list round one vertex is the pole of a fan, where nothing is gained by searching it.
    private const int LargestFan = 64;

    public static UvGradients OfTriangle(Vector3 edge1, Vector3 edge2, Vector2 uvEdge1, Vector2 uvEdge2)
    {
        Vector3 normal = Vector3.Cross(edge1, edge2);
        float areaSquared = normal.LengthSquared();
        if (!(areaSquared > 1e-30f))
        {
            return default;
        }

        // The gradients of the two barycentric coordinates.
        Vector3 first = Vector3.Cross(edge2, normal) / areaSquared;
        Vector3 second = Vector3.Cross(normal, edge1) / areaSquared;
        return new UvGradients(uvEdge1.X * first + uvEdge2.X * second, uvEdge1.Y * first + uvEdge2.Y * second);
    }

    /// <summary>
    /// The gradients at each entry of the index list. Similar neighbours are averaged, so that relief has no seams on a curved
    /// mesh; others are kept apart, so that it keeps its true depth on each side of a mirror or a change of scale.
    /// </summary>
    public static UvGradients[] AtCorners(Mesh mesh, int uvSet)
    {
        int[] indices = mesh.Indices;
        Vector3[] positions = mesh.Positions;
        Vector2[] uvs = mesh.UvSet(uvSet);
        var faces = new UvGradients[mesh.TriangleCount];
        for (int face = 0; face < faces.Length; face++)
        {
            (int a, int b, int c) = mesh.Triangle(face);
            faces[face] = OfTriangle(positions[b] - positions[a], positions[c] - positions[a], uvs[b] - uvs[a], uvs[c] - uvs[a]);
        }

        // Linked lists of the corners that share a position and a normal, which joins unindexed meshes and wrapped seams too.
        var heads = new Dictionary<(Vector3, Vector3), int>(positions.Length);
        var next = new int[indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            var key = (positions[indices[corner]], mesh.Normals[indices[corner]]);
            next[corner] = heads.GetValueOrDefault(key, -1);
            heads[key] = corner;
        }

        var corners = new UvGradients[indices.Length];
        for (int corner = 0; corner < corners.Length; corner++)
        {
            Vector3 normal = mesh.Normals[indices[corner]];
            UvGradients own = faces[corner / 3].AlongSurface(normal);
            UvGradients sum = default;
            int count = 0;
            int other = heads[(positions[indices[corner]], normal)];
            for (int seen = 0; other >= 0 && seen < LargestFan; other = next[other], seen++)
            {
                UvGradients neighbour = faces[other / 3].AlongSurface(normal);
                if (IsNear(own.U, neighbour.U) && IsNear(own.V, neighbour.V))
                {
                    sum = new UvGradients(sum.U + neighbour.U, sum.V + neighbour.V);
                    count++;
                }
            }

            corners[corner] = count > 0 ? new UvGradients(sum.U / count, sum.V / count) : own;
        }

        return corners;
    }

    /// <summary>Removes what points along the unit <paramref name="normal"/>.</summary>
    public UvGradients AlongSurface(Vector3 normal) =>
        new(U - normal * Vector3.Dot(U, normal), V - normal * Vector3.Dot(V, normal));

    private static bool IsNear(Vector3 a, Vector3 b) =>
        Vector3.DistanceSquared(a, b) <= SmoothingLimit * SmoothingLimit * MathF.Max(a.LengthSquared(), b.LengthSquared());
}
