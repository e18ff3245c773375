using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Draws the opaque objects of a prepared scene, from any viewpoint, into the bound target.</summary>
internal sealed class SurfacePass(Device device) : IDisposable
{
    private readonly SceneResources _resources = new(device);
    private readonly DepthCopy _depthCopy = new(device);

    public Action<string>? Warn { get => _resources.Warn; set => _resources.Warn = value; }

    public Scene Scene { get; private set; } = new();

    public RenderSettings Settings { get; private set; } = new();

    /// <summary>Every object, glass included.</summary>
    public IReadOnlyList<Drawable> Drawables { get; private set; } = [];

    /// <summary>The box round the objects and the water.</summary>
    public Bounds Bounds { get; private set; }

    /// <summary>Whether any shell has hard edges. The variant for those draws the others too.</summary>
    public bool HasCreases { get; private set; }

    public SkyRenderer Sky { get; } = new(device);

    public Lighting Lighting { get; } = new(device);

    /// <summary>The share of a pixel's width that one sample stands for; supersampled frames read sharper maps.</summary>
    public float Footprint { get; set; } = 1;

    /// <summary>Makes the following draws those of a frame with one sample a pixel.</summary>
    public void UseOneSample()
    {
        Footprint = 1;
        Lighting.Sample = (0, 1);
    }

    /// <summary>
    /// Uploads what is new, and for a lit output brings the sky and the shadow maps up to date. It changes the bound target.
    /// </summary>
    public void Prepare(Scene scene, RenderSettings settings, SurfaceOutput output)
    {
        Drawables = _resources.Prepare(scene, settings);
        Scene = scene;
        Settings = settings;
        Bounds = Drawables.Aggregate(Bounds.Empty, (box, drawable) => box.Union(drawable.Bounds));
        HasCreases = Drawables.Any(drawable => drawable.Shell is { Shell.HasCreases: true });
        if (scene.Water is { } water)
        {
            Bounds = Bounds.Union(WaterView.BoundsOf(water));
        }

        if (output == SurfaceOutput.Shaded)
        {
            Sky.Prepare(scene);
        }

        if (output is SurfaceOutput.Shaded or SurfaceOutput.Shadow)
        {
            Lighting.Prepare(this);
        }
    }

    /// <summary>
    /// Draws into the bound target, which is not cleared. The shaded output leaves out glass, and no output has the sky.
    /// </summary>
    /// <param name="viewpoint">Where the pass looks from.</param>
    /// <param name="output">What to write.</param>
    /// <param name="setUniforms">Sets further uniforms in each program.</param>
    public void Draw(Viewpoint viewpoint, SurfaceOutput output = SurfaceOutput.Shaded, Action<ShaderProgram>? setUniforms = null)
    {
        GL gl = device.Gl;
        gl.Enable(EnableCap.DepthTest);
        gl.DepthFunc(DepthFunction.Less);
        gl.DepthMask(true);
        gl.Disable(EnableCap.Blend);
        gl.CullFace(TriangleFace.Back);
        Span<int> viewport = stackalloc int[4];
        gl.GetInteger(GetPName.Viewport, viewport);
        var call = new DrawCall(viewpoint, output, new(viewport[0], viewport[1], viewport[2], viewport[3]), setUniforms);

        // Sorting by the farthest corner puts floors and walls last, so that their hidden fragments are rejected early.
        Vector3 eye = viewpoint.Eye;
        bool withGlass = output is not (SurfaceOutput.Shaded or SurfaceOutput.Caster);
        IEnumerable<Drawable> frontToBack = Drawables
            .Where(drawable => (withGlass || drawable.Material.Glass is null) && viewpoint.MaySee(drawable.Bounds))
            .OrderBy(drawable => drawable.Bounds.Corners().Max(corner => Vector3.DistanceSquared(eye, corner)));
        foreach (Drawable drawable in frontToBack)
        {
            Draw(drawable, call);
        }
    }

    /// <summary>As <c>Draw</c>, in the bands of <see cref="Device.InBands"/>, which keep the GPU's watchdog quiet.</summary>
    public void DrawInBands(
        Viewpoint viewpoint, SurfaceOutput output = SurfaceOutput.Shaded, Action<ShaderProgram>? setUniforms = null)
    {
        bool isCheap = Settings.Technique is Technique.Flat or Technique.Normal or Technique.Displaced;
        device.InBands(() => Draw(viewpoint, output, setUniforms), isCheap);
    }

    public void Dispose()
    {
        _resources.Dispose();
        _depthCopy.Dispose();
        Sky.Dispose();
        Lighting.Dispose();
    }

    private static bool CrossesPlane(Drawable drawable, Vector4 plane) =>
        drawable.Bounds.Corners().Any(corner => Vector4.Dot(plane, new Vector4(corner, 1)) < 0);

    private void Draw(Drawable drawable, DrawCall call)
    {
        Material material = drawable.Material;
        bool isCaster = call.Output == SurfaceOutput.Caster;

        // A slab has a bottom. A curved mesh gets one only where its back counts, since it would be shaded behind the front.
        bool withBottom = isCaster || material.DoubleSided || drawable.IsFlat;
        if (drawable.Displaced is { } displaced)
        {
            device.Gl.Enable(EnableCap.CullFace);
            device.Gl.FrontFace(call.Viewpoint.FrontFace());
            Use(drawable, SurfaceGeometry.Displaced, call);
            displaced.DrawSurface();
            Use(drawable, SurfaceGeometry.Walls, call);
            displaced.DrawWalls(withBottom);
        }
        else if (drawable.Shell is { } shell)
        {
            shell.DrawHull(Use(drawable, SurfaceGeometry.Shell, call), material, call.Viewpoint, withBottom);
        }
        else
        {
            // A polygon casts a shadow from both sides. The mirrored view sees relief in water from under its polygon.
            bool standsInWater = drawable.IsFlat && material.HasRelief && CrossesPlane(drawable, call.Viewpoint.ClipPlane);
            if (material.DoubleSided || isCaster || standsInWater)
            {
                device.Gl.Disable(EnableCap.CullFace);
            }
            else
            {
                device.Gl.Enable(EnableCap.CullFace);
            }

            drawable.Polygons!.Draw(Use(drawable, SurfaceGeometry.Polygon, call), drawable.Placed, call.Viewpoint);
        }
    }

    private ShaderProgram Use(Drawable drawable, SurfaceGeometry geometry, DrawCall call)
    {
        bool isClipped = call.Viewpoint.ClipPlane != default;
        ShaderProgram program = new SurfaceVariant(device, this, drawable, geometry, call.Output, isClipped).Use();
        if (program.Has("depthCopy"))
        {
            _depthCopy.Bind(program, drawable.Bounds, call.Viewpoint, call.Viewport);
        }

        call.Viewpoint.Bind(program);
        drawable.Search.Bind(program);
        drawable.Maps.Bind(program);
        drawable.Shell?.Bind(program);
        foreach (SamplerTexture texture in drawable.BlendTextures)
        {
            texture.Bind(program);
        }

        program.Set("objectId", (float)drawable.Id);
        program.Set("pixelAngle", 2 / (MathF.Abs(call.Viewpoint.Projection.M22) * call.Viewport.Height));
        program.Set("footprint", Footprint);
        if (call.Output == SurfaceOutput.Shaded)
        {
            Sky.Bind(program);
        }

        if (call.Output is SurfaceOutput.Shaded or SurfaceOutput.Shadow)
        {
            Lighting.Bind(program);
        }

        call.SetUniforms?.Invoke(program);
        return program;
    }

    private sealed record DrawCall(
        Viewpoint Viewpoint, SurfaceOutput Output, TexelRegion Viewport, Action<ShaderProgram>? SetUniforms);
}
