using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;

namespace Relievo.Export;

/// <summary>One file of an export.</summary>
/// <param name="Name">Its path in the folder, with forward slashes.</param>
/// <param name="Bytes">Its content.</param>
internal sealed record ExportFile(string Name, byte[] Bytes)
{
    public ExportFile(string name, string text)
        : this(name, Encoding.UTF8.GetBytes(text))
    {
    }

    /// <summary>
    /// Whether the engine rewrites this file as a matter of course, so that a changed one is kept and is no conflict.
    /// </summary>
    public bool EngineRewrites { get; init; }

    /// <summary>
    /// Gives the text of a file that is kept the values that must follow the export, such as those baked with a texture.
    /// </summary>
    public Func<string, string>? Refresh { get; init; }
}

/// <summary>
/// Writes an export's files, and remembers their hashes, so that the next export can tell which ones the user changed.
/// </summary>
internal static class ExportFolder
{
    private const int MostNamed = 4;

    /// <summary>Writes all of the files or, if that would lose an edit or an input, none.</summary>
    public static void Write(string folder, IReadOnlyList<ExportFile> files, IReadOnlyList<string> inputs, bool force,
        Action<string>? warn)
    {
        SortedDictionary<string, string> hashes = ExportManifest.Read(folder);
        List<ExportFile> due = [], edited = [];
        foreach (ExportFile file in files)
        {
            string path = Path.Combine(folder, file.Name), hash = Hash(file.Bytes);
            AtomicFile.RefuseToOverwrite(path, inputs);
            string? present = File.Exists(path) ? Hash(new FileInfo(path).Length == 0 ? [] : InputFiles.Read(path)) : null;
            if (present != hash)
            {
                (present is null || force || present == hashes.GetValueOrDefault(file.Name) ? due : edited).Add(file);
            }

            hashes[file.Name] = hash;
        }

        if (edited.FindAll(file => !file.EngineRewrites) is { Count: > 0 } lost)
        {
            throw new InputException($"'{folder}' has {List(lost)} that no export wrote, or that changed since. "
                + "Nothing was written. Export to another folder, or add `force` to overwrite.");
        }

        if (edited.Count > 0)
        {
            warn?.Invoke($"kept {List(edited)} that the engine or you changed. `force` writes them afresh.");
        }

        due.AddRange(edited.Select(file => Refreshed(folder, file)).OfType<ExportFile>());
        due.ForEach(file => AtomicFile.CheckWritable(Path.Combine(folder, file.Name)));
        due.ForEach(file => AtomicFile.WriteAllBytes(Path.Combine(folder, file.Name), file.Bytes));
        ExportManifest.Write(folder, hashes);
    }

    /// <summary>The files that exports have put in the folder, and that are still there.</summary>
    public static HashSet<string> Present(string folder) =>
        [.. ExportManifest.Read(folder).Keys.Where(name => File.Exists(Path.Combine(folder, name)))];

    private static ExportFile? Refreshed(string folder, ExportFile file)
    {
        string? kept = file.Refresh is null ? null : File.ReadAllText(Path.Combine(folder, file.Name));
        return kept is not null && file.Refresh!(kept) is string text && text != kept ? new(file.Name, text) : null;
    }

    // Git on Windows changes line ends, which is no edit.
    private static string Hash(byte[] bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(Utf8.IsValid(bytes) ? Array.FindAll(bytes, code => code != '\r') : bytes));

    private static string List(List<ExportFile> files) => (files.Count == 1 ? "a file (" : $"{files.Count} files (")
        + string.Join(", ", files.Take(MostNamed).Select(file => file.Name)) + (files.Count > MostNamed ? ", …)" : ")");
}
