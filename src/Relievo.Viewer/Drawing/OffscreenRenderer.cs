using System.Buffers;
using System.Diagnostics;
using Relievo.Rendering;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace Relievo.Viewer;

/// <summary>The renderer, in a hidden context that is made on the window's thread and then used on the render thread.</summary>
internal sealed unsafe class OffscreenRenderer : IDisposable
{
    private readonly SDL_Window* _window;
    private readonly SDL_GLContextState* _context;
    private readonly Device _device;
    private readonly DynamicResolution _resolution;

    // One for each side, or each would throw out the other's shadow maps and geometry at every frame.
    private readonly SceneRenderer?[] _renderers = new SceneRenderer?[2];
    private RenderTarget? _target;

    /// <param name="context">Current on this thread, which gives it up.</param>
    public OffscreenRenderer(GraphicsContext context)
    {
        _device = new Device(context.GetProcAddress);
        _resolution = new DynamicResolution(_device.IsSoftware);
        _window = context.Window;
        _context = SDL_GL_GetCurrentContext();
        SDL_GL_MakeCurrent(_window, null);
    }

    public string DeviceName => _device.Name;

    public bool IsSoftware => _device.IsSoftware;

    public Action<string>? Warn { get; set; }

    public void MakeCurrent() => SDL_GL_MakeCurrent(_window, _context);

    /// <summary>Draws at whatever size keeps up with a moving camera.</summary>
    public Frame[] Draft(FrameRequest request)
    {
        Frame[] frames = EachSide(request, (renderer, scene, settings) => Draw(renderer, scene, _resolution.Reduce(settings)));
        _resolution.Adapt(frames.Sum(frame => frame.Time.TotalSeconds));
        return frames;
    }

    /// <summary>
    /// Draws at full size. <paramref name="checkpoint"/> is called now and then, and may throw to give the frame up.
    /// </summary>
    public Frame[] Draw(FrameRequest request, int samples, Action checkpoint) => EachSide(request, (renderer, scene, settings) =>
    {
        checkpoint();
        return Draw(renderer, scene, settings with { Samples = samples }, () =>
        {
            _device.Gl.Finish();
            checkpoint();
        });
    });

    public PixelImage<byte>[] Capture(FrameRequest request) =>
        EachSide(request, (renderer, scene, settings) => renderer.RenderImage(scene, settings));

    public float[] MeanFetches(FrameRequest request) => EachSide(request, (renderer, scene, settings) => renderer
        .RenderValues(scene, settings with { View = ViewKind.Fetches }).Samples.Where(float.IsFinite).DefaultIfEmpty().Average());

    public CrossSection? Probe(FrameRequest request, ProbePoint point)
    {
        RenderSettings settings = request.Sides[point.Side];
        PixelProbe? probe = Renderer(point.Side).Probe(request.Scene.At(), settings, point.X, point.Y);
        return probe is { Pixel.Drawable.Material: { HasRelief: true, Glass: null } }
            ? CrossSection.Of(probe, settings.Technique)
            : null;
    }

    public void Dispose()
    {
        Array.ForEach(_renderers, renderer => renderer?.Dispose());
        _target?.Dispose();
        _device.Dispose();
        SDL_GL_MakeCurrent(_window, null);
    }

    private SceneRenderer Renderer(int side) => _renderers[side] ??= new SceneRenderer(_device) { Warn = Warn };

    private T[] EachSide<T>(FrameRequest request, Func<SceneRenderer, Scene, RenderSettings, T> draw)
    {
        Scene scene = request.Scene.At();
        return [.. request.Sides.Select((settings, side) => draw(Renderer(side), scene, settings))];
    }

    private Frame Draw(SceneRenderer renderer, Scene scene, RenderSettings settings, Action? betweenSamples = null)
    {
        RenderTarget target = RenderTarget.Ensure(ref _target, _device, settings.Width, settings.Height, InternalFormat.Rgba8);
        long start = Stopwatch.GetTimestamp();
        try
        {
            renderer.BetweenSamples = betweenSamples;
            renderer.Draw(scene, settings, target.Handle);
        }
        finally
        {
            renderer.BetweenSamples = null;
        }

        _device.Gl.Finish();
        TimeSpan time = Stopwatch.GetElapsedTime(start);
        _device.Check("drawing");
        byte[] pixels = ArrayPool<byte>.Shared.Rent(4 * target.Width * target.Height);
        _device.Gl.ReadPixels(0, 0, (uint)target.Width, (uint)target.Height, PixelFormat.Bgra, PixelType.UnsignedByte,
            pixels.AsSpan());
        return new Frame(settings, pixels, time);
    }
}
