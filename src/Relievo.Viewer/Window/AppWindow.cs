using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Relievo.Rendering;
using SDL;
using static SDL.SDL3;

namespace Relievo.Viewer;

/// <summary>
/// The window and its events. It is painted by SDL's 2D renderer, which shares nothing with the context that draws the scene.
/// All of its sizes and positions are in pixels, whatever the display's density.
/// </summary>
internal sealed unsafe class AppWindow : IDisposable
{
    private readonly ConcurrentQueue<Action> _posted = [];
    private readonly List<string> _dropping = [];
    private readonly SDL_Window* _window;
    private string _title = "Relievo";

    /// <param name="size">At a scale of 1. It is cut down to fit the display.</param>
    /// <param name="inSoftware">Whether OpenGL has no GPU, so that the window would queue there behind every slow frame.</param>
    public AppWindow(Vector2 size, bool inSoftware)
    {
        if (inSoftware)
        {
            SDL_SetHint(SDL_HINT_RENDER_DRIVER, "software");
            SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
        }

        // SDL's renderer may want an OpenGL context too, of an older kind than the scene's.
        SDL_GL_ResetAttributes();
        SDL_Rect usable;
        size *= MathF.Max(SDL_GetDisplayContentScale(SDL_GetPrimaryDisplay()), 1);
        size = SDL_GetDisplayUsableBounds(SDL_GetPrimaryDisplay(), &usable)
            ? Vector2.Min(size, new Vector2(usable.w, usable.h))
            : size;
        _window = SDL_CreateWindow(_title, (int)size.X, (int)size.Y,
            SDL_WindowFlags.SDL_WINDOW_RESIZABLE | SDL_WindowFlags.SDL_WINDOW_HIGH_PIXEL_DENSITY);
        Renderer = _window == null ? null : SDL_CreateRenderer(_window, (byte*)null);
        if (Renderer == null)
        {
            throw NoWindow(SDL_GetError());
        }

        SDL_SetWindowMinimumSize(_window, 480, 240);
        SDL_SetRenderVSync(Renderer, inSoftware ? 0 : 1);
    }

    public event Action<string[]>? Dropped;

    public SDL_Renderer* Renderer { get; }

    public bool IsClosed { get; set; }

    public Vector2 Size
    {
        get
        {
            (int width, int height) = (1, 1);
            SDL_GetWindowSizeInPixels(_window, &width, &height);
            return new Vector2(width, height);
        }
    }

    /// <summary>How much larger than usual the display wants text and controls.</summary>
    public float Scale => MathF.Max(SDL_GetWindowDisplayScale(_window), 1);

    /// <summary>
    /// Whether keys go through the system's text input. While they do, holding one opens macOS's accent picker, and an input
    /// method swallows it, so this is on only while a field is being typed in.
    /// </summary>
    public bool TakesText
    {
        get => SDL_TextInputActive(_window);
        set
        {
            if (value != TakesText)
            {
                _ = value ? SDL_StartTextInput(_window) : SDL_StopTextInput(_window);
            }
        }
    }

    public string Title
    {
        set
        {
            if (value != _title)
            {
                _title = value;
                SDL_SetWindowTitle(_window, value);
            }
        }
    }

    /// <summary>Connects to the display. SDL would otherwise settle for a window that nobody can see.</summary>
    /// <exception cref="GraphicsException">There is none.</exception>
    public static GraphicsContext Connect()
    {
        SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
        SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
        GraphicsContext context = GraphicsContext.HasDisplay
            ? GraphicsContext.CreateInHiddenWindow()
            : throw NoWindow("there is no display");
        if (SDL_GetCurrentVideoDriver() is "offscreen" or "dummy")
        {
            context.Dispose();
            throw NoWindow("the display does not answer, or has no OpenGL 3.3");
        }

        return context;
    }

    public static GraphicsException NoWindow(string? cause) =>
        new($"cannot open a window: {cause}. 'relievo render INPUT -o picture.png' draws without one.");

    /// <summary>Runs an action on the window's thread, and wakes it. Any thread may call this.</summary>
    public void Post(Action action)
    {
        _posted.Enqueue(action);
        var wake = new SDL_Event { type = (uint)SDL_EventType.SDL_EVENT_USER };
        SDL_PushEvent(&wake);
    }

    /// <summary>
    /// Sleeps until something happens, or for some milliseconds unless they are −1, and deals with all that has.
    /// </summary>
    public void Pump(int milliseconds, GuiInput input)
    {
        SDL_Event happened;
        for (bool any = SDL_WaitEventTimeout(&happened, milliseconds); any; any = SDL_PollEvent(&happened))
        {
            if (happened.Type is SDL_EventType.SDL_EVENT_QUIT or SDL_EventType.SDL_EVENT_WINDOW_CLOSE_REQUESTED)
            {
                IsClosed = true;
            }
            else if (happened.Type == SDL_EventType.SDL_EVENT_DROP_FILE)
            {
                _dropping.Add(Marshal.PtrToStringUTF8((nint)happened.drop.data)!);
            }
            else if (happened.Type == SDL_EventType.SDL_EVENT_DROP_COMPLETE && _dropping.Count > 0)
            {
                Dropped?.Invoke([.. _dropping]);
                _dropping.Clear();
            }

            input.Enqueue(happened, SDL_GetWindowPixelDensity(_window), TakesText);
        }

        RunPosted();
    }

    public void RunPosted()
    {
        while (_posted.TryDequeue(out Action? action))
        {
            action();
        }
    }

    public void Hide() => SDL_HideWindow(_window);

    public void Dispose()
    {
        SDL_DestroyRenderer(Renderer);
        SDL_DestroyWindow(_window);
    }
}
