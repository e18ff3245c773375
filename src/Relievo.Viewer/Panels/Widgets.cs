using ImGuiNET;
using static Relievo.Viewer.Theme;

namespace Relievo.Viewer;

/// <summary>Controls that take a value and call back with a new one, which suits an immutable document.</summary>
internal static class Widgets
{
    public const ImGuiWindowFlags Fixed = ImGuiWindowFlags.NoTitleBar | ImGuiWindowFlags.NoResize | ImGuiWindowFlags.NoMove
        | ImGuiWindowFlags.NoFocusOnAppearing;

    public const float LabelWidth = 96;

    /// <summary>Wrapped text. ImGui's other text calls would read a % in a file's name as a format.</summary>
    public static void Write(string text, uint color = Text, float wrapAt = 0)
    {
        ImGui.PushStyleColor(ImGuiCol.Text, color);
        ImGui.PushTextWrapPos(wrapAt);
        ImGui.TextUnformatted(text);
        ImGui.PopTextWrapPos();
        ImGui.PopStyleColor();
    }

    public static void Heading(string text)
    {
        ImGui.Dummy(Px(0, 2));
        ImGui.Separator();
        Write(text, Accent);
    }

    /// <summary>Explains the item before.</summary>
    public static void Tip(string text)
    {
        if (ImGui.IsItemHovered(ImGuiHoveredFlags.AllowWhenDisabled) && !ImGui.IsAnyItemActive())
        {
            // Beside the panel, where it hides no control.
            float left = ImGui.GetIO().DisplaySize.X - Px(ControlPanel.Width + 6);
            ImGui.SetNextWindowPos(new Vector2(left, ImGui.GetItemRectMax().Y), ImGuiCond.Always,
                new Vector2(1, ImGui.GetItemRectMax().Y / ImGui.GetIO().DisplaySize.Y));
            ImGui.BeginTooltip();
            Write(text, Text, Px(300));
            ImGui.EndTooltip();
        }
    }

    /// <summary>
    /// Starts a row with its label, and gives the id of the control that fills all but <paramref name="spare"/>.
    /// </summary>
    public static string Row(string label, string tip, float spare = 0)
    {
        ImGui.AlignTextToFramePadding();
        ImGui.TextUnformatted(label);
        Tip(tip);
        ImGui.SameLine(Px(LabelWidth));
        ImGui.SetNextItemWidth(-MathF.Max(Px(spare), 1));
        return "##" + label;
    }

    public static void Choose<T>(string id, T value, IEnumerable<T> choices, Func<T, string> name, Action<T> set,
        Action? above = null)
    {
        if (!ImGui.BeginCombo(id, name(value), ImGuiComboFlags.HeightLargest))
        {
            return;
        }

        above?.Invoke();
        foreach ((int index, T choice) in choices.ToArray().Index())
        {
            if (ImGui.Selectable($"{name(choice)}##{index}", Equals(choice, value)) && !Equals(choice, value))
            {
                set(choice);
            }
        }

        ImGui.EndCombo();
    }

    public static void Choose<T>(string id, T value, Action<T> set)
        where T : struct, Enum => Choose(id, value, Enum.GetValues<T>(), Names.Of, set);

    /// <summary>A field for a path, at the top of a list of choices.</summary>
    public static void PathField(ref string path, Action<string> enter)
    {
        if (ImGui.IsWindowAppearing())
        {
            path = "";
            ImGui.SetKeyboardFocusHere();
        }

        ImGui.SetNextItemWidth(Px(ControlPanel.Width - 48));
        if (ImGui.InputTextWithHint("##path", "Type or paste a path, then Enter", ref path, 4096,
            ImGuiInputTextFlags.EnterReturnsTrue) && path.Trim().Trim('"') is { Length: > 0 } typed)
        {
            enter(typed);
            ImGui.CloseCurrentPopup();
        }
    }

    public static void Check(string label, string tip, bool value, Action<bool> set)
    {
        if (ImGui.Checkbox(label, ref value))
        {
            set(value);
        }

        Tip(tip);
    }

    public static void Slide(string id, float value, float least, float most, string format, Action<float> set,
        bool logarithmic = false)
    {
        ImGuiSliderFlags flags = ImGuiSliderFlags.AlwaysClamp | (logarithmic ? ImGuiSliderFlags.Logarithmic : 0);
        if (ImGui.SliderFloat(id, ref value, least, most, format, flags) && float.IsFinite(value))
        {
            set(value);
        }
    }

    /// <summary>The sky seen from above, with the way that the camera faces at the top and the sun to drag.</summary>
    public static void SunDial(Vector3 sun, Camera camera, float radius, Action<Vector3> set)
    {
        Vector3 right = camera.Axes.Right, back = Vector3.Cross(right, Vector3.UnitY);
        Vector2 centre = ImGui.GetCursorScreenPos() + new Vector2(radius);
        ImGui.InvisibleButton("sun", new Vector2(2 * radius));
        Tip("Drag the sun: overhead in the middle, at the horizon on the rim. Ctrl-drag in the picture does the same.");
        if (ImGui.IsItemActive())
        {
            Vector2 at = (ImGui.GetMousePos() - centre) / radius;
            Vector2 way = at / MathF.Max(at.Length(), 1e-6f);

            // The distance from the middle is the angle from the zenith. It stops short of the horizon, where nothing is lit.
            (float level, float up) = float.SinCosPi(MathF.Min(at.Length(), 0.98f) / 2);
            set(level * (way.X * right + way.Y * back) + up * Vector3.UnitY);
        }

        var across = new Vector2(Vector3.Dot(sun, right), Vector3.Dot(sun, back));
        Vector2 place = across / MathF.Max(across.Length(), 1e-6f) * MathF.Acos(Math.Clamp(sun.Y, 0, 1)) / (MathF.PI / 2);
        ImDrawListPtr draw = ImGui.GetWindowDrawList();
        draw.AddCircleFilled(centre, radius, ImGui.IsItemHovered() ? Line : Field);
        draw.AddCircle(centre, radius / 2, Panel);
        draw.AddLine(centre, centre + place * radius, Faint);
        draw.AddCircleFilled(centre + place * radius, Px(6), Accent);
    }

    /// <summary>
    /// Text on a dark box over the picture. <paramref name="pivot"/> is the point of the box that lies at the place.
    /// </summary>
    /// <returns>The box's height.</returns>
    public static float Label(Vector2 place, Vector2 pivot, string text, uint color = Text, float widest = 0)
    {
        Vector2 padding = Px(9, 5);
        Vector2 size = ImGui.CalcTextSize(text, widest) + 2 * padding;
        var corner = Vector2.Round(place - pivot * size);
        ImGui.GetWindowDrawList().AddRectFilled(corner, corner + size, Veil);
        ImGui.SetCursorScreenPos(corner + padding);
        Write(text, color, widest > 0 ? ImGui.GetCursorPosX() + widest : -1);
        return size.Y;
    }
}
