using System.Runtime.InteropServices;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A mesh's triangles and their <see cref="Bvh"/> on the device, for <c>triangle_tree.glsl</c>.</summary>
internal sealed class TriangleTree : IDisposable
{
    private const int Width = 2048;

    private readonly Bounds _box;
    private readonly Texture _nodes, _corners;
    private readonly int _count;

    public TriangleTree(Device device, Mesh mesh)
    {
        if (6L * mesh.TriangleCount > (long)Width * device.MaxTextureSize)
        {
            throw new InputException($"mesh '{mesh.Name}' has {mesh.TriangleCount} triangles, and glass takes at most "
                + $"{(long)Width * device.MaxTextureSize / 6} on {device.Name}. Simplify it.");
        }

        BvhNode[] tree = Bvh.Build(mesh.Positions, mesh.Indices);
        Size = tree[0].Box.Size;
        (_box, _count) = (tree[0].Box.Grown(1e-3f * Size.Length() + 1e-20f), tree.Length);

        // One texel a node: 16 bits for each side of the box, rounded outward, and the link.
        var nodes = new uint[4 * Rows(_count) * Width];
        foreach ((int i, (Bounds box, int link)) in tree.Index())
        {
            Vector3 low = (box.Min - _box.Min) / _box.Size * ushort.MaxValue;
            Vector3 high = (box.Max - _box.Min) / _box.Size * ushort.MaxValue;
            for (int axis = 0; axis < 3; axis++)
            {
                nodes[4 * i + axis] = (uint)MathF.Max(low[axis] - 1, 0) | (uint)MathF.Min(high[axis] + 2, ushort.MaxValue) << 16;
            }

            nodes[4 * i + 3] = (uint)link;
        }

        var corners = new Vector4[Rows(2 * mesh.Indices.Length) * Width];
        foreach ((int i, int vertex) in mesh.Indices.Index())
        {
            (corners[2 * i], corners[2 * i + 1]) = (new Vector4(mesh.Positions[vertex], 0), new Vector4(mesh.Normals[vertex], 0));
        }

        _nodes = new Texture(device, InternalFormat.Rgba32ui, Width, Rows(_count)).Upload<uint>(nodes, 4);
        _corners = new Texture(device, InternalFormat.Rgba32f, Width, corners.Length / Width)
            .Upload<float>(MemoryMarshal.Cast<Vector4, float>(corners), 4);
    }

    /// <summary>The mesh's extent in its own space.</summary>
    public Vector3 Size { get; }

    public void Bind(ShaderProgram program)
    {
        program.Set("treeNodes", _nodes);
        program.Set("treeCorners", _corners);
        program.Set("treeCount", _count);
        program.Set("treeOrigin", _box.Min);
        program.Set("treeUnit", _box.Size / ushort.MaxValue);
    }

    public void Dispose()
    {
        _nodes.Dispose();
        _corners.Dispose();
    }

    private static int Rows(int texels) => (texels + Width - 1) / Width;
}
