using System.Text.Json.Nodes;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Exports, exactly as they are written, in Godot 4.6's Compatibility renderer.</summary>
public sealed class GodotExportTests
{
    private const float Flood = -0.015f;

    private static readonly string[] PromisedUniforms =
    [
        "relief_depth", "relief_level", "light_size", "layers_head_on", "layers_grazing", "fade_threshold", "fade_band",
        "uv_scale", "uv_offset", "uv_shear", "color_tint", "color_texture", "opacity_cutoff", "normal_texture", "normal_scale",
        "orm_texture", "occlusion_strength", "roughness_scale", "metallic_scale", "emission_texture", "emission_color",
        "emission_energy", "relief_height_texture", "relief_skip_texture", "relief_range",
    ];

    [Fact]
    public void GodotDrawsWhatThePreviewDoes()
    {
        EnginePage.Require();
        using var folder = new ScratchFolder();
        var glossy = new Material { ColorFactor = new(0.6f, 0.3f, 0.1f), RoughnessFactor = 0.4f, MetalnessFactor = 0.5f };
        var smooth = new EngineCase("smooth", EngineCases.Lit.Scene with
        {
            Objects = [new(BuiltInMeshes.Create("sphere"), glossy)],
            Camera = Stage.Looking(70, 50, 2),
            Lights = [Stage.Sun(40, 100, 0) with { CastsShadows = false }],
        }, EngineCases.Small, Shows.Lit);
        List<EngineCase> cases = [.. EngineCases.Common, smooth, smooth with { Name = "standard" }, ExportTextTests.Demo];
        EnginePage.Run("godot", folder.Root, cases.ConvertAll(item =>
        {
            JsonObject json = item.Json();
            (json["flood"], json["standard"]) = (Flood, item.Name == "standard");
            json["files"] = new JsonArray([.. Directory.GetFiles(item.Export(Engine.Godot, folder.Root))
                .Select(file => (JsonNode)$"{item.Name}/{Path.GetFileName(file)}")]);
            return json;
        }));

        Assert.All(cases.Where(item => item.Shows == Shows.Hits), item =>
        {
            item.AssertHits(Decode(Picture(item.Name + ".0"), Picture(item.Name + ".1")));
            AssertDepth(item, Picture(item.Name + ".flooded"));
        });

        Assert.All([EngineCases.Lit, EngineCases.Mapped], item =>
        {
            PixelImage<byte> lit = Picture(item.Name);
            item.AssertLit(pixel => Srgb.ToLinear(lit[pixel.X, pixel.Y][1] / 255f));
        });

        // The shader's light() reflects as the engine's own material does.
        PixelImage<byte> ours = Picture("smooth"), engines = Picture("standard");
        Assert.True(engines.Samples.Count(sample => sample > 100) > 1000);
        Assert.InRange(ours.Samples.Zip(engines.Samples, (a, b) => Math.Abs(a - b)).ToList().Share(apart => apart > 2), 0, 0.005);

        JsonNode demo = JsonNode.Parse(File.ReadAllText(folder["demo.txt"]))!;
        ExportTextTests.AssertDemo("godot", Picture("demo"), (string)demo["name"]!);
        Assert.Equal(PromisedUniforms.Order(), demo["uniforms"]!.AsArray().GetValues<string>().Order());

        PixelImage<byte> Picture(string name) => ImageFiles.LoadColor(folder[name + ".png"]);
    }

    // A black sheet lies in the relief, and hides just those hits that are under it. A hit in mipmaps is less sure.
    private static void AssertDepth(EngineCase item, PixelImage<byte> flooded)
    {
        var truth = item.Hits();
        float margin = item.Settings.Lod ? EngineTruth.Reach : 5e-4f;
        List<(int X, int Y)> covered =
            [.. flooded.Pixels().Where(pixel => truth(pixel) is { } hit && MathF.Abs(hit.Position.Y - Flood) > margin)];
        double wrong = covered.Share(pixel => truth(pixel)!.Value.Position.Y < Flood != flooded[pixel.X, pixel.Y][0] < 32);
        Assert.True(wrong <= 0.001, $"{item.Name}: {wrong:P2} of the pixels have the wrong depth.");
    }

    // The reverse of godot.gd's probe.
    private static PixelImage<float> Decode(PixelImage<byte> u, PixelImage<byte> v) => new(u.Width, u.Height, 4,
        [.. u.Pixels().SelectMany(at =>
            new[] { Number(u[at.X, at.Y]), Number(v[at.X, at.Y]), float.NaN, u[at.X, at.Y][0] > 32 ? 1 : 0 })]);

    private static float Number(ReadOnlySpan<byte> rgb) =>
        Vector3.Dot(Vector3.Round((new Vector3(rgb[0], rgb[1], rgb[2]) - new Vector3(64)) / 6), new Vector3(1024, 32, 1)) / 32768;
}
