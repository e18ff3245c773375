namespace Relievo.Scenes;

/// <summary>A document names a mesh, material or map by a source: a file's full path, or else a built-in's name.</summary>
internal static class Sources
{
    /// <summary>Tells a built-in from a file of the same name, which would otherwise win.</summary>
    public const string BuiltInPrefix = "builtin:";

    public static bool IsFile(string source) => Path.IsPathRooted(source);

    public static string NameOf(string source) => Path.GetFileName(Path.TrimEndingDirectorySeparator(source));

    /// <summary>The text that names a source whatever files are in the current folder.</summary>
    public static string Typed(string source) => IsFile(source) ? source : BuiltInPrefix + source;

    /// <summary>A full path as the user would type it: relative if it is under the current folder.</summary>
    public static string Shown(string path)
    {
        string relative = Path.GetRelativePath(".", path);
        return relative.StartsWith("..", StringComparison.Ordinal) ? path : relative;
    }
}
