using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// Draws solids of glass by tracing rays through their triangles, and on into pictures of the scene round them.
/// </summary>
internal sealed class GlassPass(Device device, SurfacePass surfaces) : IDisposable
{
    // Each probe costs up to another frame. Further solids use the nearest, whose distances make it nearly right for them too.
    private const int MaxProbes = 4;

    // The side of a probe's face, in pixels.
    private const int MinProbeSize = 72, MaxProbeSize = 1024;

    private readonly ResourceCache _cache = new();
    private (Drawable Solid, ReflectionProbe Probe)[] _solids = [];

    /// <summary>Has <paramref name="drawScene"/> draw what surrounds the solids. It changes the bound target.</summary>
    public void Prepare(Viewpoint viewpoint, int height, Action<Viewpoint, RenderTarget> drawScene)
    {
        // Water may mirror a solid that is itself out of the picture.
        bool hasWater = surfaces.Scene.Water is not null;
        Drawable[] solids = [.. surfaces.Drawables
            .Where(drawable => drawable.Material.Glass is not null && (hasWater || viewpoint.MaySee(drawable.Bounds)))
            .OrderByDescending(solid => PixelsAcross(solid, viewpoint, height))];
        List<ReflectionProbe> probes = [];
        foreach (Drawable solid in solids.Take(MaxProbes))
        {
            int size = ProbeSize(PixelsAcross(solid, viewpoint, height), height);
            ReflectionProbe probe = _cache.Get((probes.Count, size), () => new ReflectionProbe(device, size));
            probe.Render(solid.Bounds, surfaces.Bounds, drawScene);
            probes.Add(probe);
        }

        _solids = Array.ConvertAll(
            solids, solid => (solid, probes.MinBy(probe => Vector3.Distance(probe.Center, solid.Bounds.Center))!));
        _cache.EndFrame();
    }

    /// <summary>Draws over a finished picture, farthest first, so that each solid shows those behind it.</summary>
    public void Draw(Viewpoint viewpoint, RenderTarget target)
    {
        GL gl = device.Gl;
        (int width, int height) = (target.Width, target.Height);
        Vector3 forward = viewpoint.Forward;
        var backToFront = _solids.OrderBy(each => -Vector3.Dot(each.Solid.Bounds.Center, forward));
        foreach ((Drawable solid, ReflectionProbe probe) in backToFront)
        {
            if (ScreenArea.Of(solid.Bounds, viewpoint, width, height) is not { } area)
            {
                continue;
            }

            RenderTarget behind = _cache.Get((width, height), () => ScreenCapture.NewTarget(device, width, height));
            behind.Bind();
            gl.BindFramebuffer(FramebufferTarget.ReadFramebuffer, target.Handle);
            gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height,
                ClearBufferMask.ColorBufferBit | ClearBufferMask.DepthBufferBit, BlitFramebufferFilter.Nearest);

            ShaderProgram program = device.Program("screen.vert", "glass.frag", surfaces.Lighting.Defines).Use();
            viewpoint.Bind(program);
            surfaces.Lighting.Bind(program);
            probe.Bind(program);
            new ScreenCapture(behind, viewpoint).Bind(program, "behind");
            Bind(program, solid.Placed, solid.Material.Glass!);
            target.Bind();
            gl.Enable(EnableCap.DepthTest);
            gl.Enable(EnableCap.ScissorTest);
            gl.Scissor(area.X, area.Y, (uint)area.Width, (uint)area.Height);
            device.DrawScreen();
            gl.Disable(EnableCap.ScissorTest);
        }
    }

    public void Dispose() => _cache.Dispose();

    private static float PixelsAcross(Drawable solid, in Viewpoint viewpoint, int frameHeight)
    {
        float distance = viewpoint.IsOrthographic ? 1 : Vector3.Distance(viewpoint.Eye, solid.Bounds.Center) + 1e-9f;
        return solid.Bounds.Size.Length() * viewpoint.Projection.M22 * frameHeight / 2 / distance;
    }

    // A probe's faces grow with the solid's size on the screen, up to half of the frame's height.
    private static int ProbeSize(float pixelsAcross, int frameHeight)
    {
        float size = Math.Clamp(MathF.Min(0.6f * pixelsAcross, frameHeight / 2), MinProbeSize, MaxProbeSize);
        return (int)size / ScreenCapture.SizeStep * ScreenCapture.SizeStep;
    }

    private void Bind(ShaderProgram program, SceneObject placed, Glass glass)
    {
        MeshBvh bvh = _cache.Get(placed.Mesh, () => new MeshBvh(device, placed.Mesh));
        bvh.Bind(program);
        Matrix4x4 model = placed.Transform;
        Vector3 size = bvh.Size * new Vector3(model.X.Length(), model.Y.Length(), model.Z.Length());
        program.Set("toMesh", Viewpoint.Inverse(model));
        program.Set("glassThickness", MathF.Max(MathF.Min(size.X, MathF.Min(size.Y, size.Z)), 1e-9f));
        program.Set("glassTint", Vector3.Clamp(glass.Tint, new Vector3(1e-6f), Vector3.One));
        program.Set("glassIndices", new Vector2(glass.Index, glass.Index + glass.Spread / 2));
        program.Set("glassDispersion", glass.Spread == 0 ? 0 : glass.Dispersion);
    }
}
