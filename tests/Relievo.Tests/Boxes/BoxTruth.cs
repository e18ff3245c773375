namespace Relievo.Tests;

/// <summary>A ray's first hit on a box.</summary>
/// <param name="T">The share of the ray before it.</param>
/// <param name="X">The box's column, unwrapped.</param>
/// <param name="Y">Its row.</param>
/// <param name="Normal">The face's, along u, v or height.</param>
internal readonly record struct BoxHit(double T, int X, int Y, Vector3 Normal);

/// <summary>Tests a ray against every box under it by their slabs, in double precision. It skips nothing.</summary>
internal static class BoxTruth
{
    public static BoxHit? Trace(HeightField field, EdgeMode edges, ReliefRay ray)
    {
        (double x, double dx) = ((double)ray.Start.X * field.Width, (double)ray.Delta.X * field.Width);
        (double y, double dy) = ((double)ray.Start.Y * field.Height, (double)ray.Delta.Y * field.Height);
        BoxHit? first = null;
        for (int row = (int)Math.Floor(Math.Min(y, y + dy)); row <= Math.Max(y, y + dy); row++)
        {
            for (int column = (int)Math.Floor(Math.Min(x, x + dx)); column <= Math.Max(x, x + dx); column++)
            {
                (double enterX, double leaveX) = Slab(x, dx, column, column + 1);
                (double enterY, double leaveY) = Slab(y, dy, row, row + 1);
                (double enterZ, double leaveZ) = Slab(ray.Start.Z, ray.Delta.Z, -1e9, field.Texel(column, row, edges) / 65535.0);
                double enter = Math.Max(Math.Max(enterX, enterY), Math.Max(enterZ, 0));
                if (enter <= Math.Min(Math.Min(leaveX, leaveY), Math.Min(leaveZ, 1)) && !(first?.T <= enter))
                {
                    first = new(enter, column, row,
                        enter == enterX ? new(-Math.Sign(dx), 0, 0)
                        : enter == enterY ? new(0, -Math.Sign(dy), 0) : Vector3.UnitZ);
                }
            }
        }

        return first;
    }

    /// <summary>What a pixel sees of a sheet whose u is x and whose v is z, in the world.</summary>
    public static (BoxHit Box, Vector3 Uvh, Vector3 Position, Vector3 Normal) Seen(this Sheet sheet, SheetRay ray)
    {
        (float enter, float leave) = ((1.01f - ray.Uvh.Z) / ray.Velocity.Z, (-0.01f - ray.Uvh.Z) / ray.Velocity.Z);
        var segment = new ReliefRay(ray.Uvh + ray.Velocity * enter, ray.Velocity * (leave - enter));
        BoxHit box = Trace(sheet.Material.Height, sheet.Material.Edges, segment)!.Value;
        float travel = float.Lerp(enter, leave, (float)box.T);
        return (box, ray.Uvh + ray.Velocity * travel, ray.Entry + ray.Direction * travel,
            new(box.Normal.X, box.Normal.Z, box.Normal.Y));
    }

    private static (double Enter, double Leave) Slab(double start, double delta, double low, double high)
    {
        (double a, double b) = ((low - start) / delta, (high - start) / delta);
        return delta != 0 ? (Math.Min(a, b), Math.Max(a, b)) : start >= low && start <= high ? (-1, 2) : (2, -1);
    }
}
