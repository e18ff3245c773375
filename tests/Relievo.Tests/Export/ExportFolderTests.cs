using System.Diagnostics;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>What an export writes, keeps and refuses.</summary>
public sealed class ExportFolderTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly List<string> _warnings = [];

    [Fact]
    public void EditedFileStopsTheNextExportUntilItIsForced()
    {
        Export(Engine.Glsl);
        File.WriteAllText(_folder["relief.glsl"], File.ReadAllText(_folder["relief.glsl"]).ReplaceLineEndings("\r\n"));
        Export(Engine.Glsl, new() { Technique = Technique.Steep });
        Assert.Contains("#define RELIEF_TECHNIQUE RELIEF_STEEP", File.ReadAllText(_folder["relief.glsl"]),
            StringComparison.Ordinal);

        File.AppendAllText(_folder["example.frag"], "// mine");
        Dictionary<string, byte[]> before = Contents();
        string refusal = Assert.Throws<InputException>(() => Export(Engine.Glsl)).Message;
        Assert.Contains("example.frag", refusal, StringComparison.Ordinal);
        Assert.Equal(before, Contents());

        Export(Engine.Glsl, force: true);
        Assert.DoesNotContain("// mine", File.ReadAllText(_folder["example.frag"]), StringComparison.Ordinal);
    }

    [Fact]
    public void RefusalTellsAnEditedFileFromAStrangers()
    {
        Export(Engine.Glsl);
        File.AppendAllText(_folder["README.md"], "Mine");
        File.WriteAllText(_folder["relief.hlsl"], "// mine");
        Assert.Contains("has a file (README.md) that changed since the last export. ", Refusal(Engine.Glsl));
        Assert.Contains(
            "(README.md) that changed since the last export, and a file (relief.hlsl) that no export is known to have written. ",
            Refusal(Engine.Hlsl));

        string Refusal(Engine target) => Assert.Throws<InputException>(() => Export(target)).Message;
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("{\"version\": 1, \"sha256\": [7]}")]
    [InlineData("{\"version\": \"two\"}")]
    public void FileOfUnknownOriginIsTheUsers(string? manifest)
    {
        File.WriteAllText(_folder["README.md"], "My game");
        if (manifest is not null)
        {
            File.WriteAllText(_folder[ExportManifest.FileName], manifest);
        }

        Assert.Throws<InputException>(() => Export(Engine.Hlsl));
        Assert.Equal("My game", File.ReadAllText(_folder["README.md"]));
    }

    [Fact]
    public void ImportSettingsThatUnityRewroteAreKept()
    {
        Export(Engine.Unity);
        File.AppendAllText(_folder["relief_height.png.meta"], "  userData:\n");
        Export(Engine.Unity, new() { Lod = false });
        Assert.EndsWith("userData:\n", File.ReadAllText(_folder["relief_height.png.meta"]), StringComparison.Ordinal);
        Assert.Contains("relief_height.png.meta", Assert.Single(_warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void UnityIsToldToLeaveTheDataAlone()
    {
        Export(Engine.Unity);
        string[] wanted =
            ["sRGBTexture: 0", "nPOTScale: 0", "textureCompression: 0", "maxTextureSize: 16384", "ignoreMipmapLimit: 1"];
        Assert.All(["relief_height.png.meta", "relief_skip.png.meta"],
            meta => Assert.Empty(wanted.Except(File.ReadAllLines(_folder[meta]).Select(line => line.Trim()))));
    }

    [Fact]
    public void GodotGetsAProjectFileOnlyOutsideAProject()
    {
        var export = new EngineExport(Engine.Godot, _folder["game"]);
        Assert.Contains(Path.Combine(export.Folder, "project.godot"), export.Write(Scene(TestMaterials.Hills), new()));
        export = export with { Folder = _folder["game/materials/hills"] };
        Assert.DoesNotContain(Path.Combine(export.Folder, "project.godot"), export.Write(Scene(TestMaterials.Hills), new()));
    }

    [Fact]
    public void RampKeepsItsThousandLevelsInEightBitChannels()
    {
        var ramp = new Material { Height = TestFields.Of(1024, 2, (x, _) => 32768 + x) };
        new EngineExport(Engine.Three, _folder.Root).Write(Scene(ramp), new());
        PixelImage<byte> image = ImageFiles.LoadColor(_folder["relief_height.png"]);
        Assert.Equal(3, image.Channels);
        Assert.Equal(Enumerable.Range(32768, 1024), Enumerable.Range(0, 1024).Select(x => 256 * image[x, 1][0] + image[x, 1][1]));
    }

    [Fact]
    public void MapsOfDifferentSizesArePackedTogether()
    {
        var material = new Material
        {
            Height = TestMaterials.Hills.Height,
            Roughness = Stage.Map(4, (x, _) => new Vector3(0, 0, x / 3f)) with { Channel = 2 },
            Metalness = Stage.Map(2, (_, y) => new Vector3(y)),
            Opacity = Stage.Map(2, (x, _) => new Vector3(x)),
        };
        new EngineExport(Engine.Glsl, _folder.Root).Write(Scene(material), new());
        Assert.Equal([255, 85, 191], ImageFiles.LoadColor(_folder["orm.png"])[1, 2].ToArray());
        Assert.Equal([255, 255, 255, 0], ImageFiles.LoadColor(_folder["color.png"])[0, 1].ToArray());
    }

    [Theory]
    [InlineData("godot", 0)]
    [InlineData("hlsl", 1)]
    [InlineData("unity", 1)]
    [InlineData("gltf", 1)]
    [InlineData("glsl", 0)]
    [InlineData("three", 0)]
    public void TargetWithoutSilhouettesSaysSo(string target, int warnings)
    {
        Export(Engine.Named(target)!, new() { Silhouettes = true });
        Assert.Equal(
            warnings, _warnings.Count(warning => warning.Contains("has no silhouettes", StringComparison.Ordinal)));
    }

    [Fact]
    public void CommandNeedsNoOpenGlAndNeverOverwritesItsInput()
    {
        ImageFiles.Save(_folder["relief_height.png"], TestMaterials.Hills.Height);
        ProcessStartInfo start =
            Tool.Relievo("export", _folder["relief_height.png"], "--for", "Godot", "-o", _folder["out"], "--depth", "0.07");
        start.Environment["SDL_VIDEO_DRIVER"] = start.Environment["__EGL_VENDOR_LIBRARY_FILENAMES"] = "none";
        ToolResult result = Tool.Run(start);
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.All(result.Output.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries), file =>
            Assert.True(File.Exists(file)));
        Assert.Contains("relief_depth = 0.07\n", File.ReadAllText(_folder["out/material.tres"]), StringComparison.Ordinal);

        Refused("is one of the inputs", "--for", "glsl", "-o", _folder.Root, "--force");
        Refused("Did you mean 'three'?", "--for", "threejs", "-o", _folder["out"]);
        Refused("has no shader", "--for", "glsl", "-o", _folder["out"], "--technique", "displaced");
        Refused("is not a folder", "--for", "glsl", "-o", _folder["out/material.tres"]);

        void Refused(string cause, params string[] arguments)
        {
            ToolResult refusal = Tool.Run(["export", _folder["relief_height.png"], .. arguments]);
            Assert.Equal(2, refusal.ExitCode);
            Assert.Contains(cause, refusal.Error, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("godot", "relief.gdshaderinc", "scene.tscn")]
    [InlineData("three", "library.js", "scene.js")]
    public void LibraryGetsOneShaderSmallerReliefAndItsCost(string target, string shader, string scene)
    {
        foreach (string name in new[] { "moss", "rock" })
        {
            Directory.CreateDirectory(_folder[$"library/{name}"]);
            ImageFiles.Save(_folder[$"library/{name}/{name}_height.png"], TestFields.Of(512, 512, (x, y) => 64 * (x + y)));
            ImageFiles.Save(_folder[$"library/{name}/{name}_color.png"],
                Stage.Map(512, (_, _) => new Vector3(0.2f, 0.5f, 0.1f)).Image);
        }

        _folder.With(("library/torn/torn_height.png", [0x89, .. "PNG"u8]));
        ToolResult result = Tool.Run("export", _folder["library"], "--for", target, "-o", _folder["out"], "--relief-size", "256");
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Equal([_folder[$"out/{shader}"]], Directory.GetFiles(_folder["out"], shader, SearchOption.AllDirectories));
        Assert.All(["moss/", "rock/"], folder =>
            Assert.Contains(folder, File.ReadAllText(_folder[$"out/{scene}"]), StringComparison.Ordinal));
        Assert.Equal(512, ImageFiles.LoadColor(_folder["out/rock/color.png"]).Width);

        // At four bytes a texel, a 256² texture is 1/4 MiB, and 1/3 with mipmaps. Godot holds both techniques' data.
        string[] said = result.Error.Trim().Split('\n');
        Assert.Contains(said, line => line.StartsWith("warning: skipped", StringComparison.Ordinal) && line.Contains("torn"));
        Assert.StartsWith($"Video memory: {(target == "godot" ? "1.83" : "1.17")} MiB of relief data", said[^2],
            StringComparison.Ordinal);
        Assert.Contains("2.67 MiB of other maps", said[^2], StringComparison.Ordinal);
        Assert.Contains("cone would serve", said[^1], StringComparison.Ordinal);
    }

    [Fact]
    public void SmallerReliefIsTheAverageAndStaysInPlace()
    {
        var spikes = new Material { Height = TestFields.Of(8, 4, (x, y) => x % 2 + y % 2 == 0 ? 40000 : 0) };
        List<string> notes = [];
        new EngineExport(Engine.Glsl, _folder.Root) { ReliefSize = 4, Note = notes.Add }.Write(Scene(spikes),
            new() { Technique = Technique.Cone });
        PixelImage<byte> image = ImageFiles.LoadColor(_folder["relief_height.png"]);
        Assert.Equal((4, 2, 10000), (image.Width, image.Height, 256 * image[1, 1][0] + image[1, 1][1]));
        Assert.Equal(spikes.Height.Top,
            (float)JsonNode.Parse(File.ReadAllText(_folder["settings.json"]))!["uniforms"]!["reliefLevel"]!);
        Assert.DoesNotContain(notes, note => note.Contains("would serve", StringComparison.Ordinal));
    }

    // The Compatibility renderer, which is the one that runs here, counts fewer. Forward+ keeps 15 of a device's 28 or more.
    [Fact]
    public void GodotShaderLeavesForwardPlusItsVaryings()
    {
        Export(Engine.Godot);
        string[] lines = File.ReadAllLines(_folder["relief_material.gdshaderinc"]);
        Assert.InRange(lines.Count(line => line.StartsWith("varying ", StringComparison.Ordinal)), 4, 13);
    }

    public void Dispose() => _folder.Dispose();

    private static Scene Scene(Material material) => new() { Objects = [new(BuiltInMeshes.Create("plane"), material)] };

    private void Export(Engine target, RenderSettings? settings = null, bool force = false) =>
        new EngineExport(target, _folder.Root) { Force = force, Warn = _warnings.Add }
            .Write(Scene(TestMaterials.Hills), settings ?? new());

    private Dictionary<string, byte[]> Contents() =>
        Directory.GetFiles(_folder.Root).ToDictionary(file => file, File.ReadAllBytes);
}
