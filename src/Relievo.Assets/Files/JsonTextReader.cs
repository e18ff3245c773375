using System.Text;
using System.Text.Json;

namespace Relievo.Assets;

/// <summary>Parses JSON that a person wrote, with comments and trailing commas, and keeps each value's line.</summary>
internal sealed class JsonTextReader
{
    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = Limits.Nesting,
    };

    private readonly string _file;
    private JsonText? _root;

    // The innermost object or array that is still open, and the key whose value comes next.
    private JsonText? _container;
    private string? _key;
    private int _line = 1;

    private JsonTextReader(string file) => _file = file;

    /// <param name="file">The file's name in messages.</param>
    /// <param name="text">Its content.</param>
    public static JsonText Parse(string file, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw Empty(file);
        }

        // Some programs end a text file with NUL or with DOS's end-of-file mark.
        string cleaned = text.Replace("\r\n", "\n").Replace('\r', '\n').TrimEnd('\0', '\u001a');
        var reader = new JsonTextReader(file);
        try
        {
            return reader.Read(Encoding.UTF8.GetBytes(cleaned));
        }
        catch (Exception invalid) when (invalid is JsonException or InvalidOperationException)
        {
            throw reader.Explain(invalid);
        }
    }

    private static InputException Empty(string file) =>
        new($"'{file}' is empty. A scene file starts as {{ \"version\": 1, \"objects\": [] }}.");

    private JsonText Read(byte[] bytes)
    {
        var tokens = new Utf8JsonReader(bytes, Lenient);
        int previousStart = 0;
        while (tokens.Read())
        {
            int start = (int)tokens.TokenStartIndex;
            _line += bytes.AsSpan(previousStart..start).Count((byte)'\n');
            previousStart = start;
            switch (tokens.TokenType)
            {
                case JsonTokenType.PropertyName:
                    _key = tokens.GetString();
                    break;
                case JsonTokenType.EndObject or JsonTokenType.EndArray:
                    _container = _container!.Parent;
                    break;
                case JsonTokenType.String:
                    AddValue(tokens.TokenType, tokens.GetString()!);
                    break;
                default:
                    AddValue(tokens.TokenType, Encoding.UTF8.GetString(tokens.ValueSpan));
                    break;
            }
        }

        return _root ?? throw Empty(_file);
    }

    private void AddValue(JsonTokenType kind, string text)
    {
        var value = new JsonText(_file, _container, _key, _line, kind, text);
        _container?.Children.Add(value);
        _root ??= value;
        _key = null;
        if (kind is JsonTokenType.StartObject or JsonTokenType.StartArray)
        {
            _container = value;
        }
    }

    private InputException Explain(Exception invalid)
    {
        long line = (invalid as JsonException)?.LineNumber + 1 ?? _line;
        string? lastKey = _key ?? _container?.Children.LastOrDefault()?.Key ?? _container?.Key;
        string near = lastKey is null ? "" : $" near {Spelling.Quote(lastKey)}";
        return new InputException($"'{_file}' line {line}: the JSON is broken{near}. {Remedy(invalid.Message)}", invalid);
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
