namespace Relievo;

/// <summary>A perspective or orthographic view. Up is +y; looking straight down, −z is at the top of the picture.</summary>
public sealed record Camera
{
    /// <summary>Where the camera is.</summary>
    public Vector3 Eye { get; init; } = new(0, 0.9f, 1.2f);

    /// <summary>The point in the middle of the picture.</summary>
    public Vector3 Target { get; init; }

    /// <summary>The vertical field of view, in degrees.</summary>
    public float FieldOfView { get; init; } = 36;

    /// <summary>When set, the camera is orthographic and sees this many metres from bottom to top.</summary>
    public float? OrthographicHeight { get; init; }

    internal (Vector3 Right, Vector3 Up, Vector3 Forward) Axes
    {
        get
        {
            Vector3 forward = Vector3.Normalize(Target - Eye);
            Vector3 right = Vector3.Cross(forward, Vector3.UnitY);
            right = right.LengthSquared() > 1e-12f ? Vector3.Normalize(right) : Vector3.UnitX;
            return (right, Vector3.Cross(right, forward), forward);
        }
    }

    /// <summary>
    /// The ray through a point of the picture, in pixels from its top left corner; pixel centres are at halves.
    /// </summary>
    public (Vector3 Origin, Vector3 Direction) RayThrough(Vector2 pixel, int width, int height)
    {
        (Vector3 right, Vector3 up, Vector3 forward) = Axes;
        Vector3 across = (right * (2 * pixel.X - width) + up * (height - 2 * pixel.Y)) / height;
        return OrthographicHeight is float extent
            ? (Eye + across * (extent / 2), forward)
            : (Eye, Vector3.Normalize(forward + across * MathF.Tan(float.DegreesToRadians(FieldOfView) / 2)));
    }
}
