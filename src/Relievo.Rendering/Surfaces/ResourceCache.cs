namespace Relievo.Rendering;

/// <summary>What was made for earlier frames, by the key that it was made from. What goes unused is disposed.</summary>
internal sealed class ResourceCache : IDisposable
{
    // Long enough for callers that alternate between a few settings; short enough that an animation's meshes do not pile up.
    private const int FramesKept = 6;

    private readonly Dictionary<(Type, object), (object Value, long Used)> _entries = [];
    private long _frame;

    public T Get<T>(object key, Func<T> make)
        where T : class
    {
        T value = _entries.TryGetValue((typeof(T), key), out (object Value, long) entry) ? (T)entry.Value : make();
        _entries[(typeof(T), key)] = (value, _frame);
        return value;
    }

    public void EndFrame() => Evict(_frame++ - FramesKept);

    public void Dispose() => Evict(long.MaxValue);

    private void Evict(long usedBefore)
    {
        foreach (var (key, (value, _)) in _entries.Where(entry => entry.Value.Used < usedBefore).ToList())
        {
            (value as IDisposable)?.Dispose();
            _entries.Remove(key);
        }
    }
}
