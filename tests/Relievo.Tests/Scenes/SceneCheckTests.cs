using System.CommandLine;
using Relievo.Assets;
using Relievo.Cli;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

/// <summary>What the user is told of settings that are valid but doubtful.</summary>
public sealed class SceneCheckTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    public SceneCheckTests() =>
        _folder.With(("wall/height.png", KnownRelief.Height()), ("wall/normal.png", KnownRelief.Normals()));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--mesh sphere --edges clamp", "smears all outside 0 to 1. Use `edges: wrap`, or `tiling: 0.333,0.667`")]
    [InlineData("--tiling -1,1 --edges discard", "cuts away all outside 0 to 1. Use `edges: wrap`, or `tiling: 1,1`")]
    [InlineData("--tiling 10", "of a repeat deep, which is steep. `depth: 0.003")]
    [InlineData("--ortho 1 --fov 50", "`fov` has no effect")]
    [InlineData("--sun 0,-1,0.2", "not above the plane's horizon")]
    public void ADoubtfulOptionIsWarnedOf(string options, string warning)
    {
        Load(options);
        Assert.Contains(warning, Assert.Single(_warnings));
    }

    [Theory]
    [InlineData("--mesh sphere --edges clamp --tiling 0.333,0.667")]
    [InlineData("--mesh cube --edges discard")]
    [InlineData("--tiling 10 --depth 0.03")]
    [InlineData("--tiling 2 --ortho 1")]
    [InlineData("--mesh sphere --sun 0,-1,0.2")]
    public void ASoundOneIsNot(string options)
    {
        Load(options);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void NothingIsReportedOfAHeightThatIsNotThere()
    {
        Assert.Equal("wall: no height map, OpenGL normals (assumed)", Assert.Single(Load("--height none").Notes));
        File.Move(_folder["wall/normal.png"], _folder["wall/normal_dx.png"]);
        Assert.Equal("wall: no height map, DirectX normals (by name)", Assert.Single(Load("--height none").Notes));
    }

    [Fact]
    public void WithoutAColourMapTheSurfaceIsClay() =>
        Assert.InRange(Load("--normal none").At().Objects[0].Material.ColorFactor.Y, 0.1f, 0.3f);

    [Fact]
    public void AModelsFolderIsAMesh()
    {
        _folder.Write("square/square.obj", SquareObj);
        Assert.Equal(2, Load("--mesh", _folder["square"]).At().Objects[0].Mesh.TriangleCount);
    }

    [Fact]
    public void ALightsKeysAreCheckedAgainstItsKindAndEachOther()
    {
        Light("""{ "kind": "point", "radius": 1, "outer-angle": 40, "keyframes": [{ "time": 0, "direction": [1, 0, 0] }] }""");
        Assert.Collection(_warnings,
            first => Assert.Contains("'lights[0].outer-angle' has no effect on a point light", first),
            second => Assert.Contains("'lights[0].keyframes[0].direction'", second));
        AssertRefused(() => Light("""{ "kind": "spot", "inner-angle": 50, "outer-angle": 20 }"""), "'inner-angle' is 50");

        LoadedScene Light(string json) => SceneFiles.Load(
            _folder.Write("s.json", $$"""{ "version": 1, "objects": [{ "mesh": "cube" }], "lights": [{{json}}] }"""),
            _warnings.Add);
    }

    [Fact]
    public void AMirroredHeightIsSaidToRepeat()
    {
        GltfBuilder gltf = new GltfBuilder().Set("samplers", """[{ "wrapS": 33648 }]""").WithMaterial(
            """{ "extensions": { "KHR_materials_displacement": { "displacementGeometryTexture": { "index": 0 } } } }""",
            "wall/height.png");
        gltf.Json["textures"]![0]!["sampler"] = 0;
        Assert.Equal(EdgeMode.Wrap, ModelFiles.Load(gltf.Save(_folder), _warnings.Add).At()[0].Material.Edges);
        Assert.Contains("so it repeats, and outside UV 0 to 1 it will not match", Assert.Single(_warnings));
    }

    private LoadedScene Load(string options, params string[] paths)
    {
        var command = new Command("render");
        var shared = new SceneOptions();
        shared.AddTo(command);
        SceneDocument document = shared.Read(command.Parse([_folder["wall"], .. options.Split(' '), .. paths])).Open();
        return new SceneLoader().Load(document, _warnings.Add);
    }
}
