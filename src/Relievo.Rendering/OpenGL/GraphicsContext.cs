using SDL;
using static SDL.SDL3;

namespace Relievo.Rendering;

/// <summary>An OpenGL 3.3 core context, current on the thread that made it. It needs neither a display nor a GPU.</summary>
public sealed unsafe class GraphicsContext : IDisposable
{
    private SDL_GLContextState* _context;
    private CglContext? _cgl;

    private GraphicsContext()
    {
    }

    /// <summary>Whether a window can be shown. SDL's own attempts to find out print noise, so this looks first.</summary>
    internal static bool HasDisplay => !OperatingSystem.IsLinux() || IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY");

    internal SDL_Window* Window { get; private set; }

    private static string Remedy => OperatingSystem.IsLinux()
        ? "Update the graphics driver, or install Mesa (apt install libegl1 libgl1-mesa-dri)."
        : "Install the graphics card's own driver. A virtual machine or a remote desktop may have none.";

    /// <summary>Makes a context that shows nothing on the screen, on any thread. Draw into framebuffers of your own.</summary>
    /// <exception cref="GraphicsException">There is no OpenGL 3.3.</exception>
    public static GraphicsContext CreateHidden() =>
        OperatingSystem.IsMacOS() ? new GraphicsContext { _cgl = new CglContext() } : CreateInHiddenWindow();

    /// <summary>The address of an OpenGL function, or zero.</summary>
    public nint GetProcAddress(string name)
    {
        ObjectDisposedException.ThrowIf(_context == null && _cgl is null, this);
        return _cgl?.GetProcAddress(name) ?? SDL_GL_GetProcAddress(name);
    }

    /// <summary>Destroys the context. Dispose the renderers that use it first.</summary>
    public void Dispose()
    {
        _cgl?.Dispose();
        _cgl = null;
        if (_context != null)
        {
            SDL_GL_DestroyContext(_context);
            _context = null;
        }

        if (Window != null)
        {
            SDL_DestroyWindow(Window);
            Window = null;
            SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO);
        }
    }

    /// <summary>Makes a context through SDL, which can then show other windows. On macOS only the main thread may.</summary>
    internal static GraphicsContext CreateInHiddenWindow()
    {
        if (HasDisplay && OperatingSystem.IsLinux())
        {
            try
            {
                return Create(offscreen: false);
            }
            catch (GraphicsException)
            {
                // A display that is named but gone, as after a remote login ends, need not stop a render.
            }
        }

        return Create(offscreen: OperatingSystem.IsLinux());
    }

    private static GraphicsContext Create(bool offscreen)
    {
        try
        {
            // Ctrl-C belongs to the program, not to SDL's event queue.
            SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        }
        catch (DllNotFoundException missing)
        {
            throw new GraphicsException(
                "the SDL3 library did not load on this platform. inspect, bake and export work without it.", missing);
        }

        if (offscreen || (OperatingSystem.IsLinux() && !IsSet("WAYLAND_DISPLAY")))
        {
            SDL_SetHint(SDL_HINT_VIDEO_DRIVER, offscreen ? "offscreen" : "x11");
        }

        if (!SDL_InitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO))
        {
            throw Unavailable();
        }

        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MAJOR_VERSION, 3);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MINOR_VERSION, 3);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_PROFILE_MASK, (int)SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_CORE);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_FLAGS, (int)SDL_GLContextFlag.SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG);
        var result = new GraphicsContext
        {
            Window = SDL_CreateWindow("Relievo", 16, 16, SDL_WindowFlags.SDL_WINDOW_HIDDEN | SDL_WindowFlags.SDL_WINDOW_OPENGL),
        };
        if (result.Window != null && (result.TryCreate(reportsResets: true) || result.TryCreate(reportsResets: false)))
        {
            return result;
        }

        GraphicsException failure = Unavailable();
        if (result.Window == null)
        {
            SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_VIDEO);
        }

        result.Dispose();
        throw failure;
    }

    private static GraphicsException Unavailable() => new($"OpenGL 3.3 is not available ({SDL_GetError()}). {Remedy}");

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));

    // Unless a context asks to hear of a reset of the GPU, it goes on drawing nothing without a word.
    private bool TryCreate(bool reportsResets)
    {
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_RESET_NOTIFICATION, reportsResets ? 1 : 0);
        _context = SDL_GL_CreateContext(Window);
        return _context != null;
    }
}
