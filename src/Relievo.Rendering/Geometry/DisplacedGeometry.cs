using System.Runtime.InteropServices;

namespace Relievo.Rendering;

/// <summary>Real geometry on the device.</summary>
internal sealed class DisplacedGeometry : IDisposable
{
    private readonly VertexArray _triangles;
    private readonly int _surfaceCount, _sideCount;

    public DisplacedGeometry(Device device, DisplacedMesh mesh)
    {
        ReadOnlySpan<float> vertices = MemoryMarshal.Cast<DisplacedVertex, float>(CollectionsMarshal.AsSpan(mesh.Vertices));
        _triangles = new VertexArray(device, vertices, CollectionsMarshal.AsSpan(mesh.Indices), 3, 3, 1);
        (_surfaceCount, _sideCount) = (mesh.SurfaceIndexCount, mesh.SideIndexCount);
    }

    public long Bytes => _triangles.Bytes;

    public int TriangleCount => _triangles.Count / 3;

    public void DrawSurface() => _triangles.Draw(0, _surfaceCount);

    public void DrawWalls(bool closed) => _triangles.Draw(_surfaceCount, closed ? _triangles.Count - _surfaceCount : _sideCount);

    public void Dispose() => _triangles.Dispose();
}
