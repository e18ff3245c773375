using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>
/// The values that name a file or a built-in. A file wins over a built-in of its name, unless that is prefixed.
/// </summary>
internal static class Sources
{
    private const string BuiltInPrefix = "builtin:", AnyText = """{ "type": "string" }""";

    public static Value<string> Mesh { get; } =
        FileOr(BuiltInMeshes.Names, "an existing glTF or OBJ file, its folder", ModelFiles.IsMesh);

    public static Value<string> Material { get; } =
        FileOr([.. MaterialEntry.BuiltInNames], "an existing folder, zip or image", _ => true);

    public static Value<string> Sky { get; } = new("FILE", "an existing image or folder",
        (text, folder) => folder is null ? null : ReferencedFiles.Find(folder, text), Relative, AnyText);

    public static Value<string> Image { get; } = new("FILE", "an existing image",
        (text, folder) => folder is not null && ReferencedFiles.Find(folder, text) is var path && File.Exists(path) ? path : null,
        Relative, AnyText);

    public static Value<string> Folder { get; } = new("DIR", "an existing folder",
        (text, folder) =>
            folder is not null && ReferencedFiles.Find(folder, text) is var path && Directory.Exists(path) ? path : null,
        Relative, AnyText);

    /// <summary>A name that is no file here may yet be one inside the material's folder or zip, so it is kept as typed.</summary>
    public static Value<string> Map { get; } = new("FILE[:CHANNEL]", "a file, with or without a channel, or none",
        (text, folder) =>
        {
            string name = MapSource.Parse(text).File;
            return text == "" || text.Contains('\0') || ReferencedFiles.IsRemote(text) ? null
                : folder is not null && !MaterialEntry.IsNone(text) && ReferencedFiles.Find(folder, name) is string path
                    ? path + text[name.Length..]
                : text;
        },
        Relative, AnyText);

    /// <summary>The full path of a file, or the name of a built-in; null for neither.</summary>
    public static string? Resolve(string text, string? folder, IEnumerable<string> builtIns, Func<string, bool> suits)
    {
        bool prefixed = text.StartsWith(BuiltInPrefix, StringComparison.Ordinal);
        string? builtIn = builtIns.FirstOrDefault(name =>
            name.Equals(prefixed ? text[BuiltInPrefix.Length..] : text, StringComparison.OrdinalIgnoreCase));
        return !prefixed && folder is not null && ReferencedFiles.Find(folder, text) is string path && suits(path)
            ? path
            : builtIn ?? (folder is not null && ModelFiles.InZip(text, folder) is string zipped && suits(zipped) ? zipped : null);
    }

    public static bool IsFile(string source) => Path.IsPathRooted(source);

    public static string NameOf(string source) => Path.GetFileName(Path.TrimEndingDirectorySeparator(source));

    /// <summary>The text that names a source whatever files lie about.</summary>
    public static string Typed(string source) => IsFile(source) ? source : BuiltInPrefix + source;

    /// <summary>A full path as the user would type it here.</summary>
    public static string Shown(string path) =>
        Path.GetRelativePath(".", path) is string relative && !relative.StartsWith("..", StringComparison.Ordinal)
            ? relative
            : path;

    private static Value<string> FileOr(IReadOnlyList<string> builtIns, string file, Func<string, bool> suits) => new(
        string.Join('|', builtIns.Append("FILE")), $"{file} or one of {string.Join(", ", builtIns)}",
        (text, folder) => Resolve(text, folder, builtIns, suits),
        (source, folder) => IsFile(source) ? Relative(source, folder)
            : folder != "" && Resolve(source, folder, builtIns, suits) != source ? Typed(source)
            : source,
        $$"""{ "type": "string", "examples": {{Values.Quoted(builtIns)}} }""")
    { Words = builtIns };

    private static JsonNode Relative(string path, string folder) =>
        IsFile(path) ? Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/') : path;
}
