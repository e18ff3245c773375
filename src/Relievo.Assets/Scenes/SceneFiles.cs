using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>Reads scenes.</summary>
public static class SceneFiles
{
    private const string BuiltInSuffix = ".scene.json";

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
        string source = FindSource(input);
        if (BuiltInNames.Contains(source))
        {
            return Parse(source, EmbeddedText.Read(typeof(SceneFiles).Assembly, source + BuiltInSuffix), folder: null);
        }

        if (File.Exists(source) && Path.GetExtension(source).ToLowerInvariant() is ".json" or ".jsonc")
        {
            return Read(input, Path.GetDirectoryName(source)) with { File = source };
        }

        bool isMaterial = !Sources.IsFile(source) || (namesHeight && ModelFolder.ZipOf(source) == source);
        if (!isMaterial && ModelPaths.FindModel(source) is string model)
        {
            return new SceneDocument { Objects = [new ObjectEntry { Mesh = model }] };
        }

        if (!isMaterial)
        {
            InputKinds.RefuseUnknownFile(source);
        }

        return SceneDocument.OnPlane(new MaterialEntry { Source = source });
    }

    internal static SceneDocument Parse(string name, string text, string? folder)
    {
        // A later version's keys are no misspellings, so the version is looked at before them.
        JsonText json = JsonTextReader.Parse(name, text);
        if (json["version"] is JsonText version && int.TryParse(version.Text, out int number)
            && number > SceneDocument.CurrentVersion)
        {
            throw version.Error(
                $"'version' is {number}, and this Relievo reads up to {SceneDocument.CurrentVersion}. Update Relievo.");
        }

        return (SceneDocument)SceneKeys.Document.Read(json, folder) with { Name = name, Text = folder is null ? null : json };
    }

    /// <summary>Writes a scene file, with paths relative to it and without the keys that have their defaults.</summary>
    internal static void Save(string path, SceneDocument document)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        AtomicFile.WriteAllText(path, ReadableJson.Format(SceneKeys.Document.Write(document, folder)));
    }

    /// <summary>The JSON Schema of scene files, as it is published.</summary>
    internal static string Schema()
    {
        JsonObject schema = SceneKeys.Document.Schema();
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", $"Relievo scene, version {SceneDocument.CurrentVersion}");
        schema.Insert(2, "allowTrailingCommas", true);
        schema.Insert(2, "allowComments", true);
        return ReadableJson.Format(schema);
    }

    private static string FindSource(string input)
    {
        string[] builtIns = [.. MaterialEntry.BuiltInNames, .. BuiltInNames];
        string? builtIn = SourceValues.FindBuiltIn(input, builtIns);

        // A path that the user types may be on a network share, unlike one that a file refers to.
        if (Path.Exists(input) && (builtIn is null || !InputKinds.IsExport(input)))
        {
            return Path.GetFullPath(input);
        }

        return builtIn
            ?? ModelPaths.InZip(input, Environment.CurrentDirectory)
            ?? throw new InputException($"cannot read '{input}': there is no such file, folder or built-in. {Remedy()}");

        string Remedy()
        {
            if (ReferencedFiles.IsRemote(input))
            {
                return "Nothing is fetched from a network: download it first.";
            }

            return NearestInput(input, builtIns) is string nearest
                ? $"Did you mean '{nearest}'?"
                : $"Check the path, or use one of {string.Join(", ", builtIns)}.";
        }
    }

    /// <summary>The file beside a mistyped path, or else the built-in, that has the nearest name.</summary>
    private static string? NearestInput(string input, string[] builtIns)
    {
        string path = Path.TrimEndingDirectorySeparator(input);
        string typedFolder = Path.GetDirectoryName(path) ?? "";
        string folder = typedFolder == "" ? "." : typedFolder;
        if (!Directory.Exists(folder))
        {
            return null;
        }

        IEnumerable<string> names = Directory.EnumerateFileSystemEntries(folder, "*", new EnumerationOptions())
            .Take(Limits.FileCount)
            .Select(entry => Path.GetFileName(entry))
            .Order(StringComparer.Ordinal);
        string? nearest = Spelling.Nearest(Path.GetFileName(path), typedFolder == "" ? names.Concat(builtIns) : names);
        return nearest is null ? null : Path.Join(typedFolder, nearest);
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
            bool isBadEscape =
                fault.InnerException is JsonException && fault.Message.Contains("backslash", StringComparison.Ordinal);
            bool hasBackslashInLetter = bytes.Zip(bytes.Skip(1)).Any(pair => pair.First >= 0x80 && pair.Second == '\\');
            string cause = isBadEscape && hasBackslashInLetter
                ? $"'{path}' is not saved as UTF-8, but in an encoding such as Shift-JIS, whose letters are misread here."
                : $"{fault.Message} The file is also not saved as UTF-8, so letters outside ASCII may be misread.";
            throw new InputException($"{cause} Save it as UTF-8.", fault);
        }
    }
}
