using System.CommandLine;
using Relievo.Assets;
using Relievo.Cli;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

public sealed class SceneOptionTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Command _command = new("render");
    private readonly SceneOptions _options = new() { Groups = OptionGroups.StillScene | OptionGroups.Film };

    public SceneOptionTests() => _options.AddTo(_command);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void EveryOptionOfRenderHasItsPlaceInTheStoredScene()
    {
        string[] options = [.. RenderCommand.Create().Options.Select(option => option.Name[2..]).Except(["output"])];
        string stored = SceneFileTests.StoredText + SceneFileTests.AddedText;
        Assert.All(options, name => Assert.Contains($"\"{name}\":", stored, StringComparison.Ordinal));
    }

    [Fact]
    public void OptionsOverrideTheFileAndLeaveTheRest()
    {
        string file = SceneFileTests.WriteStored(_folder);
        SceneDocument document =
            Document(file, "--depth", "0.5", "--technique", "steep", "--fov", "33", "--sun", "-1,1,0", "--time", "3");
        Assert.Equal(SceneFiles.Open(file).Settings with { Technique = Technique.Steep }, document.Settings);

        Assert.All(Document(file, "--silhouettes", "on").Objects, entry => Assert.Null(entry.Silhouettes));

        Scene scene = new SceneLoader().Load(document).At();
        Assert.All(scene.Objects, item => Assert.Equal(0.5f, item.Material.Depth));
        Assert.Equal((33, new Vector3(1, -1, 0), 3), (scene.Camera.FieldOfView, scene.Lights[0].Direction, scene.Time));
    }

    [Fact]
    public void AMeshFileKeepsItsCoordinatesAndTheDefaultDepthSuitsItsTiles()
    {
        _folder.WriteHills("h.png");
        string mesh = _folder.Write("big.obj", SquareObj.Replace("0.5", "5"));
        LoadedScene loaded = new SceneLoader().Load(Document(_folder["h.png"], "--mesh", mesh));
        SceneObject placed = Assert.Single(loaded.At().Objects);
        Assert.Equal((Matrix4x4.Identity, new Vector3(10, 0, 10)), (placed.Transform, Bounds.Of(placed.Mesh.Positions).Size));
        Assert.Equal(0.5f, placed.Material.Depth);
        Assert.Contains(loaded.Notes, note => note.Contains("depth 0.5,"));
        Assert.Equal(0.02f,
            new SceneLoader().Load(Document(_folder["h.png"], "--mesh", mesh, "--depth", "0.02")).At().Objects[0].Material.Depth);
    }

    [Theory]
    [InlineData(0.1f, 0.1f)]
    [InlineData(0.8f, 0.5f)]
    [InlineData(3, 1.5f)]
    public void DefaultDepthGivesUpToHalfToStayWithinTheRadiusOfCurvature(float wanted, float suited)
    {
        // The sphere's radius is a half, and its girth and its tile are about one.
        var sphere = new SceneObject(BuiltInMeshes.Create("sphere"), new Material());
        Assert.Equal(suited, ModelDepth.Suit(wanted, [sphere]), 0.2f * suited);
    }

    [Fact]
    public void AHeightMapGivesReliefToAModelThatKeepsItsColour()
    {
        _folder.WriteHills("h.png");
        _folder.WriteColor("c.png", 1, 2, 3);
        string model = new GltfBuilder()
            .WithMaterial("""{ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }""", "c.png").Save(_folder);
        Material material = new SceneLoader().Load(Document(model, "--height", _folder["h.png"])).At().Objects[0].Material;
        Assert.Equal(Hills.Samples, material.Height.Samples);
        Assert.Equal([1, 2, 3], material.Color!.Image.Samples);
    }

    [Fact]
    public void AFolderStandsForItsModelUnlessItHoldsAHeightMap()
    {
        string model = _folder.Write("chair.obj", SquareObj);
        _folder.WriteColor("Texture.png", 1, 2, 3);
        Assert.Equal(model, Document(_folder.Root).Objects[0].Mesh);
        _folder.Write("table.obj", SquareObj);
        AssertRefused(() => Document(_folder.Root), "2 models", "chair.obj");
        _folder.WriteHills("textures/oak_disp_1k.png");
        Assert.Equal("plane", Document(_folder.Root).Objects[0].Mesh);
    }

    [Fact]
    public void AModelInAnotherFormatIsRefusedAsAModel() =>
        AssertRefused(() => SceneFiles.Load(_folder.Write("chair.FBX", "Kaydara")), "chair.FBX",
            "Export the model as one of these");

    [Theory]
    [InlineData("--depth deep", "--depth takes a number from 0 up, in metres, not 'deep'")]
    [InlineData("--depth NaN", "--depth takes a number")]
    [InlineData("--size 0x10", "--size takes WxH")]
    [InlineData("--size 100000x100000", "--size takes WxH")]
    [InlineData("--technique exakt", "Did you mean 'exact'?")]
    [InlineData("--sun 0,0,0", "not all 0")]
    [InlineData("--mesh gone.obj", "not 'gone.obj'")]
    [InlineData("--tilling", "Did you mean --tiling?")]
    [InlineData("cobles", "Did you mean 'cobbles'?")]
    public void ABadOptionSaysWhatItTakes(string line, string advice) => AssertRefused(() => Document(line.Split(' ')), advice);

    [Theory]
    [InlineData("--silhouettes", true, false)]
    [InlineData("--silhouettes --size 9x9", true, false)]
    [InlineData("--silhouettes off cobbles", false, false)]
    [InlineData("--grid cobbles", false, true)]
    [InlineData("cobbles --grid on", false, true)]
    [InlineData("--grid off cobbles", false, false)]
    public void EverySwitchStandsAloneOrTakesOnOrOff(string line, bool silhouettes, bool grid)
    {
        RenderSettings settings = Document(SceneOptions.SpellSwitchValues(line.Split(' '))).Settings;
        Assert.Equal((silhouettes, grid), (settings.Silhouettes, settings.Grid));
    }

    [Theory]
    [InlineData("render cobbles --depth -o a.png")]
    [InlineData("render cobbles -o a.png --depth")]
    public void AnOptionWithoutItsValueIsTheOneThatIsBlamed(string line) =>
        Assert.Contains("--depth needs a value: --depth M.", Tool.Run(line.Split(' ')).Error);

    [Theory]
    [InlineData("Bricks076C_1k-PNG.zip")]
    [InlineData("Bricks076C_1K-PNG")]
    public void AMistypedPathIsCorrectedToTheFileBesideIt(string typed)
    {
        _folder.Write("Bricks076C_1K-PNG.zip", "");
        _folder.Write("Rock023.zip", "");
        Assert.SkipWhen(Path.Exists(_folder[typed]), "This file system ignores letter case.");
        AssertRefused(() => Document(_folder[typed]), $"Did you mean '{_folder["Bricks076C_1K-PNG.zip"]}'?");
    }

    [Theory]
    [InlineData("--mesh cube", true)]
    [InlineData("bricks", false)]
    public void AForgottenInputIsNoted(string line, bool isNoted)
    {
        List<string> notes = [];
        _options.Read(_command.Parse(line)).Load(notes.Add, Assert.Fail);
        Assert.Equal(isNoted, notes.Exists(note => note.Contains("the built-in bricks")));
    }

    [Theory]
    [InlineData("--depth 4", "`depth: 0.04`")]
    [InlineData("--depth 4 --tiling 0.1", null)]
    [InlineData("--depth 0.5", null)]
    public void ADepthInCentimetresIsCaught(string line, string? remedy)
    {
        List<string> warnings = [];
        _folder.WriteHills("h.png");
        new SceneLoader().Load(Document([_folder["h.png"], .. line.Split(' ')]), warnings.Add);
        Assert.Equal(remedy is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(remedy!, warning));
    }

    private SceneDocument Document(params string[] arguments)
    {
        ParseResult parsed = _command.Parse(arguments);
        Assert.Empty(parsed.Errors);
        Usage.Check(parsed);
        return _options.Read(parsed).Open();
    }
}
