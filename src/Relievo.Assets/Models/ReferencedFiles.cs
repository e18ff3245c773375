using System.Text;

namespace Relievo.Assets;

/// <summary>Finds the files that a model or a scene names, though it may have been written on another kind of system.</summary>
internal static class ReferencedFiles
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

        string wanted = Folded(Path.GetFileName(path));
        return Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions { AttributesToSkip = 0 })
            .Order(StringComparer.Ordinal)
            .FirstOrDefault(entry => Folded(Path.GetFileName(entry)) == wanted);

        // Through runes, since a lone surrogate cannot be normalised.
        static string Folded(string name) =>
            string.Concat(name.EnumerateRunes().Where(rune => rune.Value is not (0xFFFE or 0xFFFF)))
                .Normalize(NormalizationForm.FormC).ToUpperInvariant();
    }
}
