namespace Relievo.Viewer;

/// <summary>Moves a camera. Drags are in heights of the picture, with y down, so they feel the same at any size.</summary>
internal static class Navigation
{
    private const float RadiansPerHeight = MathF.PI, ZoomPerNotch = 0.85f;

    // At the pole itself the picture would spin, since up is +y.
    private const float Steepest = 0.499f * MathF.PI;

    public static Camera Orbit(this Camera camera, Vector2 drag) =>
        camera with { Eye = camera.Target + Turn(camera.Eye - camera.Target, new Vector2(-drag.X, drag.Y) * RadiansPerHeight) };

    /// <summary>Turns the head, at about the rate at which the picture passes.</summary>
    public static Camera Look(this Camera camera, Vector2 drag) => camera with
    {
        Target = camera.Eye + Turn(camera.Target - camera.Eye, -2 * drag * float.DegreesToRadians(camera.FieldOfView)),
    };

    /// <summary>What lies as far off as the target stays under the pointer.</summary>
    public static Camera Pan(this Camera camera, Vector2 drag)
    {
        float height =
            camera.OrthographicHeight ?? 2 * Distance(camera) * MathF.Tan(float.DegreesToRadians(camera.FieldOfView) / 2);
        return Moved(camera, height * (drag.Y * camera.Axes.Up - drag.X * camera.Axes.Right));
    }

    public static Camera Zoom(this Camera camera, float notches)
    {
        float factor = MathF.Pow(ZoomPerNotch, notches);
        if (camera.OrthographicHeight is float height)
        {
            return camera with { OrthographicHeight = Math.Clamp(height * factor, 1e-6f, 1e7f) };
        }

        // Any closer, and floats could no longer tell the eye from the target.
        float distance = Math.Clamp(Distance(camera) * factor, 1e-4f * (camera.Target.Length() + 0.01f), 1e7f);
        return camera with { Eye = camera.Target - distance * camera.Axes.Forward };
    }

    /// <summary>Flies right, up and forward, by shares of the distance to the target, which suits a scene of any size.</summary>
    public static Camera Fly(this Camera camera, Vector3 step) =>
        Moved(camera, Distance(camera) * (step.X * camera.Axes.Right + step.Y * Vector3.UnitY + step.Z * camera.Axes.Forward));

    /// <summary>Carries the direction toward a light along with the pointer.</summary>
    public static Vector3 DragLight(Vector3 toLight, Vector2 drag) =>
        Turn(toLight, new Vector2(drag.X, -drag.Y / 2) * RadiansPerHeight);

    private static float Distance(Camera camera) => Vector3.Distance(camera.Eye, camera.Target);

    private static Camera Moved(Camera camera, Vector3 by) => camera with { Eye = camera.Eye + by, Target = camera.Target + by };

    // Adds to a vector's azimuth and elevation.
    private static Vector3 Turn(Vector3 arm, Vector2 radians)
    {
        float elevation = MathF.Atan2(arm.Y, new Vector2(arm.X, arm.Z).Length());
        (float up, float level) = MathF.SinCos(Math.Clamp(elevation + radians.Y, -Steepest, Steepest));
        (float side, float front) = MathF.SinCos(MathF.Atan2(arm.X, arm.Z) + radians.X);
        return arm.Length() * new Vector3(side * level, up, front * level);
    }
}
