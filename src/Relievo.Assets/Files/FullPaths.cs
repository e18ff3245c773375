namespace Relievo.Assets;

/// <summary>Compares full paths as the system does.</summary>
internal static class FullPaths
{
    private static StringComparison Comparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    public static bool AreEqual(string? a, string? b) => string.Equals(a, b, Comparison);

    /// <summary>Whether a path is another one, or lies under it at any depth.</summary>
    public static bool IsWithin(string path, string outer) =>
        AsFolder(path).StartsWith(AsFolder(outer), Comparison);

    /// <summary>The full path with every link along it followed.</summary>
    public static string Real(string path)
    {
        string full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not string parent)
        {
            return full;
        }

        var entry = new FileInfo(Path.Combine(Real(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : Real(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    private static string AsFolder(string path) =>
        Path.EndsInDirectorySeparator(path) ? path : path + Path.DirectorySeparatorChar;
}
