using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// Draws scenes with OpenGL 3.3. Keep one for as long as the context lives: it holds on to compiled shaders, meshes and maps
/// between frames. Use it only on the thread where the context is current.
/// </summary>
public sealed class SceneRenderer : IDisposable
{
    private readonly bool _ownsDevice;
    private ShadedFrames _shaded;
    private ValueFrames _values;
    private RenderTarget? _picture;

    /// <summary>Makes a renderer in the current context.</summary>
    /// <param name="getProcAddress">Finds the context's functions, as <see cref="GraphicsContext.GetProcAddress"/> does.</param>
    public SceneRenderer(Func<string, nint> getProcAddress)
        : this(new Device(getProcAddress)) => _ownsDevice = true;

    internal SceneRenderer(Device device)
    {
        (Device, Surfaces) = (device, new SurfacePass(device));
        (_shaded, _values) = (new ShadedFrames(device, Surfaces), new ValueFrames(device, Surfaces));
    }

    /// <summary>Is told when a map or real geometry had to be reduced.</summary>
    public Action<string>? Warn { get => Surfaces.Warn; set => Surfaces.Warn = value; }

    /// <inheritdoc cref="ShadedFrames.BetweenSamples"/>
    internal Action? BetweenSamples { get => _shaded.BetweenSamples; set => _shaded.BetweenSamples = value; }

    internal Device Device { get; }

    /// <summary>The pass, whose drawables are those of the last frame.</summary>
    internal SurfacePass Surfaces { get; private set; }

    /// <summary>The view as an 8-bit sRGB picture with three channels.</summary>
    public PixelImage<byte> RenderImage(Scene scene, RenderSettings? settings = null)
    {
        settings = Checked(settings ?? new RenderSettings());
        RenderTarget target = RenderTarget.Ensure(ref _picture, Device, settings.Width, settings.Height, InternalFormat.Rgba8);
        Draw(scene, settings, target.Handle);
        PixelImage<byte> picture = target.Read<byte>();
        Device.Check("drawing");
        return FirstChannels(picture, 3);
    }

    /// <summary>
    /// The view's raw values at the pixels' centres, NaN where nothing was hit. Shaded, uv, position and normal have three
    /// channels, and the others one.
    /// </summary>
    public PixelImage<float> RenderValues(Scene scene, RenderSettings settings) => Retrying(() =>
    {
        Viewpoint viewpoint = Begin(scene, Checked(settings));
        RenderTarget frame = settings.View == ViewKind.Shaded
            ? _shaded.DrawRadiance(viewpoint)
            : DrawValues(scene, settings, viewpoint);
        PixelImage<float> values = frame.Read<float>();

        // The sky has radiance but is no hit.
        float[] hits = settings.View == ViewKind.Shaded
            ? _values.Distances(frame, viewpoint).Read<float>().Samples
            : values.Samples;
        for (int i = 0; i < hits.Length; i += 4)
        {
            if (hits[i + 3] == 0)
            {
                values.Samples.AsSpan(i, 3).Fill(float.NaN);
            }
        }

        Device.Check("drawing");
        return FirstChannels(values, settings.View <= ViewKind.Normal ? 3 : 1);
    });

    /// <summary>
    /// Draws the picture, already sRGB-encoded, into the lower left of a framebuffer of yours (0 is the window's). It leaves that
    /// framebuffer bound, and the depth test, culling and blending off; programs, vertex arrays and textures are left changed.
    /// </summary>
    public void Draw(Scene scene, RenderSettings settings, uint framebuffer = 0)
    {
        (Viewpoint viewpoint, RenderTarget frame) = Retrying(() =>
        {
            Viewpoint from = Begin(scene, Checked(settings));
            return (from, settings.View == ViewKind.Shaded ? _shaded.DrawPicture(from) : DrawValues(scene, settings, from));
        });

        Bounds seen = Surfaces.Bounds.Transformed(viewpoint.View);
        Bounds scale = settings.View switch
        {
            ViewKind.Position => Surfaces.Bounds,
            ViewKind.Normal => new Bounds(-Vector3.One, Vector3.One),
            ViewKind.Depth => new Bounds(new Vector3(MathF.Max(-seen.Max.Z, 0)), new Vector3(-seen.Min.Z)),
            _ => new Bounds(Vector3.Zero, Vector3.One),
        };
        ShaderProgram program =
            Device.Program("screen.vert", "present.frag", $"#define VIEW_{Names.Of(settings.View).ToUpperInvariant()}").Use();
        program.Set("values", frame.Color);
        program.Set("low", scale.Min);
        program.Set("high", scale.Max);
        Device.Gl.BindFramebuffer(FramebufferTarget.Framebuffer, framebuffer);
        Device.Gl.Viewport(0, 0, (uint)settings.Width, (uint)settings.Height);
        Device.Gl.Disable(EnableCap.DepthTest);
        Device.DrawScreen();
        Device.Check("drawing");
    }

    /// <summary>Frees everything that the renderer made in the context, which must still be current.</summary>
    public void Dispose()
    {
        DisposePasses();
        _picture?.Dispose();
        if (_ownsDevice)
        {
            Device.Dispose();
        }
    }

    /// <summary>Does the work that any first picture needs, for a caller that is still waiting for its scene.</summary>
    internal void WarmUp() => RenderImage(new Scene(), new() { Width = 3, Height = 3, Samples = 1 });

    /// <summary>Each pixel's hit, and the ray that led to it.</summary>
    internal PixelRays RenderRays(Scene scene, RenderSettings settings) => Retrying(() =>
        _values.DrawRays(Begin(scene, Checked(settings) with { View = ViewKind.Error }), settings.Width, settings.Height));

    /// <summary>The search of one pixel, counted from the top left; null for the sky.</summary>
    internal PixelProbe? Probe(Scene scene, RenderSettings settings, int x, int y) => Retrying(() =>
    {
        // The projection is narrowed to the one pixel, which keeps its footprint and so its level of detail.
        Viewpoint whole = Begin(scene, Checked(settings) with { View = ViewKind.Error });
        Viewpoint centred = whole.Shifted(new Vector2(1 - (2f * x + 1) / settings.Width, (2f * y + 1) / settings.Height - 1));
        Viewpoint narrow =
            centred with { Projection = centred.Projection * Matrix4x4.CreateScale(settings.Width, settings.Height, 1) };
        if (_values.DrawRays(narrow, 1, 1)[0, 0] is not { } pixel)
        {
            return null;
        }

        int count = Math.Clamp(pixel.Fetches, 1, PixelProbe.MostSamples);
        using var target = new RenderTarget(Device, count, 1, InternalFormat.Rgba32f);
        target.Clear();
        for (int visit = 0; visit < count && pixel.Fetches > 0; visit++)
        {
            Device.Gl.Viewport(visit, 0, 1, 1);
            Surfaces.Draw(narrow, SurfaceOutput.Visit, program => program.Set("wantedVisit", visit));
        }

        return new PixelProbe(
            pixel, [.. target.Read<float>().Samples.Chunk(4).Where(visit => visit[3] > 0).Select(visit => new Vector3(visit))]);
    });

    internal static PixelImage<T> FirstChannels<T>(PixelImage<T> rgba, int channels)
        where T : unmanaged
    {
        var image = new PixelImage<T>(rgba.Width, rgba.Height, channels);
        (T[] from, T[] to) = (rgba.Samples, image.Samples);
        for (int pixel = 0; pixel < from.Length / 4; pixel++)
        {
            for (int channel = 0; channel < channels; channel++)
            {
                to[pixel * channels + channel] = from[4 * pixel + channel];
            }
        }

        return image;
    }

    // A driver may list an extension and then refuse a shader that uses it. The frame then starts afresh without it.
    private T Retrying<T>(Func<T> frame)
    {
        while (true)
        {
            int refused = Device.RefusedExtensions;
            try
            {
                return frame();
            }
            catch (GraphicsException) when (Device.RefusedExtensions > refused)
            {
                // What the passes keep between frames may be half drawn.
                (Action<string>? warn, Action? betweenSamples) = (Warn, BetweenSamples);
                DisposePasses();
                Surfaces = new SurfacePass(Device) { Warn = warn };
                _shaded = new ShadedFrames(Device, Surfaces) { BetweenSamples = betweenSamples };
                _values = new ValueFrames(Device, Surfaces);
            }
        }
    }

    private void DisposePasses()
    {
        _shaded.Dispose();
        _values.Dispose();
        Surfaces.Dispose();
    }

    private RenderSettings Checked(RenderSettings settings)
    {
        ArgumentNullException.ThrowIfNull(settings);
        (int width, int height, int limit) = (settings.Width, settings.Height, Device.MaxTextureSize);
        if (Math.Min(width, height) < 1 || Math.Max(width, height) > limit)
        {
            throw new InputException($"{Device.Name} draws 1 to {limit} pixels a side, not {width}×{height}. Change the size.");
        }

        return settings.Samples is < 1 or > 256
            ? throw new InputException($"a pixel takes 1 to 256 samples, not {settings.Samples}.")
            : settings;
    }

    private Viewpoint Begin(Scene scene, RenderSettings settings)
    {
        ArgumentNullException.ThrowIfNull(scene);
        if (!(Vector3.DistanceSquared(scene.Camera.Eye, scene.Camera.Target) > 0))
        {
            throw new InputException("the camera's eye and target are the same point. Move one of them.");
        }

        // The context may be the caller's, in any state.
        Device.ResetState();
        Surfaces.Prepare(scene, settings, ValueFrames.OutputOf(settings.View));
        return Viewpoint.Of(scene.Camera, (float)settings.Width / settings.Height, Surfaces.Bounds);
    }

    private RenderTarget DrawValues(Scene scene, RenderSettings settings, Viewpoint viewpoint)
    {
        if (settings.View != ViewKind.Error)
        {
            return _values.Draw(viewpoint, settings.View);
        }

        // A ray that follows a shell is curved in texture space, so there the truth is real geometry.
        PixelRays rays = _values.DrawRays(viewpoint, settings.Width, settings.Height);
        bool curved = settings.Silhouettes
            || (settings.Technique != Technique.Displaced && Surfaces.Drawables.Any(d => d.Shell is not null));
        return _values.Upload(curved
            ? HitErrors.AgainstGeometry(rays, RenderValues(scene, settings with { View = ViewKind.Position }),
                RenderValues(scene, settings with { View = ViewKind.Position, Technique = Technique.Displaced }))
            : HitErrors.AgainstTracer(rays, settings.Width, settings.Height));
    }
}
