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
    // A piece counts as straight if no sheet's sinking leaves the chord by more than this share of the span.
    private const float Straightness = 1e-4f;

    // In one piece the normal turns by no more radians than this, so that no band of slopes can hide between the tests.
    private const float MostTurn = 0.03f;

    // The shortest piece, as a share of the ray, which bounds the work on any input.
    private const float ShortestPiece = 1f / 65536;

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
        Span<float> before = stackalloc float[StackSurface.MostSheets], after = stackalloc float[StackSurface.MostSheets];
        Surface.Sinking(Point + from * Rate, before);

        // The second term keeps each piece long enough to move a float on.
        float shortest = MathF.Max(ShortestPiece * (to - from), 1e-6f * MathF.Max(MathF.Abs(from), MathF.Abs(to)));
        for (float length = to - from; from < to; length *= 2)
        {
            length = MathF.Max(MathF.Min(length, LongestPiece(from)), shortest);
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

    private float LongestPiece(float from)
    {
        float turns = Rate.Normal.Length() / MathF.Max((Point.Normal + from * Rate.Normal).Length(), 1e-6f) / MostTurn;
        float texels = Surface.Mask is { } mask ? (Rate.MaskUv * new Vector2(mask.Width, mask.Height)).Length() : 0;
        return 1 / MathF.Max(MathF.Max(turns, texels), 1e-30f);
    }

    // Fills `after`. The tests are at the thirds, since an S-shaped curve meets its chord in the middle.
    private bool IsStraight(float from, float to, Span<float> before, Span<float> after)
    {
        Surface.Sinking(Point + to * Rate, after);
        Span<float> between = stackalloc float[StackSurface.MostSheets];
        for (int third = 1; third <= 2; third++)
        {
            Surface.Sinking(Point + float.Lerp(from, to, third / 3f) * Rate, between);
            for (int sheet = 0; sheet < Surface.Sheets; sheet++)
            {
                if (MathF.Abs(between[sheet] - float.Lerp(before[sheet], after[sheet], third / 3f))
                    > Straightness * Surface.Stack.Span)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private (float Distance, int Sheet)? TracePiece(float from, float to, Span<float> before, Span<float> after)
    {
        (float Distance, int Sheet)? first = null;
        for (int sheet = 0; sheet < Surface.Sheets; sheet++)
        {
            Material layer = Surface.Layer(sheet);
            float start = layer.PolygonLevel + (Above + from * Rise + before[sheet]) / layer.Depth;
            float end = layer.PolygonLevel + (Above + to * Rise + after[sheet]) / layer.Depth;
            if (MathF.Min(start, end) > layer.Height.Top)
            {
                continue;
            }

            var piece =
                new ReliefRay(new Vector3(UvAt(sheet, from), start), new Vector3((to - from) * UvRate(sheet), end - start));
            if (Surface.Tracer(sheet).Trace(piece) is { Found: true } hit && !(float.Lerp(from, to, hit.T) >= first?.Distance))
            {
                first = (float.Lerp(from, to, hit.T), sheet);
            }
        }

        return first;
    }
}
