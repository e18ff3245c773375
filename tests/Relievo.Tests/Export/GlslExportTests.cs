using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Relievo.Tests;

public sealed class GlslExportTests : IDisposable
{
    // On a cut side the maps are read further on than the hit.
    private const string Probe = "outColor = vec4(pixel.side ? pixel.uvh.xy : pixel.uv, gl_FragDepth, 1.0);";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> CaseNames => [.. Cases.Select(item => item.Name)];

    private static IEnumerable<EngineCase> Cases => [.. EngineCases.Common, .. EngineCases.Silhouettes];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void OpenGlDrawsWhatThePreviewDoes(string name)
    {
        EngineCase item = Cases.Single(item => item.Name == name);
        Check(item, Host(item).Draw(item));
    }

    [Fact]
    public void WebGl2DrawsWhatThePreviewDoes()
    {
        EnginePage.Require();

        // three.js compiles the other techniques as ES 300.
        List<EngineCase> cases = [.. EngineCases.Quads, EngineCases.Mapped, EngineCases.Silhouettes.First()];
        EnginePage.Run("webgl", _folder.Root, cases.ConvertAll(item =>
        {
            (JsonObject json, OpenGlHost host) = (item.Json(), Host(item));
            (json["vertexShader"], json["fragmentShader"]) = (host.Vertex, host.Fragment);
            return json;
        }));
        Assert.All(cases, item => Check(item, item.ReadFloats(_folder.Root)));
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

    private OpenGlHost Host(EngineCase item)
    {
        string folder = item.Export(Engine.Glsl, _folder.Root), fragment = Read("example.frag");
        fragment = item.Shows == Shows.Hits ? Regex.Replace(fragment, "outColor = .*", Probe) : fragment;
        return new OpenGlHost(folder, Read("example.vert"), fragment);

        string Read(string file) => File.ReadAllText(Path.Combine(folder, file))
            .Replace("#include \"relief.glsl\"", File.ReadAllText(Path.Combine(folder, "relief.glsl")), StringComparison.Ordinal);
    }
}
