using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// Draws scenes with OpenGL 3.3. Keep one for as long as the context lives: it holds on to compiled shaders, meshes and maps
/// between frames. Use it only on the thread where the context is current.
/// </summary>
public sealed class SceneRenderer : IDisposable
{
    private const int MaxSamples = 256;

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
        Device = device;
        Surfaces = new SurfacePass(device);
        _shaded = new ShadedFrames(device, Surfaces);
        _values = new ValueFrames(device, Surfaces);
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
    public PixelImage<float> RenderValues(Scene scene, RenderSettings settings) => WithRetry(() =>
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
        bool isVector = settings.View is ViewKind.Shaded or ViewKind.Uv or ViewKind.Position or ViewKind.Normal;
        return FirstChannels(values, isVector ? 3 : 1);
    });

    /// <summary>
    /// Draws the picture, already sRGB-encoded, into the lower left of a framebuffer of yours (0 is the window's). It leaves that
    /// framebuffer bound, and the depth test, culling and blending off; programs, vertex arrays and textures are left changed.
    /// </summary>
    public void Draw(Scene scene, RenderSettings settings, uint framebuffer = 0)
    {
        (Viewpoint viewpoint, RenderTarget frame) = WithRetry(() =>
        {
            Viewpoint from = Begin(scene, Checked(settings));
            return (from, settings.View == ViewKind.Shaded ? _shaded.DrawPicture(from) : DrawValues(scene, settings, from));
        });

        Device.Gl.BindFramebuffer(FramebufferTarget.Framebuffer, framebuffer);
        Device.Gl.Viewport(0, 0, (uint)settings.Width, (uint)settings.Height);
        Presenter.Draw(Device, settings.View, frame.Color, Presenter.ScaleOf(settings.View, Surfaces.Bounds, viewpoint));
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
    internal PixelRays RenderRays(Scene scene, RenderSettings settings) => WithRetry(() =>
        _values.DrawRays(Begin(scene, Checked(settings) with { View = ViewKind.Error }), settings.Width, settings.Height));

    /// <summary>The search of one pixel, counted from the top left; null for the sky.</summary>
    internal PixelProbe? Probe(Scene scene, RenderSettings settings, int x, int y) => WithRetry(() =>
    {
        // The projection is narrowed to the one pixel, which keeps its footprint and so its level of detail.
        Viewpoint whole = Begin(scene, Checked(settings) with { View = ViewKind.Error });
        var center = new Vector2((2f * x + 1) / settings.Width - 1, 1 - (2f * y + 1) / settings.Height);
        Viewpoint narrow = whole.Zoomed(center, new Vector2(settings.Width, settings.Height));
        if (_values.DrawRays(narrow, 1, 1)[0, 0] is not { } pixel)
        {
            return null;
        }

        // The search is run again for each fetch, and each run writes that fetch's point to a pixel of its own.
        int count = Math.Clamp(pixel.Fetches, 1, PixelProbe.MostSamples);
        using var target = new RenderTarget(Device, count, 1, InternalFormat.Rgba32f);
        target.Clear();
        for (int visit = 0; visit < count && pixel.Fetches > 0; visit++)
        {
            Device.Gl.Viewport(visit, 0, 1, 1);
            Surfaces.Draw(narrow, SurfaceOutput.Visit, program => program.Set("wantedVisit", visit));
        }

        IEnumerable<float[]> visits = target.Read<float>().Samples.Chunk(4).Where(rgba => rgba[3] > 0);
        return new PixelProbe(pixel, [.. visits.Select(rgba => new Vector3(rgba))]);
    });

    internal static PixelImage<T> FirstChannels<T>(PixelImage<T> rgba, int channels)
        where T : unmanaged
    {
        var image = new PixelImage<T>(rgba.Width, rgba.Height, channels);
        T[] from = rgba.Samples;
        T[] to = image.Samples;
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
    private T WithRetry<T>(Func<T> frame)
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
                Action<string>? warn = Warn;
                Action? betweenSamples = BetweenSamples;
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
        (int width, int height) = (settings.Width, settings.Height);
        int limit = Device.MaxTextureSize;
        if (Math.Min(width, height) < 1 || Math.Max(width, height) > limit)
        {
            throw new InputException($"{Device.Name} draws 1 to {limit} pixels a side, not {width}×{height}. Change the size.");
        }

        if (settings.Samples is < 1 or > MaxSamples)
        {
            throw new InputException($"a pixel takes 1 to {MaxSamples} samples, not {settings.Samples}.");
        }

        return settings;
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

        PixelRays rays = _values.DrawRays(viewpoint, settings.Width, settings.Height);
        bool searchesShells = settings.Technique != Technique.Displaced && Surfaces.Drawables.Any(each => each.Shell is not null);
        if (!settings.Silhouettes && !searchesShells)
        {
            return _values.Upload(HitErrors.AgainstTracer(rays, settings.Width, settings.Height));
        }

        // A ray that follows a shell is curved in texture space, so there the truth is real geometry.
        RenderSettings positions = settings with { View = ViewKind.Position };
        PixelImage<float> drawn = RenderValues(scene, positions);
        PixelImage<float> truth = RenderValues(scene, positions with { Technique = Technique.Displaced });
        return _values.Upload(HitErrors.AgainstGeometry(rays, drawn, truth));
    }
}
