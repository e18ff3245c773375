using System.Text.RegularExpressions;
using Relievo.Direct3D;

namespace Relievo.Tests;

/// <summary>
/// The ready shader is compiled by FXC with URP's real library, and drawn on Direct3D 11. Unity itself does not run.
/// </summary>
public sealed class UrpShaderTests : IDisposable
{
    // Unity defines these for a headset, whatever a pass declares.
    private static readonly string[] Stereo = ["STEREO_INSTANCING_ON", "INSTANCING_ON"];

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> PassNames => ["ForwardLit", "ShadowCaster", "DepthOnly", "DepthNormals", "Meta"];

    public static TheoryData<string> CaseNames =>
        [.. EngineCases.Quads.Select(item => item.Name), "pyramid", "discard", "relief", "distance", "lit", "mapped"];

    // The n-th variant takes the n-th keyword of each set, so that every keyword is on in one.
    [Theory]
    [MemberData(nameof(PassNames))]
    public void EveryKeywordCompilesAndKeepsTheSrpBatcher(string name)
    {
        string folder = EngineCases.Mapped.Export(Engine.Unity, _folder.Root);
        var compiler = new UrpCompiler(_folder.Root, folder);
        UnityPass pass = compiler.Passes.Single(pass => pass.Name == name);
        List<string[]> sets = compiler.Keywords(pass);
        List<string[]> variants =
        [
            .. Enumerable.Range(0, sets.Max(set => set.Length))
                .Select(n => sets.Select(set => set.ElementAtOrDefault(n) ?? set[0]).ToArray()),
            [.. sets.Select(set => set[^1])
                .Except(["DOTS_INSTANCING_ON", "_CLUSTER_LIGHT_LOOP", "_FORWARD_PLUS", "LIGHTMAP_ON"])],
            [.. sets.Select(set => set[^1]).Except(["DOTS_INSTANCING_ON", "DYNAMICLIGHTMAP_ON"])],
            [.. new UnityAssets(folder).Keywords, .. Stereo],
        ];
        string[] properties = [.. Regex.Matches(File.ReadAllText(Path.Combine(folder, "Relief.shader")), @"(\w+)\(""")
            .Select(match => match.Groups[1].Value)];
        HashSet<string> buffers = [];
        foreach ((string[] keywords, string stage) in variants.SelectMany(keywords =>
            new[] { (keywords, "vertex"), (keywords, "fragment") }))
        {
            ShaderFile file = compiler.Stage(pass, stage, keywords);
            ShaderLayout layout = Direct3DHost.Compile(file);
            Assert.Empty(OwnWarnings(file, layout));

            // The batcher wants every property in UnityPerMaterial, nothing else there, and the same layout in all variants.
            Assert.All(layout.Constants, constant => Assert.Equal(
                properties.Contains(constant.Name.Replace("_ST", "", StringComparison.Ordinal)),
                    constant.Buffer == "UnityPerMaterial"));
            buffers.Add(string.Join(' ', layout.Constants.Where(constant => constant.Buffer == "UnityPerMaterial")));
        }

        Assert.Single(buffers, buffer => buffer.Length > 0);
    }

    [Fact]
    public void ForwardPassCompilesForATargetWithoutGather()
    {
        string folder = EngineCases.Mapped.Export(Engine.Unity, _folder.Root);
        var compiler = new UrpCompiler(_folder.Root, folder) { Platform = ["SHADER_TARGET=35"], Model = "4_0" };
        Direct3DHost.Compile(compiler.Stage(compiler.Passes[0], "fragment", new UnityAssets(folder).Keywords));
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void ReadyMaterialDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = EngineCases.Common.Single(item => item.Name == name);
        Check(item, Draw(item, item.Export(Engine.Unity, _folder.Root), "ForwardLit"));
    }

    // Unity's world is the mirror image of ours, which a triplanar mapping must undo.
    [Theory]
    [InlineData("layers-triplanar")]
    [InlineData("layers-colors")]
    [InlineData("layers-lit")]
    public void LayeredMaterialDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = LayerCases.All.Single(item => item.Name == name);
        Check(item, Draw(item, item.Export(Engine.Unity, _folder.Root), "ForwardLit", Mirrored));

        static DrawCall Mirrored(DrawCall call)
        {
            // The first two streams are the positions and the normals.
            foreach (float[] values in call.Vertices.Take(2).Select(stream => stream.Values))
            {
                for (int x = 0; x < values.Length; x += 3)
                {
                    values[x] *= -1;
                }
            }

            call.Constants["_WorldSpaceCameraPos"][0] *= -1;
            call.Constants["_MainLightPosition"][0] *= -1;
            for (int column = 0; column < 4; column++)
            {
                call.Constants["unity_MatrixVP"][column] *= -1;
            }

            return call;
        }
    }

    [Theory]
    [InlineData(Technique.Exact, Technique.Cone)]
    [InlineData(Technique.Cone, Technique.Exact)]
    public void QualityIsASwitchWithNoNewExport(Technique exported, Technique chosen)
    {
        EngineCase item = EngineCases.Quads.First();
        string folder = (item with { Settings = item.Settings with { Technique = exported } }).Export(Engine.Unity, _folder.Root);
        string material = Path.Combine(folder, "Relief.mat");
        File.WriteAllText(material,
            File.ReadAllText(material).Replace(Keyword(exported), Keyword(chosen), StringComparison.Ordinal));

        // The other technique's texture is taken away, so that only the chosen one can find the hits.
        File.WriteAllText(material, File.ReadAllText(material)
            .Replace(exported == Technique.Cone ? "_ReliefConeMap" : "_ReliefSkipMap", "_Unused", StringComparison.Ordinal));
        item = item with { Settings = item.Settings with { Technique = chosen } };
        item.AssertHits(Draw(item, folder, "ForwardLit"));

        static string Keyword(Technique technique) => $"_QUALITY_{technique}".ToUpperInvariant();
    }

    [Fact]
    public void EachAdditionalLightHasItsOwnSelfShadow()
    {
        var lamp = new Light { Kind = LightKind.Point, Position = new(-0.4f, 0.15f, 0), Intensity = 0.5f, Radius = 0.014f };
        EngineCase lit = EngineCases.Lit;
        Light[] lights = [lit.Scene.Lights[0] with { Intensity = 0 }, lamp, lamp with { Position = new(0.3f, 0.15f, -0.3f) }];
        EngineCase item = lit with { Scene = lit.Scene with { Lights = lights } };
        Check(item, Draw(item, item.Export(Engine.Unity, _folder.Root), "ForwardLit"));
    }

    // A shadow map is the view of an orthographic camera at the sun.
    [Theory]
    [InlineData("DepthOnly", "plain-perspective")]
    [InlineData("DepthNormals", "mirrored-perspective")]
    [InlineData("ShadowCaster", "plain-orthographic")]
    public void PassWritesTheDepthOfTheHit(string pass, string name)
    {
        EngineCase item = EngineCases.Quads.Single(item => item.Name == name);
        item.AssertHits(Draw(item, item.Export(Engine.Unity, _folder.Root), pass));
    }

    public void Dispose() => _folder.Dispose();

    private static void Check(EngineCase item, PixelImage<float> drawn)
    {
        if (item.Shows == Shows.Hits)
        {
            item.AssertHits(drawn);
        }
        else
        {
            item.AssertLit(pixel => drawn.Vector(pixel).Y);
        }
    }

    // URP's own code draws warnings too. Ours is within the functions whose names say relief.
    private static IEnumerable<string> OwnWarnings(ShaderFile file, ShaderLayout layout)
    {
        string[] lines = File.ReadAllLines(file.Path);
        foreach (Match warning in Regex.Matches(layout.Warnings, @"\((\d+),[\d-]+\): warning.*"))
        {
            int lineNumber = int.Parse(warning.Groups[1].Value, provider: null);
            string signature = lines.Take(lineNumber).Last(line => Regex.IsMatch(line, @"^\w+ \w+\("));
            if (signature.Contains("relief", StringComparison.OrdinalIgnoreCase))
            {
                yield return warning.Value;
            }
        }
    }

    // What URP sets for a camera, an object and the lights. Its matrices are ours in memory, and its lights leave π out.
    private static Dictionary<string, float[]> Frame(EngineCase item, bool shadowMap)
    {
        Camera camera = item.Scene.Camera;
        Dictionary<string, float[]> own = item.Uniforms(direct3D: true);
        List<Light> lamps = [.. item.Scene.Lights.Skip(1)];

        // While URP draws a shadow map, the camera's variables are still those of the camera.
        Camera viewer = shadowMap ? EngineCases.Perspective : camera;
        return new()
        {
            ["unity_ObjectToWorld"] = own["model"],
            ["unity_WorldToObject"] = EngineCase.Floats(Matrix4x4.Transpose(Transforms.ForNormals(item.Subject.Transform))),
            ["unity_MatrixVP"] = own["viewProjection"],
            ["unity_MatrixV"] = EngineCase.Floats(Matrix4x4.CreateLookAt(viewer.Eye, viewer.Target, Vector3.UnitY)),
            ["_WorldSpaceCameraPos"] = EngineCase.Floats(viewer.Eye),
            ["unity_OrthoParams"] = [0, 0, 0, viewer.OrthographicHeight is null ? 0 : 1],
            ["_ScaledScreenParams"] = [item.Settings.Width, item.Settings.Height, 1, 1],
            ["_GlobalMipBias"] = [0, 1],
            ["_LightDirection"] = EngineCase.Floats(-camera.Axes.Forward),
            ["_MainLightPosition"] = own["toSun"],
            ["_MainLightColor"] = own["sunlight"],
            ["unity_LightData"] = [0, lamps.Count, 1, 0],
            ["unity_LightIndices"] = [0, 1, 2, 3],
            ["unity_ProbesOcclusion"] = [1, 1, 1, 1],
            ["unity_SpecCube0_HDR"] = [0, 1, 0, 0],
            ["_AdditionalLightsCount"] = [lamps.Count],
            ["_AdditionalLightsPosition"] = EngineCase.Floats(lamps.Select(lamp => new Vector4(lamp.Position, 1))),
            ["_AdditionalLightsColor"] =
                EngineCase.Floats(lamps.Select(lamp => new Vector4(lamp.Color * lamp.Intensity / MathF.PI, 0))),
            ["_AdditionalLightsAttenuation"] = EngineCase.Floats(lamps.Select(_ => new Vector4(0, 0, 0, 1))),
        };
    }

    private PixelImage<float> Draw(EngineCase item, string folder, string passName, Func<DrawCall, DrawCall>? edit = null)
    {
        var compiler = new UrpCompiler(_folder.Root, folder);
        var material = new UnityAssets(folder);
        UnityPass pass = compiler.Passes.Single(pass => pass.Name == passName);
        string[] keywords = [.. material.Keywords, item.Scene.Lights.Count > 1 ? "_ADDITIONAL_LIGHTS" : "_"];
        string Probe(string text) => item.Shows == Shows.Hits
            ? text.Replace("output.color = color;", "output.color = float4(hit.texel.uv.x, 1.0 - hit.texel.uv.y, 0.0, 1.0);",
                StringComparison.Ordinal)
            : text;

        var white = new PixelImage<byte>(1, 1, 3, [255, 255, 255]);
        HostTexture[] textures =
            [.. material.Textures.UnionBy([new("_BaseMap", white), new("_OrmMap", white)], texture => texture.Name)];
        DrawCall call = Direct3DHost.Triangles(item, uv => uv with { Y = 1 - uv.Y }).With(textures, name => "sampler" + name);
        ShaderFile vertex = compiler.Stage(pass, "vertex", keywords);
        call = call with
        {
            Vertices = [.. call.Vertices, call.Vertices[2] with { Index = 1 }, call.Vertices[2] with { Index = 2 }],
            Constants = material.Values.Concat(Frame(item, passName == "ShadowCaster")).ToDictionary(),
            ReadsDepth = item.Shows == Shows.Hits,
        };
        return Direct3DHost.Draw(vertex, compiler.Stage(pass, "fragment", keywords, Probe), edit?.Invoke(call) ?? call);
    }
}
