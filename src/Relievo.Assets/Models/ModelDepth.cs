using System.Globalization;

namespace Relievo.Assets;

/// <summary>A default depth for relief on a model, whose units may be anything.</summary>
internal static class ModelDepth
{
    // The share of the surface that may curve more tightly than the relief is deep: tips and bevels always do.
    private const double MayFold = 0.03;

    /// <summary>Scales a depth that is meant for a tile of one metre, to two digits.</summary>
    public static float Suit(float depth, IEnumerable<SceneObject> parts)
    {
        (Face[] faces, Bounds bounds) = Measure(parts);

        // The length of a unit of UV on the surface. An atlas unfolds to far more than the model is thick, so the girth caps it.
        float girth = new[] { bounds.Size.X, bounds.Size.Y, bounds.Size.Z }.Order().ElementAt(1);
        float tile = MathF.Min((float)Math.Sqrt(faces.Sum(face => face.Area) / faces.Sum(face => face.UvArea)), girth);
        if (!float.IsNormal(tile))
        {
            return depth;
        }

        // Relief that is deeper than the radius of curvature folds over itself. Up to half the depth is given up to avoid that.
        float suited = Math.Clamp(TightRadius(faces), depth * tile / 2, depth * tile);
        return MathF.Abs(suited / depth - 1) < 0.05f ? depth
            : float.Parse(suited.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static float TightRadius(Face[] faces)
    {
        double allowed = MayFold * faces.Sum(face => face.Area);
        return 1 / faces.OrderByDescending(face => face.Curvature).First(face => (allowed -= face.Area) < 0).Curvature;
    }

    private static (Face[] Faces, Bounds Bounds) Measure(IEnumerable<SceneObject> parts)
    {
        (List<Face> faces, Bounds bounds) = ([], Bounds.Empty);
        foreach (SceneObject part in parts)
        {
            Vector3[] points = Array.ConvertAll(part.Mesh.Positions, point => Vector3.Transform(point, part.Transform));
            (Vector2[] uvs, int[] indices) = (part.Mesh.UvSet(part.Material.HeightMapping.Set), part.Mesh.Indices);
            bounds = bounds.Union(Bounds.Of(points));
            for (int i = 0; i < indices.Length; i += 3)
            {
                (int a, int b, int c) = (indices[i], indices[i + 1], indices[i + 2]);
                float mapped = Vector2.Cross(uvs[b] - uvs[a], uvs[c] - uvs[a]);
                float area = Vector3.Cross(points[b] - points[a], points[c] - points[a]).Length();
                if (mapped != 0 && area > 0)
                {
                    float uvArea = MathF.Abs(mapped * part.Material.HeightMapping.Transform.GetDeterminant());
                    faces.Add(new Face(area, uvArea, MathF.Max(Bend(a, b), MathF.Max(Bend(b, c), Bend(c, a)))));
                }
            }

            float Bend(int from, int to) =>
                Vector3.Distance(part.Mesh.Normals[from], part.Mesh.Normals[to]) / Vector3.Distance(points[from], points[to]);
        }

        return ([.. faces], bounds);
    }

    private readonly record struct Face(double Area, double UvArea, float Curvature);
}
