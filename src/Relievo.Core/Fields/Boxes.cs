namespace Relievo;

/// <summary>A height field under <see cref="TexelFilter.Nearest"/>, as boxes.glsl has it.</summary>
internal static class Boxes
{
    // RELIEF_WALL_GAP, in texels.
    private const float WallGap = 1f / 256;

    /// <summary>The height of a material's surface, 0 to 1, under either filter.</summary>
    public static float HeightAt(this Material material, Vector2 uv) => material.Filter == TexelFilter.Linear
        ? material.Height.Sample(uv, material.Edges)
        : Top(material, Math.Floor((double)uv.X * material.Height.Width), Math.Floor((double)uv.Y * material.Height.Height));

    /// <summary>The face nearest to a hit: its normal, of any length, and the hit's uv just within that face's box.</summary>
    public static (Vector3 Normal, Vector2 Inside) Face(Material material, Vector3 uvh, Vector3 normal, UvGradients gradients)
    {
        HeightField field = material.Height;
        (double x, double y) = ((double)uvh.X * field.Width, (double)uvh.Y * field.Height);
        (double column, double row) = (Math.Floor(x), Math.Floor(y));
        float own = Top(material, column, row);
        (double Away, Vector3 Normal, Vector2 Inside) nearest =
            (Math.Abs(uvh.Z - own) * material.Depth, normal, new(uvh.X, uvh.Y));
        Consider(x - column, 1, 0, gradients.U, field.Width);
        Consider(y - row, 0, 1, gradients.V, field.Height);
        return (nearest.Normal, nearest.Inside);

        void Consider(double across, int alongU, int alongV, Vector3 gradient, int size)
        {
            (int side, double toWall) = across < 0.5 ? (-1, -across) : (1, 1 - across);
            float next = Top(material, column + side * alongU, row + side * alongV);
            float beyond = MathF.Max(MathF.Max(MathF.Min(own, next) - uvh.Z, uvh.Z - MathF.Max(own, next)), 0);
            double away = Math.Abs(toWall) / (size * gradient.Length()) + beyond * material.Depth;
            if (next != own && away < nearest.Away)
            {
                int outward = own > next ? side : -side;
                float shift = (float)(toWall - outward * WallGap) / size;
                nearest = (away, outward * gradient, new Vector2(uvh.X + alongU * shift, uvh.Y + alongV * shift));
            }
        }
    }

    private static float Top(Material material, double column, double row) =>
        material.Height.Texel((int)column, (int)row, material.Edges) / 65535f;
}
