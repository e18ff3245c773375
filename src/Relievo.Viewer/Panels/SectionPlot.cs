using ImGuiNET;
using static System.FormattableString;
using static Relievo.Viewer.Theme;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>Draws the probed pixel's cross-section, along the edge of the picture that is further from it.</summary>
internal static class SectionPlot
{
    private const uint Ground = 0xFF4A4E56, Outline = 0xFFB4BCC8;

    public static void Draw(ViewState view, Painter painter, Vector2 size)
    {
        if (view.Probe is not Vector2 probe)
        {
            return;
        }

        ImGui.GetWindowDrawList().AddCircle(probe * size, Px(8), Panel, 0, Px(4));
        ImGui.GetWindowDrawList().AddCircle(probe * size, Px(8), Text, 0, Px(2));

        CrossSection? section = painter.Section;
        var extent = new Vector2(size.X - Px(20), section is null ? Px(42) : MathF.Round(MathF.Min(Px(240), 0.42f * size.Y)));
        bool covers = probe.Y * size.Y > size.Y - extent.Y - Px(24);
        ImGui.SetNextWindowPos(new Vector2(Px(10), covers ? Px(60) : size.Y - extent.Y - Px(10)));
        ImGui.SetNextWindowSize(extent);
        ImGui.Begin("section", Fixed | ImGuiWindowFlags.NoScrollbar | ImGuiWindowFlags.NoScrollWithMouse);
        ImGui.AlignTextToFramePadding();
        if (section is null)
        {
            Write(painter.SectionPoint is null ? "Tracing…" : "There is no relief under this pixel.", Faint, wrapAt: -1);
        }
        else
        {
            Write(Invariant($"{Names.Of(section.Technique)}: {section.Fetches} fetches,"), wrapAt: -1);
            ImGui.SameLine(0, Px(4));
            Write(Invariant($"{section.Error:0.00} texels from the true hit"), section.Error > 1 ? Bad : Good, wrapAt: -1);
            ImGui.SameLine();
            Write(section.IsTangent ? "(the ray bends with the mesh: this is its tangent at the hit)" : "", Faint, wrapAt: -1);
        }

        ImGui.SameLine(extent.X - Px(66));
        view.Probe = ImGui.Button("Close", Px(54, 0)) ? null : view.Probe;
        if (section is not null)
        {
            Vector2 corner = ImGui.GetCursorScreenPos(), room = ImGui.GetContentRegionAvail() - Px(0, 22);
            Plot(section, corner + Px(0, 8), room - Px(0, 8));
            ImGui.SetCursorScreenPos(corner + new Vector2(0, room.Y + Px(6)));
            Legend(section);
        }

        ImGui.End();
    }

    private static (Vector2 Low, Vector2 High) Range(CrossSection section)
    {
        float top = MathF.Max(section.Material.Height.Top, section.Material.PolygonLevel);
        float bottom = section.Profile.Concat(section.Samples).Append(section.Hit).Min(point => point.Y);
        return (new(section.Profile[0].X, bottom - 0.15f * (top - bottom) - 1e-4f), new(section.Profile[^1].X, top));
    }

    private static void Plot(CrossSection section, Vector2 corner, Vector2 room)
    {
        (Vector2 low, Vector2 high) = Range(section);
        Vector2 Place(Vector2 point) => corner + room * ((point - low) / (high - low) * new Vector2(1, -1) + Vector2.UnitY);

        ImDrawListPtr draw = ImGui.GetWindowDrawList();
        draw.PushClipRect(corner - Px(0, 9), corner + room, true);
        Vector2[] outline = Array.ConvertAll(section.Profile, Place);
        for (int i = 1; i < outline.Length; i++)
        {
            Vector2 top = new(MathF.Round(outline[i - 1].X), MathF.Round((outline[i - 1].Y + outline[i].Y) / 2));
            draw.AddRectFilled(top, new Vector2(MathF.Round(outline[i].X), corner.Y + room.Y), Ground);
        }

        draw.AddPolyline(ref outline[0], outline.Length, Outline, ImDrawFlags.None, Px(1));
        float level = MathF.Round(Place(new Vector2(0, section.Material.PolygonLevel)).Y);
        for (float x = corner.X; x < corner.X + room.X; x += Px(10))
        {
            draw.AddRectFilled(new Vector2(x, level), new Vector2(x + Px(5), level + Px(1)), Faint);
        }

        // A grazing ray ends far outside the plot.
        float shown = section.End.X > high.X ? high.X / section.End.X : 1;
        draw.AddLine(Place(section.Entry), Place(Vector2.Lerp(section.Entry, section.End, shown)), Cool, Px(1));
        foreach (Vector2 sample in section.Samples)
        {
            draw.AddCircleFilled(Place(sample), Px(3), Cool);
        }

        draw.AddCircle(Place(section.TrueHit), Px(8), Good, 0, Px(2));
        draw.AddCircleFilled(Place(section.Hit), Px(4), Accent);
        draw.PopClipRect();
    }

    private static void Legend(CrossSection section)
    {
        (Vector2 low, Vector2 high) = Range(section);
        (float texels, float depth) = (high.X - low.X, (high.Y - low.Y) * section.Material.Depth);
        foreach ((string text, uint color) in new[]
        {
            ("ray and samples", Cool), ("hit", Accent), ("true hit", Good), ("- - polygon", Faint),
            (Invariant($"{texels:0} texels across, {depth:G3} deep, not to one scale"), Faint),
        })
        {
            Write(text, color, wrapAt: -1);
            ImGui.SameLine(0, Px(20));
        }
    }
}
