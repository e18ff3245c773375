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
        return Path.Exists(exact) ? exact : FindLoosely(Path.GetFullPath(reference.Replace('\\', '/'), folder), depth: 0);
    }

    /// <summary>Whether two names differ at most in letter case, in kinds of space and in how accents are stored.</summary>
    public static bool ReadAlike(string one, string other)
    {
        (one, other) = (one.Replace('\u00a0', ' '), other.Replace('\u00a0', ' '));
        return MatchesComposed(one, other) || MatchesComposed(other, one);
    }

    /// <summary>Finds each missing part of a full path among the entries of the folder above it.</summary>
    private static string? FindLoosely(string path, int depth)
    {
        const int MaxMissingParts = 32;
        if (Path.Exists(path))
        {
            return path;
        }

        if (depth > MaxMissingParts || Path.GetDirectoryName(path) is not string parent)
        {
            return null;
        }

        string? folder = FindLoosely(parent, depth + 1);
        if (!Directory.Exists(folder))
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
    private static bool MatchesComposed(string decomposed, string composed)
    {
        if (decomposed.Equals(composed, StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        if (!MarkedLetter().IsMatch(decomposed))
        {
            return false;
        }

        string pattern = string.Join(@"\P{IsBasicLatin}", MarkedLetter().Split(decomposed).Select(Regex.Escape));
        return Regex.IsMatch(composed, $@"^{pattern}\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant);
    }

    [GeneratedRegex(@"\P{Mn}\p{Mn}+")]
    private static partial Regex MarkedLetter();
}
