using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// The views other than the lit picture: one sample at each pixel's centre, with alpha 0 where nothing was hit.
/// </summary>
internal sealed class ValueFrames(Device device, SurfacePass surfaces) : IDisposable
{
    private RenderTarget? _values, _distances, _rays;

    public static SurfaceOutput OutputOf(ViewKind view) => view switch
    {
        ViewKind.Shaded => SurfaceOutput.Shaded,
        ViewKind.Normal => SurfaceOutput.Normal,
        ViewKind.Shadow => SurfaceOutput.Shadow,
        ViewKind.Error => SurfaceOutput.Ray,
        _ => SurfaceOutput.Hit,
    };

    public RenderTarget Draw(Viewpoint viewpoint, ViewKind view)
    {
        surfaces.UseOneSample();
        RenderTarget target =
            RenderTarget.Ensure(ref _values, device, surfaces.Settings.Width, surfaces.Settings.Height, InternalFormat.Rgba32f);
        target.Clear();
        Vector4 selector = view switch
        {
            ViewKind.Uv => Vector4.UnitX,
            ViewKind.Position => Vector4.UnitY,
            ViewKind.Fetches => Vector4.UnitZ,
            _ => Vector4.UnitW,
        };
        surfaces.DrawInBands(viewpoint, OutputOf(view), program => program.Set("valueSelector", selector));
        return view == ViewKind.Depth ? Distances(target, viewpoint) : target;
    }

    /// <summary>Each pixel's hit and the ray that the shader gave to its search.</summary>
    public PixelRays DrawRays(Viewpoint viewpoint, int width, int height)
    {
        RenderTarget target =
            RenderTarget.Ensure(ref _rays, device, width, height, [.. Enumerable.Repeat(InternalFormat.Rgba32f, 4)]);
        target.Clear();
        surfaces.UseOneSample();
        surfaces.DrawInBands(viewpoint, SurfaceOutput.Ray);
        PixelImage<float>[] images = [.. Enumerable.Range(0, 4).Select(target.Read<float>)];
        PixelImage<float>? positions = null;
        if (surfaces.Drawables.Any(drawable => drawable.Material.IsStacked))
        {
            target.Clear();
            surfaces.DrawInBands(viewpoint, SurfaceOutput.Hit, program => program.Set("valueSelector", Vector4.UnitY));
            positions = target.Read<float>();
        }

        var rays = new PixelRays(surfaces.Drawables, images, viewpoint, positions);
        device.Check("drawing");
        return rays;
    }

    /// <summary>Makes a frame of values that were worked out on the CPU.</summary>
    public RenderTarget Upload(PixelImage<float> values)
    {
        RenderTarget target = RenderTarget.Ensure(ref _values, device, values.Width, values.Height, InternalFormat.Rgba32f);
        for (int y = 0; y < values.Height; y++)
        {
            // OpenGL's rows run upward.
            var row = new TexelRegion(0, values.Height - 1 - y, values.Width, 1);
            target.Color.Upload<float>(values.Samples.AsSpan(4 * y * values.Width), 4, row);
        }

        return target;
    }

    /// <summary>The distance along the view's axis, from a target's depth buffer.</summary>
    public RenderTarget Distances(RenderTarget source, Viewpoint viewpoint)
    {
        RenderTarget target = RenderTarget.Ensure(ref _distances, device, source.Width, source.Height, InternalFormat.Rgba32f);
        target.Bind();
        ShaderProgram program = device.Program("screen.vert", "distance.frag").Use();
        viewpoint.Bind(program);
        program.Set("depths", source.Depth);
        device.Gl.Disable(EnableCap.DepthTest);
        device.DrawScreen();
        return target;
    }

    public void Dispose()
    {
        _values?.Dispose();
        _distances?.Dispose();
        _rays?.Dispose();
    }
}
