namespace Relievo;

/// <summary>One offset direction for all the vertices at a position, so that a shell has no gap at a hard edge.</summary>
internal static class Mitres
{
    /// <summary>
    /// The mitre limit, as in stroking a path. Faces that meet at an angle θ have a mitre of 1 / sin(θ / 2), so edges sharper
    /// than 47° are cut short.
    /// </summary>
    public const float MaxLength = 2.5f;

    // The λ below. It pulls the fit towards the mean normal along directions that the normals leave open.
    private const float Regularization = 1e-3f;

    /// <param name="normals">Each vertex's unit normal.</param>
    /// <param name="welded">For each vertex, the first vertex at its position.</param>
    public static Vector3[] Directions(Vector3[] normals, int[] welded)
    {
        var directions = new Vector3[normals.Length];
        foreach (IGrouping<int, int> vertices in Enumerable.Range(0, normals.Length).GroupBy(vertex => welded[vertex]))
        {
            Vector3 direction = Fit([.. vertices.Select(vertex => normals[vertex]).Distinct()]);
            foreach (int vertex in vertices)
            {
                directions[vertex] = direction;
            }
        }

        return directions;
    }

    // Least squares for D·n = 1 over the normals: an offset along D then moves every face by the same distance.
    //   minimise Σ (D·n − 1)² + λ |D − m|², where m is the mean normal
    //   (Σ n nᵀ + λ I) (D − m) = Σ n − Σ n (n·m)
    private static Vector3 Fit(Vector3[] normals)
    {
        Vector3 sum = normals.Aggregate(Vector3.Add);
        if (normals.Length == 1 || sum.LengthSquared() < 1e-6f)
        {
            return normals[0];
        }

        Matrix4x4 moments = Matrix4x4.CreateScale(Regularization);
        foreach (Vector3 n in normals)
        {
            moments += Matrix4x4.Create(new Vector4(n * n.X, 0), new Vector4(n * n.Y, 0), new Vector4(n * n.Z, 0), Vector4.Zero);
        }

        Matrix4x4.Invert(moments, out Matrix4x4 inverse);
        Vector3 mean = Vector3.Normalize(sum);
        Vector3 metByMean = normals.Aggregate(Vector3.Zero, (total, n) => total + n * Vector3.Dot(n, mean));
        Vector3 direction = mean + Vector3.TransformNormal(sum - metByMean, inverse);
        return direction * MathF.Min(1, MaxLength / direction.Length());
    }
}
