namespace Relievo.Assets;

/// <summary>Cuts a polygon, convex or not, into triangles of the same winding by clipping ears (Meisters 1975).</summary>
internal static class Polygons
{
    // Clipping takes cubic time at worst. Larger faces are the caps of finely divided cylinders, for which a fan is right.
    private const int LargestClipped = 1024;

    /// <summary>Appends three indices into <paramref name="points"/> for each triangle.</summary>
    public static void Triangulate(IReadOnlyList<Vector3> points, List<int> triangles)
    {
        if (points.Count == 3)
        {
            triangles.AddRange(0, 1, 2);
            return;
        }

        Vector3 normal = default;
        for (int i = 2; i < points.Count; i++)
        {
            normal += Vector3.Cross(points[i - 1] - points[0], points[i] - points[0]);
        }

        normal = VertexNormals.Unit(normal, default);
        List<int> ring = [.. Enumerable.Range(0, points.Count)];
        for (int tip = 1, refused = 0; ring.Count is > 3 and <= LargestClipped && refused < ring.Count; tip %= ring.Count)
        {
            (int a, int b, int c) = (ring[(tip + ring.Count - 1) % ring.Count], ring[tip], ring[(tip + 1) % ring.Count]);
            if (IsEar(points[a], points[b], points[c]))
            {
                triangles.AddRange(a, b, c);
                ring.RemoveAt(tip);
                refused = 0;
            }
            else
            {
                (tip, refused) = (tip + 1, refused + 1);
            }
        }

        // The last triangle, or all that remains of a polygon that crosses itself and so has no ear.
        for (int i = 2; i < ring.Count; i++)
        {
            triangles.AddRange(ring[0], ring[i - 1], ring[i]);
        }

        float Turn(Vector3 a, Vector3 b, Vector3 c) => Vector3.Dot(Vector3.Cross(b - a, c - a), normal);

        bool IsEar(Vector3 a, Vector3 b, Vector3 c) => Turn(a, b, c) > 0 && !ring.Select(index => points[index]).Any(p =>
            p != a && p != b && p != c && Turn(a, b, p) >= 0 && Turn(b, c, p) >= 0 && Turn(c, a, p) >= 0);
    }
}
