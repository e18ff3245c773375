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
