using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relievo.Tests;

public sealed class GlslExportTests : IDisposable
{
    // On a cut side the maps are read further on than the hit.
    private const string Probe = "outColor = vec4(pixel.side ? pixel.uvh.xy : pixel.uv, gl_FragDepth, 1.0);";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> CaseNames => [.. Cases.Select(item => item.Name)];

    /// <summary>The options that version 0.1 had.</summary>
    public static TheoryData<string> FirstCaseNames =>
        ["plain-perspective", "ramp", "pyramid", "discard", "occlusion", "distance"];

    /// <summary>What the example shaders of GLSL, HLSL and WGSL all draw.</summary>
    internal static IEnumerable<EngineCase> ExampleCases =>
    [
        .. EngineCases.Common,
        .. LayerCases.All,
        EngineCases.Far,
        EngineCases.Cone,
        EngineCases.Lit with { Name = "cone-lit", Settings = EngineCases.Cone.Settings with { Lod = true } },
    ];

    private static IEnumerable<EngineCase> Cases => [.. ExampleCases, .. EngineCases.Silhouettes];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void OpenGlDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = Cases.Single(item => item.Name == name);
        Check(item, DrawExample(item, item.Export(Engine.Glsl, _folder.Root)));
    }

    [Fact]
    public void WebGl2DrawsWhatThePreviewDoes()
    {
        EnginePage.Require();

        // three.js compiles the other techniques as ES 300.
        List<EngineCase> cases = [.. EngineCases.Quads, EngineCases.Cone, EngineCases.Mapped, EngineCases.Silhouettes.First()];
        EnginePage.Run("webgl", _folder.Root, cases.ConvertAll(item =>
        {
            OpenGlHost host = Example(item, item.Export(Engine.Glsl, _folder.Root));
            JsonObject json = item.Json();
            json["vertexShader"] = host.Vertex;
            json["fragmentShader"] = host.Fragment;
            return json;
        }));
        Assert.All(cases, item => Check(item, item.ReadFloats(_folder.Root)));
    }

    [Fact]
    public void MaterialsThatShareAnIncludeKeepTheirOwnEdges()
    {
        foreach ((EngineCase item, string folder) in SharedCases.Export(Engine.Glsl, _folder.Root, "relief.glsl"))
        {
            item.AssertHits(DrawExample(item, folder));
        }
    }

    [Fact]
    public void BlendAmongPlainMaterialsHasALibraryOfItsOwn()
    {
        EngineCase[] cases = [LayerCases.All.Single(item => item.Name == "layers-mask"), EngineCases.Options.Last()];
        SceneObject[] objects =
            [.. cases.Select((item, index) =>
                item.Subject with { Material = item.Subject.Material with { Name = $"m{index}" } })];
        new EngineExport(Engine.Glsl, _folder.Root).Write(cases[0].Scene with { Objects = objects }, EngineCases.Small);
        Assert.All(cases.Index(), each => each.Item.AssertHits(DrawExample(each.Item, _folder[$"m{each.Index}"])));
    }

    [Fact]
    public void PortableShaderIsTheExportsText()
    {
        EngineCase item = EngineCases.Options.Last();
        Assert.Equal(
            new PortableShader(item.Subject.Material, item.Settings).Source,
            File.ReadAllText(Path.Combine(item.Export(Engine.Glsl, _folder.Root), "relief.glsl")));
    }

    [Fact]
    public void DefineBeforeTheIncludeOverridesTheExportedTechnique()
    {
        EngineCase wanted = EngineCases.Techniques.Single(item => item.Name == "relief");
        string folder = (wanted with { Settings = wanted.Settings with { Technique = Technique.Exact, Lod = true } })
            .Export(Engine.Glsl, _folder.Root);
        OpenGlHost host = Example(wanted, folder);
        const string Version = "#version 330 core\n";
        string fragment =
            $"{Version}#define RELIEF_TECHNIQUE RELIEF_RELIEF\n#define RELIEF_BISECTIONS 2\n#define RELIEF_LOD 0\n"
            + host.Fragment[Version.Length..];
        wanted.AssertHits((host with { Fragment = fragment }).Draw(wanted, ExportedFiles.Read(folder)));
    }

    [Theory]
    [InlineData("330 core")]
    [InlineData("300 es")]
    [InlineData("310 es")]
    [InlineData("450")]
    public void ReferenceCompilerAcceptsEveryVariant(string version)
    {
        string validator = Tool.Require("glslangValidator");
        EngineCase item = EngineCases.Silhouettes.First();
        string exact = ExampleWithoutVersion(Technique.Exact);
        string cone = ExampleWithoutVersion(Technique.Cone);

        // Silhouettes need a technique that searches.
        string withoutShell = "#define RELIEF_SHELL 0\n" + exact
            .Replace("#define SILHOUETTES 1", "#define SILHOUETTES 0", StringComparison.Ordinal)
            .Replace("pixel.side ? pixel.uvh.xy : ", "", StringComparison.Ordinal);
        List<string> files = [];
        foreach ((Technique technique, string allDefines) in ShaderVariants.All)
        {
            // The version chooses whether to gather.
            string defines = Regex.Replace(allDefines, ".*GATHER.*\n", "");
            string example = technique switch
            {
                Technique.Cone => cone,
                _ when technique.Searches() => exact,
                _ => withoutShell,
            };
            string file = _folder[$"{files.Count}.frag"];
            File.WriteAllText(file, $"#version {version}\n{defines}{example}");
            files.Add(file);
        }

        ToolResult result = Tool.Run(new ProcessStartInfo(validator, files));
        Assert.True(result.ExitCode == 0 && !result.Output.Contains("WARNING", StringComparison.Ordinal), result.Output);

        string ExampleWithoutVersion(Technique technique)
        {
            EngineCase variant = item with { Settings = item.Settings with { Technique = technique } };
            return Example(variant, variant.Export(Engine.Glsl, _folder.Root)).Fragment.Split('\n', 2)[1];
        }
    }

    [Theory]
    [MemberData(nameof(FirstCaseNames))]
    public void HostOfTheFirstReleaseStillWorks(string name)
    {
        EngineCase item = Cases.Single(item => item.Name == name);
        string folder = item.Export(Engine.Glsl, _folder.Root);
        Matrix3x2 uv = item.Subject.Material.HeightTransform;
        string vertex = $$"""
            #version 330 core
            layout(location = 0) in vec3 position;
            layout(location = 1) in vec3 normal;
            layout(location = 2) in vec2 uv;
            uniform mat4 viewProjection;
            out vec3 vPosition, vNormal;
            out vec2 vUv;
            void main() {
                vPosition = position;
                vNormal = normal;
                vUv = uv * vec2({{ExportText.Numbers(uv.M11, uv.M22)}}) + vec2({{ExportText.Numbers(uv.M31, uv.M32)}});
                gl_Position = viewProjection * vec4(position, 1.0);
            }
            """;
        string fragment = OpenGlHost.Including(folder, """
            #version 330 core
            #include "relief.glsl"
            uniform mat4 viewProjection;
            uniform vec4 eye;
            in vec3 vPosition, vNormal;
            in vec2 vUv;
            out vec4 outColor;
            void main() {
                vec3 ray = vPosition * eye.w - eye.xyz;
                ReliefPixel pixel = reliefTrace(vPosition, vNormal, vUv, normalize(ray), eye.w > 0.0 ? length(ray) : 1e9);
                vec4 hit = viewProjection * vec4(pixel.position, 1.0);
                outColor = vec4(pixel.uv, 0.5 * hit.z / hit.w + 0.5, pixel.found ? 1.0 : 0.0);
            }
            """);

        // A host may have put any version line before the include, and the later ones gather.
        foreach (string version in new[] { "330", "450" })
        {
            var host = new OpenGlHost(folder, vertex,
                fragment.Replace("#version 330", $"#version {version}", StringComparison.Ordinal));
            item.AssertHits(host.Draw(item, ExportedFiles.ReadAsFirstReleased(folder)));
        }
    }

    public void Dispose() => _folder.Dispose();

    internal static void Check(EngineCase item, PixelImage<float> drawn)
    {
        if (item.Shows == Shows.Hits)
        {
            item.AssertHits(drawn);
        }
        else
        {
            item.AssertLit(pixel => MathF.Pow(drawn.Vector(pixel).Y, 2.2f));
        }
    }

    private static PixelImage<float> DrawExample(EngineCase item, string folder) =>
        Example(item, folder).Draw(item, ExportedFiles.Read(folder));

    private static OpenGlHost Example(EngineCase item, string folder)
    {
        string fragment = Read("example.frag");
        return new OpenGlHost(folder, Read("example.vert"), item.Shows == Shows.Hits
            ? Regex.Replace(fragment, "outColor = .*", Probe) : fragment);

        string Read(string file) => OpenGlHost.Including(folder, File.ReadAllText(Path.Combine(folder, file)));
    }
}
