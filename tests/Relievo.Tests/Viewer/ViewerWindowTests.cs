using System.Collections.Concurrent;
using System.Diagnostics;
using Relievo.Assets;
using Relievo.Rendering;
using static Relievo.Tests.VirtualDesktop;

namespace Relievo.Tests;

/// <summary>The real tool in a real window, worked by real input events.</summary>
public sealed class ViewerWindowTests : IDisposable
{
    private const int Width = 400, Height = 300;

    private readonly ScratchFolder _folder = new();
    private readonly ConcurrentQueue<string> _saved = [], _said = [];
    private VirtualDesktop _desktop = null!;
    private Process? _viewer;

    public void Dispose()
    {
        _viewer?.Kill();
        _viewer?.WaitForExit();
        _viewer?.Dispose();
        _desktop?.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void AUserLooksRoundRepaintsSavesAndQuits()
    {
        string window = Start();
        PixelImage<byte> first = Screenshot();
        SceneDocument opened = SaveScene();
        AssertSame(Render(opened), first);
        AwaitOnScreen(first);

        // Dragging to the right carries the camera to the left, round its target.
        Do("mousemove 200 150 mousedown 1 mousemove 230 150 mousemove 275 150 mouseup 1 key 5");
        SceneDocument moved = SaveScene();
        Vector3 target = opened.Camera.Target!.Value;
        ModelSamples.AssertNear(target
            + Vector3.Transform(opened.Camera.Eye!.Value - target, Matrix4x4.CreateRotationY(-MathF.PI / 4)),
            moved.Camera.Eye!.Value, 1e-4f);
        Assert.Equal(Technique.Steep, moved.Settings.Technique);
        PixelImage<byte> steep = Screenshot();
        AssertSame(Render(moved), steep);
        AwaitOnScreen(steep);

        string map = _folder["stone/stone_height.png"];
        File.WriteAllBytes(map, File.ReadAllBytes(map)[..200]);
        Await("a word about the broken map",
            () => _said.Any(line => line.StartsWith("warning:", StringComparison.Ordinal) && line.Contains("stone_height.png")));
        AssertSame(steep, Screenshot());

        ImageFiles.Save(map, HeightField.FromFunction(32, 32, uv => uv.X < 0.5f == uv.Y < 0.5f ? 1 : 0));
        PixelImage<byte> repainted = Render(moved);
        Assert.NotEqual(steep.Samples, repainted.Samples);
        AwaitOnScreen(repainted);

        Do("key x mousemove 200 150 mousedown 1 mousemove 150 150 mousemove 100 150 mouseup 1");
        PixelImage<byte> split = Screenshot(),
            exact = Render(moved with { Settings = moved.Settings with { Technique = Technique.Exact } });
        Assert.All(Enumerable.Range(0, Width * Height), i =>
            Assert.True((i % Width < 100 ? repainted : exact)[i % Width, i / Width].SequenceEqual(split[i % Width, i / Width])));

        // Nothing but the true hit's ring is this green.
        Do("mousemove 220 140 click 1");
        Await("the cross-section", () => _desktop.Look() is var screen
            && Enumerable.Range(0, Width * 70).Any(i => screen(i % Width, 195 + i / Width) == 0x78DC8C));

        Do("keydown ctrl mousemove 200 100 mousedown 1 mousemove 260 100 mouseup 1 keyup ctrl click 4");
        Do($"windowsize {window} 900 500");
        Await("the new size", () => SaveScene().Settings is { Width: 600, Height: 500 });
        SceneDocument last = SaveScene();
        Assert.NotNull(last.Sun);
        Assert.True(Vector3.Distance(last.Camera.Eye!.Value, target) < 0.9f * Vector3.Distance(moved.Camera.Eye.Value, target));

        _folder.WriteHills("pavé 100%s.png");
        _desktop.Drop(window, _folder["pavé 100%s.png"]);
        Await("the dropped file", () => SaveScene().Materials["surface"].Source == _folder["pavé 100%s.png"]);
        Do("mousemove 800 20 click 1 key Home Home p l a i n Return");
        Await("the typed name", () => _desktop.Do("getwindowname", window) == "plain - Relievo");

        Do("key ctrl+q");
        Await("the viewer to end", () => _viewer!.HasExited);
        Assert.Equal(0, _viewer!.ExitCode);
    }

    [Fact]
    public void ExportWritesWhatIsOnScreenToTheTypedFolder()
    {
        Start();
        Do("key 5 key ctrl+e key Return");
        string proposed = NextSaved();
        Assert.Equal(Path.Combine(_folder["saved"], "stone-godot"), proposed);
        Assert.Contains("#define RELIEF_TECHNIQUE RELIEF_STEEP", File.ReadAllLines(Path.Combine(proposed, "relief.gdshader")));

        // A file of the user's stops the export, and the viewer goes on.
        _folder.With(("game/README.md", "Mine"u8.ToArray()));
        Do($"mousemove {Width + 205} {Height - 20} click 1 sleep 1 type {_folder["game"]}");
        Do("key Return");
        Await("the refusal", () =>
            _said.Any(line => line.Contains("README.md", StringComparison.Ordinal) && line.Contains("--force")));
        Assert.Equal("Mine", File.ReadAllText(_folder["game/README.md"]));
        Assert.Equal(Technique.Steep, SaveScene().Settings.Technique);
    }

    [Fact]
    public void OnADenseDisplayThePictureHasEveryPixelAndThePanelWorks()
    {
        // The OpenGL renderThread of the window is the one that machines with a GPU get.
        Start(("SDL_VIDEO_X11_SCALING_FACTOR", "2"), ("SDL_RENDER_DRIVER", "opengl"));
        Do($"mousemove {1280 - 600 + 100} {2 * Height - 40} click 1");
        PixelImage<byte> picture = ImageFiles.LoadColor(NextSaved());
        Assert.Equal((1280 - 600, 2 * Height), (picture.Width, picture.Height));
        AwaitOnScreen(picture);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("nonsense")]
    public void WithoutADisplayItPointsToRender(string? display)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Other systems always have a display.");
        ProcessStartInfo start = Tool.Relievo("view");
        (start.Environment["DISPLAY"], start.Environment["WAYLAND_DISPLAY"]) = (display, null);
        ToolResult result = Tool.Run(start);
        Assert.Equal(1, result.ExitCode);
        Assert.Matches(@"^error: cannot open a window: .*display.*relievo render[^\n]*\n$", result.Error);
    }

    private static PixelImage<byte> Render(SceneDocument document)
    {
        LoadedScene loaded = new SceneLoader().Load(document);
        return Gpu.Run(device =>
        {
            using var renderer = new SceneRenderer(device);
            return renderer.RenderImage(loaded.At(), loaded.Settings);
        });
    }

    private static void AssertSame(PixelImage<byte> expected, PixelImage<byte> actual)
    {
        Assert.Equal((expected.Width, expected.Height), (actual.Width, actual.Height));
        Assert.True(expected.Samples.AsSpan().SequenceEqual(actual.Samples), "The pictures differ.");
    }

    private string Start(params (string Name, string Value)[] variables)
    {
        _desktop = new VirtualDesktop();
        _folder.WriteHills("stone/stone_height.png");
        _folder.WriteColor("stone/stone_color.png", 200, 120, 90);
        ProcessStartInfo start = _desktop.On(
            Tool.Relievo("view", _folder["stone"], "--size", $"{Width}x{Height}", "--samples", "2", "-o", _folder["saved"]));
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        Array.ForEach(variables, variable => start.Environment[variable.Name] = variable.Value);
        _viewer = Process.Start(start)!;
        _viewer.OutputDataReceived += (_, line) => _saved.Enqueue(line.Data ?? "");
        _viewer.ErrorDataReceived += (_, line) => _said.Enqueue(line.Data ?? "");
        _viewer.BeginOutputReadLine();
        _viewer.BeginErrorReadLine();

        string window = "";
        Await("the window",
            () => (window = _desktop.Do("search", "--onlyvisible", "--name", "^stone - Relievo")) != "" || _viewer.HasExited);
        Assert.False(_viewer.HasExited, string.Join('\n', _said));
        Do($"windowmove {window} 0 0 windowfocus {window}");
        return window;
    }

    private void Do(string commands) => _desktop.Do(commands.Split(' '));

    private string NextSaved()
    {
        string? path = null;
        Await("a saved file", () => _saved.TryDequeue(out path));
        return path!;
    }

    private PixelImage<byte> Screenshot()
    {
        Do("key F12");
        return ImageFiles.LoadColor(NextSaved());
    }

    private SceneDocument SaveScene()
    {
        Do("key ctrl+s");
        return SceneFiles.Open(NextSaved());
    }

    // A row that no text covers, once messages are dismissed.
    private void AwaitOnScreen(PixelImage<byte> picture)
    {
        Do("key Escape");
        int y = picture.Height * 5 / 6;
        Await("the picture on the screen", () => _desktop.Look() is var screen && Enumerable.Range(0, picture.Width)
            .All(x => screen(x, y) == (picture[x, y][0] << 16 | picture[x, y][1] << 8 | picture[x, y][2])));
    }
}
