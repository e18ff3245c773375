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

    // What the user has asked to open, until its load starts.
    private Func<SceneDocument>? _pendingSource;
    private SceneDocument _asOpened = new();
    private bool _filesChanged, _reframe;

    /// <param name="source">Reads the first document, and reads it again if it is a scene file that changes.</param>
    /// <param name="messages">Takes what the user should know.</param>
    /// <param name="post">Runs an action on the window's thread.</param>
    public Session(Func<SceneDocument> source, Messages messages, Action<Action> post)
    {
        _source = source;
        _pendingSource = source;
        _messages = messages;
        _post = post;
        _watcher = new FileWatcher(() => post(() =>
        {
            _filesChanged = true;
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

    private bool ShowsOneMesh => Document is { Name: null, Objects: [_] };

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
        SceneDocument live = Document;
        bool showsOneMesh = ShowsOneMesh;
        _pendingSource = () =>
        {
            SceneDocument opened = SceneFiles.Open(input);
            return showsOneMesh && IsMaterial(opened)
                ? opened with { Sky = live.Sky, Objects = [live.Objects[0] with { Material = opened.Objects[0].Material }] }
                : opened;
        };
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
            _reframe = false;
            Document = Document with { Camera = _asOpened.Camera };

            // A framed camera is pinned, or it would jump whenever a setting changed what there is to frame.
            if (Document.Camera.Motion.Keyframes.IsEmpty)
            {
                Camera framed = Scene.Timeline.With(Document).CameraAt(Document.Time);
                Document = Document with { Camera = CameraEntry.Of(framed) };
            }
        }

        SceneDocument shown = WithAssetsOf(Document, Scene.Document);
        Scene = shown == Scene.Document ? Scene : Scene.With(shown);
    }

    private void StartLoading()
    {
        SceneDocument live = Document;
        if (_pendingSource is { } source)
        {
            _pendingSource = null;
            Load(source, opened => Opened(source, opened), isNew: true);
        }
        else if (_filesChanged)
        {
            _filesChanged = false;
            Load(live.File is null ? () => live : _source, Reloaded);
        }
        else if (Scene is not null && WithAssetsOf(live, Scene.Document) != live)
        {
            Load(() => live, _ => { });
        }
    }

    /// <param name="read">Gives the document, on another thread.</param>
    /// <param name="adopt">Merges the document that has loaded into the one that the user has been editing meanwhile.</param>
    /// <param name="isNew">Whether it is another input, whose files are of no interest if it fails.</param>
    private void Load(Func<SceneDocument> read, Action<SceneDocument> adopt, bool isNew = false)
    {
        IsLoading = true;
        Task<LoadedScene> loading = Task.Run(() => _loader.Load(read(), warning => _post(() => _messages.Warn(warning))));
        loading.ContinueWith(_ => _post(Finish), TaskScheduler.Default);

        void Finish()
        {
            IsLoading = false;
            try
            {
                Show(loading.GetAwaiter().GetResult(), adopt);
            }
            catch (Exception fault) when (Scene is not null)
            {
                // Whatever a half-written file does to a reader, the user keeps what is on screen.
                _messages.Error(fault.Message);
                _watcher.Watch(isNew ? [] : _loader.Paths, replace: false);
                Document = WithAssetsOf(Document, Scene.Document);
                _reframe = false;
            }

            Update();
        }
    }

    private void Show(LoadedScene loaded, Action<SceneDocument> adopt)
    {
        foreach (string note in loaded.Notes.Except(Scene?.Notes ?? []))
        {
            _messages.Log(note);
        }

        Scene = loaded;
        _messages.ClearError();
        adopt(loaded.Document);
        _watcher.Watch(_loader.Paths.Append(loaded.Document.File), replace: true);

        IEnumerable<MaterialEntry> layers = Document.Materials.Values.SelectMany(entry => entry.AllLayers);
        MaterialFiles.UnionWith(layers.Select(entry => entry.Source).OfType<string>().Where(Sources.IsFile));
        MeshFiles.UnionWith(Document.Objects.Select(entry => entry.Mesh).Where(Sources.IsFile));
    }

    private void Opened(Func<SceneDocument> source, SceneDocument opened)
    {
        bool swapsMaterial = IsMaterial(opened) && ShowsOneMesh && Document.Objects[0].Mesh == opened.Objects[0].Mesh;
        if (swapsMaterial)
        {
            Document = WithAssetsOf(Document, opened);
        }
        else
        {
            // A scene brings its own settings. A material or a model is seen as the last one was, so that they can be compared.
            bool isFirst = _asOpened.Objects.IsEmpty && source == _source;
            bool bringsSettings = isFirst || opened.Name is not null;
            Document = opened with { Settings = bringsSettings ? AtWindowSize(opened.Settings) : Settings };
        }

        _source = source;
        _asOpened = opened;
        _reframe = !swapsMaterial;
    }

    private RenderSettings AtWindowSize(RenderSettings settings) =>
        settings with { Width = Settings.Width, Height = Settings.Height };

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
            Settings = AtWindowSize(Merge(document => document.Settings)),
        };
        _asOpened = saved;
    }
}
