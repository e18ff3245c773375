using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>JSON for scripts that a person can read too: indented, and with names in any script left as they are.</summary>
internal static class JsonOutput
{
    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> describe) => [.. items.Select(describe)];

    public static string Text(JsonNode root)
    {
        using var stream = new MemoryStream();
        var options =
            new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(stream, options))
        {
            root.WriteTo(writer);
        }

        return Encoding.UTF8.GetString(stream.ToArray()) + "\n";
    }
}
