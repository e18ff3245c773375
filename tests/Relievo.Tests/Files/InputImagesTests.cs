using Relievo.Assets;
using static Relievo.Tests.ModelSamples;

namespace Relievo.Tests;

public sealed class InputImagesTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public InputImagesTests() =>
        _folder.Painted("wall/maps/wall_height.png=h wall/maps/wall_nor_gl.png=xyz wall/maps/wall_nor_dx.png=xYz");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("wall", "wall/maps/wall_nor_dx.png")]
    [InlineData("wall", "wall/preview.jpg")]
    [InlineData("wall", "wall/previews/turn.apng")]
    [InlineData("wall/maps/wall_height.png", "wall/maps/wall_nor_gl.png")]
    [InlineData("wall/maps/wall_height.png", "wall/maps/scan.pfm")]
    public void AnImageThatWasNotReadIsNotReplacedEither(string input, string output)
    {
        if (!File.Exists(_folder[output]))
        {
            _folder.With((output, [.. "Pf\n1 1\n-1.000000\n"u8, 0, 0, 0, 0]));
        }

        byte[] before = File.ReadAllBytes(_folder[output]);
        AssertRefused(() => Draw(input, output), Path.GetFileName(output), "not overwritten");
        Assert.Equal(before, File.ReadAllBytes(_folder[output]));
    }

    [Theory]
    [InlineData("wall/maps/out.png")]
    [InlineData("wall/maps/out.jpg")]
    [InlineData("wall/maps/out.apng")]
    [InlineData("wall/maps/wall_depth.pfm")]
    public void AnEarlierPictureOrAnEmptyFileIsReplaced(string output)
    {
        _folder.With((output, []));
        byte[] first = Draw("wall/maps/wall_height.png", output, width: 2);
        Assert.NotEqual(first, Draw("wall", output, width: 3));
    }

    [Fact]
    public void AnImageElsewhereIsReplacedUnlessItIsALinkIntoTheFolder()
    {
        _folder.With(("walls/old.png", [1]));
        Assert.NotEqual([1], Draw("wall", "walls/old.png"));

        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege on Windows.");
        File.CreateSymbolicLink(_folder["link.png"], _folder["wall/maps/wall_nor_dx.png"]);
        AssertRefused(() => Draw("wall", "link.png"), "not overwritten");
    }

    [Theory]
    [InlineData("render", "wall/compare.png")]
    [InlineData("compare", "wall")]
    public void EachCommandThatDrawsRefuses(string command, string output)
    {
        Gpu.Run(_ => { });
        _folder.Painted("wall/compare.png=rgb");
        ToolResult result = Tool.Run(command, _folder["wall"], "-o", _folder[output], "--size", "16x9");
        Assert.Equal(2, result.ExitCode);
        Assert.Contains("not overwritten", result.Error);
    }

    private byte[] Draw(string input, string output, int width = 2)
    {
        IReadOnlyList<string> inputs = InputImages.PathsOf(SceneFiles.Load(_folder[input]));
        int? frames = output.EndsWith(".apng", StringComparison.Ordinal) ? 1 : null;
        using var pictures = new PictureOutput(_folder[output], frames, framesPerSecond: 1, inputs);
        string? finished = pictures.TakesValues
            ? pictures.Add(new PixelImage<float>(width, 2, 1))
            : pictures.Add(new PixelImage<byte>(width, 2, 3));
        return File.ReadAllBytes(finished ?? pictures.Finish()!);
    }
}
