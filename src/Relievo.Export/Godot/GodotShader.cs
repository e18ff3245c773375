using System.Text.RegularExpressions;
using static Relievo.Export.ExportText;

namespace Relievo.Export;

/// <summary>
/// The shader that an export's materials share. Its code is in two includes. A <c>.gdshader</c> only sets options, and there is
/// one for each set of those that Godot cannot take from a material.
/// </summary>
internal sealed partial class GodotShader(ExportedScene export)
{
    public const string Library = "relief.gdshaderinc", Body = "relief_material.gdshaderinc";

    // The library's uniforms that the material's template defines as macros over other values.
    private static readonly string[] Derived = ["reliefSize", "reliefLayers", "reliefFade", "reliefMaskSize"];

    // Those, and the ones that the template declares itself, with hints for the inspector.
    private static readonly string[] InTemplate = [.. Derived, "reliefRange", "reliefDepth", "reliefLevel", "reliefTolerance"];

    /// <summary>Whether the occlusion map is baked for the whole mesh, on the UV set that the height does not use.</summary>
    public static bool HasUv2Occlusion(Material material) =>
        material is { IsStacked: false, Occlusion: { } occlusion }
        && occlusion.Mapping.Set != material.HeightMapping.Set
        && occlusion.Mapping.Transform.IsIdentity;

    public static bool HasOcclusionMap(Material material) =>
        material.Blend is not null || (material.Occlusion is not null && !HasUv2Occlusion(material));

    /// <summary>The library's uniforms that a material sets as they are, under Godot's names.</summary>
    public static IEnumerable<(string Name, IReadOnlyList<float> Value)> PlainUniforms(ExportedMaterial material) =>
        material.Uniforms.Where(uniform => !InTemplate.Contains(uniform.Key))
            .Select(uniform => (SnakeCase(uniform.Key), uniform.Value));

    /// <summary>The <c>.gdshader</c> of a material, in the export's own folder.</summary>
    public string FileOf(ExportedMaterial material) => Stem(material.Material) + ".gdshader";

    public IEnumerable<ExportFile> Files()
    {
        ShaderLibrary library = export.Library;
        yield return new(Library, GodotPrinter.Print(library));
        yield return new(Body, BodyText(library));
        foreach (IGrouping<string, Material> group in export.Materials.Select(each => each.Material).GroupBy(Stem))
        {
            yield return new(group.Key + ".gdshader", Options([.. group], export.Settings.Technique, root: ""));
            foreach (Technique technique in export.Materials[0].Shaders.Keys)
            {
                // An earlier export with the other technique left a file for this one, which users' scenes may name.
                string name = $"{group.Key}_{Names.Of(technique)}.gdshader";
                if (technique != export.Settings.Technique || export.Former.Contains(name))
                {
                    yield return new(name, Options([.. group], technique, root: ""));
                }
            }
        }
    }

    /// <summary>A <c>.gdshader</c> for some of the materials.</summary>
    /// <param name="materials">They have the same edges, filter and sides.</param>
    /// <param name="technique">The search.</param>
    /// <param name="root">The relative path to the folder of the includes.</param>
    public string Options(IReadOnlyList<Material> materials, Technique technique, string root)
    {
        return Template("godot-relief.gdshader",
            ("root", root),
            ("cull", materials[0].DoubleSided ? "cull_disabled" : "cull_back"),
            ("options", export.Defines(materials[0], export.Settings with { Technique = technique }).TrimEnd()),
            ("normal-map", NoneAllOrSome(material => material.Normal is not null || material.Blend is not null)),
            ("occlusion-map", NoneAllOrSome(HasOcclusionMap)),
            ("cutout", Flag(materials.Any(material => material is { Opacity: not null, Blend: null }))),
            ("depth-write", Flag(export.Settings.DepthWrite)),
            ("uv2-occlusion", Flag(materials.Any(HasUv2Occlusion))));

        // 2 leaves the choice to each material.
        string NoneAllOrSome(Func<Material, bool> has) => materials.Count(has) switch
        {
            0 => "0",
            int count when count == materials.Count => "1",
            _ => "2",
        };
    }

    private static string SnakeCase(string name) => Capital().Replace(name, "_$0").ToLowerInvariant();

    private static string Declaration(ShaderTexture texture)
    {
        string type = texture.Layers > 1 ? "sampler2DArray" : "sampler2D";
        string color = texture.IsColor ? "source_color, " : "";
        string filter = texture.Filtered ? "filter_linear" : "filter_nearest";
        filter += texture.Mipmaps ? "_mipmap" : "";
        filter += texture.IsMap ? "_anisotropic" : "";
        string repeat = texture.Repeats ? "EDGES" : "repeat_disable";
        return $"uniform highp {type} {texture.Name}_texture : {color}{filter}, {repeat};";
    }

    // A blend has textures of its own, in place of the others.
    private static string[] Declarations(List<ShaderTexture> textures)
    {
        string[] ofBlends = [.. textures.Where(IsOfBlend).Select(Declaration)];
        string[] others = [.. textures.Where(texture => !IsOfBlend(texture)).Select(Declaration)];
        return ofBlends.Length == 0 ? others : ["#if RELIEF_BLEND", .. ofBlends, "#else", .. others, "#endif"];

        static bool IsOfBlend(ShaderTexture texture) => texture.Layers > 1 || texture.Name == "relief_mask";
    }

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    // The name of a material's .gdshader, which tells its options only if the export has more than one set of them.
    private string Stem(Material material)
    {
        bool allAlike = export.Materials.DistinctBy(each => OptionsSuffix(each.Material)).Count() == 1;
        return allAlike ? "relief" : "relief" + OptionsSuffix(material);
    }

    private string OptionsSuffix(Material material)
    {
        string suffix = material.Edges == EdgeMode.Wrap ? "" : "_" + Names.Of(material.Edges);
        suffix += material.Filter == TexelFilter.Nearest ? "_nearest" : "";
        suffix += material.Mapping == MappingMode.Triplanar ? "_triplanar" : "";
        if (material.Blend is { } blend)
        {
            suffix += $"_{blend.Layers.Count + 1}_layers_by_{SnakeCase(blend.Source.ToString()).TrimStart('_')}";
        }

        suffix += material.DoubleSided ? "_two_sided" : "";

        // A cut-out costs a second search, so it has its own shader, unless writing the depth has already brought that cost.
        suffix += material.Opacity is not null && !export.Settings.DepthWrite ? "_cutout" : "";
        return suffix;
    }

    // Both techniques' textures are always declared, or the editor would drop the unused one when it saves a material.
    private string BodyText(ShaderLibrary library)
    {
        // A texture is declared as a material that wraps has it, since the EDGES macro can then clamp it for the others.
        IEnumerable<ExportedMaterial> wrappingFirst = export.Materials.OrderBy(material => !material.Wraps);
        List<ShaderTexture> textures =
            [.. wrappingFirst.SelectMany(material => material.Textures).DistinctBy(texture => texture.Sampler)];
        List<string> declarations = [.. Declarations(textures)];

        // Macros give the library's names to Godot's uniforms.
        List<string> aliases = [];
        foreach (Syntax.Uniform uniform in library.Uniforms.Where(uniform => !uniform.Type.IsSampler))
        {
            if (!InTemplate.Contains(uniform.Name))
            {
                declarations.Add($"uniform {uniform.Type} {SnakeCase(uniform.Name)};");
            }

            if (!Derived.Contains(uniform.Name))
            {
                aliases.Add($"#define {uniform.Name} {SnakeCase(uniform.Name)}");
            }
        }

        aliases.AddRange(textures.Select(texture => $"#define {texture.Sampler} {texture.Name}_texture"));
        var hit = new GodotHit(library);
        return Template("godot-material.gdshaderinc",
            ("baked", string.Join('\n', declarations)),
            ("aliases", string.Join('\n', aliases)),
            ("varyings", hit.Varyings),
            ("pack", hit.Pack),
            ("unpack", hit.Unpack),
            ("fences", hit.Fences));
    }
}
