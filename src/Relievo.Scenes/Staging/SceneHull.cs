namespace Relievo.Scenes;

/// <summary>Points in the world that stand for some objects' extent, with any relief above their polygons.</summary>
internal static class SceneHull
{
    // Framing passes over the points a few hundred times, so a large mesh is sampled.
    private const int MostPointsOfMesh = 20_000;

    // A point further out than this has a squared length near the largest float.
    private const float Farthest = 1e18f;

    // The cosine between a face and the mitre at its edge, at least. It keeps a sharp edge's mitre within twice the relief.
    private const float LeastMitreCosine = 0.5f;

    /// <summary>With nothing to show, they span a unit cube.</summary>
    public static Vector3[] Points(IEnumerable<SceneObject> objects)
    {
        Vector3[] points = [.. objects
            .DistinctBy(item => (item.Mesh, item.Transform, item.Material.Offsets))
            .SelectMany(PointsOf)
            .Where(point => point.Length() < Farthest)];
        bool hasExtent = points.Length > 0 && Bounds.Of(points).Size != default;
        return hasExtent ? points : [-Vector3.One / 2, Vector3.One / 2];
    }

    private static IEnumerable<Vector3> PointsOf(SceneObject item)
    {
        int[] indices = item.Mesh.Indices;
        int stride = 1 + indices.Length / MostPointsOfMesh;
        int[] vertices = [.. Enumerable.Range(0, indices.Length / stride).Select(i => indices[i * stride]).Distinct()];
        IEnumerable<Vector3> onPolygons = vertices.Select(index => Vector3.Transform(item.Mesh.Positions[index], item.Transform));
        return onPolygons.Concat(ReliefTops(item, vertices));
    }

    /// <summary>Where the highest relief lies over some vertices. At a hard edge the faces' tops meet in a mitre.</summary>
    private static IEnumerable<Vector3> ReliefTops(SceneObject item, int[] vertices)
    {
        float rise = item.Material.Offsets.Highest;
        if (rise <= 0 || item.Material.Glass is not null || !Matrix4x4.Invert(item.Transform, out Matrix4x4 inverse))
        {
            yield break;
        }

        Matrix4x4 normalToWorld = Matrix4x4.Transpose(inverse);
        Vector3 WorldNormal(int index) => Vector3.Normalize(Vector3.TransformNormal(item.Mesh.Normals[index], normalToWorld));
        foreach (IGrouping<Vector3, Vector3> normals in vertices.GroupBy(index => item.Mesh.Positions[index], WorldNormal))
        {
            Vector3 mitre = Vector3.Normalize(normals.Distinct().Aggregate(Vector3.Add));
            float cosine = MathF.Max(normals.Min(normal => Vector3.Dot(normal, mitre)), LeastMitreCosine);
            yield return Vector3.Transform(normals.Key, item.Transform) + mitre * rise / cosine;
        }
    }
}
