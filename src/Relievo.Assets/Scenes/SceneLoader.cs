using System.Text.Json;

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

        SceneChecks.Settings(document, WarnOnce);
        _cache.Begin();
        Task<MaterialBinding>[] models = [.. document.Objects.Select(entry =>
            Task.Run(new MaterialBinder(_cache, entry, document.MaterialOf(entry), WarnOnce).Bind))];
        Task<Sky> sky = Task.Run(() => LoadSky(document.Sky));

        // Waits for all, and throws the fault of the first in the document's order.
        Task.WhenAll([.. models, sky]).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
        var scene = new LoadedScene(
            document,
            [.. models.Select((task, i) => Result(task, document.Text?["objects"]?.Children.ElementAtOrDefault(i)))],
            Result(sky, document.Text?["sky"]),
            [.. Paths.Append(document.File).OfType<string>().Where(File.Exists).Order(StringComparer.Ordinal)]);
        _cache.End();
        StackChecks.Silhouettes(scene, WarnOnce);
        return scene;
    }

    /// <summary>
    /// Adds to a fault the line of the entry, or of its material, that holds the name which the fault speaks of.
    /// </summary>
    private static T Result<T>(Task<T> task, JsonText? entry)
    {
        try
        {
            return task.GetAwaiter().GetResult();
        }
        catch (InputException fault) when (entry is not null)
        {
            JsonText? material = entry["material"] is JsonText name ? entry.Root["materials"]?[name.Text] : null;
            JsonText place = entry.Children.Concat(material?.Children.DefaultIfEmpty(material) ?? [])
                .Where(value => value.Kind == JsonTokenType.String)
                .Select(value => (Value: value, At: fault.Message.IndexOf(
                    Path.GetFileName(MapSource.Parse(value.Text).File) + "'", StringComparison.Ordinal)))
                .Where(match => match.At >= 0).OrderBy(match => (match.Value.Key != "animation", match.At))
                .Select(match => match.Value).FirstOrDefault(entry);
            throw place.Error($"for '{place.Path}', {fault.Message}", fault);
        }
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
