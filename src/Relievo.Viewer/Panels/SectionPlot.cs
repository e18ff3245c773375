using ImGuiNET;
using static System.FormattableString;
using static Relievo.Viewer.Theme;
using static Relievo.Viewer.Widgets;

namespace Relievo.Viewer;

/// <summary>Draws the probed pixel's cross-section, along the edge of the picture that is further from it.</summary>
internal static class SectionPlot
{
    private const uint Ground = 0xFF4A4E56, Outline = 0xFFB4BCC8;

    public static void Draw(ViewState view, RenderThread renderThread, Vector2 size)
    {
        if (view.Probe is not Vector2 probe)
        {
            return;
        }

        ImGui.GetWindowDrawList().AddCircle(probe * size, Px(8), Panel, 0, Px(4));
        ImGui.GetWindowDrawList().AddCircle(probe * size, Px(8), Text, 0, Px(2));

        CrossSection? section = renderThread.Section;
        float wantedHeight = section is null ? Px(42) : MathF.Round(MathF.Min(Px(240), 0.45f * size.Y));
        (float top, float height) = Position(probe.Y * size.Y, size.Y, wantedHeight, Px(1));
        var extent = new Vector2(size.X - Px(20), height);
        ImGui.SetNextWindowPos(new Vector2(Px(10), top));
        ImGui.SetNextWindowSize(extent);
        ImGui.Begin("section", Fixed | ImGuiWindowFlags.NoScrollbar | ImGuiWindowFlags.NoScrollWithMouse);
        ImGui.AlignTextToFramePadding();
        if (section is null)
        {
            Write(renderThread.SectionPoint is null ? "Tracing…"
                : "Nothing to cut: this pixel's ray meets no relief.", Faint, wrapAt: -1);
        }
        else
        {
            Write(Invariant($"{Names.Of(section.Technique)}: {section.Fetches} fetches,"), wrapAt: -1);
            ImGui.SameLine(0, Px(4));
            WriteFirstThatFits(section.Error > 1 ? Bad : Good,
                Invariant($"{section.Error:0.00} texels from the true hit"), Invariant($"{section.Error:0.00} texels off"));
            ImGui.SameLine();
            WriteFirstThatFits(Faint, section.IsTangent
                ? ["(the ray bends with the mesh: this is its tangent at the hit)", "(tangent at the hit)"] : []);
        }

        ImGui.SameLine(extent.X - Px(66));
        view.Probe = ImGui.Button("Close", Px(54, 0)) ? null : view.Probe;
        if (section is not null)
        {
            (Vector2 corner, Vector2 room) = (ImGui.GetCursorScreenPos(), ImGui.GetContentRegionAvail());
            List<(string Text, uint Color, Vector2 At)> legend = Legend(section, room.X);
            room.Y -= legend[^1].At.Y + Px(22);
            Plot(section, corner + Px(0, 8), room - Px(0, 8));
            foreach ((string text, uint color, Vector2 at) in legend)
            {
                ImGui.GetWindowDrawList().AddText(corner + at + new Vector2(0, room.Y + Px(6)), color, text);
            }
        }

        ImGui.End();

        void WriteFirstThatFits(uint color, params string[] texts) => Write(
            Array.Find(texts, text => ImGui.GetCursorPosX() + ImGui.CalcTextSize(text).X < extent.X - Px(70)) ?? "", color, -1);
    }

    /// <summary>At the bottom if that leaves the probe in sight; else above it, below the frame's cost if it fits.</summary>
    public static (float Top, float Height) Position(float probe, float picture, float wanted, float scale)
    {
        float gap = 10 * scale, marker = 12 * scale, belowCost = 60 * scale;
        float roomAbove = probe - marker - gap;
        float roomBelow = picture - probe - marker - gap;
        float height = MathF.Floor(MathF.Min(wanted, MathF.Max(roomAbove, roomBelow)));
        float top = roomBelow >= height ? picture - gap - height : MathF.Floor(MathF.Min(belowCost, gap + roomAbove - height));
        return (top, height);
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

    /// <summary>The legend's entries, in as many lines as the width needs.</summary>
    private static List<(string Text, uint Color, Vector2 At)> Legend(CrossSection section, float width)
    {
        List<(string, uint, Vector2)> entries = [];
        Vector2 at = default;
        (Vector2 low, Vector2 high) = Range(section);
        (float texels, float depth) = (high.X - low.X, (high.Y - low.Y) * section.Material.Depth);
        foreach ((string text, uint color) in new[]
        {
            ("ray and samples", Cool), ("hit", Accent), ("true hit", Good), ("- - polygon", Faint),
            (Invariant($"{texels:0} texels across, {depth:G3} deep, not to one scale"), Faint),
        })
        {
            Vector2 size = ImGui.CalcTextSize(text);
            at = at.X > 0 && at.X + size.X > width ? new Vector2(0, at.Y + size.Y) : at;
            entries.Add((text, color, at));
            at.X += size.X + Px(14);
        }

        return entries;
    }
}
