using System.Globalization;

namespace Relievo;

/// <summary>
/// The relief shader library's options and plain uniforms for a material. The renderer and the exports share them.
/// </summary>
internal static class ReliefShaders
{
    /// <summary>Whether the technique walks the ray, and so can have self-shadows and silhouettes.</summary>
    public static bool Searches(this Technique technique) =>
        technique is (>= Technique.Steep and <= Technique.Exact) or Technique.Cone;

    /// <summary>Whether the technique reads the height to move the hit off the polygon.</summary>
    public static bool Moves(this Technique technique) =>
        technique is Technique.Parallax or Technique.OffsetLimited || technique.Searches();

    /// <summary>
    /// The <c>#define</c> lines that pick the variant. Real geometry needs no search, so it counts as normal mapping.
    /// </summary>
    public static string Defines(RenderSettings settings, EdgeMode edges, TexelFilter filter)
    {
        Technique technique = settings.Technique == Technique.Displaced ? Technique.Normal : settings.Technique;
        return Define("RELIEF_TECHNIQUE", Macro(technique))
            + Define("RELIEF_CLAMP", edges != EdgeMode.Wrap)
            + Define("RELIEF_DISCARD", edges == EdgeMode.Discard)
            + Define("RELIEF_NEAREST", filter == TexelFilter.Nearest)
            + Define("RELIEF_SHADOWS", (int)settings.Shadows)
            + Define("RELIEF_LOD", settings.Lod)
            + (technique == Technique.Relief ? Define("RELIEF_BISECTIONS", settings.Bisections) : "");
    }

    /// <summary>The technique's name in the library.</summary>
    public static string Macro(Technique technique) => "RELIEF_" + Names.Of(technique).ToUpperInvariant().Replace('-', '_');

    /// <summary>The options for a triplanar or blended material; for any other, zeros.</summary>
    public static (string Name, int Value)[] StackOptions(Material? material) =>
    [
        ("RELIEF_TRIPLANAR", material?.Mapping == MappingMode.Triplanar ? 1 : 0),
        ("RELIEF_BLEND", material?.Blend?.Layers.Count ?? 0),
        ("RELIEF_WEIGHTS", (int)(material?.Blend?.Source ?? 0)),
    ];

    /// <summary>The library's float and vector uniforms, by name.</summary>
    public static (string Name, float[] Value)[] Uniforms(Material material, RenderSettings settings) =>
    [
        .. material.IsStacked ? MaterialStack.Of(material).Uniforms() :
        [
            ("reliefSize", [material.Height.Width, material.Height.Height]),
            ("reliefRange", [material.Height.Bottom, material.Height.Top]),
            ("reliefDepth", [material.Depth]),
            ("reliefLevel", [material.PolygonLevel]),
        ],
        ("reliefLayers", [settings.Layers.Min, settings.Layers.Max]),
        ("reliefFade", [settings.LodThreshold, settings.LodBand]),
        .. settings.Technique switch
        {
            Technique.Cone => [("reliefTolerance", [settings.Tolerance])],
            Technique.Exact => [("reliefEightBit", [material.Height.IsEightBit ? 1 : 0])],
            _ => Array.Empty<(string, float[])>(),
        },
    ];

    public static string Define(string name, string value) => $"#define {name} {value}\n";

    public static string Define(string name, int value) => Define(name, value.ToString(CultureInfo.InvariantCulture));

    public static string Define(string name, bool value) => Define(name, value ? 1 : 0);
}
