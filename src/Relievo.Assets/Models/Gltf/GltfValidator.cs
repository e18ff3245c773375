using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>Checks a glTF file's extensions, sizes and node tree in its JSON, before anything is allocated for them.</summary>
internal sealed class GltfValidator(ModelSource source, GltfFile file)
{
    private const int MaxNodes = 1_000_000;
    private const int MaxAccessorComponents = 1_000_000_000;

    private static readonly string[] SupportedExtensions =
    [
        "KHR_texture_transform", "KHR_mesh_quantization", "KHR_materials_displacement", "KHR_materials_emissive_strength",
        "EXT_texture_webp", "MSFT_texture_dds",
    ];

    private static readonly Dictionary<string, int> ComponentsOfType = new()
    {
        ["SCALAR"] = 1,
        ["VEC2"] = 2,
        ["VEC3"] = 3,
        ["VEC4"] = 4,
        ["MAT2"] = 4,
        ["MAT3"] = 9,
        ["MAT4"] = 16,
    };

    public void Validate()
    {
        if ((string?)file.Json["asset"]?["version"] is not ['2', '.', ..])
        {
            throw file.Error("it is not glTF 2");
        }

        CheckExtensions();
        double bufferBytes = file.List("buffers").Sum(buffer => (double)buffer!["byteLength"]!);
        CheckBufferViews();
        CheckAccessors(bufferBytes);
        CheckNodeTree();
    }

    private static int ComponentBytes(int componentType)
    {
        const int Byte = 5120, UnsignedByte = 5121, Short = 5122, UnsignedShort = 5123;
        return componentType switch
        {
            Byte or UnsignedByte => 1,
            Short or UnsignedShort => 2,
            _ => 4,
        };
    }

    private void CheckExtensions()
    {
        string[] required = [.. file.List("extensionsRequired").Select(name => (string)name!)];
        IEnumerable<string> used = file.List("extensionsUsed").Select(name => (string)name!);
        foreach (string name in used.Union(required).Except(SupportedExtensions))
        {
            bool isForMaterials = name.StartsWith("KHR_materials_", StringComparison.Ordinal) || name == "KHR_texture_basisu";
            if (isForMaterials && !source.WithMaterials)
            {
                continue;
            }

            string user = FirstMeshUsing(name) is string mesh ? $"the mesh {Spelling.Quote(mesh)}" : "the model";

            // Blender marks its lights as required, though the meshes are whole without them.
            if (required.Contains(name) && name != "KHR_lights_punctual")
            {
                throw file.Error(
                    $"{user} needs the extension {Spelling.Quote(name)}, which is not supported", "Export the model without it.");
            }

            source.Warn?.Invoke($"'{source.Path}': {user} uses the extension {Spelling.Quote(name)}, and is drawn without it.");
        }
    }

    /// <summary>The name of a mesh that an extension affects; null if there is none.</summary>
    private string? FirstMeshUsing(string extension)
    {
        // Compressed buffers and textures are shared, so for those the first mesh stands for all.
        bool isShared = file.List("bufferViews").Concat(file.List("textures")).Any(Uses);
        foreach ((int index, JsonNode? mesh) in file.List("meshes").Index())
        {
            if (isShared || IsOnNodeOf(index) || mesh!["primitives"]!.AsArray().Any(IsOnPrimitive))
            {
                return (string?)mesh!["name"] ?? $"mesh {index}";
            }
        }

        return null;

        bool Uses(JsonNode? owner) => owner?["extensions"]?[extension] is not null;

        bool IsOnNodeOf(int mesh) => file.List("nodes").Any(node => Uses(node) && (int?)node!["mesh"] == mesh);

        bool IsOnPrimitive(JsonNode? primitive) =>
            Uses(primitive) || (primitive!["material"] is JsonNode material && Uses(file.Entry("materials", material)));
    }

    // Here and for accessors, sizes are doubles, so that no number in a file can overflow them.
    private void CheckBufferViews()
    {
        foreach ((int index, JsonNode? view) in file.List("bufferViews").Index())
        {
            double offset = (double?)view!["byteOffset"] ?? 0;
            double length = (double)view["byteLength"]!;
            if (offset < 0 || offset + length > (double)file.Entry("buffers", view["buffer"])["byteLength"]!)
            {
                throw file.Error($"buffer view {index} reaches past the end of its buffer");
            }
        }
    }

    private void CheckAccessors(double bufferBytes)
    {
        double totalComponents = 0;
        foreach ((int index, JsonNode? accessor) in file.List("accessors").Index())
        {
            double count = (double)accessor!["count"]!;
            int components = ComponentsOfType.GetValueOrDefault((string)accessor["type"]!);
            if (count < 1 || components == 0 || (double?)accessor["sparse"]?["count"] > count)
            {
                throw file.Error($"accessor {index} has an impossible count or type");
            }

            totalComponents += count * components;
            CheckLimit(count / 3, Limits.Triangles, "triangles");
            CheckLimit(totalComponents, MaxAccessorComponents, "numbers");
            if (accessor["bufferView"] is JsonNode reference)
            {
                JsonNode view = file.Entry("bufferViews", reference);
                int elementBytes = components * ComponentBytes((int)accessor["componentType"]!);
                double stride = Math.Max((int?)view["byteStride"] ?? 0, elementBytes);
                double end = ((double?)accessor["byteOffset"] ?? 0) + (count - 1) * stride + elementBytes;
                if (end > (double)view["byteLength"]!)
                {
                    throw file.Error($"accessor {index} reaches past the end of its data");
                }
            }
            else if (count > bufferBytes)
            {
                // An accessor without a view is all zeros. It is of use only beside one of the same length that has data.
                throw file.Error($"accessor {index} has {count} entries, more than the model has data for");
            }
        }
    }

    private void CheckNodeTree()
    {
        JsonArray nodes = file.List("nodes");
        CheckLimit(nodes.Count, MaxNodes, "nodes");
        var hasParent = new bool[nodes.Count];
        foreach (int child in nodes.SelectMany(Children))
        {
            if (hasParent[child])
            {
                throw NotATree(child);
            }

            hasParent[child] = true;
        }

        // With one parent each, the nodes that no root leads to are those on or under a cycle.
        List<int> reached = [.. Enumerable.Range(0, nodes.Count).Where(node => !hasParent[node])];
        for (int i = 0; i < reached.Count; i++)
        {
            reached.AddRange(Children(nodes[reached[i]]));
        }

        if (reached.Count < nodes.Count)
        {
            throw NotATree(Enumerable.Range(0, nodes.Count).Except(reached).First());
        }

        IEnumerable<int> Children(JsonNode? node) => file.NodeIndices(node!["children"]);

        InputException NotATree(int node)
        {
            string name = (string?)nodes[node]!["name"] ?? $"node {node}";
            return file.Error($"the node tree has a cycle or a shared branch at {Spelling.Quote(name)}");
        }
    }

    private void CheckLimit(double count, long limit, string things)
    {
        if (count > limit)
        {
            throw file.Error($"it is past the limit of {limit} {things}", "Use a simpler model.");
        }
    }
}
