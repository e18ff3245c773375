using System.Diagnostics;
using System.IO.Compression;
using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

/// <summary>What happens when an export is opened, or lies among the inputs.</summary>
public sealed class ExportAsInputTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("glsl")]
    [InlineData("godot")]
    [InlineData("three")]
    [InlineData("unity")]
    public void AnExportIsRefusedAsOneWholeZippedOrInPart(string target)
    {
        Export(target, "one", "a");
        _folder.With(("one/node_modules/some/icon.png", KnownRelief.Height()));
        ZipFile.CreateFromDirectory(_folder["one"], _folder["one.zip"]);
        Export(target, "two", "a", "b");
        Assert.All(["one", "one.zip", "two", "two/b"], input =>
            AssertRefused(() => SceneFiles.Load(_folder[input]), "is a Relievo export", "exported from"));
    }

    [Fact]
    public void AGltfExportsModelAndMapsThatAreNamedStillLoad()
    {
        Export("gltf", "model", "a");
        ZipFile.CreateFromDirectory(_folder["model"], _folder["model.zip"]);
        Assert.All(["model", "model.zip", "model/model.glb"], input =>
            Assert.True(SceneFiles.Load(_folder[input]).At().Objects[0].Material.HasRelief));

        Export("glsl", "shader", "a");
        LoadedMaterial named = MaterialFiles.Read(_folder["shader"], new() { Height = "relief_height.png:r" });
        Assert.Equal("relief_height.png", Assert.Single(named.Maps).File.Name);
        Assert.True(MaterialFiles.Load(_folder["shader/relief_height.png"]).HasRelief);
    }

    [Fact]
    public void ALibraryPassesOverExportsEvenOneNamedAfterItsZip()
    {
        _folder.With(("lib/rock/height.png", KnownRelief.Height()));
        _folder.With(("lib/gate.zip", Containers.Zip(PaintedMaps.Files("gate_h.png=o"))));
        Export("glsl", "lib", "a");
        Export("three", "lib/gate", "a");
        ZipFile.CreateFromDirectory(_folder["lib/gate"], _folder["lib/sent.zip"]);
        Assert.Equal(["rock", "gate.zip"], MaterialLibrary.Entries(_folder["lib"]).Select(each => Path.GetFileName(each.Input)));
    }

    [Theory]
    [InlineData("godot")]
    [InlineData("gltf")]
    public void AnExportDoesNotHideTheBuiltInOfItsNameButAMaterialDoes(string target)
    {
        Export(target, "tiles", "a");
        File.WriteAllText(_folder["scene.json"], """
            { "version": 1, "materials": { "m": { "source": "tiles" } }, "objects": [{ "mesh": "plane", "material": "m" }] }
            """);
        Assert.Equal("tiles", SceneFiles.Open(_folder["scene.json"]).Materials["m"].Source);
        Assert.Matches(@"Material tiles\s+height +\d+×\d+\s", Inspect("tiles").Output);

        _folder.With(("tiles/mine.png", KnownRelief.Height()));
        Assert.Matches(@"Material tiles\s+height +mine.png", Inspect("tiles").Output);
    }

    [Fact]
    public void AFolderThatHidesABuiltInAndFailsSaysHowToReachIt()
    {
        Directory.CreateDirectory(_folder["tiles"]);
        Directory.CreateDirectory(_folder["slates"]);
        Assert.EndsWith("write builtin:tiles.", Inspect("tiles").Error.Trim());
        Assert.DoesNotContain("builtin", Inspect("slates").Error);
    }

    private ToolResult Inspect(string input)
    {
        ProcessStartInfo start = Tool.Relievo("inspect", input);
        start.WorkingDirectory = _folder.Root;
        return Tool.Run(start);
    }

    private void Export(string target, string folder, params string[] materials)
    {
        Mesh plane = BuiltInMeshes.Create("plane");
        IEnumerable<Material> named = materials.Select(name => new Material { Name = name, Height = TestFields.Hills(16, 16) });
        var scene = new Scene { Objects = [.. named.Select(material => new SceneObject(plane, material))] };
        new EngineExport(Engine.Named(target)!, _folder[folder]).Write(scene, new());
    }
}
