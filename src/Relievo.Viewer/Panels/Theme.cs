using ImGuiNET;

namespace Relievo.Viewer;

/// <summary>
/// The type, spacing and colours. Greys are neutral, so that they do not tint the eye's judgement of a material.
/// </summary>
internal static unsafe class Theme
{
    // ImGui's colours are 0xAABBGGRR.
    public const uint Text = 0xFFE8E6E4, Faint = 0xFF9C9894, Panel = 0xFF242220, Field = 0xFF383532, Line = 0xFF544F4B;
    public const uint Accent = 0xFF4CA8F0, Good = 0xFF8CDC78, Bad = 0xFF6464FF, Cool = 0xFFF0C070, Veil = 0xD81C1A18;

    private const float TextSize = 16;

    // The system's own type, since the project ships none. Without any, ImGui has a small one built in.
    private static readonly string[] Fonts =
    [
        Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.Fonts), "segoeui.ttf"),
        "/System/Library/Fonts/Supplemental/Arial.ttf",
        "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
        "/usr/share/fonts/liberation-sans-fonts/LiberationSans-Regular.ttf",
        "/usr/share/fonts/liberation/LiberationSans-Regular.ttf",
        "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
        "/usr/share/fonts/TTF/DejaVuSans.ttf",
    ];

    // Latin, Greek, Cyrillic and punctuation, as pairs of first and last.
    private static readonly ushort[] Glyphs = [0x20, 0x17F, 0x370, 0x4FF, 0x2010, 0x2026, 0];

    public static float Scale { get; private set; } = 1;

    /// <summary>A length in whole pixels of this display.</summary>
    public static float Px(float length) => MathF.Round(length * Scale);

    public static Vector2 Px(float x, float y) => new(Px(x), Px(y));

    public static void Apply(float scale)
    {
        Scale = scale;
        LoadFont();
        ImGuiStylePtr style = ImGui.GetStyle();
        (style.WindowPadding, style.FramePadding, style.ItemSpacing, style.ItemInnerSpacing) =
            (Px(12, 10), Px(7, 3), Px(8, 4), Px(6, 4));
        (style.WindowBorderSize, style.ScrollbarSize, style.GrabMinSize, style.WindowMinSize) = (0, Px(10), Px(8), Vector2.One);
        (style.ScrollbarRounding, style.AntiAliasedLinesUseTex, style.DisabledAlpha) = (0, false, 0.4f);
        Paint(Text, ImGuiCol.Text);
        Paint(Faint, ImGuiCol.TextDisabled, ImGuiCol.ScrollbarGrabActive, ImGuiCol.ScrollbarGrabHovered);
        Paint(Panel, ImGuiCol.WindowBg, ImGuiCol.PopupBg, ImGuiCol.ScrollbarBg);
        Paint(Field, ImGuiCol.FrameBg, ImGuiCol.Button, ImGuiCol.Header, ImGuiCol.Separator);
        Paint(Line, ImGuiCol.FrameBgHovered, ImGuiCol.FrameBgActive, ImGuiCol.ButtonHovered, ImGuiCol.ButtonActive,
            ImGuiCol.HeaderHovered, ImGuiCol.HeaderActive, ImGuiCol.Border, ImGuiCol.ScrollbarGrab);
        Paint(Accent, ImGuiCol.CheckMark);
        Paint(Accent & 0x90FFFFFF, ImGuiCol.SliderGrab, ImGuiCol.SliderGrabActive, ImGuiCol.TextSelectedBg);

        void Paint(uint color, params ImGuiCol[] parts) =>
            Array.ForEach(parts, part => style.Colors[(int)part] = ImGui.ColorConvertU32ToFloat4(color));
    }

    private static void LoadFont()
    {
        ImFontAtlasPtr atlas = ImGui.GetIO().Fonts;
        atlas.Clear();
        ImFontConfigPtr config = ImGuiNative.ImFontConfig_ImFontConfig();
        (config.OversampleH, config.PixelSnapH, config.SizePixels) = (1, true, Px(13));
        fixed (ushort* glyphs = Glyphs)
        {
            _ = Fonts.Where(Path.IsPathRooted).FirstOrDefault(File.Exists) is string path
                ? atlas.AddFontFromFileTTF(path, Px(TextSize), config, (nint)glyphs)
                : atlas.AddFontDefault(config);
            atlas.Build();
        }

        config.Destroy();
    }
}
