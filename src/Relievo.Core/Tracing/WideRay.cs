using System.Runtime.CompilerServices;
using Floats = System.Numerics.Vector<float>;
using Mask = System.Numerics.Vector<int>;

namespace Relievo;

/// <summary>A pinned field and its pyramid, with their sizes spread over the lanes.</summary>
internal readonly unsafe struct WideMaps(HeightField field, MaxPyramid pyramid, ushort* samples, ushort* maxima, bool wraps)
{
    public readonly ushort* Samples = samples, Maxima = maxima;
    public readonly bool Wraps = wraps;
    public readonly Floats Width = new(field.Width), Height = new(field.Height), LargestSpan = new(pyramid.Height);
    public readonly Vector<int> SampleStride = new(field.Width), MaximaStride = new(pyramid.Width);
    public readonly Vector<uint> LastSample = new((uint)field.Samples.Length - 1),
        LastMaximum = new((uint)pyramid.Maxima.Length - 1);
}

/// <summary>
/// A ray in each lane, part of the way through <see cref="PyramidSearch"/>. Every rounded operation is the one that the scalar
/// search does, in the same order, so both visit the same cells and give the same bits.
/// </summary>
internal unsafe struct WideRay
{
    public WideAxis X, Y;
    public Floats Height, Rise, InverseFall;

    /// <summary>How far the ray has come; once it has finished, its hit's time or -1.</summary>
    public Floats T;

    /// <summary>The size of the block to test next. 1 is a cell to solve, and 0 a ray that has finished.</summary>
    public Floats Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Load(int lane, in GridRay ray, int level)
    {
        X.Load(lane, ray.X);
        Y.Load(lane, ray.Y);
        Lanes.At(ref Height, lane) = ray.Height;
        Lanes.At(ref Rise, lane) = ray.Rise;
        Lanes.At(ref InverseFall, lane) = ray.InverseFall;
        Lanes.At(ref T, lane) = 0;
        Lanes.At(ref Span, lane) = 1 << level;
    }

    /// <summary>Tests one block, in the lanes that are above the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Skip(in WideMaps maps)
    {
        // Negating the exponent inverts a power of two.
        Floats span = Span, inverseSpan = Vector.AsVectorSingle(new Mask(254 << 23) - Vector.AsVectorInt32(span));
        Floats blockX = Vector.Floor(Vector.MaxNative(X.Cell, Floats.Zero) * inverseSpan);
        Floats blockY = Vector.Floor(Vector.MaxNative(Y.Cell, Floats.Zero) * inverseSpan);
        Mask column = Vector.ConvertToInt32Native(blockX);
        Mask row = Vector.ConvertToInt32Native(maps.LargestSpan - (maps.LargestSpan + maps.LargestSpan) * inverseSpan + blockY);
        Floats room = Lanes.Gather(maps.Maxima, maps.LastMaximum, row * maps.MaximaStride + column)
            + new Floats(GridRay.Clearance) - Height;

        Floats nextX = X.CellAfter(blockX * span, span, maps.Width), wallX = X.Step + Vector.Abs(nextX - X.Cell);
        Floats nextY = Y.CellAfter(blockY * span, span, maps.Height), wallY = Y.Step + Vector.Abs(nextY - Y.Cell);
        Floats leaveX = X.Arrival(wallX, nextX, maps.Width, maps.Wraps);
        Floats leaveY = Y.Arrival(wallY, nextY, maps.Height, maps.Wraps);
        Floats leave = Vector.MinNative(Vector.MinNative(leaveX, leaveY), Floats.One);
        Floats alongX = Vector.LessThanOrEqual<float>(leaveX, leaveY);
        Floats climbed = Climbed(alongX, column, Vector.ConvertToInt32Native(blockY), maps);

        Floats active = Vector.GreaterThan<float>(span, Floats.One);
        Floats dips = Vector.LessThanOrEqual<float>(Vector.MinNative(T * Rise, leave * Rise), room);
        Floats crosses = Vector.AndNot(active, dips);
        Floats t = Vector.ConditionalSelect(dips, Vector.MaxNative(room * InverseFall, T), leave);
        X.MoveTo(active & Vector.MaxNative(X.StepAt(t, wallX), crosses & alongX & wallX), maps.Width, maps.Wraps);
        Y.MoveTo(active & Vector.MaxNative(Y.StepAt(t, wallY), Vector.AndNot(crosses, alongX) & wallY), maps.Height, maps.Wraps);

        Floats misses = crosses & Vector.GreaterThanOrEqual<float>(leave, Floats.One);
        T = Vector.ConditionalSelect(active, Vector.ConditionalSelect(misses, -Floats.One, t), T);
        Span = Vector.AndNot(
            Vector.ConditionalSelect(active, Vector.ConditionalSelect(dips, span * 0.5f, climbed), span), misses);
    }

    /// <summary>Solves one cell as <see cref="GridRay.SolveCell"/> does, in the lanes that have come down to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(in WideMaps maps)
    {
        X.Texels(maps.Width, maps.Wraps, out Mask nearX, out Mask farX);
        Y.Texels(maps.Height, maps.Wraps, out Mask nearY, out Mask farY);
        (nearY, farY) = (nearY * maps.SampleStride, farY * maps.SampleStride);

        // The other lanes read one place, so that they do not fill the cache with cells that they may never reach.
        Mask solving = Vector.Equals(Span, Floats.One);
        Floats h00 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (nearY + nearX));
        Floats h10 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (nearY + farX));
        Floats h01 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (farY + nearX));
        Floats h11 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (farY + farX));

        Floats enter = Vector.MaxNative(X.Entry(), Y.Entry());
        Floats x = X.Offset - X.Step + enter * X.Speed, y = Y.Offset - Y.Step + enter * Y.Speed;
        Floats twist = h11 - h01 - (h10 - h00), slopeX = h10 - h00 + twist * y, slopeY = h01 - h00 + twist * x;
        Floats c = Height - h00 + enter * Rise - (slopeX * x + (h01 - h00) * y);
        Floats b = Rise - (slopeX * X.Speed + slopeY * Y.Speed);
        Floats a = -twist * X.Speed * Y.Speed;
        Floats sum = Vector.SquareRoot(b * b - 4 * a * c) + Vector.Abs(b), rising = Vector.GreaterThan<float>(b, Floats.Zero);
        Floats tau = Vector.ConditionalSelect(rising, sum, 2 * c) / Vector.ConditionalSelect(rising, -2 * a, sum);

        Floats wallX = X.Step + Floats.One, leaveX = X.Arrival(wallX, X.Cell + X.Direction, maps.Width, maps.Wraps);
        Floats wallY = Y.Step + Floats.One, leaveY = Y.Arrival(wallY, Y.Cell + Y.Direction, maps.Height, maps.Wraps);
        Floats leave = Vector.MinNative(Vector.MinNative(leaveX, leaveY), Floats.One);
        Floats alongX = Vector.LessThanOrEqual<float>(leaveX, leaveY);
        Floats climbed = Climbed(alongX, Vector.ConvertToInt32Native(Vector.MaxNative(X.Cell, Floats.Zero)),
            Vector.ConvertToInt32Native(Vector.MaxNative(Y.Cell, Floats.Zero)), maps);
        Floats active = Vector.AsVectorSingle(solving);
        X.MoveTo(active & alongX & wallX, maps.Width, maps.Wraps);
        Y.MoveTo(Vector.AndNot(active, alongX) & wallY, maps.Height, maps.Wraps);

        Floats under = Vector.LessThanOrEqual<float>(c, Floats.Zero), root = enter + Vector.AndNot(tau, under);
        Floats hits = under | (Vector.GreaterThanOrEqual<float>(tau, Floats.Zero) & Vector.LessThanOrEqual<float>(root, leave));
        Floats ends = Vector.GreaterThanOrEqual<float>(leave, Floats.One);
        T = Vector.ConditionalSelect(
            active, Vector.ConditionalSelect(hits, root, Vector.ConditionalSelect(ends, -Floats.One, leave)), T);
        Span = Vector.ConditionalSelect(active, Vector.AndNot(climbed, hits | ends), Span);
    }

    // The span after crossing a block's wall: twice as large if that is also the parent's wall.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Floats Climbed(Floats alongX, Mask blockX, Mask blockY, in WideMaps maps)
    {
        // That is so going forward from an odd block or backward from an even one: where the lowest bit differs from the sign.
        Mask differs = Vector.ConditionalSelect(Vector.AsVectorInt32(alongX),
            blockX << 31 ^ Vector.AsVectorInt32(X.Direction), blockY << 31 ^ Vector.AsVectorInt32(Y.Direction));
        return Vector.MinNative(Span + (Span & Vector.AsVectorSingle(differs >> 31)), maps.LargestSpan);
    }
}
