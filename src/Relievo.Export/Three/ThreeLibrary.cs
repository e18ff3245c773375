using System.Globalization;
using System.Text.Json.Nodes;

namespace Relievo.Export;

/// <summary>The shader library as ES modules: GLSL with its options open, and WGSL for each choice of them.</summary>
internal static class ThreeLibrary
{
    private static readonly bool[] OffAndOn = [false, true];

    // Those that may differ between the materials of one export, or that a material may override.
    private static readonly string[] Options =
    [
        "RELIEF_TECHNIQUE", "RELIEF_CLAMP", "RELIEF_DISCARD", "RELIEF_NEAREST", "RELIEF_SHADOWS", "RELIEF_LOD", "RELIEF_SHELL",
        "RELIEF_TRIPLANAR", "RELIEF_BLEND", "RELIEF_WEIGHTS",
    ];

    /// <summary>A material's options, as three's <c>defines</c> has them.</summary>
    public static JsonObject Defines(string defines, bool depthWrite) => new(
        Parsed(defines + ReliefShaders.Define("RELIEF_DEPTH_WRITE", depthWrite))
            .Select(define => KeyValuePair.Create<string, JsonNode?>(
                define.Key, int.TryParse(define.Value, CultureInfo.InvariantCulture, out int number) ? number : define.Value)));

    public static string ForWebGl(ExportedScene export)
    {
        ShaderLibrary library = export.Library;
        var types = new JsonObject(
            library.Uniforms.Select(uniform => KeyValuePair.Create<string, JsonNode?>(uniform.Name, $"{uniform.Type}")));
        return $"export default /* glsl */ {Literal("\n" + GlslPrinter.Print(library))};\n\n"
            + $"export const uniformTypes = {ExportText.Json(types).TrimEnd()};\n";
    }

    public static string ForNodes(ExportedScene export)
    {
        (ExportedMaterial first, ShaderLibrary library) = (export.Materials[0], export.Library);
        IEnumerable<string> choices =
            from technique in first.Shaders.Keys
            from material in export.Materials.Select(each => each.Material)
            from shadows in Enum.GetValues<ShadowMode>()
            from lod in OffAndOn
            from shell in technique.Searches() && !material.IsStacked ? OffAndOn : OffAndOn[..1]
            select export.Defines(material, export.Settings with { Technique = technique, Shadows = shadows, Lod = lod })
                + ReliefShaders.Define("RELIEF_SHELL", shell) + ReliefShaders.CreasesDefine(shell);

        var paragraphs = new OrderedDictionary<string, int>();
        List<string> variants = [];
        foreach ((string defines, string source) in choices.Distinct().AsParallel().AsOrdered()
            .Select(defines => (defines, WgslPrinter.PrintUnbound(library.WithDefaults(defines)))))
        {
            Dictionary<string, string> chosen = Parsed(defines);
            IEnumerable<int> indices = source.TrimEnd().Split("\n\n").Select(paragraph =>
            {
                paragraphs.TryAdd(paragraph, 0, out int index);
                return index;
            });
            variants.Add($"  '{string.Join(' ', Options.Select(option => chosen.GetValueOrDefault(option, "0")))}': [{string.Join(',', indices)}],");
        }

        return ExportText.Template("three-library-nodes.js",
            ("options", $"['{string.Join("', '", Options)}']"),
            ("variants", string.Join('\n', variants)),
            ("paragraphs", string.Join('\n', paragraphs.Keys.Select(paragraph => Literal(paragraph) + ","))));
    }

    // Only the library's comments have backticks.
    private static string Literal(string source) => $"`{source.Replace('`', '\'')}`";

    private static Dictionary<string, string> Parsed(string defines) => defines.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Select(line => line.Split(' ')).ToDictionary(words => words[1], words => words[2]);
}
