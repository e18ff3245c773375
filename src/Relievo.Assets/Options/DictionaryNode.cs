using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>A JSON object whose keys the user chooses.</summary>
internal sealed class DictionaryNode<T>(SchemaNode<T> item) : SchemaNode<ImmutableSortedDictionary<string, T>>
{
    public override object Read(JsonText json, string? folder) =>
        json.Members()
            .ToImmutableSortedDictionary(member => member.Key!, member => (T)item.Read(member, folder), StringComparer.Ordinal);

    public override JsonNode Write(object value, string folder) => new JsonObject(((ImmutableSortedDictionary<string, T>)value)
        .Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)item.Write(pair.Value!, folder))));

    public override JsonObject Schema() => new() { ["type"] = "object", ["additionalProperties"] = item.Schema() };
}
