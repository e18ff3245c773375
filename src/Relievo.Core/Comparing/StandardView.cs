namespace Relievo;

/// <summary>The view in which techniques are measured: a floor of 1 m tiles from 0.35 m up, 30° below the horizon.</summary>
internal static class StandardView
{
    // In metres. Room for rounding, and for shadows that fall in from outside the picture.
    private const float Margin = 0.02f;

    public static Camera Camera { get; } = new() { Eye = new(0, 0.35f, 0), Target = new(0, 0, -0.35f * MathF.Sqrt(3)) };

    /// <summary>
    /// The part of the floor that the camera sees and no more, so that real geometry pays only for what is shown.
    /// </summary>
    public static SceneObject Floor(Material material, int width, int height)
    {
        // Rays enter the relief at its highest and spread until its lowest, so the floor is a trapezium. Its right side is where
        // the picture's right edge meets the lowest level, continued towards the camera to where the bottom row enters.
        float top = Math.Clamp(material.Offsets.Highest, 0, Camera.Eye.Y);
        float bottom = Math.Min(material.Offsets.Lowest, 0);
        Vector3 far = OnRightEdge(0, bottom);
        Vector3 deepNear = OnRightEdge(height, bottom);
        float nearZ = OnRightEdge(height, top).Z;
        var near = Vector3.Lerp(far, deepNear, (nearZ - far.Z) / (deepNear.Z - far.Z));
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

        // Where the ray through a row of the picture's right edge comes down to a height.
        Vector3 OnRightEdge(int row, float y)
        {
            Vector3 direction = Camera.RayThrough(new Vector2(width, row), width, height).Direction;
            return Camera.Eye + direction * ((y - Camera.Eye.Y) / direction.Y);
        }
    }
}
