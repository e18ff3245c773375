namespace Relievo.Rendering;

/// <summary>A view through the water's surface, with about the pixels of the camera that looks at it.</summary>
internal sealed record WaterView(Viewpoint Viewpoint, int Width, int Height)
{
    public const float Index = 1.333f;

    // Flatter rays would squeeze what stands under the near water into too few pixels.
    private const float FlattestCosine = 0.15f;

    /// <summary>The water's surface, as a box of no height.</summary>
    public static Bounds BoundsOf(Water water)
    {
        var halfSize = new Vector3(water.Size.X / 2, 0, water.Size.Y / 2);
        return new Bounds(water.Center - halfSize, water.Center + halfSize);
    }

    /// <summary>The mirror image and the view under water; null if the camera does not see the surface from above.</summary>
    public static (WaterView Above, WaterView Below)? Of(
        Viewpoint camera, int width, int height, Water water, Bounds scene, int most)
    {
        float level = water.Center.Y;
        var reach = new Vector3(water.Size.X / 2, 0, water.Size.Y / 2);
        bool above = camera.IsOrthographic ? camera.Forward.Y < -1e-4f : camera.Eye.Y > level + 1e-5f * scene.Size.Length();
        if (!above
            || ScreenArea.Of(new Bounds(water.Center - reach, water.Center + reach), camera, width, height) is not { } area)
        {
            return null;
        }

        // Ripples turn rays towards things beyond the water's outline, and beyond the picture's.
        var margin = new Vector2(height / 18);
        Vector2 first = new Vector2(area.X, area.Y) - margin, size = new Vector2(area.Width, area.Height) + 2 * margin;
        size = Vector2.Round(size / Capture.SizeStep, MidpointRounding.ToPositiveInfinity) * Capture.SizeStep;
        Vector2 whole = new(width, height), middle = (2 * first + size) / whole - Vector2.One, zoom = whole / size;
        Viewpoint centred = camera.Shifted(-middle);
        camera = centred with { Projection = centred.Projection * Matrix4x4.CreateScale(zoom.X, zoom.Y, 1) };

        // Things under water look shallower by the ratio of the tangents of the ray's two angles. That is exact for one angle,
        // and the shader follows every other ray to where it really goes. The angle is that of the far water, so that the view
        // is nowhere much flatter than the real rays, and does not hide from them what lies behind a stone.
        var far = Vector4.Transform(new Vector4(0, 0.5f, 1, 1), Viewpoint.Inverse(camera.ViewProjection));
        Vector3 ray = camera.IsOrthographic ? camera.Forward : Vector3.Normalize(far.AsVector3() / far.W - camera.Eye);
        float cosine = MathF.Max(-ray.Y, FlattestCosine);
        float apparent = cosine / MathF.Sqrt(Index * Index - 1 + cosine * cosine);
        most -= most % Capture.SizeStep;
        (width, height) = (Math.Min((int)size.X, most), Math.Min((int)size.Y, most));

        // Ripples break up a reflection far more than what lies just under them, so it needs fewer pixels.
        float coarse = 1 - 0.3f * Shaping.Saturate(3 * water.Ripples);
        int Coarse(int side) => Math.Max((int)MathF.Round(side * coarse / Capture.SizeStep), 1) * Capture.SizeStep;
        return (new(Through(camera, level, -1, scene), Coarse(width), Coarse(height)),
            new(Through(camera, level, apparent, scene), width, height));
    }

    /// <summary>
    /// What the camera sees of a world whose heights over the level are multiplied by <paramref name="scale"/>, but as a rigid
    /// view of the real world from a moved eye, so that relief is searched and lit along the rays that really reach it.
    /// </summary>
    private static Viewpoint Through(Viewpoint camera, float level, float scale, Bounds scene)
    {
        var center = new Vector3(0, level, 0);
        float side = MathF.Sign(scale);
        Matrix4x4 toClip = Matrix4x4.CreateScale(1, scale, 1, center) * camera.ViewProjection;
        Vector3 eye = center + (camera.Eye - center) / new Vector3(1, scale, 1);
        Vector3 forward = new(toClip.M14, toClip.M24, toClip.M34);
        float unit = forward.Length();
        if (camera.IsOrthographic)
        {
            (forward, unit) = (Vector3.Normalize(camera.Forward / new Vector3(1, scale, 1)), 1);
            eye += forward * (Vector3.Dot(scene.Center - eye, forward) - scene.Size.Length());
        }

        var rigid = new Camera
        {
            Eye = eye,
            Target = eye + forward / unit * MathF.Max(MathF.Abs(eye.Y - level), 0.01f * scene.Size.Length()),
            OrthographicHeight = camera.IsOrthographic ? 1 : null,
        };
        Viewpoint fitted = Viewpoint.Of(rigid, 1, scene);

        // The picture's x and y stay the camera's, with x reversed in a mirror so that faces keep their winding.
        Matrix4x4 across = Viewpoint.Inverse(fitted.View) * toClip, projection = fitted.Projection;
        for (int row = 0; row < 4; row++)
        {
            (projection[row, 0], projection[row, 1]) = (side * across[row, 0] / unit, across[row, 1] / unit);
        }

        return fitted with { Projection = projection, ClipPlane = side * new Vector4(0, -1, 0, level) };
    }
}
