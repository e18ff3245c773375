using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>The list of the files that exports have put in a folder, with the hash that each had then.</summary>
internal static class ExportManifest
{
    /// <summary>Engines and editors pass over a name that begins with a dot.</summary>
    public const string FileName = ".relievo-export.json";

    private const int FormatVersion = 1;

    /// <summary>Whether an export has ever put a file of this name in the folder.</summary>
    public static bool Lists(string folder, string name) => Read(folder).ContainsKey(name);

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
        var hashes = new SortedDictionary<string, string>(StringComparer.Ordinal);
        try
        {
            if (File.Exists(path) && JsonNode.Parse(TextFiles.Read(path)) is JsonObject json
                && (int?)json["version"] == FormatVersion)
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
}
