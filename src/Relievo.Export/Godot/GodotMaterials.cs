using static Relievo.Export.ExportText;
using static Relievo.Export.GodotText;

namespace Relievo.Export;

/// <summary>Materials as Godot's resources, with their textures.</summary>
internal static class GodotMaterials
{
    public const string FileName = "material.tres";

    /// <param name="export">The material.</param>
    /// <param name="shader">The name of its <c>.gdshader</c>.</param>
    /// <param name="root">The way to that file.</param>
    public static IEnumerable<ExportFile> Relief(ExportedMaterial export, string shader, string root) =>
    [
        new(FileName, ShaderMaterial(export, root + shader, Includes(root))),
        .. export.Maps.AsParallel().AsOrdered().SelectMany(map => map.Data is not null ? [Data(map, root)] : Imported(map)),
    ];

    /// <summary>A material without relief, as a StandardMaterial3D. Glass is only tinted and see-through.</summary>
    public static IEnumerable<ExportFile> Plain(Material material, bool hasVertexColors)
    {
        const float GlassOpacity = 0.25f;
        List<ExportedMap> maps = material.Glass is null ? ExportedMap.SurfaceOf(material) : [];
        (Vector3 emission, float glow) = MapPacking.Glow(material);
        Matrix3x2 uv = (MapPacking.All(material).FirstOrDefault()?.Mapping.Transform ?? Matrix3x2.Identity)
            * Matrix3x2.CreateScale(material.Tiling);
        string transparency = material.Glass is not null ? "1" : material.Opacity is not null ? "2" : "0";
        IEnumerable<string> textures = maps.SelectMany(map => (map.Name switch
        {
            "color" => ["albedo_texture"],
            "orm" => ["ao_texture", "roughness_texture", "metallic_texture"],
            _ => new[] { map.Name + "_texture" },
        }).Select(slot => $"{slot} = ExtResource(\"{map.Name}\")\n"));
        string text = $"""
            [gd_resource type="StandardMaterial3D" format=3]

            {string.Concat(maps.Select(map => External("Texture2D", map.Name + ".png", map.Name) + "\n"))}
            [resource]
            resource_name = {Quoted(material.Name)}
            transparency = {transparency}
            alpha_scissor_threshold = {Number(material.OpacityCutoff)}
            cull_mode = {(material.DoubleSided ? 2 : 0)}
            vertex_color_use_as_albedo = {Bool(hasVertexColors)}
            vertex_color_is_srgb = true
            albedo_color = {(material.Glass is { } glass ? Color(glass.Tint, GlassOpacity) : Color(material.ColorFactor))}
            metallic = {Number(material.MetalnessFactor)}
            metallic_texture_channel = 2
            roughness = {Number(material.Glass is null ? material.RoughnessFactor : 0)}
            roughness_texture_channel = 1
            emission_enabled = {Bool(emission != Vector3.Zero)}
            emission = {Color(emission)}
            emission_energy_multiplier = {Number(glow)}
            emission_operator = {Flag(material.Emission is not null)}
            normal_enabled = {Bool(material.Normal is not null)}
            normal_scale = {Number(material.NormalScale)}
            ao_enabled = {Bool(material.Occlusion is not null)}
            ao_on_uv2 = {Bool(GodotShader.HasUv2Occlusion(material))}
            uv1_scale = Vector3({Numbers(uv.M11, uv.M22, 1)})
            uv1_offset = Vector3({Numbers(uv.M31, uv.M32, 0)})
            texture_filter = {(material.Filter == TexelFilter.Nearest ? 4 : 5)}
            texture_repeat = {Bool(material.Edges == EdgeMode.Wrap)}
            {string.Concat(textures)}
            """;
        return [new(FileName, text), .. maps.SelectMany(Imported)];
    }

    public static bool HasVertexColors(IEnumerable<SceneObject> objects) => objects.Any(placed => placed.Mesh.Colors is not null);

    public static bool IsWeighedByColors(Material material) => material.Blend?.Source == BlendSource.VertexColors;

    private static string FileOf(ExportedMap map) =>
        map.Name + (map.Data is null ? ".png" : map.Data.Layers > 1 ? ".ctexarray" : ".tres");

    // Godot does not count a shader's includes among its dependencies, so a game that is exported from selected scenes would lack
    // them. No relief material can do without the height, so the height names them.
    private static ExportFile Data(ExportedMap map, string root)
    {
        string[] includes = map.Name == "relief_height" ? Includes(root) : [];
        return map.Data!.Layers > 1
            ? new(FileOf(map), GodotData.TextureArray(map))
            : new(FileOf(map), GodotData.Texture(map, includes));
    }

    // The settings that the editor chooses once it has seen a texture in 3D, which a build without an editor's window never does.
    private static ExportFile[] Imported(ExportedMap map) =>
    [
        map.Png,
        new(map.Name + ".png.import", Template("godot-texture.import",
            ("mode", map.IsCompressed ? "2" : "0"), ("normal-map", map.Kind == MapKind.Normal ? "1" : "2")))
        {
            EngineRewrites = true,
        },
    ];

    private static string[] Includes(string root) => [root + GodotShader.Body, root + GodotShader.Library];

    // A blend's heights are in a file that can name nothing, so its material names the includes.
    private static string ShaderMaterial(ExportedMaterial export, string shader, string[] includes)
    {
        (Material material, Material surface, RenderSettings settings) = (export.Material, export.Surface, export.Settings);
        (Vector3 emission, float glow) = MapPacking.Glow(surface);
        bool hasVertexColors = HasVertexColors(export.Scene.Objects) && !IsWeighedByColors(material);
        List<(string Name, string Value)> parameters =
        [
            .. export.Maps.Select(map => (map.Name + "_texture", $"ExtResource(\"{map.Name}\")")),
            .. GodotShader.PlainUniforms(export).Select(uniform =>
                (uniform.Name,
                    uniform.Value is [float single] ? Number(single) : $"Vector{uniform.Value.Count}({Numbers(uniform.Value)})")),
            ("normal_enabled", Bool(material.Normal is not null || material.Blend is not null)),
            ("mapping_in_mesh_space", Bool(material.Space == MappingSpace.Mesh)),
            ("occlusion_from_texture", Bool(GodotShader.HasOcclusionMap(material))),
            ("vertex_color_as_albedo", Bool(hasVertexColors)),
            ("vertex_color_is_srgb", Bool(hasVertexColors)),
        ];
        if (GodotShader.HasUv2Occlusion(material))
        {
            parameters.Add(("uv2_occlusion_texture", "ExtResource(\"orm\")"));
            parameters.Add(("uv2_occlusion_strength", Number(material.OcclusionStrength)));
        }

        IEnumerable<string> textures =
            export.Maps.Select(map =>
                External(map.Data?.Layers > 1 ? "CompressedTexture2DArray" : "Texture2D", FileOf(map), map.Name));
        return export.Template("godot-material.tres",
            ("shader", shader),
            ("includes", material.Blend is null ? "" : string.Concat(includes.Select((file, index) =>
                External("ShaderInclude", file, $"include_{index}") + "\n"))),
            ("metadata", material.Blend is null ? "" : string.Concat(includes.Select((_, index) =>
                $"metadata/shader_include_{index} = ExtResource(\"include_{index}\")\n"))),
            ("textures", string.Join('\n', textures)),
            ("parameters", string.Join('\n', parameters.Select(each => $"shader_parameter/{each.Name} = {each.Value}"))),
            ("name", Quoted(material.Name)),
            ("depth", Number(material.Depth)),
            ("level", Number(material.PolygonLevel)),
            ("range", Numbers(material.Height.Bottom, material.Height.Top)),
            ("tolerance", Number(settings.Tolerance)),
            ("layers-min", $"{settings.Layers.Min}"),
            ("layers-max", $"{settings.Layers.Max}"),
            ("fade-threshold", Number(settings.LodThreshold)),
            ("fade-band", Number(settings.LodBand)),
            ("light-size", Number(float.RadiansToDegrees(2 * export.LightRadius))),
            ("tint", Color(surface.ColorFactor)),
            ("normal-scale", Number(surface.NormalScale)),
            ("roughness", Number(surface.RoughnessFactor)),
            ("metalness", Number(surface.MetalnessFactor)),
            ("occlusion", Number(GodotShader.HasOcclusionMap(material) ? surface.OcclusionStrength : 1)),
            ("emission", Color(emission)),
            ("emission-energy", Number(glow)));
    }
}
