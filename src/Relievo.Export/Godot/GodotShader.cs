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

    // The material's template has controls of its own for these.
    private static readonly string[] Derived = ["reliefSize", "reliefLayers", "reliefFade", "reliefMaskSize"];
    private static readonly string[] Declared = [.. Derived, "reliefRange", "reliefDepth", "reliefLevel", "reliefTolerance"];

    /// <summary>Whether the occlusion map is baked for the whole mesh, on the UV set that the height does not use.</summary>
    public static bool HasUv2Occlusion(Material material) =>
        material is { IsStacked: false, Occlusion.Mapping: var mapping } && mapping.Set != material.HeightMapping.Set
            && mapping.Transform.IsIdentity;

    public static bool HasOcclusionMap(Material material) =>
        material.Blend is not null || (material.Occlusion is not null && !HasUv2Occlusion(material));

    /// <summary>The library's uniforms that a material sets as they are, under Godot's names.</summary>
    public static IEnumerable<(string Name, IReadOnlyList<float> Value)> PlainUniforms(ExportedMaterial material) =>
        material.Uniforms.Where(uniform => !Declared.Contains(uniform.Key))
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
    /// <param name="root">The way to the includes.</param>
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

        string NoneAllOrSome(Func<Material, bool> has) => !materials.Any(has) ? "0" : materials.All(has) ? "1" : "2";
    }

    private static string SnakeCase(string name) => Capital().Replace(name, "_$0").ToLowerInvariant();

    private static string Declaration(ShaderTexture texture)
    {
        string filter = (texture.Filtered ? "filter_linear" : "filter_nearest") + (texture.Mipmaps ? "_mipmap" : "");
        filter = (texture.IsColor ? "source_color, " : "") + filter + (texture.IsMap ? "_anisotropic" : "");
        return $"uniform highp {(texture.Layers > 1 ? "sampler2DArray" : "sampler2D")} {texture.Name}_texture : {filter}, {(texture.Repeats ? "EDGES" : "repeat_disable")};";
    }

    [GeneratedRegex("[A-Z]")]
    private static partial Regex Capital();

    private string Stem(Material material) =>
        "relief" + (export.Materials.DistinctBy(each => Traits(each.Material)).Count() > 1 ? Traits(material) : "");

    // Holes cost a second search, unless the depth's write has already brought one.
    private string Traits(Material material) => (material.Edges == EdgeMode.Wrap ? "" : "_" + Names.Of(material.Edges))
        + (material.Filter == TexelFilter.Nearest ? "_nearest" : "")
        + (material.Mapping == MappingMode.Triplanar ? "_triplanar" : "")
        + (material.Blend is { } blend ? $"_{blend.Layers.Count + 1}_layers_by_{SnakeCase($"{blend.Source}")[1..]}" : "")
        + (material.DoubleSided ? "_two_sided" : "")
        + (material.Opacity is not null && !export.Settings.DepthWrite ? "_cutout" : "");

    // Both techniques' textures are always declared, or the editor would drop the unused one when it saves a material.
    private string BodyText(ShaderLibrary library)
    {
        List<ShaderTexture> textures = [.. export.Materials.OrderBy(material => !material.Wraps)
            .SelectMany(material => material.Textures).DistinctBy(texture => texture.Sampler)];
        ILookup<bool, string> byBlends =
            textures.ToLookup(texture => texture.Layers > 1 || texture.Name == "relief_mask", Declaration);
        IEnumerable<string> samplers = !byBlends[true].Any() ? byBlends[false]
            : ["#if RELIEF_BLEND", .. byBlends[true], "#else", .. byBlends[false], "#endif"];
        List<Syntax.Uniform> values = [.. library.Uniforms.Where(uniform => !uniform.Type.IsSampler)];
        IEnumerable<string> plain = values.Where(uniform => !Declared.Contains(uniform.Name))
            .Select(uniform => $"uniform {uniform.Type} {SnakeCase(uniform.Name)};");
        IEnumerable<(string Library, string Own)> aliases = values.Select(uniform => uniform.Name).Except(Derived)
            .Select(name => (name, SnakeCase(name)))
            .Concat(textures.Select(texture => (texture.Sampler, texture.Name + "_texture")));
        var hit = new GodotHit(library);
        return Template("godot-material.gdshaderinc",
            ("baked", string.Join('\n', samplers.Concat(plain))),
            ("aliases", string.Join('\n', aliases.Select(alias => $"#define {alias.Library} {alias.Own}"))),
            ("varyings", hit.Varyings),
            ("pack", hit.Pack),
            ("unpack", hit.Unpack),
            ("fences", hit.Fences));
    }
}
