using Relievo.Direct3D;

namespace Relievo.Tests;

/// <summary>
/// The Custom Function entry points run on Direct3D 11, inside a stand-in for the code that Shader Graph generates.
/// </summary>
public sealed class ShaderGraphTests : IDisposable
{
    private const string Graph = """
        struct UnityTexture2D { Texture2D tex; SamplerState samplerstate; };
        #include SOURCE
        cbuffer Graph {
            row_major float4x4 viewProjection; float4 eye; float4 toSun; float4 sunlight; float4 tiling; float4 tint;
            float2 reliefRangeIn; float reliefDepthIn; float reliefLevelIn; float reliefToleranceIn;
        };
        Texture2D height, skip, cone, color, normal;
        SamplerState heightSampler, coneSampler, colorSampler, normalSampler;
        struct Varyings { float4 clip : SV_Position; float3 position : A; float3 normal : B; float2 uv : C; };

        Varyings vertexMain(float3 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD0) {
            Varyings output = { mul(float4(position, 1.0), viewProjection), position, normal, uv * tiling.xy + tiling.zw };
            return output;
        }

        float4 pixelMain(Varyings input) : SV_Target {
            UnityTexture2D heightMap = { height, heightSampler }, skipMap = { skip, heightSampler };
            UnityTexture2D colorMap = { color, colorSampler }, normalMap = { normal, normalSampler };
            UnityTexture2D coneMap = { cone, coneSampler };
            float2 uv; float3 position, hitNormal; float shadow, occlusion, alpha; float4 albedo;
            float3 toEye = eye.xyz - input.position * eye.w;
        #define INPUTS reliefRangeIn, reliefDepthIn, reliefLevelIn, input.uv, input.position, input.normal, toEye, toSun.xyz
        #define OUTPUTS uv, position, hitNormal, shadow, occlusion, alpha
            NODE;
        #if LIT
            ReliefSample_float(colorMap, uv, input.uv, albedo);
            float3 light = sunlight.rgb * shadow * saturate(dot(hitNormal, toSun.xyz));
            return albedo.a < 0.5 ? 0.0 : float4(pow(abs(albedo.rgb * tint.rgb * light), 1.0 / 2.2), alpha);
        #else
            float4 hit = mul(float4(position, 1.0), viewProjection);
            return float4(uv.x, 1.0 - uv.y, hit.z / hit.w, alpha);
        #endif
        }
        """;

    private const string FirstNode = "Relief_float(heightMap, skipMap, INPUTS, OUTPUTS)";

    private readonly ScratchFolder _folder = new();

    // This is also the graph of version 0.1: two textures, and the ports that it had.
    [Theory]
    [InlineData("mirrored-perspective")]
    [InlineData("ramp")]
    [InlineData("pyramid")]
    [InlineData("relief")]
    [InlineData("lit")]
    public void NodeDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = EngineCases.Common.Single(item => item.Name == name);
        GlslExportTests.Check(item, Draw(item, item.Export(Engine.Unity, _folder.Root), FirstNode));
    }

    [Fact]
    public void NodeTakesANormalMap()
    {
        EngineCase item = EngineCases.Mapped;
        GlslExportTests.Check(item, Draw(item, item.Export(Engine.Unity, _folder.Root),
            "ReliefMapped_float(heightMap, skipMap, INPUTS, normalMap, 1.0, OUTPUTS)"));
    }

    [Fact]
    public void OneExportServesTheConeNodeAndTheFirstOne()
    {
        EngineCase exact = EngineCases.Quads.First();
        EngineCase cone = EngineCases.Cone;
        string folder = cone.Export(Engine.Unity, _folder.Root);
        cone.AssertHits(Draw(cone, folder,
            "ReliefCone_float(heightMap, coneMap, INPUTS, normalMap, 0.0, reliefToleranceIn, OUTPUTS)", "ReliefCone.hlsl"));
        exact.AssertHits(Draw(exact, folder, FirstNode));
    }

    [Fact]
    public void EachMaterialsFileHasItsOwnEdges()
    {
        foreach ((EngineCase item, string folder) in SharedCases.Export(Engine.Unity, _folder.Root, "ReliefLibrary.hlsl"))
        {
            item.AssertHits(Draw(item, folder, FirstNode));
        }
    }

    // With gradients a thousand times as large, every pixel reads the last mipmap.
    [Fact]
    public void MapsAreReadThroughThePipelinesMacroWhichAddsTheMipBias()
    {
        const string Biased =
            "#define SAMPLE_TEXTURE2D_GRAD(map, state, uv, dx, dy) map.SampleGrad(state, uv, dx * 1e3, dy * 1e3)\n";
        EngineCase item = EngineCases.Lit;
        string folder = item.Export(Engine.Unity, _folder.Root);
        const string Unlit = $"{FirstNode}; shadow = 1.0; hitNormal = toSun.xyz";
        Assert.InRange(Spread(Draw(item, folder, Unlit)), 0.05f, 2);
        Assert.InRange(Spread(Draw(item, folder, Unlit, before: Biased)), 0, 0.002f);

        static float Spread(PixelImage<float> image)
        {
            float[] reds = [.. image.Covered().Select(pixel => image.Vector(pixel).X)];
            return reds.Max() - reds.Min();
        }
    }

    public void Dispose() => _folder.Dispose();

    private static PixelImage<float> Draw(EngineCase item, string folder, string node, string source = "Relief.hlsl",
        string before = "")
    {
        string path = Path.Combine(folder, "graph.hlsl");
        File.WriteAllText(path, $"""
            {before}#define SHADER_TARGET 45
            #define LIT {ExportText.Flag(item.Shows == Shows.Lit)}
            #define NODE {node}
            {Graph.Replace("SOURCE", $"\"{source}\"", StringComparison.Ordinal)}
            """);
        Material material = item.Subject.Material;
        Dictionary<string, float[]> constants = item.Uniforms(direct3D: true)
            .Concat(ExportedFiles.Read(folder).Uniforms.ToDictionary(uniform => uniform.Key + "In", uniform => uniform.Value))
                .ToDictionary();
        constants["tiling"] = [material.Tiling.X, material.Tiling.Y, 0, 1 - material.Tiling.Y];
        constants["tint"] = EngineCase.Floats(material.ColorFactor);
        HostTexture[] textures = [.. Directory.GetFiles(folder, "*.png").Select(file =>
            UnityAssets.Import(Path.GetFileNameWithoutExtension(file).Split('_')[^1], folder, Path.GetFileName(file)))];
        DrawCall call = Direct3DHost.Triangles(item, uv => uv with { Y = 1 - uv.Y }).With(textures, name => name + "Sampler");
        return Direct3DHost.Draw(
            new(path, "vertexMain", "vs_5_0", Direct3DHost.StrictFlags),
            new(path, "pixelMain", "ps_5_0", Direct3DHost.StrictFlags),
                call with { Constants = constants });
    }
}
