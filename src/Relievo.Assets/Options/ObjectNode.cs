using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>
/// A JSON object with known keys. Those that keep the value they have in <paramref name="blank"/> are not written.
/// </summary>
internal sealed class ObjectNode<T>(T blank, IReadOnlyList<Key<T>> keys) : SchemaNode<T>
    where T : notnull
{
    public IReadOnlyList<string> Required { get; init; } = [];

    /// <summary>Says what is wrong with the keys taken together, if anything.</summary>
    public Func<T, string?>? Check { get; init; }

    /// <summary>Whether the first key's value may stand for the whole object, as a file's name does for a material.</summary>
    public bool OrFirstValue { get; init; }

    public override object Read(JsonText json, string? folder)
    {
        if (OrFirstValue && json.Kind != JsonTokenType.StartObject)
        {
            return keys[0].Set(blank, keys[0].Node.Read(json, folder));
        }

        T result = blank;
        foreach (JsonText member in json.Members())
        {
            Key<T> key = keys.FirstOrDefault(key => key.Name == member.Key) ?? throw member.Error(
                $"unknown key {Spelling.Quote(member.Key!)}{(json.Parent is null ? "" : $" in '{json.Path}'")}. "
                + SceneKeys.Advise(member.Key!, [.. keys.Select(key => key.Name)]));
            result = key.Set(result, key.Node.Read(member, folder));
        }

        string? fault = Required.FirstOrDefault(name => json[name] is null) is string missing
            ? $"the key '{missing}' is missing. Add it."
            : Check?.Invoke(result);
        return fault is null ? result : throw json.Error(json.Parent is null ? fault : $"in '{json.Path}', {fault}");
    }

    public override JsonNode Write(object value, string folder)
    {
        var json = new JsonObject();
        foreach (Key<T> key in keys)
        {
            JsonNode? written = Written(key, (T)value, folder);
            if (written is not null
                && (Required.Contains(key.Name) || !JsonNode.DeepEquals(written, Written(key, blank, folder))))
            {
                json[key.Name] = written;
            }
        }

        return json;
    }

    public override JsonObject Schema()
    {
        var properties = new JsonObject();
        foreach (Key<T> key in keys)
        {
            JsonObject schema = key.Node.Schema();
            schema.Insert(0, "description", key.Help);
            if (key.Node is IOptionValue && !Required.Contains(key.Name) && Written(key, blank, "") is JsonNode usual)
            {
                schema["default"] = usual;
            }

            properties[key.Name] = schema;
        }

        var result = new JsonObject { ["type"] = "object", ["additionalProperties"] = false, ["properties"] = properties };
        if (Required.Count > 0)
        {
            result.Insert(1, "required", new JsonArray([.. Required.Select(name => JsonValue.Create(name))]));
        }

        return OrFirstValue ? new JsonObject { ["anyOf"] = new JsonArray(result, keys[0].Node.Schema()) } : result;
    }

    private static JsonNode? Written(Key<T> key, T owner, string folder) =>
        key.Get(owner) is object value ? key.Node.Write(value, folder) : null;
}
