using System.Runtime.CompilerServices;
using static Relievo.ConeMap;

namespace Relievo;

/// <summary>
/// Fits the roofs and cones of one station's gates over the highest texels of their beams. Heights are in 255ths of the field's
/// range. Each stored number is rounded up before the next is fitted to it, so no rounding can bring a profile under the surface.
/// </summary>
internal sealed class ConeFit(HeightField field, int gates)
{
    private const float Most = byte.MaxValue;

    private readonly ushort[] _near = new ushort[(RoofLength + 1) * gates];
    private readonly float[] _starts = new float[gates], _ends = new float[gates], _slopes = new float[gates];
    private readonly Vector<float> _bottom = new(MathF.Round(field.Bottom * ushort.MaxValue));
    private readonly Vector<float> _scale = new(Most / MathF.Max(MathF.Round((field.Top - field.Bottom) * ushort.MaxValue), 1));

    /// <summary>To be filled with each beam's highest texel at k columns past the station.</summary>
    public Span<ushort> Near(int k) => _near.AsSpan(k * gates, gates);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FitRoofs()
    {
        Span<Vector<float>> low = stackalloc Vector<float>[RoofLength + 1], high = stackalloc Vector<float>[RoofLength + 1];
        for (int gate = 0; gate < gates; gate += Vector<ushort>.Count)
        {
            for (int k = 0; k <= RoofLength; k++)
            {
                (low[k], high[k]) = Scaled(new Vector<ushort>(_near, k * gates + gate));
            }

            FitRoof(low, gate);
            FitRoof(high, gate + Vector<float>.Count);
        }

        Array.Clear(_slopes);
    }

    /// <summary>Steepens each cone to clear a group of columns.</summary>
    /// <param name="maxima">At each gate, the group's highest texel over the next <paramref name="window"/> gates.</param>
    /// <param name="window">In gates.</param>
    /// <param name="breadth">The gates that a beam covers there.</param>
    /// <param name="distance">From the station to the group's first column.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RaiseCones(ReadOnlySpan<ushort> maxima, int window, int breadth, int distance)
    {
        var perCell = new Vector<float>(1f / (distance - RoofLength));
        for (int gate = 0; gate < gates; gate += Vector<ushort>.Count)
        {
            var highest = Vector.Create(maxima[(gate + breadth - window)..]);
            for (int offset = 0; offset < breadth - window; offset += window)
            {
                highest = Vector.Max(highest, Vector.Create(maxima[(gate + offset)..]));
            }

            (Vector<float> low, Vector<float> high) = Scaled(highest);
            RaiseCone(low, perCell, gate);
            RaiseCone(high, perCell, gate + Vector<float>.Count);
        }
    }

    /// <summary>Writes the first <paramref name="count"/> gates as RGB pixels, <paramref name="stride"/> bytes apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Span<byte> pixels, int stride, int count)
    {
        for (int gate = 0; gate < gates; gate += Vector<float>.Count)
        {
            // The root spends the byte on gentle slopes, where a step's length depends on it most.
            RoundUp(Vector.SquareRoot(new Vector<float>(_slopes, gate) * Most)).CopyTo(_slopes, gate);
        }

        for (int gate = 0; gate < count; gate++)
        {
            Span<byte> pixel = pixels.Slice(gate * stride, 3);
            (pixel[0], pixel[1], pixel[2]) = (ToByte(_starts[gate]), ToByte(_ends[gate]), ToByte(_slopes[gate]));
        }

        static byte ToByte(float whole) => (byte)float.ConvertToIntegerNative<int>(whole);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> RoundUp(Vector<float> value) =>
        Vector.MinNative(Vector.MaxNative(Vector.Ceiling(value), Vector<float>.Zero), new Vector<float>(Most));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FitRoof(ReadOnlySpan<Vector<float>> highest, int gate)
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

        RoundUp(start).CopyTo(_starts, gate);
        end.CopyTo(_ends, gate);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RaiseCone(Vector<float> highest, Vector<float> perCell, int gate) =>
        Vector.MaxNative(new Vector<float>(_slopes, gate), (highest - new Vector<float>(_ends, gate)) * perCell)
            .CopyTo(_slopes, gate);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Vector<float> Low, Vector<float> High) Scaled(Vector<ushort> samples)
    {
        Vector.Widen(samples, out Vector<uint> low, out Vector<uint> high);
        return ((Vector.ConvertToSingle(Vector.AsVectorInt32(low)) - _bottom) * _scale,
            (Vector.ConvertToSingle(Vector.AsVectorInt32(high)) - _bottom) * _scale);
    }
}
