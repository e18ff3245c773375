namespace Relievo.Assets;

/// <summary>Lets a dictionary serve as a cache of what has been read, on one thread.</summary>
internal static class Caches
{
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> cache, TKey key, Func<TKey, TValue> create)
        where TKey : notnull
    {
        if (!cache.TryGetValue(key, out TValue? value))
        {
            value = create(key);
            cache[key] = value;
        }

        return value;
    }
}
