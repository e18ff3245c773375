using System.Globalization;

namespace Relievo.Assets;

/// <summary>A default depth for relief on a model, whose units may be anything.</summary>
internal static class ModelDepth
{
    // The share of the surface that may curve more tightly than the relief is deep: tips and bevels always do.
    private const double MaxFoldedShare = 0.03;

    // A depth that would change by less than this share is left as it is.
    private const float Tolerance = 0.05f;

    /// <summary>Scales a depth that is meant for a tile of one metre to the model's tile, and rounds it to two digits.</summary>
    public static float Suit(float depth, IEnumerable<SceneObject> parts)
    {
        (List<Face> faces, Bounds bounds) = Measure(parts);

        // A tile is as long as a unit of UV on the surface. An atlas unfolds to far more than the model is thick, so the middle
        // one of the model's three extents caps it.
        float uvLength = (float)Math.Sqrt(faces.Sum(face => face.Area) / faces.Sum(face => face.UvArea));
        float middleExtent = new[] { bounds.Size.X, bounds.Size.Y, bounds.Size.Z }.Order().ElementAt(1);
        float tile = MathF.Min(uvLength, middleExtent);
        if (!float.IsNormal(tile))
        {
            return depth;
        }

        // Relief that is deeper than the radius of curvature folds over itself. Up to half the depth is given up to avoid that.
        float scaled = Math.Clamp(TightRadius(faces), depth * tile / 2, depth * tile);
        if (MathF.Abs(scaled / depth - 1) < Tolerance)
        {
            return depth;
        }

        return float.Parse(scaled.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>The radius of curvature that only <see cref="MaxFoldedShare"/> of the surface falls below.</summary>
    private static float TightRadius(List<Face> faces)
    {
        double areaLeft = MaxFoldedShare * faces.Sum(face => face.Area);
        float curvature = 0;
        foreach (Face face in faces.OrderByDescending(face => face.Curvature))
        {
            curvature = face.Curvature;
            areaLeft -= face.Area;
            if (areaLeft < 0)
            {
                break;
            }
        }

        return 1 / curvature;
    }

    /// <summary>The triangles that have area both in the world and in UV, and the bounds of all.</summary>
    private static (List<Face> Faces, Bounds Bounds) Measure(IEnumerable<SceneObject> parts)
    {
        List<Face> faces = [];
        Bounds bounds = Bounds.Empty;
        foreach (SceneObject part in parts)
        {
            Vector3[] points = Array.ConvertAll(part.Mesh.Positions, point => Vector3.Transform(point, part.Transform));
            Vector2[] uvs = part.Mesh.UvSet(part.Material.HeightMapping.Set);
            float uvAreaScale = part.Material.HeightMapping.Transform.GetDeterminant();
            int[] indices = part.Mesh.Indices;
            bounds = bounds.Union(Bounds.Of(points));
            for (int i = 0; i < indices.Length; i += 3)
            {
                (int a, int b, int c) = (indices[i], indices[i + 1], indices[i + 2]);
                float signedUvArea = Vector2.Cross(uvs[b] - uvs[a], uvs[c] - uvs[a]);
                float area = Vector3.Cross(points[b] - points[a], points[c] - points[a]).Length();
                if (signedUvArea != 0 && area > 0)
                {
                    float curvature = MathF.Max(EdgeCurvature(a, b), MathF.Max(EdgeCurvature(b, c), EdgeCurvature(c, a)));
                    faces.Add(new Face(area, MathF.Abs(signedUvArea * uvAreaScale), curvature));
                }
            }

            // On a sphere of radius r, normals differ by the distance between their points divided by r.
            float EdgeCurvature(int from, int to) =>
                Vector3.Distance(part.Mesh.Normals[from], part.Mesh.Normals[to]) / Vector3.Distance(points[from], points[to]);
        }

        return (faces, bounds);
    }

    /// <summary>A triangle. Both areas are doubled, which cancels in their ratios.</summary>
    private readonly record struct Face(double Area, double UvArea, float Curvature);
}
