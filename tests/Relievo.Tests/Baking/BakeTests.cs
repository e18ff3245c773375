using System.IO.Compression;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class BakeTests : IDisposable
{
    private readonly ScratchFolder _scratch = new();
    private readonly HeightField _hills = TestFields.Hills(61, 34);
    private readonly List<string> _warnings = [];

    public BakeTests() => ImageFiles.Save(_scratch["lib/rock/rock_height.png"], _hills);

    private string Rock => _scratch["lib/rock"];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void WritesLosslessImagesAndAVersionedDescription()
    {
        Bake("out", Rock);
        Assert.Equal(
            ["rock.baked.json", "rock_ao.baked.png", "rock_beams.baked.png", "rock_cones.baked.png", "rock_normal.baked.png",
                "rock_normal_height.baked.png"],
            Files("out"));
        Assert.Equal(BeamBaker.Bake(_hills, EdgeMode.Wrap).Image.Samples,
            ImageFiles.LoadData(_scratch["out/rock_beams.baked.png"]).Samples);
        Assert.Equal(ConeMap.Bake(_hills, EdgeMode.Wrap).Samples,
            ImageFiles.LoadData(_scratch["out/rock_cones.baked.png"]).Samples);
        Assert.Equal(_hills.Samples, MaterialFiles.Load(_scratch["out/rock_normal_height.baked.png"]).Height.Samples);
        JsonNode json = JsonNode.Parse(File.ReadAllText(_scratch["out/rock.baked.json"]))!;
        Assert.Equal((2, 61), ((int)json["version"]!, (int)json["heights"]!["width"]!));
    }

    [Fact]
    public void ImageOfManyChunksReadsBackUnchanged()
    {
        var image = new PixelImage<ushort>(701, 500, 4, TestFields.Noise(4 * 701, 500).Samples.ToArray());
        AtomicFile.Write(_scratch["noise.png"], stream => StreamedPng.Write(stream, image));
        Assert.True(image.Samples.SequenceEqual(ImageFiles.LoadSamples(_scratch["noise.png"]).Samples));
    }

    [Fact]
    public void BakesOnlyWhatIsMissingOrStale()
    {
        Assert.Contains("baked cones, beams, normal, ao, normal-height in", Assert.Single(Bake("out", Rock)));
        Assert.EndsWith("up to date", Assert.Single(Bake("out", Rock)));

        var deeper = new MaterialEntry { Depth = 0.2f };
        Assert.Contains("baked normal, ao, normal-height in", Assert.Single(Bake(deeper, "out", Rock)));

        File.Delete(_scratch["out/rock_ao.baked.png"]);
        File.AppendAllText(_scratch["out/rock_cones.baked.png"], "!");
        Assert.Contains("baked cones, ao in", Assert.Single(Bake(deeper, "out", Rock)));
        Assert.Contains("baked cones, beams, normal, ao,",
            Assert.Single(Bake(deeper with { Edges = EdgeMode.Clamp }, "out", Rock)));

        Bake("out", Rock);
        ChangeOneTexel();
        Assert.Contains("baked cones, beams, normal, ao,", Assert.Single(Bake("out", Rock)));
    }

    [Fact]
    public void FindsEveryMaterialOfALibraryAndListsTheBadOnes()
    {
        foreach (string file in new[] { "wood/oak/textures/oak_disp.png", "flat/a_height.png", "flat/b_height.png",
            "wood/rock/height.png" })
        {
            ImageFiles.Save(_scratch["lib/" + file], _hills);
        }

        ZipFile.CreateFromDirectory(Rock, _scratch["lib/zipped.zip"]);
        ImageFiles.Save(_scratch["lib/bare/bare_normal.png"], NormalBaker.Bake(_hills, EdgeMode.Wrap, 0.05f));
        Directory.CreateDirectory(_scratch["lib/broken"]);
        File.WriteAllText(_scratch["lib/broken/broken_height.png"], "no picture");

        ToolResult result = Tool.Run("bake", _scratch["lib"], "-o", _scratch["out"], "--maps", "cones");
        Assert.Equal(2, result.ExitCode);
        Assert.Equal(
            ["flat/a_height", "flat/b_height", "rock", "wood/oak", "wood/rock", "zipped"],
            Files("out").Where(file => file.EndsWith(".json", StringComparison.Ordinal)).Select(file => file.Split('.')[0]));
        Assert.Matches("error: 2 of 8 could not be baked: '.*bare', '.*broken'", result.Error);
        Assert.Equal(6, result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Length);
    }

    [Fact]
    public void NamesakesKeepFilesOfTheirOwn()
    {
        ImageFiles.Save(_scratch["other/rock/height.png"], TestFields.Create("5x3"));
        Bake("out", Rock, _scratch["other/rock"], Rock + "/");
        Assert.Equal(12, Files("out").Length);
        Assert.All(Bake("out", Rock, _scratch["other/rock"]), line => Assert.EndsWith("up to date", line));
    }

    [Theory]
    [InlineData("lib/rock", null)]
    [InlineData("lib", null)]
    [InlineData("out/deep", "out")]
    public void DrawingUsesTheConesThatWereBaked(string output, string? named)
    {
        Bake(output, Rock);
        Material material = Load(named);
        Func<SkipData, EdgeMode, PixelImage<byte>?> stored = material.Height.Stored!;
        Assert.Equal(BeamBaker.Bake(_hills, EdgeMode.Wrap).Image.Samples, stored(SkipData.Beams, EdgeMode.Wrap)!.Samples);
        Assert.Equal(ConeMap.Bake(_hills, EdgeMode.Wrap).Samples, stored(SkipData.Cones, EdgeMode.Wrap)!.Samples);
        Assert.Null(stored(SkipData.Beams, EdgeMode.Clamp));
        Assert.Empty(_warnings);

        // Baked maps that lie in a material's folder are not taken for its own.
        Assert.Null(material.Normal ?? material.Occlusion);
        Assert.EndsWith("up to date", Assert.Single(Bake(output, Rock)));
    }

    [Theory]
    [InlineData("heights", "other heights")]
    [InlineData("image", "has changed")]
    [InlineData("version", "version '3'")]
    [InlineData("json", "JSON is broken")]
    [InlineData("empty", "is damaged: its JSON is broken or missing. It is not used")]
    public void StaleConesAreReportedAndNeverUsed(string changed, string warning)
    {
        Bake("lib", Rock);
        string json = _scratch["lib/rock.baked.json"];
        Action change = changed switch
        {
            "heights" => ChangeOneTexel,
            "image" => () => ImageFiles.Save(_scratch["lib/rock_beams.baked.png"], new PixelImage<byte>(64, 36, 3)),
            "version" => () => File.WriteAllText(json, File.ReadAllText(json).Replace("\"version\": 2", "\"version\": 3")),
            "empty" => () => File.WriteAllText(json, ""),
            _ => () => File.WriteAllText(json, File.ReadAllText(json)[..40]),
        };
        change();
        HeightField field = Load(null).Height;
        Assert.Equal(BeamBaker.Bake(field, EdgeMode.Wrap).Image.Samples, BeamMap.Of(field, EdgeMode.Wrap).Samples);
        Assert.Contains(warning, Assert.Single(_warnings));
    }

    [Fact]
    public void VersionWrittenWithADecimalPointIsTheSameVersion()
    {
        Bake("out", Rock);
        string json = _scratch["out/rock.baked.json"];
        File.WriteAllText(json, File.ReadAllText(json).Replace("\"version\": 2", "\"version\": 2.0"));

        Assert.Contains("2.0,", File.ReadAllText(json));
        Assert.EndsWith("up to date", Assert.Single(Bake("out", Rock)));
    }

    [Fact]
    public void FolderOfVersionOneOpensWithoutAWarningAndItsConesAreDerivedAnew()
    {
        // Version 1 had no beams file, and its RGB cones would be read wrongly as either of today's maps.
        Bake("lib", Rock);
        (string path, string cones) = (_scratch["lib/rock.baked.json"], _scratch["lib/rock_cones.baked.png"]);
        File.Move(_scratch["lib/rock_beams.baked.png"], cones, overwrite: true);
        JsonNode json = JsonNode.Parse(File.ReadAllText(path))!;
        (json["version"], json["maps"]!["cones"]!["hash"]) = (1, BakeDescription.HashOfFile(cones));
        json["maps"]!.AsObject().Remove("beams");
        File.WriteAllText(path, json.ToJsonString());

        HeightField field = Load(null).Height;
        Assert.All(Enum.GetValues<SkipData>(), bound => Assert.Null(field.Stored!(bound, EdgeMode.Wrap)));
        Assert.Empty(_warnings);
        Assert.Contains("baked cones, beams in", Assert.Single(Bake("lib", Rock)));
    }

    [Fact]
    public void LoadingSaysWhetherABakeIsUsed()
    {
        string[] Notes() => [.. new SceneLoader()
            .Load(SceneDocument.OnPlane(new MaterialEntry { Source = Rock, Baked = _scratch["out"] }), _warnings.Add)
            .Notes.Where(note => note.Contains("rock.baked.json"))];

        Directory.CreateDirectory(_scratch["out"]);
        Assert.Empty(Notes());
        Assert.Matches("nothing in '.*out' was baked from 'rock'.*in memory", Assert.Single(_warnings));

        new BakeJob(_scratch["out"], new()) { Maps = [BakedMap.Normal] }.Run([Rock]);
        Assert.Contains("has no cones or beams", Assert.Single(Notes()));
        Bake("out", Rock);
        Assert.Contains("and is used", Assert.Single(Notes()));
        Assert.Single(_warnings);
    }

    [Fact]
    public void ABakeThatIsStoppedBetweenMapsLeavesNothingOfThatMaterial()
    {
        var job = new BakeJob(_scratch["out"], new())
        {
            Step = (text, _) =>
            {
                if (text.StartsWith("normal-height", StringComparison.Ordinal))
                {
                    // A signal at this moment would remove only the temporary files.
                    Assert.All(Files("out"), file => Assert.EndsWith(".tmp", file));
                    throw new OperationCanceledException();
                }
            },
        };
        Assert.Throws<OperationCanceledException>(() => job.Run([Rock]));
        Assert.False(Directory.Exists(_scratch["out"]));
    }

    [Fact]
    public void ProgressNamesTheStepBeforeTheMaterial()
    {
        ImageFiles.Save(_scratch["lib/wood/height.png"], _hills);
        List<string> steps = [];
        new BakeJob(_scratch["out"], new()) { Maps = [BakedMap.Ao], Step = (text, _) => steps.Add(text) }.Run([_scratch["lib"]]);
        Assert.Equal(["[1/2] reading: rock", "[1/2] ao: rock", "[2/2] reading: wood", "[2/2] ao: wood"], steps);
    }

    [Fact]
    public void WithoutAHeightItListsTheMapsThatOtherCommandsFind()
    {
        _scratch.Painted("bare/a_color.png=rgb bare/a_normal.png=xyz bare/a_orm.png=555");
        string refusal = Assert.Throws<InputException>(() => Bake("out", _scratch["bare"])).Message;
        Assert.Contains("found colour, normal, roughness, metalness, occlusion", refusal);
        Assert.Equal(Assert.Throws<InputException>(() => SceneFiles.Load(_scratch["bare"])).Message, refusal);
    }

    [Fact]
    public void NeverReplacesItsInput()
    {
        string input = _scratch["lib/rock/rock_ao.baked.png"];
        ImageFiles.Save(input, _hills);
        var named = new MaterialEntry { Maps = new MaterialOptions { Height = input } };
        Assert.Contains("would be overwritten", Assert.Throws<InputException>(() => Bake(named, "lib/rock", Rock)).Message);
        Assert.Equal(_hills.Samples, ImageFiles.LoadHeight(input).Samples);
    }

    private List<string> Bake(string output, params string[] inputs) => Bake(new MaterialEntry(), output, inputs);

    private List<string> Bake(MaterialEntry options, string output, params string[] inputs)
    {
        List<string> lines = [];
        new BakeJob(_scratch[output], options) { Result = lines.Add, Warn = _warnings.Add }.Run(inputs);
        return lines;
    }

    private Material Load(string? baked) => new SceneLoader()
        .Load(SceneDocument.OnPlane(new MaterialEntry { Source = Rock, Baked = baked is null ? null : _scratch[baked] }),
            _warnings.Add)
        .At().Objects[0].Material;

    private string[] Files(string folder) =>
    [
        .. Directory.GetFiles(_scratch[folder], "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(_scratch[folder], file).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    private void ChangeOneTexel()
    {
        _hills.Update(new TexelRegion(5, 5, 1, 1), [(ushort)(_hills.Texel(5, 5, EdgeMode.Wrap) + 1)]);
        ImageFiles.Save(_scratch["lib/rock/rock_height.png"], _hills);
    }
}
