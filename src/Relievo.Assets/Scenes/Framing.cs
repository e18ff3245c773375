namespace Relievo.Assets;

/// <summary>
/// Chooses what a camera leaves open, so that the subject fills the picture in a three-quarter view from above.
/// </summary>
internal static class Framing
{
    // The share of the picture's width or height that the subject takes.
    private const float Fill = 0.9f;

    // Degrees. A floor is seen from high up and across the default sun; a thing that stands, from lower on its lit side.
    private const float FloorAzimuth = 28, FloorElevation = 36, FrontAzimuth = -30, FlankAzimuth = -55, StandingElevation = 24;

    // A close-up is turned less, so that more of the tile fits, and needs a view that stays well below the horizon.
    private const float CloseAzimuth = 11, CloseElevation = 46, WidestCloseUp = 60;

    private const int MostPointsOfMesh = 20_000, TurnsFramed = 24, Halvings = 12, MostAimings = 16;

    /// <summary>Points in the world that stand for the objects' extent, with any relief above their polygons.</summary>
    public static Vector3[] Outline(IEnumerable<SceneObject> objects)
    {
        Vector3[] points = [.. objects.DistinctBy(item => (item.Mesh, item.Transform, item.Material.Offsets)).SelectMany(item =>
        {
            (int[] indices, int stride) = (item.Mesh.Indices, 1 + item.Mesh.Indices.Length / MostPointsOfMesh);
            int[] vertices = [.. Enumerable.Range(0, indices.Length / stride).Select(i => indices[i * stride]).Distinct()];
            return vertices.Select(index => Vector3.Transform(item.Mesh.Positions[index], item.Transform))
                .Concat(Crests(item, vertices));
        }).Where(point => point.Length() < Values.Huge * Values.Huge)];
        return points.Length > 0 && Bounds.Of(points).Size != default ? points : [-Vector3.One / 2, Vector3.One / 2];
    }

    /// <summary>The furthest view of a level rectangle that shows nothing else; null if the user's camera rules it out.</summary>
    public static Camera? CloseUp(CameraEntry entry, Bounds floor, float aspect)
    {
        if (entry is not { Eye: null, Target: null, OrthographicHeight: null, FieldOfView: <= WidestCloseUp })
        {
            return null;
        }

        // What an eye at unit height sees of the floor is scaled and moved to just fit.
        Vector3 toEye = Toward(CloseAzimuth, CloseElevation);
        var unit = new Camera { Eye = toEye / toEye.Y, FieldOfView = entry.FieldOfView };
        Bounds seen = Bounds.Of(new Vector2[] { new(0, 0), new(aspect, 0), new(0, 1), new(aspect, 1) }
            .Select(corner => unit.RayThrough(corner + new Vector2((1 - aspect) / 2, 0), 1, 1).Direction)
            .Select(ray => unit.Eye - ray / ray.Y));
        float scale = 0.995f * MathF.Min(floor.Size.X / seen.Size.X, floor.Size.Z / seen.Size.Z);
        Vector3 target = floor.Center with { Y = floor.Min.Y } - scale * seen.Center;
        return unit with { Eye = target + scale * unit.Eye, Target = target };
    }

    /// <param name="entry">What the user gave.</param>
    /// <param name="outline">Not evaluated if both eye and target are given.</param>
    /// <param name="aspect">The picture's width over its height.</param>
    /// <param name="turning">Whether the subject must stay in the picture as the camera goes round it.</param>
    public static Camera Complete(CameraEntry entry, Lazy<Vector3[]> outline, float aspect, bool turning)
    {
        var camera = new Camera { FieldOfView = entry.FieldOfView, OrthographicHeight = entry.OrthographicHeight };
        if (entry.Eye is Vector3 given)
        {
            return camera with { Eye = given, Target = entry.Target ?? Bounds.Of(outline.Value).Center };
        }

        Vector3[] points = outline.Value;
        Bounds bounds = Bounds.Of(points);
        Vector3 pivot = entry.Target ?? bounds.Center;
        float standing = MathF.Min(1, bounds.Size.Y / MathF.Max(MathF.Max(bounds.Size.X, bounds.Size.Z), 1e-20f));
        float azimuth = standing < 0.25f ? FloorAzimuth : bounds.Size.Z > 1.5f * bounds.Size.X ? FlankAzimuth : FrontAzimuth;
        Vector3 toEye = Toward(azimuth, float.Lerp(FloorElevation, StandingElevation, standing));
        (Vector3 right, Vector3 upward, Vector3 forward) = (camera with { Eye = toEye }).Axes;

        // The subject is inside each side of the view's pyramid if the eye is behind that side's furthest point.
        float tanY = Fill * MathF.Tan(float.DegreesToRadians(entry.FieldOfView) / 2), tanX = tanY * aspect;
        float distance = MathF.Max(
            MathF.Max(Reach(right - tanX * forward), Reach(-right - tanX * forward)) / tanX,
            MathF.Max(Reach(upward - tanY * forward), Reach(-upward - tanY * forward)) / tanY);

        // However wide the view, the eye stays outside the subject, and far enough for floats to tell it from the target.
        float least = MathF.Max(MathF.Max(1.1f * Reach(toEye), bounds.Size.Length() / 100), 1e-5f * pivot.Length() + 1e-12f);
        distance = MathF.Max(distance, least);
        if (entry.Target is not null || turning || entry.OrthographicHeight is not null)
        {
            return camera with { Eye = pivot + toEye * distance, Target = pivot };
        }

        // Aiming at the middle of the subject's picture lets the eye come closer than aiming at the middle of its box. The eye
        // turns rather than slides, which at a wide angle would take it under a floor.
        forward = Centered(points, pivot, toEye * distance).Aim;
        for (int step = 0; step < Halvings; step++)
        {
            float tried = (least + distance) / 2;
            (Vector3 aim, Vector2 reach) = Centered(points, pivot, toEye * tried);
            (least, distance, forward) = reach.X <= tanX && reach.Y <= tanY ? (least, tried, aim) : (tried, distance, forward);
        }

        return camera with { Eye = pivot + toEye * distance, Target = pivot + (toEye + forward) * distance };

        float Reach(Vector3 direction) => Enumerable.Range(0, turning ? TurnsFramed : 1)
            .Select(turn => Vector3.Transform(direction, Matrix4x4.CreateRotationY(MathF.Tau * turn / TurnsFramed)))
            .Max(turned => points.Max(point => Vector3.Dot(point - pivot, turned)));
    }

    /// <summary>The way to look from pivot + arm that centres the points, and the tangents that they then reach.</summary>
    private static (Vector3 Aim, Vector2 Reach) Centered(Vector3[] points, Vector3 pivot, Vector3 arm)
    {
        Vector3 aim = -Vector3.Normalize(arm);
        for (int pass = 0; ; pass++)
        {
            (Vector3 right, Vector3 up, Vector3 forward) = new Camera { Eye = default, Target = aim }.Axes;
            (Vector2 low, Vector2 high) = (Vector2.PositiveInfinity, Vector2.NegativeInfinity);
            foreach (Vector3 point in points)
            {
                Vector3 ray = point - pivot - arm;
                Vector2 seen = new Vector2(Vector3.Dot(ray, right), Vector3.Dot(ray, up))
                    / MathF.Max(Vector3.Dot(ray, forward), 1e-20f);
                (low, high) = (Vector2.Min(low, seen), Vector2.Max(high, seen));
            }

            if (pass == MostAimings || (low + high).Length() < 0.002f * (high - low).Length())
            {
                return (forward, Vector2.Max(-low, high));
            }

            aim = forward + right * Between(low.X, high.X) + up * Between(low.Y, high.Y);
        }

        static float Between(float low, float high) => MathF.Tan((MathF.Atan(low) + MathF.Atan(high)) / 2);
    }

    /// <summary>Where the highest relief lies over some vertices. At a hard edge the faces' crests meet in a mitre.</summary>
    private static IEnumerable<Vector3> Crests(SceneObject item, int[] vertices)
    {
        float rise = item.Material.Offsets.Highest;
        if (rise <= 0 || item.Material.Glass is not null || !Matrix4x4.Invert(item.Transform, out Matrix4x4 inverse))
        {
            return [];
        }

        Matrix4x4 turn = Matrix4x4.Transpose(inverse);
        return vertices
            .GroupBy(index => item.Mesh.Positions[index],
                index => Vector3.Normalize(Vector3.TransformNormal(item.Mesh.Normals[index], turn)))
            .Select(normals =>
            {
                Vector3 mean = Vector3.Normalize(normals.Distinct().Aggregate(Vector3.Add));
                float lean = MathF.Max(normals.Min(normal => Vector3.Dot(normal, mean)), 0.5f);
                return Vector3.Transform(normals.Key, item.Transform) + mean * rise / lean;
            });
    }

    private static Vector3 Toward(float azimuth, float elevation)
    {
        (float up, float level) = MathF.SinCos(float.DegreesToRadians(elevation));
        (float side, float front) = MathF.SinCos(float.DegreesToRadians(azimuth));
        return new Vector3(side * level, up, front * level);
    }
}
