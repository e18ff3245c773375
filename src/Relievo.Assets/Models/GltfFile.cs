using System.Buffers.Binary;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using SharpGLTF.Schema2;
using SharpGLTF.Validation;

namespace Relievo.Assets;

/// <summary>
/// Opens a glTF or GLB file. SharpGLTF decodes its geometry, once the sizes and the node tree that it would trust are checked.
/// Materials stay JSON, since the library knows neither the displacement extension nor our image formats.
/// </summary>
internal sealed class GltfFile
{
    private const int MostNodes = 1_000_000, MostNumbers = 1_000_000_000;

    private static readonly string[] Honoured =
    [
        "KHR_texture_transform", "KHR_mesh_quantization", "KHR_materials_displacement", "KHR_materials_emissive_strength",
        "EXT_texture_webp", "MSFT_texture_dds",
    ];

    private static readonly Dictionary<string, int> Components = new()
    {
        ["SCALAR"] = 1,
        ["VEC2"] = 2,
        ["VEC3"] = 3,
        ["VEC4"] = 4,
        ["MAT2"] = 4,
        ["MAT3"] = 9,
        ["MAT4"] = 16,
    };

    private readonly ModelSource _source;

    public GltfFile(ModelSource source)
    {
        _source = source;
        (string text, ArraySegment<byte>? binary) = Unpack(source.Folder.Model.Read());
        Json = JsonNode.Parse(text) as JsonObject ?? [];
        if ((string?)Json["asset"]?["version"] is not ['2', '.', ..])
        {
            throw Error("it is not glTF 2");
        }

        CheckExtensions();
        CheckAccessors();
        CheckTree();
        Root = Decode(binary);
    }

    public JsonObject Json { get; }

    public ModelRoot Root { get; }

    public JsonArray List(string name) => Json[name]?.AsArray() ?? [];

    public JsonNode Entry(string list, JsonNode? index) => List(list)[Index(list, index)]!;

    public Accessor Accessor(JsonNode? index) => Root.LogicalAccessors[Index("accessors", index)];

    /// <summary>Checks an index into a top-level list.</summary>
    public int Index(string list, JsonNode? index) => (int?)index is int i && (uint)i < List(list).Count ? i
        : throw Error($"index {index?.ToJsonString() ?? "null"} is out of range for its {List(list).Count} {list}");

    public float[]? Numbers(JsonNode? array) =>
        array is null ? null : Finite([.. array.AsArray().Select(value => (float)value!)]);

    public float? Number(JsonNode? value) => value is null ? null : Finite([(float)value])[0];

    public T[] Finite<T>(T[] values)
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

    /// <summary>The content of a data URI, or of a file beside the model.</summary>
    public (byte[] Bytes, string Name) Fetch(string uri, string kind)
    {
        if (uri.StartsWith("data:", StringComparison.OrdinalIgnoreCase))
        {
            return (Convert.FromBase64String(uri[(uri.IndexOf(',') + 1)..]), _source.Path);
        }

        SourceFile model = _source.Folder.Model;
        SourceFile file = _source.Find(model, Uri.UnescapeDataString(uri)) ?? _source.Find(model, uri)
            ?? throw Error($"the {kind} {Spelling.Quote(uri)} is missing", "Put it beside the model.");
        return (file.Read(), file.DisplayPath);
    }

    private (string Json, ArraySegment<byte>? Binary) Unpack(byte[] bytes)
    {
        if (!bytes.AsSpan().StartsWith("glTF"u8))
        {
            return (TextFiles.Decode(bytes), null);
        }

        // After a header of 12 bytes, each chunk has its length, its type and its content.
        ArraySegment<byte> json = Chunk(12);
        int next = json.Offset + json.Count;
        return (Encoding.UTF8.GetString(json).TrimEnd('\0'), next < bytes.Length ? Chunk(next) : (ArraySegment<byte>?)null);

        ArraySegment<byte> Chunk(int start) => bytes.Length - start >= 8
            && BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(start)) is uint length && length <= bytes.Length - start - 8
            ? new ArraySegment<byte>(bytes, start + 8, (int)length)
            : throw Error("the file is cut short", "Download or export it again.");
    }

    private void CheckExtensions()
    {
        string[] required = [.. List("extensionsRequired").Select(name => (string)name!)];
        foreach (string name in List("extensionsUsed").Select(name => (string)name!).Union(required).Except(Honoured))
        {
            bool onlyLooks = name.StartsWith("KHR_materials_", StringComparison.Ordinal) || name == "KHR_texture_basisu";
            if (onlyLooks && !_source.WithMaterials)
            {
                continue;
            }

            string user = FirstMeshWith(name) is string mesh ? $"the mesh {Spelling.Quote(mesh)}" : "the model";

            // Blender marks its lights as required, though the meshes are whole without them.
            if (required.Contains(name) && name != "KHR_lights_punctual")
            {
                throw Error($"{user} needs the extension {Spelling.Quote(name)}, which is not supported",
                    "Export the model without it.");
            }

            _source.Warn?.Invoke($"'{_source.Path}': {user} uses the extension {Spelling.Quote(name)}, and is drawn without it.");
        }
    }

    private string? FirstMeshWith(string extension)
    {
        // Compressed buffers and textures are shared, so there the first mesh stands for all.
        bool everywhere = List("bufferViews").Concat(List("textures")).Any(Has);
        return List("meshes").Index()
            .Where(mesh => everywhere || List("nodes").Any(node => Has(node) && (int?)node!["mesh"] == mesh.Index)
                || mesh.Item!["primitives"]!.AsArray().Any(primitive =>
                    Has(primitive) || (primitive!["material"] is JsonNode material && Has(Entry("materials", material)))))
            .Select(mesh => (string?)mesh.Item!["name"] ?? $"mesh {mesh.Index}")
            .FirstOrDefault();

        bool Has(JsonNode? owner) => owner?["extensions"]?[extension] is not null;
    }

    private void CheckLimit(double count, long limit, string things)
    {
        if (count > limit)
        {
            throw Error($"it is past the limit of {limit} {things}", "Use a simpler model.");
        }
    }

    private void CheckAccessors()
    {
        double total = 0, stored = List("buffers").Sum(buffer => (double)buffer!["byteLength"]!);
        foreach ((int index, JsonNode? view) in List("bufferViews").Index())
        {
            (double start, double length) = ((double?)view!["byteOffset"] ?? 0, (double)view["byteLength"]!);
            if (start < 0 || start + length > (double)Entry("buffers", view["buffer"])["byteLength"]!)
            {
                throw Error($"buffer view {index} reaches past the end of its buffer");
            }
        }

        foreach ((int index, JsonNode? accessor) in List("accessors").Index())
        {
            double count = (double)accessor!["count"]!;
            int components = Components.GetValueOrDefault((string)accessor["type"]!);
            if (count < 1 || components == 0 || (double?)accessor["sparse"]?["count"] > count)
            {
                throw Error($"accessor {index} has an impossible count or type");
            }

            CheckLimit(count / 3, Limits.Triangles, "triangles");
            CheckLimit(total += count * components, MostNumbers, "numbers");

            // An accessor without data is all zeros, as long as one that has data. A longer one would only take memory.
            if (accessor["bufferView"] is null && count > stored)
            {
                throw Error($"accessor {index} has {count} entries, more than the model has data for");
            }

            if (accessor["bufferView"] is JsonNode reference && Entry("bufferViews", reference) is JsonNode view)
            {
                int size = components * (int)accessor["componentType"]! switch { 5120 or 5121 => 1, 5122 or 5123 => 2, _ => 4 };
                double stride = Math.Max((int?)view["byteStride"] ?? 0, size);
                if (((double?)accessor["byteOffset"] ?? 0) + (count - 1) * stride + size > (double)view["byteLength"]!)
                {
                    throw Error($"accessor {index} reaches past the end of its data");
                }
            }
        }
    }

    private void CheckTree()
    {
        JsonArray nodes = List("nodes");
        CheckLimit(nodes.Count, MostNodes, "nodes");
        var hasParent = new bool[nodes.Count];
        foreach (int child in nodes.SelectMany(Children))
        {
            hasParent[child] = hasParent[child] ? throw NoTree(child) : true;
        }

        // With one parent each, the nodes that no root leads to are those on or under a cycle.
        List<int> reached = [.. Enumerable.Range(0, nodes.Count).Where(node => !hasParent[node])];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange(Children(nodes[reached[i]]));
        }

        if (reached.Count < nodes.Count)
        {
            throw NoTree(Enumerable.Range(0, nodes.Count).Except(reached).First());
        }

        IEnumerable<int> Children(JsonNode? node) =>
            (node!["children"]?.AsArray() ?? []).Select(child => Index("nodes", child));

        InputException NoTree(int node) => Error(
            $"the node tree has a cycle or a shared branch at {Spelling.Quote((string?)nodes[node]!["name"] ?? $"node {node}")}");
    }

    private ModelRoot Decode(ArraySegment<byte>? binary)
    {
        var geometry = new JsonObject { ["asset"] = new JsonObject { ["version"] = "2.0" } };
        geometry["extensionsUsed"] = new JsonArray("KHR_mesh_quantization");
        geometry["extensionsRequired"] = new JsonArray("KHR_mesh_quantization");
        foreach (string list in ((string[])["accessors", "bufferViews", "buffers", "meshes"]).Where(list => List(list).Count > 0))
        {
            geometry[list] = List(list).DeepClone();
            foreach (JsonObject entry in geometry[list]!.AsArray().Select(entry => entry!.AsObject()))
            {
                entry.Remove("extensions");
                foreach (JsonObject primitive in (entry["primitives"]?.AsArray() ?? [])
                    .Select(primitive => primitive!.AsObject()))
                {
                    primitive.Remove("extensions");
                    primitive.Remove("material");
                }
            }
        }

        // The library is handed each buffer under a made-up name, so it opens nothing itself.
        var buffers = new Dictionary<string, ArraySegment<byte>>();
        foreach (JsonNode? buffer in geometry["buffers"]?.AsArray() ?? [])
        {
            (ArraySegment<byte> bytes, string name) = (string?)buffer!["uri"] is string uri ? Fetch(uri, "buffer")
                : (binary ?? ArraySegment<byte>.Empty, _source.Path);
            if (bytes.Count < (double)buffer["byteLength"]! && (buffer["uri"] is not null || buffers.Count == 0))
            {
                throw Error($"the data in '{Path.GetFileName(name)}' is cut short", "Download or export the model again.");
            }

            buffer["uri"] = $"{buffers.Count}.bin";
            buffers.Add($"{buffers.Count}.bin", bytes);
        }

        ReadContext context = ReadContext.Create(name => buffers[name]);
        context.Validation = ValidationMode.Skip;
        return context.ReadTextSchema2(new MemoryStream(Encoding.UTF8.GetBytes(geometry.ToJsonString())));
    }
}
