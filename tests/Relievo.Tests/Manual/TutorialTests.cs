using System.Diagnostics;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed partial class TutorialTests
{
    private const string Pack = "Bricks076C_1K-PNG";

    [Fact]
    public void ItsCommandsLeadFromAZipToALitWallInGodot()
    {
        using var godot = new GodotPage();
        ScratchFolder folder = godot.Folder;
        WriteDownload(folder[Pack + ".zip"]);
        string page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "tutorial.md")).ReplaceLineEndings("\n");
        ILookup<string, string> blocks =
            Block().Matches(page).ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
        File.WriteAllText(folder["wall.json"], Assert.Single(blocks["json"]));

        Dictionary<string, string> printed = [];
        foreach (string line in blocks["sh"].SelectMany(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries)))
        {
            string[] words = line.Split(' ');
            Assert.Equal("relievo", words[0]);
            ProcessStartInfo start = Tool.Relievo(words[1..]);
            start.WorkingDirectory = folder.Root;
            ToolResult result = Tool.Run(start);
            Assert.True(result.ExitCode == 0 && !result.Error.Contains("warning:"), $"{line}\n{result.Error}");
            printed[words[1]] = result.Output;
        }

        Assert.Equal(Figureless(Assert.Single(blocks["text"])), Figureless(printed["inspect"]));
        ManualPictures.Save("tutorial-wall.png", path => File.Copy(folder["wall.png"], path, overwrite: true));

        // Every file of the export that the page tells the reader to open.
        Assert.NotEmpty(ExportedFile().Matches(page));
        Assert.All(ExportedFile().Matches(page), name => Assert.True(File.Exists(folder[name.Groups[1].Value]), name.Value));

        LoadedScene wall = SceneFiles.Load(folder["wall.json"]);
        var demo = new EngineCase("game", wall.At(), wall.Settings, Shows.Demo);
        godot.Run([demo]);
        ManualPictures.Save("tutorial-godot.png", path => ImageFiles.Save(path, godot.Picture("game")));
        demo.AssertResembles(godot.Picture("game"));
    }

    // The built-in bricks, named as the download's maps are.
    private static void WriteDownload(string zip)
    {
        using var maps = new ScratchFolder();
        Material bricks = TestMaterials.Get("bricks");
        ImageFiles.Save(maps[Pack + "_Displacement.png"], bricks.Height);
        ImageFiles.Save(maps[Pack + "_Color.png"], MapPacking.Rgb(bricks.Color)!);
        ImageFiles.Save(maps[Pack + "_Roughness.png"], MapPacking.Combine(bricks.Roughness)!);
        ImageFiles.Save(maps[Pack + "_AmbientOcclusion.png"], MapPacking.Combine(bricks.Occlusion)!);

        using var baked = new ScratchFolder();
        BakeResult normals =
            Baker.Bake(["bricks"], baked.Root, new() { Maps = [BakedMap.Normal] }, null, TestContext.Current.CancellationToken);
        File.Copy(normals.Materials[0].Files[0], maps[Pack + "_NormalGL.png"]);
        ZipFile.CreateFromDirectory(maps.Root, zip);
    }

    // The page's figures are one material's, and may change with the built-in.
    private static string Figureless(string text) => string.Concat(text.Where(char.IsLetter));

    [GeneratedRegex(@"^```(\w+)\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"`(game/[\w.]+)`")]
    private static partial Regex ExportedFile();
}
