using static Relievo.Export.ExportText;
using static Relievo.Export.GodotText;

namespace Relievo.Export;

/// <summary>Materials as Godot's resources, with their textures.</summary>
internal static class GodotMaterials
{
    public const string FileName = "material.tres";

    // Values of BaseMaterial3D's Transparency, CullMode, TextureChannel and TextureFilter.
    private const int Opaque = 0, AlphaBlend = 1, AlphaScissor = 2;
    private const int CullBack = 0, CullDisabled = 2;
    private const int Green = 1, Blue = 2;
    private const int NearestAnisotropic = 4, LinearAnisotropic = 5;

    // Values of the texture importer's compress/mode and compress/normal_map.
    private const string Lossless = "0", VramCompressed = "2";
    private const string NormalMapOn = "1", NormalMapOff = "2";

    /// <param name="export">The material.</param>
    /// <param name="shader">The name of its <c>.gdshader</c>.</param>
    /// <param name="root">The relative path to the folder of that file.</param>
    public static IEnumerable<ExportFile> Relief(ExportedMaterial export, string shader, string root) =>
    [
        new(FileName, ShaderMaterial(export, shader, root)),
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
        int transparency = material switch
        {
            { Glass: not null } => AlphaBlend,
            { Opacity: not null } => AlphaScissor,
            _ => Opaque,
        };
        IEnumerable<string> textures =
            maps.SelectMany(map => TextureProperties(map).Select(property => $"{property} = ExtResource(\"{map.Name}\")\n"));
        string text = $"""
            [gd_resource type="StandardMaterial3D" format=3]

            {string.Concat(maps.Select(map => External("Texture2D", map.Name + ".png", map.Name) + "\n"))}
            [resource]
            resource_name = {Quoted(material.Name)}
            transparency = {transparency}
            alpha_scissor_threshold = {Number(material.OpacityCutoff)}
            cull_mode = {(material.DoubleSided ? CullDisabled : CullBack)}
            vertex_color_use_as_albedo = {Bool(hasVertexColors)}
            vertex_color_is_srgb = true
            albedo_color = {(material.Glass is { } glass ? Color(glass.Tint, GlassOpacity) : Color(material.ColorFactor))}
            metallic = {Number(material.MetalnessFactor)}
            metallic_texture_channel = {Blue}
            roughness = {Number(material.Glass is null ? material.RoughnessFactor : 0)}
            roughness_texture_channel = {Green}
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
            texture_filter = {(material.Filter == TexelFilter.Nearest ? NearestAnisotropic : LinearAnisotropic)}
            texture_repeat = {Bool(material.Edges == EdgeMode.Wrap)}
            {string.Concat(textures)}
            """;
        return [new(FileName, text), .. maps.SelectMany(Imported)];
    }

    public static bool HasVertexColors(IEnumerable<SceneObject> objects) => objects.Any(placed => placed.Mesh.Colors is not null);

    public static bool IsWeighedByColors(Material material) => material.Blend?.Source == BlendSource.VertexColors;

    // The properties of a StandardMaterial3D that take a map.
    private static string[] TextureProperties(ExportedMap map) => map.Name switch
    {
        "color" => ["albedo_texture"],
        "orm" => ["ao_texture", "roughness_texture", "metallic_texture"],
        _ => [map.Name + "_texture"],
    };

    private static string FileOf(ExportedMap map) => map.Data switch
    {
        null => map.Name + ".png",
        { Layers: > 1 } => map.Name + ".ctexarray",
        _ => map.Name + ".tres",
    };

    // Godot does not count a shader's includes among its dependencies, so a game that is exported from selected scenes would lack
    // them. No relief material can do without the height, so the height names them.
    private static ExportFile Data(ExportedMap map, string root)
    {
        string[] includes = map.Name == "relief_height" ? Includes(root) : [];
        return map.Data!.Layers > 1
            ? new(FileOf(map), GodotTextures.Layered(map))
            : new(FileOf(map), GodotTextures.Portable(map, includes));
    }

    // The settings that the editor chooses once it has seen a texture in 3D, which a build without an editor's window never does.
    private static ExportFile[] Imported(ExportedMap map) =>
    [
        map.Png,
        new(map.Name + ".png.import", Template("godot-texture.import",
            ("mode", map.IsCompressed ? VramCompressed : Lossless),
            ("normal-map", map.Kind == MapKind.Normal ? NormalMapOn : NormalMapOff)))
        {
            EngineRewrites = true,
        },
    ];

    private static string[] Includes(string root) => [root + GodotShader.Body, root + GodotShader.Library];

    // The shader's parameters that the material's template does not have.
    private static List<(string Name, string Value)> Parameters(ExportedMaterial export)
    {
        Material material = export.Material;
        bool hasVertexColors = HasVertexColors(export.Scene.Objects) && !IsWeighedByColors(material);
        List<(string Name, string Value)> parameters =
        [
            .. export.Maps.Select(map => (map.Name + "_texture", $"ExtResource(\"{map.Name}\")")),
            .. GodotShader.PlainUniforms(export).Select(uniform => (uniform.Name, NumberOrVector(uniform.Value))),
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

        return parameters;

        static string NumberOrVector(IReadOnlyList<float> values) =>
            values is [float one] ? Number(one) : $"Vector{values.Count}({Numbers(values)})";
    }

    private static string ShaderMaterial(ExportedMaterial export, string shader, string root)
    {
        Material material = export.Material;
        Material surface = export.Surface;
        RenderSettings settings = export.Settings;
        (Vector3 emission, float glow) = MapPacking.Glow(surface);

        // A blend's heights are in a binary file that can name no dependency, so its material names the includes.
        string[] includes = material.Blend is null ? [] : Includes(root);
        IEnumerable<string> textures = export.Maps.Select(map =>
            External(map.Data?.Layers > 1 ? "CompressedTexture2DArray" : "Texture2D", FileOf(map), map.Name));
        IEnumerable<string> parameters = Parameters(export).Select(each => $"shader_parameter/{each.Name} = {each.Value}");
        return export.Template("godot-material.tres",
            ("shader", root + shader),
            ("includes", string.Concat(IncludeResources(includes).Select(line => line + "\n"))),
            ("metadata", IncludeMetadata(includes)),
            ("textures", string.Join('\n', textures)),
            ("parameters", string.Join('\n', parameters)),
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
