using System.Runtime.InteropServices;

namespace Relievo.Rendering;

/// <summary>
/// An OpenGL context from macOS's own CGL. SDL's needs a window, which Cocoa makes only on the main thread and which puts the
/// program in the Dock. This one needs neither, and has no default framebuffer.
/// </summary>
internal sealed unsafe partial class CglContext : IDisposable
{
    private const string Framework = "/System/Library/Frameworks/OpenGL.framework/OpenGL";

    // From CGLTypes.h. Asking for the 3.2 core profile gives the newest that the machine has.
    private const int AllowOfflineRenderers = 96, OpenGLProfile = 99, CoreProfile = 0x3200;

    private readonly nint _library = NativeLibrary.Load(Framework);
    private readonly nint _context;

    public CglContext()
    {
        int* attributes = stackalloc int[] { OpenGLProfile, CoreProfile, AllowOfflineRenderers, 0 };
        Check(CGLChoosePixelFormat(attributes, out nint format, out _));
        int error = CGLCreateContext(format, share: 0, out _context);
        CGLReleasePixelFormat(format);
        Check(error);
        Check(CGLSetCurrentContext(_context));
    }

    public nint GetProcAddress(string name) => NativeLibrary.TryGetExport(_library, name, out nint address) ? address : 0;

    public void Dispose()
    {
        if (CGLGetCurrentContext() == _context)
        {
            _ = CGLSetCurrentContext(0);
        }

        CGLReleaseContext(_context);
    }

    private static void Check(int error)
    {
        if (error != 0)
        {
            throw new GraphicsException($"OpenGL 3.3 is not available ({Marshal.PtrToStringUTF8(CGLErrorString(error))}). "
                + "inspect, bake and export work without it.");
        }
    }

    [LibraryImport(Framework)]
    private static partial int CGLChoosePixelFormat(int* attributes, out nint format, out int screens);

    [LibraryImport(Framework)]
    private static partial void CGLReleasePixelFormat(nint format);

    [LibraryImport(Framework)]
    private static partial int CGLCreateContext(nint format, nint share, out nint context);

    [LibraryImport(Framework)]
    private static partial void CGLReleaseContext(nint context);

    [LibraryImport(Framework)]
    private static partial nint CGLGetCurrentContext();

    [LibraryImport(Framework)]
    private static partial int CGLSetCurrentContext(nint context);

    [LibraryImport(Framework)]
    private static partial nint CGLErrorString(int error);
}
