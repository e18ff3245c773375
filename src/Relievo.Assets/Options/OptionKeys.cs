using static Relievo.Assets.Values;
using BlendKey = Relievo.Assets.Key<Relievo.Scenes.BlendEntry>;
using CameraKey = Relievo.Assets.Key<Relievo.Scenes.CameraEntry>;
using DocumentKey = Relievo.Assets.Key<Relievo.Scenes.SceneDocument>;
using MapKey = Relievo.Assets.Key<Relievo.Assets.MaterialOptions>;
using MaterialKey = Relievo.Assets.Key<Relievo.Scenes.MaterialEntry>;
using ObjectKey = Relievo.Assets.Key<Relievo.Scenes.ObjectEntry>;
using SettingKey = Relievo.Assets.Key<Relievo.RenderSettings>;

namespace Relievo.Assets;

/// <summary>The settings that are both options of the command line and keys of scene files, each defined once.</summary>
internal static class OptionKeys
{
    public static IReadOnlyList<MaterialKey> Maps { get; } = [.. new[]
    {
        MapKey.Of("polarity", Choice<Polarity>(), m => m.Polarity, (m, v) => m with { Polarity = v },
            "Whether white is high (height) or deep (depth)."),
        MapKey.Of("green", Choice<GreenConvention>(), m => m.Green, (m, v) => m with { Green = v },
            "Whether the normal map's green points up (gl) or down (dx)."),
        MapKey.Of("height", SourceValues.Map, m => m.Height, (m, v) => m with { Height = v },
            "The height map. CHANNEL is r, g, b or a, or 1-a and the like to invert it. For any map, none leaves it out."),
        MapKey.Of("color", SourceValues.Map, m => m.Color, (m, v) => m with { Color = v }, "The base colour map."),
        MapKey.Of("normal", SourceValues.Map, m => m.Normal, (m, v) => m with { Normal = v }, "The normal map."),
        MapKey.Of("roughness", SourceValues.Map, m => m.Roughness, (m, v) => m with { Roughness = v }, "The roughness map."),
        MapKey.Of("metalness", SourceValues.Map, m => m.Metalness, (m, v) => m with { Metalness = v }, "The metalness map."),
        MapKey.Of("occlusion", SourceValues.Map, m => m.Occlusion, (m, v) => m with { Occlusion = v },
            "The ambient occlusion map."),
        MapKey.Of("opacity", SourceValues.Map, m => m.Opacity, (m, v) => m with { Opacity = v }, "The opacity map."),
        MapKey.Of("emission", SourceValues.Map, m => m.Emission, (m, v) => m with { Emission = v }, "The emission map."),
    }.Select(key => key.Within<MaterialEntry>(entry => entry.Maps, (entry, maps) => entry with { Maps = maps }))];

    public static IReadOnlyList<MaterialKey> Relief { get; } =
    [
        MaterialKey.Of("depth", Number("M", 0), m => m.Depth, (m, v) => m with { Depth = v },
            "From white to black, in metres: 4 cm is 0.04. By default it is measured from the maps, for a tile 1 m wide."),
        MaterialKey.Of("level", Level, m => m.Level, (m, v) => m with { Level = v },
            "The height that lies on the polygon. By default top, the map's highest texel."),
        MaterialKey.Of("tiling", Tiling, m => m.Tiling, (m, v) => m with { Tiling = v },
            "Repeats of the maps over one unit of UV, or over a metre if triplanar."),
        MaterialKey.Of("offset", Offset, m => m.Offset, (m, v) => m with { Offset = v },
            "Added to the maps' coordinates after tiling."),
        MaterialKey.Of("edges", Choice<EdgeMode>(), m => m.Edges, (m, v) => m with { Edges = v },
            "What lies beyond the maps' borders. By default wrap."),
        MaterialKey.Of("filter", Choice<TexelFilter>(), m => m.Filter, (m, v) => m with { Filter = v },
            "nearest makes each texel a box, unfiltered up close. By default linear, but nearest for LabPBR packs."),
    ];

    public static IReadOnlyList<MaterialKey> Mapping { get; } =
    [
        MaterialKey.Of("mapping", Choice<MappingMode>(), m => m.Mapping, (m, v) => m with { Mapping = v },
            "How the maps are laid on the mesh. By default uv, and triplanar on a model that has no UVs."),
        MaterialKey.Of("mapping-space", Choice<MappingSpace>(NameOf), m => m.Space, (m, v) => m with { Space = v },
            "Whose axes triplanar mapping and slopes follow. By default the world's."),
        MaterialKey.Of("sharpness", Number("N", 1.25f, 100), m => m.Sharpness, (m, v) => m with { Sharpness = v },
            "More narrows the zone in which triplanar projections meet. By default 3."),
    ];

    /// <summary>What weighs a blend's layers.</summary>
    public static IReadOnlyList<MaterialKey> Weights { get; } = [.. new[]
    {
        BlendKey.Of("blend-mask", SourceValues.Image, b => b.Mask, (b, v) => b with { Mask = v },
            "Where the layers lie, on the mesh's UVs: grey for one further layer, or a splat map."),
        BlendKey.Of("blend-by", Choice<BlendSource>(), b => b.Source, (b, v) => b with { Source = v },
            "What weighs the layers. By default the mask or the slopes that are given, or else vertex colours."),
        BlendKey.Of("blend-slopes", Slopes, b => b.Slopes, (b, v) => b with { Slopes = v },
            "The slope at which each further layer takes over. By default they divide 90 degrees evenly."),
        BlendKey.Of("blend-band", Number("DEGREES", 0, 180), b => b.SlopeBand, (b, v) => b with { SlopeBand = v },
            "The range of slopes over which a layer takes over. By default 20."),
    }.Select(key => key.Within<MaterialEntry>(entry => entry.Blend, (entry, blend) => entry with { Blend = blend }))];

    public static MaterialKey Baked { get; } = MaterialKey.Of(
        "baked", SourceValues.Folder, m => m.Baked, (m, v) => m with { Baked = v },
        "A folder that bake wrote to. By default cones are looked for in the material's folder and beside it.");

    public static IReadOnlyList<ObjectKey> Mesh { get; } =
    [
        ObjectKey.Of("mesh", SourceValues.Mesh, o => o.Mesh, (o, v) => o with { Mesh = v },
            "A built-in shape, or a glTF or OBJ model, which keeps its coordinates and UVs."),
        ObjectKey.Of("animation", Text, o => o.Animation, (o, v) => o with { Animation = v },
            "Which of a model's animations plays. By default the first."),
    ];

    public static IReadOnlyList<CameraKey> Camera { get; } =
    [
        CameraKey.Of("eye", Point, c => c.Eye, (c, v) => c with { Eye = v },
            "Where the camera is. By default it frames the subject."),
        CameraKey.Of("target", Point, c => c.Target, (c, v) => c with { Target = v }, "What the camera looks at. Up is +y."),
        CameraKey.Of("fov", Number("DEGREES", 0.01f, 179), c => c.FieldOfView, (c, v) => c with { FieldOfView = v },
            "The vertical field of view."),
        CameraKey.Of("ortho", Positive("HEIGHT"), c => c.OrthographicHeight, (c, v) => c with { OrthographicHeight = v },
            "Makes the camera orthographic, seeing this far from bottom to top."),
    ];

    public static IReadOnlyList<DocumentKey> Sun { get; } =
    [
        DocumentKey.Of("sun", Direction, d => d.Sun, (d, v) => d with { Sun = v },
            "Toward the sun, which is the first directional light."),
        DocumentKey.Of("sun-size", Number("DEGREES", 0, 90), d => d.SunSize, (d, v) => d with { SunSize = v },
            "The angle across the sun's disc, which widens soft shadows. By default 4."),
    ];

    public static DocumentKey Time { get; } =
        DocumentKey.Of("time", Number("SECONDS", -Huge), d => d.Time, (d, v) => d with { Time = v },
            "The instant of the animation.");

    public static IReadOnlyList<DocumentKey> Film { get; } =
    [
        DocumentKey.Of("frames", Count(1, Scenes.Film.MostFrames), d => d.Frames, (d, v) => d with { Frames = v },
            "Draws this many frames of the scene's motion, or of a turntable if nothing moves."),
        DocumentKey.Of("fps", Number("N", 0.01f, 1000), d => d.FramesPerSecond, (d, v) => d with { FramesPerSecond = v },
            "Frames a second. By default the frames cover the motion once; a turntable has 24."),
        DocumentKey.Of("turntable", Switch, d => d.Turntable, (d, v) => d with { Turntable = v },
            "Carries the camera round the subject over the frames, even if the scene moves."),
    ];

    /// <summary>On the command line; in a file it is the sky's <c>source</c>.</summary>
    public static DocumentKey Sky { get; } =
        DocumentKey.Of("sky", SourceValues.Sky, _ => null, (d, v) => d with { Sky = d.Sky with { Sources = [v] } },
            "An equirectangular image, a cube map as a strip or cross, or a folder of six faces. By default a procedural sky.");

    public static IReadOnlyList<SettingKey> Search { get; } =
    [
        SettingKey.Of("technique", Choice<Technique>(), s => s.Technique, (s, v) => s with { Technique = v },
            "How the hit is found."),
        SettingKey.Of("tolerance", Number("TEXELS", 0.05f, 64), s => s.Tolerance, (s, v) => s with { Tolerance = v },
            "The thinnest feature that cone may miss. A smaller value costs more."),
        SettingKey.Of("layers", LayerCount, s => s.Layers, (s, v) => s with { Layers = v },
            "The samples of steep, occlusion and relief: MIN head-on and MAX at grazing, N, or one a texel."),
        SettingKey.Of("bisections", Count(0, 24), s => s.Bisections, (s, v) => s with { Bisections = v },
            "How many times the relief technique halves its last step."),
        SettingKey.Of("accel", Choice<Acceleration>(), s => s.Acceleration, (s, v) => s with { Acceleration = v },
            "How exact skips empty space."),
        SettingKey.Of("lod", Switch, s => s.Lod, (s, v) => s with { Lod = v },
            "Spends less where the relief is small on the screen."),
        SettingKey.Of("lod-threshold", Number("PIXELS", 0, 10_000), s => s.LodThreshold, (s, v) => s with { LodThreshold = v },
            "Relief with less parallax than this is normal-mapped."),
        SettingKey.Of("lod-band", Number("PIXELS", 0, 10_000), s => s.LodBand, (s, v) => s with { LodBand = v },
            "The width of the fade above the threshold."),
        SettingKey.Of("silhouettes", Switch, s => s.Silhouettes, (s, v) => s with { Silhouettes = v },
            "Shows the relief in outlines."),
        SettingKey.Of("depth-write", Switch, s => s.DepthWrite, (s, v) => s with { DepthWrite = v },
            "Lets objects meet the relief and not the polygon."),
        SettingKey.Of("triangle-budget", Count(2, Limits.Triangles), s => s.TriangleBudget,
            (s, v) => s with { TriangleBudget = v },
            "The most triangles that displaced makes."),
    ];

    public static IReadOnlyList<SettingKey> Shading { get; } =
    [
        SettingKey.Of("shadows", Choice<ShadowMode>(), s => s.Shadows, (s, v) => s with { Shadows = v },
            "Shadows within the relief and between objects."),
        SettingKey.Of("shading", Choice<ShadingModel>(), s => s.Shading, (s, v) => s with { Shading = v },
            "The reflection model."),
    ];

    public static IReadOnlyList<SettingKey> Picture { get; } =
    [
        SettingKey.Of("size", Size, s => (s.Width, s.Height), (s, v) => s with { Width = v.Width, Height = v.Height },
            "The picture's size in pixels."),
        SettingKey.Of("view", Choice<ViewKind>(), s => s.View, (s, v) => s with { View = v }, "What the picture shows."),
        SettingKey.Of("samples", Count(1, 256), s => s.Samples, (s, v) => s with { Samples = v },
            "Samples a pixel, against aliasing."),
        SettingKey.Of("exposure", Number("STOPS", -30, 30), s => s.Exposure, (s, v) => s with { Exposure = v },
            "Brightens the picture."),
        SettingKey.Of("grid", Switch, s => s.Grid, (s, v) => s with { Grid = v }, "Draws contour lines on the relief."),
    ];
}
