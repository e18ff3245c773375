using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using SharpGLTF.Memory;
using SharpGLTF.Transforms;
using SharpGLTF.Validation;
using Gltf = SharpGLTF.Schema2;

namespace Relievo.Export;

/// <summary>Writes objects as a GLB. Objects that share a mesh and a material share them in the file too.</summary>
internal sealed class GltfWriter
{
    // How far each axis may lie from the product of a scale and a rotation, as a share of its length.
    private const float ShearTolerance = 1e-5f;

    private readonly Gltf.ModelRoot _model = Gltf.ModelRoot.CreateModel();
    private readonly Dictionary<(Mesh, Material), Gltf.Mesh> _meshes = [];
    private readonly GltfMaterialWriter _materials;

    /// <param name="job">Is warned of what glTF cannot describe, and may be cancelled between images.</param>
    public GltfWriter(EngineExport job)
    {
        _model.Asset.Generator = "Relievo";
        _model.Asset.Copyright = null;
        _model.DefaultScene = _model.UseScene(0);
        _materials = new GltfMaterialWriter(_model, job.Warn, job.Progress);
    }

    /// <summary>Adds a node to the file's scene.</summary>
    /// <param name="placed">Its mesh, material and transform.</param>
    /// <param name="extras">What the node holds for the application.</param>
    public void Add(SceneObject placed, JsonObject? extras = null)
    {
        Gltf.Node node = _model.DefaultScene.CreateNode(placed.Mesh.Name);
        node.Extras = extras;

        // A node cannot shear, and not every viewer mirrors one properly, so such transforms go into the vertices.
        Mesh mesh = placed.Mesh;
        if (Decompose(placed.Transform) is AffineTransform transform)
        {
            node.LocalTransform = transform;
        }
        else
        {
            mesh = Shell.Place(mesh, placed.Transform);
        }

        if (!_meshes.TryGetValue((mesh, placed.Material), out Gltf.Mesh? written))
        {
            written = CreateMesh(mesh, placed.Material);
            _meshes.Add((mesh, placed.Material), written);
        }

        node.Mesh = written;
    }

    public byte[] ToGlb()
    {
        // A flaw in a user's mesh must not stop the export.
        var settings = new Gltf.WriteSettings { Validation = ValidationMode.Skip };
        return WithEscapedJson(_model.WriteGLB(settings));
    }

    // In a GLB, SharpGLTF leaves any markup in a name unescaped, whatever encoder its settings give. A GLB begins:
    //
    //     0       4        8            12           16      20
    //     "glTF"  version  file length  JSON length  "JSON"  the JSON, padded with spaces to a multiple of 4 bytes
    private static byte[] WithEscapedJson(ReadOnlySpan<byte> glb)
    {
        const int FileLengthAt = 8, JsonLengthAt = 12, JsonAt = 20;
        int length = BinaryPrimitives.ReadInt32LittleEndian(glb[JsonLengthAt..]);
        string escaped = JsonNode.Parse(glb.Slice(JsonAt, length))!.ToJsonString();
        byte[] json = Encoding.ASCII.GetBytes(escaped.PadRight((escaped.Length + 3) / 4 * 4));

        byte[] file = [.. glb[..JsonAt], .. json, .. glb[(JsonAt + length)..]];
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(FileLengthAt), file.Length);
        BinaryPrimitives.WriteInt32LittleEndian(file.AsSpan(JsonLengthAt), json.Length);
        return file;
    }

    // Null if the matrix shears, mirrors or flattens.
    private static AffineTransform? Decompose(Matrix4x4 matrix)
    {
        if (!Matrix4x4.Decompose(matrix, out Vector3 scale, out Quaternion rotation, out Vector3 translation))
        {
            return null;
        }

        // A mirror has a negative scale, which no error is less than.
        Matrix4x4 error = Matrix4x4.CreateScale(scale) * Matrix4x4.CreateFromQuaternion(rotation) - matrix;
        if (!Enumerable.Range(0, 3).All(axis => error[axis].Length() < ShearTolerance * scale[axis]))
        {
            return null;
        }

        return new AffineTransform(scale, Quaternion.Normalize(rotation), translation);
    }

    private Gltf.Mesh CreateMesh(Mesh mesh, Material material)
    {
        // Only a normal map needs tangents.
        mesh = material.Normal is { } normalMap ? TangentSplit.Of(mesh, normalMap.Mapping.Set) : mesh with { Tangents = null };
        Vector3[] normals = Array.ConvertAll(mesh.Normals, normal => TangentSplit.Unit(normal, Vector3.UnitY));

        Gltf.Mesh written = _model.CreateMesh(mesh.Name);
        Gltf.MeshPrimitive primitive = written.CreatePrimitive();
        primitive.SetVertexAccessor("POSITION", VertexAccessor(mesh.Positions, AttributeFormat.Float3));
        primitive.SetVertexAccessor("NORMAL", VertexAccessor(normals, AttributeFormat.Float3));
        primitive.SetVertexAccessor("TEXCOORD_0", VertexAccessor(mesh.Uvs, AttributeFormat.Float2));
        if (material.HeightMapping.Set == 1 || MapPacking.All(material).Any(map => map.Mapping.Set == 1))
        {
            primitive.SetVertexAccessor("TEXCOORD_1", VertexAccessor(mesh.UvSet(1), AttributeFormat.Float2));
        }

        if (mesh.Tangents is not null)
        {
            primitive.SetVertexAccessor("TANGENT", VertexAccessor(mesh.Tangents, AttributeFormat.Float4));
        }

        if (mesh.Colors is not null)
        {
            Vector3[] colors = Array.ConvertAll(mesh.Colors, GltfMaterialWriter.Saturate);
            primitive.SetVertexAccessor("COLOR_0", VertexAccessor(colors, AttributeFormat.Float3));
        }

        primitive.IndexAccessor = IndexAccessor(mesh.Indices);
        primitive.Material = _materials.Use(material);
        return written;
    }

    private Gltf.Accessor VertexAccessor<T>(T[] values, AttributeFormat format)
        where T : unmanaged
    {
        Gltf.Accessor accessor = _model.CreateAccessor();
        accessor.SetVertexData(BufferView(values, Gltf.BufferMode.ARRAY_BUFFER), 0, values.Length, format);
        return accessor;
    }

    private Gltf.Accessor IndexAccessor(int[] indices)
    {
        Gltf.BufferView view = BufferView(indices, Gltf.BufferMode.ELEMENT_ARRAY_BUFFER);
        Gltf.Accessor accessor = _model.CreateAccessor();
        accessor.SetIndexData(view, 0, indices.Length, Gltf.IndexEncodingType.UNSIGNED_INT);
        return accessor;
    }

    private Gltf.BufferView BufferView<T>(T[] values, Gltf.BufferMode target)
        where T : unmanaged
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes<T>(values);
        Gltf.BufferView view = _model.CreateBufferView(bytes.Length, target: target);
        bytes.CopyTo(view.Content);
        return view;
    }
}
