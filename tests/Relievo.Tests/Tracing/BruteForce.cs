namespace Relievo.Tests;

/// <summary>The truth for the searches: every cell under a ray, in double precision, with none of their code.</summary>
internal static class BruteForce
{
    public static double Surface(HeightField field, EdgeMode edges, double u, double v)
    {
        double x = u * field.Width - 0.5, y = v * field.Height - 0.5, left = Math.Floor(x), top = Math.Floor(y);
        return double.Lerp(double.Lerp(At(0, 0), At(1, 0), x - left), double.Lerp(At(0, 1), At(1, 1), x - left), y - top) / 65535;

        double At(int i, int j) => field.Texel((int)left + i, (int)top + j, edges);
    }

    /// <summary>The first t at which the ray is on or under the surface raised by <paramref name="lift"/>, or infinity.</summary>
    public static double FirstHit(HeightField field, EdgeMode edges, ReliefRay ray, double lift = 0)
    {
        double from = 0;
        if (Gap(0) <= 0)
        {
            return 0;
        }

        foreach (double to in Walls(field, ray))
        {
            // Within a cell the gap is a parabola, so it is least at the far wall or at the vertex.
            (double first, double middle, double last) = (Gap(from), Gap((from + to) / 2), Gap(to));
            double curvature = first - 2 * middle + last, share = curvature > 0 ? 0.5 + (first - last) / (4 * curvature) : 1;
            double under = double.Lerp(from, to, Math.Clamp(share, 0, 1));
            under = Gap(under) <= 0 ? under : to;
            if (Gap(under) <= 0)
            {
                for (int i = 0; i < 50; i++)
                {
                    double half = (from + under) / 2;
                    (from, under) = Gap(half) <= 0 ? (from, half) : (half, under);
                }

                return under;
            }

            from = to;
        }

        return double.PositiveInfinity;

        double Gap(double t) => ray.Start.Z + t * ray.Delta.Z - lift
            - Surface(field, edges, ray.Start.X + t * ray.Delta.X, ray.Start.Y + t * ray.Delta.Y);
    }

    // The times at which the ray crosses a line of texel centres, in order, and then 1.
    private static IEnumerable<double> Walls(HeightField field, ReliefRay ray)
    {
        (double x, double y) = ((double)ray.Start.X * field.Width - 0.5, (double)ray.Start.Y * field.Height - 0.5);
        (double dx, double dy) = ((double)ray.Delta.X * field.Width, (double)ray.Delta.Y * field.Height);
        (double lineX, double lineY) = (Math.Floor(x) + (dx > 0 ? 1 : 0), Math.Floor(y) + (dy > 0 ? 1 : 0));
        for (double t = 0; t < 1;)
        {
            (double tx, double ty) = (dx == 0 ? 1 : (lineX - x) / dx, dy == 0 ? 1 : (lineY - y) / dy);
            (lineX, lineY) = tx <= ty ? (lineX + Math.Sign(dx), lineY) : (lineX, lineY + Math.Sign(dy));
            yield return t = Math.Min(Math.Min(tx, ty), 1);
        }
    }
}
