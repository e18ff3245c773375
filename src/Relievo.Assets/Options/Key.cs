namespace Relievo.Assets;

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
