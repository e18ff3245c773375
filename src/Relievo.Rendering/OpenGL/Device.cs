using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The current OpenGL context: its functions, what it can do, and the programs compiled for it.</summary>
internal sealed unsafe class Device : IDisposable
{
    // How many pixels without a search cost as much as one with.
    private const int CheapPixelsPerSearch = 16;

    private static readonly string[] SoftwareRasterisers = ["llvmpipe", "softpipe", "SwiftShader", "Basic Render", "Software"];

    private readonly Dictionary<(string, string, string), ShaderProgram> _programs = [];
    private readonly HashSet<string> _extensions = [];
    private readonly uint _emptyVertexArray;
    private readonly delegate* unmanaged<GLEnum> _resetStatus;
    private bool _wasReset;

    /// <param name="getProcAddress">Finds the context's functions.</param>
    /// <param name="useExtensions">False keeps to bare OpenGL 3.3, so that tests can cover the oldest drivers' paths.</param>
    public Device(Func<string, nint> getProcAddress, bool useExtensions = true)
    {
        Gl = GL.GetApi(getProcAddress);
        Name = Gl.GetStringS(StringName.Renderer) ?? throw new GraphicsException("no OpenGL context is current on this thread.");
        for (uint i = 0; useExtensions && i < Gl.GetInteger(GetPName.NumExtensions); i++)
        {
            _extensions.Add(Gl.GetStringS(StringName.Extensions, i));
        }

        MaxTextureSize = Gl.GetInteger(GetPName.MaxTextureSize);
        IsSoftware = SoftwareRasterisers.Any(name => Name.Contains(name, StringComparison.OrdinalIgnoreCase));
        _emptyVertexArray = Gl.GenVertexArray();
        _resetStatus = (delegate* unmanaged<GLEnum>)FindResetStatus(getProcAddress);
    }

    public GL Gl { get; }

    public string Name { get; }

    /// <summary>Tests lower it, to see maps reduced.</summary>
    public int MaxTextureSize { get; init; }

    /// <summary>
    /// The most pixels that one draw may cover on a GPU. At a thousand fetches each, far more than a search's mean even at
    /// grazing angles, that is half a second for an integrated GPU that manages a billion dependent fetches a second.
    /// </summary>
    public int PixelsPerDraw { get; init; } = 1 << 19;

    /// <summary>Tests clear it, to run the paths that are meant for GPUs.</summary>
    public bool IsSoftware { get; init; }

    /// <summary>
    /// How many extensions the driver has listed and then refused in a shader. From then on they count as unsupported.
    /// </summary>
    public int RefusedExtensions { get; private set; }

    /// <summary>The line of a shader's header that enables an extension.</summary>
    public static string Enable(string extension) => $"#extension {extension} : enable\n";

    public bool Supports(string extension) => _extensions.Contains(extension);

    /// <summary>The program of two embedded shader files, compiled on first use and owned by the device.</summary>
    /// <param name="vertexFile">An embedded file's name.</param>
    /// <param name="fragmentFile">An embedded file's name.</param>
    /// <param name="header">Defines and extensions, placed after the version line of both stages.</param>
    public ShaderProgram Program(string vertexFile, string fragmentFile, string header = "")
    {
        if (!_programs.TryGetValue((vertexFile, fragmentFile, header), out ShaderProgram? program))
        {
            try
            {
                program = Compile($"#include \"{vertexFile}\"", $"#include \"{fragmentFile}\"", header);
            }
            catch (GraphicsException refusal)
            {
                CheckForReset("compiling a shader");
                GiveUpExtensions(header, refusal.Message);
                throw;
            }

            _programs.Add((vertexFile, fragmentFile, header), program);
        }

        return program;
    }

    /// <summary>
    /// Compiles source text without a version line, which may include embedded files. The caller owns the program.
    /// </summary>
    public ShaderProgram Compile(string vertex, string fragment, string header = "")
    {
        return new ShaderProgram(Gl, Stage(vertex), Stage(fragment));

        string Stage(string text) => $"#version 330 core\n{header}\n{ShaderIncludes.Expand(text, typeof(Device).Assembly)}";
    }

    /// <summary>Covers the viewport, with a program whose vertex stage is <c>screen.vert</c>.</summary>
    public void DrawScreen()
    {
        Gl.Disable(EnableCap.CullFace);
        Gl.BindVertexArray(_emptyVertexArray);
        InBands(() => Gl.DrawArrays(PrimitiveType.Triangles, 0, 3));
    }

    /// <summary>
    /// Runs draws once for each band of the viewport, or of the scissor box if there is one, and sends each band off by itself.
    /// Windows resets a GPU that spends two seconds on one piece of work. The picture is the same as from a single run.
    /// </summary>
    /// <param name="draw">Keeps to the bound target.</param>
    /// <param name="isCheap">Whether a pixel costs so little that drawing the triangles again would cost more.</param>
    public void InBands(Action draw, bool isCheap = false)
    {
        if (IsSoftware)
        {
            draw();
            return;
        }

        bool wasScissored = Gl.IsEnabled(EnableCap.ScissorTest);
        Span<int> box = stackalloc int[4];
        Gl.GetInteger(wasScissored ? GetPName.ScissorBox : GetPName.Viewport, box);
        (int left, int bottom, int width, int height) = (box[0], box[1], box[2], box[3]);
        int rows = Math.Max(PixelsPerDraw * (isCheap ? CheapPixelsPerSearch : 1) / Math.Max(width, 1), 1);
        if (rows >= height)
        {
            draw();
            return;
        }

        Gl.Enable(EnableCap.ScissorTest);
        for (int y = 0; y < height; y += rows)
        {
            Gl.Scissor(left, bottom + y, (uint)width, (uint)Math.Min(rows, height - y));
            draw();
            Gl.Flush();
        }

        Gl.Scissor(left, bottom, (uint)width, (uint)height);
        if (!wasScissored)
        {
            Gl.Disable(EnableCap.ScissorTest);
        }
    }

    /// <summary>Undoes whatever a context's owner may have set that would change a pass or a transfer of pixels.</summary>
    public void ResetState()
    {
        // An error from before is the owner's, and must not be reported as ours.
        _wasReset |= Gl.GetError() == GLEnum.ContextLost;
        ReadOnlySpan<EnableCap> unwanted =
        [
            EnableCap.Blend, EnableCap.ScissorTest, EnableCap.StencilTest, EnableCap.FramebufferSrgb, EnableCap.PolygonOffsetFill,
            EnableCap.RasterizerDiscard, EnableCap.DepthClamp,
        ];
        foreach (EnableCap capability in unwanted)
        {
            Gl.Disable(capability);
        }

        Gl.ColorMask(true, true, true, true);
        Gl.BindBuffer(BufferTargetARB.PixelPackBuffer, 0);
        Gl.BindBuffer(BufferTargetARB.PixelUnpackBuffer, 0);
        Gl.PixelStore(PixelStoreParameter.PackRowLength, 0);
        Gl.PixelStore(PixelStoreParameter.UnpackRowLength, 0);
    }

    /// <summary>Turns OpenGL's silent error flag into an exception.</summary>
    public void Check(string doing)
    {
        GLEnum error = Gl.GetError();
        _wasReset |= error == GLEnum.ContextLost;
        CheckForReset(doing);
        if (error != GLEnum.NoError)
        {
            throw new GraphicsException(error == GLEnum.OutOfMemory
                ? $"{Name} ran out of memory while {doing}. Use a smaller size, or smaller maps."
                : $"{Name} reported {error} while {doing}.");
        }
    }

    public void Dispose()
    {
        foreach (ShaderProgram program in _programs.Values)
        {
            program.Dispose();
        }

        _programs.Clear();
        Gl.DeleteVertexArray(_emptyVertexArray);
    }

    // The function that tells of a reset of the GPU, or zero.
    private nint FindResetStatus(Func<string, nint> getProcAddress)
    {
        if (Supports("GL_ARB_robustness"))
        {
            return getProcAddress("glGetGraphicsResetStatusARB");
        }

        return Supports("GL_KHR_robustness") ? getProcAddress("glGetGraphicsResetStatus") : 0;
    }

    // The driver tells of a reset only while it lasts, but the context stays lost.
    private void CheckForReset(string doing)
    {
        _wasReset |= _resetStatus != null && _resetStatus() != GLEnum.NoError;
        if (_wasReset)
        {
            throw new GraphicsException($"the system reset {Name} while {doing}, as it does when work takes seconds, and the "
                + "picture is lost. Start again with a smaller `size`, or a cheaper `technique` or `shadows`.");
        }
    }

    // Stops using the extensions that the driver's complaint names, or else all those that the shader asked for.
    private void GiveUpExtensions(string header, string complaint)
    {
        string[] asked = [.. _extensions.Where(name => header.Contains(Enable(name), StringComparison.Ordinal))];
        string[] blamed = [.. asked.Where(name => complaint.Contains(name, StringComparison.Ordinal))];
        foreach (string extension in blamed.Length > 0 ? blamed : asked)
        {
            _extensions.Remove(extension);
            RefusedExtensions++;
        }
    }
}
