using ImGuiNET;

namespace Relievo.Viewer;

/// <summary>What the keys do, and the list that tells the user.</summary>
internal sealed class Shortcuts(Session session, ViewState view, Messages messages, ViewerCommands commands)
{
    // Of the distance to the target, in a second.
    private const float FlyingSpeed = 0.45f, ShiftFactor = 3;

    private const int TechniquesOnALine = 4;

    private readonly HashSet<ImGuiKey> _flying = [];

    public static IReadOnlyList<(string Input, string Effect)> Help { get; } =
    [
        ("Drag", "orbit"),
        ("Shift-drag, middle-drag", "pan"),
        ("Wheel", "zoom"),
        ("Right-drag", "look round"),
        ("W A S D, Q E", "fly; faster with Shift"),
        ("Ctrl-drag, L and drag", "move the sun"),
        ("Click", "show the pixel's cross-section"),
        ("F", "put the camera back"),
        ("1 to 9, 0", "technique; with Shift, right of the split"),
        .. Enum.GetValues<Technique>()
            .Select(technique => $"{DigitOf(technique)} {Names.Of(technique)}")
            .Chunk(TechniquesOnALine)
            .Select(line => ("", string.Join(" · ", line))),
        ("X", "split on or off"),
        ("V", "next view; with Shift, the one before"),
        ("G", "contour lines"),
        ("Space", "play or pause"),
        ("Tab", "hide or show the panel"),
        ("F12", "save a screenshot"),
        ("Ctrl-S", "save a scene file"),
        ("Ctrl-E", "export for an engine"),
        ("Esc", "close this, the cross-section and messages"),
        ("Ctrl-Q", "quit"),
    ];

    /// <returns>Whether a key is held that needs further frames.</returns>
    public bool Handle(float seconds)
    {
        ImGuiIOPtr io = ImGui.GetIO();
        _flying.RemoveWhere(key => !ImGui.IsKeyDown(key));
        if (io.WantTextInput)
        {
            return false;
        }

        if (io.KeyCtrl || io.KeySuper)
        {
            On(ImGuiKey.S, commands.SaveScene);
            On(ImGuiKey.E, commands.Export);
            On(ImGuiKey.Q, commands.Quit);
            return false;
        }

        RenderSettings settings = session.Settings;
        foreach (Technique technique in Enum.GetValues<Technique>())
        {
            On(ImGuiKey._0 + DigitOf(technique),
                io.KeyShift ? () => view.Other = technique : () => session.Settings = settings with { Technique = technique });
        }

        int views = Enum.GetValues<ViewKind>().Length;
        int next = ((int)settings.View + views + (io.KeyShift ? -1 : 1)) % views;
        Technique rival = settings.Technique == Technique.Exact ? Technique.Occlusion : Technique.Exact;
        On(ImGuiKey.V, () => session.Settings = settings with { View = (ViewKind)next });
        On(ImGuiKey.G, () => session.Settings = settings with { Grid = !settings.Grid });
        On(ImGuiKey.X, () => view.Other = view.Other is null ? rival : null);
        On(ImGuiKey.F, session.Reframe);
        On(ImGuiKey.Space, () => view.IsPlaying = !view.IsPlaying);
        On(ImGuiKey.H, () => view.ShowsHelp = !view.ShowsHelp);
        On(ImGuiKey.F1, () => view.ShowsHelp = !view.ShowsHelp);
        On(ImGuiKey.F12, commands.SaveScreenshot);
        On(ImGuiKey.Escape, () =>
        {
            view.ShowsHelp = false;
            view.Probe = null;
            messages.Clear();
        });

        // Alt-Tab belongs to the desktop.
        if (!io.KeyAlt)
        {
            On(ImGuiKey.Tab, () => view.ShowsPanel = !view.ShowsPanel);
        }

        var step = new Vector3(Axis(ImGuiKey.D, ImGuiKey.A), Axis(ImGuiKey.E, ImGuiKey.Q), Axis(ImGuiKey.W, ImGuiKey.S));
        if (step != default)
        {
            session.Camera = session.Camera.Fly(step * FlyingSpeed * (io.KeyShift ? ShiftFactor : 1) * seconds);
        }

        return step != default;
    }

    // In the order of the keyboard's row, where 0 follows 9.
    private static int DigitOf(Technique technique) => ((int)technique + 1) % 10;

    // A key that went down with Ctrl belongs to that shortcut, even if Ctrl is let go first.
    private int Axis(ImGuiKey more, ImGuiKey less) => (Flies(more) ? 1 : 0) - (Flies(less) ? 1 : 0);

    private bool Flies(ImGuiKey key)
    {
        On(key, () => _flying.Add(key));
        return _flying.Contains(key);
    }

    private static void On(ImGuiKey key, Action act)
    {
        if (ImGui.IsKeyPressed(key, repeat: false))
        {
            act();
        }
    }
}
