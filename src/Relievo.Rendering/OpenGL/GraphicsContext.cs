using SDL;
using static SDL.SDL3;

namespace Relievo.Rendering;

/// <summary>An OpenGL 3.3 core context, current on the thread that made it. It needs neither a display nor a GPU.</summary>
public sealed unsafe class GraphicsContext : IDisposable
{
    private const string Remedy = "Update the graphics driver, or on Linux install Mesa (apt install libegl1 libgl1-mesa-dri).";

    private SDL_GLContextState* _context;

    private GraphicsContext()
    {
    }

    /// <summary>Whether a window can be shown. SDL's own attempts to find out print noise, so this looks first.</summary>
    internal static bool HasDisplay => !OperatingSystem.IsLinux() || IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY");

    internal SDL_Window* Window { get; private set; }

    /// <summary>Makes a context that shows nothing on the screen.</summary>
    /// <exception cref="GraphicsException">There is no OpenGL 3.3.</exception>
    public static GraphicsContext CreateHidden()
    {
        if (HasDisplay && OperatingSystem.IsLinux())
        {
            try
            {
                return Create("Relievo", 16, 16, SDL_WindowFlags.SDL_WINDOW_HIDDEN);
            }
            catch (GraphicsException)
            {
                // A display that is named but gone, as after a remote login ends, need not stop a render.
            }
        }

        return Create("Relievo", 16, 16, SDL_WindowFlags.SDL_WINDOW_HIDDEN, offscreen: OperatingSystem.IsLinux());
    }

    /// <summary>The address of an OpenGL function, or zero.</summary>
    public nint GetProcAddress(string name)
    {
        ObjectDisposedException.ThrowIf(_context == null, this);
        return SDL_GL_GetProcAddress(name);
    }

    /// <summary>Destroys the context. Dispose the renderers that use it first.</summary>
    public void Dispose()
    {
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

    internal static GraphicsContext Create(string title, int width, int height, SDL_WindowFlags flags, bool offscreen = false)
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
        var result =
            new GraphicsContext { Window = SDL_CreateWindow(title, width, height, flags | SDL_WindowFlags.SDL_WINDOW_OPENGL) };
        if (result.Window != null && (result._context = SDL_GL_CreateContext(result.Window)) != null)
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
}
