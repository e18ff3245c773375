using ImGuiNET;
using static System.FormattableString;
using static Relievo.Viewer.Theme;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>The text over the picture: what each side costs, messages, and help.</summary>
internal sealed class Overlays(Session session, ViewState view, Messages messages, RenderThread renderThread, Canvas canvas)
{
    public void Draw(Vector2 size)
    {
        float gap = Px(10), below = gap;
        foreach ((int side, Frame frame) in canvas.Frames.Index())
        {
            below = gap + Label(new Vector2(side == 0 ? gap : size.X - gap, gap), new Vector2(side, 0), Cost(frame, side));
        }

        if (canvas.Frames.Count == 0)
        {
            Label(size / 2, new Vector2(0.5f), session.Scene is null ? "Loading…" : "Drawing…");
            return;
        }

        if (Legend(canvas.Frames[0].Settings.View) is string legend)
        {
            Stack(legend, Faint);
        }

        foreach (Message message in messages.Shown)
        {
            uint color = message.Severity switch { Severity.Error => Bad, Severity.Warning => Accent, _ => Text };
            Stack(messages.Spell(message.Text), color);
        }

        if (view.Probe is null)
        {
            string status = Activity() + renderThread.DeviceName;
            const string Hint = "Drag to orbit · Ctrl-drag the sun · Click a pixel · X splits · H for all keys";
            Label(size - new Vector2(gap), Vector2.One, status, Faint);
            if (ImGui.CalcTextSize(Hint + renderThread.DeviceName).X + Px(150) < size.X)
            {
                Label(new Vector2(gap, size.Y - gap), Vector2.UnitY, Hint, Faint);
            }
        }

        if (view.ShowsHelp)
        {
            DrawHelp(size);
        }

        void Stack(string text, uint color) =>
            below += Px(4) + Label(new(gap, below + Px(4)), default, text, color, MathF.Min(size.X - 4 * gap, Px(640)));
    }

    private static string? Legend(ViewKind kind) => kind switch
    {
        ViewKind.Uv => "uv view: where the hit lies in the maps",
        ViewKind.Position => "position view: x, y and z of the hit as red, green and blue",
        ViewKind.Normal => "normal view: x, y and z in the world as red, green and blue",
        ViewKind.Depth => "depth view: near is light",
        ViewKind.Shadow => "shadow view: how much of the sun each point sees",
        ViewKind.Fetches => "fetches view: blue 0, red 10, orange 40, yellow 128",
        ViewKind.Lod => "lod view: green is the full search, yellow a filtered one, blue normal mapping",
        ViewKind.Error => "error view: dark is within a texel of the true hit; red to yellow is wrong",
        _ => null,
    };

    private static void DrawHelp(Vector2 size)
    {
        ImGui.SetNextWindowPos(Vector2.Round(size / 2), ImGuiCond.Always, new Vector2(0.5f));
        ImGui.Begin("help", Fixed | ImGuiWindowFlags.AlwaysAutoResize | ImGuiWindowFlags.NoInputs);
        foreach ((string input, string effect) in Shortcuts.Help)
        {
            Write(input, Accent, wrapAt: -1);
            ImGui.SameLine(Px(190));
            Write(effect, wrapAt: -1);
        }

        ImGui.Separator();
        Write("Drop a folder, zip, image, model or scene here. Files reload when saved.", Faint, wrapAt: -1);
        ImGui.End();
    }

    private string Cost(Frame frame, int side)
    {
        RenderSettings drawn = frame.Settings;

        // The fetches are counted later than the frame is drawn, so they may still be those of another technique.
        bool isCounted = side < renderThread.Fetches.Length && renderThread.Fetches[side].Technique == drawn.Technique;
        string fetches = isCounted ? Invariant($" · {renderThread.Fetches[side].Mean:0.0} fetches a pixel") : "";
        double milliseconds = frame.Time.TotalMilliseconds;
        string time = milliseconds < 10 ? Invariant($"{milliseconds:0.0}") : Invariant($"{milliseconds:0}");
        string samples = drawn.Samples > 1 ? $", {drawn.Samples} samples" : "";
        string device = renderThread.IsSoftware ? ", no GPU" : "";
        return $"{Names.Of(drawn.Technique)}{fetches}\n{time} ms at {drawn.Width}×{drawn.Height}{samples}{device}";
    }

    private string Activity()
    {
        if (session.IsLoading)
        {
            return "loading… · ";
        }

        return renderThread.IsBusy ? "drawing… · " : "";
    }
}
