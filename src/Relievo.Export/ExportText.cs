using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relievo.Export;

/// <summary>Templates, and numbers and names as the exported files spell them.</summary>
internal static partial class ExportText
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    /// <summary>
    /// An embedded file with each <c>{{key}}</c> filled in. It takes one pass, so a value is never read as a template.
    /// </summary>
    public static string Template(string file, params (string Key, string Value)[] values) => Placeholder().Replace(
        EmbeddedText.Read(typeof(ExportText).Assembly, file),
        match => values.Single(pair => pair.Key == match.Groups[1].Value).Value);

    /// <summary>JSON in ASCII without quotes or angle brackets in its strings, and so safe as JavaScript too.</summary>
    public static string Json(JsonNode json) => NumberList().Replace(
        json.ToJsonString(Indented),
        list => $"[{string.Join(", ", list.Groups[1].Captures.Select(number => number.Value))}]") + "\n";

    /// <summary>A JSON object with a member for each item.</summary>
    public static JsonObject Object<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode?> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), value(item))));

    public static JsonArray Array(params IEnumerable<float> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonArray Array(Vector3 vector) => Array(vector.X, vector.Y, vector.Z);

    /// <summary>A float literal, with every digit that it needs, in any of the languages.</summary>
    public static string Number(float value)
    {
        // Adding zero turns −0 into 0.
        string text = (value + 0).ToString("R", CultureInfo.InvariantCulture).ToLowerInvariant();
        return text.AsSpan().ContainsAny('.', 'e') ? text : text + ".0";
    }

    public static string Numbers(params IEnumerable<float> values) => string.Join(", ", values.Select(Number));

    public static string Flag(bool value) => value ? "1" : "0";

    /// <summary>A name on one line.</summary>
    public static string OneLine(string name) =>
        string.Concat(name.Select(c => char.IsControl(c) || char.IsWhiteSpace(c) ? ' ' : c));

    /// <summary>A name as text in HTML or Markdown: whatever could be markup in either becomes a character reference.</summary>
    public static string EscapeMarkup(string name) => Markup().Replace(OneLine(name), sign => $"&#{(int)sign.Value[0]};");

    // ASCII punctuation, but for hyphens, and underscores within a word.
    [GeneratedRegex(@"(?!-|(?<=[^\W_])_[^\W_])[!-/:-@\[-`{-~]")]
    private static partial Regex Markup();

    [GeneratedRegex(@"\{\{([\w-]+)\}\}")]
    private static partial Regex Placeholder();

    // An array of numbers, one a line, as the JSON writer indents it.
    [GeneratedRegex(@"\[(?:\n *(-?\d[\d.eE+-]*),?)+\n *\]")]
    private static partial Regex NumberList();
}
