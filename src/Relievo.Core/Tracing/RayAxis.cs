using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// A ray's motion along u or v, in cells counted from the one it starts in and mirrored so that the count only grows.
/// Counting from there keeps positions small, and so precise, however far the ray is from the origin.
/// </summary>
/// <remarks>
/// A cell lies between two texel centres, and its sides are called walls. This is one axis of a grid traversal (a DDA).
/// <code>
///   texel centres   o─────────o─────────o─────────o
///   step                 0         1         2
///   ray             ├───►●════╪═════════╪═══════►      position = Offset + t × Speed
///                   Offset    Arrival(1)
/// </code>
/// </remarks>
internal readonly struct RayAxis
{
    /// <summary>Stands in for a speed of zero: its inverse is finite, and it crosses no wall.</summary>
    public const float MinSpeed = 1e-20f;

    /// <summary>The arrival time at a wall that the ray cannot reach.</summary>
    public const float Never = 1e30f;

    private readonly int _size;

    // The step into the border cell of a field that does not wrap. No wall lies beyond it.
    private readonly int _lastStep;
    private readonly bool _wraps;

    // All ones for a ray that runs backward. Directions are as good as random, so they are applied by masks and not by branches.
    private readonly int _backward;

    /// <param name="start">The ray's coordinate where the segment starts.</param>
    /// <param name="skipped">How far it moves before the part that is searched.</param>
    /// <param name="travel">How far it moves in that part.</param>
    /// <param name="size">The number of texels.</param>
    /// <param name="wraps">Whether they repeat. If not, cells -1 and size - 1 reach to infinity.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RayAxis(float start, float skipped, float travel, int size, bool wraps)
    {
        float position = (wraps ? Fraction(Fraction(start) + skipped) : start + skipped) * size - 0.5f;
        float cell = float.MinNative(float.MaxNative(MathF.Floor(position), -1), size - 1);
        int first = float.ConvertToIntegerNative<int>(cell);
        _size = size;
        _wraps = wraps;
        _backward = BitConverter.SingleToInt32Bits(travel) >> 31;
        FirstCell = first < 0 && wraps ? size - 1 : first;

        // Forward this is position − cell, and backward 1 − (position − cell).
        Offset = Direction * (position - cell) - _backward;
        _lastStep = wraps ? int.MaxValue : Pick(size - 1 - first, first + 1);
        Speed = float.MaxNative(MathF.Abs(travel) * size, MinSpeed);
        InverseSpeed = 1 / Speed;
    }

    /// <summary>Cells are 0 to size - 1, or -1 before a border that does not wrap.</summary>
    public int FirstCell { get; }

    /// <summary>How far across the first cell the ray starts.</summary>
    public float Offset { get; }

    /// <summary>Cells crossed from t = 0 to 1.</summary>
    public float Speed { get; }

    public float InverseSpeed { get; }

    /// <summary>1 or -1.</summary>
    public int Direction => _backward | 1;

    /// <summary>The cell after more steps. No block spans the field's edge, so a move ends at most one cell past it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Move(int cell, int steps)
    {
        // The mask negates the steps of a backward ray.
        cell += (steps ^ _backward) - _backward;
        Debug.Assert(cell >= -1 && cell <= _size, "A move ends at most one cell outside the field.");
        if ((uint)cell < (uint)_size || !_wraps)
        {
            return cell;
        }

        return cell < 0 ? _size - 1 : 0;
    }

    /// <summary>The texels on the near and far side of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Near, int Far) Texels(int cell)
    {
        int low = Math.Max(cell, 0);
        int high = cell + 1;
        if (high >= _size)
        {
            high = _wraps ? 0 : cell;
        }

        return (Pick(low, high), Pick(high, low));
    }

    /// <summary>The steps from a cell to the far wall of its block of 2^<paramref name="level"/> cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepsOutOfBlock(int cell, int level)
    {
        int mask = (1 << level) - 1;
        int inside = Math.Max(cell, 0);
        int forward = Math.Min((inside | mask) + 1, _size) - cell;
        int backward = (inside & mask) + 1;
        return Pick(forward, backward);
    }

    /// <summary>1 if the ray leaves the block's parent too (forward from an odd block, backward from an even), else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeavesParent(int cell, int level) => ((Math.Max(cell, 0) >> level) ^ _backward) & 1;

    /// <summary>The time at which the ray takes a step, counted from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Arrival(int step) => step > _lastStep ? Never : (step - Offset) * InverseSpeed;

    /// <summary>The steps taken by time t, held between two counts so that rounding never undoes or overruns a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepAt(float t, int min, int max) =>
        float.ConvertToIntegerNative<int>(float.MaxNative(float.MinNative(Offset + t * Speed, max), min));

    /// <summary>How far across its cell the ray is at time t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Across(float t, int step) => Offset - step + t * Speed;

    private static float Fraction(float value) => value - MathF.Floor(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(int ifForward, int ifBackward) => ifForward ^ ((ifForward ^ ifBackward) & _backward);
}
