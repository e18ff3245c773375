using System.Globalization;

namespace Relievo;

/// <summary>
/// The values of the shader library's options and plain uniforms. The renderer and the exports take them from here alone, and
/// their textures from <see cref="ReliefTextures"/>.
/// </summary>
internal static class ReliefShaders
{
    /// <summary>Whether the technique follows the ray, and so can have self-shadows and silhouettes.</summary>
    public static bool Searches(this Technique technique) =>
        technique is (>= Technique.Steep and <= Technique.Exact) or Technique.Cone;

    /// <summary>Whether the technique reads the height to move the hit off the polygon.</summary>
    public static bool Moves(this Technique technique) =>
        technique is Technique.Parallax or Technique.OffsetLimited || technique.Searches();

    /// <summary>What the technique skips by, for heights that never change and so repay any baking.</summary>
    public static SkipData StaticSkipData(RenderSettings settings) => settings.Technique switch
    {
        Technique.Cone => SkipData.Cones,
        Technique.Exact when settings.Acceleration == Acceleration.Pyramid => SkipData.Pyramid,
        Technique.Exact => SkipData.Beams,
        _ => SkipData.None,
    };

    /// <summary>The <c>#define</c> lines that pick the variant.</summary>
    public static string Defines(RenderSettings settings, EdgeMode edges, TexelFilter filter) =>
        TechniqueDefine(settings.Technique)
        + EdgeDefines(edges)
        + FilterDefine(filter)
        + Define("RELIEF_SHADOWS", (int)settings.Shadows)
        + Define("RELIEF_LOD", settings.Lod)
        + (settings.Technique == Technique.Relief ? Define("RELIEF_BISECTIONS", settings.Bisections) : "");

    /// <summary>Real geometry needs no search, so it counts as normal mapping.</summary>
    public static string TechniqueDefine(Technique technique) =>
        Define("RELIEF_TECHNIQUE", Macro(technique == Technique.Displaced ? Technique.Normal : technique));

    public static string EdgeDefines(EdgeMode edges) =>
        Define("RELIEF_CLAMP", edges != EdgeMode.Wrap) + Define("RELIEF_DISCARD", edges == EdgeMode.Discard);

    public static string FilterDefine(TexelFilter filter) => Define("RELIEF_NEAREST", filter == TexelFilter.Nearest);

    /// <summary>The option that says whether shells may have hard edges.</summary>
    public static string CreasesDefine(bool hasCreases) => Define("RELIEF_SHELL_CREASES", hasCreases);

    /// <summary>The <see cref="StackOptions"/> as <c>#define</c> lines.</summary>
    public static string StackDefines(Material material) => string.Concat(StackOptions(material).Select(Define));

    /// <summary>The technique's name in the library.</summary>
    public static string Macro(Technique technique) => "RELIEF_" + Names.Of(technique).ToUpperInvariant().Replace('-', '_');

    /// <summary>The option that tells the exact search what its skip map holds.</summary>
    public static (string Name, int Value) SkipOption(SkipData skip) => ("RELIEF_BEAMS", skip == SkipData.Beams ? 1 : 0);

    /// <summary>The options for a triplanar or blended material; for any other, zeros.</summary>
    public static (string Name, int Value)[] StackOptions(Material? material) =>
    [
        ("RELIEF_TRIPLANAR", material?.Mapping == MappingMode.Triplanar ? 1 : 0),
        ("RELIEF_BLEND", material?.Blend?.Layers.Count ?? 0),
        ("RELIEF_WEIGHTS", (int)(material?.Blend?.Source ?? 0)),
    ];

    /// <summary>An export's library: the settings become its defaults, and the kind of skip map is settled.</summary>
    public static ShaderLibrary WithSettings(
        this ShaderLibrary library, RenderSettings settings, EdgeMode edges, TexelFilter filter)
    {
        // Only the exact search reads the option, and an export of cone may be switched to that.
        RenderSettings exact = settings.Technique == Technique.Cone ? settings with { Technique = Technique.Exact } : settings;
        (string option, int value) = SkipOption(StaticSkipData(exact));
        return library.Fix(option, value).WithDefaults(Defines(settings, edges, filter));
    }

    /// <summary>The library's float and vector uniforms, by name.</summary>
    public static IEnumerable<(string Name, float[] Value)> Uniforms(Material material, RenderSettings settings)
    {
        MaterialStack? stack = material.IsStacked ? MaterialStack.Of(material) : null;
        HeightField field = stack?.Layers[0].Height ?? material.Height;
        yield return ("reliefSize", [field.Width, field.Height]);
        if (stack is null)
        {
            yield return ("reliefRange", [field.Bottom, field.Top]);
            yield return ("reliefDepth", [material.Depth]);
            yield return ("reliefLevel", [material.PolygonLevel]);
        }
        else
        {
            foreach ((string Name, float[] Value) uniform in stack.Uniforms())
            {
                yield return uniform;
            }
        }

        yield return ("reliefLayers", [settings.Layers.Min, settings.Layers.Max]);
        yield return ("reliefFade", [settings.LodThreshold, settings.LodBand]);
        if (settings.Technique == Technique.Cone)
        {
            yield return ("reliefTolerance", [settings.Tolerance]);
        }
        else if (settings.Technique == Technique.Exact)
        {
            yield return ("reliefEightBit", [material.Height.IsEightBit ? 1 : 0]);
        }
    }

    public static string Define(string name, string value) => $"#define {name} {value}\n";

    public static string Define(string name, int value) => Define(name, value.ToString(CultureInfo.InvariantCulture));

    public static string Define(string name, bool value) => Define(name, value ? 1 : 0);

    public static string Define((string Name, int Value) option) => Define(option.Name, option.Value);
}
