namespace Relievo.Rendering;

/// <summary>Finds the part of a picture that a pass needs to touch.</summary>
internal static class ScreenArea
{
    /// <summary>The pixels round a box, counted from the lower left; null if none.</summary>
    public static TexelRegion? Of(Bounds box, Viewpoint viewpoint, int width, int height)
    {
        Vector4[] corners = [.. box.Corners().Select(corner => Vector4.Transform(corner, viewpoint.ViewProjection))];
        Bounds projected = Bounds.Of(ClippedToNearPlane(corners).Select(point => point.AsVector3() / point.W));
        if (projected.IsEmpty || !viewpoint.MaySee(box))
        {
            return null;
        }

        Vector2 first = Vector2.Round(ToPixels(projected.Min), MidpointRounding.ToNegativeInfinity);
        Vector2 size = Vector2.Round(ToPixels(projected.Max), MidpointRounding.ToPositiveInfinity) - first;
        return size is { X: > 0, Y: > 0 } ? new TexelRegion((int)first.X, (int)first.Y, (int)size.X, (int)size.Y) : null;

        Vector2 ToPixels(Vector3 point) =>
            Vector2.Clamp(point.AsVector2() / 2 + new Vector2(0.5f), Vector2.Zero, Vector2.One) * new Vector2(width, height);
    }

    // The corners that lie beyond the near plane, and the points at which the box's edges cross that plane.
    private static IEnumerable<Vector4> ClippedToNearPlane(Vector4[] corners)
    {
        for (int i = 0; i < corners.Length; i++)
        {
            float distance = BeyondNearPlane(corners[i]);
            if (distance is not >= 0)
            {
                continue;
            }

            yield return corners[i];

            // The indices of the two ends of an edge differ in one bit.
            for (int bit = 1; bit < corners.Length; bit *= 2)
            {
                Vector4 neighbour = corners[i ^ bit];
                if (BeyondNearPlane(neighbour) < 0)
                {
                    yield return Vector4.Lerp(corners[i], neighbour, distance / (distance - BeyondNearPlane(neighbour)));
                }
            }
        }
    }

    private static float BeyondNearPlane(Vector4 clip) => clip.Z + clip.W;
}
