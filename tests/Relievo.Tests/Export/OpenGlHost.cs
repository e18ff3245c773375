using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using Relievo.Rendering;
using Silk.NET.OpenGL;
using VertexArray = Relievo.Rendering.VertexArray;

namespace Relievo.Tests;

/// <summary>Draws a shader pair on OpenGL 3.3, with nothing but the files of an exported material's folder.</summary>
internal sealed record OpenGlHost(string Folder, string Vertex, string Fragment)
{
    /// <summary>A shader with the text of each file that it includes.</summary>
    public static string Including(string folder, string shader) =>
        Regex.Replace(shader, "#include \"(.*)\"", include => File.ReadAllText(Path.Combine(folder, include.Groups[1].Value)));

    public PixelImage<float> Draw(EngineCase item, ExportedFiles files) => Gpu.Run(device =>
    {
        GL gl = device.Gl;
        using var program = new ShaderProgram(gl, Vertex, Fragment);
        using var target = new RenderTarget(device, item.Settings.Width, item.Settings.Height, InternalFormat.Rgba32f);
        using VertexArray triangles = Triangles(device, item);
        device.ResetState();
        program.Use();
        List<uint> textures =
            [.. files.Textures.Select((texture, unit) => Upload(gl, texture, unit, ExportedFiles.NeedsWideTexels(item)))];
        if (item.Settings.Silhouettes)
        {
            float[] table = ReadFloats("relief_shell.bin");
            textures.Add(Bind(gl, "reliefShellMap", TextureTarget.Texture2D, textures.Count, TextureMinFilter.Nearest));
            gl.TexImage2D<float>(
                TextureTarget.Texture2D, 0, InternalFormat.Rgba32f, 1024, (uint)table.Length / 4096, 0, PixelFormat.Rgba,
                    PixelType.Float, table);
        }

        foreach ((string name, float[] value) in files.Uniforms.Concat(item.Uniforms()))
        {
            Set(program, name, value);
        }

        target.Clear();
        gl.Enable(EnableCap.DepthTest);
        gl.DepthFunc(DepthFunction.Less);
        gl.Enable(EnableCap.CullFace);
        gl.CullFace(TriangleFace.Back);
        gl.FrontFace(FrontFaceDirection.Ccw);
        triangles.Draw(0, triangles.Count);
        textures.ForEach(gl.DeleteTexture);
        gl.ActiveTexture(TextureUnit.Texture0);
        device.Check("drawing an export");
        return target.Read<float>();
    });

    private static void Set(ShaderProgram program, string name, float[] value)
    {
        switch (value.Length)
        {
            case 1:
                program.Set(name, value[0]);
                break;
            case 2:
                program.Set(name, new Vector2(value));
                break;
            case 3:
                program.Set(name, new Vector3(value));
                break;
            case 4:
                program.Set(name, new Vector4(value));
                break;
            default:
                program.Set(name, MemoryMarshal.Cast<float, Matrix4x4>(value)[0]);
                break;
        }
    }

    private static uint Bind(GL gl, string sampler, TextureTarget kind, int unit, TextureMinFilter filter)
    {
        uint handle = gl.GenTexture();
        gl.ActiveTexture(TextureUnit.Texture0 + unit);
        gl.BindTexture(kind, handle);
        gl.TexParameter(kind, TextureParameterName.TextureMinFilter, (int)filter);
        gl.TexParameter(kind, TextureParameterName.TextureMagFilter,
            (int)(filter == TextureMinFilter.Nearest ? filter : TextureMinFilter.Linear));
        gl.Uniform1(gl.GetUniformLocation((uint)gl.GetInteger(GetPName.CurrentProgram), sampler), unit);
        return handle;
    }

    private static uint Upload(GL gl, HostTexture texture, int unit, bool wide)
    {
        TextureTarget kind = texture.Layers > 1 ? TextureTarget.Texture2DArray : TextureTarget.Texture2D;
        TextureMinFilter linear = texture.Mipmaps ? TextureMinFilter.LinearMipmapLinear : TextureMinFilter.Linear;
        uint handle = Bind(gl, texture.Name, kind, unit, texture.Filtered ? linear : TextureMinFilter.Nearest);
        InternalFormat linearFormat = wide ? InternalFormat.Rgba16 : InternalFormat.Rgba8;
        InternalFormat format = texture.Srgb ? InternalFormat.Srgb8Alpha8 : linearFormat;
        (uint width, uint height) = ((uint)texture.Image.Width, (uint)texture.Height);
        if (texture.Layers > 1)
        {
            gl.TexImage3D<byte>(kind, 0, format, width, height, (uint)texture.Layers, 0, PixelFormat.Rgba,
                PixelType.UnsignedByte, texture.Rgba);
        }
        else
        {
            gl.TexImage2D<byte>(kind, 0, format, width, height, 0, PixelFormat.Rgba, PixelType.UnsignedByte, texture.Rgba);
        }

        int wrap = (int)(texture.Repeats ? TextureWrapMode.Repeat : TextureWrapMode.ClampToEdge);
        gl.TexParameter(kind, TextureParameterName.TextureWrapS, wrap);
        gl.TexParameter(kind, TextureParameterName.TextureWrapT, wrap);
        if (texture.Mipmaps)
        {
            gl.GenerateMipmap(kind);
        }

        return handle;
    }

    private float[] ReadFloats(string file) => EngineCase.Floats<byte>(File.ReadAllBytes(Path.Combine(Folder, file)));

    private VertexArray Triangles(Device device, EngineCase item)
    {
        Mesh mesh = item.Subject.Mesh;
        float[] vertices = [.. mesh.Positions.SelectMany((position, index) =>
            Parts(position, mesh.Normals[index], mesh.Uvs[index], mesh.Colors?[index] ?? default))];
        return item.Settings.Silhouettes
            ? new VertexArray(device, ReadFloats("relief_hull.bin"), [], 1)
            : new VertexArray(device, vertices, mesh.Indices, 3, 3, 2, 3);

        static float[] Parts(Vector3 p, Vector3 n, Vector2 uv, Vector3 c) =>
            [p.X, p.Y, p.Z, n.X, n.Y, n.Z, uv.X, uv.Y, c.X, c.Y, c.Z];
    }
}
