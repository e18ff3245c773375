using System.Diagnostics;
using System.Runtime.CompilerServices;
using static Relievo.BeamMap;

namespace Relievo;

/// <summary>
/// Fits the profiles of one section of a <see cref="BeamMap"/> over the highest texels of their beams, with an opening in each
/// vector lane. Heights are in 255ths of the field's range. Each stored number is rounded up before the next is fitted to it, so
/// no rounding can bring a profile under the surface.
/// </summary>
internal sealed class BeamFit(HeightField field, int openings)
{
    /// <summary>The columns that are read one by one: those under the roof, and the first under the cone.</summary>
    public const int NearColumns = RoofLength + 2;

    // The field's highest texel.
    private const float Top = byte.MaxValue;

    // The highest texel itself may scale to a little over Top.
    private const float ScalingError = 0.001f;

    private readonly ushort[] _near = new ushort[NearColumns * openings];
    private readonly ushort[] _afterEdge = new ushort[NearColumns * openings];
    private readonly ushort[] _beforeEdge = new ushort[NearColumns * openings];

    // Each opening's profile: the heights of the roof's two ends, and the cone's rise in one cell.
    private readonly float[] _starts = new float[openings];
    private readonly float[] _ends = new float[openings];
    private readonly float[] _slopes = new float[openings];

    private readonly Vector<float> _bottom = new(MathF.Round(field.Bottom * ushort.MaxValue));
    private readonly Vector<float> _scale = new(Top / MathF.Max(MathF.Round((field.Top - field.Bottom) * ushort.MaxValue), 1));

    /// <summary>To be filled with each beam's highest texel at k columns past its start.</summary>
    public Span<ushort> Near(int k) => _near.AsSpan(k * openings, openings);

    /// <summary>To be filled with the corner, in column k, of the cell whose diagonal the beam's edge follows next.</summary>
    /// <remarks>
    /// <code>
    ///   AfterEdge(k) o───────●
    ///                │    _-'│      ● ● the beam's diagonal edge
    ///                │ _-'   │
    ///                ●───────o BeforeEdge(k + 1)
    ///                k     k + 1
    /// </code>
    /// </remarks>
    public Span<ushort> AfterEdge(int k) => _afterEdge.AsSpan(k * openings, openings);

    /// <summary>To be filled with the corner, in column k, of the cell whose diagonal the edge has just followed.</summary>
    public Span<ushort> BeforeEdge(int k) => _beforeEdge.AsSpan(k * openings, openings);

    /// <summary>Fits the roofs, and starts each cone steep enough to be at the field's top at the beam's reach.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FitRoofs(int reach)
    {
        Debug.Assert(openings % Vector<ushort>.Count == 0, "The loops have no scalar remainder.");
        Span<Vector<float>> highest = stackalloc Vector<float>[NearColumns];
        for (int opening = 0; opening < openings; opening += Vector<float>.Count)
        {
            // Along a cell's diagonal, from h00 to h11, the bilinear surface can bulge over the straight line:
            //   h(s) = (1 − s)² h00 + s (1 − s) (h01 + h10) + s² h11
            //   h(s) − lerp(h00, h11, s) = s (1 − s) (h01 + h10 − h00 − h11)
            //                            ≤ (h01 + h10 − h00 − h11) / 4
            // So each column is raised by the larger bulge of the cells on its two sides.
            Vector<float> current = Read(_near, 0, opening);
            Vector<float> bulgeBefore = Vector<float>.Zero;
            for (int k = 0; k < NearColumns - 1; k++)
            {
                Vector<float> next = Read(_near, k + 1, opening);
                Vector<float> corners = Read(_afterEdge, k, opening) + Read(_beforeEdge, k + 1, opening);
                Vector<float> bulge = Vector.MaxNative((corners - current - next) * 0.25f, Vector<float>.Zero);
                highest[k] = current + Vector.MaxNative(bulgeBefore, bulge);
                current = next;
                bulgeBefore = bulge;
            }

            // A bulge may lift an end over Top, which no byte holds. Raising the middle to Top makes such a roof level there.
            Vector<float> higherEnd = Vector.MaxNative(highest[0], highest[RoofLength]);
            Vector<int> over = Vector.GreaterThan(higherEnd, new Vector<float>(Top + ScalingError));
            highest[Waist] = Vector.ConditionalSelect(over, new Vector<float>(Top), highest[Waist]);
            FitRoof(highest, opening);

            Vector<float>.Zero.CopyTo(_slopes, opening);
            RaiseCone(current + bulgeBefore, Vector<float>.One, opening);
            RaiseCone(new Vector<float>(Top), new Vector<float>(1f / (reach - RoofLength)), opening);
        }
    }

    /// <summary>Steepens each cone to clear a group of columns.</summary>
    /// <param name="maxima">At each opening, the group's highest texel over the next <paramref name="window"/> openings.</param>
    /// <param name="window">In openings.</param>
    /// <param name="beamWidth">The openings that a beam covers there.</param>
    /// <param name="distance">From the beam's start to the group's first column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RaiseCones(ReadOnlySpan<ushort> maxima, int window, int beamWidth, int distance)
    {
        Debug.Assert(window <= beamWidth, "A window fits inside the beam.");
        var perCell = new Vector<float>(1f / (distance - RoofLength));
        for (int opening = 0; opening < openings; opening += Vector<ushort>.Count)
        {
            // The last window ends with the beam, and may overlap the one before it.
            var highest = Vector.Create(maxima[(opening + beamWidth - window)..]);
            for (int offset = 0; offset < beamWidth - window; offset += window)
            {
                highest = Vector.Max(highest, Vector.Create(maxima[(opening + offset)..]));
            }

            (Vector<float> low, Vector<float> high) = Scaled(highest);
            RaiseCone(low, perCell, opening);
            RaiseCone(high, perCell, opening + Vector<float>.Count);
        }
    }

    /// <summary>Writes the first <paramref name="count"/> openings as pixels, <paramref name="stride"/> bytes apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Span<byte> pixels, int stride, int count)
    {
        for (int opening = 0; opening < openings; opening += Vector<float>.Count)
        {
            // The square root gives gentle slopes finer steps. A ray's step is most sensitive to those.
            RoundUp(Vector.SquareRoot(new Vector<float>(_slopes, opening) * Top)).CopyTo(_slopes, opening);
        }

        for (int opening = 0; opening < count; opening++)
        {
            Span<byte> pixel = pixels.Slice(opening * stride, Channels);
            pixel[0] = ToByte(_starts[opening]);
            pixel[1] = ToByte(_ends[opening]);
            pixel[2] = ToByte(_slopes[opening]);
        }

        static byte ToByte(float whole) => (byte)float.ConvertToIntegerNative<int>(whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RoundUp(Vector<float> value) =>
        Vector.MinNative(Vector.MaxNative(Vector.Ceiling(value), Vector<float>.Zero), new Vector<float>(Top));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitRoof(ReadOnlySpan<Vector<float>> highest, int opening)
    {
        // The area under a line is its length times its height in the middle. So the best roof is the edge of the columns' upper
        // convex hull that spans the middle: of all chords from the left half to the right, the one that is highest there.
        var bestMiddle = new Vector<float>(-1);
        Vector<float> start = Vector<float>.Zero;
        for (int i = 0; 2 * i < RoofLength; i++)
        {
            for (int j = (RoofLength + 1) / 2; j <= RoofLength; j++)
            {
                Vector<float> slope = (highest[j] - highest[i]) * (1f / (j - i));
                Vector<float> middle = highest[i] + slope * (0.5f * RoofLength - i);
                start = Vector.ConditionalSelect(Vector.GreaterThan(middle, bestMiddle), highest[i] - slope * i, start);
                bestMiddle = Vector.MaxNative(bestMiddle, middle);
            }
        }

        // Rounding and clamping move an end, so the end is refitted to the stored start, and then the start to the stored end:
        //   start + (end − start) k / RoofLength ≥ highest[k]
        //   end ≥ start + (highest[k] − start) RoofLength / k
        start = RoundUp(start);
        Vector<float> end = Vector<float>.Zero;
        for (int k = 1; k <= RoofLength; k++)
        {
            end = Vector.MaxNative(end, start + (highest[k] - start) * ((float)RoofLength / k));
        }

        end = RoundUp(end);
        start = Vector<float>.Zero;
        for (int k = 0; k < RoofLength; k++)
        {
            start = Vector.MaxNative(start, end + (highest[k] - end) * ((float)RoofLength / (RoofLength - k)));
        }

        RoundUp(start).CopyTo(_starts, opening);
        end.CopyTo(_ends, opening);
    }

    // Steepens the cones to clear a height that lies 1 / perCell cells past the roof's end.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseCone(Vector<float> height, Vector<float> perCell, int opening)
    {
        Vector<float> slopes = new(_slopes, opening);
        Vector<float> needed = (height - new Vector<float>(_ends, opening)) * perCell;
        Vector.MaxNative(slopes, needed).CopyTo(_slopes, opening);
    }

    // A vector of ushorts fills two of floats, so this reads the aligned one and keeps the half that starts at the opening.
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
