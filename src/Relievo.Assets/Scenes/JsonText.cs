using System.Text;
using System.Text.Json;

namespace Relievo.Assets;

/// <summary>A JSON value that knows where it was written, so that a message can lead the user to it.</summary>
/// <param name="file">The file's name in messages.</param>
/// <param name="parent">The object or array that holds it.</param>
/// <param name="key">Its key in an object.</param>
/// <param name="line">Counted from 1.</param>
/// <param name="kind">Its first token.</param>
internal sealed class JsonText(string file, JsonText? parent, string? key, int line, JsonTokenType kind)
{
    public JsonText? Parent => parent;

    public string? Key => key;

    public int Line => line;

    public JsonTokenType Kind => kind;

    /// <summary>The content of a string, or any other plain value as it was typed.</summary>
    public string Text { get; private set; } = "";

    public List<JsonText> Children { get; } = [];

    public JsonText Root => Parent?.Root ?? this;

    /// <summary>As in <c>objects[2].scale</c>.</summary>
    public string Path => Parent is null ? ""
        : Key is null ? $"{Parent.Path}[{Parent.Children.IndexOf(this)}]"
        : Parent.Parent is null ? Key : $"{Parent.Path}.{Key}";

    public JsonText? this[string name] => Children.Find(child => child.Key == name);

    public static JsonText Parse(string file, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text.Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd('\0', '\u001a'));
        var reader = new Utf8JsonReader(bytes, new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = Limits.Nesting,
        });
        (JsonText? root, JsonText? open, string? key, int line, int counted) = (null, null, null, 1, 0);
        try
        {
            while (!string.IsNullOrWhiteSpace(text) && reader.Read())
            {
                line += bytes.AsSpan(counted..(int)reader.TokenStartIndex).Count((byte)'\n');
                counted = (int)reader.TokenStartIndex;
                switch (reader.TokenType)
                {
                    case JsonTokenType.PropertyName:
                        key = reader.GetString();
                        break;
                    case JsonTokenType.EndObject or JsonTokenType.EndArray:
                        open = open!.Parent;
                        break;
                    default:
                        var value = new JsonText(file, open, key, line, reader.TokenType);
                        value.Text = value.Kind == JsonTokenType.String
                            ? reader.GetString()!
                            : Encoding.UTF8.GetString(reader.ValueSpan);
                        open?.Children.Add(value);
                        (root, key) = (root ?? value, null);
                        open = value.Kind is JsonTokenType.StartObject or JsonTokenType.StartArray ? value : open;
                        break;
                }
            }
        }
        catch (Exception invalid) when (invalid is JsonException or InvalidOperationException)
        {
            long at = (invalid as JsonException)?.LineNumber + 1 ?? line;
            string near = (key ?? open?.Children.LastOrDefault()?.Key ?? open?.Key) is string last
                ? $" near {Spelling.Quote(last)}"
                : "";
            throw new InputException($"'{file}' line {at}: the JSON is broken{near}. {Remedy(invalid.Message)}", invalid);
        }

        return root ?? throw new InputException(
            $"'{file}' is empty. A scene file starts as {{ \"version\": 1, \"objects\": [] }}.");
    }

    public InputException Error(string message, Exception? cause = null) => new($"'{file}' line {Line}: {message}", cause);

    /// <summary>The members of an object, none of which may be given twice.</summary>
    public List<JsonText> Members()
    {
        if (Kind != JsonTokenType.StartObject)
        {
            throw Error($"{(Parent is null ? "a scene" : $"'{Path}'")} needs keys and values between {{ and }}.");
        }

        var seen = new Dictionary<string, int>();
        return Children.Find(child => !seen.TryAdd(child.Key!, child.Line)) is JsonText again
            ? throw again.Error($"{Spelling.Quote(again.Path)} is also given on line {seen[again.Key!]}. Remove one of them.")
            : Children;
    }

    // The reader's own messages speak to programmers, of its options and states.
    private static string Remedy(string message) => message switch
    {
        _ when message.Contains("escapable", StringComparison.Ordinal)
            || message.Contains("hex digit", StringComparison.Ordinal) =>
            "In a path, write / or \\\\ for each backslash.",
        _ when message.Contains("maximum configured depth", StringComparison.Ordinal) =>
            $"It is nested past the limit of {Limits.Nesting} levels.",
        _ when message.Contains("after a value", StringComparison.Ordinal) =>
            "A comma may be missing, here or on the line before.",
        _ when message.Contains("depth to be zero", StringComparison.Ordinal)
            || message.Contains("end of data", StringComparison.Ordinal) =>
            "The file ends too soon: close each quote and bracket.",
        _ when message.Contains("property name", StringComparison.Ordinal) =>
            "Write each key in straight double quotes, then a colon.",
        _ => "Write text in straight double quotes and numbers as 0.5, and match each bracket.",
    };
}
