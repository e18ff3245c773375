using ImGuiNET;
using Relievo.Assets;
using static Relievo.Viewer.Theme;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>The column of controls beside the picture.</summary>
internal sealed class ControlPanel(Session session, ViewState view, Messages messages, ViewerCommands commands)
{
    public const float Width = 300;

    private readonly SubjectControls _subject = new(session);
    private Layers _countedLayers = new RenderSettings().Layers;

    private RenderSettings Settings { get => session.Settings; set => session.Settings = value; }

    public void Draw(Vector2 corner, Vector2 size)
    {
        ImGui.SetNextWindowPos(corner);
        ImGui.SetNextWindowSize(size);
        ImGui.Begin("controls", Fixed);
        if (session.Scene is LoadedScene scene)
        {
            // The buttons stay in sight when the rest has to scroll.
            ImGui.BeginChild("rows", new Vector2(0, -ImGui.GetFrameHeightWithSpacing()));
            _subject.DrawChoice(scene);
            DrawTime(scene);
            DrawSearch();
            _subject.DrawRelief(scene);
            DrawLight();
            DrawPicture();
            DrawNotes([.. scene.Notes.Select(messages.Spell)]);
            ImGui.EndChild();
            DrawButtons();
        }

        ImGui.End();
    }

    private static void DrawNotes(List<string> notes)
    {
        if (notes.Count > 0)
        {
            Heading("Detected");
            notes.ForEach(note => Write(note, Faint));
        }
    }

    private void DrawTime(LoadedScene scene)
    {
        if (!scene.Timeline.Moves)
        {
            return;
        }

        SceneDocument document = session.Document;
        float length = scene.Duration > 0 ? scene.Duration : MathF.Max(document.Time, 10);
        Slide(Row("Time", "The instant of the animation.", spare: 62), document.Time, 0, length, "%.2f s",
            time => session.Edit(document with { Time = time }));
        ImGui.SameLine();
        if (ImGui.Button(view.IsPlaying ? "Pause###play" : "Play###play", new Vector2(-1, 0)))
        {
            view.IsPlaying = !view.IsPlaying;
        }
    }

    private void DrawSearch()
    {
        Heading("Search");
        Choose(Row("Technique", "How each pixel finds the relief. Keys 1 to 9, and 0 for cone."), Settings.Technique,
            technique => Settings = Settings with { Technique = technique });
        Choose(Row("Split with", "Shows another technique to the right of a line that you can drag. Shift with its key."),
            view.Other,
            [null, .. Enum.GetValues<Technique>().Cast<Technique?>()], other => other is { } shown ? Names.Of(shown) : "nothing",
            other => view.Other = other);

        if (Settings.Technique == Technique.Cone || view.Other == Technique.Cone)
        {
            Slide(Row("Tolerance", "The thinnest feature that cone may miss, in texels."), Settings.Tolerance, 0.05f, 8, "%.2f",
                texels => Settings = Settings with { Tolerance = texels });
        }

        bool perTexel = Settings.Layers == Layers.PerTexel;
        _countedLayers = perTexel ? _countedLayers : Settings.Layers;
        (int least, int most) = (_countedLayers.Min, _countedLayers.Max);
        ImGui.BeginDisabled(!IsLayered(Settings.Technique) && !IsLayered(view.Other));
        if (ImGui.DragIntRange2(Row("Layers", "Of steep, occlusion and relief: head-on, and at a grazing angle.", spare: 70),
            ref least, ref most, 0.25f, 1, Layers.Limit, "%d", "%d", ImGuiSliderFlags.AlwaysClamp))
        {
            Settings = Settings with { Layers = Layers.Between(least, Math.Max(least, most)) };
        }

        ImGui.SameLine(0, Px(2));
        Check("texel", "One layer for each texel that the ray crosses.", perTexel,
            on => Settings = Settings with { Layers = on ? Layers.PerTexel : _countedLayers });
        ImGui.EndDisabled();
        Check("Level of detail", "Fades to normal mapping where the relief moves too few pixels to be seen.", Settings.Lod,
            on => Settings = Settings with { Lod = on });
        ImGui.SameLine(0, Px(20));
        Check("Silhouettes", "Lets the relief show in outlines, and follow curved meshes.", _subject.Silhouettes,
            on => _subject.Silhouettes = on);

        static bool IsLayered(Technique? technique) => technique is Technique.Steep or Technique.Occlusion or Technique.Relief;
    }

    private void DrawLight()
    {
        Heading("Light");
        float radius = Px(37), spare = 2 * 37 + 12;
        ImGui.BeginGroup();
        Choose(Row("Shadows", "Within the relief and between objects.", spare), Settings.Shadows,
            shadows => Settings = Settings with { Shadows = shadows });
        float sunSize = session.Scene!.Timeline.SunAt(session.Document.Time).AngularSize;
        Slide(Row("Sun size", "The angle across the sun, which widens soft shadows.", spare), sunSize, 0, 30, "%.1f°",
            size => session.Edit(session.Document with { SunSize = size }));
        Slide(Row("Exposure", "In stops.", spare), Settings.Exposure, -4, 4, "%+.1f",
            stops => Settings = Settings with { Exposure = stops });
        ImGui.EndGroup();
        ImGui.SameLine();
        SunDial(session.Sun, session.Camera, radius, sun => session.Sun = sun);
    }

    private void DrawPicture()
    {
        Heading("Picture");
        Choose(Row("View", "The lit picture, or what the search found and cost. Key V.", spare: 66), Settings.View,
            kind => Settings = Settings with { View = kind });
        ImGui.SameLine();
        Check("grid", "Contour lines on the relief. Key G.", Settings.Grid, on => Settings = Settings with { Grid = on });
        ImGui.BeginDisabled(session.Camera.OrthographicHeight is not null);
        Slide(Row("Lens", "The vertical field of view."), session.Camera.FieldOfView, 5, 120, "%.0f°",
            degrees => session.Camera = session.Camera with { FieldOfView = degrees });
        ImGui.EndDisabled();
    }

    private void DrawButtons()
    {
        // With the usual gaps the four would not fit the panel's width.
        ImGui.PushStyleVar(ImGuiStyleVar.FramePadding, ImGui.GetStyle().FramePadding with { X = Px(4) });
        ImGui.PushStyleVar(ImGuiStyleVar.ItemSpacing, ImGui.GetStyle().ItemSpacing with { X = Px(4) });
        Vector2 size = default;
        Button("Screenshot", "Saves the picture, without the panels. F12.", size, commands.SaveScreenshot);
        ImGui.SameLine();
        Button("Save scene", "Saves a scene file from which 'relievo render' draws this picture. Ctrl-S.", size,
            commands.SaveScene);
        ImGui.SameLine();
        Button("Export", "Writes what is on screen for an engine. Ctrl-E.", size, commands.Export);
        ImGui.SameLine();
        Button("Keys", "The mouse and the keys. H.", new Vector2(-1, 0), () => view.ShowsHelp = !view.ShowsHelp);
        ImGui.PopStyleVar(2);

        static void Button(string label, string tip, Vector2 size, Action press)
        {
            if (ImGui.Button(label, size))
            {
                press();
            }

            Tip(tip);
        }
    }
}
