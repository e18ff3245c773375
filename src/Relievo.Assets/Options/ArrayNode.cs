using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Relievo.Assets;

/// <summary>A JSON array of at most <paramref name="most"/> items of one kind.</summary>
internal sealed class ArrayNode<T>(SchemaNode<T> item, int most = 100_000) : SchemaNode<ImmutableArray<T>>
{
    /// <summary>Whether a single item may stand without brackets.</summary>
    public bool OrOne { get; init; }

    /// <summary>A key of the items whose value must grow from each to the next.</summary>
    public (string Key, Func<T, float> Get)? RisingBy { get; init; }

    public override object Read(JsonText json, string? folder)
    {
        bool isArray = json.Kind == JsonTokenType.StartArray;
        if (!isArray && !OrOne)
        {
            throw json.Error($"'{json.Path}' needs a list between [ and ].");
        }

        List<JsonText> children = isArray ? json.Children : [json];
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
