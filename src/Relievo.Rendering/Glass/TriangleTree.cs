using System.Runtime.InteropServices;
using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>
/// A mesh's triangles in a hierarchy of boxes, for <c>triangle_tree.glsl</c>. Nodes lie depth first, and each says where to go
/// on a miss (Smits 1998), so that a shader needs no stack.
/// </summary>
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

        Bounds tight = Bounds.Of(mesh.Positions);
        (_box, _count, Size) = (tight.Grown(1e-3f * tight.Size.Length() + 1e-20f), 2 * mesh.TriangleCount - 1, tight.Size);
        var boxes = new Bounds[mesh.TriangleCount];
        var corners = new Vector4[Rows(6 * boxes.Length) * Width];
        Array.Fill(boxes, Bounds.Empty);
        for (int i = 0; i < mesh.Indices.Length; i++)
        {
            Vector3 position = mesh.Positions[mesh.Indices[i]];
            boxes[i / 3] = boxes[i / 3].Union(new Bounds(position, position));
            (corners[2 * i], corners[2 * i + 1]) = (new Vector4(position, 0), new Vector4(mesh.Normals[mesh.Indices[i]], 0));
        }

        var nodes = new uint[4 * Rows(_count) * Width];
        Split([.. Enumerable.Range(0, boxes.Length)], new float[boxes.Length], 0, boxes, nodes);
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

    /// <summary>
    /// Writes the node at <paramref name="index"/> and all below it, halving the triangles along their longest side.
    /// </summary>
    private void Split(Span<int> triangles, Span<float> keys, int index, Bounds[] boxes, uint[] nodes)
    {
        Bounds box = Bounds.Empty;
        foreach (int triangle in triangles)
        {
            box = box.Union(boxes[triangle]);
        }

        // One texel a node: 16 bits for each side of the box, rounded outward; then the triangle's complement, or the skip.
        Vector3 low = (box.Min - _box.Min) / _box.Size * ushort.MaxValue;
        Vector3 high = (box.Max - _box.Min) / _box.Size * ushort.MaxValue;
        for (int axis = 0; axis < 3; axis++)
        {
            nodes[4 * index + axis] = (uint)MathF.Max(low[axis] - 1, 0) | (uint)MathF.Min(high[axis] + 2, ushort.MaxValue) << 16;
        }

        nodes[4 * index + 3] = (uint)(triangles.Length == 1 ? ~triangles[0] : index + 2 * triangles.Length - 1);
        if (triangles.Length > 1)
        {
            Vector3 size = box.Size;
            int longest = size.X >= MathF.Max(size.Y, size.Z) ? 0 : size.Y >= size.Z ? 1 : 2, half = triangles.Length / 2;
            for (int i = 0; i < triangles.Length; i++)
            {
                keys[i] = boxes[triangles[i]].Center[longest];
            }

            keys[..triangles.Length].Sort(triangles);
            Split(triangles[..half], keys, index + 1, boxes, nodes);
            Split(triangles[half..], keys, index + 2 * half, boxes, nodes);
        }
    }
}
