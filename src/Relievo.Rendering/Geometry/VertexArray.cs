using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Triangles on the device. A vertex is a run of floats, split into attributes at locations 0, 1, 2 and so on.</summary>
internal sealed unsafe class VertexArray : IDisposable
{
    // Some drivers give up on a draw that takes seconds, so real geometry goes in several.
    private const int IndicesPerDraw = 3 << 19;

    private readonly GL _gl;
    private readonly uint _handle, _vertices, _indices;
    private readonly bool _indexed;

    /// <param name="device">The context.</param>
    /// <param name="vertices">The vertices.</param>
    /// <param name="indices">Three a triangle; none takes the vertices in order.</param>
    /// <param name="attributes">The number of floats in each attribute; 0 leaves its location unused.</param>
    public VertexArray(Device device, ReadOnlySpan<float> vertices, ReadOnlySpan<int> indices, params int[] attributes)
    {
        _gl = device.Gl;
        _handle = _gl.GenVertexArray();
        _vertices = _gl.GenBuffer();
        _indices = _gl.GenBuffer();
        _indexed = !indices.IsEmpty;
        _gl.BindVertexArray(_handle);
        _gl.BindBuffer(BufferTargetARB.ArrayBuffer, _vertices);
        _gl.BufferData(BufferTargetARB.ArrayBuffer, vertices, BufferUsageARB.StaticDraw);
        _gl.BindBuffer(BufferTargetARB.ElementArrayBuffer, _indices);
        _gl.BufferData(BufferTargetARB.ElementArrayBuffer, indices, BufferUsageARB.StaticDraw);

        int floatsPerVertex = attributes.Sum();
        uint stride = (uint)(sizeof(float) * floatsPerVertex);
        int offset = 0;
        for (uint location = 0; location < attributes.Length; location++)
        {
            int floats = attributes[location];
            if (floats > 0)
            {
                _gl.EnableVertexAttribArray(location);
                _gl.VertexAttribPointer(location, floats, GLEnum.Float, false, stride, (void*)offset);
                offset += sizeof(float) * floats;
            }
        }

        Count = _indexed ? indices.Length : vertices.Length / floatsPerVertex;
        Bytes = (long)sizeof(float) * vertices.Length + (long)sizeof(int) * indices.Length;
        device.Check($"storing {Count / 3} triangles");
    }

    /// <summary>Three for each triangle.</summary>
    public int Count { get; }

    public long Bytes { get; }

    public void Draw(int first, int count)
    {
        _gl.BindVertexArray(_handle);
        for (int end = first + count; first < end; first += IndicesPerDraw)
        {
            uint part = (uint)Math.Min(IndicesPerDraw, end - first);
            if (_indexed)
            {
                _gl.DrawElements(PrimitiveType.Triangles, part, DrawElementsType.UnsignedInt, (void*)((long)sizeof(int) * first));
            }
            else
            {
                _gl.DrawArrays(PrimitiveType.Triangles, first, part);
            }
        }
    }

    public void Dispose()
    {
        _gl.DeleteVertexArray(_handle);
        _gl.DeleteBuffers([_vertices, _indices]);
    }
}
