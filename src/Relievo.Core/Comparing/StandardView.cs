namespace Relievo;

/// <summary>The view in which techniques are measured: a floor of 1 m tiles from 0.35 m up, 30° below the horizon.</summary>
internal static class StandardView
{
    // Room for rounding, and for shadows that fall in from outside the picture.
    private const float Margin = 0.02f;

    public static Camera Camera { get; } = new() { Eye = new(0, 0.35f, 0), Target = new(0, 0, -0.35f * MathF.Sqrt(3)) };

    /// <summary>
    /// The part of the floor that the camera sees and no more, so that real geometry pays only for what is shown.
    /// </summary>
    public static SceneObject Floor(Material material, int width, int height)
    {
        // Rays enter the relief at its highest and spread until its lowest. Across the picture they spread evenly.
        float top = Math.Clamp(material.Offsets.Highest, 0, Camera.Eye.Y), bottom = Math.Min(material.Offsets.Lowest, 0);
        Vector3 Corner(int row, float level)
        {
            Vector3 ray = Camera.RayThrough(new Vector2(width, row), width, height).Direction;
            return Camera.Eye + ray * ((level - Camera.Eye.Y) / ray.Y);
        }

        (Vector3 far, Vector3 deepNear) = (Corner(0, bottom), Corner(height, bottom));
        Vector3 near = Vector3.Lerp(far, deepNear, (Corner(height, top).Z - far.Z) / (deepNear.Z - far.Z));
        Vector2[] corners =
        [
            new(-far.X - Margin, far.Z - Margin), new(-near.X - Margin, near.Z + Margin),
            new(near.X + Margin, near.Z + Margin), new(far.X + Margin, far.Z - Margin),
        ];
        var mesh = new Mesh
        {
            Name = "floor",
            Positions = Array.ConvertAll(corners, corner => new Vector3(corner.X, 0, corner.Y)),
            Normals = Array.ConvertAll(corners, _ => Vector3.UnitY),
            Uvs = Array.ConvertAll(corners, corner => corner + new Vector2(0.5f)),
            Indices = [0, 1, 2, 0, 2, 3],
        };
        return new SceneObject(mesh, material);
    }
}
