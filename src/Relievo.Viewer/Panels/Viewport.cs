using ImGuiNET;
using static Relievo.Viewer.Theme;

namespace Relievo.Viewer;

/// <summary>What the mouse does in the picture: it moves the camera, the light and the split, and picks a pixel.</summary>
internal sealed class Viewport(Session session, ViewState view)
{
    private Gesture _gesture;
    private Vector2 _last;

    private enum Gesture
    {
        Click,
        Orbit,
        Pan,
        Look,
        Light,
        Divider,
    }

    /// <summary>Covers the current window, which is the picture's.</summary>
    public void Handle(Vector2 size)
    {
        ImGuiIOPtr io = ImGui.GetIO();
        ImGui.SetCursorScreenPos(default);
        ImGui.InvisibleButton("picture", size,
            ImGuiButtonFlags.MouseButtonLeft | ImGuiButtonFlags.MouseButtonRight | ImGuiButtonFlags.MouseButtonMiddle);
        bool onDivider = view.Other is not null && ImGui.IsItemHovered()
            && MathF.Abs(io.MousePos.X - view.Divider * size.X) < Px(14);
        if (ImGui.IsItemActivated())
        {
            _last = io.MousePos;
            _gesture = GestureAtPress(io, onDivider);
        }

        // On a slow frame the last of a motion arrives together with the release.
        if ((ImGui.IsItemActive() || ImGui.IsItemDeactivated()) && ImGui.IsMousePosValid() && io.MousePos != _last)
        {
            Drag(io.MousePos, size);
        }

        if (ImGui.IsItemDeactivated() && _gesture == Gesture.Click)
        {
            view.Probe = (Vector2.Clamp(_last, default, size - Vector2.One) + new Vector2(0.5f)) / size;
        }

        if (ImGui.IsItemHovered() && io.MouseWheel != 0)
        {
            session.Camera = session.Camera.Zoom(io.MouseWheel);
        }

        if (view.Other is not null)
        {
            DrawDivider(size, ImGui.IsItemActive() ? _gesture == Gesture.Divider : onDivider);
        }
    }

    private static Gesture GestureAtPress(ImGuiIOPtr io, bool onDivider)
    {
        if (ImGui.IsMouseDown(ImGuiMouseButton.Right))
        {
            return Gesture.Look;
        }

        if (ImGui.IsMouseDown(ImGuiMouseButton.Middle) || io.KeyShift)
        {
            return Gesture.Pan;
        }

        if (io.KeyCtrl || ImGui.IsKeyDown(ImGuiKey.L))
        {
            return Gesture.Light;
        }

        return onDivider ? Gesture.Divider : Gesture.Click;
    }

    private void Drag(Vector2 to, Vector2 size)
    {
        Vector2 drag = (to - _last) / size.Y;
        switch (_gesture)
        {
            // A hand shakes a little in a click, which must not move the pixel that it is aimed at.
            case Gesture.Click when Vector2.Distance(to, _last) <= Px(3):
                return;
            case Gesture.Click or Gesture.Orbit:
                _gesture = Gesture.Orbit;
                session.Camera = session.Camera.Orbit(drag);
                break;
            case Gesture.Pan:
                session.Camera = session.Camera.Pan(drag);
                break;
            case Gesture.Look:
                session.Camera = session.Camera.Look(drag);
                break;
            case Gesture.Light:
                session.Sun = Navigation.DragLight(session.Sun, drag);
                break;
            default:
                view.Divider = Math.Clamp(to.X / size.X, 0.01f, 0.99f);
                break;
        }

        _last = to;
    }

    private void DrawDivider(Vector2 size, bool isHot)
    {
        ImDrawListPtr draw = ImGui.GetWindowDrawList();
        var middle = Vector2.Truncate(size * new Vector2(view.Divider, 0.5f));
        draw.AddRectFilled(new Vector2(middle.X - Px(1), 0), new Vector2(middle.X + Px(1), size.Y), isHot ? Accent : Text);
        draw.AddCircleFilled(middle, Px(14), isHot ? Accent : Text);
        draw.AddTriangleFilled(middle + Px(-10, 0), middle + Px(-3, -5), middle + Px(-3, 5), Panel);
        draw.AddTriangleFilled(middle + Px(10, 0), middle + Px(3, 5), middle + Px(3, -5), Panel);
    }
}
