using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>The form of a value in a scene file. Reading, writing and the published schema all follow from it.</summary>
internal abstract class SchemaNode
{
    /// <param name="json">The value.</param>
    /// <param name="folder">What paths are relative to; null in a built-in scene, which has no files.</param>
    public abstract object Read(JsonText json, string? folder);

    public abstract JsonNode Write(object value, string folder);

    public abstract JsonObject Schema();
}

/// <summary>A node whose values are of one type, which lets a <see cref="Key{TOwner}"/> be checked by the compiler.</summary>
internal abstract class SchemaNode<T> : SchemaNode;

/// <summary>One setting of an entry, under the name that it has both in scene files and, where it is one, as an option.</summary>
internal sealed record Key<TOwner>(string Name, SchemaNode Node, string Help, Func<TOwner, object?> Get,
    Func<TOwner, object, TOwner> Set)
{
    public static Key<TOwner> Of<T>(string name, SchemaNode<T> node, Func<TOwner, object?> get, Func<TOwner, T, TOwner> set,
        string help) =>
        new(name, node, help, get, (owner, value) => set(owner, (T)value));

    /// <summary>The same key, on a record that holds the owner.</summary>
    public Key<TOuter> Within<TOuter>(Func<TOuter, TOwner> get, Func<TOuter, TOwner, TOuter> set) =>
        new(Name, Node, Help, outer => Get(get(outer)), (outer, value) => set(outer, Set(get(outer), value)));
}

/// <summary>
/// A JSON object with known keys. Those that keep the value they have in <paramref name="blank"/> are not written.
/// </summary>
internal sealed class Group<T>(T blank, IReadOnlyList<Key<T>> keys) : SchemaNode<T>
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

/// <summary>A JSON array of at most <paramref name="most"/> items of one kind.</summary>
internal sealed class ListOf<T>(SchemaNode<T> item, int most = 100_000) : SchemaNode<ImmutableArray<T>>
{
    /// <summary>Whether a single item may stand without brackets.</summary>
    public bool OrOne { get; init; }

    /// <summary>A key of the items whose value must grow from each to the next.</summary>
    public (string Key, Func<T, float> Get)? RisingBy { get; init; }

    public override object Read(JsonText json, string? folder)
    {
        List<JsonText> children = json.Kind == JsonTokenType.StartArray ? json.Children
            : OrOne ? [json]
            : throw json.Error($"'{json.Path}' needs a list between [ and ].");
        if (children.Count > most)
        {
            throw json.Error($"'{json.Path}' is past the limit of {most} entries. Remove some.");
        }

        ImmutableArray<T> items = [.. children.Select(child => (T)item.Read(child, folder))];
        for (int i = 1; i < items.Length; i++)
        {
            if (RisingBy is (string key, Func<T, float> get) && get(items[i]) <= get(items[i - 1]))
            {
                throw children[i].Error($"'{children[i].Path}.{key}' is not later than the one before. Put the list in order.");
            }
        }

        return items;
    }

    public override JsonNode Write(object value, string folder) => OrOne && (ImmutableArray<T>)value is [T one]
        ? item.Write(one, folder)
        : new JsonArray([.. ((ImmutableArray<T>)value).Select(entry => item.Write(entry!, folder))]);

    public override JsonObject Schema()
    {
        var list = new JsonObject { ["type"] = "array", ["maxItems"] = most, ["items"] = item.Schema() };
        return OrOne ? new JsonObject { ["anyOf"] = new JsonArray(item.Schema(), list) } : list;
    }
}

/// <summary>A JSON object whose keys the user chooses.</summary>
internal sealed class Named<T>(SchemaNode<T> item) : SchemaNode<ImmutableSortedDictionary<string, T>>
{
    public override object Read(JsonText json, string? folder) =>
        json.Members()
            .ToImmutableSortedDictionary(member => member.Key!, member => (T)item.Read(member, folder), StringComparer.Ordinal);

    public override JsonNode Write(object value, string folder) => new JsonObject(((ImmutableSortedDictionary<string, T>)value)
        .Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)item.Write(pair.Value!, folder))));

    public override JsonObject Schema() => new() { ["type"] = "object", ["additionalProperties"] = item.Schema() };
}
