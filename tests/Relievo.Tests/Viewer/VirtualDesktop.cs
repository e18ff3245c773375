using System.Buffers.Binary;
using System.Diagnostics;
using System.Globalization;

namespace Relievo.Tests;

/// <summary>An X server of the test's own, with a pointer and a keyboard that xdotool works.</summary>
internal sealed class VirtualDesktop : IDisposable
{
    private readonly ScratchFolder _memory = new();
    private readonly string _xdotool = Tool.Require("xdotool"), _display;
    private readonly Process _server;

    public VirtualDesktop()
    {
        string[] arguments =
            ["-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp", "-noreset", "-fbdir", _memory.Root];
        var start = new ProcessStartInfo(Tool.Require("Xvfb"), arguments);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _server = Process.Start(start)!;
        _display = ":"
            + (_server.StandardOutput.ReadLine() ?? throw new InvalidOperationException(_server.StandardError.ReadToEnd()));
    }

    /// <summary>Waits for something that another process does in its own time.</summary>
    public static void Await(string what, Func<bool> happened)
    {
        for (var watch = Stopwatch.StartNew(); !happened(); Thread.Sleep(150))
        {
            Assert.True(watch.Elapsed < TimeSpan.FromMinutes(2), $"Gave up waiting for {what}.");
        }
    }

    public ProcessStartInfo On(ProcessStartInfo start)
    {
        start.Environment["DISPLAY"] = _display;
        start.Environment.Remove("WAYLAND_DISPLAY");
        return start;
    }

    public string Do(params string[] commands) => Tool.Run(On(new ProcessStartInfo(_xdotool, commands))).Output.Trim();

    public void Drop(string window, string path) => FileDrop.On(_display, long.Parse(window, CultureInfo.InvariantCulture), path);

    /// <summary>The screen's pixels, as 0xRRGGBB at x and y. Xvfb keeps them in a file, in the format of xwd.</summary>
    public Func<int, int, int> Look()
    {
        byte[] file = File.ReadAllBytes(_memory["Xvfb_screen0"]);
        int Field(int index) => BinaryPrimitives.ReadInt32BigEndian(file.AsSpan(4 * index));
        (int start, int stride) = (Field(0) + 12 * Field(19), Field(12));
        return (x, y) => BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(start + y * stride + 4 * x)) & 0xFFFFFF;
    }

    public void Dispose()
    {
        // Asked rather than killed, so that it takes its lock file and socket away.
        Tool.Run(new ProcessStartInfo("sh", ["-c", $"kill {_server.Id}"]));
        _server.WaitForExit();
        _server.Dispose();
        _memory.Dispose();
    }
}
