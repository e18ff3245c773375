using System.Diagnostics;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class RenderCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public RenderCommandTests() => ImageFiles.Save(_folder["hills.png"], TestFields.Hills(64, 64));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void WithNoInputItDrawsABuiltInMaterial()
    {
        Assert.Equal(_folder["out.png"], Draw("-o", _folder["out.png"], "--size", "160x90").Output.Trim());
        PixelImage<byte> picture = ImageFiles.LoadColor(_folder["out.png"]);
        Assert.Equal((160, 90), (picture.Width, picture.Height));
        Assert.InRange(picture.Pixels().ToList().Share(p => picture[p.X, p.Y][0] > 1.5 * picture[p.X, p.Y][2]), 0.15, 1);
    }

    [Fact]
    public void RawValuesAreBottomUpFloatsWithNaNForTheSky()
    {
        // Level with the eye is sky; the bottom row looks down at 45 degrees, less half a pixel.
        Draw(_folder["hills.png"], "-o", _folder["depth.pfm"], "--view", "depth", "--technique", "flat", "--size", "1x20",
            "--eye", "0,0.2,0.4", "--target", "0,0.2,0", "--fov", "90");
        byte[] file = File.ReadAllBytes(_folder["depth.pfm"]);
        Assert.True(file.AsSpan().StartsWith("Pf\n1 20\n-1"u8));
        Assert.Equal(0.2f / 0.95f, BitConverter.ToSingle(file.AsSpan(^80)), 1e-4f);
        Assert.True(float.IsNaN(BitConverter.ToSingle(file.AsSpan(^4))));
    }

    [Fact]
    public void FramesOfAStillSceneAreANumberedTurntable()
    {
        Draw(_folder["hills.png"], "-o", _folder["turn-##.pfm"], "--frames", "4", "--view", "position", "--technique", "flat",
            "--size", "1x2", "--eye", "0,1,1", "--target", "0,0,0", "--fov", "10");
        Vector3[] nearer = [.. Enumerable.Range(1, 4).Select(frame => File.ReadAllBytes(_folder[$"turn-0{frame}.pfm"]))
            .Select(file =>
                Vector3.Normalize(new(BitConverter.ToSingle(file.AsSpan(^24)), 0, BitConverter.ToSingle(file.AsSpan(^16)))))];
        Assert.All(nearer.Zip([Vector3.UnitZ, Vector3.UnitX, -Vector3.UnitZ, -Vector3.UnitX]),
            pair => Assert.InRange(Vector3.Distance(pair.First, pair.Second), 0, 0.01));
    }

    [Fact]
    public void FrameOfAnAnimationIsTheInstantThatTimeDraws()
    {
        string[] common = ["ripple", "--view", "uv", "--size", "64x36"];
        Draw([.. common, "-o", _folder["ripple.png"], "--frames", "2", "--fps", "2"]);
        Draw([.. common, "-o", _folder["instant.png"], "--time", "0.5"]);
        Assert.Equal(File.ReadAllBytes(_folder["instant.png"]), File.ReadAllBytes(_folder["ripple_0002.png"]));
        Assert.NotEqual(File.ReadAllBytes(_folder["instant.png"]), File.ReadAllBytes(_folder["ripple_0001.png"]));
    }

    [Fact]
    public void AnimatedFileHoldsEveryFrame()
    {
        Draw(_folder["hills.png"], "-o", _folder["turn.apng"], "--frames", "3", "--view", "uv", "--size", "32x18");
        Assert.Equal(3, File.ReadAllBytes(_folder["turn.apng"]).AsSpan().Count("fcTL"u8));
        Assert.Equal(32, ImageFiles.LoadColor(_folder["turn.apng"]).Width);
    }

    [Theory]
    [InlineData("absent.png -o out.png", "absent.png")]
    [InlineData("hills.png", "--output")]
    [InlineData("hills.png -o out.gif", "out.gif")]
    [InlineData("hills.png -o hills.png", "overwritten")]
    [InlineData("hills.png -o hills.png/out.png", "hills.png/out.png")]
    [InlineData("hills.png -o out.png --technique exakt", "exact")]
    [InlineData("hills.png -o out.png --tecnique exact", "--tecnique")]
    [InlineData("hills.png -o out.png --size 0x5", "--size")]
    [InlineData("hills.png -o out.png --frames 0", "--frames")]
    [InlineData("hills.png -o out.apng", "--frames")]
    public void BadInputGetsOneLineAndStatusTwoAndWritesNothing(string arguments, string named)
    {
        Gpu.Run(_ => { });
        byte[] before = File.ReadAllBytes(_folder["hills.png"]);
        ProcessStartInfo start = Tool.Relievo(["render", .. arguments.Split(' ')]);
        start.WorkingDirectory = _folder.Root;
        ToolResult result = Tool.Run(start);
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(named, LastLine(result.Error));
        Assert.Equal([_folder["hills.png"]], Directory.GetFileSystemEntries(_folder.Root));
        Assert.Equal(before, File.ReadAllBytes(_folder["hills.png"]));
    }

    [Fact]
    public void MachineWithoutOpenGLIsToldWhatToInstall()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux can hide its drivers from one process.");
        ProcessStartInfo start = Tool.Relievo("render", _folder["hills.png"], "-o", _folder["out.png"]);
        start.Environment["__EGL_VENDOR_LIBRARY_FILENAMES"] = _folder["no-driver.json"];
        start.Environment["DISPLAY"] = start.Environment["WAYLAND_DISPLAY"] = null;
        ToolResult result = Tool.Run(start);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("apt install", LastLine(result.Error));
    }

    [Fact]
    public void InterruptionLeavesNoHalfWrittenFile()
    {
        Gpu.Run(_ => { });
        Assert.SkipUnless(OperatingSystem.IsLinux(), "The test sends a POSIX signal.");

        // A shell starts background jobs with the signal ignored, and children inherit that.
        ProcessStartInfo tool =
            Tool.Relievo("render", _folder["hills.png"], "-o", _folder["long.apng"], "--frames", "90000", "--size", "64x36");
        tool = new ProcessStartInfo("env", ["--default-signal=INT", tool.FileName, .. tool.ArgumentList]);
        tool.RedirectStandardError = true;
        using Process process = Process.Start(tool)!;
        Assert.True(SpinWait.SpinUntil(
            () => new DirectoryInfo(_folder.Root).GetFiles("*.tmp").Any(f => f.Exists && f.Length > 0), 120_000));
        Tool.Run(new ProcessStartInfo("sh", ["-c", $"kill -INT {process.Id}"]));
        Assert.Contains("interrupted", LastLine(process.StandardError.ReadToEnd()));
        process.WaitForExit();
        Assert.Equal(1, process.ExitCode);
        Assert.Equal([_folder["hills.png"]], Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public void HelpHasExamplesAndVersionIsThePackages()
    {
        foreach (string command in new[] { "render", "view", "inspect", "bake", "compare", "export" })
        {
            Assert.Matches($@"Examples:\s+relievo {command} ", Tool.Run(command, "--help").Output);
        }

        Assert.StartsWith(typeof(Material).Assembly.GetName().Version!.ToString(3), Tool.Run("--version").Output);
    }

    // What was decided about the material may come first, but nothing follows the error: no stack trace.
    private static string LastLine(string error)
    {
        string[] lines = error.TrimEnd().Split('\n');
        Assert.Same(lines[^1], Assert.Single(lines, line => line.StartsWith("error: ", StringComparison.Ordinal)));
        return lines[^1];
    }

    private static ToolResult Draw(params string[] arguments)
    {
        Gpu.Run(_ => { });
        ToolResult result = Tool.Run(["render", .. arguments]);
        Assert.True(result.ExitCode == 0, result.Error);
        return result;
    }
}
