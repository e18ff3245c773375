using System.Runtime.CompilerServices;
using Floats = System.Numerics.Vector<float>;
using Ints = System.Numerics.Vector<int>;

namespace Relievo;

/// <summary>
/// A ray in each lane, part of the way through <see cref="PyramidSearch"/>. Every rounded operation is the one that the scalar
/// search does, in the same order, so both visit the same cells and give the same bits.
/// </summary>
internal unsafe struct WideRay
{
    public WideAxis X, Y;
    public Floats Height, Rise, InverseFall;

    /// <summary>How far the ray has come; once it has finished, its hit's time or <see cref="GridRay.Miss"/>.</summary>
    public Floats T;

    /// <summary>The side of the block to test next, in cells. 1 is a cell to solve, and 0 a ray that has finished.</summary>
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

    /// <summary>Tests one block of the pyramid, in the lanes whose span is more than one cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Skip(in WideMaps maps)
    {
        // Read the block's maximum, measured from the ray's starting height. The rows are those of MaxPyramid.FirstRow.
        Floats span = Span;
        Floats inverseSpan = InvertPowerOfTwo(span);
        Floats blockX = Vector.Floor(Vector.MaxNative(X.Cell, Floats.Zero) * inverseSpan);
        Floats blockY = Vector.Floor(Vector.MaxNative(Y.Cell, Floats.Zero) * inverseSpan);
        Ints column = Vector.ConvertToInt32Native(blockX);
        Floats firstRow = maps.LargestSpan - (maps.LargestSpan + maps.LargestSpan) * inverseSpan;
        Ints row = Vector.ConvertToInt32Native(firstRow + blockY);
        Floats maximum = Lanes.Gather(maps.Maxima, maps.LastMaximum, row * maps.MaximaStride + column);
        Floats blockTop = maximum + new Floats(GridRay.Clearance) - Height;

        // Find the wall by which the ray would leave the block.
        Floats nextX = X.CellAfter(blockX * span, span, maps.Width);
        Floats wallX = X.Step + Vector.Abs(nextX - X.Cell);
        Floats nextY = Y.CellAfter(blockY * span, span, maps.Height);
        Floats wallY = Y.Step + Vector.Abs(nextY - Y.Cell);
        Floats leaveX = X.Arrival(wallX, nextX, maps.Width, maps.Wraps);
        Floats leaveY = Y.Arrival(wallY, nextY, maps.Height, maps.Wraps);
        Floats leave = Vector.MinNative(Vector.MinNative(leaveX, leaveY), Floats.One);
        Floats alongX = Vector.LessThanOrEqual<float>(leaveX, leaveY);
        Floats spanAfterWall = SpanAfterWall(alongX, column, Vector.ConvertToInt32Native(blockY), maps);

        // A ray that dips into the block moves to its top. Any other crosses the wall, whatever rounding makes of its time.
        Floats active = Vector.GreaterThan<float>(span, Floats.One);
        Floats dips = Vector.LessThanOrEqual<float>(Vector.MinNative(T * Rise, leave * Rise), blockTop);
        Floats crosses = Vector.AndNot(active, dips);
        Floats t = Vector.ConditionalSelect(dips, Vector.MaxNative(blockTop * InverseFall, T), leave);
        Floats stepX = Vector.MaxNative(X.StepAt(t, wallX), crosses & alongX & wallX);
        X.MoveTo(active & stepX, maps.Width, maps.Wraps);
        Floats stepY = Vector.MaxNative(Y.StepAt(t, wallY), Vector.AndNot(crosses, alongX) & wallY);
        Y.MoveTo(active & stepY, maps.Height, maps.Wraps);

        Floats misses = crosses & Vector.GreaterThanOrEqual<float>(leave, Floats.One);
        Floats nextT = Vector.ConditionalSelect(misses, new Floats(GridRay.Miss), t);
        T = Vector.ConditionalSelect(active, nextT, T);
        Floats nextSpan = Vector.ConditionalSelect(dips, span * 0.5f, spanAfterWall);
        Span = Vector.AndNot(Vector.ConditionalSelect(active, nextSpan, span), misses);
    }

    /// <summary>Solves one cell as <see cref="GridRay.SolveCell"/> does, in the lanes that have come down to one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(in WideMaps maps)
    {
        X.Texels(maps.Width, maps.Wraps, out Ints nearX, out Ints farX);
        Y.Texels(maps.Height, maps.Wraps, out Ints nearY, out Ints farY);
        Ints nearRow = nearY * maps.SampleStride;
        Ints farRow = farY * maps.SampleStride;

        // The other lanes read sample 0, so that they do not fill the cache with cells that they may never reach.
        Ints solving = Vector.Equals(Span, Floats.One);
        Floats h00 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (nearRow + nearX));
        Floats h10 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (nearRow + farX));
        Floats h01 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (farRow + nearX));
        Floats h11 = Lanes.Gather(maps.Samples, maps.LastSample, solving & (farRow + farX));

        // The quadratic and its root are derived in GridRay.SolveCell.
        Floats enter = Vector.MaxNative(X.Entry(), Y.Entry());
        Floats x = X.Offset - X.Step + enter * X.Speed;
        Floats y = Y.Offset - Y.Step + enter * Y.Speed;
        Floats twist = h11 - h01 - (h10 - h00);
        Floats slopeX = h10 - h00 + twist * y;
        Floats slopeY = h01 - h00 + twist * x;
        Floats c = Height - h00 + enter * Rise - (slopeX * x + (h01 - h00) * y);
        Floats b = Rise - (slopeX * X.Speed + slopeY * Y.Speed);
        Floats a = -twist * X.Speed * Y.Speed;
        Floats sum = Vector.SquareRoot(b * b - 4 * a * c) + Vector.Abs(b);
        Floats rising = Vector.GreaterThan<float>(b, Floats.Zero);
        Floats tau = Vector.ConditionalSelect(rising, sum, 2 * c) / Vector.ConditionalSelect(rising, -2 * a, sum);

        // Step into the next cell. A ray that has hit never reads its position again.
        Floats wallX = X.Step + Floats.One;
        Floats leaveX = X.Arrival(wallX, X.Cell + X.Direction, maps.Width, maps.Wraps);
        Floats wallY = Y.Step + Floats.One;
        Floats leaveY = Y.Arrival(wallY, Y.Cell + Y.Direction, maps.Height, maps.Wraps);
        Floats leave = Vector.MinNative(Vector.MinNative(leaveX, leaveY), Floats.One);
        Floats alongX = Vector.LessThanOrEqual<float>(leaveX, leaveY);
        Ints cellX = Vector.ConvertToInt32Native(Vector.MaxNative(X.Cell, Floats.Zero));
        Ints cellY = Vector.ConvertToInt32Native(Vector.MaxNative(Y.Cell, Floats.Zero));
        Floats spanAfterWall = SpanAfterWall(alongX, cellX, cellY, maps);
        Floats active = Vector.AsVectorSingle(solving);
        X.MoveTo(active & alongX & wallX, maps.Width, maps.Wraps);
        Y.MoveTo(Vector.AndNot(active, alongX) & wallY, maps.Height, maps.Wraps);

        Floats entersUnder = Vector.LessThanOrEqual<float>(c, Floats.Zero);
        Floats root = enter + Vector.AndNot(tau, entersUnder);
        Floats rootInCell = Vector.GreaterThanOrEqual<float>(tau, Floats.Zero) & Vector.LessThanOrEqual<float>(root, leave);
        Floats hits = entersUnder | rootInCell;
        Floats ends = Vector.GreaterThanOrEqual<float>(leave, Floats.One);
        Floats withoutHit = Vector.ConditionalSelect(ends, new Floats(GridRay.Miss), leave);
        T = Vector.ConditionalSelect(active, Vector.ConditionalSelect(hits, root, withoutHit), T);
        Span = Vector.ConditionalSelect(active, Vector.AndNot(spanAfterWall, hits | ends), Span);
    }

    // The bits of 2^e are (127 + e) << 23, so those of 2^-e are (254 << 23) minus them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats InvertPowerOfTwo(Floats value) =>
        Vector.AsVectorSingle(new Ints(254 << 23) - Vector.AsVectorInt32(value));

    // The span doubles if the wall is also the parent's: going forward from an odd block, or backward from an even one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Floats SpanAfterWall(Floats alongX, Ints blockX, Ints blockY, in WideMaps maps)
    {
        // The sign bit of each is set where the block's lowest bit differs from the direction's sign.
        Ints leavesParentX = (blockX << 31) ^ Vector.AsVectorInt32(X.Direction);
        Ints leavesParentY = (blockY << 31) ^ Vector.AsVectorInt32(Y.Direction);
        Ints leavesParent = Vector.ConditionalSelect(Vector.AsVectorInt32(alongX), leavesParentX, leavesParentY) >> 31;
        return Vector.MinNative(Span + (Span & Vector.AsVectorSingle(leavesParent)), maps.LargestSpan);
    }
}
