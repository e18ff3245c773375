using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>The list of the files that exports have put in a folder, with the hash that each had then.</summary>
internal static class ExportManifest
{
    /// <summary>Engines and editors pass over a name that begins with a dot.</summary>
    public const string FileName = ".relievo-export.json";

    /// <summary>The one file of any export that is meant to be opened again.</summary>
    public const string GltfModel = "model.glb";

    private const int FormatVersion = 1;

    // An export is at most this many folders deep.
    private const int Levels = 3;

    /// <summary>Whether an export has ever put a file of this name in the folder.</summary>
    public static bool Lists(string folder, string name) => Read(folder).ContainsKey(name);

    /// <summary>Whether an export into a file's folder, or into one above it, wrote the file.</summary>
    public static bool Lists(FileInfo file) =>
        FoldersFrom(file.Directory).Any(folder => Lists(folder, NameIn(folder, file.FullName)));

    /// <summary>Whether an export into a folder above this one wrote any file in it.</summary>
    public static bool ListsAnyIn(string subfolder)
    {
        var inner = new DirectoryInfo(Path.TrimEndingDirectorySeparator(subfolder));
        return FoldersFrom(inner.Parent).Any(folder =>
            Read(folder).Keys.Any(name => name.StartsWith(NameIn(folder, inner.FullName) + "/", StringComparison.Ordinal)));
    }

    public static void Write(string folder, SortedDictionary<string, string> hashes) =>
        AtomicFile.WriteAllText(Path.Combine(folder, FileName), JsonOutput.Text(new JsonObject
        {
            ["version"] = FormatVersion,
            ["sha256"] = new JsonObject(hashes.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)pair.Value))),
        }));

    /// <summary>Hashes by file name. A manifest that this version cannot read lists nothing.</summary>
    public static SortedDictionary<string, string> Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        return File.Exists(path) ? Parse(() => InputFiles.Read(path)) : new(StringComparer.Ordinal);
    }

    /// <summary>The same, for a manifest that may lie in a zip.</summary>
    public static SortedDictionary<string, string> Parse(Func<byte[]> read)
    {
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        try
        {
            if (JsonNode.Parse(TextFiles.Decode(read())) is JsonObject json && (int?)json["version"] == FormatVersion)
            {
                foreach ((string name, JsonNode? hash) in json["sha256"]?.AsObject() ?? [])
                {
                    hashes[name] = (string?)hash ?? "";
                }
            }
        }
        catch (Exception damage) when (
            damage is JsonException or InvalidOperationException or FormatException or ArgumentException or InputException)
        {
            hashes.Clear();
        }

        return hashes;
    }

    private static string NameIn(string folder, string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');

    private static IEnumerable<string> FoldersFrom(DirectoryInfo? folder)
    {
        for (int level = 0; level < Levels && folder is not null; level++, folder = folder.Parent)
        {
            yield return folder.FullName;
        }
    }
}
