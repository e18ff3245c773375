using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class CompareCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public CompareCommandTests() => _folder.With(("hills.png", KnownRelief.Height()));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void ReportHasThreeFilesAndShowsSilhouettesOffOnAndAsRealGeometry()
    {
        Gpu.Run(_ => { });
        ToolResult result = Compare("--mesh sphere --depth 0.1 --silhouettes on --size 120x120 --max-wrong 0.5% --accel pyramid");
        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Equal(
            ["compare.html", "compare.json", "compare.png"],
            Directory.GetFiles(_folder["report"]).Select(Path.GetFileName).Order());
        Assert.All(Names.All<Technique>(), technique => Assert.Matches($@"(?m)^{technique} .*%.* ms", result.Output));
        Assert.Matches(@"(?m)^technique .* fetches +max ", result.Output);
        Assert.Matches(@"(?m)^technique .*layers.*tolerance.*acceleration", result.Output);
        Assert.InRange(ImageFiles.LoadColor(_folder["report/compare.png"]).Samples.Distinct().Count(), 200, 256);

        JsonNode report = JsonNode.Parse(File.ReadAllText(_folder["report/compare.json"]))!;
        Assert.Equal(("hills.png", 0.5), ((string)report["input"]!, (double)report["advice"]!["maxWrongPercent"]!));
        Assert.InRange((double)report["advice"]!["cheapest"]!["wrongPercent"]!, 0, 0.5);
        Assert.Contains((string)report["device"]!["name"]!, result.Output);
        Assert.Equal((bool)report["device"]!["software"]!, result.Output.Contains("software rasteriser"));

        JsonArray silhouettes = report["silhouettes"]!.AsArray();
        Assert.Equal(["silhouettes off", "silhouettes on", "real geometry"], silhouettes.Select(row => (string)row!["label"]!));
        int off = (int)silhouettes[0]!["wrongOutlinePixels"]!;
        Assert.InRange(off, 200, 120 * 120);
        Assert.InRange((int)silhouettes[1]!["wrongOutlinePixels"]!, 0, off / 20);

        // The advice leads with the curved truth, and quotes the figure of the row that it names.
        string advice = (string)report["advice"]!["text"]![0]!;
        string wrong = result.Output.Split('\n').Single(line => line.StartsWith("silhouettes on ", StringComparison.Ordinal))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)[2];
        Assert.All(["--silhouettes on", "real geometry", $" {wrong} wrong, "], part => Assert.Contains(part, advice));
    }

    [Theory]
    [InlineData("--max-wrong 101", "--max-wrong takes a percentage")]
    [InlineData("--max-wrong NaN", "--max-wrong takes a percentage")]
    [InlineData("--depth 0", "nothing to compare")]
    public void BadRequestGetsOneLineAndNoReport(string options, string cause)
    {
        Gpu.Run(_ => { });
        ToolResult result = Compare(options + " --size 16x16");
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains(cause, result.Error.TrimEnd().Split('\n')[^1]);
        Assert.Single(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void ReportDoesNotReplaceItsInput()
    {
        File.Move(_folder["hills.png"], _folder["compare.png"]);
        ToolResult result = Tool.Run("compare", _folder["compare.png"], "-o", _folder.Root);
        Assert.Equal(2, result.ExitCode);
        Assert.Equal(KnownRelief.Height(), File.ReadAllBytes(_folder["compare.png"]));
    }

    private ToolResult Compare(string options) =>
        Tool.Run(["compare", _folder["hills.png"], "-o", _folder["report"], .. options.Split(' ')]);
}
