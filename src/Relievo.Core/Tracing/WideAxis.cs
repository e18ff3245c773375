using System.Runtime.CompilerServices;
using Floats = System.Numerics.Vector<float>;
using Ints = System.Numerics.Vector<int>;

namespace Relievo;

/// <summary>
/// A <see cref="RayAxis"/> in each lane, with the steps that it has taken. Whole numbers are held as floats, which are exact
/// beyond <see cref="GridRay.MaxCells"/> and, unlike integers, can be scaled by a different power of two in each lane.
/// A comparison gives a mask of all ones or all zeros, so <c>mask &amp; value</c> is the value or 0.
/// </summary>
internal struct WideAxis
{
    public Floats Offset, Speed, InverseSpeed, Direction, Step, Cell;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(int lane, in RayAxis axis)
    {
        Lanes.At(ref Offset, lane) = axis.Offset;
        Lanes.At(ref Speed, lane) = axis.Speed;
        Lanes.At(ref InverseSpeed, lane) = axis.InverseSpeed;
        Lanes.At(ref Direction, lane) = axis.Direction;
        Lanes.At(ref Step, lane) = 0;
        Lanes.At(ref Cell, lane) = axis.FirstCell;
    }

    /// <summary>The first cell past the block that begins at <paramref name="low"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats CellAfter(Floats low, Floats span, Floats size)
    {
        Floats isForward = Vector.GreaterThan<float>(Direction, Floats.Zero);
        Floats after = Vector.MinNative(low + span, size);
        Floats before = Vector.MinNative(low, Cell) - Floats.One;
        return Vector.ConditionalSelect(isForward, after, before);
    }

    /// <summary>When the ray reaches cell <paramref name="next"/>, after <paramref name="wall"/> steps in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats Arrival(Floats wall, Floats next, Floats size, bool wraps)
    {
        Floats arrival = (wall - Offset) * InverseSpeed;
        return wraps ? arrival : Vector.ConditionalSelect(IsBeyondBorder(next, size), new Floats(RayAxis.Never), arrival);
    }

    /// <summary>When the ray entered its cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats Entry() => Vector.GreaterThan<float>(Step, Floats.Zero) & ((Step - Offset) * InverseSpeed);

    /// <summary>The texels on the near and far side of the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Texels(Floats size, bool wraps, out Ints near, out Ints far)
    {
        Floats low = Vector.MaxNative(Cell, Floats.Zero);
        Floats high = Cell + Floats.One;
        high = wraps ? high & Vector.LessThan<float>(high, size) : Vector.MinNative(high, size - Floats.One);

        // An exclusive or swaps the two in the lanes that run backward.
        Floats swap = (low ^ high) & Vector.LessThan<float>(Direction, Floats.Zero);
        near = Vector.ConvertToInt32Native(low ^ swap);
        far = Vector.ConvertToInt32Native(high ^ swap);
    }

    /// <summary>The steps taken by time t without crossing the wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats StepAt(Floats t, Floats wall) => Vector.MinNative(Vector.Floor(Offset + t * Speed), wall - Floats.One);

    /// <summary>
    /// Moves on to a step, unless it has been taken already. So a lane that is given 0 stays where it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Floats step, Floats size, bool wraps)
    {
        step = Vector.MaxNative(step, Step);
        Floats cell = Cell + Direction * (step - Step);
        Step = step;
        Cell = wraps ? Wrap(cell, size) : cell;
    }

    // No block spans the field's edge, so the only cells outside are -1, which becomes size - 1, and size, which becomes 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Wrap(Floats cell, Floats size)
    {
        Floats raised = cell + (Vector.LessThan<float>(cell, Floats.Zero) & size);
        return raised & Vector.LessThan<float>(cell, size);
    }

    // Without wrapping, cells -1 and size - 1 reach to infinity.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints IsBeyondBorder(Floats cell, Floats size) =>
        Vector.GreaterThanOrEqual(cell, size) | Vector.LessThan(cell, -Floats.One);
}
