using System.Diagnostics;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class GltfExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Subjects =>
        ["every map", "sheared and mirrored", "meshes/TextureTransformTest", "meshes/NormalTangentMirrorTest", "meshes/Fox"];

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ModelIsValid(string subject)
    {
        (string node, string engines) = (Tool.Require("node"), EnginePage.Engines);
        ToolResult result =
            Tool.Run(new ProcessStartInfo(node, [Path.Combine(engines, "validate-gltf.js"), Export(Create(subject))]));
        Assert.Equal(new ToolResult(0, "", ""), result);
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ModelLoadsBackToTheSamePicture(string subject)
    {
        Scene scene = Create(subject), back = scene with { Objects = Load(Export(scene)).Objects };
        RenderSettings settings = EngineCases.Small with { Shadows = ShadowMode.Off };
        (PixelImage<byte> before, PixelImage<byte> after) = (Stage.Picture(scene, settings), Stage.Picture(back, settings));
        List<(int X, int Y)> covered = Stage.Values(scene, ViewKind.Depth, settings).Covered();
        Assert.InRange(covered.Share(at =>
            Enumerable.Range(0, 3).Any(i => Math.Abs(before[at.X, at.Y][i] - after[at.X, at.Y][i]) > 2)), 0, 0.001);
    }

    [Fact]
    public void RampKeepsItsThousandLevels()
    {
        var ramp = new Material { Height = TestFields.Of(1024, 2, (x, _) => 32768 + x), Depth = 0.25f, Level = 0.5f };
        Material back = Load(Export(new Scene { Objects = [new(BuiltInMeshes.Create("plane"), ramp)] })).Objects.Single()
            .Material;
        Assert.Equal(ramp.Height.Samples, back.Height.Samples);
        Assert.Equal((0.25f, 0.5f), (back.Depth, back.Level));
    }

    [Fact]
    public void TransformOfTheHeightAloneIsListedButNotRequired()
    {
        var tiled = new Material { Height = TestMaterials.Hills.Height, Tiling = new Vector2(2, 3) };
        JsonNode json = JsonOf(Export(new Scene { Objects = [new(BuiltInMeshes.Create("plane"), tiled)] }));
        Assert.Equal(
            ["KHR_materials_displacement", "KHR_texture_transform"],
            json["extensionsUsed"]!.AsArray().GetValues<string>().Order(StringComparer.Ordinal));
        Assert.Null(json["extensionsRequired"]);
    }

    [Fact]
    public void MaterialsThatShareMapsShareTexturesAndTheirSampler()
    {
        SceneObject first = Create("every map").Objects[0];
        SceneObject second = first with { Material = first.Material with { Depth = 0.3f } };
        JsonNode json = JsonOf(Export(new Scene { Objects = [first, second] }));

        // Colour, emission, normal, occlusion with roughness and metalness, and height.
        Assert.Equal((2, 5, 5, 1), (Count("materials"), Count("images"), Count("textures"), Count("samplers")));

        int Count(string list) => json[list]!.AsArray().Count;
    }

    [Fact]
    public void SameSceneGivesTheSameBytes()
    {
        byte[] first = File.ReadAllBytes(Export(Create("every map")));
        Assert.Equal(first, File.ReadAllBytes(Export(Create("every map"))));
    }

    public void Dispose() => _folder.Dispose();

    // A GLB's first chunk is its JSON, whose length is at byte 12 and whose text begins at byte 20.
    private static JsonNode JsonOf(string path)
    {
        byte[] file = File.ReadAllBytes(path);
        return JsonNode.Parse(file.AsSpan(20, BitConverter.ToInt32(file, 12)))!;
    }

    private static Scene Load(string path) => new SceneLoader().Load(SceneFiles.Open(path)).At();

    private static Scene Create(string subject)
    {
        if (subject.Contains('/', StringComparison.Ordinal))
        {
            return Load(Directory.GetFiles(Repository.SharedData(subject), "*.gl*", SearchOption.AllDirectories).Order().First());
        }

        TextureMap stripes = Stage.Map(32, (x, y) => new Vector3(x % 8 / 7f, y % 16 / 15f, (x + y) % 32 / 31f));
        var material = new Material
        {
            Height = TestMaterials.Hills.Height,
            Level = 0.4f,
            Tiling = new Vector2(2, 3),
            Color = stripes,
            Normal = Stage.Map(32, (x, y) => new Vector3(0.3f + x / 80f, 0.3f + y / 80f, 0.9f)),
            Roughness = stripes with { Channel = 2 },
            Metalness = stripes,
            MetalnessFactor = 0.7f,
            Occlusion = stripes with { Channel = 1 },
            Opacity = Stage.Map(32, (x, y) => new Vector3(x < 8 && y < 8 ? 0 : 1)),
            OpacityCutoff = 0.2f,
            Emission = stripes,
            EmissionFactor = new Vector3(1.5f, 0, 0),
            DoubleSided = true,
        };
        Matrix4x4 transform = subject == "every map" ? Matrix4x4.CreateScale(1.5f, 1, 0.8f) * Matrix4x4.CreateRotationY(0.4f)
            : Matrix4x4.CreateRotationY(0.4f) * Matrix4x4.CreateScale(-1.5f, 1, 0.8f);
        return new Scene { Objects = [new(BuiltInMeshes.Create("plane"), material) { Transform = transform }] };
    }

    private string Export(Scene scene) => new EngineExport(Engine.Gltf, _folder.Root).Write(scene, new RenderSettings())[0];
}
