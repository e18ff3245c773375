using System.Runtime.InteropServices;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A mesh's triangles and their <see cref="Bvh"/> on the device, for <c>bvh.glsl</c>.</summary>
internal sealed class MeshBvh : IDisposable
{
    private const int Width = 2048;

    // A position and a normal for each of three corners.
    private const int TexelsPerTriangle = 6;

    private readonly Bounds _box;
    private readonly Texture _nodes, _corners;
    private readonly int _nodeCount;

    public MeshBvh(Device device, Mesh mesh)
    {
        long maxTriangles = (long)Width * device.MaxTextureSize / TexelsPerTriangle;
        if (mesh.TriangleCount > maxTriangles)
        {
            throw new InputException($"mesh '{mesh.Name}' has {mesh.TriangleCount} triangles, and glass takes at most "
                + $"{maxTriangles} on {device.Name}. Simplify it.");
        }

        BvhNode[] tree = Bvh.Build(mesh.Positions, mesh.Indices);
        Size = tree[0].Box.Size;
        _box = tree[0].Box.Grown(1e-3f * Size.Length() + 1e-20f);
        _nodeCount = tree.Length;
        _nodes = new Texture(device, InternalFormat.Rgba32ui, Width, Rows(_nodeCount)).Upload<uint>(PackNodes(tree, _box), 4);
        Vector4[] corners = PackCorners(mesh);
        _corners = new Texture(device, InternalFormat.Rgba32f, Width, corners.Length / Width)
            .Upload<float>(MemoryMarshal.Cast<Vector4, float>(corners), 4);
    }

    /// <summary>The mesh's extent in its own space.</summary>
    public Vector3 Size { get; }

    public void Bind(ShaderProgram program)
    {
        program.Set("bvhNodes", _nodes);
        program.Set("bvhCorners", _corners);
        program.Set("bvhNodeCount", _nodeCount);
        program.Set("bvhOrigin", _box.Min);
        program.Set("bvhUnit", _box.Size / ushort.MaxValue);
    }

    public void Dispose()
    {
        _nodes.Dispose();
        _corners.Dispose();
    }

    private static int Rows(int texels) => (texels + Width - 1) / Width;

    // The layout is drawn in bvh.glsl. Each side is rounded outward with a unit to spare, for the shader's rounding.
    private static uint[] PackNodes(BvhNode[] tree, Bounds whole)
    {
        var texels = new uint[4 * Rows(tree.Length) * Width];
        for (int i = 0; i < tree.Length; i++)
        {
            (Bounds box, int link) = tree[i];
            Vector3 min = (box.Min - whole.Min) / whole.Size * ushort.MaxValue;
            Vector3 max = (box.Max - whole.Min) / whole.Size * ushort.MaxValue;
            for (int axis = 0; axis < 3; axis++)
            {
                uint low = (uint)MathF.Max(min[axis] - 1, 0);
                uint high = (uint)MathF.Min(max[axis] + 2, ushort.MaxValue);
                texels[4 * i + axis] = low | (high << 16);
            }

            texels[4 * i + 3] = (uint)link;
        }

        return texels;
    }

    private static Vector4[] PackCorners(Mesh mesh)
    {
        var texels = new Vector4[Rows(TexelsPerTriangle * mesh.TriangleCount) * Width];
        foreach ((int corner, int vertex) in mesh.Indices.Index())
        {
            texels[2 * corner] = new Vector4(mesh.Positions[vertex], 0);
            texels[2 * corner + 1] = new Vector4(mesh.Normals[vertex], 0);
        }

        return texels;
    }
}
