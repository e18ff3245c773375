using System.Globalization;
using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>The shader library as ES modules: GLSL with its options open, and WGSL for each choice of them.</summary>
internal static class ThreeLibrary
{
    // The options that may differ between the materials of one export, or that a material may override.
    private static readonly string[] Options =
    [
        "RELIEF_TECHNIQUE", "RELIEF_CLAMP", "RELIEF_DISCARD", "RELIEF_NEAREST", "RELIEF_SHADOWS", "RELIEF_LOD", "RELIEF_SHELL",
        "RELIEF_TRIPLANAR", "RELIEF_BLEND", "RELIEF_WEIGHTS",
    ];

    /// <summary>A material's options, as three's <c>defines</c> has them.</summary>
    public static JsonObject Defines(string defines, bool depthWrite)
    {
        JsonObject json = [];
        foreach ((string name, string value) in ParseDefines(defines + ReliefShaders.Define("RELIEF_DEPTH_WRITE", depthWrite)))
        {
            json[name] = int.TryParse(value, CultureInfo.InvariantCulture, out int number) ? number : value;
        }

        return json;
    }

    public static string ForWebGl(ExportedScene export)
    {
        ShaderLibrary library = export.Library;
        JsonObject types = ExportText.Object(library.Uniforms, uniform => uniform.Name, uniform => uniform.Type.ToString());
        return $"export default /* glsl */ {Literal("\n" + GlslPrinter.Print(library))};\n\n"
            + $"export const uniformTypes = {ExportText.Json(types).TrimEnd()};\n";
    }

    /// <summary>The WGSL of every variant. They share most paragraphs, so each is a list of indices into one table.</summary>
    public static string ForNodes(ExportedScene export)
    {
        ShaderLibrary library = export.Library;
        IEnumerable<(string Defines, string Source)> printed = Variants(export).Distinct().AsParallel().AsOrdered()
            .Select(defines => (defines, WgslPrinter.PrintUnbound(library.WithDefaults(defines))));

        var paragraphs = new OrderedDictionary<string, int>();
        List<string> variants = [];
        foreach ((string defines, string source) in printed)
        {
            List<int> indices = [];
            foreach (string paragraph in source.TrimEnd().Split("\n\n"))
            {
                paragraphs.TryAdd(paragraph, 0, out int index);
                indices.Add(index);
            }

            Dictionary<string, string> chosen = ParseDefines(defines);
            string key = string.Join(' ', Options.Select(option => chosen.GetValueOrDefault(option, "0")));
            variants.Add($"  '{key}': [{string.Join(',', indices)}],");
        }

        return ExportText.Template("three-library-nodes.js",
            ("options", $"['{string.Join("', '", Options)}']"),
            ("variants", string.Join('\n', variants)),
            ("paragraphs", string.Join('\n', paragraphs.Keys.Select(paragraph => Literal(paragraph) + ","))));
    }

    // The #define lines of every combination of options that a material can have when the page runs.
    private static IEnumerable<string> Variants(ExportedScene export)
    {
        bool[] off = [false];
        bool[] offAndOn = [false, true];
        return
            from technique in export.Materials[0].Shaders.Keys
            from material in export.Materials.Select(each => each.Material)
            from shadows in Enum.GetValues<ShadowMode>()
            from lod in offAndOn
            from shell in technique.Searches() && !material.IsStacked ? offAndOn : off
            select export.Defines(material, export.Settings with { Technique = technique, Shadows = shadows, Lod = lod })
                + ReliefShaders.Define("RELIEF_SHELL", shell)
                + ReliefShaders.CreasesDefine(shell);
    }

    // A template literal. Only the library's comments have backticks, so they can be changed.
    private static string Literal(string source) => $"`{source.Replace('`', '\'')}`";

    private static Dictionary<string, string> ParseDefines(string defines) => defines
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(' '))
        .ToDictionary(words => words[1], words => words[2]);
}
