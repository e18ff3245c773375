using System.Runtime.InteropServices;
using System.Text.Json.Nodes;

namespace Relievo.Tests;

/// <summary>
/// Writes small glTF files by the letter of the specification. It starts as one square metre that faces +y, on which
/// u = x + ½ and v = z + ½.
/// </summary>
internal sealed class GltfBuilder
{
    private readonly List<byte> _data = [];

    public GltfBuilder()
    {
        Json = JsonNode.Parse("""
            {
              "asset": { "version": "2.0" }, "scene": 0, "scenes": [{ "nodes": [0] }], "nodes": [{ "name": "root", "mesh": 0 }],
              "meshes": [{ "name": "Sheet", "primitives": [{ "attributes": {} }] }], "accessors": [], "bufferViews": []
            }
            """)!.AsObject();
        Attributes["POSITION"] = Floats("VEC3", -0.5f, 0, -0.5f, 0.5f, 0, -0.5f, 0.5f, 0, 0.5f, -0.5f, 0, 0.5f);
        Attributes["NORMAL"] = Floats("VEC3", 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1, 0);
        Attributes["TEXCOORD_0"] = Floats("VEC2", 0, 0, 1, 0, 1, 1, 0, 1);
        Primitive["indices"] = Shorts("SCALAR", 0, 2, 1, 0, 3, 2);
    }

    public JsonObject Json { get; }

    public JsonObject Primitive => Json["meshes"]![0]!["primitives"]![0]!.AsObject();

    public JsonObject Attributes => Primitive["attributes"]!.AsObject();

    public GltfBuilder Set(string key, string json)
    {
        Json[key] = JsonNode.Parse(json);
        return this;
    }

    /// <summary>Gives the sheet a material, whose texture i is the i-th of the images.</summary>
    public GltfBuilder WithMaterial(string json, params string[] images)
    {
        Primitive["material"] = 0;
        Json["images"] = new JsonArray([.. images.Select(uri => new JsonObject { ["uri"] = uri })]);
        Json["textures"] = new JsonArray([.. images.Select((_, i) => new JsonObject { ["source"] = i })]);
        return Set("materials", $"[{json}]");
    }

    /// <summary>Adds an animation of one property of one node, with keyframes at 0 and 2 seconds.</summary>
    public GltfBuilder Animate(int node, string path, string type, float[] values, string interpolation = "LINEAR") =>
        Set("animations", $$"""
            [{
              "name": "move", "channels": [{ "sampler": 0, "target": { "node": {{node}}, "path": "{{path}}" } }],
              "samplers": [{ "input": {{Floats("SCALAR", 0, 2)}}, "output": {{Floats(type, values)}},
                "interpolation": "{{interpolation}}" }]
            }]
            """);

    public int Floats(string type, params float[] values) =>
        Add(type, 5126, values.Length, MemoryMarshal.AsBytes(values.AsSpan()));

    public int Shorts(string type, params ushort[] values) =>
        Add(type, 5123, values.Length, MemoryMarshal.AsBytes(values.AsSpan()));

    public string Save(ScratchFolder folder)
    {
        string uri = "data:application/octet-stream;base64," + Convert.ToBase64String([.. _data]);
        Json["buffers"] = new JsonArray(new JsonObject { ["byteLength"] = _data.Count, ["uri"] = uri });
        File.WriteAllText(folder["model.gltf"], Json.ToJsonString());
        return folder["model.gltf"];
    }

    private int Add(string type, int componentType, int numbers, ReadOnlySpan<byte> bytes)
    {
        JsonArray views = Json["bufferViews"]!.AsArray();
        views.Add(new JsonObject { ["buffer"] = 0, ["byteOffset"] = _data.Count, ["byteLength"] = bytes.Length });
        Json["accessors"]!.AsArray().Add(new JsonObject
        {
            ["bufferView"] = views.Count - 1,
            ["componentType"] = componentType,
            ["type"] = type,
            ["count"] = numbers / type switch { "SCALAR" => 1, "MAT4" => 16, _ => type[^1] - '0' },
        });
        _data.AddRange(bytes);
        _data.AddRange(new byte[-bytes.Length & 3]);
        return views.Count - 1;
    }
}
