using Relievo.Assets;

namespace Relievo.Viewer;

/// <summary>
/// The document that the user edits, and the last scene that loaded from it. Files are read on another thread, one load at a
/// time; everything else here happens on the window's.
/// </summary>
internal sealed class Session : IDisposable
{
    private readonly SceneLoader _loader = new();
    private readonly Messages _messages;
    private readonly Action<Action> _post;
    private readonly FileWatcher _watcher;
    private Func<SceneDocument> _source;
    private Func<SceneDocument>? _opening;
    private SceneDocument _asOpened = new();
    private bool _stale, _reframe;

    /// <param name="source">Reads the first document, and reads it again if it is a scene file that changes.</param>
    /// <param name="messages">Takes what the user should know.</param>
    /// <param name="post">Runs an action on the window's thread.</param>
    public Session(Func<SceneDocument> source, Messages messages, Action<Action> post)
    {
        (_source, _opening, _messages, _post) = (source, source, messages, post);
        _watcher = new FileWatcher(() => post(() =>
        {
            _stale = true;
            Update();
        }));
        Update();
    }

    /// <summary>With every edit, though its meshes and materials may still be loading.</summary>
    public SceneDocument Document { get; private set; } = new();

    /// <summary>What to draw; null until the first load ends. Each change makes a new instance.</summary>
    public LoadedScene? Scene { get; private set; }

    public bool IsLoading { get; private set; }

    /// <summary>The files that have been shown, so that any of their materials can be put on any of their meshes.</summary>
    public SortedSet<string> MaterialFiles { get; } = new(StringComparer.Ordinal);

    public SortedSet<string> MeshFiles { get; } = new(StringComparer.Ordinal);

    public string Name => Sources.NameOf(Document.Name
        ?? Document.Objects.Select(entry => Document.MaterialOf(entry).Source ?? entry.Mesh).FirstOrDefault(""));

    public Camera Camera
    {
        get => Scene?.Timeline.CameraAt(Document.Time) ?? new Camera();
        set => Edit(Document with { Camera = CameraEntry.Of(value) });
    }

    public RenderSettings Settings
    {
        get => Document.Settings;
        set => Edit(Document with { Settings = value });
    }

    /// <summary>The unit vector toward the sun.</summary>
    public Vector3 Sun
    {
        get => -(Scene?.Timeline.SunAt(Document.Time) ?? Light.DefaultSun).Aim;
        set => Edit(Document with { Sun = value });
    }

    private bool HasBearer => Document is { Name: null, Objects: [_] };

    public void Edit(SceneDocument document)
    {
        if (document != Document)
        {
            Document = document;
            Update();
        }
    }

    /// <summary>
    /// Opens anything that can be a command's INPUT. A material goes on the lone mesh that is showing, if there is one. On
    /// failure, what is open stays.
    /// </summary>
    public void Open(string input)
    {
        (SceneDocument live, bool hasBearer) = (Document, HasBearer);
        _opening = () => SceneFiles.Open(input) is var opened && IsMaterial(opened) && hasBearer
            ? opened with { Sky = live.Sky, Objects = [live.Objects[0] with { Material = opened.Objects[0].Material }] }
            : opened;
        Update();
    }

    /// <summary>Of several files, a model is what is meant. Without one, they are the maps of their folder.</summary>
    public void OpenTogether(string[] paths) => Open(paths is [string only] ? only
        : Array.Find(paths, ModelFiles.IsModel) ?? Path.GetDirectoryName(paths[0]) ?? paths[0]);

    /// <summary>Puts the camera back where it began, as soon as what is loading has arrived.</summary>
    public void Reframe()
    {
        _reframe = true;
        Update();
    }

    public void Dispose() => _watcher.Dispose();

    private static bool IsMaterial(SceneDocument document) =>
        document is { Name: null, Objects: [ObjectEntry only] } && document.MaterialOf(only).Source is not null;

    private static SceneDocument WithAssetsOf(SceneDocument document, SceneDocument other) =>
        document with { Objects = other.Objects, Materials = other.Materials, Sky = other.Sky };

    private void Update()
    {
        if (!IsLoading)
        {
            StartLoading();
        }

        if (Scene is null)
        {
            return;
        }

        if (_reframe && !IsLoading)
        {
            // A framed camera is pinned, or it would jump whenever a setting changed what there is to frame.
            (_reframe, Document) = (false, Document with { Camera = _asOpened.Camera });
            Camera framed = Scene.With(Document).Timeline.CameraAt(Document.Time);
            Document = Document.Camera.Motion.Keyframes.IsEmpty ? Document with { Camera = CameraEntry.Of(framed) } : Document;
        }

        SceneDocument shown = WithAssetsOf(Document, Scene.Document);
        Scene = shown == Scene.Document ? Scene : Scene.With(shown);
    }

    private void StartLoading()
    {
        SceneDocument live = Document;
        if (_opening is { } opening)
        {
            _opening = null;
            Load(opening, opened => Opened(opening, opened), isNew: true);
        }
        else if (_stale)
        {
            _stale = false;
            Load(live.File is null ? () => live : _source, Reloaded);
        }
        else if (Scene is not null && WithAssetsOf(live, Scene.Document) != live)
        {
            Load(() => live, _ => { });
        }
    }

    private void Load(Func<SceneDocument> read, Action<SceneDocument> adopt, bool isNew = false)
    {
        IsLoading = true;
        Task.Run(() => _loader.Load(read(), warning => _post(() => _messages.Warn(warning)))).ContinueWith(load => _post(() =>
        {
            IsLoading = false;
            try
            {
                LoadedScene loaded = load.GetAwaiter().GetResult();
                loaded.Notes.Except(Scene?.Notes ?? []).ToList().ForEach(_messages.Log);
                Scene = loaded;
                _messages.ClearError();
                adopt(loaded.Document);
                _watcher.Watch(_loader.Paths.Append(loaded.Document.File), replace: true);
                MeshFiles.UnionWith(Document.Objects.Select(entry => entry.Mesh).Where(Sources.IsFile));
                MaterialFiles.UnionWith(Document.Materials.Values.SelectMany(entry => entry.Blend.Layers.Add(entry))
                    .Select(entry => entry.Source ?? "").Where(Sources.IsFile));
            }
            catch (Exception fault) when (Scene is not null)
            {
                // Whatever a half-written file does to a reader, it must not cost the user their session.
                _messages.Error(fault.Message);
                _watcher.Watch(isNew ? [] : _loader.Paths, replace: false);
                (Document, _reframe) = (WithAssetsOf(Document, Scene.Document), false);
            }

            Update();
        }), TaskScheduler.Default);
    }

    // A scene brings its own settings. A material or a model is seen as the last one was, which is how they are compared.
    private void Opened(Func<SceneDocument> source, SceneDocument opened)
    {
        bool isFirst = _asOpened.Objects.IsEmpty && source == _source, isScene = opened.Name is not null;
        bool swapsMaterial = IsMaterial(opened) && Document is { Name: null, Objects: [ObjectEntry shown] }
            && shown.Mesh == opened.Objects[0].Mesh;
        Document = swapsMaterial ? WithAssetsOf(Document, opened)
            : opened with
            {
                Settings = isFirst || isScene
                    ? opened.Settings with { Width = Settings.Width, Height = Settings.Height }
                    : Settings,
            };
        (_source, _asOpened, _reframe) = (source, opened, !swapsMaterial);
    }

    // What the file left as it was keeps the user's changes, so that saving it does not throw the camera back.
    private void Reloaded(SceneDocument saved)
    {
        _messages.Note($"Reloaded {Name}.");
        if (saved.File is null)
        {
            return;
        }

        T Merge<T>(Func<SceneDocument, T> part) => Equals(part(saved), part(_asOpened)) ? part(Document) : part(saved);
        Document = saved with
        {
            Camera = Merge(document => document.Camera),
            Sun = Merge(document => document.Sun),
            Time = Merge(document => document.Time),
            Settings = Merge(document => document.Settings) with { Width = Settings.Width, Height = Settings.Height },
        };
        _asOpened = saved;
    }
}
