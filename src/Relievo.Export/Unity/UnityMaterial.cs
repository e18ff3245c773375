using static Relievo.Export.ExportText;
using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>A material asset for the shader of <see cref="UnityShader"/>.</summary>
internal static class UnityMaterial
{
    // Values of Unity's render queue, MaterialGlobalIlluminationFlags and CullMode.
    private const int ShadersQueue = -1, AlphaTestQueue = 2450;
    private const int BakedEmission = 2, NoEmission = 4;
    private const int CullOff = 0, CullBack = 2;

    // The fileID by which a material refers to an imported texture of each type.
    private const int Texture2DId = 2800000, Texture2DArrayId = 18700000;

    private static readonly Dictionary<string, string> MapProperties = new()
    {
        ["color"] = "_BaseMap",
        ["normal"] = "_BumpMap",
        ["orm"] = "_OrmMap",
        ["emission"] = "_EmissionMap",
    };

    public static ExportFile File(ExportedMaterial export, ExportedScene scene, UnityMeta meta)
    {
        IReadOnlyList<Uniform> uniforms = UniformBlock.Of(SharedShader.Library(scene));
        Material material = export.Surface;
        string name = export.Folder.Length == 0 ? "Relief" : export.Folder.TrimEnd('/');
        List<(string Property, int Value, string? Keyword)> switches = [.. Switches(export)];
        IEnumerable<string> keywords = switches.Select(each => each.Keyword).OfType<string>();
        IEnumerable<(string Property, float Value)> floats =
            Floats(export, uniforms).Concat(switches.Select(each => (each.Property, (float)each.Value)));
        bool discards = material.Opacity is not null || material.Edges == EdgeMode.Discard;
        string text = Template("unity-material.mat",
            ("name", name),
            ("shader", UnityMeta.ShaderGuid(scene)),
            ("keywords", SortedLines(keywords.Select(keyword => $"  - {keyword}"))),
            ("lightmap-flags", $"{(material.EmissionFactor == Vector3.Zero ? NoEmission : BakedEmission)}"),
            ("double-sided", Flag(material.DoubleSided)),
            ("queue", $"{(discards ? AlphaTestQueue : ShadersQueue)}"),
            ("textures", SortedLines(Textures(export, meta))),
            ("floats", SortedLines(floats.Select(each => $"    - {each.Property}: {Number(each.Value)}"))),
            ("colors", SortedLines(Vectors(export, uniforms).Select(each => $"    - {each.Property}: {Color(each.Value)}"))));

        // The user's own values stay. Those that belong to the textures follow the textures.
        string[] baked =
            [.. UnityShader.Baked.Select(uniform => $"- {UnityShader.Property(uniform)}: .*"), "- _Edges: .*", "- _EDGES_.*"];
        return new ExportFile(name + ".mat", text)
        {
            EngineRewrites = true,
            Refresh = edited => UnityMeta.CopyLines(text, edited, baked),
        };
    }

    private static string SortedLines(IEnumerable<string> lines) => string.Join('\n', lines.Order(StringComparer.Ordinal));

    private static string Color(Vector4 value) =>
        $"{{r: {Number(value.X)}, g: {Number(value.Y)}, b: {Number(value.Z)}, a: {Number(value.W)}}}";

    // The inspector shows the property, and the shader is chosen by the keyword, so the two must agree.
    private static IEnumerable<(string Property, int Value, string? Keyword)> Switches(ExportedMaterial export)
    {
        Material material = export.Surface;
        RenderSettings settings = export.Settings;
        bool blended = export.Material.Blend is not null;
        if (export.OtherTechnique is not null)
        {
            yield return Choice("_Quality", settings.Technique, Technique.Exact, Technique.Cone);
        }

        yield return Choice("_SelfShadows", settings.Shadows, ShadowMode.Off, ShadowMode.Hard, ShadowMode.Soft);
        yield return Choice("_Edges", material.Edges, EdgeMode.Wrap, EdgeMode.Clamp, EdgeMode.Discard);
        yield return Toggle("_Nearest", material.Filter == TexelFilter.Nearest, "_RELIEF_NEAREST");
        yield return Toggle("_Fade", settings.Lod, "_RELIEF_FADE");
        yield return Toggle("_DepthWrite", settings.DepthWrite, "_RELIEF_DEPTH_WRITE");
        yield return Toggle("_AlphaClip", material.Opacity is not null, "_ALPHATEST_ON");
        yield return Toggle("_UseNormalMap", material.Normal is not null, "_NORMALMAP");
        yield return Toggle("_UseOcclusionMap", material.Occlusion is not null, "_OCCLUSIONMAP");
        yield return Toggle("_UseRoughnessMap", material.Roughness is not null || blended, null);
        yield return Toggle("_UseMetallicMap", material.Metalness is not null || blended, null);
        yield return Toggle("_UseEmission", material.EmissionFactor != Vector3.Zero, "_EMISSION");

        static (string, int, string?) Toggle(string property, bool on, string? keyword) =>
            (property, on ? 1 : 0, on ? keyword : null);

        static (string, int, string?) Choice<T>(string property, T value, params T[] choices) =>
            (property, System.Array.IndexOf(choices, value), $"{property}_{value}".ToUpperInvariant());
    }

    private static IEnumerable<(string Property, float Value)> Floats(ExportedMaterial export, IReadOnlyList<Uniform> uniforms) =>
    [
        .. uniforms.Where(uniform => uniform.Type.Size == 1)
            .Select(uniform => (UnityShader.Property(uniform.Name), UnityShader.Value(export, uniform).X)),
        ("_LightSize", float.RadiansToDegrees(2 * export.LightRadius)),
        ("_Cutoff", export.Surface.OpacityCutoff),
        ("_BumpScale", export.Surface.NormalScale),
        ("_OcclusionStrength", export.Surface.Occlusion is null ? 1 : export.Surface.OcclusionStrength),
        ("_Roughness", export.Surface.RoughnessFactor),
        ("_Metallic", export.Surface.MetalnessFactor),
        ("_Cull", export.Surface.DoubleSided ? CullOff : CullBack),
    ];

    // Unity keeps a colour in sRGB, unless it is HDR.
    private static IEnumerable<(string Property, Vector4 Value)> Vectors(ExportedMaterial export, IReadOnlyList<Uniform> uniforms)
    {
        Vector3 color = export.Surface.ColorFactor;
        Matrix3x2 uv = UvTransform(export);
        return
        [
            .. uniforms.Where(uniform => uniform.Type.Size > 1)
                .Select(uniform => (UnityShader.Property(uniform.Name), UnityShader.Value(export, uniform))),
            ("_BaseColor", new(Srgb.FromLinear(color.X), Srgb.FromLinear(color.Y), Srgb.FromLinear(color.Z), 1)),
            ("_EmissionColor", new(export.Surface.EmissionFactor, 1)),
            ("_UVShear", new(uv.M21, uv.M12, 0, 0)),
        ];
    }

    // The base map's tiling and offset apply to every map, so it has an entry even without a texture.
    private static IEnumerable<string> Textures(ExportedMaterial export, UnityMeta meta)
    {
        Dictionary<string, string> references = [];
        foreach (ExportedMap map in export.Maps)
        {
            string property = map.Data is null ? MapProperties[map.Name] : UnityShader.Property(map.Data.Sampler);
            int fileId = map.Data?.Layers > 1 ? Texture2DArrayId : Texture2DId;
            references.Add(property, $"fileID: {fileId}, guid: {meta.Guid(map.Name + ".png")}, type: 3");
        }

        references.TryAdd("_BaseMap", "fileID: 0");
        foreach ((string property, string reference) in references)
        {
            Matrix3x2 uv = property == "_BaseMap" ? UvTransform(export) : Matrix3x2.Identity;
            yield return $$"""
                    - {{property}}:
                        m_Texture: {{{reference}}}
                        m_Scale: {x: {{Number(uv.M11)}}, y: {{Number(uv.M22)}}}
                        m_Offset: {x: {{Number(uv.M31)}}, y: {{Number(uv.M32)}}}
                """;
        }
    }

    // The material's transform between UVs whose v runs up the image.
    private static Matrix3x2 UvTransform(ExportedMaterial export)
    {
        var flip = new Matrix3x2(1, 0, 0, -1, 0, 1);
        return flip * export.Material.HeightTransform * flip;
    }
}
