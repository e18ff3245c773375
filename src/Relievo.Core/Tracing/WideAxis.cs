using System.Runtime.CompilerServices;
using Floats = System.Numerics.Vector<float>;
using Mask = System.Numerics.Vector<int>;

namespace Relievo;

/// <summary>
/// A <see cref="RayAxis"/> in each lane, with the steps that it has taken. Whole numbers are held as floats, which are exact
/// this far and, unlike integers, can be scaled by a different power of two in each lane.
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
    public readonly Floats CellAfter(Floats low, Floats span, Floats size) => Vector.ConditionalSelect(
        Vector.GreaterThan<float>(Direction, Floats.Zero), Vector.MinNative(low + span, size),
            Vector.MinNative(low, Cell) - Floats.One);

    /// <summary>When the ray reaches cell <paramref name="next"/>, after <paramref name="wall"/> steps in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats Arrival(Floats wall, Floats next, Floats size, bool wraps)
    {
        Floats arrival = (wall - Offset) * InverseSpeed;
        return wraps ? arrival
            : Vector.ConditionalSelect(
                Vector.GreaterThanOrEqual(next, size) | Vector.LessThan(next, -Floats.One), new(RayAxis.Never), arrival);
    }

    /// <summary>When the ray entered its cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats Entry() => Vector.GreaterThan<float>(Step, Floats.Zero) & ((Step - Offset) * InverseSpeed);

    /// <summary>The texels on the near and far side of the cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void Texels(Floats size, bool wraps, out Mask near, out Mask far)
    {
        Floats low = Vector.MaxNative(Cell, Floats.Zero), high = Cell + Floats.One;
        high = wraps ? high & Vector.LessThan<float>(high, size) : Vector.MinNative(high, size - Floats.One);
        Floats swap = (low ^ high) & Vector.LessThan<float>(Direction, Floats.Zero);
        (near, far) = (Vector.ConvertToInt32Native(low ^ swap), Vector.ConvertToInt32Native(high ^ swap));
    }

    /// <summary>The steps taken by time t without crossing the wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Floats StepAt(Floats t, Floats wall) => Vector.MinNative(Vector.Floor(Offset + t * Speed), wall - Floats.One);

    /// <summary>
    /// Moves on to a step, unless it has been taken. No block reaches over the seam, so a move ends at most one cell past it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveTo(Floats step, Floats size, bool wraps)
    {
        step = Vector.MaxNative(step, Step);
        Floats cell = Cell + Direction * (step - Step);
        Step = step;
        Cell = wraps ? (cell + (Vector.LessThan<float>(cell, Floats.Zero) & size)) & Vector.LessThan<float>(cell, size) : cell;
    }
}
