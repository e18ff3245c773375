using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>Lays JSON out as a person would, for files that people edit: whatever fits on one line stays on one.</summary>
internal static class ReadableJson
{
    private const int LineLength = 128;

    private static readonly JsonSerializerOptions Unescaped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Format(JsonNode root)
    {
        var text = new StringBuilder();
        AppendOnSeveralLines(text, root, indent: "");
        return text.Append('\n').ToString();
    }

    private static void AppendOnSeveralLines(StringBuilder text, JsonNode container, string indent)
    {
        string childIndent = indent + "  ";
        text.Append(container is JsonArray ? '[' : '{');
        foreach ((int index, (string label, JsonNode child)) in Children(container).Index())
        {
            text.Append(index > 0 ? ",\n" : "\n").Append(childIndent).Append(label);
            string line = OnOneLine(child);
            if (child is JsonValue || childIndent.Length + label.Length + line.Length < LineLength)
            {
                text.Append(line);
            }
            else
            {
                AppendOnSeveralLines(text, child, childIndent);
            }
        }

        text.Append('\n').Append(indent).Append(container is JsonArray ? ']' : '}');
    }

    private static string OnOneLine(JsonNode node)
    {
        if (node is JsonValue or JsonObject { Count: 0 })
        {
            return node.ToJsonString(Unescaped);
        }

        string children = string.Join(", ", Children(node).Select(child => child.Label + OnOneLine(child.Node)));
        return node is JsonArray ? $"[{children}]" : $"{{ {children} }}";
    }

    /// <summary>A member's label is its quoted key and a colon. An array's items have none.</summary>
    private static IEnumerable<(string Label, JsonNode Node)> Children(JsonNode container) => container is JsonArray array
        ? array.Select(item => ("", item!))
        : container.AsObject().Select(member => (JsonValue.Create(member.Key).ToJsonString(Unescaped) + ": ", member.Value!));
}
