using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Walks one ray through a <see cref="MaxPyramid"/>. Its twins are WideRay and exact-pyramid.glsl.
/// </summary>
internal static class PyramidSearch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReliefHit Trace(in ReliefRay ray, HeightField field, MaxPyramid pyramid, EdgeMode edges, TexelFilter filter)
    {
        if (!GridRay.MayHit(ray, field))
        {
            return default;
        }

        var gridRay = new GridRay(ray, field, edges == EdgeMode.Wrap);
        return gridRay.Part.Hit(ray, FirstHit(gridRay, field, pyramid, filter == TexelFilter.Nearest), edges);
    }

    /// <summary>A search begins with blocks of about a quarter of the ray's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstLevel(in GridRay ray, MaxPyramid pyramid) => Math.Min(
        BitOperations.Log2((uint)float.ConvertToIntegerNative<int>(float.MaxNative(ray.X.Speed, ray.Y.Speed)) / 4),
            pyramid.TopLevel);

    /// <summary>The time of the first hit, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float FirstHit(in GridRay ray, HeightField field, MaxPyramid pyramid, bool boxes)
    {
        ushort[] maxima = pyramid.Maxima;
        (int topLevel, int level) = (pyramid.TopLevel, FirstLevel(ray, pyramid));
        (int cellX, int cellY, int stepX, int stepY) = (ray.X.FirstCell, ray.Y.FirstCell, 0, 0);
        (float t, float inverseFall) = (0, ray.InverseFall);
        while (true)
        {
            int wallX = stepX + (level == 0 ? 1 : ray.X.StepsOutOfBlock(cellX, level));
            int wallY = stepY + (level == 0 ? 1 : ray.Y.StepsOutOfBlock(cellY, level));
            float leaveX = ray.X.Arrival(wallX), leaveY = ray.Y.Arrival(wallY);
            float leave = float.MinNative(float.MinNative(leaveX, leaveY), 1), room = float.NegativeInfinity;
            if (level > 0)
            {
                int row = pyramid.FirstRow(level) + (Math.Max(cellY, 0) >> level);
                room = maxima[row * pyramid.Width + (Math.Max(cellX, 0) >> level)] + GridRay.Clearance - ray.Height;
            }
            else if ((boxes ? ray.SolveBoxes(field, stepX, stepY, cellX, cellY, leave)
                : ray.SolveCell(field.Samples, field.Width, stepX, stepY, cellX, cellY, leave)) is >= 0 and float hit)
            {
                return hit;
            }

            (int leastX, int leastY) = (stepX, stepY);
            if (float.MinNative(t * ray.Rise, leave * ray.Rise) <= room)
            {
                // The ray dips into this block: fall to its top, and look closer.
                t = float.MaxNative(room * inverseFall, t);
                level--;
            }
            else if (leave >= 1)
            {
                return -1;
            }
            else
            {
                // The wall is crossed in whole numbers, so every step makes progress without an epsilon.
                int alongX = -(leaveX <= leaveY ? 1 : 0);
                (leastX, leastY) = (stepX + ((wallX - stepX) & alongX), stepY + ((wallY - stepY) & ~alongX));
                int climb = (ray.X.LeavesParent(cellX, level) & alongX) | (ray.Y.LeavesParent(cellY, level) & ~alongX);
                (t, level) = (leave, Math.Min(level + climb, topLevel));
            }

            (int nextX, int nextY) = (ray.X.StepAt(t, leastX, wallX - 1), ray.Y.StepAt(t, leastY, wallY - 1));
            (cellX, cellY, stepX, stepY) = (ray.X.Move(cellX, nextX - stepX), ray.Y.Move(cellY, nextY - stepY), nextX, nextY);
        }
    }
}
