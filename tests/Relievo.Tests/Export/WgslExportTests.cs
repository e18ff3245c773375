using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>The WGSL export runs on Chromium's WebGPU.</summary>
public sealed class WgslExportTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public void WebGpuDrawsWhatThePreviewDoes()
    {
        EnginePage.Require();
        List<(EngineCase Case, string Folder)> cases =
        [
            .. GlslExportTests.ExampleCases.Select(item => (item, item.Export(Engine.Wgsl, _folder.Root))),
            .. SharedCases.Export(Engine.Wgsl, _folder["shared"]),
        ];
        EnginePage.Run("wgsl", _folder.Root, cases.Select(each => Probed(each.Case, each.Folder)));

        Assert.All(cases, each => GlslExportTests.Check(each.Case, each.Case.ReadFloats(_folder.Root)));
    }

    [Fact]
    public void DemoPageShowsWhatThePreviewDoes()
    {
        EnginePage.Require();
        ExportTextTests.Demo.Export(Engine.Wgsl, _folder.Root);
        EnginePage.Run("wgsl", _folder.Root, [ExportTextTests.Demo.Json()]);
        ExportTextTests.AssertDemo(ImageFiles.LoadColor(_folder["demo.png"]), File.ReadAllText(_folder["demo.txt"]));
    }

    [Fact]
    public void ChromiumCompilesEveryVariantWithoutAWarning()
    {
        EnginePage.Require();
        ShaderLibrary library = ShaderLibrary.Portable(withShell: false);
        IEnumerable<(string Name, ShaderLibrary Library)> variants = ShaderVariants.All
            .Select(variant => (variant.Defines, library.WithDefaults(variant.Defines)))
            .Append(("silhouettes", ShaderLibrary.Portable(withShell: true).Fix("RELIEF_SHELL", 1)
                .Fix("RELIEF_SHELL_CREASES", 1)));
        EnginePage.Run("wgsl", _folder.Root,
            variants.Select(variant =>
                new JsonObject { ["name"] = variant.Name, ["code"] = WgslPrinter.Print(variant.Library, 1) }));
    }

    public void Dispose() => _folder.Dispose();

    private JsonObject Probed(EngineCase item, string folder)
    {
        string example = Path.Combine(folder, "example.wgsl");
        if (item.Shows == Shows.Hits)
        {
            File.WriteAllText(example, Regex.Replace(File.ReadAllText(example), "output.color = .*",
                "output.color = vec4f(pixel.uv, output.depth, 1.0);"));
        }

        JsonObject json = item.Json();
        json["folder"] = $"/{Path.GetRelativePath(_folder.Root, folder).Replace('\\', '/')}/";
        json["weights"] = ExportText.Array(LayerCases.Weights(item.Subject.Mesh));
        json["maps"] = new JsonArray(
            [.. Directory.GetFiles(folder, "*.png").Select(file => (JsonNode)Path.GetFileNameWithoutExtension(file))]);
        json["uniforms"]!["viewProjection"] = ExportText.Array(item.Uniforms(direct3D: true)["viewProjection"]);
        return json;
    }
}
