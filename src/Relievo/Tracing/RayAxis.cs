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

    private readonly int _size, _firstCell, _lastStep;
    private readonly bool _forward, _wraps;
    private readonly float _offset, _inverseSpeed, _inverseSize;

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
        (_size, _wraps, _forward, _firstCell, _inverseSize) = (size, wraps, travel >= 0, (int)cell, 1f / size);
        _offset = _forward ? position - cell : 1 - (position - cell);
        _lastStep = wraps ? int.MaxValue : _forward ? size - 1 - _firstCell : _firstCell + 1;
        Speed = float.MaxNative(MathF.Abs(travel) * size, Slowest);
        _inverseSpeed = 1 / Speed;
    }

    /// <summary>Cells crossed from t = 0 to 1.</summary>
    public float Speed { get; }

    /// <summary>The cell after so many steps: 0 to size - 1, or -1 before a border that does not wrap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cell(int step)
    {
        int cell = _forward ? _firstCell + step : _firstCell - step;
        return (uint)cell < (uint)_size || !_wraps ? cell : cell - _size * (int)MathF.Floor((cell + 0.5f) * _inverseSize);
    }

    /// <summary>The texels on the near and far side of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Near, int Far) Texels(int cell)
    {
        int low = Math.Max(cell, 0), high = cell + 1 < _size ? cell + 1 : _wraps ? 0 : cell;
        return _forward ? (low, high) : (high, low);
    }

    /// <summary>The steps from a cell to the far wall of its block of 2^<paramref name="level"/> cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepsOutOfBlock(int cell, int level)
    {
        int mask = (1 << level) - 1, inside = Math.Max(cell, 0);
        return _forward ? Math.Min((inside | mask) + 1, _size) - cell : (inside & mask) + 1;
    }

    /// <summary>Whether that wall is also a wall of the block's parent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeavesParent(int cell, int level) => ((Math.Max(cell, 0) >> level & 1) != 0) == _forward;

    /// <summary>When the ray enters the cell after so many steps, at least one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Arrival(int step) => step > _lastStep ? Never : (step - _offset) * _inverseSpeed;

    /// <summary>The steps taken by time t, held between two counts so that rounding never undoes or overruns a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int StepAt(float t, int least, int most) =>
        Math.Max(Math.Min(float.ConvertToIntegerNative<int>(float.MinNative(_offset + t * Speed, most)), _lastStep), least);

    /// <summary>How far across its cell the ray is at time t.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Across(float t, int step) => _offset - step + t * Speed;

    private static float Fraction(float value) => value - MathF.Floor(value);
}
