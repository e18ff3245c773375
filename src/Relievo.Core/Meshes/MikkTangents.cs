namespace Relievo;

/// <summary>
/// Tangents as MikkTSpace defines them (Mikkelsen, "Simulation of Wrinkled Surfaces Revisited", 2008), which is the frame
/// that normal maps are baked in.
/// </summary>
internal static class MikkTangents
{
    /// <summary>The mesh's own tangents, or generated ones, at each entry of the index list.</summary>
    public static Vector4[] AtCorners(Mesh mesh, int uvSet)
    {
        if (mesh.Tangents is { } supplied)
        {
            return Array.ConvertAll(mesh.Indices, index => supplied[index]);
        }

        int[] indices = mesh.Indices;
        Vector3[] positions = mesh.Positions;
        Vector2[] uvs = mesh.UvSet(uvSet);

        // Corners share a tangent when they agree in position, normal, UV and handedness, whatever their indices.
        var groups = new Dictionary<(Vector3, Vector3, Vector2, float), int>(positions.Length);
        var groupOf = new int[indices.Length];
        var sums = new List<Vector4>(positions.Length);
        for (int corner = 0; corner < indices.Length; corner++)
        {
            int first = corner - corner % 3;
            int a = indices[corner];
            int b = indices[first + (corner + 1) % 3];
            int c = indices[first + (corner + 2) % 3];
            Vector3 normal = mesh.Normals[a];
            Vector3 edge1 = positions[b] - positions[a];
            Vector3 edge2 = positions[c] - positions[a];
            Vector2 uv1 = uvs[b] - uvs[a];
            Vector2 uv2 = uvs[c] - uvs[a];

            // With v running down the image, an unmirrored triangle has a negative area in texture space.
            float area = uv1.X * uv2.Y - uv1.Y * uv2.X;
            float handedness = area > 0 ? -1 : 1;

            // ∂P/∂u = (edge1 uv2.v − edge2 uv1.v) / area. Only its direction counts, weighted by the corner's angle.
            float areaSign = area == 0 ? 0 : -handedness;
            Vector3 tangent = UnitInPlane((edge1 * uv2.Y - edge2 * uv1.Y) * areaSign, normal);
            float cosine = Vector3.Dot(UnitInPlane(edge1, normal), UnitInPlane(edge2, normal));
            float angle = MathF.Acos(Math.Clamp(cosine, -1, 1));

            var key = (positions[a], normal, uvs[a], handedness);
            if (!groups.TryGetValue(key, out int group))
            {
                group = sums.Count;
                groups.Add(key, group);
                sums.Add(new Vector4(0, 0, 0, handedness));
            }

            groupOf[corner] = group;
            sums[group] += new Vector4(tangent * angle, 0);
        }

        return Array.ConvertAll(groupOf, group =>
            new Vector4(UnitInPlane(sums[group].AsVector3(), Vector3.Zero), sums[group].W));
    }

    // The unit direction of a vector within the plane of a normal, or zero.
    private static Vector3 UnitInPlane(Vector3 vector, Vector3 normal)
    {
        vector -= normal * Vector3.Dot(vector, normal);
        return vector.LengthSquared() > 1e-36f ? Vector3.Normalize(vector) : Vector3.Zero;
    }
}
