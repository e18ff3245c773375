using System.Text.RegularExpressions;
using Relievo.Direct3D;

namespace Relievo.Tests;

/// <summary>The HLSL export is compiled by FXC with warnings as errors, and its bytecode runs on Direct3D 11.</summary>
public sealed class HlslExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> CaseNames => [.. GlslExportTests.ExampleCases.Select(item => item.Name)];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Direct3DDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = GlslExportTests.ExampleCases.Single(item => item.Name == name);
        GlslExportTests.Check(item, DrawExample(item, item.Export(Engine.Hlsl, _folder.Root)));
    }

    [Fact]
    public void MaterialsThatShareAnIncludeKeepTheirOwnEdges()
    {
        foreach ((EngineCase item, string folder) in SharedCases.Export(Engine.Hlsl, _folder.Root, "relief.hlsl"))
        {
            item.AssertHits(DrawExample(item, folder));
        }
    }

    [Fact]
    public void FxcCompilesEveryVariantWithoutAWarning()
    {
        EngineCase item = EngineCases.Mapped;
        string plain = (item with { Name = "plain", Scene = new Sheet(TestMaterials.Hills).Seen(EngineCases.Perspective) })
            .Export(Engine.Hlsl, _folder.Root);
        string cone = (item with { Settings = item.Settings with { Technique = Technique.Cone } })
            .Export(Engine.Hlsl, _folder.Root);
        foreach ((Technique technique, string defines) in ShaderVariants.All)
        {
            string folder = technique == Technique.Cone ? cone : plain;
            Direct3DHost.Compile(Entry(folder, defines + "#include \"example.hlsl\"", "pixelMain"));
        }
    }

    [Fact]
    public void WarningFailsTheCompilation()
    {
        ShaderFile shader =
            Entry(_folder.Root, "float4 pixelMain(float4 a : A) : SV_Target { float2 b = a; return b.xyxy; }", "pixelMain");
        Direct3DHost.Compile(shader with { Flags = 0 });
        Assert.Contains("X3206", Assert.ThrowsAny<Exception>(() => Direct3DHost.Compile(shader)).Message,
            StringComparison.Ordinal);
    }

    // This host binds nothing by name. It uses the registers that the compiler gave in version 0.1, and leaves rubbish in the
    // last 8 bytes of its buffer.
    [Theory]
    [MemberData(nameof(GlslExportTests.FirstCaseNames), MemberType = typeof(GlslExportTests))]
    public void HostOfTheFirstReleaseStillWorks(string name)
    {
        const string Shader = """
            #include "relief.hlsl"
            cbuffer Camera : register(b1) { row_major float4x4 viewProjection; float4 eye; float4 uvTransform; };
            struct Varyings { float4 clip : SV_Position; float3 position : A; float3 normal : B; float2 uv : C; };

            Varyings vertexMain(float3 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD0) {
                uv = uv * uvTransform.xy + uvTransform.zw;
                Varyings output = { mul(float4(position, 1.0), viewProjection), position, normal, uv };
                return output;
            }

            float4 pixelMain(Varyings input) : SV_Target {
                float3 ray = input.position * eye.w - eye.xyz;
                float eyeDistance = eye.w > 0.0 ? length(ray) : 1e9;
                ReliefPixel pixel = reliefTrace(input.position, input.normal, input.uv, normalize(ray), eyeDistance);
                float4 hit = mul(float4(pixel.position, 1.0), viewProjection);
                return float4(pixel.uv, hit.z / hit.w, pixel.found ? 1.0 : 0.0);
            }
            """;
        EngineCase item = EngineCases.Common.Single(item => item.Name == name);
        string folder = item.Export(Engine.Hlsl, _folder.Root);
        ExportedFiles files = ExportedFiles.ReadAsFirstReleased(folder);
        Dictionary<string, float[]> constants = item.Uniforms(direct3D: true);
        Matrix3x2 uv = item.Subject.Material.HeightTransform;
        constants["uvTransform"] = [uv.M11, uv.M22, uv.M31, uv.M32];
        constants["ReliefMaterial"] =
            [.. ExportedFiles.FirstUniforms.SelectMany(uniform => files.Uniforms[uniform]), 0.3f, 1e20f];
        DrawCall call = Direct3DHost.Triangles(item)
            .With([.. files.Textures.Select((texture, slot) => texture with { Name = $"t{slot}" })], _ => "s0");
        item.AssertHits(Draw(folder, Shader, call with { Constants = constants }));
    }

    public void Dispose() => _folder.Dispose();

    private static PixelImage<float> DrawExample(EngineCase item, string folder)
    {
        string source = File.ReadAllText(Path.Combine(folder, "example.hlsl"));
        source = item.Shows == Shows.Hits
            ? Regex.Replace(source, "output.color = .*", "output.color = float4(pixel.uv, 0.0, 1.0);") : source;
        ExportedFiles files = ExportedFiles.Read(folder);
        DrawCall call = Direct3DHost.Triangles(item)
            .With(files.Textures, name => name.StartsWith("relief", StringComparison.Ordinal)
                ? TextureBinding.SamplerOf(name) : "mapSampler");
        return Draw(folder, source, call with
        {
            Constants = files.Uniforms.Concat(item.Uniforms(direct3D: true)).ToDictionary(),
            ReadsDepth = item.Shows == Shows.Hits,
        });
    }

    private static PixelImage<float> Draw(string folder, string source, DrawCall call) =>
        Direct3DHost.Draw(Entry(folder, source, "vertexMain"), Entry(folder, source, "pixelMain"), call);

    private static ShaderFile Entry(string folder, string source, string entry)
    {
        string path = Path.Combine(folder, "probe.hlsl");
        File.WriteAllText(path, source);
        return new(path, entry, $"{entry[0]}s_5_0", Direct3DHost.StrictFlags);
    }
}
