namespace Relievo.Rendering;

/// <summary>A view through the water's surface, with about the pixels of the camera that looks at it.</summary>
internal sealed record WaterView(Viewpoint Viewpoint, int Width, int Height)
{
    public const float RefractiveIndex = 1.333f;

    // Flatter rays would squeeze what stands under the near water into too few pixels.
    private const float MinCosine = 0.15f;

    // The views reach 1 / this of the picture's height beyond the water, since ripples turn rays towards things out there.
    private const int MarginsPerHeight = 18;

    /// <summary>The water's surface, as a box of no height.</summary>
    public static Bounds BoundsOf(Water water)
    {
        var halfSize = new Vector3(water.Size.X / 2, 0, water.Size.Y / 2);
        return new Bounds(water.Center - halfSize, water.Center + halfSize);
    }

    /// <summary>The mirror image and the view under water; null if the camera does not see the surface from above.</summary>
    public static (WaterView Above, WaterView Below)? Of(
        Viewpoint camera, int width, int height, Water water, Bounds scene, int maxTextureSize)
    {
        float level = water.Center.Y;
        bool isAbove = camera.IsOrthographic ? camera.Forward.Y < -1e-4f : camera.Eye.Y > level + 1e-5f * scene.Size.Length();
        if (!isAbove || ScreenArea.Of(BoundsOf(water), camera, width, height) is not { } area)
        {
            return null;
        }

        (Viewpoint cropped, Vector2 size) = CropTo(area, camera, width, height);
        int maxSize = maxTextureSize - maxTextureSize % ScreenCapture.SizeStep;
        int belowWidth = Math.Min((int)size.X, maxSize);
        int belowHeight = Math.Min((int)size.Y, maxSize);
        var below = new WaterView(ThroughSurface(cropped, level, ApparentDepth(cropped), scene), belowWidth, belowHeight);

        // Ripples break up a reflection far more than what lies just under them, so it takes up to 30% fewer pixels a side.
        float reduction = 1 - 0.3f * Shaping.Saturate(3 * water.Ripples);
        var above = new WaterView(ThroughSurface(cropped, level, -1, scene), Reduced(belowWidth), Reduced(belowHeight));
        return (above, below);

        int Reduced(int side) =>
            Math.Max((int)MathF.Round(side * reduction / ScreenCapture.SizeStep), 1) * ScreenCapture.SizeStep;
    }

    // The camera's view narrowed to an area of its picture with a margin, and the size of that in pixels.
    private static (Viewpoint View, Vector2 Size) CropTo(TexelRegion area, Viewpoint camera, int width, int height)
    {
        var margin = new Vector2(height / MarginsPerHeight);
        Vector2 corner = new Vector2(area.X, area.Y) - margin;
        Vector2 size = new Vector2(area.Width, area.Height) + 2 * margin;
        size = Vector2.Round(size / ScreenCapture.SizeStep, MidpointRounding.ToPositiveInfinity) * ScreenCapture.SizeStep;
        var whole = new Vector2(width, height);
        Vector2 center = (2 * corner + size) / whole - Vector2.One;
        return (camera.Zoomed(center, whole / size), size);
    }

    // The factor by which things under water look shallower, for a ray at an angle i from the vertical that refracts to r:
    //
    //     sin r = sin i / n
    //     tan r / tan i = cos i / sqrt(n² − 1 + cos² i)
    //
    // It is exact for one angle, and the shader follows every other ray to where it really goes. The angle is that of the far
    // water, so that the view is nowhere much flatter than the real rays, and hides nothing behind a stone that they would reach.
    private static float ApparentDepth(Viewpoint camera)
    {
        var far = Vector4.Transform(new Vector4(0, 0.5f, 1, 1), Viewpoint.Inverse(camera.ViewProjection));
        Vector3 ray = camera.IsOrthographic ? camera.Forward : Vector3.Normalize(far.AsVector3() / far.W - camera.Eye);
        float cosine = MathF.Max(-ray.Y, MinCosine);
        return cosine / MathF.Sqrt(RefractiveIndex * RefractiveIndex - 1 + cosine * cosine);
    }

    /// <summary>
    /// What the camera sees of a world whose heights over the level are multiplied by <paramref name="scale"/>, but as a rigid
    /// view of the real world from a moved eye, so that relief is searched and lit along the rays that really reach it.
    /// </summary>
    private static Viewpoint ThroughSurface(Viewpoint camera, float level, float scale, Bounds scene)
    {
        var center = new Vector3(0, level, 0);
        float handedness = MathF.Sign(scale);
        Matrix4x4 toClip = Matrix4x4.CreateScale(1, scale, 1, center) * camera.ViewProjection;
        Vector3 eye = center + (camera.Eye - center) / new Vector3(1, scale, 1);

        // Clip space's w grows along the view's axis.
        Vector3 forward = new(toClip.M14, toClip.M24, toClip.M34);
        float wScale = forward.Length();
        if (camera.IsOrthographic)
        {
            forward = Vector3.Normalize(camera.Forward / new Vector3(1, scale, 1));
            wScale = 1;
            eye += forward * (Vector3.Dot(scene.Center - eye, forward) - scene.Size.Length());
        }

        var rigid = new Camera
        {
            Eye = eye,
            Target = eye + forward / wScale * MathF.Max(MathF.Abs(eye.Y - level), 0.01f * scene.Size.Length()),
            OrthographicHeight = camera.IsOrthographic ? 1 : null,
        };
        Viewpoint fitted = Viewpoint.Of(rigid, 1, scene);

        // The picture's x and y stay the camera's, with x reversed in a mirror so that faces keep their winding.
        Matrix4x4 viewToClip = Viewpoint.Inverse(fitted.View) * toClip;
        Matrix4x4 projection = fitted.Projection;
        for (int row = 0; row < 4; row++)
        {
            projection[row, 0] = handedness * viewToClip[row, 0] / wScale;
            projection[row, 1] = viewToClip[row, 1] / wScale;
        }

        return fitted with { Projection = projection, ClipPlane = handedness * new Vector4(0, -1, 0, level) };
    }
}
