namespace Relievo.Scenes;

/// <summary>
/// Chooses what a camera leaves open, so that the subject fills the picture in a three-quarter view from above.
/// </summary>
internal static class Framing
{
    // The share of the picture's width or height that the subject takes.
    private const float Fill = 0.9f;

    // Degrees. A floor is seen from high up and across the default sun; a thing that stands, from lower on its lit side.
    private const float FloorAzimuth = 28, FloorElevation = 36, FrontAzimuth = -30, FlankAzimuth = -55, StandingElevation = 24;

    // A floor is less than this high for its width. A subject this much longer than it is wide is seen from its flank.
    private const float TallestFloor = 0.25f, LongSubject = 1.5f;

    // Degrees. A close-up is turned less, so that more of the tile fits, and needs a view that stays well below the horizon.
    private const float CloseAzimuth = 11, CloseElevation = 46, WidestCloseUp = 60;

    // The share of the floor that a close-up may span, so that the floor's edge shows in no corner.
    private const float CloseUpFill = 0.995f;

    private const int TurntableSamples = 24, DistanceBisections = 12, MostAimIterations = 16;

    // The subject counts as centred when it is off by this share of its own size.
    private const float AimTolerance = 0.002f;

    /// <summary>The furthest view of a level rectangle that shows nothing else; null if the user's camera rules it out.</summary>
    public static Camera? CloseUp(CameraEntry entry, Bounds floor, float aspect)
    {
        if (entry is not { Eye: null, Target: null, OrthographicHeight: null, FieldOfView: <= WidestCloseUp })
        {
            return null;
        }

        // Finds what an eye at unit height sees of the plane y = 0, then scales and moves the eye until that fits the floor.
        Vector3 toEye = Direction(CloseAzimuth, CloseElevation);
        var unit = new Camera { Eye = toEye / toEye.Y, FieldOfView = entry.FieldOfView };
        Vector2[] corners = [new(0, 0), new(aspect, 0), new(0, 1), new(aspect, 1)];
        Bounds seen = Bounds.Of(corners.Select(corner =>
        {
            Vector3 ray = unit.RayThrough(corner + new Vector2((1 - aspect) / 2, 0), 1, 1).Direction;
            return unit.Eye - ray / ray.Y;
        }));

        float scale = CloseUpFill * MathF.Min(floor.Size.X / seen.Size.X, floor.Size.Z / seen.Size.Z);
        Vector3 target = floor.Center with { Y = floor.Min.Y } - scale * seen.Center;
        return unit with { Eye = target + scale * unit.Eye, Target = target };
    }

    /// <param name="entry">What the user gave.</param>
    /// <param name="hull">The subject's <see cref="SceneHull"/>. It is not evaluated if both eye and target are given.</param>
    /// <param name="aspect">The picture's width over its height.</param>
    /// <param name="turning">Whether the subject must stay in the picture as the camera goes round it.</param>
    public static Camera Complete(CameraEntry entry, Lazy<Vector3[]> hull, float aspect, bool turning)
    {
        var camera = new Camera { FieldOfView = entry.FieldOfView, OrthographicHeight = entry.OrthographicHeight };
        if (entry.Eye is Vector3 eye)
        {
            return camera with { Eye = eye, Target = entry.Target ?? Bounds.Of(hull.Value).Center };
        }

        Bounds bounds = Bounds.Of(hull.Value);
        Vector3 pivot = entry.Target ?? bounds.Center;
        Vector3[] points = Array.ConvertAll(hull.Value, point => point - pivot);
        Vector3 toEye = ChooseDirection(bounds.Size);
        float tanY = Fill * MathF.Tan(float.DegreesToRadians(entry.FieldOfView) / 2);
        var tangents = new Vector2(tanY * aspect, tanY);

        // However wide the view, the eye stays outside the subject, and far enough for floats to tell it from the target.
        float outside = MathF.Max(1.1f * Support(points, toEye, turning), bounds.Size.Length() / 100);
        float nearest = MathF.Max(outside, 1e-5f * pivot.Length() + 1e-12f);
        float distance = MathF.Max(DistanceToFit(points, toEye, tangents, turning), nearest);
        if (entry.Target is not null || turning || entry.OrthographicHeight is not null)
        {
            return camera with { Eye = pivot + toEye * distance, Target = pivot };
        }

        (distance, Vector3 forward) = MoveCloser(points, toEye, tangents, nearest, distance);
        return camera with { Eye = pivot + toEye * distance, Target = pivot + (toEye + forward) * distance };
    }

    private static Vector3 ChooseDirection(Vector3 size)
    {
        float width = MathF.Max(MathF.Max(size.X, size.Z), 1e-20f);
        float tallness = MathF.Min(1, size.Y / width);
        float standingAzimuth = size.Z > LongSubject * size.X ? FlankAzimuth : FrontAzimuth;
        float azimuth = tallness < TallestFloor ? FloorAzimuth : standingAzimuth;
        return Direction(azimuth, float.Lerp(FloorElevation, StandingElevation, tallness));
    }

    /// <summary>How far from the origin an eye that looks at it must be, to have all the points in its frustum.</summary>
    private static float DistanceToFit(Vector3[] points, Vector3 toEye, Vector2 tangents, bool turning)
    {
        (Vector3 right, Vector3 up, Vector3 forward) = new Camera { Eye = toEye }.Axes;
        float horizontal = MathF.Max(ForSide(right, tangents.X), ForSide(-right, tangents.X));
        float vertical = MathF.Max(ForSide(up, tangents.Y), ForSide(-up, tangents.Y));
        return MathF.Max(horizontal, vertical);

        // From distance d, a point p is inside one side of the frustum if   p·side ≤ tan (d + p·forward),
        // that is if                                                        d ≥ p·(side − tan forward) / tan.
        float ForSide(Vector3 side, float tan) => Support(points, side - tan * forward, turning) / tan;
    }

    /// <summary>The points' furthest extent along a direction; if turning, along that direction turned any way about y.</summary>
    private static float Support(Vector3[] points, Vector3 direction, bool turning)
    {
        float furthest = float.NegativeInfinity;
        for (int turn = 0; turn < (turning ? TurntableSamples : 1); turn++)
        {
            Vector3 turned = Vector3.Transform(direction, Matrix4x4.CreateRotationY(MathF.Tau * turn / TurntableSamples));
            furthest = MathF.Max(furthest, points.Max(point => Vector3.Dot(point, turned)));
        }

        return furthest;
    }

    /// <summary>
    /// Aiming at the middle of the subject's picture lets the eye come closer than aiming at the middle of its box. The eye
    /// turns to do so; sliding sideways would, at a wide angle, take it under a floor.
    /// </summary>
    private static (float Distance, Vector3 Forward) MoveCloser(
        Vector3[] points, Vector3 toEye, Vector2 tangents, float tooNear, float farEnough)
    {
        Vector3 forward = AimAtMiddle(points, toEye * farEnough).Forward;
        for (int step = 0; step < DistanceBisections; step++)
        {
            float distance = (tooNear + farEnough) / 2;
            (Vector3 aim, Vector2 needed) = AimAtMiddle(points, toEye * distance);
            if (needed.X <= tangents.X && needed.Y <= tangents.Y)
            {
                farEnough = distance;
                forward = aim;
            }
            else
            {
                tooNear = distance;
            }
        }

        return (farEnough, forward);
    }

    /// <summary>The way to look that centres the points, and the tangents of the half-angles that they then need.</summary>
    private static (Vector3 Forward, Vector2 Tangents) AimAtMiddle(Vector3[] points, Vector3 eye)
    {
        Vector3 aim = -Vector3.Normalize(eye);
        for (int iteration = 0; ; iteration++)
        {
            (Vector3 right, Vector3 up, Vector3 forward) = new Camera { Eye = default, Target = aim }.Axes;
            Vector2 low = Vector2.PositiveInfinity, high = Vector2.NegativeInfinity;
            foreach (Vector3 point in points)
            {
                Vector3 ray = point - eye;
                float depth = MathF.Max(Vector3.Dot(ray, forward), 1e-20f);
                Vector2 projected = new Vector2(Vector3.Dot(ray, right), Vector3.Dot(ray, up)) / depth;
                low = Vector2.Min(low, projected);
                high = Vector2.Max(high, projected);
            }

            bool isCentered = (low + high).Length() < AimTolerance * (high - low).Length();
            if (isCentered || iteration == MostAimIterations)
            {
                return (forward, Vector2.Max(-low, high));
            }

            aim = forward + right * TangentOfBisector(low.X, high.X) + up * TangentOfBisector(low.Y, high.Y);
        }

        static float TangentOfBisector(float low, float high) => MathF.Tan((MathF.Atan(low) + MathF.Atan(high)) / 2);
    }

    /// <summary>A unit vector from degrees about y, starting at +z, and degrees above the horizon.</summary>
    private static Vector3 Direction(float azimuth, float elevation)
    {
        (float up, float level) = MathF.SinCos(float.DegreesToRadians(elevation));
        (float side, float front) = MathF.SinCos(float.DegreesToRadians(azimuth));
        return new Vector3(side * level, up, front * level);
    }
}
