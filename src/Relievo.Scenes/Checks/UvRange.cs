namespace Relievo.Scenes;

/// <summary>The least and greatest coordinates of a map over a mesh.</summary>
internal readonly record struct UvRange(Vector2 Low, Vector2 High)
{
    // Exporters' UVs overshoot by rounding.
    private const float Slack = 0.01f;

    public bool IsWithinTile => MathF.Min(Low.X, Low.Y) >= -Slack && MathF.Max(High.X, High.Y) <= 1 + Slack;

    /// <summary>
    /// What the tiling must be divided by to bring the range into one tile. Tiling scales about zero, so this is NaN for a range
    /// that lies on both sides of it.
    /// </summary>
    public Vector2 TilesFromOrigin => new(Tiles(Low.X, High.X), Tiles(Low.Y, High.Y));

    public static UvRange Of(Mesh mesh, int uvSet, Matrix3x2 toMap)
    {
        Vector2[] uvs = mesh.UvSet(uvSet);
        Bounds used = Bounds.Of(mesh.Indices.Select(index => new Vector3(Vector2.Transform(uvs[index], toMap), 0)));

        // Adding zero turns −0 into +0, which prints without a sign.
        return new UvRange(used.Min.AsVector2() + Vector2.Zero, used.Max.AsVector2() + Vector2.Zero);
    }

    public override string ToString() =>
        FormattableString.Invariant($"u runs from {Low.X:0.##} to {High.X:0.##} and v from {Low.Y:0.##} to {High.Y:0.##}");

    private static float Tiles(float low, float high)
    {
        if (low >= -Slack)
        {
            return MathF.Max(high, 1);
        }

        return high <= Slack ? low : float.NaN;
    }
}
