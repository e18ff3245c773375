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
        (_handle, _vertices, _indices, _indexed) = (_gl.GenVertexArray(), _gl.GenBuffer(), _gl.GenBuffer(), !indices.IsEmpty);
        _gl.BindVertexArray(_handle);
        _gl.BindBuffer(BufferTargetARB.ArrayBuffer, _vertices);
        _gl.BufferData(BufferTargetARB.ArrayBuffer, vertices, BufferUsageARB.StaticDraw);
        _gl.BindBuffer(BufferTargetARB.ElementArrayBuffer, _indices);
        _gl.BufferData(BufferTargetARB.ElementArrayBuffer, indices, BufferUsageARB.StaticDraw);
        for (int location = 0, offset = 0; location < attributes.Length; offset += attributes[location++])
        {
            if (attributes[location] == 0)
            {
                continue;
            }

            _gl.EnableVertexAttribArray((uint)location);
            _gl.VertexAttribPointer(
                (uint)location, attributes[location], GLEnum.Float, false, 4 * (uint)attributes.Sum(), (void*)(4 * offset));
        }

        (Count, Bytes) =
            (_indexed ? indices.Length : vertices.Length / attributes.Sum(), 4L * vertices.Length + 4L * indices.Length);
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
                _gl.DrawElements(PrimitiveType.Triangles, part, DrawElementsType.UnsignedInt, (void*)(4L * first));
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
