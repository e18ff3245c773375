namespace Relievo.Rendering;

/// <summary>Finds the part of a picture that a pass needs to touch.</summary>
internal static class ScreenArea
{
    /// <summary>The pixels round a box, counted from the lower left; null if none.</summary>
    public static TexelRegion? Of(Bounds box, Viewpoint viewpoint, int width, int height)
    {
        Vector4[] corners = [.. box.Corners().Select(corner => Vector4.Transform(corner, viewpoint.ViewProjection))];

        // What lies before the near plane has no place in the picture, so an edge that crosses that plane ends there.
        Bounds seen = Bounds.Of(
            from i in Enumerable.Range(0, 8)
            where Ahead(i) >= 0
            from j in (int[])[i, i ^ 1, i ^ 2, i ^ 4]
            let point = Ahead(j) >= 0 ? corners[j] : Vector4.Lerp(corners[i], corners[j], Ahead(i) / (Ahead(i) - Ahead(j)))
            select point.AsVector3() / point.W);
        if (seen.IsEmpty || !viewpoint.MaySee(box))
        {
            return null;
        }

        Vector2 first = Pixel(seen.Min, MidpointRounding.ToNegativeInfinity);
        Vector2 size = Pixel(seen.Max, MidpointRounding.ToPositiveInfinity) - first;
        return size is { X: > 0, Y: > 0 } ? new TexelRegion((int)first.X, (int)first.Y, (int)size.X, (int)size.Y) : null;

        float Ahead(int corner) => corners[corner].Z + corners[corner].W;

        Vector2 Pixel(Vector3 point, MidpointRounding rounding) => Vector2.Round(
            Vector2.Clamp(point.AsVector2() / 2 + new Vector2(0.5f), Vector2.Zero, Vector2.One) * new Vector2(width, height),
            rounding);
    }
}
