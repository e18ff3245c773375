using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// Draws solids of glass by tracing rays through their triangles, and on into pictures of the scene round them.
/// </summary>
internal sealed class GlassPass(Device device, SurfacePass surfaces) : IDisposable
{
    // Each costs up to another frame. Smaller solids share the nearest, which its distances make nearly right for them too.
    private const int MostSurroundings = 4;

    private readonly ResourceCache _cache = new();
    private (Drawable Solid, Surroundings Around)[] _solids = [];

    /// <summary>Has <paramref name="drawScene"/> draw what surrounds the solids. It changes the bound target.</summary>
    public void Prepare(Viewpoint viewpoint, int height, Action<Viewpoint, RenderTarget> drawScene)
    {
        // Water may mirror a solid that is itself out of the picture.
        Drawable[] solids = [.. surfaces.Drawables
            .Where(d => d.Material.Glass is not null && (viewpoint.MaySee(d.Bounds) || surfaces.Scene.Water is not null))
            .OrderByDescending(PixelsAcross)];
        (Vector3 Center, Surroundings Around)[] taken = [.. solids.Take(MostSurroundings).Select((solid, index) =>
        {
            float wanted = Math.Clamp(MathF.Min(0.6f * PixelsAcross(solid), height / 2), 72, 1024);
            int size = (int)wanted / Capture.SizeStep * Capture.SizeStep;
            Surroundings around = _cache.Get((index, size), () => new Surroundings(device, size));
            around.Take(solid.Bounds, surfaces.Bounds, drawScene);
            return (solid.Bounds.Center, around);
        })];
        _solids =
            Array.ConvertAll(solids, solid => (solid, taken.MinBy(t => Vector3.Distance(t.Center, solid.Bounds.Center)).Around));
        _cache.EndFrame();

        float PixelsAcross(Drawable solid) => solid.Bounds.Size.Length() * viewpoint.Projection.M22 * height / 2
            / (viewpoint.IsOrthographic ? 1 : Vector3.Distance(viewpoint.Eye, solid.Bounds.Center) + 1e-9f);
    }

    /// <summary>Draws over a finished picture, farthest first, so that each solid shows those behind it.</summary>
    public void Draw(Viewpoint viewpoint, RenderTarget target)
    {
        GL gl = device.Gl;
        (int width, int height) = (target.Width, target.Height);
        Vector3 forward = viewpoint.Forward;
        foreach ((Drawable solid, Surroundings around) in _solids.OrderBy(s => -Vector3.Dot(s.Solid.Bounds.Center, forward)))
        {
            if (ScreenArea.Of(solid.Bounds, viewpoint, width, height) is not { } area)
            {
                continue;
            }

            RenderTarget behind = _cache.Get((width, height), () => Capture.NewTarget(device, width, height));
            behind.Bind();
            gl.BindFramebuffer(FramebufferTarget.ReadFramebuffer, target.Handle);
            gl.BlitFramebuffer(0, 0, width, height, 0, 0, width, height,
                ClearBufferMask.ColorBufferBit | ClearBufferMask.DepthBufferBit, BlitFramebufferFilter.Nearest);

            ShaderProgram program = device.Program("screen.vert", "glass.frag", surfaces.Lighting.Defines).Use();
            viewpoint.Bind(program);
            surfaces.Lighting.Bind(program);
            around.Bind(program);
            new Capture(behind, viewpoint).Bind(program, "behind");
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

    private void Bind(ShaderProgram program, SceneObject placed, Glass glass)
    {
        TriangleTree tree = _cache.Get(placed.Mesh, () => new TriangleTree(device, placed.Mesh));
        tree.Bind(program);
        Matrix4x4 m = placed.Transform;
        Vector3 size = tree.Size * new Vector3(m.X.Length(), m.Y.Length(), m.Z.Length());
        program.Set("toMesh", Viewpoint.Inverse(m));
        program.Set("glassThickness", MathF.Max(MathF.Min(size.X, MathF.Min(size.Y, size.Z)), 1e-9f));
        program.Set("glassTint", Vector3.Clamp(glass.Tint, new Vector3(1e-6f), Vector3.One));
        program.Set("glassIndices", new Vector2(glass.Index, glass.Index + glass.Spread / 2));
        program.Set("glassDispersion", glass.Spread == 0 ? 0 : glass.Dispersion);
    }
}
