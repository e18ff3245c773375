using System.Runtime.CompilerServices;
using static Relievo.BeamMap;

namespace Relievo;

/// <summary>
/// Fits the roofs and cones of one section's openings over the highest texels of their beams. Heights are in 255ths of the field's
/// range. Each stored number is rounded up before the next is fitted to it, so no rounding can bring a profile under the surface.
/// </summary>
internal sealed class BeamFit(HeightField field, int openings)
{
    /// <summary>Those under the roof, and the first under the cone.</summary>
    public const int NearColumns = RoofLength + 2;

    private const float Most = byte.MaxValue;

    private readonly ushort[] _near = new ushort[NearColumns * openings];
    private readonly ushort[] _afterEdge = new ushort[NearColumns * openings], _beforeEdge = new ushort[NearColumns * openings];
    private readonly float[] _starts = new float[openings], _ends = new float[openings], _slopes = new float[openings];
    private readonly Vector<float> _bottom = new(MathF.Round(field.Bottom * ushort.MaxValue));
    private readonly Vector<float> _scale = new(Most / MathF.Max(MathF.Round((field.Top - field.Bottom) * ushort.MaxValue), 1));

    /// <summary>To be filled with each beam's highest texel at k columns past its start.</summary>
    public Span<ushort> Near(int k) => _near.AsSpan(k * openings, openings);

    /// <summary>To be filled with the corner in column k, off the diagonal, of the cell that the beam's edge crosses next.</summary>
    public Span<ushort> AfterEdge(int k) => _afterEdge.AsSpan(k * openings, openings);

    /// <summary>Likewise, of the cell that it has just crossed.</summary>
    public Span<ushort> BeforeEdge(int k) => _beforeEdge.AsSpan(k * openings, openings);

    /// <summary>Fits the roofs, and begins each cone so that it is at the highest texel <paramref name="reach"/> cells on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FitRoofs(int reach)
    {
        Span<Vector<float>> highest = stackalloc Vector<float>[NearColumns];
        for (int opening = 0; opening < openings; opening += Vector<float>.Count)
        {
            // Along a cell's diagonal the surface is a Bézier curve whose control point is the mean of the other two corners.
            // It bulges over a line by at most half as much as that point does.
            Vector<float> top = Read(_near, 0, opening), bulgeBefore = Vector<float>.Zero;
            for (int k = 0; k < NearColumns - 1; k++)
            {
                Vector<float> next = Read(_near, k + 1, opening);
                Vector<float> corners = Read(_afterEdge, k, opening) + Read(_beforeEdge, k + 1, opening);
                Vector<float> bulge = Vector.MaxNative((corners - top - next) * 0.25f, Vector<float>.Zero);
                highest[k] = top + Vector.MaxNative(bulgeBefore, bulge);
                (top, bulgeBefore) = (next, bulge);
            }

            // No byte holds an end that is over the highest texel, so such a roof is made level with that.
            Vector<int> over = Vector.GreaterThan(Vector.MaxNative(highest[0], highest[RoofLength]), new Vector<float>(Most + 0.001f));
            highest[Waist] = Vector.ConditionalSelect(over, new Vector<float>(Most), highest[Waist]);
            FitRoof(highest, opening);
            Vector<float>.Zero.CopyTo(_slopes, opening);
            RaiseCone(top + bulgeBefore, Vector<float>.One, opening);
            RaiseCone(new Vector<float>(Most), new Vector<float>(1f / (reach - RoofLength)), opening);
        }
    }

    /// <summary>Steepens each cone to clear a group of columns.</summary>
    /// <param name="maxima">At each opening, the group's highest texel over the next <paramref name="window"/> openings.</param>
    /// <param name="window">In openings.</param>
    /// <param name="breadth">The openings that a beam covers there.</param>
    /// <param name="distance">From the beam's start to the group's first column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RaiseCones(ReadOnlySpan<ushort> maxima, int window, int breadth, int distance)
    {
        var perCell = new Vector<float>(1f / (distance - RoofLength));
        for (int opening = 0; opening < openings; opening += Vector<ushort>.Count)
        {
            var highest = Vector.Create(maxima[(opening + breadth - window)..]);
            for (int offset = 0; offset < breadth - window; offset += window)
            {
                highest = Vector.Max(highest, Vector.Create(maxima[(opening + offset)..]));
            }

            (Vector<float> low, Vector<float> high) = Scaled(highest);
            RaiseCone(low, perCell, opening);
            RaiseCone(high, perCell, opening + Vector<float>.Count);
        }
    }

    /// <summary>Writes the first <paramref name="count"/> openings as RGB pixels, <paramref name="stride"/> bytes apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Span<byte> pixels, int stride, int count)
    {
        for (int opening = 0; opening < openings; opening += Vector<float>.Count)
        {
            // The root spends the byte on gentle slopes, where a step's length depends on it most.
            RoundUp(Vector.SquareRoot(new Vector<float>(_slopes, opening) * Most)).CopyTo(_slopes, opening);
        }

        for (int opening = 0; opening < count; opening++)
        {
            Span<byte> pixel = pixels.Slice(opening * stride, 3);
            (pixel[0], pixel[1], pixel[2]) = (ToByte(_starts[opening]), ToByte(_ends[opening]), ToByte(_slopes[opening]));
        }

        static byte ToByte(float whole) => (byte)float.ConvertToIntegerNative<int>(whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RoundUp(Vector<float> value) =>
        Vector.MinNative(Vector.MaxNative(Vector.Ceiling(value), Vector<float>.Zero), new Vector<float>(Most));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitRoof(ReadOnlySpan<Vector<float>> highest, int opening)
    {
        // The line with the least room under it is the edge of the upper hull that spans the middle.
        Vector<float> middle = new(-1), start = default;
        for (int i = 0; 2 * i < RoofLength; i++)
        {
            for (int j = (RoofLength + 1) / 2; j <= RoofLength; j++)
            {
                Vector<float> slope = (highest[j] - highest[i]) * (1f / (j - i));
                Vector<float> there = highest[i] + slope * (0.5f * RoofLength - i);
                start = Vector.ConditionalSelect(Vector.GreaterThan(there, middle), highest[i] - slope * i, start);
                middle = Vector.MaxNative(middle, there);
            }
        }

        // Either end may lie outside the range, so each is refitted to the other as it is stored.
        start = RoundUp(start);
        Vector<float> end = Vector<float>.Zero;
        for (int k = 1; k <= RoofLength; k++)
        {
            end = Vector.MaxNative(end, start + (highest[k] - start) * ((float)RoofLength / k));
        }

        (start, end) = (Vector<float>.Zero, RoundUp(end));
        for (int k = 0; k < RoofLength; k++)
        {
            start = Vector.MaxNative(start, end + (highest[k] - end) * ((float)RoofLength / (RoofLength - k)));
        }

        RoundUp(start).CopyTo(_starts, opening);
        end.CopyTo(_ends, opening);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseCone(Vector<float> highest, Vector<float> perCell, int opening) =>
        Vector.MaxNative(new Vector<float>(_slopes, opening), (highest - new Vector<float>(_ends, opening)) * perCell)
            .CopyTo(_slopes, opening);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Read(ushort[] columns, int k, int opening)
    {
        int upperHalf = opening % Vector<ushort>.Count;
        (Vector<float> low, Vector<float> high) = Scaled(new Vector<ushort>(columns, k * openings + opening - upperHalf));
        return upperHalf == 0 ? low : high;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<float> Low, Vector<float> High) Scaled(Vector<ushort> samples)
    {
        Vector.Widen(samples, out Vector<uint> low, out Vector<uint> high);
        return ((Vector.ConvertToSingle(Vector.AsVectorInt32(low)) - _bottom) * _scale,
            (Vector.ConvertToSingle(Vector.AsVectorInt32(high)) - _bottom) * _scale);
    }
}
