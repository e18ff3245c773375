using System.Text.Json;

namespace Relievo.Scenes;

/// <summary>A JSON value that knows where it was written, so that a message can lead the user to it.</summary>
/// <param name="file">The file's name in messages.</param>
/// <param name="parent">The object or array that holds it.</param>
/// <param name="key">Its key in an object.</param>
/// <param name="line">Counted from 1.</param>
/// <param name="kind">Its first token.</param>
/// <param name="text">The content of a string, or any other plain value as it was typed.</param>
internal sealed class JsonText(string file, JsonText? parent, string? key, int line, JsonTokenType kind, string text)
{
    public JsonText? Parent => parent;

    public string? Key => key;

    public int Line => line;

    public JsonTokenType Kind => kind;

    public string Text => text;

    public List<JsonText> Children { get; } = [];

    public JsonText Root => Parent?.Root ?? this;

    /// <summary>As in <c>objects[2].scale</c>.</summary>
    public string Path => (Parent, Key) switch
    {
        (null, _) => "",
        (_, null) => $"{Parent.Path}[{Parent.Children.IndexOf(this)}]",
        ({ Parent: null }, _) => Key,
        _ => $"{Parent.Path}.{Key}",
    };

    public JsonText? this[string name] => Children.Find(child => child.Key == name);

    public InputException Error(string message, Exception? cause = null) => new($"'{file}' line {Line}: {message}", cause);

    /// <summary>The members of an object, none of which may be given twice.</summary>
    public List<JsonText> Members()
    {
        if (Kind != JsonTokenType.StartObject)
        {
            throw Error($"{(Parent is null ? "a scene" : $"'{Path}'")} needs keys and values between {{ and }}.");
        }

        Dictionary<string, int> lineOfKey = [];
        foreach (JsonText child in Children)
        {
            if (!lineOfKey.TryAdd(child.Key!, child.Line))
            {
                throw child.Error(
                    $"{Spelling.Quote(child.Path)} is also given on line {lineOfKey[child.Key!]}. Remove one of them.");
            }
        }

        return Children;
    }
}
