using System.Diagnostics;
using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

public sealed class ThreeExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public ThreeExportTests() => EnginePage.Require();

    private static EngineCase Hills => EngineCases.Options.First() with { Name = "hills", Settings = EngineCases.Small };

    private static EngineCase Quad => EngineCases.Far with { Name = "quad", Offset = default };

    [Fact]
    public void WebGlRendererDrawsWhatThePreviewDoes()
    {
        EngineCase far = EngineCases.Far.Also("", ("use", "programs"), ("scene", "yard"));
        Draw("webgl",
            [.. EngineCases.Common, .. EngineCases.Silhouettes, far, Lamps(), ColumnOnAFloor(), ExportTextTests.Demo,
                EngineCases.Yard]);

        // One for both materials on plain meshes, and one for both shells.
        Assert.Equal(2, (int)Found(far));
        ExportTextTests.AssertDemo(ImageFiles.LoadColor(_folder["demo.png"]), File.ReadAllText(_folder["demo.txt"]));
    }

    [Fact]
    public void WebGpuRendererDrawsWhatThePreviewDoes()
    {
        IEnumerable<EngineCase> hits =
            [.. EngineCases.Quads.Skip(2), .. EngineCases.Options, EngineCases.Distance, Quad.Also("shared", ("use", "share"))];
        Draw("webgpu",
        [
            .. hits.Select(Flooded),
            EngineCases.Silhouettes.First(),
            EngineCases.Far,
            EngineCases.Boxes.Last(),
            EngineCases.Mapped,
            Lamps(),
            ColumnOnAFloor(),
            EngineCases.Yard,
            Flooded(Quad.Also("logarithmic", ("renderer", "webgpu-logarithmic"))),
            Flooded(Quad.Also("reversed", ("renderer", "webgpu-reversed"))),
            Flooded(Quad.Also("fallback", ("renderer", "fallback"))),
            EngineCases.Mapped.Also("fallback", ("renderer", "fallback")),
            EngineCases.Silhouettes.Last().Also("fallback", ("renderer", "fallback")),
        ]);
    }

    [Theory]
    [InlineData("webgl")]
    [InlineData("webgpu")]
    public void ExportOfExactSwitchesToWhatOneOfConeDraws(string renderer)
    {
        (EngineCase exact, EngineCase cone) = (EngineCases.Quads.First(), EngineCases.Cone);
        EngineCase switched = cone.Also("switched", ("use", "switch"), ("technique", "cone"), ("folder", exact.Name));
        Draw(renderer, exact, cone, switched);
        Assert.NotEqual(exact.ReadFloats(_folder.Root).Samples, cone.ReadFloats(_folder.Root).Samples);
        Assert.Equal(cone.ReadFloats(_folder.Root).Samples, switched.ReadFloats(_folder.Root).Samples);
    }

    [Theory]
    [InlineData("webgl")]
    [InlineData("webgpu")]
    public void StacksAreThePreviews(string renderer) =>
        Draw(renderer, [.. EngineCases.Stacks.Select(item => item.Shows == Shows.Hits ? Flooded(item) : item)]);

    [Fact]
    public void WebGpuRendererWithoutItsModuleSaysSo()
    {
        EngineCase item = Quad.Also("", ("use", "forget"), ("renderer", "webgpu"));
        item.Export(Engine.Three, _folder.Root);
        EnginePage.Run("three", _folder.Root, [item.Json()]);
        Assert.Contains("webgpu.js", (string)Found(item)!, StringComparison.Ordinal);
    }

    [Fact]
    public void ReliefSurvivesWhatApplicationsDoToMaterials()
    {
        EngineCase cascades = EngineCases.Lit.Also("cascades", ("use", "cascades"));
        EngineCase disposed = Quad.Also("disposed", ("use", "dispose"));
        Draw("webgl",
            EngineCases.Mapped.Also("copied", ("use", "copy")),
            EngineCases.Mapped.Also("cloned", ("use", "clone")),
            Quad.Also("replaced", ("use", "replace")),
            cascades,
            disposed);
        Assert.Equal("""{"hooked":true,"cascaded":true}""", Found(cascades).ToJsonString());

        // The height, the skip map and the shell's table; then the first two, for the material that is left; then none.
        Assert.Equal([3, 2, 0], Found(disposed).AsArray().GetValues<int>());
    }

    [Theory]
    [InlineData("three")]
    [InlineData("three-r178")]
    public void LogarithmicAndReversedDepthMeetOtherObjects(string package) => Draw("webgl",
    [
        Flooded(Quad.Also("logarithmic", ("renderer", "logarithmic"))),
        Flooded(Quad.Also("reversed", ("renderer", "reversed"))),
        Flooded(Hills.Also("logarithmic", ("renderer", "logarithmic"))),
    ], package);

    [Fact]
    public void EsbuildFindsTheImagesAndTypeScriptTheDeclarations()
    {
        EngineCase item = EngineCases.Mapped.Also("", ("module", "/bundle/relief.js")) with { Name = "export" };
        string folder = item.Export(Engine.Three, _folder.Root), modules = Path.Combine(EnginePage.Engines, "node_modules");
        Run("esbuild/bin/esbuild", Path.Combine(folder, "relief.js"), "--bundle", "--minify", "--format=esm", "--external:three",
            "--loader:.png=file", $"--outdir={_folder["bundle"]}");

        Directory.CreateSymbolicLink(_folder["node_modules"], modules);
        File.Copy(Path.Combine(EnginePage.Engines, "three-types.ts"), _folder["three-types.mts"]);
        File.WriteAllText(_folder["package.json"], """{ "type": "module" }""");
        Run("typescript/bin/tsc", "--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2022",
            _folder["three-types.mts"]);

        Array.ForEach(Directory.GetFiles(folder), File.Delete);
        Draw("webgl", item);

        void Run(string script, params string[] arguments)
        {
            ToolResult result =
                Tool.Run(new ProcessStartInfo(Tool.Require("node"), [Path.Combine(modules, script), .. arguments]));
            Assert.True(result.ExitCode == 0, result.Output + result.Error);
        }
    }

    public void Dispose() => _folder.Dispose();

    private static EngineCase Flooded(EngineCase item) => item.Also("", ("flood", EngineTruth.Flood));

    private static PixelImage<float> WithoutDepth(PixelImage<float> drawn) =>
        new(drawn.Width, drawn.Height, 4, [.. drawn.Samples.Select((value, index) => index % 4 == 2 ? float.NaN : value)]);

    private static EngineCase Lamps()
    {
        EngineCase lit = EngineCases.Lit;
        var ball = new SceneObject(BuiltInMeshes.Create("sphere"), new Material()) { Transform = Matrix4x4.CreateScale(0.12f) };
        var lamp = new Light { Kind = LightKind.Point, Position = new(-0.4f, 0.15f, 0), Intensity = 0.5f, Radius = 0.014f };
        Light spot = lamp with
        {
            Kind = LightKind.Spot,
            Position = new(0.3f, 0.2f, -0.4f),
            Direction = new(-0.3f, -0.2f, 0.4f),
            InnerAngle = 59,
            OuterAngle = 60,
        };
        return lit with { Name = "lamps", Scene = lit.Scene with { Objects = [lit.Subject, ball], Lights = [lamp, spot] } };
    }

    // Relief so deep that a shadow cast by the plain mesh would be far too wide.
    private static EngineCase ColumnOnAFloor() => new("cast-shadow", new Scene
    {
        Objects =
        [
            new(BuiltInMeshes.Create("cylinder"), TestMaterials.Hills with { Depth = 0.25f }) { Silhouettes = true },
            new Sheet(new Material()) { Size = 3, Transform = Matrix4x4.CreateTranslation(0, -0.4f, 0) }.Placed,
        ],
        Camera = Stage.Looking(45, 60, 1.6f, new Vector3(0.7f, -0.4f, 0)),
        Lights = [Stage.Sun(35, -80, 0.5f)],
        Sky = new Sky { Intensity = 0 },
    }, EngineCases.Small with { Silhouettes = true }, Shows.Lit);

    private JsonNode Found(EngineCase item) => JsonNode.Parse(File.ReadAllText(_folder[item.Name + ".json"]))!;

    private void Draw(string renderer, params EngineCase[] cases) => Draw(renderer, cases, "three");

    // Exports the cases that have no folder yet, draws them, and holds each to its truth.
    private void Draw(string renderer, EngineCase[] cases, string package)
    {
        cases = Array.ConvertAll(cases, item =>
            item.Extras.ContainsKey("renderer") ? item : item.Also("", ("renderer", renderer)));
        foreach (EngineCase item in cases.Where(item => !Directory.Exists(_folder[(string)item.Json()["folder"]!])))
        {
            item.Export(Engine.Three, _folder.Root);
        }

        EnginePage.Run("three", _folder.Root, cases.Select(item => item.Json()), package);
        Assert.All(cases, item =>
        {
            if (item.Shows == Shows.Demo)
            {
                item.AssertResembles(ImageFiles.LoadColor(_folder[item.Name + ".png"]));
                return;
            }

            PixelImage<float> drawn = item.ReadFloats(_folder.Root);
            if (item.Shows == Shows.Lit)
            {
                item.AssertLit(pixel => drawn.Vector(pixel).Y);
                return;
            }

            // Only the plain WebGL probe has the depth in blue.
            bool isFlooded = item.Extras.ContainsKey("flood");
            bool hasDepth = renderer == "webgl" && !isFlooded;
            item.AssertHits(hasDepth ? drawn : WithoutDepth(drawn));
            if (isFlooded)
            {
                PixelImage<float> flooded = item.ReadFloats(_folder.Root, ".flooded");
                item.AssertFlooded(pixel => flooded.Vector(pixel).Z == 0);
            }
        });
    }
}
