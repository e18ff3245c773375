using System.Runtime.InteropServices;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>An object's shell on the device: the table of <c>shell.glsl</c>, and the hull that silhouettes draw.</summary>
internal sealed class ShellGeometry : IDisposable
{
    private readonly Device _device;
    private readonly Texture _table;
    private readonly Texture? _attributes;
    private readonly VertexArray _hull;
    private readonly int _verticesWithoutBottom;

    public ShellGeometry(Device device, SceneObject placed, Key key)
    {
        if (placed.Mesh.TriangleCount > ShellTable.MostFaces)
        {
            throw new InputException($"mesh '{placed.Mesh.Name}' has {placed.Mesh.TriangleCount} triangles, and silhouettes and "
                + $"real geometry take at most {ShellTable.MostFaces}. Simplify it, "
                + "or use `technique: exact` with `silhouettes: off`.");
        }

        _device = device;
        Shell = new Shell(placed);
        _table = Upload(ShellTable.Texels(Shell));
        bool hasAttributes = key.TangentUvSet is not null || placed.Mesh.SecondUvs is not null || placed.Mesh.Colors is not null;
        _attributes = hasAttributes ? Upload(Attributes(key)) : null;
        (int[] codes, _verticesWithoutBottom) = ShellTable.Hull(Shell);
        _hull = new VertexArray(device, Array.ConvertAll(codes, code => (float)code), [], 1);
    }

    public Shell Shell { get; }

    public bool HasAttributes => _attributes is not null;

    public long Bytes => 16L * ShellTable.Width * (_table.Height + (_attributes?.Height ?? 0)) + _hull.Bytes;

    public void Bind(ShaderProgram program)
    {
        program.Set("reliefShellMap", _table);
        if (_attributes is not null)
        {
            program.Set("shellAttributes", _attributes);
        }
    }

    /// <summary>Starts a ray wherever the view enters the shell. The bottom is that of an open mesh.</summary>
    public void DrawHull(ShaderProgram program, Material material, in Viewpoint viewpoint, bool withBottom)
    {
        GL gl = _device.Gl;

        // The near plane must not cut a hole in the hull, through which rays would never start.
        gl.Enable(EnableCap.DepthClamp);
        gl.Enable(EnableCap.CullFace);
        gl.FrontFace(viewpoint.FrontFace());
        program.Set("eyeFace", -1);
        _hull.Draw(0, withBottom ? _hull.Count : _verticesWithoutBottom);

        // An eye inside the shell starts every ray from its own prism.
        (float lowest, float highest) = material.Offsets;
        if (!viewpoint.IsOrthographic && Shell.Locate(viewpoint.Eye, lowest, highest) is var (face, barycentrics, offset))
        {
            gl.Disable(EnableCap.CullFace);
            program.Set("eyeFace", face);
            program.Set("eyePlace", new Vector3(barycentrics, material.PolygonLevel + offset / material.Depth));
            _hull.Draw(0, 3);
        }

        gl.Disable(EnableCap.DepthClamp);
    }

    public void Dispose()
    {
        _table.Dispose();
        _attributes?.Dispose();
        _hull.Dispose();
    }

    // What only shading needs, laid out as prisms.glsl describes.
    private Vector4[] Attributes(Key key)
    {
        Mesh mesh = Shell.Mesh;
        Vector4[]? tangents = key.TangentUvSet is int set ? MikkTangents.AtCorners(mesh, set) : null;
        Vector4[] texels = ShellTable.Rows(2 * mesh.Indices.Length);
        for (int corner = 0; corner < mesh.Indices.Length; corner++)
        {
            int vertex = mesh.Indices[corner];
            Vector2 uv = mesh.UvSet(1 - key.UvSet)[vertex];
            Vector3 color = mesh.Colors?[vertex] ?? Vector3.One;
            Vector4 given = tangents?[corner] ?? default;
            float length = given.W < 0 ? 2 : 1;
            Vector3 tangent = given.AsVector3() == Vector3.Zero ? default : Vector3.Normalize(given.AsVector3()) * length;
            texels[2 * corner] = new Vector4(tangent, uv.X);
            texels[2 * corner + 1] = new Vector4(color, uv.Y);
        }

        return texels;
    }

    private Texture Upload(Vector4[] texels)
    {
        // With rows that are always a power of two, llvmpipe compiles one shader for all shells.
        uint rows = (uint)(texels.Length / ShellTable.Width);
        var texture = new Texture(_device, InternalFormat.Rgba32f, ShellTable.Width, (int)BitOperations.RoundUpToPowerOf2(rows));
        return texture.Upload<float>(MemoryMarshal.Cast<Vector4, float>(texels), 4, new(0, 0, ShellTable.Width, (int)rows));
    }

    /// <summary>All that the shell depends on.</summary>
    public sealed record Key(Mesh Mesh, Matrix4x4 Transform, int UvSet, int? TangentUvSet, Matrix3x2 HeightTransform)
    {
        public static Key Of(SceneObject placed) => new(
            placed.Mesh, placed.Transform, placed.Material.HeightMapping.Set, placed.Material.Normal?.Mapping.Set,
            placed.Material.HeightTransform);
    }
}
