using System.Diagnostics;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class ExportedReliefTests : IDisposable
{
    private static readonly Material Original = new()
    {
        Name = "a \"reliefDepth\": 9, name",
        Height = TestFields.Of(37, 23, (x, y) => 9000 + 700 * x + (x * x * 131 + y * y * 977) % 9000),
        Depth = 0.13f,
        Level = 0.4f,
        Tiling = new(2, 3),
        Edges = EdgeMode.Clamp,
        DoubleSided = true,
        Opacity = Stage.Map(8, (x, y) => new Vector3((x / 2 + y / 4) % 2)),
    };

    private static readonly SceneObject Floor = new(BuiltInMeshes.Create("plane"), Original);

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("glsl")]
    [InlineData("hlsl")]
    [InlineData("wgsl")]
    [InlineData("unity")]
    [InlineData("godot")]
    public void ShotLandsWhereItDoesOnTheOriginal(string engine)
    {
        Material read = ExportedRelief.Load(Export(engine));
        Assert.Equal(Original.Height.Samples, read.Height.Samples);
        Assert.Equal(Shots(Original), Shots(read));
        Assert.InRange(Shots(read).Count(hit => hit.Found), 50, 350);
    }

    [Theory]
    [InlineData("three")]
    [InlineData("gltf")]
    public void ExportThatCannotBeReadIsToldWhichCan(string engine)
    {
        string refusal = Assert.Throws<InputException>(() => ExportedRelief.Load(Export(engine))).Message;
        Assert.Contains("GLSL, HLSL, WGSL, Unity and Godot can be read", refusal);
    }

    [Fact]
    public void ExportOfSeveralMaterialsNamesAFolderThatLoads()
    {
        SceneObject[] objects = [Floor, Floor with { Material = Original with { Name = "a" } }];
        new EngineExport(Engine.Glsl, _folder.Root).Write(new Scene { Objects = objects }, new RenderSettings());
        string refusal = Assert.Throws<InputException>(() => ExportedRelief.Load(_folder.Root)).Message;
        Assert.Contains($"such as '{_folder["a"]}'", refusal);
        Assert.Equal("a", ExportedRelief.Load(_folder["a"]).Name);
        Assert.Contains("there is no folder", Assert.Throws<InputException>(() => ExportedRelief.Load(_folder["b"])).Message);
    }

    [Fact]
    public void UnityExportThatListsNoTexturesIsStillReadTheRightWayUp()
    {
        Export("unity");
        JsonObject settings = JsonNode.Parse(File.ReadAllText(_folder["settings.json"]))!.AsObject();
        settings.Remove("textures");
        File.WriteAllText(_folder["settings.json"], settings.ToJsonString());
        Assert.Equal(Original.Height.Samples, ExportedRelief.Load(_folder.Root).Height.Samples);
    }

    [Fact]
    public void EnginesTexelsServeInPlaceOfFiles()
    {
        string settings = File.ReadAllText(Path.Combine(Export("glsl"), "settings.json"));
        (PixelImage<byte> heights, PixelImage<byte> colors) =
            (ImageFiles.LoadData(_folder["relief_height.png"]), ImageFiles.LoadColor(_folder["color.png"]));
        Assert.Equal(Shots(Original), Shots(ExportedRelief.FromTextures(settings, heights, colors)));
        Assert.Contains("resized", Assert.Throws<InputException>(() => ExportedRelief.FromTextures(settings, colors)).Message);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void EveryPngFilterIsUndone(int filter)
    {
        Export("glsl");
        string path = _folder["relief_height.png"];

        // ImageMagick takes the filter from the last digit of the quality.
        string[] arguments = [path, "-quality", $"9{filter}", "-define", $"png:compression-filter={filter}", "png24:" + path];
        Assert.Equal(0, Tool.Run(new ProcessStartInfo(Tool.Require("convert"), arguments)).ExitCode);
        Assert.Equal(Original.Height.Samples, ExportedRelief.Load(_folder.Root).Height.Samples);
    }

    [Theory]
    [InlineData("glsl", "relief_height.png")]
    [InlineData("godot", "relief_height.tres")]
    [InlineData("glsl", "settings.json")]
    public void DamagedFileIsNamedOrReadWhole(string engine, string name)
    {
        byte[] whole = File.ReadAllBytes(Path.Combine(Export(engine), name));
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++)
        {
            byte[] damaged = trial % 2 == 0 ? whole[..random.Next(whole.Length)] : [.. whole];
            if (trial % 2 == 1)
            {
                damaged[random.Next(damaged.Length)] ^= (byte)random.Next(1, 256);
            }

            File.WriteAllBytes(_folder[name], damaged);
            try
            {
                Assert.Equal(Original.Height.Samples, ExportedRelief.Load(_folder.Root).Height.Samples);
            }
            catch (InputException failure)
            {
                Assert.Contains(_folder.Root, failure.Message);
                refused++;
            }
        }

        Assert.InRange(refused, 100, 200);
    }

    public void Dispose() => _folder.Dispose();

    private static MeshHit[] Shots(Material material)
    {
        var tracer = new MeshTracer(Floor with { Material = material });
        var random = new Random(1);
        return [.. Enumerable.Range(0, 400).Select(shot =>
        {
            var gun = new Vector3(0.3f, shot % 2 == 0 ? 1 : -1, 0.2f);
            return tracer.Cast(gun, new Vector3(random.NextSingle() - 0.5f, 0, random.NextSingle() - 0.5f) - gun);
        })];
    }

    private string Export(string engine)
    {
        new EngineExport(Engine.All.Single(each => each.Name == engine), _folder.Root)
            .Write(new Scene { Objects = [Floor] }, new RenderSettings());
        return _folder.Root;
    }
}
