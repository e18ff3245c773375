namespace Relievo.Assets;

/// <summary>
/// Reads the meshes and maps that a document names. Loading again after an edit reads only what the edit or the disk has changed,
/// and the rest keeps its instances. One load may run at a time.
/// </summary>
internal sealed class SceneLoader
{
    private readonly FileCache _cache = new();

    /// <summary>The files and folders that the last load looked at, even if it failed.</summary>
    public IEnumerable<string> Paths => _cache.Paths;

    public LoadedScene Load(SceneDocument document, Action<string>? warn = null)
    {
        // Objects that share a file would each repeat its warnings.
        HashSet<string> said = [];
        void WarnOnce(string message)
        {
            lock (said)
            {
                if (said.Add(message))
                {
                    warn?.Invoke(message);
                }
            }
        }

        _cache.Begin();
        List<LoadedMaterial>[] reports = [.. document.Objects.Select(_ => new List<LoadedMaterial>())];
        Task<Model>[] models = [.. document.Objects.Select((entry, i) =>
            Task.Run(() => new Outfitter(_cache, entry, document.MaterialOf(entry), WarnOnce, reports[i].Add).Dress()))];
        Task<Sky> sky = Task.Run(() => LoadSky(document.Sky));

        // Waits for all, and throws the fault of the first in the document's order.
        Task.WhenAll([.. models, sky]).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
        var scene = new LoadedScene(
            document,
            [.. models.Select(task => task.GetAwaiter().GetResult())],
            sky.GetAwaiter().GetResult(),
            [.. reports.SelectMany(list => list).DistinctBy(loaded => (loaded.Material, loaded.Summary))],
            [.. Paths.Append(document.File).OfType<string>().Where(File.Exists).Order(StringComparer.Ordinal)]);
        _cache.End();
        return scene;
    }

    private Sky LoadSky(SkyEntry entry) => entry.Sources.IsEmpty ? entry.Sky : entry.Sky with
    {
        Faces = _cache.Get(("sky", string.Join('\0', entry.Sources)), reading =>
        {
            entry.Sources.Concat(SkyFiles.SourceFiles(entry.Sources)).ToList().ForEach(reading);
            return SkyFiles.Load([.. entry.Sources.Select(Sources.Shown)]);
        }),
    };
}
