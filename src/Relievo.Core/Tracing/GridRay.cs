using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// The part of a ray that lies between a field's top and bottom, in cells and 16-bit heights, with its own t from 0 to 1.
/// </summary>
internal readonly struct GridRay
{
    /// <summary>The most cells searched along one axis. Floats count this far with bits to spare.</summary>
    public const float LongestTravel = 1 << 21;

    public const float White = ushort.MaxValue;

    /// <summary>
    /// Added to every bound, in 16-bit steps. It is some 30 times the rounding of a height, so a skip never passes a cell in
    /// which the solver would find a hit, and every search ends in the same cell with the same bits.
    /// </summary>
    public const float Clearance = 0.25f;

    public readonly RayAxis X, Y;
    public readonly float Height, Rise;
    public readonly RayPart Part;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GridRay(in ReliefRay ray, HeightField field, bool wraps)
    {
        (Vector3 start, Vector3 delta) = (ray.Start, ray.Delta);
        (float top, float bottom, float end) = (field.Top, field.Bottom, start.Z + delta.Z);
        float enter = start.Z > top ? float.MinNative((top - start.Z) / delta.Z, 1) : 0;
        float leave = start.Z <= bottom ? 0 : end < bottom || end > top ? ((end > top ? top : bottom) - start.Z) / delta.Z : 1;
        float cells = float.MaxNative(MathF.Abs(delta.X) * field.Width, MathF.Abs(delta.Y) * field.Height);
        float length = float.MaxNative(float.MinNative(leave, 1) - enter, 0);
        length = length * cells <= LongestTravel ? length : float.MinNative(LongestTravel / cells, length);

        X = new RayAxis(start.X, enter * delta.X, length * delta.X, field.Width, wraps);
        Y = new RayAxis(start.Y, enter * delta.Y, length * delta.Y, field.Height, wraps);
        (Height, Rise) = (float.MinNative(start.Z, top) * White, length * delta.Z * White);
        Part = new RayPart(enter, length, float.MinNative(start.Z, end) <= bottom);
    }

    /// <summary>The time for each unit of height, negative; 0 for a ray that does not fall.</summary>
    public float InverseFall => Rise < -RayAxis.Slowest ? 1 / Rise : 0;

    /// <summary>
    /// False for a ray that stays above the field, or that holds a number too large to compute with or none at all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayHit(in ReliefRay ray, HeightField field)
    {
        Vector3 size = Vector3.Abs(ray.Start) + Vector3.Abs(ray.Delta);
        return size.X + size.Y + size.Z < RayAxis.Never && float.MinNative(ray.Start.Z, ray.Start.Z + ray.Delta.Z) <= field.Top;
    }

    /// <summary>
    /// The first hit in one cell, or -1. It depends on the ray and the cell alone, not on how a search came there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SolveCell(ReadOnlySpan<ushort> samples, int width, int stepX, int stepY, int cellX, int cellY, float leave)
    {
        (int nearX, int farX) = X.Texels(cellX);
        (int nearY, int farY) = Y.Texels(cellY);
        float h00 = samples.At(nearY * width + nearX), h10 = samples.At(nearY * width + farX);
        float h01 = samples.At(farY * width + nearX), h11 = samples.At(farY * width + farX);
        float enter = float.MaxNative(stepX > 0 ? X.Arrival(stepX) : 0, stepY > 0 ? Y.Arrival(stepY) : 0);
        float x = X.Across(enter, stepX), y = Y.Across(enter, stepY);

        // The ray's height over the bilinear surface is a τ² + b τ + c, with τ = t - enter.
        float twist = h11 - h01 - (h10 - h00), slopeX = h10 - h00 + twist * y, slopeY = h01 - h00 + twist * x;
        float c = Height - h00 + enter * Rise - (slopeX * x + (h01 - h00) * y);
        float b = Rise - (slopeX * X.Speed + slopeY * Y.Speed);
        float a = -twist * X.Speed * Y.Speed;
        if (c <= 0)
        {
            return enter;
        }

        // The first positive root, in whichever form does not cancel. Without one, τ is negative, infinite or NaN.
        float sum = MathF.Sqrt(b * b - 4 * a * c) + MathF.Abs(b);
        float tau = b > 0 ? sum / (-2 * a) : 2 * c / sum;
        return tau >= 0 && enter + tau <= leave ? enter + tau : -1;
    }

    /// <summary>As <see cref="SolveCell"/>, where the cell holds a quarter of the box of each of its four corners.</summary>
    public float SolveBoxes(HeightField field, int stepX, int stepY, int cellX, int cellY, float leave)
    {
        (int nearX, int farX) = X.Texels(cellX);
        (int nearY, int farY) = Y.Texels(cellY);
        float wallX = (stepX + 0.5f - X.Offset) * X.InverseSpeed, wallY = (stepY + 0.5f - Y.Offset) * Y.InverseSpeed;
        float enter = float.MaxNative(stepX > 0 ? X.Arrival(stepX) : 0, stepY > 0 ? Y.Arrival(stepY) : 0);
        while (true)
        {
            (bool pastX, bool pastY) = (enter >= wallX, enter >= wallY);
            float end = float.MinNative(float.MinNative(pastX ? leave : wallX, pastY ? leave : wallY), leave);
            float over = Height - field.Samples.At((pastY ? farY : nearY) * field.Width + (pastX ? farX : nearX));
            if (over + enter * Rise <= 0)
            {
                return enter;
            }

            if (over + end * Rise <= 0)
            {
                return float.MinNative(float.MaxNative(over / -Rise, enter), end);
            }

            if (!(end < leave))
            {
                return -1;
            }

            enter = end;
        }
    }
}
