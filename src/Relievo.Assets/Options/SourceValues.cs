using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>The values of options and keys that name a file or a built-in. See <see cref="Sources"/>.</summary>
internal static class SourceValues
{
    private const string AnyText = """{ "type": "string" }""";

    public static Value<string> Mesh { get; } =
        FileOrBuiltIn(BuiltInMeshes.Names, "an existing glTF or OBJ file, its folder", ModelPaths.IsMesh);

    public static Value<string> Material { get; } =
        FileOrBuiltIn([.. MaterialEntry.BuiltInNames], "an existing folder, zip or image", _ => true);

    public static Value<string> Sky { get; } = Existing("FILE", "an existing image or folder", _ => true);

    public static Value<string> Image { get; } = Existing("FILE", "an existing image", File.Exists);

    public static Value<string> Folder { get; } = Existing("DIR", "an existing folder", Directory.Exists);

    public static Value<string> Map { get; } =
        new("FILE[:CHANNEL]", "a file, with or without a channel, or none", ParseMap, Relative, AnyText);

    /// <summary>The built-in that a text names, with or without its prefix; null for none.</summary>
    public static string? FindBuiltIn(string text, IEnumerable<string> builtIns)
    {
        string name = IsPrefixed(text) ? text[Sources.BuiltInPrefix.Length..] : text;
        return builtIns.FirstOrDefault(builtIn => builtIn.Equals(name, StringComparison.OrdinalIgnoreCase));
    }

    private static bool IsPrefixed(string text) => text.StartsWith(Sources.BuiltInPrefix, StringComparison.Ordinal);

    private static string? FindFile(string text, string? folder, Func<string, bool> suits) =>
        folder is not null && ReferencedFiles.Find(folder, text) is string path && suits(path) ? path : null;

    /// <summary>Looks for a file, then for a built-in, then for a model inside a zip.</summary>
    private static string? Resolve(string text, string? folder, IEnumerable<string> builtIns, Func<string, bool> suits)
    {
        string? file = IsPrefixed(text) ? null : FindFile(text, folder, suits);
        string? builtIn = FindBuiltIn(text, builtIns);
        string? source = file is null || (builtIn is not null && InputKinds.IsExport(file)) ? builtIn : file;
        if (source is not null || folder is null)
        {
            return source;
        }

        return ModelPaths.InZip(text, folder) is string zipped && suits(zipped) ? zipped : null;
    }

    private static string? ParseMap(string text, string? folder)
    {
        if (text == "" || text.Contains('\0') || ReferencedFiles.IsRemote(text))
        {
            return null;
        }

        string name = MapSource.Parse(text).File;
        string channel = text[name.Length..];
        string? path = MaterialEntry.IsNone(text) ? null : FindFile(name, folder, _ => true);

        // A name that is no file here may yet be one inside the material's folder or zip, so it is kept as typed.
        return path is null ? text : path + channel;
    }

    private static Value<string> Existing(string hint, string expected, Func<string, bool> suits) =>
        new(hint, expected, (text, folder) => FindFile(text, folder, suits), Relative, AnyText);

    private static Value<string> FileOrBuiltIn(IReadOnlyList<string> builtIns, string expectedFile, Func<string, bool> suits)
    {
        return new Value<string>(
            hint: string.Join('|', builtIns.Append("FILE")),
            expected: $"{expectedFile} or one of {string.Join(", ", builtIns)}",
            parse: (text, folder) => Resolve(text, folder, builtIns, suits),
            write: Write,
            schema: $$"""{ "type": "string", "examples": {{Values.Quoted(builtIns)}} }""")
        { Words = builtIns };

        JsonNode Write(string source, string folder)
        {
            if (Sources.IsFile(source))
            {
                return Relative(source, folder);
            }

            bool isHiddenByFile = folder != "" && Resolve(source, folder, builtIns, suits) != source;
            return isHiddenByFile ? Sources.Typed(source) : source;
        }
    }

    private static JsonNode Relative(string path, string folder) =>
        Sources.IsFile(path) ? Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/') : path;
}
