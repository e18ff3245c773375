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

    public Vector3 Eye => Placed.View == View ? Placed.Eye : Inverse(View).Translation;

    // A camera's eye as it was given, for as long as the view is its own. Inverting the view would round it.
    private (Matrix4x4 View, Vector3 Eye) Placed { get; init; }

    public Vector3 Forward => -new Vector3(View.M13, View.M23, View.M33);

    /// <summary>
    /// The camera's view, with near and far planes that fit <paramref name="visible"/> for the best depth precision.
    /// </summary>
    public static Viewpoint Of(Camera camera, float aspect, Bounds visible)
    {
        (_, Vector3 up, Vector3 forward) = camera.Axes;
        var view = Matrix4x4.CreateLookTo(camera.Eye, forward, up);
        Bounds seen = (visible.IsEmpty ? new Bounds(camera.Target, camera.Target).Grown(1) : visible).Transformed(view);
        float margin = 0.01f * seen.Size.Length() + 1e-4f, far = MathF.Max(-seen.Min.Z, 0) + margin, near = -seen.Max.Z - margin;
        if (camera.OrthographicHeight is float height)
        {
            return new Viewpoint(view, Orthographic(height * aspect, height, MathF.Max(near, 0), far)) { Placed = (view, camera.Eye) };
        }

        // However far the scene reaches, what the camera is aimed at stays well behind the near plane.
        float nearest = MathF.Min(far * 1e-3f, Vector3.Distance(camera.Eye, camera.Target) * 0.01f);
        return new Viewpoint(view, Perspective(camera.FieldOfView, aspect, MathF.Max(near, nearest), far))
        {
            Placed = (view, camera.Eye),
        };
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

    public static Matrix4x4 Orthographic(float width, float height, float near, float far) =>
        new(2 / width, 0, 0, 0, 0, 2 / height, 0, 0, 0, 0, 2 / (near - far), 0, 0, 0, (far + near) / (near - far), 1);

    public static Matrix4x4 Inverse(Matrix4x4 matrix) => Matrix4x4.Invert(matrix, out Matrix4x4 inverse) ? inverse : default;

    /// <summary>The winding of outer faces from here, for an object that may itself be mirrored.</summary>
    public FrontFaceDirection FrontFace(bool mirrored = false) =>
        mirrored != IsMirrored ? FrontFaceDirection.CW : FrontFaceDirection.Ccw;

    /// <summary>Moves the picture by a share of clip space, whose width and height are 2.</summary>
    public Viewpoint Shifted(Vector2 shift) =>
        this with { Projection = Projection * Matrix4x4.CreateTranslation(shift.X, shift.Y, 0) };

    /// <summary>False only when nothing of the box can be in the picture.</summary>
    public bool MaySee(Bounds box)
    {
        Matrix4x4 toClip = ViewProjection;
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
        program.Set("inverseViewProjection", Inverse(Projection) * Inverse(View));
        program.Set("viewEye", Eye);
        program.Set("viewForward", Forward);
        program.Set("viewOrthographic", IsOrthographic);
        program.Set("viewClipPlane", ClipPlane);
        program.Set("viewDepthTerms", new Vector4(Projection.M33, Projection.M43, Projection.M34, Projection.M44));
    }
}
