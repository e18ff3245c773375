using System.Runtime.InteropServices;

namespace Relievo.Rendering;

/// <summary>Real geometry on the device. Its indices are those of the surface, then the cut sides, then the bottom.</summary>
internal sealed class DisplacedGeometry : IDisposable
{
    private readonly VertexArray _triangles;
    private readonly int _surfaceIndices, _sideIndices;

    public DisplacedGeometry(Device device, DisplacedMesh mesh)
    {
        ReadOnlySpan<float> vertices = MemoryMarshal.Cast<DisplacedVertex, float>(CollectionsMarshal.AsSpan(mesh.Vertices));
        _triangles = new VertexArray(device, vertices, CollectionsMarshal.AsSpan(mesh.Indices), 3, 3, 1);
        _surfaceIndices = mesh.SurfaceIndexCount;
        _sideIndices = mesh.SideIndexCount;
    }

    public long Bytes => _triangles.Bytes;

    public int TriangleCount => _triangles.Count / 3;

    public void DrawSurface() => _triangles.Draw(0, _surfaceIndices);

    public void DrawWalls(bool withBottom) =>
        _triangles.Draw(_surfaceIndices, withBottom ? _triangles.Count - _surfaceIndices : _sideIndices);

    public void Dispose() => _triangles.Dispose();
}
