using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// The part of a ray that lies between a field's top and bottom, in cells and 16-bit heights, with its own t from 0 to 1.
/// </summary>
internal readonly struct GridRay
{
    /// <summary>The most cells searched along one axis. Floats count this far with bits to spare.</summary>
    public const float MaxCells = 1 << 21;

    /// <summary>The 16-bit sample of height 1.</summary>
    public const float White = ushort.MaxValue;

    /// <summary>
    /// Added to every bound, in 16-bit steps. It is some 30 times the rounding of a height, so a skip never passes a cell in
    /// which the solver would find a hit, and every search ends in the same cell with the same bits.
    /// </summary>
    public const float Clearance = 0.25f;

    /// <summary>The time that a search returns when it finds no hit.</summary>
    public const float Miss = -1;

    public readonly RayAxis X, Y;

    /// <summary>The ray is at Height + t × Rise, in 16-bit steps.</summary>
    public readonly float Height, Rise;

    public readonly ClippedInterval Interval;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public GridRay(in ReliefRay ray, HeightField field, bool wraps)
    {
        Vector3 start = ray.Start;
        Vector3 delta = ray.Delta;
        float top = field.Top;
        float bottom = field.Bottom;
        float end = start.Z + delta.Z;

        // Clip the ray to the slab between the bottom and the top.
        float enter = start.Z > top ? float.MinNative((top - start.Z) / delta.Z, 1) : 0;
        float leave = 1;
        if (start.Z <= bottom)
        {
            leave = 0;
        }
        else if (end < bottom || end > top)
        {
            float exitHeight = end > top ? top : bottom;
            leave = (exitHeight - start.Z) / delta.Z;
        }

        float cells = float.MaxNative(MathF.Abs(delta.X) * field.Width, MathF.Abs(delta.Y) * field.Height);
        float length = float.MaxNative(float.MinNative(leave, 1) - enter, 0);
        length = length * cells <= MaxCells ? length : float.MinNative(MaxCells / cells, length);

        X = new RayAxis(start.X, enter * delta.X, length * delta.X, field.Width, wraps);
        Y = new RayAxis(start.Y, enter * delta.Y, length * delta.Y, field.Height, wraps);
        Height = float.MinNative(start.Z, top) * White;
        Rise = length * delta.Z * White;
        Interval = new ClippedInterval(enter, length, float.MinNative(start.Z, end) <= bottom);
    }

    /// <summary>1 / Rise for a ray that falls, and 0 for any other.</summary>
    public float InverseFall => Rise < -RayAxis.MinSpeed ? 1 / Rise : 0;

    /// <summary>
    /// False for a ray that stays above the field, or that holds NaN or a number too large to compute with.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayHit(in ReliefRay ray, HeightField field)
    {
        Vector3 size = Vector3.Abs(ray.Start) + Vector3.Abs(ray.Delta);
        return size.X + size.Y + size.Z < RayAxis.Never && float.MinNative(ray.Start.Z, ray.Start.Z + ray.Delta.Z) <= field.Top;
    }

    /// <summary>
    /// The time of the first hit in one cell, or <see cref="Miss"/>. It depends on the ray and the cell alone, not on how a
    /// search came there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float SolveCell(ReadOnlySpan<ushort> samples, int width, int stepX, int stepY, int cellX, int cellY, float leave)
    {
        (int nearX, int farX) = X.Texels(cellX);
        (int nearY, int farY) = Y.Texels(cellY);
        float h00 = samples.At(nearY * width + nearX);
        float h10 = samples.At(nearY * width + farX);
        float h01 = samples.At(farY * width + nearX);
        float h11 = samples.At(farY * width + farX);
        float enter = EntryTime(stepX, stepY);
        float x = X.Across(enter, stepX);
        float y = Y.Across(enter, stepY);

        // With τ = t − enter:
        //   surface  h(x, y) = h00 + (h10 − h00) x + (h01 − h00) y + twist x y
        //   ray      (x + τ X.Speed, y + τ Y.Speed), at height Height + (enter + τ) Rise
        //   ray − surface = a τ² + b τ + c
        float twist = h11 - h01 - (h10 - h00);
        float slopeX = h10 - h00 + twist * y;
        float slopeY = h01 - h00 + twist * x;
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
        return tau >= 0 && enter + tau <= leave ? enter + tau : Miss;
    }

    /// <summary>As <see cref="SolveCell"/>, where the cell holds a quarter of the box of each of its four corners.</summary>
    public float SolveBoxes(HeightField field, int stepX, int stepY, int cellX, int cellY, float leave)
    {
        (int nearX, int farX) = X.Texels(cellX);
        (int nearY, int farY) = Y.Texels(cellY);

        // The boxes meet in the middle of the cell. The ray crosses there at these times.
        float middleX = (stepX + 0.5f - X.Offset) * X.InverseSpeed;
        float middleY = (stepY + 0.5f - Y.Offset) * Y.InverseSpeed;
        float enter = EntryTime(stepX, stepY);
        while (true)
        {
            bool pastX = enter >= middleX;
            bool pastY = enter >= middleY;
            float nextMiddle = float.MinNative(pastX ? leave : middleX, pastY ? leave : middleY);
            float end = float.MinNative(nextMiddle, leave);
            int row = pastY ? farY : nearY;
            int column = pastX ? farX : nearX;
            float aboveBox = Height - field.Samples.At(row * field.Width + column);
            if (aboveBox + enter * Rise <= 0)
            {
                // The box's side.
                return enter;
            }

            if (aboveBox + end * Rise <= 0)
            {
                // The box's top.
                return float.MinNative(float.MaxNative(aboveBox / -Rise, enter), end);
            }

            // Negated, so that NaN ends the loop too.
            if (!(end < leave))
            {
                return Miss;
            }

            enter = end;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float EntryTime(int stepX, int stepY) =>
        float.MaxNative(stepX > 0 ? X.Arrival(stepX) : 0, stepY > 0 ? Y.Arrival(stepY) : 0);
}
