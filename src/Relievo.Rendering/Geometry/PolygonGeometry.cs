using System.Runtime.InteropServices;

namespace Relievo.Rendering;

/// <summary>A mesh as it stands, in its own space, with the gradients that take rays into texture space.</summary>
internal sealed class PolygonGeometry : IDisposable
{
    private readonly Device _device;
    private readonly VertexArray _triangles;

    // The vertex stage measures uv and positions from near the mesh's middle, which keeps their precision far from the origin.
    private readonly Vector2 _middleUv;
    private readonly Vector3 _anchor;

    public PolygonGeometry(Device device, Key key)
    {
        Mesh mesh = key.Mesh;
        UvGradients[] gradients = UvGradients.AtCorners(mesh, key.UvSet);
        Vector4[]? tangents = key.TangentUvSet is int set ? MikkTangents.AtCorners(mesh, set) : null;
        Vector4[]? limits = key.IslandTransform is { } toTexture ? UvIslands.Limits(mesh, key.UvSet, toTexture) : null;

        // A vertex of the mesh is split where its corners differ in gradients or tangent.
        Vector2[] uvs = mesh.UvSet(key.UvSet);
        Vector2[] otherUvs = mesh.UvSet(1 - key.UvSet);
        var vertices = new List<Vertex>(mesh.Positions.Length);
        var vertexIndices = new Dictionary<(int, UvGradients, Vector4), int>(mesh.Positions.Length);
        var indices = new int[mesh.Indices.Length];
        for (int corner = 0; corner < indices.Length; corner++)
        {
            int i = mesh.Indices[corner];
            Vector4 tangent = tangents?[corner] ?? default;
            if (!vertexIndices.TryGetValue((i, gradients[corner], tangent), out int index))
            {
                index = vertices.Count;
                vertexIndices.Add((i, gradients[corner], tangent), index);
                vertices.Add(new Vertex(
                    mesh.Positions[i], mesh.Normals[i], uvs[i], otherUvs[i], gradients[corner], tangent, limits?[i] ?? default,
                    mesh.Colors?[i] ?? Vector3.One));
            }

            indices[corner] = index;
        }

        _anchor = Vector3.Truncate(Bounds.Of(mesh.Positions).Center);
        _middleUv = (uvs.Aggregate(Vector2.Min) + uvs.Aggregate(Vector2.Max)) / 2;
        _device = device;
        _triangles = new VertexArray(
            device, MemoryMarshal.Cast<Vertex, float>(CollectionsMarshal.AsSpan(vertices)), indices, Vertex.Attributes);
    }

    /// <summary>A finely divided mesh, with each vertex's offset in place of its tangent, and no gradients or limits.</summary>
    public PolygonGeometry(Device device, Key key, DisplacedStack displaced)
    {
        Mesh mesh = key.Mesh;
        (Vector2[] uvs, Vector2[] otherUvs) = (mesh.UvSet(key.UvSet), mesh.UvSet(1 - key.UvSet));
        var vertices = new DisplacedStackVertex[displaced.Points.Count];
        Parallel.For(0, vertices.Length, i =>
        {
            (int triangle, Vector3 w) = displaced.Points[i];
            (int a, int b, int c) = (mesh.Indices[3 * triangle], mesh.Indices[3 * triangle + 1], mesh.Indices[3 * triangle + 2]);
            vertices[i] = new DisplacedStackVertex(Mix(mesh.Positions), Mix(mesh.Normals), MixUvs(uvs), MixUvs(otherUvs),
                displaced.Offsets[i], mesh.Colors is { } colors ? Mix(colors) : Vector3.One);

            Vector3 Mix(Vector3[] values) => w.X * values[a] + w.Y * values[b] + w.Z * values[c];
            Vector2 MixUvs(Vector2[] values) => w.X * values[a] + w.Y * values[b] + w.Z * values[c];
        });
        _device = device;
        IsDisplaced = true;
        _triangles = new VertexArray(device, MemoryMarshal.Cast<DisplacedStackVertex, float>(vertices.AsSpan()),
            CollectionsMarshal.AsSpan(displaced.Indices), DisplacedStackVertex.Attributes);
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
        Matrix4x4 model = placed.Transform;
        bool mirrored = model.GetDeterminant() < 0;
        Vector3 anchorFromEye = Vector3.TransformNormal(_anchor, model) + (model.Translation - viewpoint.Eye);
        program.Set("model", model);
        program.Set("anchor", _anchor);
        program.Set("anchorFromEye", anchorFromEye);
        program.Set("anchorToClip", (model with { Translation = anchorFromEye }) * viewpoint.ViewProjectionFromEye);
        program.Set("modelForNormals", Transforms.ForNormals(model));
        program.Set("modelHandedness", mirrored ? -1f : 1f);

        // Each layer of a stack has a transform of its own, which the fragment stage applies.
        Material material = placed.Material;
        program.Set("heightTransform", material.IsStacked ? Matrix3x2.Identity : material.HeightTransform);
        program.Set("inObjectSpace", material.Space == MappingSpace.Mesh);
        program.Set("maskOnOtherSet", material.HeightMapping.Set == 1);
        bool dropsTiles = material is { Edges: EdgeMode.Wrap, IsStacked: false };
        var middleUv = Vector2.Transform(_middleUv, material.HeightTransform);
        program.Set("wholeTiles", dropsTiles ? Vector2.Truncate(middleUv) : Vector2.Zero);
        _device.Gl.FrontFace(viewpoint.FrontFace(mirrored));
        _triangles.Draw(0, _triangles.Count);
    }

    public void Dispose() => _triangles.Dispose();

    /// <summary>All that the vertices depend on.</summary>
    public sealed record Key(Mesh Mesh, int UvSet, int? TangentUvSet, Matrix3x2? IslandTransform)
    {
        public static Key Of(SceneObject placed)
        {
            Material material = placed.Material;
            int? tangentUvSet = material.IsStacked ? null : material.Normal?.Mapping.Set;
            Matrix3x2? islandTransform = material.Edges == EdgeMode.Wrap ? null : material.HeightTransform;
            return new Key(placed.Mesh, material.HeightMapping.Set, tangentUvSet, islandTransform);
        }
    }

    private readonly record struct Vertex(
        Vector3 Position, Vector3 Normal, Vector2 Uv, Vector2 OtherUv, UvGradients Gradients, Vector4 Tangent, Vector4 Limits,
        Vector3 Color)
    {
        // The floats at each location of polygon.vert: position, normal, uvs, two gradients, tangent, limits and colour.
        public static int[] Attributes => [3, 3, 4, 3, 3, 4, 4, 3];
    }

    private readonly record struct DisplacedStackVertex(
        Vector3 Position, Vector3 Normal, Vector2 Uv, Vector2 OtherUv, float Offset, Vector3 Color)
    {
        public static int[] Attributes => [3, 3, 4, 0, 0, 1, 0, 3];
    }
}
