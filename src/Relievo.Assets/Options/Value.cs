using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>A schema node that can also be typed on the command line.</summary>
internal interface IOptionValue
{
    /// <summary>What stands for the value in help, such as <c>X,Y,Z</c>.</summary>
    string Hint { get; }

    /// <exception cref="InputException">The text is not such a value. The message names the setting.</exception>
    object Parse(string setting, string text);
}

/// <summary>
/// A plain value. A scene file's number, list or boolean is first spelled as the command line would have it, so both go through
/// one parser and one range.
/// </summary>
/// <param name="hint">What stands for the value in help.</param>
/// <param name="expected">Completes "it takes".</param>
/// <param name="parse">From the text and the folder that paths are relative to; null for text that it refuses.</param>
/// <param name="write">The reverse.</param>
/// <param name="schema">JSON Schema.</param>
internal sealed class Value<T>(string hint, string expected, Func<string, string?, object?> parse,
    Func<T, string, JsonNode> write, string schema)
    : SchemaNode<T>, IOptionValue
{
    public string Hint => hint;

    /// <summary>The words from which a correction is suggested.</summary>
    public IEnumerable<string> Words { get; init; } = [];

    public object Parse(string setting, string text) =>
        parse(text, Environment.CurrentDirectory) ?? throw new InputException(Refusal($"`{setting}`", text));

    public override object Read(JsonText json, string? folder)
    {
        string? text = json.Kind switch
        {
            JsonTokenType.String or JsonTokenType.Number => json.Text,
            JsonTokenType.True => "on",
            JsonTokenType.False => "off",
            JsonTokenType.StartArray when json.Children.Count > 1
                && json.Children.All(item => item.Kind == JsonTokenType.Number) =>
                string.Join(',', json.Children.Select(item => item.Text)),
            _ => null,
        };
        return (text is null ? null : parse(text, folder)) ?? throw json.Error(Refusal($"'{json.Path}'", text));
    }

    public override JsonNode Write(object value, string folder) => write((T)value, folder);

    public override JsonObject Schema() => JsonNode.Parse(schema)!.AsObject();

    private string Refusal(string name, string? text)
    {
        if (text is null)
        {
            return $"{name} takes {expected}.";
        }

        if (ReferencedFiles.IsRemote(text))
        {
            return $"{name} cannot be {Spelling.Quote(text)}: nothing is fetched from a network. Use a local copy.";
        }

        string correction = Spelling.Nearest(text, Words) is string nearest ? $" Did you mean '{nearest}'?" : "";
        return $"{name} takes {expected}, not {Spelling.Quote(text)}.{correction}";
    }
}
