using System.Runtime.InteropServices;

namespace Relievo.Rendering;

/// <summary>A mesh as it stands, in its own space, with the gradients that take rays into texture space.</summary>
internal sealed class PolygonGeometry : IDisposable
{
    private readonly Device _device;
    private readonly VertexArray _triangles;
    private readonly Vector2 _middleUv;
    private readonly Vector3 _anchor;

    public PolygonGeometry(Device device, Key key)
    {
        Mesh mesh = key.Mesh;
        UvGradients[] gradients = UvGradients.AtCorners(mesh, key.UvSet);
        Vector4[]? tangents = key.TangentUvSet is int set ? MikkTangents.AtCorners(mesh, set) : null;
        Vector4[]? limits = key.IslandTransform is { } toTexture ? UvIslands.Limits(mesh, key.UvSet, toTexture) : null;

        var vertices = new List<Vertex>(mesh.Positions.Length);
        var known = new Dictionary<(int, UvGradients, Vector4), int>(mesh.Positions.Length);
        var indices = new int[mesh.Indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            (int i, Vector4 tangent) = (mesh.Indices[corner], tangents?[corner] ?? default);
            if (!known.TryGetValue((i, gradients[corner], tangent), out indices[corner]))
            {
                known.Add((i, gradients[corner], tangent), indices[corner] = vertices.Count);
                vertices.Add(new Vertex(
                    mesh.Positions[i], mesh.Normals[i], mesh.UvSet(key.UvSet)[i], mesh.UvSet(1 - key.UvSet)[i],
                    gradients[corner], tangent, limits?[i] ?? default, mesh.Colors?[i] ?? Vector3.One));
            }
        }

        _anchor = Vector3.Truncate(Bounds.Of(mesh.Positions).Center);
        _middleUv = (mesh.UvSet(key.UvSet).Aggregate(Vector2.Min) + mesh.UvSet(key.UvSet).Aggregate(Vector2.Max)) / 2;
        _device = device;
        _triangles = new VertexArray(
            device, MemoryMarshal.Cast<Vertex, float>(CollectionsMarshal.AsSpan(vertices)), indices, 3, 3, 4, 3, 3, 4, 4, 3);
    }

    /// <summary>A finely divided mesh, with each vertex's offset in place of its tangent, and no gradients or limits.</summary>
    public PolygonGeometry(Device device, Key key, DisplacedStack displaced)
    {
        Mesh mesh = key.Mesh;
        (Vector2[] uvs, Vector2[] otherUvs) = (mesh.UvSet(key.UvSet), mesh.UvSet(1 - key.UvSet));
        var vertices = new MovedVertex[displaced.Points.Count];
        Parallel.For(0, vertices.Length, i =>
        {
            (int triangle, Vector3 w) = displaced.Points[i];
            (int a, int b, int c) = (mesh.Indices[3 * triangle], mesh.Indices[3 * triangle + 1], mesh.Indices[3 * triangle + 2]);
            vertices[i] = new MovedVertex(Mix(mesh.Positions), Mix(mesh.Normals), MixUvs(uvs), MixUvs(otherUvs),
                displaced.Offsets[i], mesh.Colors is { } colors ? Mix(colors) : Vector3.One);

            Vector3 Mix(Vector3[] values) => w.X * values[a] + w.Y * values[b] + w.Z * values[c];
            Vector2 MixUvs(Vector2[] values) => w.X * values[a] + w.Y * values[b] + w.Z * values[c];
        });
        (_device, IsDisplaced) = (device, true);
        _triangles = new VertexArray(device, MemoryMarshal.Cast<MovedVertex, float>(vertices.AsSpan()),
            CollectionsMarshal.AsSpan(displaced.Indices), 3, 3, 4, 0, 0, 1, 0, 3);
    }

    public long Bytes => _triangles.Bytes;

    public int TriangleCount => _triangles.Count / 3;

    /// <summary>Whether the vertex stage moves these triangles to the surface.</summary>
    public bool IsDisplaced { get; }

    /// <summary>
    /// Draws with the program in use, whose vertex stage is <c>polygon.vert</c> or reads the position and normal at locations
    /// 0 and 1. Front faces are the outer ones, however the object or the view is mirrored; culling is the caller's.
    /// </summary>
    public void Draw(ShaderProgram program, SceneObject placed, in Viewpoint viewpoint)
    {
        bool mirrored = placed.Transform.GetDeterminant() < 0;
        program.Set("model", placed.Transform);
        Vector3 anchorFromEye = Vector3.TransformNormal(_anchor, placed.Transform) + (placed.Transform.Translation - viewpoint.Eye);
        program.Set("anchor", _anchor);
        program.Set("anchorFromEye", anchorFromEye);
        program.Set("anchorToClip", (placed.Transform with { Translation = anchorFromEye }) * viewpoint.ViewProjectionFromEye);
        program.Set("modelForNormals", Transforms.ForNormals(placed.Transform));
        program.Set("modelHandedness", mirrored ? -1f : 1f);
        // Each layer of a stack has a transform of its own, which the fragment stage applies.
        program.Set("heightTransform", placed.Material.IsStacked ? Matrix3x2.Identity : placed.Material.HeightTransform);
        program.Set("inOwnSpace", placed.Material.Space == MappingSpace.Mesh);
        program.Set("maskOnOtherSet", placed.Material.HeightMapping.Set == 1);
        var middle = Vector2.Transform(_middleUv, placed.Material.HeightTransform);
        program.Set("wholeTiles", placed.Material is { Edges: EdgeMode.Wrap, IsStacked: false } ? Vector2.Truncate(middle) : Vector2.Zero);
        _device.Gl.FrontFace(viewpoint.FrontFace(mirrored));
        _triangles.Draw(0, _triangles.Count);
    }

    public void Dispose() => _triangles.Dispose();

    /// <summary>All that the vertices depend on.</summary>
    public sealed record Key(Mesh Mesh, int UvSet, int? TangentUvSet, Matrix3x2? IslandTransform)
    {
        public static Key Of(SceneObject placed) => new(
            placed.Mesh, placed.Material.HeightMapping.Set, placed.Material.IsStacked ? null : placed.Material.Normal?.Mapping.Set,
            placed.Material.Edges == EdgeMode.Wrap ? null : placed.Material.HeightTransform);
    }

    private readonly record struct MovedVertex(
        Vector3 Position, Vector3 Normal, Vector2 Uv, Vector2 OtherUv, float Offset, Vector3 Color);

    private readonly record struct Vertex(
        Vector3 Position, Vector3 Normal, Vector2 Uv, Vector2 OtherUv, UvGradients Gradients, Vector4 Tangent, Vector4 Limits,
        Vector3 Color);
}
