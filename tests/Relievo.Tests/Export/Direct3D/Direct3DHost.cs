using System.Diagnostics;
using System.Reflection;
using System.Text;
using System.Text.Json;
using Relievo.Direct3D;

namespace Relievo.Tests;

/// <summary>
/// Microsoft's HLSL compiler and a Direct3D 11 device, in the program tests/Relievo.Direct3D. Away from Windows it runs under
/// Wine. One process serves all the tests, and ends when its input closes with theirs.
/// </summary>
internal static class Direct3DHost
{
    /// <summary>The compiler's flags under which the plain HLSL export must compile.</summary>
    public const uint StrictFlags = ShaderFile.Strict | ShaderFile.WarningsAreErrors;

    private static readonly Lock OneAtATime = new();
    private static readonly StringBuilder Log = new();
    private static Process? _process;

    /// <summary>Fails the test if the compiler refuses.</summary>
    public static ShaderLayout Compile(ShaderFile shader) => Ask(new([shader])).Shaders[0];

    public static PixelImage<float> Draw(ShaderFile vertex, ShaderFile pixel, DrawCall call) =>
        new(call.Width, call.Height, 4, EngineCase.Floats<byte>(Ask(new([vertex, pixel], call)).Pixels));

    /// <summary>The case's triangles, with their positions, normals and UVs.</summary>
    public static DrawCall Triangles(EngineCase item, Func<Vector2, Vector2>? mapUv = null)
    {
        Mesh mesh = item.Subject.Mesh;
        return new DrawCall(item.Settings.Width, item.Settings.Height,
        [
            new("POSITION", 0, 3, EngineCase.Floats(mesh.Indices.Select(index => mesh.Positions[index]))),
            new("NORMAL", 0, 3, EngineCase.Floats(mesh.Indices.Select(index => mesh.Normals[index]))),
            new("TEXCOORD", 0, 2, EngineCase.Floats(mesh.Indices.Select(index => mesh.Uvs[index]).Select(mapUv ?? (uv => uv)))),
            new("COLOR", 0, 3, LayerCases.Weights(mesh)),
        ])
        { WideTexels = ExportedFiles.NeedsWideTexels(item) };
    }

    /// <summary>
    /// Binds each texture under its name, and its sampler under the name that <paramref name="samplerOf"/> gives.
    /// </summary>
    public static DrawCall With(this DrawCall call, IReadOnlyList<HostTexture> textures, Func<string, string> samplerOf) =>
        call with
        {
            Textures = textures.ToDictionary(texture => texture.Name, texture =>
                new TextureData(texture.Image.Width, texture.Height, texture.Layers, texture.Srgb,
                    texture.Mipmaps, texture.Rgba)),
            Samplers = textures.DistinctBy(texture => samplerOf(texture.Name))
            .ToDictionary(texture => samplerOf(texture.Name), texture => new SamplerData(texture.Filtered, texture.Repeats)),
        };

    private static Reply Ask(Request request)
    {
        lock (OneAtATime)
        {
            _process = _process is { HasExited: false } ? _process : Start();
            _process.StandardInput.WriteLine(JsonSerializer.Serialize(request));
            while (true)
            {
                Task<string?> reading = _process.StandardOutput.ReadLineAsync();
                if (!reading.Wait(TimeSpan.FromMinutes(5)) || reading.Result is not string line)
                {
                    _process.Kill(entireProcessTree: true);
                    _process = null;
                    Assert.Fail($"The Direct3D program gave no answer. {Log}");
                }
                else if (line.StartsWith(Reply.Mark, StringComparison.Ordinal))
                {
                    Reply reply = JsonSerializer.Deserialize<Reply>(line.AsSpan(Reply.Mark.Length))!;
                    Assert.True(reply.Error.Length == 0, reply.Error);
                    return reply;
                }
            }
        }
    }

    private static Process Start()
    {
        string configuration = typeof(Direct3DHost).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;
        string program = Path.Combine(
            Repository.Root, "tests", "Relievo.Direct3D", "bin", configuration, "net10.0", "win-x64", "Relievo.Direct3D.exe");
        Repository.Require(File.Exists(program), $"Build it first: dotnet build -c {configuration} tests/Relievo.Direct3D");
        ProcessStartInfo start = OperatingSystem.IsWindows() ? new(program)
            : new(Tool.Require("xvfb-run"), ["-a", Tool.Require("wine"), program]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // The prefix is kept, as it takes ten seconds to make. Wine must not wait for an answer to its offer to
        // download a browser, or in its debugger after a crash.
        start.Environment["WINEPREFIX"] = Path.Combine(Path.GetTempPath(), $"relievo-wine-{Environment.UserName}");
        start.Environment["WINEDLLOVERRIDES"] = "mshtml=;winemenubuilder.exe=;winedbg.exe=";
        start.Environment["WINEDEBUG"] = "-all";

        // With W^X, the runtime crashes under Wine.
        start.Environment["DOTNET_EnableWriteXorExecute"] = "0";
        Process process = Process.Start(start)!;
        process.ErrorDataReceived += (_, line) => Log.AppendLine(line.Data);
        process.BeginErrorReadLine();
        return process;
    }
}
