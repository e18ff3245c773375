using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// Draws a scene's water from two more pictures of the scene: its mirror image, and what lies under the surface.
/// </summary>
internal sealed class WaterPass(Device device, SurfacePass surfaces) : IDisposable
{
    private readonly ResourceCache _targets = new();
    private VertexArray? _square;
    private (ScreenCapture Above, ScreenCapture Below)? _captures;

    /// <summary>
    /// Has <paramref name="drawScene"/> fill both pictures, for a view of this size. It changes the bound target.
    /// </summary>
    public void Prepare(Viewpoint viewpoint, int width, int height, Action<Viewpoint, RenderTarget> drawScene)
    {
        _captures = null;
        if (surfaces.Scene.Water is { } water
            && WaterView.Of(viewpoint, width, height, water, surfaces.Bounds, device.MaxTextureSize) is var (above, below))
        {
            _captures = (Capture(above), Capture(below));
        }

        ScreenCapture Capture(WaterView view)
        {
            RenderTarget target = _targets.Get((view.Viewpoint.ClipPlane.Y, view.Width, view.Height),
                () => ScreenCapture.NewTarget(device, view.Width, view.Height));
            target.Clear();
            drawScene(view.Viewpoint, target);
            return new ScreenCapture(target, view.Viewpoint);
        }
    }

    /// <summary>
    /// Draws into the bound target. The surfaces write the relief's depths, so the depth test makes the waterline.
    /// </summary>
    public void Draw(in Viewpoint viewpoint)
    {
        if (_captures is not var (above, below) || surfaces.Scene.Water is not { } water)
        {
            return;
        }

        ShaderProgram program = device.Program("water.vert", "water.frag", surfaces.Lighting.Defines + Waves.Defines).Use();
        viewpoint.Bind(program);
        surfaces.Sky.Bind(program);
        surfaces.Lighting.Bind(program);
        above.Bind(program, "above");
        below.Bind(program, "below");
        program.Set("waterCenter", water.Center);
        program.Set("waterSize", water.Size);
        program.Set("waterIndex", WaterView.RefractiveIndex);
        program.Set("waterTint", Vector3.Clamp(water.Tint, new Vector3(1e-6f), Vector3.One));
        program.Set("waves", Waves.At(surfaces.Scene.Time, water.Ripples));
        program.Set("waveCount", Waves.Count);
        program.Set("footprint", surfaces.Footprint);
        device.Gl.Enable(EnableCap.DepthTest);
        device.Gl.DepthFunc(DepthFunction.Less);
        device.Gl.Disable(EnableCap.CullFace);

        // The unit square, as two triangles.
        _square ??= new VertexArray(device, [-0.5f, -0.5f, -0.5f, 0.5f, 0.5f, -0.5f, 0.5f, 0.5f], [0, 1, 2, 2, 1, 3], 2);
        _square.Draw(0, _square.Count);
    }

    /// <summary>Frees the targets that recent frames have not used.</summary>
    public void EndFrame() => _targets.EndFrame();

    public void Dispose()
    {
        _targets.Dispose();
        _square?.Dispose();
    }
}
