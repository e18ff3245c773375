using System.Globalization;
using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>The URP shader, its includes and Shader Graph's entry points, which all the materials of an export share.</summary>
internal sealed class UnityShader
{
    public const string FileName = "Relief.shader", LibraryFile = "ReliefLibrary.hlsl";

    // What the inspector calls each uniform, and its kind of field. Any other gets its own name.
    private static readonly Dictionary<string, string> Fields = new()
    {
        ["reliefDepth"] = "\"Depth (metres)\", Float",
        ["reliefLevel"] = "\"Level (the height on the polygon)\", Range(0, 1)",
        ["reliefTolerance"] = "\"Tolerance of Cone (texels)\", Range(0.05, 8)",
        ["reliefLayers"] = "\"Layers (head-on, grazing)\", Vector",
        ["reliefFade"] = "\"Fade (ends at, band; pixels of parallax)\", Vector",
        ["reliefSize"] = "\"Size (texels)\", Vector",
        ["reliefRange"] = "\"Range (lowest, highest)\", Vector",
        ["reliefEightBit"] = "\"Heights Have 8 Bits (0 or 1)\", Float",
    };

    private const string GatherByTarget = $"""
        #if SHADER_TARGET >= 45
        #define {ShaderLibrary.Gather} 1
        #else
        #define {ShaderLibrary.Gather} 0
        #endif
        """;

    private readonly ExportedMaterial _first;
    private readonly ShaderLibrary _library;
    private readonly IReadOnlyList<Uniform> _uniforms;

    public UnityShader(ExportedScene scene)
    {
        _first = scene.Materials[0];
        _library = SharedShader.Library(scene).WithGatherDefault(GatherByTarget);
        if (_first.OtherTechnique is not null)
        {
            // A material's keyword or a node's file turns cone on, so the default is exact, which version 0.1's node had.
            _library = _library.WithDefaults(ReliefShaders.TechniqueDefine(Technique.Exact));
        }

        _uniforms = UniformBlock.Of(_library);
    }

    /// <summary>The uniforms that belong to the textures, and that a user must not change.</summary>
    public static IReadOnlyList<string> Baked { get; } =
    [
        "reliefSize", "reliefRange", "reliefEightBit",
        "reliefStack", "reliefBottoms", "reliefTops", "reliefDepths", "reliefLevels",
    ];

    public IEnumerable<ExportFile> Files =>
    [
        new(FileName, Shader()),
        new("ReliefKeywords.hlsl", ExportText.Template("unity-keywords.hlsl",
            ("quality-keywords", IfSwitching("#pragma multi_compile_local_fragment _QUALITY_EXACT _QUALITY_CONE\n")))),
        new("ReliefInput.hlsl", Input()),
        new("ReliefTrace.hlsl", Trace()),
        new("ReliefForward.hlsl", ExportText.Template("unity-forward.hlsl")),
        new("ReliefDepth.hlsl", ExportText.Template("unity-depth.hlsl")),
        new("ReliefMeta.hlsl", ExportText.Template("unity-meta.hlsl")),
        new(LibraryFile, SharedShader.Guarded(HlslPrinter.PrintPassingTextures(_library))),
    ];

    public string Nodes => _first.Template("unity-nodes.hlsl",
        ("placeholders", Lines(HlslPrinter.Resources(_library).Select(resource => $"{resource.Type} {resource.Name};"))),
        ("settings", Lines(_uniforms.Where(uniform => uniform.Name is "reliefLayers" or "reliefFade")
            .Select(uniform => $"    {uniform.Name} = float2({ExportText.Numbers(_first.Uniforms[uniform.Name])});"))));

    /// <summary>The material's property for one of the library's uniforms: <c>_ReliefDepth</c> for <c>reliefDepth</c>.</summary>
    public static string Property(string uniform) => $"_{char.ToUpperInvariant(uniform[0])}{uniform[1..]}";

    /// <summary>A property's value. It is zero for a uniform that the material's techniques do not read.</summary>
    public static Vector4 Value(ExportedMaterial material, Uniform uniform) =>
        new([.. material.Uniforms.GetValueOrDefault(uniform.Name, []), 0, 0, 0, 0]);

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private string IfSwitching(string text) => _first.OtherTechnique is null ? "" : text;

    private static string TextureProperty(string name, bool isArray)
    {
        string typeAndDefault = isArray ? "2DArray) = \"\" {}" : "2D) = \"white\" {}";
        return $"        [NoScaleOffset] {Property(name)}(\"{name}\", {typeAndDefault}";
    }

    // The inspector shows the uniforms that have labels first, in the order of those.
    private static int InspectorOrder(Uniform uniform)
    {
        int index = Fields.Keys.ToList().IndexOf(uniform.Name);
        return index < 0 ? Fields.Count : index;
    }

    private string Input()
    {
        IEnumerable<Uniform> vectorsFirst = _uniforms.OrderBy(uniform => uniform.Type.Size == 1);
        IEnumerable<string> members =
            vectorsFirst.Select(uniform => $"    {(uniform.Type.Size == 1 ? "float" : "float4")} {Property(uniform.Name)};");
        return LibraryEngine.Template(_first, "unity-input.hlsl", ("members", Lines(members)));
    }

    private string Shader()
    {
        List<Uniform> uniforms = [.. _uniforms.OrderBy(InspectorOrder)];
        IEnumerable<string> editable = uniforms.Where(uniform => !Baked.Contains(uniform.Name)).Select(Declaration);
        IEnumerable<string> baked =
        [
            .. TextureBinding.Of(_library).Select(texture => TextureProperty(texture.Name, texture.IsArray)),
            .. _first.Textures.Where(map => map.IsMap).Select(map => TextureProperty(map.Sampler, isArray: true)),
            .. uniforms.Where(uniform => Baked.Contains(uniform.Name)).Select(Declaration),
        ];
        string name = _first.Material switch
        {
            { Blend: not null } => "Blend",
            { IsStacked: true } => "Triplanar",
            _ => "Relief",
        };
        return ExportText.Template("unity-relief.shader",
            ("name", name),
            ("quality-property", IfSwitching("        [KeywordEnum(Exact, Cone)] _Quality(\"Quality\", Float) = 0\n")),
            ("relief-properties", Lines(editable)),
            ("baked-properties", Lines(baked)));
    }

    private string Declaration(Uniform uniform)
    {
        string field =
            Fields.GetValueOrDefault(uniform.Name, $"\"{uniform.Name}\", {(uniform.Type.Size == 1 ? "Float" : "Vector")}");
        Vector4 value = Value(_first, uniform);

        // ShaderLab reads no exponents.
        string[] digits =
            [.. Enumerable.Range(0, 4).Select(index => value[index].ToString("0.######", CultureInfo.InvariantCulture))];
        string initial = uniform.Type.Size == 1 ? digits[0] : $"({string.Join(", ", digits)})";
        return $"        {Property(uniform.Name)}({field}) = {initial}";
    }

    private string Trace()
    {
        // Unity gives "sampler" and a texture's name the filter and the wrapping of that texture's import settings.
        Dictionary<string, string> names = [];
        foreach (TextureBinding texture in TextureBinding.Of(_library))
        {
            names[texture.Name] = Property(texture.Name);
            names[TextureBinding.SamplerOf(texture.Name)] = "sampler" + Property(texture.Name);
        }

        IReadOnlyList<(string Type, string Name)> resources = HlslPrinter.Resources(_library);
        return ExportText.Template("unity-trace.hlsl",
            ("resources", Lines(resources.Select(resource => $"{resource.Type} {names[resource.Name]};"))),
            ("maps", string.Join(", ", resources.Select(resource => names[resource.Name]))),
            ("settings", Lines(_uniforms.Select(Setting))));

        // A material has only floats and vectors of four.
        static string Setting(Uniform uniform) =>
            $"    {uniform.Name} = {Property(uniform.Name)}{uniform.Type.Size switch { 2 => ".xy", 3 => ".xyz", _ => "" }};";
    }
}
