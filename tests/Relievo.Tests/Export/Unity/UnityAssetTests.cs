using System.Text.RegularExpressions;

namespace Relievo.Tests;

/// <summary>The materials, the import settings and the GUIDs that tie them together.</summary>
public sealed class UnityAssetTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private static Material Stone => TestMaterials.Hills with
    {
        Name = "stone",
        Roughness = Stage.Map(4, (x, _) => new Vector3(x / 4f)),
        RoughnessFactor = 0.5f,
    };

    [Fact]
    public void MaterialsOfOneNameGetDifferentGuids()
    {
        // Two in one export; then two exported to one place and moved; then one material in two places.
        Export("both", Stone, Stone with { Depth = 0.1f });
        Directory.Move(Export("out", Stone), _folder["first"]);
        Directory.Move(Export("out", Stone with { Depth = 0.1f }), _folder["second"]);
        Export("copy", Stone);
        Assert.Distinct(Guids("").Values);
    }

    [Fact]
    public void ExportingAgainKeepsEveryGuidThatScenesReferTo()
    {
        Directory.Move(Export("out", Stone), _folder["moved"]);

        // Unity gives an asset another GUID when its own is taken, and writes the file in its own way.
        File.WriteAllText(_folder["moved/orm.png.meta"], "fileFormatVersion: 2\r\nguid: 0123456789abcdef0123456789abcdef\r\n");
        Dictionary<string, string> before = Guids("moved");
        Export("moved", Stone with { Depth = 0.2f });
        Assert.Equal(before, Guids("moved"));
        Assert.Contains("guid: 0123456789abcdef0123456789abcdef", File.ReadAllText(_folder["moved/Relief.mat"]),
            StringComparison.Ordinal);
    }

    [Fact]
    public void GuidsThatAnEarlierExportDoubledAreToldApart()
    {
        Export("both", Stone, Stone with { Depth = 0.1f });
        File.Copy(_folder["both/stone/orm.png.meta"], _folder["both/stone_2/orm.png.meta"], overwrite: true);
        string kept = Guids("both/stone")["orm.png.meta"];
        Export("both", Stone, Stone with { Depth = 0.1f });
        Assert.Distinct(Guids("both").Values);
        Assert.Equal(kept, Guids("both/stone")["orm.png.meta"]);
    }

    [Fact]
    public void EditedMaterialKeepsItsValuesAndGetsTheNewBakedOnes()
    {
        string path = Path.Combine(Export("out", Stone), "Relief.mat");
        File.WriteAllText(path, Regex.Replace(File.ReadAllText(path), "_Roughness: .*", "_Roughness: 0.125"));
        HeightField narrow = TestFields.Of(8, 4, (x, _) => x < 4 ? 13107 : 52428);
        var material = new UnityAssets(Export("out", Stone with { Height = narrow, Edges = EdgeMode.Clamp }));
        Assert.Equal([0.125f], material.Values["_Roughness"]);
        Assert.Equal([0.2f, 0.8f, 0, 0], material.Values["_ReliefRange"], (a, b) => MathF.Abs(a - b) < 1e-6f);
        Assert.Equal([8, 4, 0, 0], material.Values["_ReliefSize"]);
        Assert.Equal(["_EDGES_CLAMP"],
            material.Keywords.Where(keyword => keyword.StartsWith("_EDGES", StringComparison.Ordinal)));
    }

    [Fact]
    public void StoneWithoutAMetalnessMapIsNotMetal()
    {
        string folder = Export("out", Stone);
        PixelImage<byte> orm = ExportedFiles.Image(folder, "orm.png");
        Assert.All(orm.Pixels(), pixel => Assert.Equal(0, orm[pixel.X, pixel.Y][2]));
        Assert.Equal([0], new UnityAssets(folder).Values["_Metallic"]);

        // A constant is in the image or in the factor, and not in both.
        folder = Export("other", Stone with { Roughness = null, Metalness = Stone.Roughness, RoughnessFactor = 0.6f });
        Assert.Equal(153, ExportedFiles.Image(folder, "orm.png")[0, 0][1] * (float)ExportedFiles.Settings(folder)["roughness"]!);
    }

    [Theory]
    [InlineData(Technique.Cone)]
    [InlineData(Technique.Occlusion)]
    public void MaterialSetsWhatTheShaderDeclares(Technique technique)
    {
        Material material = EngineCases.Mapped.Subject.Material with
        {
            Roughness = Stone.Roughness,
            Occlusion = Stone.Roughness,
            Emission = Stone.Roughness,
            EmissionFactor = Vector3.One,
        };
        string folder = Export("out", new RenderSettings { Technique = technique }, material);
        var assets = new UnityAssets(folder);
        string shader = File.ReadAllText(Path.Combine(folder, "Relief.shader"));
        string pragmas = shader + File.ReadAllText(Path.Combine(folder, "ReliefKeywords.hlsl"));
        Assert.Equal(
            Regex.Matches(shader, @"\b(_\w+)\(""").Select(match => match.Groups[1].Value).Order(),
            Regex.Matches(assets.Text, @"(?m)^    - (\w+):").Select(match => match.Groups[1].Value).Order());
        Assert.All(assets.Keywords, keyword => Assert.Matches($@"#pragma .* {keyword}\b", pragmas));
        Assert.Contains($"m_Shader: {{fileID: 4800000, guid: {Guids("out")["Relief.shader.meta"]},", assets.Text,
            StringComparison.Ordinal);

        // The inspector shows the choice whose keyword is on.
        Assert.All(Regex.Matches(shader, @"\[KeywordEnum\((.*)\)\] (\w+)"), choice =>
        {
            string shown = choice.Groups[1].Value.Split(", ")[(int)assets.Values[choice.Groups[2].Value][0]];
            Assert.Contains($"{choice.Groups[2]}_{shown}".ToUpperInvariant(), assets.Keywords);
        });
        Assert.All(Regex.Matches(shader, @"\[Toggle\((\w+)\)\] (\w+)"), toggle =>
            Assert.Equal(assets.Values[toggle.Groups[2].Value][0] == 1, assets.Keywords.Contains(toggle.Groups[1].Value)));
    }

    [Fact]
    public void ShaderKeepsToThePipelinesPublicIncludes()
    {
        string text = string.Concat(Directory.GetFiles(Export("out", Stone))
            .Where(file => Path.GetExtension(file) is ".hlsl" or ".shader").Select(File.ReadAllText));
        string[] includes = [.. Regex.Matches(text, "\"Packages/(.*)\"").Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(includes);
        Assert.All(includes, include =>
            Assert.Matches(@"^com\.unity\.render-pipelines\.(universal|core)/ShaderLibrary/\w+\.hlsl$", include));
    }

    public void Dispose() => _folder.Dispose();

    private string Export(string name, params Material[] materials) => Export(name, new RenderSettings(), materials);

    private string Export(string name, RenderSettings settings, params Material[] materials)
    {
        Mesh plane = BuiltInMeshes.Create("plane");
        var scene = new Scene { Objects = [.. materials.Select(material => new SceneObject(plane, material))] };
        new EngineExport(Engine.Unity, _folder[name]).Write(scene, settings);
        return _folder[name];
    }

    private Dictionary<string, string> Guids(string folder) =>
        Directory.GetFiles(_folder[folder], "*.meta", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(_folder[folder], file), file =>
            UnityAssets.Field(File.ReadAllText(file), "guid"));
}
