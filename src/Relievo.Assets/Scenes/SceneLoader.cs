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
        Task<MaterialBinding>[] objectTasks = [.. document.Objects.Select(entry =>
            Task.Run(new MaterialBinder(_cache, entry, document.MaterialOf(entry), WarnOnce).Bind))];
        Task<Sky> skyTask = Task.Run(() => LoadSky(document.Sky));

        // All finish before any fault is thrown, so that the one reported is always the first in the document.
        Task.WhenAll([.. objectTasks, skyTask]).ContinueWith(_ => { }, TaskScheduler.Default).Wait();
        List<JsonText> objectTexts = document.Text?["objects"]?.Children ?? [];
        MaterialBinding[] bindings = [.. objectTasks.Select((task, i) => Result(task, objectTexts.ElementAtOrDefault(i)))];
        Sky sky = Result(skyTask, document.Text?["sky"]);
        string[] sourceFiles = [.. Paths.Append(document.File).OfType<string>().Where(File.Exists).Order(StringComparer.Ordinal)];
        _cache.End();

        var timeline = new Timeline(document, Array.ConvertAll(bindings, binding => binding.Model), sky);
        StackChecks.Silhouettes(timeline, WarnOnce);
        return new LoadedScene(timeline, bindings, sourceFiles);
    }

    /// <summary>A task's result, or its fault with the line of the scene file that caused it.</summary>
    private static T Result<T>(Task<T> task, JsonText? entry)
    {
        try
        {
            return task.GetAwaiter().GetResult();
        }
        catch (InputException fault) when (entry is not null)
        {
            JsonText cause = ValueNamedIn(fault.Message, entry) ?? entry;
            throw cause.Error($"for '{cause.Path}', {fault.Message}", fault);
        }
    }

    /// <summary>The value, of an entry or of its material, whose text a message quotes first.</summary>
    private static JsonText? ValueNamedIn(string message, JsonText entry)
    {
        JsonText? material = entry["material"] is JsonText name ? entry.Root["materials"]?[name.Text] : null;
        IEnumerable<JsonText> values = entry.Children.Concat(material?.Children.DefaultIfEmpty(material) ?? []);
        int PlaceInMessage(JsonText value) =>
            message.IndexOf(Path.GetFileName(MapSource.Parse(value.Text).File) + "'", StringComparison.Ordinal);

        // A message about an animation quotes the model before it.
        return values
            .Where(value => value.Kind == JsonTokenType.String && PlaceInMessage(value) >= 0)
            .OrderBy(value => value.Key != "animation")
            .ThenBy(PlaceInMessage)
            .FirstOrDefault();
    }

    private Sky LoadSky(SkyEntry entry)
    {
        if (entry.Sources.IsEmpty)
        {
            return entry.Sky;
        }

        IReadOnlyList<PixelImage<float>> faces = _cache.Get(("sky", string.Join('\0', entry.Sources)), dependOn =>
        {
            foreach (string path in entry.Sources.Concat(SkyFiles.SourceFiles(entry.Sources)))
            {
                dependOn(path);
            }

            return SkyFiles.Load([.. entry.Sources.Select(Sources.Shown)]);
        });
        return entry.Sky with { Faces = faces };
    }
}
