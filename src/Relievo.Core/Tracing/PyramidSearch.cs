using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// Walks one ray through a <see cref="MaxPyramid"/>. WideRay does the same for a vector of rays, and exact-pyramid.glsl on a GPU.
/// </summary>
/// <remarks>
/// At each level the ray is in one block of 2^level × 2^level cells, and one of two things happens:
/// <code>
///   ●──.__                        ●.
///         ``──●  wall               `●           the ray stays above the block's maximum: go to its wall,
///   ┌─────────┐                   ┌───`.────┐    and up a level if that is the parent's wall too (left);
///   │  block  │                   │  block  │    or it dips below: go to the maximum, and down a level (right).
/// </code>
/// At level 0 the block is one cell, which is solved exactly.
/// </remarks>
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
        return gridRay.Interval.Hit(ray, FirstHit(gridRay, field, pyramid, filter == TexelFilter.Nearest), edges);
    }

    /// <summary>A search begins with blocks of about a quarter of the ray's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstLevel(in GridRay ray, MaxPyramid pyramid)
    {
        uint cells = (uint)float.ConvertToIntegerNative<int>(float.MaxNative(ray.X.Speed, ray.Y.Speed));
        return Math.Min(BitOperations.Log2(cells / 4), pyramid.TopLevel);
    }

    // The time of the first hit, or GridRay.Miss. It is one method so that its state can stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float FirstHit(in GridRay ray, HeightField field, MaxPyramid pyramid, bool boxes)
    {
        ushort[] maxima = pyramid.Maxima;
        int topLevel = pyramid.TopLevel;
        int level = FirstLevel(ray, pyramid);
        int cellX = ray.X.FirstCell;
        int cellY = ray.Y.FirstCell;
        int stepX = 0;
        int stepY = 0;
        float inverseFall = ray.InverseFall;
        float t = 0;
        while (true)
        {
            Debug.Assert(level >= 0 && level <= topLevel, "The search never descends from a cell.");

            // The steps that would take the ray out of its block, and when it takes the first of them.
            int wallX = stepX + (level == 0 ? 1 : ray.X.StepsOutOfBlock(cellX, level));
            int wallY = stepY + (level == 0 ? 1 : ray.Y.StepsOutOfBlock(cellY, level));
            float leaveX = ray.X.Arrival(wallX);
            float leaveY = ray.Y.Arrival(wallY);
            float leave = float.MinNative(float.MinNative(leaveX, leaveY), 1);

            // Measured from the ray's starting height. A cell without a hit counts as a block that nothing dips into.
            float blockTop = float.NegativeInfinity;
            if (level > 0)
            {
                int row = pyramid.FirstRow(level) + (Math.Max(cellY, 0) >> level);
                blockTop = maxima[row * pyramid.Width + (Math.Max(cellX, 0) >> level)] + GridRay.Clearance - ray.Height;
            }
            else
            {
                float hit = boxes
                    ? ray.SolveBoxes(field, stepX, stepY, cellX, cellY, leave)
                    : ray.SolveCell(field.Samples, field.Width, stepX, stepY, cellX, cellY, leave);
                if (hit >= 0)
                {
                    return hit;
                }
            }

            int minStepX = stepX;
            int minStepY = stepY;
            bool dipsIntoBlock = float.MinNative(t * ray.Rise, leave * ray.Rise) <= blockTop;
            if (dipsIntoBlock)
            {
                t = float.MaxNative(blockTop * inverseFall, t);
                level--;
            }
            else if (leave >= 1)
            {
                return GridRay.Miss;
            }
            else
            {
                // The wall is crossed in whole steps, so the ray makes progress without an epsilon. Which wall comes first is as
                // good as random, so a mask selects it: all ones for x, and zero for y.
                int alongX = -(leaveX <= leaveY ? 1 : 0);
                minStepX = stepX + ((wallX - stepX) & alongX);
                minStepY = stepY + ((wallY - stepY) & ~alongX);
                int climb = (ray.X.LeavesParent(cellX, level) & alongX) | (ray.Y.LeavesParent(cellY, level) & ~alongX);
                level = Math.Min(level + climb, topLevel);
                t = leave;
            }

            int nextX = ray.X.StepAt(t, minStepX, wallX - 1);
            int nextY = ray.Y.StepAt(t, minStepY, wallY - 1);
            Debug.Assert(dipsIntoBlock || nextX == wallX || nextY == wallY, "Each round descends a level or crosses a wall.");
            cellX = ray.X.Move(cellX, nextX - stepX);
            cellY = ray.Y.Move(cellY, nextY - stepY);
            stepX = nextX;
            stepY = nextY;
        }
    }
}
