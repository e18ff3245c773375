using Relievo.Assets;
using Stamps = System.Collections.Generic.Dictionary<string, (System.DateTime, long)>;

namespace Relievo.Viewer;

/// <summary>
/// Tells when files have changed and then lain still. It polls, since change notices get lost on network drives and when a
/// paint program saves by renaming.
/// </summary>
internal sealed class FileWatcher : IDisposable
{
    private readonly PeriodicTimer _timer = new(TimeSpan.FromMilliseconds(200));
    private readonly Lock _gate = new();

    // The files as they were when last reported, and at the last poll.
    private Stamps _reported = [], _seen = [];

    /// <param name="changed">Is called on another thread.</param>
    public FileWatcher(Action changed) => _ = Task.Run(async () =>
    {
        while (await _timer.WaitForNextTickAsync())
        {
            if (HasSettled())
            {
                changed();
            }
        }
    });

    /// <summary>Files that are watched already keep their state, so that a save during a load is not missed.</summary>
    public void Watch(IEnumerable<string?> paths, bool replace)
    {
        lock (_gate)
        {
            _reported = paths.OfType<string>().Union(replace ? [] : _reported.Keys)
                .ToDictionary(path => path, path => _reported.TryGetValue(path, out var known) ? known : FileCache.Stamp(path));
        }
    }

    public void Dispose() => _timer.Dispose();

    private bool HasSettled()
    {
        lock (_gate)
        {
            Stamps before = _seen;
            _seen = _reported.Keys.ToDictionary(path => path, FileCache.Stamp);
            bool hasChanged = _seen.Except(_reported).Any();
            bool isStillChanging = _seen.Except(before).Any();
            if (!hasChanged || isStillChanging)
            {
                return false;
            }

            _reported = _seen;
            return true;
        }
    }
}
