using System.Runtime.CompilerServices;

namespace Relievo;

/// <summary>
/// A ray's motion along u or v, in cells counted from the one it starts in and mirrored so that the count only grows.
/// Counting from there keeps positions small, and so precise, however far the ray is from the origin.
/// </summary>
internal readonly struct RayAxis
{
    /// <summary>Stands in for a speed of zero: its inverse is finite, and it crosses no wall.</summary>
    public const float Slowest = 1e-20f;

    public const float Never = 1e30f;

    private readonly int _size, _lastStep;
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
        (_size, _wraps, _backward) = (size, wraps, BitConverter.SingleToInt32Bits(travel) >> 31);
        FirstCell = first < 0 && wraps ? size - 1 : first;
        Offset = Direction * (position - cell) - _backward;
        _lastStep = wraps ? int.MaxValue : Pick(size - 1 - first, first + 1);
        Speed = float.MaxNative(MathF.Abs(travel) * size, Slowest);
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

    /// <summary>The cell so many steps on. No block reaches over the seam, so a move ends at most one cell past it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Move(int cell, int steps)
    {
        cell += (steps ^ _backward) - _backward;
        return (uint)cell < (uint)_size || !_wraps ? cell : cell < 0 ? _size - 1 : 0;
    }

    /// <summary>The texels on the near and far side of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Near, int Far) Texels(int cell)
    {
        int low = Math.Max(cell, 0), high = cell + 1 < _size ? cell + 1 : _wraps ? 0 : cell;
        return (Pick(low, high), Pick(high, low));
    }

    /// <summary>The steps from a cell to the far wall of its block of 2^<paramref name="level"/> cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepsOutOfBlock(int cell, int level)
    {
        int mask = (1 << level) - 1, inside = Math.Max(cell, 0);
        return Pick(Math.Min((inside | mask) + 1, _size) - cell, (inside & mask) + 1);
    }

    /// <summary>1 if that wall is also a wall of the block's parent, else 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeavesParent(int cell, int level) => (Math.Max(cell, 0) >> level ^ _backward) & 1;

    /// <summary>When the ray enters the cell after so many steps, at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Arrival(int step) => step > _lastStep ? Never : (step - Offset) * InverseSpeed;

    /// <summary>The steps taken by time t, held between two counts so that rounding never undoes or overruns a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepAt(float t, int least, int most) =>
        float.ConvertToIntegerNative<int>(float.MaxNative(float.MinNative(Offset + t * Speed, most), least));

    /// <summary>How far across its cell the ray is at time t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Across(float t, int step) => Offset - step + t * Speed;

    private static float Fraction(float value) => value - MathF.Floor(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pick(int ifForward, int ifBackward) => ifForward ^ ((ifForward ^ ifBackward) & _backward);
}
