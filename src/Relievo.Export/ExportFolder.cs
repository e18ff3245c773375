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
    // The most files that a message lists.
    private const int MostNamed = 4;

    /// <summary>Writes all of the files or, if that would lose an edit or an input, none.</summary>
    public static void Write(string folder, IReadOnlyList<ExportFile> files, IReadOnlyList<string> inputs, bool force,
        Action<string>? warn)
    {
        SortedDictionary<string, string> hashes = ExportManifest.Read(folder);
        List<ExportFile> toWrite = [];
        List<ExportFile> edited = [];
        HashSet<string> exportedBefore = [.. hashes.Keys];
        foreach (ExportFile file in files)
        {
            string path = Path.Combine(folder, file.Name);
            AtomicFile.RefuseToOverwrite(path, inputs);
            string? onDisk = HashOnDisk(path);
            string? lastExported = hashes.GetValueOrDefault(file.Name);
            hashes[file.Name] = Hash(file.Bytes);
            if (onDisk == hashes[file.Name])
            {
                continue;
            }

            if (onDisk is null || onDisk == lastExported || force)
            {
                toWrite.Add(file);
            }
            else
            {
                edited.Add(file);
            }
        }

        List<ExportFile> conflicts = edited.FindAll(file => !file.EngineRewrites);
        if (conflicts.Count > 0)
        {
            throw new InputException($"'{folder}' has {Describe(conflicts, exportedBefore)}. "
                + "Nothing was written. Export to another folder, or add `force` to overwrite.");
        }

        if (edited.Count > 0)
        {
            warn?.Invoke($"kept {List(edited)} that the engine or you changed. `force` writes them afresh.");
        }

        toWrite.AddRange(edited.Select(file => Refreshed(folder, file)).OfType<ExportFile>());
        foreach (ExportFile file in toWrite)
        {
            AtomicFile.CheckWritable(Path.Combine(folder, file.Name));
        }

        foreach (ExportFile file in toWrite)
        {
            AtomicFile.WriteAllBytes(Path.Combine(folder, file.Name), file.Bytes);
        }

        ExportManifest.Write(folder, hashes);
    }

    /// <summary>The files that exports have put in the folder, and that are still there.</summary>
    public static HashSet<string> Present(string folder) =>
        [.. ExportManifest.Read(folder).Keys.Where(name => File.Exists(Path.Combine(folder, name)))];

    // An edited file with the values that follow the export, or null if it has them already.
    private static ExportFile? Refreshed(string folder, ExportFile file)
    {
        if (file.Refresh is null)
        {
            return null;
        }

        string kept = File.ReadAllText(Path.Combine(folder, file.Name));
        string refreshed = file.Refresh(kept);
        return refreshed == kept ? null : new ExportFile(file.Name, refreshed);
    }

    private static string? HashOnDisk(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        return Hash(new FileInfo(path).Length == 0 ? [] : InputFiles.Read(path));
    }

    // Git on Windows changes line ends, which is no edit.
    private static string Hash(byte[] bytes) =>
        Convert.ToHexStringLower(SHA256.HashData(Utf8.IsValid(bytes) ? Array.FindAll(bytes, code => code != '\r') : bytes));

    private static string Describe(List<ExportFile> conflicts, HashSet<string> exportedBefore)
    {
        List<ExportFile> changed = conflicts.FindAll(file => exportedBefore.Contains(file.Name));
        List<ExportFile> unknown = conflicts.FindAll(file => !exportedBefore.Contains(file.Name));
        List<string> clauses = [];
        if (changed.Count > 0)
        {
            clauses.Add($"{List(changed)} that changed since the last export");
        }

        if (unknown.Count > 0)
        {
            clauses.Add($"{List(unknown)} that no export is known to have written");
        }

        return string.Join(", and ", clauses);
    }

    private static string List(List<ExportFile> files)
    {
        string count = files.Count == 1 ? "a file" : $"{files.Count} files";
        string names = string.Join(", ", files.Take(MostNamed).Select(file => file.Name));
        return files.Count > MostNamed ? $"{count} ({names}, …)" : $"{count} ({names})";
    }
}
