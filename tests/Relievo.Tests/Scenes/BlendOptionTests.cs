using System.CommandLine;
using Relievo.Assets;
using Relievo.Cli;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

/// <summary>From --mapping, --blend and their kin to the material, and what is refused on the way.</summary>
public sealed class BlendOptionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Command _command = new("render");
    private readonly SceneOptions _options = new();
    private readonly List<string> _warnings = [];

    public BlendOptionTests()
    {
        _options.AddTo(_command);
        _folder.WriteHills("h.png");
        _folder.WriteColor("grey.png", 100);
        _folder.WriteColor("rgb.png", 200, 100, 50);
        _folder.Write("notes.png", "no image");
        _folder.Write("bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ReliefOptionsReachEveryLayerAndOneWithoutAHeightStaysOnThePolygon()
    {
        Directory.CreateDirectory(_folder["sand"]);
        _folder.WriteColor("sand/sand_color.png", 1, 2, 3);
        Material material = Load("@h.png --depth 0.25 --blend @h.png --level 0.5 --blend @sand --tiling 2 --blend-by slope")
            .At().Objects[0].Material;
        Assert.All(material.AllLayers, layer => Assert.Equal(new Vector2(2), layer.Tiling));
        Assert.Equal([0.25f, 0.25f, 0], material.AllLayers.Select(layer => layer.Depth));
        Assert.Equal((0.5f, (0f, 0f)), (material.Blend!.Layers[0].Level, material.Blend.Layers[1].OwnOffsets));
        Assert.Equal([1, 2, 3], material.Blend.Layers[1].Color!.Image.Samples);
    }

    [Theory]
    [InlineData(1, new byte[] { 0, 255 }, new byte[] { 0, 255 }, null)]
    [InlineData(1, new byte[] { 0, 0, 0, 90, 90, 90 }, new byte[] { 0, 90 }, null)]
    [InlineData(1, new byte[] { 0, 0, 0, 90, 0, 0 }, new byte[] { 0, 90 }, null)]
    [InlineData(1, new byte[] { 255, 255, 255, 0, 255, 255, 255, 200 }, new byte[] { 0, 200 }, null)]
    [InlineData(1, new byte[] { 0, 0, 0, 0, 0, 0, 0, 200 }, new byte[] { 0, 200 }, "alpha")]
    [InlineData(1, new byte[] { 255, 0, 0, 0, 55, 200, 0, 0 }, new byte[] { 0, 200 }, "Unity")]
    [InlineData(2, new byte[] { 255, 0, 0, 55, 200, 0 }, new byte[] { 255, 0, 0, 55, 200, 0 }, null)]
    [InlineData(2, new byte[] { 0, 0, 0, 102, 51, 102 }, new byte[] { 0, 0, 0, 51, 102, 0 }, "Unity")]
    [InlineData(2, new byte[] { 255, 0, 255, 0, 60, 0 }, new byte[] { 0, 128, 0, 255, 0, 0 }, "Unity")]
    [InlineData(3, new byte[] { 255, 0, 0, 255, 0, 55, 200, 255 }, new byte[] { 255, 0, 0, 0, 55, 200 }, null)]
    [InlineData(3, new byte[] { 255, 0, 0, 0, 0, 55, 100, 100 }, new byte[] { 0, 0, 0, 55, 100, 100 }, "Unity")]
    [InlineData(3, new byte[] { 255, 0, 0, 0, 0, 55, 200, 255 }, new byte[] { 0, 0, 0, 0, 55, 200 }, null)]
    public void AMaskOfTwoTexelsBecomesTheFurtherLayersWeights(int layers, byte[] stored, byte[] weights, string? note)
    {
        ImageFiles.Save(_folder["mask.png"], new PixelImage<byte>(2, 1, stored.Length / 2, stored));
        LoadedScene scene = Load("@h.png --blend-mask @mask.png" + string.Concat(Enumerable.Repeat(" --blend plain", layers)));
        Assert.Equal(weights, scene.At().Objects[0].Material.Blend!.Mask!.Samples);
        Assert.Equal(note is null ? [] : [true],
            scene.Notes.Where(line => line.Contains("mask.png")).Select(line => line.Contains(note!)));
        Assert.Contains(_folder["mask.png"], scene.SourceFiles);
        Assert.Empty(_warnings);
    }

    [Theory]
    [InlineData("--blend plain", "there is no mask", "--blend-mask FILE")]
    [InlineData("--blend plain --blend-by mask", "--blend-mask FILE")]
    [InlineData("--blend plain --blend-mask @gone.png", "--blend-mask takes an existing image")]
    [InlineData("--blend plain --blend-mask @notes.png", "--blend-mask", "notes.png")]
    [InlineData("--blend plain --blend plain --blend-mask @grey.png", "grey.png' is grey", "--blend names 2", "red and green")]
    [InlineData("--blend plain --blend-mask @rgb.png", "rgb.png' uses its blue", "--blend names 1")]
    [InlineData("--blend plain --blend-mask @grey.png --mesh @bare.obj", "bare.obj", "no UVs for --blend-mask")]
    [InlineData("--blend plain --blend-by vertex-colors", "'plane' has no vertex colours")]
    [InlineData("--blend-mask @grey.png", "--blend-mask has no layer")]
    [InlineData("--blend plain --blend-slopes 20,40", "--blend-slopes", "2 for 1")]
    [InlineData("--blend plain --blend plain --blend plain --blend plain", "--blend is given 4 times")]
    [InlineData("--blend cobles", "--blend takes", "Did you mean 'cobbles'?")]
    [InlineData("--blend plain --blend-by slope --edges discard", "--edges discard", "--blend")]
    [InlineData("--mapping triplanar --filter nearest", "--filter nearest", "triplanar")]
    [InlineData("--mapping triplanar --edges clamp", "--edges clamp", "--mapping triplanar")]
    [InlineData("--mapping-space mesh", "one of world, object")]
    [InlineData("--sharpness 1", "--sharpness takes")]
    public void WhatCannotWorkIsRefusedByName(string line, params string[] parts) =>
        AssertRefused(() => Load("@h.png " + line), parts);

    [Theory]
    [InlineData("--blend plain --blend-mask @grey.png --mesh sphere", "--blend-mask covers only 0 to 1")]
    [InlineData("--blend plain --blend-mask @grey.png --blend-by slope", "--blend-mask has no effect")]
    [InlineData("--blend plain --blend-mask @grey.png --blend-band 5", "--blend-band has no effect")]
    public void WhatIsDoubtfulGetsAWarning(string line, string warning)
    {
        Load("@h.png " + line);
        Assert.Contains(warning, Tool.Spelled(Assert.Single(_warnings)), StringComparison.Ordinal);
    }

    [Fact]
    public void VertexColoursWeighTheLayersWhenNothingElseDoes()
    {
        _folder.Write("painted.obj", "v 0 0 0 1 0 0\nv 1 0 0 0 0 0\nv 0 1 0 0 0 0\nf 1 2 3");
        Material material = Load("@h.png --mesh @painted.obj --blend plain").At().Objects[0].Material;
        Assert.Equal((BlendSource.VertexColors, MappingMode.Triplanar), (material.Blend!.Source, material.Mapping));
    }

    [Fact]
    public void SilhouettesPassOverAStackInASceneAndAreRefusedOnItAlone()
    {
        const string Text = """
            { "version": 1, "materials": { "a": { "source": "h.png", "mapping": "triplanar" }, "b": "h.png" },
              "objects": [{ "mesh": "cube", "material": "a" }, { "mesh": "torus", "material": "b" }] }
            """;
        _folder.Write("s.json", Text);
        Assert.Equal([false, null], Load("@s.json --silhouettes on").At().Objects.Select(placed => placed.Silhouettes));
        Assert.EndsWith("passes over 'cube'.", Assert.Single(_warnings), StringComparison.Ordinal);

        AssertRefused(() => Request("@h.png --mapping triplanar --silhouettes on").Load(_ => { }, _ => { }),
            "--silhouettes on cannot");
        _folder.Write("s.json", Text.Replace("\"cube\"", "\"cube\", \"silhouettes\": true"));
        AssertRefused(() => Load("@s.json"), "s.json", "silhouettes", "--mapping triplanar");
    }

    [Fact]
    public void AChangedMaskIsReadAgainAndTheLayersAreNot()
    {
        var loader = new SceneLoader();
        SceneDocument document = Request("plain --blend @h.png --blend-mask @grey.png").Open();
        Blend Loaded() => loader.Load(document).At().Objects[0].Material.Blend!;
        Blend first = Loaded();
        Assert.Equal(first, Loaded());

        _folder.WriteHills("grey.png");
        Assert.Equal(Hills.Width, Loaded().Mask!.Width);
        Assert.Same(first.Layers, Loaded().Layers);
    }

    [Fact]
    public void BakeTakesEveryLayerAndGltfRefusesThem()
    {
        ImageFiles.Save(_folder["dunes.png"], HeightField.FromFunction(16, 16, uv => uv.X));
        SceneDocument document = Request("@h.png --blend @dunes.png --blend plain --blend-by slope").Open();
        SceneFiles.Save(_folder["s.json"], document);
        new BakeJob(_folder["baked"], new MaterialEntry()) { Maps = [BakedMap.Beams] }.Run([_folder["s.json"]]);
        Assert.Equal(["dunes" + BakeDescription.Suffix, "h" + BakeDescription.Suffix],
            Directory.GetFiles(_folder["baked"], "*" + BakeDescription.Suffix).Select(Path.GetFileName).Order());

        Scene scene = Load("@s.json --baked @baked").At();
        Assert.NotNull(scene.Objects[0].Material.Blend!.Layers[0].Height.Stored);
        AssertRefused(() => new EngineExport(Engine.Named("gltf")!, _folder["out"]).Write(scene, new()),
            "'h' has --blend", "glTF");
    }

    // @ stands for the scratch folder.
    private SceneRequest Request(string line)
    {
        ParseResult parsed =
            _command.Parse([.. line.Split(' ').Select(word => word is ['@', .. var name] ? _folder[name] : word)]);
        Assert.Empty(parsed.Errors);
        return _options.Read(parsed);
    }

    private LoadedScene Load(string line) => new SceneLoader().Load(Request(line).Open(), _warnings.Add);
}
