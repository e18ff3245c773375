using System.Diagnostics;
using ImGuiNET;
using Relievo.Assets;
using Relievo.Rendering;

namespace Relievo.Viewer;

/// <summary>
/// The viewer's loop. It turns input into edits, asks the render thread for the result, and sleeps when there is neither.
/// </summary>
internal sealed class ViewerApp
{
    private readonly AppWindow _window;
    private readonly Session _session;
    private readonly RenderThread _renderThread;
    private readonly Canvas _canvas;
    private readonly Messages _messages;
    private readonly ViewState _view = new();
    private readonly Viewport _viewport;
    private readonly ControlPanel _panel;
    private readonly Shortcuts _shortcuts;
    private readonly Overlays _overlays;
    private readonly BackgroundExport _export;
    private readonly ExportDialog _exportDialog;

    private ViewerApp(
        AppWindow window, Session session, RenderThread renderThread, Canvas canvas, Messages messages, string folder)
    {
        _window = window;
        _session = session;
        _renderThread = renderThread;
        _canvas = canvas;
        _messages = messages;
        _viewport = new Viewport(session, _view);
        _export = new BackgroundExport(messages, window.Post);
        _exportDialog = new ExportDialog(session, _export, folder);

        var snapshots = new SnapshotWriter(folder, renderThread, messages, window.Post);
        var commands = new ViewerCommands(
            SaveScreenshot: () => snapshots.Screenshot(Request, _view.Divider),
            SaveScene: () => snapshots.Scene(Request),
            Export: _exportDialog.Open,
            Quit: () => window.IsClosed = true);
        _panel = new ControlPanel(session, _view, messages, commands);
        _shortcuts = new Shortcuts(session, _view, messages, commands);
        _overlays = new Overlays(session, _view, messages, renderThread, canvas);
        renderThread.Drawn += canvas.Upload;
        window.Dropped += session.OpenTogether;
    }

    private FrameRequest Request => new(_session.Scene!, _view.Other);

    /// <summary>Shows a window until the user closes it. Call it on the main thread.</summary>
    /// <param name="source">Reads the document to begin with.</param>
    /// <param name="folder">Where screenshots and scene files go.</param>
    /// <param name="log">Takes a copy of each message.</param>
    /// <exception cref="InputException">The first scene cannot be loaded.</exception>
    /// <exception cref="GraphicsException">There is no display, or no OpenGL.</exception>
    public static void Run(Func<SceneDocument> source, string folder, ViewerLog log)
    {
        RenderSettings settings = source().Settings;
        var messages = new Messages(log);
        using GraphicsContext context = AppWindow.Connect();
        var offscreen = new OffscreenRenderer(context);
        using var window = new AppWindow(new Vector2(settings.Width + ControlPanel.Width, settings.Height), offscreen.IsSoftware);
        using var gui = new Gui(window);
        using var canvas = new Canvas(window);
        using var session = new Session(source, messages, window.Post);
        using (var renderThread = new RenderThread(offscreen, messages, window.Post))
        {
            var app = new ViewerApp(window, session, renderThread, canvas, messages, folder);
            app.Loop(gui);
            window.Hide();
            app._export.Finish();
        }

        // A screenshot or an export may have been finished since.
        window.RunPosted();
    }

    private void Loop(Gui gui)
    {
        var input = new GuiInput();

        // Without a GPU the window competes with the picture for the same cores.
        var shortestFrame = TimeSpan.FromSeconds(_renderThread.IsSoftware ? 1.0 / 30 : 1.0 / 240);
        long last = Stopwatch.GetTimestamp();
        bool moving = true;
        while (!_window.IsClosed)
        {
            Thread.Sleep(Math.Max((shortestFrame - Stopwatch.GetElapsedTime(last)).Milliseconds, 0));
            _window.Pump(moving || input.NeedsFrame ? 0 : _messages.MillisecondsToExpiry, input);
            input.SendFrame();

            // Time spent asleep is no reason to fly far on the first frame of a key press.
            TimeSpan elapsed = Stopwatch.GetElapsedTime(last);
            last = Stopwatch.GetTimestamp();
            gui.Begin((float)elapsed.TotalSeconds);
            moving = Update((float)(moving ? elapsed : shortestFrame).TotalSeconds);
            gui.End();
        }
    }

    /// <returns>Whether something moves by itself.</returns>
    private bool Update(float seconds)
    {
        Vector2 whole = ImGui.GetIO().DisplaySize;
        Vector2 size = Vector2.Max(whole - Theme.Px(_view.ShowsPanel ? ControlPanel.Width : 0, 0), Vector2.One);
        _session.Settings = _session.Settings with { Width = (int)size.X, Height = (int)size.Y };
        _canvas.Draw(size, _view.Divider);
        if (_view.ShowsPanel)
        {
            _panel.Draw(new Vector2(size.X, 0), whole - new Vector2(size.X, 0));
        }

        ImGui.SetNextWindowPos(default);
        ImGui.SetNextWindowSize(size);
        ImGui.Begin("picture", Widgets.Fixed | ImGuiWindowFlags.NoBackground | ImGuiWindowFlags.NoBringToFrontOnFocus
            | ImGuiWindowFlags.NoScrollbar | ImGuiWindowFlags.NoScrollWithMouse);
        ImGui.PushClipRect(default, size, false);
        _viewport.Handle(size);
        _overlays.Draw(size);
        SectionPlot.Draw(_view, _renderThread, size);
        ImGui.PopClipRect();
        ImGui.End();
        if (_session.Scene is not LoadedScene scene)
        {
            return false;
        }

        _view.IsPlaying &= scene.Timeline.Moves;
        if (_view.IsPlaying)
        {
            _session.Edit(_session.Document with { Time = Curve.Loop(_session.Document.Time + seconds, scene.Duration) });
        }

        _exportDialog.Draw();
        bool flying = !_exportDialog.IsOpen && _shortcuts.Handle(seconds);
        _window.Title = $"{_session.Name} - Relievo";
        _renderThread.Show(Request, _view.ProbeIn(_session.Settings), ImGui.IsAnyItemActive());
        return flying || _view.IsPlaying;
    }
}
