using System.Diagnostics;

namespace Relievo.Tests;

/// <summary>Starts the browser. The benchmarks compile this file too, so it knows nothing of the test framework.</summary>
internal static class Chromium
{
    /// <summary>Headless, and kept off the network. It refuses to run as root with its sandbox.</summary>
    public static Process Start(string program, string profile, params string[] arguments)
    {
        string[] flags =
        [
            "--headless", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--disable-sync", $"--user-data-dir={profile}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        return Process.Start(new ProcessStartInfo(program, [.. flags, .. arguments]) { RedirectStandardError = true })!;
    }
}
