using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Where a pass looks from: the camera, its mirror image, a light or one face of a cube.</summary>
/// <param name="View">From the world to a space that looks along −z. It may mirror.</param>
/// <param name="Projection">From there to OpenGL's clip space.</param>
internal readonly record struct Viewpoint(Matrix4x4 View, Matrix4x4 Projection)
{
    /// <summary>Hits with dot(xyz, position) + w below zero are cut away. Zero keeps everything.</summary>
    public Vector4 ClipPlane { get; init; }

    public Matrix4x4 ViewProjection => View * Projection;

    /// <summary>For positions less the eye's, which keep their precision far from the origin.</summary>
    public Matrix4x4 ViewProjectionFromEye => (View with { Translation = Vector3.Zero }) * Projection;

    public bool IsOrthographic => Projection.M34 == 0;

    public bool IsMirrored => View.GetDeterminant() < 0;

    public Vector3 Eye => ExactEye.View == View ? ExactEye.Eye : Inverse(View).Translation;

    // A camera's eye as it was given, with the view that it is valid for. Inverting the view would round it.
    private (Matrix4x4 View, Vector3 Eye) ExactEye { get; init; }

    public Matrix4x4 InverseViewProjection => Inverse(Projection) * Inverse(View);

    public Vector3 Forward => -new Vector3(View.M13, View.M23, View.M33);

    /// <summary>
    /// The camera's view, with near and far planes that fit <paramref name="scene"/> for the best depth precision.
    /// </summary>
    public static Viewpoint Of(Camera camera, float aspect, Bounds scene)
    {
        (_, Vector3 up, Vector3 forward) = camera.Axes;
        var view = Matrix4x4.CreateLookTo(camera.Eye, forward, up);
        Bounds box = scene.IsEmpty ? new Bounds(camera.Target, camera.Target).Grown(1) : scene;
        Bounds inView = box.Transformed(view);
        float margin = 0.01f * inView.Size.Length() + 1e-4f;
        float near = -inView.Max.Z - margin;
        float far = MathF.Max(-inView.Min.Z, 0) + margin;
        Matrix4x4 projection;
        if (camera.OrthographicHeight is float height)
        {
            projection = Orthographic(height * aspect, height, MathF.Max(near, 0), far);
        }
        else
        {
            // For an eye inside the box. However far the scene reaches, the camera's target stays well behind the near plane.
            float minNear = MathF.Min(far * 1e-3f, Vector3.Distance(camera.Eye, camera.Target) * 0.01f);
            projection = Perspective(camera.FieldOfView, aspect, MathF.Max(near, minNear), far);
        }

        return new Viewpoint(view, projection) { ExactEye = (view, camera.Eye) };
    }

    /// <summary>One face of a cube map round <paramref name="center"/>, in OpenGL's order and orientation.</summary>
    public static Viewpoint CubeFace(Vector3 center, int face, float near, float far, float degrees = 90)
    {
        Vector3 forward = default;
        forward[face / 2] = face % 2 == 0 ? 1 : -1;
        Vector3 up = face / 2 == 1 ? new Vector3(0, 0, forward.Y) : -Vector3.UnitY;
        return new Viewpoint(Matrix4x4.CreateLookTo(center, forward, up), Perspective(degrees, 1, near, far));
    }

    // System.Numerics has Direct3D's projections, with depth from 0 to 1; OpenGL's runs from −1.
    public static Matrix4x4 Perspective(float verticalDegrees, float aspect, float near, float far)
    {
        float scale = 1 / MathF.Tan(float.DegreesToRadians(verticalDegrees) / 2);
        return new Matrix4x4(
            scale / aspect, 0, 0, 0,
            0, scale, 0, 0,
            0, 0, (far + near) / (near - far), -1,
            0, 0, 2 * far * near / (near - far), 0);
    }

    public static Matrix4x4 Orthographic(float width, float height, float near, float far) => new(
        2 / width, 0, 0, 0,
        0, 2 / height, 0, 0,
        0, 0, 2 / (near - far), 0,
        0, 0, (far + near) / (near - far), 1);

    public static Matrix4x4 Inverse(Matrix4x4 matrix) => Matrix4x4.Invert(matrix, out Matrix4x4 inverse) ? inverse : default;

    /// <summary>The winding of outer faces from here, for an object that may itself be mirrored.</summary>
    public FrontFaceDirection FrontFace(bool mirrored = false) =>
        mirrored != IsMirrored ? FrontFaceDirection.CW : FrontFaceDirection.Ccw;

    /// <summary>Moves the picture by an offset in clip space, whose width and height are 2.</summary>
    public Viewpoint Shifted(Vector2 shift) =>
        this with { Projection = Projection * Matrix4x4.CreateTranslation(shift.X, shift.Y, 0) };

    /// <summary>Magnifies the picture about a point of clip space, which becomes its centre.</summary>
    public Viewpoint Zoomed(Vector2 center, Vector2 zoom) =>
        this with { Projection = Shifted(-center).Projection * Matrix4x4.CreateScale(zoom.X, zoom.Y, 1) };

    /// <summary>False only when nothing of the box can be in the picture.</summary>
    public bool MaySee(Bounds box)
    {
        Matrix4x4 toClip = ViewProjection;

        // A bit for each of the frustum's six planes and the clip plane. It stays set while all corners are outside that plane.
        int outside = 0b111_1111;
        foreach (Vector3 corner in box.Corners())
        {
            var p = Vector4.Transform(corner, toClip);
            outside &= Bit(p.X < -p.W, 0) | Bit(p.X > p.W, 1) | Bit(p.Y < -p.W, 2) | Bit(p.Y > p.W, 3) | Bit(p.Z < -p.W, 4)
                | Bit(p.Z > p.W, 5) | Bit(Vector4.Dot(ClipPlane, new Vector4(corner, 1)) < 0, 6);
        }

        return outside == 0;

        static int Bit(bool set, int index) => set ? 1 << index : 0;
    }

    /// <summary>Sets the uniforms of <c>viewpoint.glsl</c>.</summary>
    public void Bind(ShaderProgram program)
    {
        program.Set("viewProjection", ViewProjection);
        program.Set("inverseViewProjection", InverseViewProjection);
        program.Set("viewEye", Eye);
        program.Set("viewForward", Forward);
        program.Set("viewOrthographic", IsOrthographic);
        program.Set("viewClipPlane", ClipPlane);
        program.Set("viewDepthTerms", new Vector4(Projection.M33, Projection.M43, Projection.M34, Projection.M44));
    }
}
