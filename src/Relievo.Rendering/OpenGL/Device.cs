using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The current OpenGL context: its functions, what it can do, and the programs compiled for it.</summary>
internal sealed class Device : IDisposable
{
    private static readonly string[] SoftwareRasterisers = ["llvmpipe", "softpipe", "SwiftShader", "Basic Render", "Software"];

    private readonly Dictionary<(string, string, string), ShaderProgram> _programs = [];
    private readonly HashSet<string> _extensions = [];
    private readonly uint _noVertices;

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
        _noVertices = Gl.GenVertexArray();
    }

    public GL Gl { get; }

    public string Name { get; }

    /// <summary>Tests lower it, to see maps reduced.</summary>
    public int MaxTextureSize { get; init; }

    /// <summary>Tests clear it, to run the paths that are meant for GPUs.</summary>
    public bool IsSoftware { get; init; }

    public bool Supports(string extension) => _extensions.Contains(extension);

    /// <summary>The program of two embedded shader files, compiled on first use and owned by the device.</summary>
    /// <param name="vertexFile">An embedded file's name.</param>
    /// <param name="fragmentFile">An embedded file's name.</param>
    /// <param name="header">Defines and extensions, placed after the version line of both stages.</param>
    public ShaderProgram Program(string vertexFile, string fragmentFile, string header = "")
    {
        if (!_programs.TryGetValue((vertexFile, fragmentFile, header), out ShaderProgram? program))
        {
            program = Compile($"#include \"{vertexFile}\"", $"#include \"{fragmentFile}\"", header);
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
        Gl.BindVertexArray(_noVertices);
        Gl.DrawArrays(PrimitiveType.Triangles, 0, 3);
    }

    /// <summary>Undoes whatever a context's owner may have set that would change a pass or a transfer of pixels.</summary>
    public void ResetState()
    {
        // An error from before is the owner's, and must not be reported as ours.
        Gl.GetError();
        foreach (EnableCap switched in (ReadOnlySpan<EnableCap>)[EnableCap.Blend, EnableCap.ScissorTest, EnableCap.StencilTest,
            EnableCap.FramebufferSrgb, EnableCap.PolygonOffsetFill, EnableCap.RasterizerDiscard, EnableCap.DepthClamp])
        {
            Gl.Disable(switched);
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
        Gl.DeleteVertexArray(_noVertices);
    }
}
