using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Relievo.Assets;

/// <summary>
/// An open glTF or GLB file. SharpGLTF decodes its geometry, once <see cref="GltfValidator"/> has checked the sizes that it would
/// trust. Everything else stays JSON, since the library knows neither the displacement extension nor our image formats.
/// </summary>
internal sealed class GltfFile
{
    // A GLB is a header, a JSON chunk and perhaps a binary chunk. Each chunk starts with its length and its type.
    private const int GlbHeaderBytes = 12, ChunkHeaderBytes = 8;

    private readonly ModelSource _source;

    public GltfFile(ModelSource source)
    {
        _source = source;
        byte[] bytes = source.Folder.Model.Read();
        bool isGlb = bytes.AsSpan().StartsWith("glTF"u8);
        (string text, ArraySegment<byte> binary) = isGlb ? SplitGlb(bytes) : (TextFiles.Decode(bytes), ArraySegment<byte>.Empty);
        Json = JsonNode.Parse(text) as JsonObject ?? [];
        new GltfValidator(source, this).Validate();
        Geometry = DecodeGeometry(binary);
    }

    public JsonObject Json { get; }

    /// <summary>The buffers, accessors and meshes, under the indices that the JSON gives them.</summary>
    public ModelRoot Geometry { get; }

    /// <summary>A top-level list, such as "nodes"; empty if the file has none.</summary>
    public JsonArray List(string name) => Json[name]?.AsArray() ?? [];

    public JsonNode Entry(string list, JsonNode? index) => List(list)[Index(list, index)]!;

    public Accessor Accessor(JsonNode? index) => Geometry.LogicalAccessors[Index("accessors", index)];

    /// <summary>Checks an index into a top-level list.</summary>
    public int Index(string list, JsonNode? index)
    {
        int count = List(list).Count;
        if ((int?)index is not int value || value < 0 || value >= count)
        {
            throw Error($"index {index?.ToJsonString() ?? "null"} is out of range for its {count} {list}");
        }

        return value;
    }

    /// <summary>Checks an array of indices of nodes. A missing array is an empty one.</summary>
    public int[] NodeIndices(JsonNode? array) => [.. (array?.AsArray() ?? []).Select(index => Index("nodes", index))];

    public float[]? Numbers(JsonNode? array) =>
        array is null ? null : RequireFinite([.. array.AsArray().Select(value => (float)value!)]);

    public float? Number(JsonNode? value) => value is null ? null : RequireFinite([(float)value])[0];

    /// <summary>Checks floats, or vectors or matrices of them, and returns them.</summary>
    public T[] RequireFinite<T>(T[] values)
        where T : unmanaged
    {
        foreach (float value in MemoryMarshal.Cast<T, float>(values))
        {
            if (!float.IsFinite(value))
            {
                throw Error("it holds a number that is NaN or infinite");
            }
        }

        return values;
    }

    public InputException Error(string cause, string remedy = "Export the model again.") =>
        new($"'{_source.Path}': {cause}. {remedy}");

    /// <summary>The content of a data URI, or of a file beside the model, and what messages call it.</summary>
    public (byte[] Bytes, string Name) ReadUri(string uri, string kind)
    {
        if (uri.StartsWith("data:", StringComparison.OrdinalIgnoreCase))
        {
            return (Convert.FromBase64String(uri[(uri.IndexOf(',') + 1)..]), _source.Path);
        }

        SourceFile model = _source.Folder.Model;
        SourceFile file = _source.Find(model, Uri.UnescapeDataString(uri))
            ?? _source.Find(model, uri)
            ?? throw Error($"the {kind} {Spelling.Quote(uri)} is missing", "Put it beside the model.");
        return (file.Read(), file.DisplayPath);
    }

    private static void RemoveExtensionsAndMaterials(JsonObject entry)
    {
        entry.Remove("extensions");
        foreach (JsonNode? primitive in entry["primitives"]?.AsArray() ?? [])
        {
            primitive!.AsObject().Remove("extensions");
            primitive.AsObject().Remove("material");
        }
    }

    private (string Json, ArraySegment<byte> Binary) SplitGlb(byte[] bytes)
    {
        ArraySegment<byte> json = ReadChunk(bytes, GlbHeaderBytes);
        int jsonEnd = json.Offset + json.Count;
        ArraySegment<byte> binary = jsonEnd < bytes.Length ? ReadChunk(bytes, jsonEnd) : ArraySegment<byte>.Empty;
        return (Encoding.UTF8.GetString(json).TrimEnd('\0'), binary);
    }

    private ArraySegment<byte> ReadChunk(byte[] bytes, int start)
    {
        int available = bytes.Length - start - ChunkHeaderBytes;
        uint length = available < 0 ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(start));
        if (length > available)
        {
            throw Error("the file is cut short", "Download or export it again.");
        }

        return new ArraySegment<byte>(bytes, start + ChunkHeaderBytes, (int)length);
    }

    /// <summary>Hands SharpGLTF a copy of the JSON that has only the geometry.</summary>
    private ModelRoot DecodeGeometry(ArraySegment<byte> glbBinary)
    {
        var geometry = new JsonObject
        {
            ["asset"] = new JsonObject { ["version"] = "2.0" },
            ["extensionsUsed"] = new JsonArray("KHR_mesh_quantization"),
            ["extensionsRequired"] = new JsonArray("KHR_mesh_quantization"),
        };
        string[] lists = ["accessors", "bufferViews", "buffers", "meshes"];
        foreach (string list in lists.Where(list => List(list).Count > 0))
        {
            JsonArray entries = List(list).DeepClone().AsArray();
            foreach (JsonNode? entry in entries)
            {
                RemoveExtensionsAndMaterials(entry!.AsObject());
            }

            geometry[list] = entries;
        }

        Dictionary<string, ArraySegment<byte>> buffers = ReadAndRenameBuffers(geometry["buffers"]?.AsArray() ?? [], glbBinary);
        ReadContext context = ReadContext.Create(name => buffers[name]);
        context.Validation = ValidationMode.Skip;
        return context.ReadTextSchema2(new MemoryStream(Encoding.UTF8.GetBytes(geometry.ToJsonString())));
    }

    /// <summary>Gives each buffer a made-up URI, and its content by that URI, so that the library opens nothing itself.</summary>
    private Dictionary<string, ArraySegment<byte>> ReadAndRenameBuffers(JsonArray buffers, ArraySegment<byte> glbBinary)
    {
        Dictionary<string, ArraySegment<byte>> contents = [];
        foreach ((int index, JsonNode? buffer) in buffers.Index())
        {
            string? uri = (string?)buffer!["uri"];
            (ArraySegment<byte> bytes, string name) = uri is null ? (glbBinary, _source.Path) : ReadUri(uri, "buffer");

            // Only the first buffer can be a GLB's own. A later one without a URI is a placeholder for an extension's data.
            bool isPlaceholder = uri is null && index > 0;
            if (bytes.Count < (double)buffer["byteLength"]! && !isPlaceholder)
            {
                throw Error($"the data in '{Path.GetFileName(name)}' is cut short", "Download or export the model again.");
            }

            string madeUpUri = $"{index}.bin";
            buffer["uri"] = madeUpUri;
            contents.Add(madeUpUri, bytes);
        }

        return contents;
    }
}
