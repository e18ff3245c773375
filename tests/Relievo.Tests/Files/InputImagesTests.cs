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
    [InlineData("wall/maps/wall_height.png", "wall/maps/wall_nor_gl.png")]
    public void AMapThatWasNotReadIsNotReplacedEither(string input, string output)
    {
        byte[] before = File.ReadAllBytes(_folder[output]);
        AssertRefused(() => Draw(input, output), Path.GetFileName(output), "not overwritten");
        Assert.Equal(before, File.ReadAllBytes(_folder[output]));
    }

    [Theory]
    [InlineData("wall/maps/out.png")]
    [InlineData("wall/maps/view_normal.png")]
    [InlineData("wall/maps/out.jpg")]
    [InlineData("wall/maps/out.apng")]
    [InlineData("wall/maps/wall_depth.pfm")]
    public void AnEarlierPictureOrAnEmptyFileIsReplaced(string output)
    {
        _folder.With((output, []));
        byte[] first = Draw("wall/maps/wall_height.png", output, width: 2);
        Assert.NotEqual(first, Draw("wall", output, width: 3));
    }

    // A script may have retouched its last picture, or an older release may have drawn it.
    [Theory]
    [InlineData("wall/maps/out.png")]
    [InlineData("wall/maps/normal.apng")]
    [InlineData("wall/maps/depth.pfm")]
    public void AnUnmarkedPictureThatIsNoMapIsReplaced(string output)
    {
        _folder.With((output, [1]));
        Assert.NotEqual([1], Draw("wall/maps/wall_height.png", output));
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

    [Fact]
    public void RenderRefuses()
    {
        Gpu.Run(_ => { });
        ToolResult result = Tool.Run("render", _folder["wall"], "-o", _folder["wall/maps/wall_nor_dx.png"], "--size", "16x9");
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
