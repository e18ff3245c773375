using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The scene as seen from one point in every direction, with its distances, for <c>surroundings.glsl</c>.</summary>
internal sealed class Surroundings(Device device, int size) : IDisposable
{
    private readonly RenderTarget _face = Capture.NewTarget(device, size, size);
    private readonly RenderTarget _writer = new(device, size, size, InternalFormat.Rgba16f);
    private readonly Texture _cube =
        new Texture(device, InternalFormat.Rgba16f, size, size, target: TextureTarget.TextureCubeMap)
            .Filter(TextureMinFilter.Linear);

    private Vector4 _sphere;

    /// <summary>Has <paramref name="drawScene"/> draw the six faces round the middle of <paramref name="solid"/>.</summary>
    public void Take(Bounds solid, Bounds scene, Action<Viewpoint, RenderTarget> drawScene)
    {
        _sphere = new Vector4(solid.Center, solid.Size.Length() / 2);
        float far = 1.05f * scene.Size.Length(), near = MathF.Max(0.01f * _sphere.W, 1e-5f * far);
        for (int face = 0; face < 6; face++)
        {
            var viewpoint = Viewpoint.CubeFace(solid.Center, face, near, far);
            drawScene(viewpoint, _face);
            _writer.Bind();
            _cube.Attach(FramebufferAttachment.ColorAttachment0, face);
            ShaderProgram program = device.Program("screen.vert", "surroundings.frag").Use();
            viewpoint.Bind(program);
            new Capture(_face, viewpoint).Bind(program, "face");
            program.Set("radius", _sphere.W);
            device.Gl.Disable(EnableCap.DepthTest);
            device.DrawScreen();
        }
    }

    public void Bind(ShaderProgram program)
    {
        program.Set("surroundings", _cube);
        program.Set("surroundingsSphere", _sphere);
    }

    public void Dispose()
    {
        _face.Dispose();
        _writer.Dispose();
        _cube.Dispose();
    }
}
