using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class EncodingTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // The second byte of the first two is a backslash; the last only fails to name its file.
    [Theory]
    [InlineData(932, "表面")]
    [InlineData(950, "功能")]
    [InlineData(1251, "стена")]
    public void ASceneFileInAnotherCodePageIsToldToBeUtf8(int codePage, string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "The system's own code page may be the right one.");
        _folder.WriteHills($"{name}.png");
        string text = $$"""
            { "version": 1, "materials": { "a": { "source": "{{name}}.png" } },
              "objects": [{ "mesh": "plane", "material": "a" }] }
            """;
        _folder.With(("good.json", Encoding.UTF8.GetBytes(text)),
            ("old.json", CodePagesEncodingProvider.Instance.GetEncoding(codePage)!.GetBytes(text)));

        Assert.Single(SceneFiles.Load(_folder["good.json"]).At().Objects);
        string message = Assert.Throws<InputException>(() => SceneFiles.Load(_folder["old.json"])).Message;
        Assert.EndsWith("Save it as UTF-8.", message);
        Assert.DoesNotContain("backslash", message);
    }

    // One byte of Windows-1252 in a comment has the whole file read in that code page.
    [Theory]
    [InlineData("m.obj", "bïb.mtl", "wall", "wall.png")]
    [InlineData("m.obj", "m.mtl", "wänd", "wall.png")]
    [InlineData("m.mtl", "m.mtl", "wänd", "wall.png")]
    [InlineData("m.mtl", "m.mtl", "wall", "wänd.png")]
    public void ANameThatAStrayByteSpoilsIsBlamedOnTheEncoding(string spoiled, string library, string material, string texture)
    {
        _folder.WriteHills(texture);
        _folder.Write(library, $"newmtl {material}\nmap_Kd {texture}\n");
        _folder.Write("m.obj", $"mtllib {library}\nusemtl {material}\n{ModelSamples.SquareObj}");
        List<string> messages = [];
        ModelFiles.Load(_folder["m.obj"], messages.Add);
        Assert.Empty(messages);

        File.AppendAllBytes(_folder[spoiled], [.. "\n# Zo"u8, 0xEB, .. "\n"u8]);
        if (Record.Exception(() => ModelFiles.Load(_folder["m.obj"], messages.Add)) is InputException refusal)
        {
            messages.Add(refusal.Message);
        }

        Assert.EndsWith($"{spoiled}' is not valid UTF-8, so the name may be misread. Save it as UTF-8.", Assert.Single(messages));
    }

    [Fact]
    public void RedirectedOutputIsUtf8WhateverTheLocale()
    {
        _folder.WriteHills("庭 é.png");
        ToolResult Inspect(string name)
        {
            ProcessStartInfo start = Tool.Relievo("inspect", _folder[name], "--json");
            start.Environment["LC_ALL"] = "en_US.ISO-8859-1";
            start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
            return Tool.Run(start);
        }

        Assert.Equal("庭 é", (string?)JsonNode.Parse(Inspect("庭 é.png").Output)!["materials"]![0]!["name"]);
        Assert.Contains("池 é.png", Inspect("池 é.png").Error);
    }
}
