using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>What a pass writes for each hit; the values are those of <c>surface.frag</c>.</summary>
internal enum SurfaceOutput
{
    Shaded,
    Caster,
    Hit,
    Normal,
    Shadow,
    Ray,
    Visit,
}

/// <summary>Draws the opaque objects of a prepared scene, from any viewpoint, into the bound target.</summary>
internal sealed class SurfacePass(Device device) : IDisposable
{
    private const string ConservativeDepth = "GL_ARB_conservative_depth";

    private readonly SceneResources _resources = new(device);

    private enum Geometry
    {
        Polygon,
        Shell,
        Displaced,
        Walls,
    }

    public Action<string>? Warn { get => _resources.Warn; set => _resources.Warn = value; }

    public Scene Scene { get; private set; } = new();

    public RenderSettings Settings { get; private set; } = new();

    /// <summary>Every object, glass included.</summary>
    public IReadOnlyList<Drawable> Drawables { get; private set; } = [];

    /// <summary>The box round the objects and the water.</summary>
    public Bounds Bounds { get; private set; }

    public SkyRenderer Sky { get; } = new(device);

    public Lighting Lighting { get; } = new(device);

    /// <summary>The share of a pixel's width that one sample stands for; supersampled frames read sharper maps.</summary>
    public float Footprint { get; set; } = 1;

    /// <summary>Uploads what is new, and for a lit output brings the sky and the shadow maps up to date. It changes the bound target.</summary>
    public void Prepare(Scene scene, RenderSettings settings, SurfaceOutput output)
    {
        (Scene, Settings, Drawables) = (scene, settings, _resources.Prepare(scene, settings));
        Bounds = Drawables.Aggregate(Bounds.Empty, (box, drawable) => box.Union(drawable.Bounds));
        if (scene.Water is { } water)
        {
            var reach = new Vector3(water.Size.X / 2, 0, water.Size.Y / 2);
            Bounds = Bounds.Union(new Bounds(water.Center - reach, water.Center + reach));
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

    /// <summary>Draws into the bound target, which is not cleared. The shaded output leaves out glass, and no output has the sky.</summary>
    /// <param name="viewpoint">Where the pass looks from.</param>
    /// <param name="output">What to write.</param>
    /// <param name="setUniforms">Sets further uniforms in each program.</param>
    /// <param name="settings">Cheaper settings for a secondary pass. They must keep the technique and the silhouettes.</param>
    public void Draw(Viewpoint viewpoint, SurfaceOutput output = SurfaceOutput.Shaded, Action<ShaderProgram>? setUniforms = null,
        RenderSettings? settings = null)
    {
        GL gl = device.Gl;
        gl.Enable(EnableCap.DepthTest);
        gl.DepthFunc(DepthFunction.Less);
        gl.DepthMask(true);
        gl.Disable(EnableCap.Blend);
        gl.CullFace(TriangleFace.Back);
        Span<int> viewport = stackalloc int[4];
        gl.GetInteger(GetPName.Viewport, viewport);
        var call = new Call(viewpoint, output, settings ?? Settings, 2 / (MathF.Abs(viewpoint.Projection.M22) * viewport[3]), setUniforms);

        // Nearest first, so that hidden fragments are rejected early wherever the device can.
        Vector3 eye = viewpoint.Eye;
        foreach (Drawable drawable in Drawables
            .Where(d => (d.Material.Glass is null || output is not (SurfaceOutput.Shaded or SurfaceOutput.Caster)) && viewpoint.MaySee(d.Bounds))
            .OrderBy(d => Vector3.DistanceSquared(eye, d.Bounds.Center)))
        {
            Draw(drawable, call);
        }
    }

    public void Dispose()
    {
        _resources.Dispose();
        Sky.Dispose();
        Lighting.Dispose();
    }

    private static bool IsCut(Drawable drawable, Vector4 plane) =>
        drawable.Bounds.Corners().Any(corner => Vector4.Dot(plane, new Vector4(corner, 1)) < 0);

    private void Draw(Drawable drawable, Call call)
    {
        Material material = drawable.Material;
        bool caster = call.Output == SurfaceOutput.Caster;

        // A slab has a bottom. A curved mesh gets one only where its back counts, since it would be shaded behind the front.
        bool closed = caster || material.DoubleSided || drawable.IsFlat;
        if (drawable.Displaced is { } displaced)
        {
            device.Gl.Enable(EnableCap.CullFace);
            device.Gl.FrontFace(call.Viewpoint.IsMirrored ? FrontFaceDirection.CW : FrontFaceDirection.Ccw);
            Use(drawable, Geometry.Displaced, call);
            displaced.DrawSurface();
            Use(drawable, Geometry.Walls, call);
            displaced.DrawWalls(closed);
        }
        else if (drawable.Shell is { } shell)
        {
            shell.DrawHull(Use(drawable, Geometry.Shell, call), material, call.Viewpoint, closed);
        }
        else
        {
            // A sheet casts a shadow from both sides, and a reflection looks at half-sunk relief from under its polygon.
            if (material.DoubleSided || caster || (drawable.IsFlat && material.HasRelief && IsCut(drawable, call.Viewpoint.ClipPlane)))
            {
                device.Gl.Disable(EnableCap.CullFace);
            }
            else
            {
                device.Gl.Enable(EnableCap.CullFace);
            }

            drawable.Polygons!.Draw(Use(drawable, Geometry.Polygon, call), drawable.Placed, call.Viewpoint);
        }
    }

    private ShaderProgram Use(Drawable drawable, Geometry geometry, Call call)
    {
        string vertexFile = geometry switch { Geometry.Polygon => "polygon.vert", Geometry.Shell => "shell.vert", _ => "displaced.vert" };
        ShaderProgram program = device.Program(vertexFile, "surface.frag", Header(drawable, geometry, call)).Use();
        call.Viewpoint.Bind(program);
        drawable.Search.Bind(program);
        drawable.Maps.Bind(program);
        drawable.Shell?.Bind(program);
        foreach ((string name, float[] value) in ReliefShaders.Uniforms(drawable.Material, call.Settings))
        {
            if (value.Length == 1)
            {
                program.Set(name, value[0]);
            }
            else
            {
                program.Set(name, new Vector2(value));
            }
        }

        program.Set("objectId", (float)drawable.Id);
        program.Set("pixelAngle", call.PixelAngle);
        program.Set("footprint", Footprint);
        program.Set("showGrid", call.Settings.Grid);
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

    // Whatever cannot change a pass's output is left out of its header, so that more objects share each compiled program.
    private string Header(Drawable drawable, Geometry geometry, Call call)
    {
        (Material material, RenderSettings settings) = (drawable.Material, call.Settings);
        bool lit = call.Output is SurfaceOutput.Shaded or SurfaceOutput.Shadow, unlit = settings.Technique == Technique.Flat;
        bool hasRelief = material.HasRelief && material.Glass is null;
        settings = settings with
        {
            Technique = hasRelief ? settings.Technique : Technique.Normal,
            Shadows = lit ? settings.Shadows : ShadowMode.Off,
        };

        bool moves = geometry is Geometry.Polygon or Geometry.Shell && settings.Technique is >= Technique.Parallax and <= Technique.Exact;
        bool writesDepth = moves && (settings.DepthWrite || geometry == Geometry.Shell || call.Output == SurfaceOutput.Caster);
        bool onlySinks = writesDepth && device.Supports(ConservativeDepth) && call.Viewpoint.ClipPlane == default
            && (geometry == Geometry.Shell || material.Offsets.Highest <= 0);
        bool mayDiscard = geometry is Geometry.Shell or Geometry.Walls || material.Edges == EdgeMode.Discard || material.Opacity is not null
            || Scene.Water is not null || call.Viewpoint.ClipPlane != default;
        bool readsMaps = call.Output is SurfaceOutput.Shaded or SurfaceOutput.Normal || material.Opacity is not null;
        return (onlySinks ? $"#extension {ConservativeDepth} : enable\n" : "")
            + drawable.Search.Defines
            + ReliefShaders.Defines(settings, material.Edges)
            + (readsMaps ? drawable.Maps.Defines : MaterialTextures.NoMaps)
            + drawable.Shell?.Defines
            + (lit ? Lighting.Defines : "")
            + ReliefShaders.Define("GEOMETRY", (int)geometry)
            + ReliefShaders.Define("OUTPUT", (int)call.Output)
            + ReliefShaders.Define("SHADING", lit ? (int)settings.Shading : 0)
            + ReliefShaders.Define("UNLIT", unlit)
            + ReliefShaders.Define("HAS_RELIEF", hasRelief)
            + ReliefShaders.Define("DEPTH_WRITE", writesDepth)
            + ReliefShaders.Define("DEPTH_ONLY_SINKS", onlySinks)
            + ReliefShaders.Define("MAY_DISCARD", mayDiscard)
            + ReliefShaders.Define("HARDWARE_ANISOTROPY", MapTexture.HasAnisotropy(device));
    }

    private sealed record Call(Viewpoint Viewpoint, SurfaceOutput Output, RenderSettings Settings, float PixelAngle, Action<ShaderProgram>? SetUniforms);
}
