using System.Diagnostics;
using System.Text.RegularExpressions;

namespace Relievo.Tests;

/// <summary>HLSL is compiled by glslang, translated by spirv-cross and run on OpenGL.</summary>
public sealed class HlslExportTests : IDisposable
{
    // What Shader Graph puts round a Custom Function node. The buffers are laid out as the host sets them.
    private const string ShaderGraph = """
        struct UnityTexture2D { Texture2D tex; SamplerState samplerstate; float4 texelSize; float4 scaleTranslate; };
        #include "Relief.hlsl"
        cbuffer ReliefMaterial { float2 range; float depth; float level; };
        cbuffer Example { row_major float4x4 viewProjection; float4 eye; float4 toSun; float4 sunlight; };
        Texture2D heightMap, skipMap, colorMap;
        SamplerState mapSampler;
        struct Varyings {
            float4 clip : SV_Position; float3 position : TEXCOORD0; float3 normal : TEXCOORD1; float2 uv : TEXCOORD2;
        };

        UnityTexture2D wrap(Texture2D map) {
            UnityTexture2D result;
            result.tex = map;
            result.samplerstate = mapSampler;
            return result;
        }

        Varyings vertexMain(float3 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD0) {
            Varyings output = { mul(float4(position, 1.0), viewProjection), position, normal, uv * TILING + OFFSET };
            return output;
        }

        float4 pixelMain(Varyings input) : SV_Target {
            float2 uv; float3 position, normal; float shadow, occlusion, alpha; float4 color;
            Relief_float(wrap(heightMap), wrap(skipMap), range, depth, level, input.uv, input.position, input.normal,
                eye.xyz - input.position * eye.w, toSun.xyz, uv, position, normal, shadow, occlusion, alpha);
        #if LIT
            ReliefSample_float(wrap(colorMap), uv, input.uv, color);
            return float4(pow(color.rgb * sunlight.rgb * (shadow * saturate(dot(normal, toSun.xyz))), 1.0 / 2.2), alpha);
        #else
            float4 hit = mul(float4(position, 1.0), viewProjection);
            return float4(uv.x, 1.0 - uv.y, hit.z / hit.w, alpha);
        #endif
        }
        """;

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> CaseNames => [.. EngineCases.Common.Select(item => item.Name)];

    // The library's variants are HLSL's, so one layered technique stands for them here.
    public static TheoryData<string> UnityCaseNames =>
        [.. EngineCases.Quads.Select(item => item.Name), "pyramid", "relief", "lit"];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void HlslDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = EngineCases.Common.Single(item => item.Name == name);
        string folder = item.Export(Engine.Hlsl, _folder.Root);
        string source = File.ReadAllText(Path.Combine(folder, "example.hlsl"));
        source = item.Shows == Shows.Hits
            ? Regex.Replace(source, "output.color = .*", "output.color = float4(pixel.uv, output.depth, 1.0);") : source;
        GlslExportTests.Check(item, Host(folder, source).Draw(item));
    }

    [Theory]
    [MemberData(nameof(UnityCaseNames))]
    public void UnitysNodesDrawWhatThePreviewDoes(string name)
    {
        EngineCase item = EngineCases.Common.Single(item => item.Name == name);
        Material material = item.Subject.Material;
        OpenGlHost host = Host(item.Export(Engine.Unity, _folder.Root), $"""
            #define LIT {ExportText.Flag(item.Shows == Shows.Lit)}
            #define TILING float2({ExportText.Numbers(material.Tiling.X, material.Tiling.Y)})
            #define OFFSET float2(0.0, {ExportText.Number(1 - material.Tiling.Y)})
            {ShaderGraph}
            """);
        string fragment = Regex.Replace(host.Fragment, @"\b(range|depth|level|heightMap|skipMap)\b",
            word => "relief" + char.ToUpperInvariant(word.Value[0]) + word.Value[1..]);
        GlslExportTests.Check(item, (host with { Fragment = fragment, BottomUp = true }).Draw(item));
    }

    [Fact]
    public void SourceHasNothingThatGlslangForgivesAndDirect3DDoesNot()
    {
        string source =
            File.ReadAllText(Path.Combine(EngineCases.Quads.Last().Export(Engine.Hlsl, _folder.Root), "relief.hlsl"));
        string code = Regex.Replace(source, "//.*", "");
        Assert.DoesNotMatch(@"\b(float|int)[234]\(-?[\d.e-]+\)", code);
        Assert.DoesNotMatch(
            @"\b(point|line|triangle|sample|linear|centroid|pass|vector|matrix|half|shared|texture|sampler|mod)\b", code);
    }

    public void Dispose() => _folder.Dispose();

    private static OpenGlHost Host(string folder, string source)
    {
        File.WriteAllText(Path.Combine(folder, "probe.hlsl"), source);
        string vertex = Translate(folder, "vert", "vertexMain", "out"), fragment = Translate(folder, "frag", "pixelMain", "in");
        return new OpenGlHost(folder, vertex, fragment) { Direct3D = true };
    }

    private static string Translate(string folder, string stage, string entry, string varyings)
    {
        Run("glslangValidator", "-D", "-V", "--auto-map-bindings", "-S", stage, "-e", entry, "probe.hlsl", "-o", "probe.spv");
        string glsl =
            Run("spirv-cross", ["probe.spv", "--version", "330", "--no-420pack-extension", "--glsl-emit-ubo-as-plain-uniforms",
            .. Enumerable.Range(0, 3).SelectMany(i => new[] { "--rename-interface-variable", varyings, $"{i}", $"varying{i}" })]);

        // spirv-cross numbers the buffers, and names each texture after its sampler too.
        foreach (Match buffer in Regex.Matches(glsl, @"uniform (ReliefMaterial|Example) (\w+);"))
        {
            glsl = Regex.Replace(glsl, $@"\b{buffer.Groups[2]}\b", buffer.Groups[1].Value == "Example" ? "example" : "material");
        }

        HashSet<string> declared = [];
        return string.Join('\n', Regex.Replace(glsl, @"SPIRV_Cross_Combined(\w+?Map)\w+", "$1").Split('\n')
            .Where(line => !line.StartsWith("uniform ", StringComparison.Ordinal) || declared.Add(line)));

        string Run(string program, params string[] arguments)
        {
            ToolResult result = Tool.Run(new ProcessStartInfo(Tool.Require(program), arguments) { WorkingDirectory = folder });
            Assert.True(result.ExitCode == 0, result.Output + result.Error);
            return result.Output;
        }
    }
}
