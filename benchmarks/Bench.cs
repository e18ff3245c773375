using System.Diagnostics;
using System.Runtime.InteropServices;
using Relievo.Assets;
using Relievo.Rendering;

namespace Relievo.Benchmarks;

/// <summary>What the suites share: the materials, the meter, the device and the clock.</summary>
internal sealed class Bench(string[] inputs, string? outputFolder, bool cpuTime) : IDisposable
{
    private GraphicsContext? _context;
    private Device? _device;

    public static string DataFolder => Environment.GetEnvironmentVariable("RELIEVO_DATA") ?? "../shared/data";

    /// <summary>Each as the standard rays and view have it: 5 cm deep on a tile of one metre.</summary>
    public IReadOnlyList<Material> Materials => field ??= inputs.Length > 0 ? [.. inputs.Select(Load)] : DefaultMaterials();

    public bool CountsProcessorTime => cpuTime;

    public GpuMeter Meter => field ??= new GpuMeter();

    /// <summary>The materials, ready for the meter.</summary>
    public IReadOnlyList<(string Name, Trial Trial)> Trials =>
        field ??= [.. Materials.Select(material => (material.Name, new Trial(Meter, material.Height)))];

    public Device Device => _device ??= new Device((_context = GraphicsContext.CreateHidden()).GetProcAddress);

    public string DeviceName => Device.Name + (Device.IsSoftware ? ", a software rasteriser" : "");

    public string Machine => $"{Processor()}, {Environment.ProcessorCount} cores, {8 * Vector<byte>.Count}-bit vectors; "
        + $"{RuntimeInformation.OSDescription}; {RuntimeInformation.FrameworkDescription}; "
        + $"{(cpuTime ? "processor" : "wall")} time.";

    /// <summary>
    /// The least time that each peer takes, in milliseconds, after one run to warm up. The peers take turns, so whatever else
    /// the machine does falls on all of them alike.
    /// </summary>
    public double[] Race(int rounds, params Action[] peers)
    {
        Array.ForEach(peers, peer => peer());
        double[][] times = [.. Enumerable.Range(0, rounds).Select(_ => peers.Select(Time).ToArray())];
        return [.. peers.Select((_, peer) => times.Min(round => round[peer]))];
    }

    /// <summary>The milliseconds of one run.</summary>
    public double Time(Action action)
    {
        TimeSpan before = Now();
        action();
        return (Now() - before).TotalMilliseconds;
    }

    /// <summary>Writes a file, if an output folder was named.</summary>
    public void Write(string name, Func<string> text)
    {
        if (outputFolder is not null)
        {
            File.WriteAllText(Path.Combine(Directory.CreateDirectory(outputFolder).FullName, name), text());
        }
    }

    /// <summary>Copies a file, if an output folder was named.</summary>
    public void Keep(string name, string path)
    {
        if (outputFolder is not null)
        {
            File.Copy(path, Path.Combine(Directory.CreateDirectory(outputFolder).FullName, name), overwrite: true);
        }
    }

    public void Profile(string name, Reading reading) => Write(name + ".txt", reading.Profile);

    public void Dispose()
    {
        _device?.Dispose();
        _context?.Dispose();
    }

    private static Material Load(string input) =>
        (Path.Exists(input) ? MaterialFiles.Load(input) : BuiltInMaterials.Create(input)) with { Depth = Standard.Depth };

    private static Material[] DefaultMaterials()
    {
        string folder = Path.Combine(DataFolder, "materials");
        return Directory.Exists(folder)
            ? [.. Directory.GetDirectories(folder).Order(StringComparer.OrdinalIgnoreCase).Select(Load)
                .Where(material => material.Height is { Width: 1024, Height: 1024 })]
            : [Load("bricks"), Load("cobbles"), Load("steps")];
    }

    private static string Processor() =>
        (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : [])
        .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim()
        ?? RuntimeInformation.ProcessArchitecture.ToString();

    private TimeSpan Now() => cpuTime ? Environment.CpuUsage.TotalTime : Stopwatch.GetElapsedTime(0);
}
