using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>Finds the files that a model or a scene names, though it may have been written on another kind of system.</summary>
internal static partial class ReferencedFiles
{
    /// <summary>Whether a reference is a URL or a Windows share, either of which would reach over a network.</summary>
    public static bool IsRemote(string reference) => reference.Contains("://", StringComparison.Ordinal)
        || reference is ['/' or '\\', '/' or '\\', ..];

    /// <summary>
    /// The full path of a file or folder, with either kind of slash. Failing an exact match, any letter case and either way of
    /// composing accents will do. Null if there is none.
    /// </summary>
    public static string? Find(string folder, string reference)
    {
        if (reference is "" || reference.Contains('\0') || IsRemote(reference))
        {
            return null;
        }

        string exact = Path.GetFullPath(reference, folder);
        return Path.Exists(exact) ? exact : Match(Path.GetFullPath(reference.Replace('\\', '/'), folder), depth: 0);
    }

    /// <summary>Whether two names differ at most in letter case, in kinds of space and in how accents are stored.</summary>
    public static bool ReadAlike(string one, string other)
    {
        (one, other) = (one.Replace('\u00a0', ' '), other.Replace('\u00a0', ' '));
        return Spells(one, other) || Spells(other, one);
    }

    private static string? Match(string path, int depth)
    {
        const int Deepest = 32;
        if (Path.Exists(path))
        {
            return path;
        }

        if (depth > Deepest || Path.GetDirectoryName(path) is not string parent
            || Match(parent, depth + 1) is not string folder || !Directory.Exists(folder))
        {
            return null;
        }

        string wanted = Path.GetFileName(path);
        return Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 })
            .Order(StringComparer.Ordinal)
            .FirstOrDefault(entry => ReadAlike(Path.GetFileName(entry), wanted));
    }

    // macOS stores an accent as a mark after its letter. The tool runs without Unicode's tables, so it cannot compose the two,
    // and lets them stand for any one letter outside ASCII.
    private static bool Spells(string marked, string composed) => marked.Equals(composed, StringComparison.OrdinalIgnoreCase)
        || (MarkedLetter().IsMatch(marked) && Regex.IsMatch(composed,
            $@"^{string.Join(@"\P{IsBasicLatin}", MarkedLetter().Split(marked).Select(Regex.Escape))}\z",
            RegexOptions.IgnoreCase | RegexOptions.CultureInvariant));

    [GeneratedRegex(@"\P{Mn}\p{Mn}+")]
    private static partial Regex MarkedLetter();
}
