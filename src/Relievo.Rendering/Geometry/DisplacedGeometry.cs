using System.Runtime.InteropServices;

namespace Relievo.Rendering;

/// <summary>Real geometry on the device.</summary>
internal sealed class DisplacedGeometry : IDisposable
{
    private readonly VertexArray _triangles;
    private readonly int _surfaceCount;

    public DisplacedGeometry(Device device, DisplacedMesh mesh)
    {
        ReadOnlySpan<float> vertices = MemoryMarshal.Cast<DisplacedVertex, float>(CollectionsMarshal.AsSpan(mesh.Vertices));
        _triangles = new VertexArray(device, vertices, CollectionsMarshal.AsSpan(mesh.Indices), 3, 3, 1);
        _surfaceCount = mesh.SurfaceIndexCount;
    }

    public long Bytes => _triangles.Bytes;

    public int TriangleCount => _triangles.Count / 3;

    public void DrawSurface() => _triangles.Draw(0, _surfaceCount);

    public void DrawWalls() => _triangles.Draw(_surfaceCount, _triangles.Count - _surfaceCount);

    public void Dispose() => _triangles.Dispose();
}
