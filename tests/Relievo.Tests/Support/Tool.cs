using System.Diagnostics;

namespace Relievo.Tests;

internal sealed record ToolResult(int ExitCode, string Output, string Error);

/// <summary>Runs <c>relievo</c> and other programs as a user would, in a process of their own.</summary>
internal static class Tool
{
    public static ProcessStartInfo Relievo(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "Relievo.Cli.dll"), .. arguments]);

    public static ToolResult Run(params string[] arguments) => Run(Relievo(arguments));

    public static ToolResult Run(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using Process process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        if (!process.WaitForExit(TimeSpan.FromMinutes(10)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"'{start.FileName} {string.Join(' ', start.ArgumentList)}' did not end.");
        }

        return new ToolResult(process.ExitCode, output.Result, error.Result);
    }

    /// <summary>A library's message, with its settings spelled as the tool prints them.</summary>
    public static string Spelled(string message) => new Cli.Flags(_ => true).In(message);

    public static Process StartChromium(string profile, params string[] arguments) =>
        Chromium.Start(Require("chromium"), profile, arguments);

    /// <summary>The full path of a program on PATH. Skips the test without it, except in CI.</summary>
    public static string Require(string program)
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => new[] { Path.Combine(folder, program), Path.Combine(folder, program + ".exe") })
            .FirstOrDefault(File.Exists);
        Repository.Require(path is not null, $"'{program}' is not installed; .ci/run lists what the tests use.");
        return path!;
    }
}
