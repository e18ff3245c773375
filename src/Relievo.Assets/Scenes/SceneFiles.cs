using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>Reads scenes.</summary>
public static class SceneFiles
{
    private const string BuiltInSuffix = ".scene.json";
    private const int LineLength = 128;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The names of the scenes that are embedded in this library.</summary>
    internal static IEnumerable<string> BuiltInNames => typeof(SceneFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.EndsWith(BuiltInSuffix, StringComparison.Ordinal))
        .Select(name => name[..^BuiltInSuffix.Length]);

    /// <summary>Loads whatever the <c>relievo</c> tool takes as its input, and all the files that it needs.</summary>
    /// <param name="input">A scene file, a model, a material (which is put on a plane), or the name of a built-in.</param>
    /// <param name="warn">Told of anything doubtful, a line at a time.</param>
    /// <exception cref="InputException">A file is missing or cannot be used.</exception>
    public static LoadedScene Load(string input, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new SceneLoader().Load(Open(input), warn);
    }

    /// <summary>The document that an INPUT stands for. No mesh or map is read yet.</summary>
    /// <param name="input">A path or a built-in's name.</param>
    /// <param name="namesHeight">
    /// Whether an option names the height, so that a zip is a material even if it holds a model.
    /// </param>
    internal static SceneDocument Open(string input, bool namesHeight = false)
    {
        string[] builtIns = [.. MaterialEntry.BuiltInNames, .. BuiltInNames];

        // The user's own command may name a share; only files may not lead to one.
        string source = Path.Exists(input) ? Path.GetFullPath(input) : Sources.Resolve(input, null, builtIns, _ => false)
            ?? ModelFiles.InZip(input, Environment.CurrentDirectory)
            ?? throw new InputException($"cannot read '{input}': there is no such file, folder or built-in. "
                + (ReferencedFiles.IsRemote(input) ? "Nothing is fetched from a network: download it first."
                    : Spelling.Nearest(input, builtIns) is string nearest ? $"Did you mean '{nearest}'?"
                    : $"Check the path, or use one of {string.Join(", ", builtIns)}."));
        if (BuiltInNames.Contains(source))
        {
            return Parse(source, EmbeddedText.Read(typeof(SceneFiles).Assembly, source + BuiltInSuffix), folder: null);
        }

        if (File.Exists(source) && Path.GetExtension(source).ToLowerInvariant() is ".json" or ".jsonc")
        {
            return Read(input, Path.GetDirectoryName(source)) with { File = source };
        }

        bool isMaterial = !Sources.IsFile(source) || (namesHeight && ModelFolder.ZipOf(source) == source);
        return !isMaterial && ModelFiles.MeantBy(source) is string model
            ? new SceneDocument { Objects = [new ObjectEntry { Mesh = model }] }
            : OnPlane(new MaterialEntry { Source = source });
    }

    internal static SceneDocument OnPlane(MaterialEntry material)
    {
        var document = new SceneDocument { Objects = [new ObjectEntry { Material = "surface" }] };
        return document with { Materials = document.Materials.Add("surface", material) };
    }

    internal static SceneDocument Parse(string name, string text, string? folder)
    {
        // A later version's keys are no misspellings, so the version is looked at before them.
        var json = JsonText.Parse(name, text);
        if (json["version"] is JsonText version && int.TryParse(version.Text, out int number)
            && number > SceneDocument.CurrentVersion)
        {
            throw version.Error(
                $"'version' is {number}, and this Relievo reads up to {SceneDocument.CurrentVersion}. Update Relievo.");
        }

        return (SceneDocument)SceneKeys.Document.Read(json, folder) with { Name = name, Text = folder is null ? null : json };
    }

    /// <summary>Writes a scene file, with paths relative to it and without the keys that have their defaults.</summary>
    internal static void Save(string path, SceneDocument document) =>
        AtomicFile.WriteAllText(path, Format(SceneKeys.Document.Write(document, Path.GetDirectoryName(Path.GetFullPath(path))!)));

    /// <summary>The JSON Schema of scene files, as it is published.</summary>
    internal static string Schema()
    {
        JsonObject schema = SceneKeys.Document.Schema();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"Relievo scene, version {SceneDocument.CurrentVersion}");
        schema.Insert(2, "allowTrailingCommas", true);
        schema.Insert(2, "allowComments", true);
        return Format(schema);
    }

    private static SceneDocument Read(string path, string? folder)
    {
        byte[] bytes = InputFiles.Read(path);
        try
        {
            return Parse(path, TextFiles.Decode(bytes), folder);
        }
        catch (InputException fault) when (TextFiles.IsLegacy(bytes))
        {
            // In Shift-JIS, GBK and Big5 the second byte of a letter may be a backslash, and misread names match no file.
            string cause = fault.InnerException is JsonException && fault.Message.Contains("backslash", StringComparison.Ordinal)
                && bytes.Zip(bytes.Skip(1)).Any(pair => pair is ( >= 0x80, (byte)'\\'))
                    ? $"'{path}' is not saved as UTF-8, but in an encoding such as Shift-JIS, whose letters are misread here."
                    : $"{fault.Message} The file is also not saved as UTF-8, so letters outside ASCII may be misread.";
            throw new InputException($"{cause} Save it as UTF-8.", fault);
        }
    }

    // As a person would lay it out: whatever fits on one line stays on one.
    private static string Format(JsonNode root)
    {
        var text = new StringBuilder();
        Append("", root, "");
        return text.Append('\n').ToString();

        void Append(string label, JsonNode node, string indent)
        {
            string flat = Flat(node);
            if (node is JsonValue || (node != root && indent.Length + label.Length + flat.Length < LineLength))
            {
                text.Append(indent).Append(label).Append(flat);
                return;
            }

            text.Append(indent).Append(label).Append(flat[0]);
            foreach ((int index, (string key, JsonNode child)) in Children(node).Index())
            {
                text.Append(index > 0 ? ",\n" : "\n");
                Append(key, child, indent + "  ");
            }

            text.Append('\n').Append(indent).Append(flat[^1]);
        }

        static string Flat(JsonNode node) => node is JsonValue or JsonObject { Count: 0 } ? node.ToJsonString(Readable)
            : (node is JsonArray ? "[" : "{ ") + string.Join(", ", Children(node).Select(child => child.Label + Flat(child.Node)))
                + (node is JsonArray ? "]" : " }");

        static IEnumerable<(string Label, JsonNode Node)> Children(JsonNode node) => node is JsonArray list
            ? list.Select(item => ("", item!))
            : node.AsObject().Select(pair => (JsonValue.Create(pair.Key).ToJsonString(Readable) + ": ", pair.Value!));
    }
}
