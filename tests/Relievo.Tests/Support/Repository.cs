namespace Relievo.Tests;

/// <summary>Finds the checkout, and the real materials and models that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>In CI, a missing tool is a failure; elsewhere the test is skipped.</summary>
    public static bool IsCi => Environment.GetEnvironmentVariable("CI") is "true";

    /// <summary>A path under the shared data. Skips the test when it is not there.</summary>
    public static string SharedData(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("RELIEVO_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        string path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Assert.SkipUnless(Path.Exists(path), $"The shared data has no '{relativePath}'. Set RELIEVO_DATA to a folder that does.");
        return path;
    }

    /// <summary>Skips the test when a tool that it needs is absent, except in CI, where it fails.</summary>
    public static void Require(bool present, string reason)
    {
        Assert.False(!present && IsCi, reason);
        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Relievo.slnx")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
