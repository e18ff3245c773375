namespace Relievo;

/// <summary>Walks one ray through a <see cref="MaxPyramid"/>. The shaders' twin is exact.glsl.</summary>
internal static class PyramidSearch
{
    /// <summary>The time of the first hit, or -1.</summary>
    public static float FirstHit(in GridRay ray, HeightField field, MaxPyramid pyramid)
    {
        ReadOnlySpan<ushort> samples = field.Samples, maxima = pyramid.Maxima;
        int topLevel = pyramid.TopLevel, stepX = 0, stepY = 0;
        int level = Math.Min(BitOperations.Log2((uint)float.MaxNative(ray.X.Speed, ray.Y.Speed) / 4), topLevel);
        float t = 0, inverseRise = 1 / ray.Rise;
        while (true)
        {
            int cellX = ray.X.Cell(stepX), cellY = ray.Y.Cell(stepY);
            int wallX = stepX + (level == 0 ? 1 : ray.X.StepsOutOfBlock(cellX, level));
            int wallY = stepY + (level == 0 ? 1 : ray.Y.StepsOutOfBlock(cellY, level));
            float leaveX = ray.X.Arrival(wallX), leaveY = ray.Y.Arrival(wallY);
            float leave = float.MinNative(float.MinNative(leaveX, leaveY), 1);
            if (level == 0)
            {
                float hit = ray.SolveCell(samples, field.Width, stepX, stepY, cellX, cellY, leave);
                if (hit >= 0)
                {
                    return hit;
                }
            }
            else
            {
                int row = pyramid.FirstRow(level) + (Math.Max(cellY, 0) >> level);
                float room = maxima[row * pyramid.Width + (Math.Max(cellX, 0) >> level)] + GridRay.Clearance - ray.Height;
                if (float.MinNative(t * ray.Rise, leave * ray.Rise) <= room)
                {
                    // The ray dips into this block: fall to its top, and look closer.
                    t = ray.Rise < 0 ? float.MaxNative(room * inverseRise, t) : t;
                    (stepX, stepY) = (ray.X.StepAt(t, stepX, wallX - 1), ray.Y.StepAt(t, stepY, wallY - 1));
                    level--;
                    continue;
                }
            }

            if (leave >= 1)
            {
                return -1;
            }

            // The wall is crossed in whole numbers, so every step makes progress without an epsilon.
            t = leave;
            bool alongX = leaveX <= leaveY;
            stepX = alongX ? wallX : ray.X.StepAt(t, stepX, wallX - 1);
            stepY = alongX ? ray.Y.StepAt(t, stepY, wallY - 1) : wallY;
            bool leavesParent = alongX ? ray.X.LeavesParent(cellX, level) : ray.Y.LeavesParent(cellY, level);
            level = Math.Min(level + (leavesParent ? 1 : 0), topLevel);
        }
    }
}
