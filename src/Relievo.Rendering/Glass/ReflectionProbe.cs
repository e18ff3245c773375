using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The scene as seen from one point in every direction, with its distances, for <c>reflection_probe.glsl</c>.</summary>
internal sealed class ReflectionProbe(Device device, int size) : IDisposable
{
    private readonly RenderTarget _face = ScreenCapture.NewTarget(device, size, size);
    private readonly RenderTarget _cubeFaceTarget = new(device, size, size, InternalFormat.Rgba16f);
    private readonly Texture _cube =
        new Texture(device, InternalFormat.Rgba16f, size, size, target: TextureTarget.TextureCubeMap)
            .Filter(TextureMinFilter.Linear);

    private float _radius;

    public Vector3 Center { get; private set; }

    /// <summary>Has <paramref name="drawScene"/> draw the six faces round the middle of <paramref name="solid"/>.</summary>
    public void Render(Bounds solid, Bounds scene, Action<Viewpoint, RenderTarget> drawScene)
    {
        Center = solid.Center;
        _radius = solid.Size.Length() / 2;
        float far = 1.05f * scene.Size.Length();
        float near = MathF.Max(0.01f * _radius, 1e-5f * far);
        for (int face = 0; face < 6; face++)
        {
            var viewpoint = Viewpoint.CubeFace(solid.Center, face, near, far);
            drawScene(viewpoint, _face);
            _cubeFaceTarget.Bind();
            _cube.Attach(FramebufferAttachment.ColorAttachment0, face);
            ShaderProgram program = device.Program("screen.vert", "reflection_probe.frag").Use();
            viewpoint.Bind(program);
            new ScreenCapture(_face, viewpoint).Bind(program, "face");
            program.Set("radius", _radius);
            device.Gl.Disable(EnableCap.DepthTest);
            device.DrawScreen();
        }
    }

    public void Bind(ShaderProgram program)
    {
        program.Set("probeMap", _cube);
        program.Set("probeSphere", new Vector4(Center, _radius));
    }

    public void Dispose()
    {
        _face.Dispose();
        _cubeFaceTarget.Dispose();
        _cube.Dispose();
    }
}
