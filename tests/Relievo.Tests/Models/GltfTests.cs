using System.Text.Json.Nodes;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

public sealed class GltfTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly GltfBuilder _gltf = new();
    private readonly List<string> _warnings = [];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NodesApplyChildFirstAndOnlyTheDefaultSceneIsDrawn()
    {
        _gltf.Set("nodes", """
            [
              { "mesh": 0, "translation": [1, 0, 0], "scale": [2, 1, 1] },
              { "children": [0], "rotation": [0, 0.70710678, 0, 0.70710678] },
              { "children": [1], "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,5,0,1] },
              { "mesh": 0 }
            ]
            """).Set("scenes", """[{ "nodes": [3] }, { "nodes": [2] }]""").Set("scene", "1");
        AssertNear(new Vector3(0, 5, -3), Vector3.Transform(Vector3.UnitX, Assert.Single(Load().At()).Transform));
    }

    [Theory]
    [InlineData(0.08f, -0.08f)]
    [InlineData(0.08f, 0)]
    [InlineData(0.08f, -0.02f)]
    [InlineData(-0.08f, 0.02f)]
    public void DisplacementPutsTheSurfaceAtOffsetPlusFactorTimesHeight(float factor, float offset)
    {
        _folder.WriteHills("h 1.png");
        _gltf.Set("extensionsRequired", """["KHR_materials_displacement"]""").WithMaterial(FormattableString.Invariant($$"""
            { "extensions": { "KHR_materials_displacement": {
              "displacementGeometryTexture": { "index": 0 },
              "displacementGeometryFactor": {{factor}}, "displacementGeometryOffset": {{offset}}
            } } }
            """), "h%201.png");
        Material material = Load().At()[0].Material;
        foreach (Vector2 uv in new Vector2[] { new(0.1f, 0.2f), new(0.7f, 0.4f) })
        {
            Assert.Equal(offset + factor * Hills.Sample(uv),
                (material.Height.Sample(uv) - material.PolygonLevel) * material.Depth, 1e-6);
        }

        Assert.Empty(_warnings);
    }

    [Fact]
    public void TextureTransformFollowsTheSpecificationOnTheSecondUvSet()
    {
        _folder.WriteColor("c.png", 1, 2, 3);
        _gltf.Attributes["TEXCOORD_1"] = _gltf.Floats("VEC2", 5, 6, 7, 8, 9, 10, 11, 12);
        _gltf.WithMaterial("""
            { "pbrMetallicRoughness": { "baseColorTexture": { "index": 0, "extensions": { "KHR_texture_transform":
              { "texCoord": 1, "offset": [0, 1], "rotation": 1.57079632679, "scale": [0.5, 0.25] } } } } }
            """, "c.png");
        (Mesh mesh, Material material) = Load().At()[0];
        UvMapping mapping = material.Color!.Mapping;

        // As in the specification's example, a quarter turn about the image's lower left corner takes u up and v to the right.
        AssertNear(new(6 * 0.25f, 1 - 5 * 0.5f, 0), new(Vector2.Transform(mesh.UvSet(mapping.Set)[0], mapping.Transform), 0));
    }

    [Fact]
    public void EachPrimitiveKeepsItsMaterialWithMaskAndSides()
    {
        _folder.WriteColor("c.png", 9, 9, 9, 100);
        _gltf.WithMaterial("""
            { "doubleSided": true, "alphaMode": "MASK", "alphaCutoff": 0.3,
              "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 }, "baseColorFactor": [1, 1, 1, 0.5] } },
            { "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 }, "metallicRoughnessTexture": { "index": 0 } } }
            """, "c.png");
        JsonNode second = _gltf.Primitive.DeepClone();
        second["material"] = 1;
        _gltf.Primitive.Parent!.AsArray().Add(second);

        Material[] materials = [.. Load().At().Select(part => part.Material)];
        Assert.Equal((true, 3, 0.6f), (materials[0].DoubleSided, materials[0].Opacity!.Channel, materials[0].OpacityCutoff));
        Assert.Equal((false, null), (materials[1].DoubleSided, materials[1].Opacity));
        Assert.Equal((1, 2), (materials[1].Roughness!.Channel, materials[1].Metalness!.Channel));
    }

    [Theory]
    [InlineData(5, new ushort[] { 0, 3, 1, 2 })]
    [InlineData(6, new ushort[] { 0, 3, 2, 1 })]
    public void StripsAndFansWithoutNormalsFaceTheRightWay(int mode, ushort[] indices)
    {
        (_gltf.Primitive["mode"], _gltf.Primitive["indices"]) = (mode, _gltf.Shorts("SCALAR", indices));
        _gltf.Attributes.Remove("NORMAL");
        Assert.Equal(Enumerable.Repeat(Vector3.UnitY, 6), Load().At()[0].Mesh.Normals);
    }

    [Fact]
    public void QuantisedAttributesAndVertexColoursAreDecoded()
    {
        _gltf.Set("extensionsRequired", """["KHR_mesh_quantization"]""");
        foreach ((string name, string type) in new[] { ("TEXCOORD_0", "VEC2"), ("COLOR_0", "VEC4") })
        {
            int accessor = _gltf.Shorts(type, [.. Enumerable.Repeat((ushort)13107, 4 * (type[^1] - '0'))]);
            (_gltf.Attributes[name], _gltf.Json["accessors"]![accessor]!["normalized"]) = (accessor, true);
        }

        _gltf.Attributes["POSITION"] = _gltf.Shorts("VEC3", 0, 0, 0, 300, 0, 0, 300, 0, 700, 0, 0, 700);
        Mesh mesh = Load().At()[0].Mesh;
        AssertNear(new Vector3(300, 0, 700), mesh.Positions[2]);
        AssertNear(new Vector3(0.2f), new Vector3(mesh.Uvs[3], mesh.Colors![3].Z));
    }

    [Fact]
    public void ASparseMorphTargetWithoutDataOfItsOwnMovesOnlyItsVertices()
    {
        (int where, int what) = (_gltf.Shorts("SCALAR", 2), _gltf.Floats("VEC3", 0, 4, 0));
        _gltf.Json["accessors"]!.AsArray().Add(JsonNode.Parse($$"""
            { "componentType": 5126, "type": "VEC3", "count": 4, "sparse":
              { "count": 1, "indices": { "bufferView": {{where}}, "componentType": 5123 },
                "values": { "bufferView": {{what}} } } }
            """));
        _gltf.Primitive["targets"] = new JsonArray(new JsonObject { ["POSITION"] = what + 1 });
        _gltf.Json["meshes"]![0]!["weights"] = new JsonArray(0.25f);
        Assert.Equal([0, 0, 1, 0], Load().At()[0].Mesh.Positions.Select(p => p.Y));
    }

    [Theory]
    [InlineData("LINEAR", new float[] { 0, 0, 0, 8, 0, 0 }, 2)]
    [InlineData("STEP", new float[] { 1, 0, 0, 8, 0, 0 }, 1)]
    [InlineData("CUBICSPLINE", new float[] { 9, 9, 9, 0, 0, 0, 0, 0, 0, 12, 0, 0, 8, 0, 0, 9, 9, 9 }, 0.125f)] // t³
    public void AnimationsInterpolateAndRepeat(string interpolation, float[] values, float atHalfASecond)
    {
        _gltf.Animate(0, "translation", "VEC3", values, interpolation);
        Model model = Load();
        Assert.Equal(2, model.Duration("move"));
        Assert.All(new[] { 0.5f, 4.5f, -1.5f },
            time => AssertNear(new(atHalfASecond, 0, 0), model.At(time)[0].Transform.Translation));
    }

    [Fact]
    public void AnExtensionThatCannotBeHonouredNamesTheMesh()
    {
        _gltf.Primitive["extensions"] = JsonNode.Parse("""{ "KHR_draco_mesh_compression": {} }""");
        _gltf.Set("extensionsUsed", """["KHR_draco_mesh_compression"]""");
        Load();
        Assert.Contains("'Sheet' uses the extension 'KHR_draco", Assert.Single(_warnings), StringComparison.Ordinal);
        _gltf.Set("extensionsRequired", """["KHR_draco_mesh_compression"]""");
        AssertRefused(Load, "model.gltf", "'Sheet' needs the extension 'KHR_draco_mesh_compression'");
    }

    [Theory]
    [InlineData("nodes", """[{ "mesh": 0, "name": "a", "children": [1] }, { "children": [0] }]""", "cycle")]
    [InlineData("nodes", """[{ "mesh": 0, "children": [0] }]""", "cycle")]
    [InlineData("nodes", """[{ "mesh": 3 }]""", "index 3 is out of range for its 1 meshes")]
    [InlineData("nodes", """[{ "mesh": 0, "children": [7] }]""", "index 7 is out of range for its 1 nodes")]
    [InlineData("nodes", """[{ "mesh": 0, "scale": "big" }]""", "not valid glTF")]
    [InlineData("nodes", "[{}]", "no triangles")]
    [InlineData("asset", """{ "version": "1.0" }""", "not glTF 2")]
    public void ABrokenStructureIsRefused(string key, string json, string cause)
    {
        _gltf.Set(key, json);
        AssertRefused(Load, "model.gltf", cause);
    }

    [Fact]
    public void BadVertexDataIsRefused()
    {
        _gltf.Attributes["TEXCOORD_0"] = _gltf.Floats("VEC2", [.. Enumerable.Repeat(float.NaN, 8)]);
        AssertRefused(Load, "NaN");
        _gltf.Attributes.Remove("TEXCOORD_0");
        _gltf.Attributes["NORMAL"] = _gltf.Floats("VEC3", 0, 1, 0);
        AssertRefused(Load, "'Sheet' has 1 of NORMAL for 4 vertices");
        _gltf.Primitive["indices"] = _gltf.Shorts("SCALAR", 0, 1, 4);
        AssertRefused(Load, "'Sheet' has the index 4, out of range for its 4 vertices");
    }

    [Theory]
    [InlineData(2_000_000_000, true, "past the limit of 50000000 triangles")]
    [InlineData(100_000_000, true, "past the end of its data")]
    [InlineData(100_000_000, false, "more than the model has data for")]
    public void AHugeCountIsRefusedBeforeMemoryIsTaken(int count, bool hasData, string cause)
    {
        JsonObject accessor = _gltf.Json["accessors"]![0]!.AsObject();
        accessor["count"] = count;
        accessor.Remove(hasData ? "" : "bufferView");
        long before = GC.GetAllocatedBytesForCurrentThread();
        AssertRefused(Load, cause);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 10 << 20);
    }

    [Fact]
    public void AVeryDeepTreeDoesNotOverflowTheStack()
    {
        const int Depth = 20_000;
        _gltf.Json["nodes"] =
            new JsonArray([.. Enumerable.Range(1, Depth).Select(next => next == Depth ? new JsonObject { ["mesh"] = 0 }
            : new JsonObject { ["children"] = new JsonArray(next), ["translation"] = new JsonArray(1, 0, 0) })]);
        Assert.Equal(Depth - 1, Load().At()[0].Transform.M41);
    }

    [Theory]
    [InlineData("gone.png", "the texture 'gone.png' is missing")]
    [InlineData("https://example.invalid/a.png", "nothing is fetched from a network")]
    public void AnAbsentTextureMattersOnlyIfTheModelKeepsItsMaterials(string uri, string cause)
    {
        _gltf.WithMaterial("""{ "normalTexture": { "index": 0 } }""", uri);
        AssertRefused(Load, "model.gltf", cause);
        SceneDocument covered =
            SceneFiles.Open(_folder["model.gltf"]).WithMaterials(m => m with { Source = MaterialEntry.Plain });
        Assert.Single(new SceneLoader().Load(covered).At().Objects);
    }

    [Fact]
    public void ACutGlbIsRefused()
    {
        byte[] whole = File.ReadAllBytes(Repository.SharedData("meshes/Fox/Fox.glb"));
        foreach (int length in new[] { 0, 3, 4, 19, 500, whole.Length / 2, whole.Length - 1 })
        {
            File.WriteAllBytes(_folder["cut.glb"], whole[..length]);
            AssertRefused(() => ModelFiles.Load(_folder["cut.glb"]), "cut.glb");
        }
    }

    private Model Load() => ModelFiles.Load(_gltf.Save(_folder), _warnings.Add);
}
