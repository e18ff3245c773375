using ImGuiNET;
using Relievo.Export;
using static Relievo.Viewer.Theme;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>Asks for an engine and a folder, and exports what is on screen.</summary>
/// <param name="session">What is shown.</param>
/// <param name="export">Does the work.</param>
/// <param name="saveFolder">Where the viewer saves files. The folder that is proposed lies in it.</param>
internal sealed class ExportDialog(Session session, BackgroundExport export, string saveFolder)
{
    private const string Title = "Export";
    private const float Width = 380;
    private const int LongestPath = 4096;

    private Engine _engine = Engine.Godot;
    private string? _typedFolder;
    private bool _force, _opening;

    /// <summary>While it is, the keys belong to it.</summary>
    public bool IsOpen { get; private set; }

    public void Open() => _opening = true;

    public void Draw()
    {
        if (_opening)
        {
            ImGui.OpenPopup(Title);
            _force = false;
        }

        ImGui.SetNextWindowPos(ImGui.GetIO().DisplaySize / 2, ImGuiCond.Always, new Vector2(0.5f));
        ImGui.SetNextWindowSize(Px(Width, 0));
        IsOpen = ImGui.BeginPopup(Title);
        if (IsOpen)
        {
            DrawRows();
            ImGui.EndPopup();
        }

        _opening = false;
    }

    private void DrawRows()
    {
        Write("Export what is on screen", Accent);
        Choose(Row("Engine", "What the files are for."), _engine, Engine.All, engine => engine.Name, engine => _engine = engine);

        string folder = _typedFolder ?? Path.GetFullPath(Path.Combine(saveFolder, $"{session.Name}-{_engine.Name}"));
        string id = Row("Folder", "It is made if it is not there. For Godot or Unity, choose one inside your project.");
        if (_opening)
        {
            ImGui.SetKeyboardFocusHere();
        }

        if (ImGui.InputText(id, ref folder, LongestPath, ImGuiInputTextFlags.AutoSelectAll))
        {
            _typedFolder = folder;
        }

        Check("Overwrite files that I have changed", "Otherwise such a file stops the export.", _force, on => _force = on);
        ImGui.BeginDisabled(export.IsBusy);
        bool confirmed =
            ImGui.Button("Export", Px(100, 0)) || (ImGui.IsKeyPressed(ImGuiKey.Enter, repeat: false) && !export.IsBusy);
        ImGui.EndDisabled();
        ImGui.SameLine();
        bool cancelled = ImGui.Button("Cancel", Px(100, 0)) || ImGui.IsKeyPressed(ImGuiKey.Escape, repeat: false);
        if (confirmed)
        {
            export.Start(session.Scene!.Document, new EngineExport(_engine, folder.Trim()) { Force = _force });
        }

        if (confirmed || cancelled)
        {
            ImGui.CloseCurrentPopup();
        }
    }
}
