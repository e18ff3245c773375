namespace Relievo;

/// <summary>
/// A ray over a <see cref="StackSurface"/>, in the flat frame of one point of the polygon. Distances are metres along the ray
/// from that point.
/// </summary>
/// <param name="Surface">What it is traced against.</param>
/// <param name="Point">The point of the polygon under the ray at distance 0.</param>
/// <param name="Rate">How that point changes over one metre.</param>
/// <param name="Above">The ray's height over the polygon at distance 0, in metres.</param>
/// <param name="Rise">How much it rises over one metre.</param>
internal readonly record struct StackRay(StackSurface Surface, StackPoint Point, StackPoint Rate, float Above, float Rise)
{
    // A piece counts as straight if no sheet's sinking leaves the chord by more than this fraction of the span.
    private const float ChordTolerance = 1e-4f;

    // In one piece the normal turns by no more radians than this, so that no band of slopes can hide between the tests.
    private const float MaxTurn = 0.03f;

    // The shortest piece, as a fraction of the ray, which bounds the work on any input.
    private const float MinPiece = 1f / 65536;

    // The shortest piece, as a fraction of the distance. That is 8 ulps or more, so adding it always advances the ray.
    private const float MinRelativeStep = 1e-6f;

    /// <summary>The height of the surface under the ray.</summary>
    public float OffsetAt(float distance) => Surface.Offset(Point + distance * Rate, Point.Signs);

    public Vector2 UvAt(int sheet, float distance) => Surface.Uv(sheet, Point, Point.Signs) + distance * UvRate(sheet);

    public Vector2 UvRate(int sheet) => Surface.UvShift(sheet, Rate, Point.Signs);

    /// <summary>
    /// The first hit between two distances. Where a sheet's sinking is linear, adding it to the ray's height leaves a straight
    /// ray over a plain height field. So the ray is cut into such pieces, and each is traced against each sheet.
    /// </summary>
    public (float Distance, int Sheet)? Trace(float from, float to)
    {
        Span<float> before = stackalloc float[StackSurface.MostSheets];
        Span<float> after = stackalloc float[StackSurface.MostSheets];
        Surface.Sinking(Point + from * Rate, before);

        // Each piece starts at twice the length of the last, and is halved until it is straight.
        float shortest = MathF.Max(MinPiece * (to - from), MinRelativeStep * MathF.Max(MathF.Abs(from), MathF.Abs(to)));
        for (float length = to - from; from < to; length *= 2)
        {
            length = MathF.Max(MathF.Min(length, MaxPieceLength(from)), shortest);
            float end = MathF.Min(from + length, to);
            while (!IsStraight(from, end, before, after) && length > shortest)
            {
                length = MathF.Max(MathF.Min(length, end - from) / 2, shortest);
                end = MathF.Min(from + length, to);
            }

            if (TracePiece(from, end, before, after) is { } hit)
            {
                return hit;
            }

            after.CopyTo(before);
            from = end > from ? end : to;
        }

        return null;
    }

    // The length over which the normal turns by MaxTurn, or the ray crosses one texel of the mask, whichever is less.
    private float MaxPieceLength(float from)
    {
        float normalLength = MathF.Max((Point.Normal + from * Rate.Normal).Length(), 1e-6f);
        float turnsPerMetre = Rate.Normal.Length() / normalLength / MaxTurn;
        float texelsPerMetre = Surface.Mask is { } mask ? (Rate.MaskUv * new Vector2(mask.Width, mask.Height)).Length() : 0;
        return 1 / MathF.Max(MathF.Max(turnsPerMetre, texelsPerMetre), 1e-30f);
    }

    // Also fills `after` with the sinking at `to`. The tests are at the thirds, since an S-curve meets its chord in the middle.
    private bool IsStraight(float from, float to, Span<float> before, Span<float> after)
    {
        Surface.Sinking(Point + to * Rate, after);
        Span<float> between = stackalloc float[StackSurface.MostSheets];
        float tolerance = ChordTolerance * Surface.Stack.Span;
        for (int third = 1; third <= 2; third++)
        {
            float fraction = third / 3f;
            Surface.Sinking(Point + float.Lerp(from, to, fraction) * Rate, between);
            for (int sheet = 0; sheet < Surface.Sheets; sheet++)
            {
                float onChord = float.Lerp(before[sheet], after[sheet], fraction);
                if (MathF.Abs(between[sheet] - onChord) > tolerance)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private (float Distance, int Sheet)? TracePiece(float from, float to, Span<float> before, Span<float> after)
    {
        (float Distance, int Sheet)? nearest = null;
        for (int sheet = 0; sheet < Surface.Sheets; sheet++)
        {
            Material layer = Surface.Layer(sheet);
            float startHeight = layer.PolygonLevel + (Above + from * Rise + before[sheet]) / layer.Depth;
            float endHeight = layer.PolygonLevel + (Above + to * Rise + after[sheet]) / layer.Depth;
            if (MathF.Min(startHeight, endHeight) > layer.Height.Top)
            {
                continue;
            }

            var start = new Vector3(UvAt(sheet, from), startHeight);
            var delta = new Vector3((to - from) * UvRate(sheet), endHeight - startHeight);
            ReliefHit hit = Surface.Tracer(sheet).Trace(new ReliefRay(start, delta));
            float distance = float.Lerp(from, to, hit.T);
            if (hit.Found && (nearest is null || distance < nearest.Value.Distance))
            {
                nearest = (distance, sheet);
            }
        }

        return nearest;
    }
}
