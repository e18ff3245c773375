using System.Globalization;

namespace Relievo.Assets;

/// <summary>A default depth for relief on a model, whose units may be anything.</summary>
internal static class ModelDepth
{
    /// <summary>Scales a depth that is meant for a tile of one metre, to two digits.</summary>
    public static float Suit(float depth, IEnumerable<SceneObject> parts) =>
        TileSize(parts) is float tile && float.IsNormal(tile) && MathF.Abs(tile - 1) >= 0.05f
            ? float.Parse((depth * tile).ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : depth;

    // The length of a unit of UV on the surface. An atlas unfolds to far more than the model is thick, so the girth caps it.
    private static float TileSize(IEnumerable<SceneObject> parts)
    {
        (double area, double uvArea, Bounds bounds) = (0, 0, Bounds.Empty);
        foreach (SceneObject part in parts)
        {
            Vector3[] points = Array.ConvertAll(part.Mesh.Positions, point => Vector3.Transform(point, part.Transform));
            (Vector2[] uvs, int[] indices) = (part.Mesh.UvSet(part.Material.HeightMapping.Set), part.Mesh.Indices);
            bounds = bounds.Union(Bounds.Of(points));
            for (int i = 0; i < indices.Length; i += 3)
            {
                (int a, int b, int c) = (indices[i], indices[i + 1], indices[i + 2]);
                float mapped = Vector2.Cross(uvs[b] - uvs[a], uvs[c] - uvs[a]);
                area += mapped == 0 ? 0 : Vector3.Cross(points[b] - points[a], points[c] - points[a]).Length();
                uvArea += MathF.Abs(mapped * part.Material.HeightMapping.Transform.GetDeterminant());
            }
        }

        float[] extents = [bounds.Size.X, bounds.Size.Y, bounds.Size.Z];
        return MathF.Min((float)Math.Sqrt(area / uvArea), extents.Order().ElementAt(1));
    }
}
