using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relievo.Tests;

/// <summary>The names that exports promise, and the names that users bring.</summary>
public sealed class ExportTextTests : IDisposable
{
    private const string Hostile =
        "Évil\"\\\n[node name=\"x\"]</title><script>alert(1)</script>*/`${alert(2)}`{{stage}}$&[a](b) ../..";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Targets => [.. Engine.All.Select(engine => engine.Name)];

    /// <summary>For the engines that have a demo: the default light, with a material whose name is out to break it.</summary>
    internal static EngineCase Demo => new("demo", new Scene
    {
        Objects = [new(BuiltInMeshes.Create("plane"), TestMaterials.Get("cobbles") with { Name = Hostile })],
        Camera = Stage.Looking(56, 15, 0.62f, new Vector3(0, -0.04f, 0.05f)),
    }, Stage.Plain with { Width = 300, Height = 200, Lod = true }, Shows.Demo);

    [Theory]
    [MemberData(nameof(Targets))]
    public void HostileNameStaysText(string target)
    {
        Material material = TestMaterials.Hills with { Name = Hostile };
        Mesh plane = BuiltInMeshes.Create("plane");
        Material[] materials = [material, material with { Depth = 0.1f }, material with { Name = "NUL" }];
        var scene = new Scene { Objects = [.. materials.Select(each => new SceneObject(plane, each))] };
        IReadOnlyList<string> files =
            new EngineExport(Engine.Named(target)!, _folder.Root).Write(scene, new RenderSettings());

        Assert.All(files, file =>
            Assert.Matches(@"^([a-z0-9_]+/)?[\w.-]+$", Path.GetRelativePath(_folder.Root, file).Replace('\\', '/')));
        Assert.Equal(files.Count, files.Distinct().Count());
        Assert.DoesNotContain(files, file => Path.GetFileName(Path.GetDirectoryName(file)) == "nul");
        foreach (string file in files)
        {
            string text = File.ReadAllText(file);
            switch (Path.GetExtension(file))
            {
                case ".json":
                    Assert.Contains((string?)JsonNode.Parse(text)!["name"], new[] { Hostile, "NUL" });
                    break;
                case ".md" or ".html":
                    Assert.DoesNotMatch(@"<script>|alert\(|\[a\]", text);
                    break;
                case ".tres" or ".godot" or ".tscn":
                    Assert.DoesNotContain("alert", Regex.Replace(text, @"""(\\.|[^""\\\n])*""", ""), StringComparison.Ordinal);
                    break;
                case ".mat":
                    Assert.Matches(@"(?m)^  m_Name: [a-z0-9_]+\n  m_Shader: ", text);
                    break;
                case ".js" or ".glb":
                    Assert.DoesNotContain("<script>", text, StringComparison.Ordinal);
                    break;
                default:
                    Assert.DoesNotContain("alert", text, StringComparison.Ordinal);
                    break;
            }
        }
    }

    [Theory]
    [InlineData("glsl", "relief.glsl", """
        ReliefPixel reliefTrace(vec3 position, vec3 normal, vec2 uv, vec3 direction, float eyeDistance)
        ReliefPixel reliefTraceShell(int face, vec3 place, vec3 position, vec3 direction, float eyeDistance)
        vec3 reliefNormal(ReliefPixel pixel)
        vec3 reliefMappedNormal(ReliefPixel pixel, vec3 bump)
        float reliefOcclusion(ReliefPixel pixel)
        float reliefVisibility(ReliefPixel pixel, vec3 toLight, float lightDistance, float lightRadius)
        vec3 reliefShadowPosition(ReliefPixel pixel, vec3 toLight)
        vec3 reliefHullPosition(int code)
        vec3 reliefHullPlace(int code)
        struct ReliefPixel { bool found; vec3 position; vec2 uv; vec2 uvDx; vec2 uvDy;
        uniform sampler2D reliefHeightMap;
        uniform sampler2D reliefSkipMap;
        uniform sampler2D reliefShellMap;
        uniform vec2 reliefSize;
        uniform vec2 reliefRange;
        uniform vec2 reliefFade;
        uniform vec2 reliefLayers;
        uniform float reliefDepth;
        uniform float reliefLevel;
        #ifndef RELIEF_TECHNIQUE
        #ifndef RELIEF_SHADOWS
        #ifndef RELIEF_LOD
        #ifndef RELIEF_BISECTIONS
        #ifndef RELIEF_VERTEX
        """)]
    [InlineData("hlsl", "relief.hlsl", """
        cbuffer ReliefMaterial { float2 reliefSize; float2 reliefRange; float2 reliefFade; float2 reliefLayers;
        float2 reliefLayers; float reliefDepth; float reliefLevel; float reliefTolerance; float reliefEightBit; };
        Texture2D reliefHeightMap;
        Texture2D reliefSkipMap;
        SamplerState reliefHeightSampler;
        ReliefPixel reliefTrace(float3 position, float3 normal, float2 uv, float3 direction, float eyeDistance)
        """)]
    [InlineData("wgsl", "relief.wgsl", """
        var<uniform> reliefMaterial: ReliefMaterial;
        reliefSize: vec2f, reliefRange: vec2f, reliefFade: vec2f, reliefLayers: vec2f, reliefDepth: f32, reliefLevel: f32,
        fn reliefTrace(position: vec3f, normal: vec3f, uv: vec2f, direction: vec3f, eyeDistance: f32) -> ReliefPixel
        fn reliefNormal(pixel: ReliefPixel) -> vec3f
        fn reliefMappedNormal(pixel: ReliefPixel, bump: vec3f) -> vec3f
        fn reliefOcclusion(pixel: ReliefPixel) -> f32
        fn reliefVisibility(pixel: ReliefPixel, toLight: vec3f, lightDistance: f32, lightRadius: f32) -> f32
        fn reliefShadowPosition(pixel: ReliefPixel, toLight: vec3f) -> vec3f
        """)]
    [InlineData("unity", "Relief.hlsl", """
        void Relief_float( UnityTexture2D HeightMap, UnityTexture2D SkipMap, float2 Range, float Depth, float Level, float2 UV,
        float2 UV, float3 Position, float3 Normal, float3 ViewDirection, float3 ToLight, out float2 HitUV,
        out float2 HitUV, out float3 HitPosition, out float3 HitNormal, out float Shadow, out float Occlusion, out float Alpha)
        void ReliefSample_float(UnityTexture2D Map, float2 HitUV, float2 UV, out float4 RGBA)
        """)]
    [InlineData("three", "relief.js", """
        export async function loadRelief({ flipY = true, technique } = {})
        export async function loadMaterial({ flipY = true, type = THREE.MeshStandardMaterial, technique } = {})
        export { addRelief, addSilhouettes, setTechnique }
        """)]
    public void PromisedNamesAreThereAndDocumented(string target, string file, string promised)
    {
        string folder = EngineCases.Silhouettes.Last().Export(Engine.Named(target)!, _folder.Root);
        string code = Regex.Replace(File.ReadAllText(Path.Combine(folder, file)), @"(\s|//.*)+", " ");
        string page = File.ReadAllText(Path.Combine(folder, "README.md"));
        Assert.All(promised.Split('\n'), line => Assert.Contains(line, code, StringComparison.Ordinal));
        Assert.All(Regex.Matches(promised, @"\b(relief[A-Z]|RELIEF_|Relief(Sample)?(?=_)|load[A-Z]|add[A-Z])[A-Za-z]*"),
            name => Assert.Contains(name.Value, page, StringComparison.Ordinal));
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>The demo has the name as it was, and the preview's stones where the preview has them.</summary>
    internal static void AssertDemo(PixelImage<byte> drawn, string name)
    {
        Assert.Equal(Hostile.Replace('\n', ' '), name);
        Demo.AssertResembles(drawn);
    }
}
