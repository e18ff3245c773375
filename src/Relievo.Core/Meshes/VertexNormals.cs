namespace Relievo;

/// <summary>Normals for triangles that came without any.</summary>
internal static class VertexNormals
{
    // Faces that meet at more than 50° make an edge: a box and a hexagonal post stay sharp, an octagonal one is round.
    private const float CreaseCosine = 0.643f;

    // Bounds the work at the pole of a fan, which would otherwise grow as the square of its size.
    private const int LargestFan = 256;

    /// <summary>The direction of a vector, or <paramref name="fallback"/> if it has none.</summary>
    public static Vector3 Unit(Vector3 vector, Vector3 fallback)
    {
        // Scaled first, since the square of a tiny triangle's cross product underflows.
        Vector3 size = Vector3.Abs(vector);
        float largest = MathF.Max(size.X, MathF.Max(size.Y, size.Z));
        return float.IsNormal(largest) ? Vector3.Normalize(vector / largest) : fallback;
    }

    /// <summary>Each triangle's own normal, for positions listed three to a triangle.</summary>
    public static Vector3[] Flat(Vector3[] corners)
    {
        var normals = new Vector3[corners.Length];
        for (int i = 0; i < corners.Length; i += 3)
        {
            Vector3 area = Vector3.Cross(corners[i + 1] - corners[i], corners[i + 2] - corners[i]);
            normals.AsSpan(i, 3).Fill(Unit(area, Vector3.UnitY));
        }

        return normals;
    }

    /// <summary>
    /// For positions listed three to a triangle, the mean normal of the faces that meet at each without a crease, weighted by
    /// their angles there (Thürmer and Wüthrich 1998). Faces join by position, so UV seams do not show.
    /// </summary>
    /// <param name="corners">The positions.</param>
    /// <param name="groups">
    /// For each triangle: 0 is flat, a positive group is smooth throughout, a negative one has creases.
    /// </param>
    public static Vector3[] Smooth(Vector3[] corners, IReadOnlyList<int> groups)
    {
        Vector3[] flat = Flat(corners);

        // Linked lists of the corners that share a position and a smoothing group.
        var heads = new Dictionary<(Vector3, int), int>();
        var next = new int[corners.Length];
        var angles = new float[corners.Length];
        for (int i = 0; i < corners.Length; i++)
        {
            int first = i - i % 3;
            Vector3 a = corners[first + (i + 1) % 3] - corners[i];
            Vector3 b = corners[first + (i + 2) % 3] - corners[i];
            float sine = Vector3.Cross(a, b).Length();
            angles[i] = sine > 0 ? MathF.Atan2(sine, Vector3.Dot(a, b)) : 0;
            next[i] = heads.GetValueOrDefault((corners[i], groups[i / 3]), -1);
            heads[(corners[i], groups[i / 3])] = i;
        }

        var normals = new Vector3[corners.Length];
        for (int i = 0; i < corners.Length; i++)
        {
            Vector3 sum = default;
            int group = groups[i / 3];
            int other = group == 0 ? -1 : heads[(corners[i], group)];
            for (int seen = 0; other >= 0 && seen < LargestFan; other = next[other], seen++)
            {
                if (group > 0 || Vector3.Dot(flat[i], flat[other]) > CreaseCosine)
                {
                    sum += flat[other] * angles[other];
                }
            }

            normals[i] = Unit(sum, flat[i]);
        }

        return normals;
    }
}
