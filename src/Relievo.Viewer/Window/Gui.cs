using System.Runtime.InteropServices;
using ImGuiNET;
using SDL;
using static SDL.SDL3;

namespace Relievo.Viewer;

/// <summary>Dear ImGui's context, drawn through SDL's 2D renderer.</summary>
internal sealed unsafe class Gui : IDisposable
{
    private static byte* _pasted;

    private readonly AppWindow _window;
    private readonly nint _context;
    private SDL_Texture* _font;
    private SDL_Vertex[] _vertices = [];
    private int[] _indices = [];

    public Gui(AppWindow window)
    {
        _window = window;
        try
        {
            _context = ImGui.CreateContext();
        }
        catch (Exception missing) when (missing is DllNotFoundException or BadImageFormatException)
        {
            throw AppWindow.NoWindow(WhyNotLoaded());
        }

        ImGuiIOPtr io = ImGui.GetIO();
        io.NativePtr->IniFilename = null;
        io.BackendFlags |= ImGuiBackendFlags.RendererHasVtxOffset;
        io.ConfigInputTextCursorBlink = false;
        io.ConfigDragClickToInputText = true;
        io.GetClipboardTextFn = (nint)(delegate* unmanaged<nint, byte*>)&Paste;
        io.SetClipboardTextFn = (nint)(delegate* unmanaged<nint, byte*, void>)&Copy;
    }

    public void Begin(float seconds)
    {
        ImGuiIOPtr io = ImGui.GetIO();
        if (_font == null || Theme.Scale != _window.Scale)
        {
            Theme.Apply(_window.Scale);
            io.Fonts.GetTexDataAsRGBA32(out nint pixels, out int width, out int height);
            SDL_DestroyTexture(_font);
            _font = SDL_CreateTexture(
                _window.Renderer, SDL_PixelFormat.SDL_PIXELFORMAT_ABGR8888, SDL_TextureAccess.SDL_TEXTUREACCESS_STATIC, width,
                height);
            SDL_UpdateTexture(_font, null, pixels, 4 * width);
        }

        (io.DisplaySize, io.DeltaTime) = (_window.Size, MathF.Max(seconds, 1e-4f));
        ImGui.NewFrame();
        SDL_SetRenderDrawColor(_window.Renderer, 24, 25, 28, 255);
        SDL_RenderClear(_window.Renderer);
    }

    public void End()
    {
        ImGui.Render();
        _window.TakesText = ImGui.GetIO().WantTextInput;
        ImDrawDataPtr data = ImGui.GetDrawData();
        for (int i = 0; i < data.CmdListsCount; i++)
        {
            Draw(data.CmdListsRange[i]);
        }

        SDL_SetRenderClipRect(_window.Renderer, null);
        SDL_RenderPresent(_window.Renderer);
    }

    public void Dispose()
    {
        SDL_DestroyTexture(_font);
        ImGui.DestroyContext(_context);
    }

    private static string WhyNotLoaded()
    {
        bool isBuilt = OperatingSystem.IsMacOS() || RuntimeInformation.ProcessArchitecture == Architecture.X64
            || (OperatingSystem.IsWindows() && RuntimeInformation.ProcessArchitecture == Architecture.X86);
        if (!isBuilt)
        {
            return "Dear ImGui's library is built for x64 and macOS only"
                + (OperatingSystem.IsWindows() ? ". Use the x64 download, which Windows on Arm runs too" : "");
        }

        string[] runtime = Environment.Is64BitProcess ? ["vcruntime140.dll", "vcruntime140_1.dll"] : ["vcruntime140.dll"];
        if (OperatingSystem.IsWindows() && !runtime.All(library => NativeLibrary.TryLoad(library, out _)))
        {
            return "the panels need Microsoft's Visual C++ Redistributable. Install it from Microsoft's site, or with "
                + $"'winget install Microsoft.VCRedist.2015+.{(Environment.Is64BitProcess ? "x64" : "x86")}'";
        }

        return "Dear ImGui's library, cimgui, is missing or damaged. Unpack or install Relievo again, with all of its files";
    }

    // ImGui only borrows the text, so each is freed at the next call.
    [UnmanagedCallersOnly]
    private static byte* Paste(nint _)
    {
        SDL_free(_pasted);
        return _pasted = Unsafe_SDL_GetClipboardText();
    }

    [UnmanagedCallersOnly]
    private static void Copy(nint _, byte* text) => SDL_SetClipboardText(text);

    private void Draw(ImDrawListPtr list)
    {
        var vertices = new ReadOnlySpan<ImDrawVert>((void*)list.VtxBuffer.Data, list.VtxBuffer.Size);
        var indices = new ReadOnlySpan<ushort>((void*)list.IdxBuffer.Data, list.IdxBuffer.Size);
        Array.Resize(ref _vertices, Math.Max(_vertices.Length, vertices.Length));
        Array.Resize(ref _indices, Math.Max(_indices.Length, indices.Length));
        for (int i = 0; i < vertices.Length; i++)
        {
            (Vector2 place, Vector2 uv, uint rgba) = (vertices[i].pos, vertices[i].uv, vertices[i].col);
            Vector4 color = new Vector4(rgba & 255, rgba >> 8 & 255, rgba >> 16 & 255, rgba >> 24) / 255;
            _vertices[i] = new SDL_Vertex
            {
                position = new() { x = place.X, y = place.Y },
                tex_coord = new() { x = uv.X, y = uv.Y },
                color = new() { r = color.X, g = color.Y, b = color.Z, a = color.W },
            };
        }

        for (int i = 0; i < indices.Length; i++)
        {
            _indices[i] = indices[i];
        }

        fixed (SDL_Vertex* firstVertex = _vertices)
        fixed (int* firstIndex = _indices)
        {
            for (int i = 0; i < list.CmdBuffer.Size; i++)
            {
                ImDrawCmdPtr command = list.CmdBuffer[i];
                Vector4 box = command.ClipRect;
                var clip = new SDL_Rect { x = (int)box.X, y = (int)box.Y, w = (int)(box.Z - box.X), h = (int)(box.W - box.Y) };
                SDL_SetRenderClipRect(_window.Renderer, &clip);
                SDL_RenderGeometry(_window.Renderer, _font, firstVertex + command.VtxOffset,
                    vertices.Length - (int)command.VtxOffset,
                    firstIndex + command.IdxOffset, (int)command.ElemCount);
            }
        }
    }
}
