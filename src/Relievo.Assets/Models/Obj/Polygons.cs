namespace Relievo.Assets;

/// <summary>Cuts a polygon, convex or not, into triangles of the same winding by clipping ears (Meisters 1975).</summary>
internal static class Polygons
{
    // Clipping takes cubic time at worst. Larger faces are the caps of finely divided cylinders, for which a fan is right.
    private const int MaxClippedCorners = 1024;

    /// <summary>Appends three indices into <paramref name="points"/> for each triangle.</summary>
    public static void Triangulate(IReadOnlyList<Vector3> points, List<int> triangles)
    {
        if (points.Count == 3)
        {
            triangles.AddRange(0, 1, 2);
            return;
        }

        List<int> ring = [.. Enumerable.Range(0, points.Count)];
        if (points.Count <= MaxClippedCorners)
        {
            ClipEars(points, ring, triangles);
        }

        // What remains is the last triangle, a very large face, or a polygon that crosses itself and so has no ear.
        for (int i = 2; i < ring.Count; i++)
        {
            triangles.AddRange(ring[0], ring[i - 1], ring[i]);
        }
    }

    /// <summary>The direction of the polygon's vector area; zero if it has none.</summary>
    private static Vector3 Normal(IReadOnlyList<Vector3> points)
    {
        Vector3 area = Vector3.Zero;
        for (int i = 2; i < points.Count; i++)
        {
            area += Vector3.Cross(points[i - 1] - points[0], points[i] - points[0]);
        }

        return VertexNormals.Unit(area, Vector3.Zero);
    }

    /// <summary>Walks round the ring and removes each ear's tip, until three corners are left or none is an ear.</summary>
    private static void ClipEars(IReadOnlyList<Vector3> points, List<int> ring, List<int> triangles)
    {
        Vector3 normal = Normal(points);
        int tip = 1;
        int triedSinceLastEar = 0;
        while (ring.Count > 3 && triedSinceLastEar < ring.Count)
        {
            int previous = ring[(tip + ring.Count - 1) % ring.Count];
            int next = ring[(tip + 1) % ring.Count];
            if (IsEar(points[previous], points[ring[tip]], points[next]))
            {
                triangles.AddRange(previous, ring[tip], next);
                ring.RemoveAt(tip);
                triedSinceLastEar = 0;
            }
            else
            {
                tip++;
                triedSinceLastEar++;
            }

            tip %= ring.Count;
        }

        // An ear is a convex corner whose triangle holds no other corner, even on its edges.
        bool IsEar(Vector3 a, Vector3 b, Vector3 c) =>
            Orientation(a, b, c) > 0 && !ring.Exists(index => IsOtherPointInside(points[index], a, b, c));

        bool IsOtherPointInside(Vector3 p, Vector3 a, Vector3 b, Vector3 c) =>
            p != a && p != b && p != c && Orientation(a, b, p) >= 0 && Orientation(b, c, p) >= 0 && Orientation(c, a, p) >= 0;

        // Positive if the three points wind as the polygon does.
        float Orientation(Vector3 a, Vector3 b, Vector3 c) => Vector3.Dot(Vector3.Cross(b - a, c - a), normal);
    }
}
