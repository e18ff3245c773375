using System.Collections.Concurrent;

namespace Relievo.Assets;

/// <summary>Keeps what was made from files for as long as it is used and they stay as they were.</summary>
internal sealed class FileCache
{
    private readonly ConcurrentDictionary<object, Entry> _entries = [];

    /// <summary>The files and folders behind everything that was asked for since <see cref="Begin"/>, loaded or not.</summary>
    public IEnumerable<string> Paths =>
        _entries.Values.Where(entry => entry.Used).SelectMany(entry => entry.Stamps.Keys).Distinct();

    /// <summary>What tells one state of a file or folder from the next. A missing one has a stamp too.</summary>
    public static (DateTime Written, long Length) Stamp(string path)
    {
        var file = new FileInfo(path);
        try
        {
            file = file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
            return (file.LastWriteTimeUtc, file.Exists ? file.Length : 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }

    /// <summary>Starts a round of requests, forgetting whatever failed or is out of date.</summary>
    public void Begin()
    {
        foreach ((object key, Entry entry) in _entries)
        {
            entry.Used = false;
            if (!entry.Value.IsValueCreated || entry.Stamps.Any(pair => Stamp(pair.Key) != pair.Value))
            {
                _entries.TryRemove(key, out _);
            }
        }
    }

    /// <summary>Forgets whatever this round did not ask for.</summary>
    public void End()
    {
        foreach (KeyValuePair<object, Entry> unused in _entries.Where(pair => !pair.Value.Used))
        {
            _entries.TryRemove(unused);
        }
    }

    /// <param name="key">Equal for equal requests.</param>
    /// <param name="make">Is handed an action to call with each file that it reads.</param>
    public T Get<T>(object key, Func<Action<string>, T> make)
        where T : notnull
    {
        Entry entry = _entries.GetOrAdd(key, _ => new Entry(dependOn => make(dependOn)));
        entry.Used = true;
        return (T)entry.Value.Value;
    }

    private sealed class Entry
    {
        public Entry(Func<Action<string>, object> make)
        {
            DateTime started = DateTime.UtcNow;
            Value = new Lazy<object>(() => make(path => Stamps[path] = StampUnlessWrittenSince(path, started)));
        }

        public Lazy<object> Value { get; }

        public ConcurrentDictionary<string, (DateTime, long)> Stamps { get; } = [];

        public bool Used { get; set; }

        // A file that is saved again while it is being read must count as changed. One dated in the future is only misdated.
        private static (DateTime, long) StampUnlessWrittenSince(string path, DateTime started)
        {
            (DateTime Written, long Length) stamp = Stamp(path);
            return stamp.Written > started && stamp.Written <= DateTime.UtcNow ? default : stamp;
        }
    }
}
