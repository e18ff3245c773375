using System.Text.Json.Nodes;

namespace Relievo.Tests;

/// <summary>Runs one of the pages of tests/engines in headless Chromium, against a folder that is served on loopback.</summary>
internal static class EnginePage
{
    /// <summary>The folder of the pinned npm packages. Skips the test without them, except in CI.</summary>
    public static string Engines
    {
        get
        {
            string folder = Path.Combine(Repository.Root, "tests", "engines");
            Repository.Require(Directory.Exists(Path.Combine(folder, "node_modules")),
                "The engines are not installed. Run 'npm ci --ignore-scripts' in tests/engines.");
            return folder;
        }
    }

    /// <summary>Skips the test unless there is all that <see cref="Run"/> needs, before it spends time on exports.</summary>
    public static void Require() => _ = (Engines, Tool.Require("chromium"));

    /// <summary>
    /// The page's results arrive as files in <paramref name="folder"/>. Any error or warning of its console fails the test.
    /// </summary>
    /// <param name="page">A module of tests/engines, without its extension.</param>
    /// <param name="folder">The exports.</param>
    /// <param name="cases">What the module is given.</param>
    /// <param name="three">The installed package that stands for three.js.</param>
    public static void Run(string page, string folder, IEnumerable<JsonObject> cases, string three = "three")
    {
        string complaints = new PageServer(Tool.Require("chromium"), Engines, folder) { Three = three }.Run(page, cases);
        Assert.True(complaints.Length == 0, complaints);
    }
}
