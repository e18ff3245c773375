namespace Relievo;

/// <summary>A height field under <see cref="TexelFilter.Nearest"/>, where each texel is a box, as in boxes.glsl.</summary>
internal static class Boxes
{
    // How far a hit on a wall is moved into the wall's box, in texels, so that maps are read at that box's texel.
    // The shaders' RELIEF_WALL_GAP.
    private const float WallGap = 1f / 256;

    /// <summary>The height of a material's surface, 0 to 1, under either filter.</summary>
    public static float HeightAt(this Material material, Vector2 uv) => material.Filter == TexelFilter.Linear
        ? material.Height.Sample(uv, material.Edges)
        : Top(material, Math.Floor((double)uv.X * material.Height.Width), Math.Floor((double)uv.Y * material.Height.Height));

    /// <summary>The face nearest to a hit: its normal, of any length, and the hit's uv just within that face's box.</summary>
    public static (Vector3 Normal, Vector2 Uv) NearestFace(Material material, Vector3 uvh, Vector3 normal, UvGradients gradients)
    {
        HeightField field = material.Height;
        double x = (double)uvh.X * field.Width;
        double y = (double)uvh.Y * field.Height;
        double column = Math.Floor(x);
        double row = Math.Floor(y);
        float top = Top(material, column, row);

        // The candidates are the box's top, and the nearer wall along each axis. Distances are in world units.
        double nearestDistance = Math.Abs(uvh.Z - top) * material.Depth;
        (Vector3 Normal, Vector2 Uv) nearest = (normal, uvh.AsVector2());
        ConsiderWall(x - column, 1, 0, gradients.U, field.Width);
        ConsiderWall(y - row, 0, 1, gradients.V, field.Height);
        return nearest;

        void ConsiderWall(double acrossBox, int alongU, int alongV, Vector3 gradient, int size)
        {
            int side = acrossBox < 0.5 ? -1 : 1;
            double texelsToWall = side < 0 ? -acrossBox : 1 - acrossBox;
            float neighbour = Top(material, column + side * alongU, row + side * alongV);

            // The wall stands between the two boxes' tops.
            float belowWall = MathF.Min(top, neighbour) - uvh.Z;
            float aboveWall = uvh.Z - MathF.Max(top, neighbour);
            float beyondWall = MathF.Max(MathF.Max(belowWall, aboveWall), 0);
            double distance = Math.Abs(texelsToWall) / (size * gradient.Length()) + beyondWall * material.Depth;
            if (neighbour != top && distance < nearestDistance)
            {
                int outward = top > neighbour ? side : -side;
                float shift = (float)(texelsToWall - outward * WallGap) / size;
                nearestDistance = distance;
                nearest = (outward * gradient, new Vector2(uvh.X + alongU * shift, uvh.Y + alongV * shift));
            }
        }
    }

    private static float Top(Material material, double column, double row) =>
        material.Height.Texel((int)column, (int)row, material.Edges) / 65535f;
}
