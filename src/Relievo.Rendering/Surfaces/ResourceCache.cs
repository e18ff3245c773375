namespace Relievo.Rendering;

/// <summary>Keeps resources from frame to frame by type and key, and disposes of those that go unused.</summary>
internal sealed class ResourceCache : IDisposable
{
    // Long enough for callers that alternate between a few settings; short enough that an animation's meshes do not pile up.
    private const int FramesKept = 6;

    private readonly Dictionary<(Type, object), (object Value, long LastUsed)> _entries = [];
    private long _frame;

    public T Get<T>(object key, Func<T> make)
        where T : class
    {
        T value = _entries.TryGetValue((typeof(T), key), out (object Value, long) entry) ? (T)entry.Value : make();
        _entries[(typeof(T), key)] = (value, _frame);
        return value;
    }

    public void EndFrame()
    {
        Evict(usedBefore: _frame - FramesKept);
        _frame++;
    }

    public void Dispose() => Evict(long.MaxValue);

    private void Evict(long usedBefore)
    {
        foreach (var (key, (value, _)) in _entries.Where(entry => entry.Value.LastUsed < usedBefore).ToList())
        {
            (value as IDisposable)?.Dispose();
            _entries.Remove(key);
        }
    }
}
