using System.Text.Json.Nodes;
using Relievo.Rendering;

namespace Relievo.Tests;

public class ComparerTests
{
    [Fact]
    public void EveryTechniqueIsMeasuredOverTheWholeFrame()
    {
        Assert.Equal(Enum.GetValues<Technique>(), Compared.Floor.Techniques.Select(row => row.Technique).Distinct().Order());
        Assert.All(Compared.Floor.Techniques, row => Assert.Equal((160 * 90, true), (row.Pixels, row.Milliseconds > 0)));
    }

    [Theory]
    [InlineData("parallax")]
    [InlineData("steep 8-32")]
    [InlineData("occlusion 8-32")]
    [InlineData("exact cones")]
    public void WrongPixelsAreThoseThatMissTheCamerasOwnRays(string label)
    {
        // The truth here starts from the camera, so it shares nothing with the rays that the shader reports.
        (Measurement row, Material hills) = (Compared.Floor.Row(label), Compared.Hills);
        var tracer = new ReliefTracer(hills.Height);
        PixelImage<float> hits = Stage.Values(Compared.Floor.Scene, ViewKind.Uv, row.Settings);
        List<(int X, int Y)> wrong = [.. hits.Pixels().Where(pixel =>
        {
            (Vector3 eye, Vector3 ray) = StandardView.Camera.RayThrough(new Vector2(pixel.X + 0.5f, pixel.Y + 0.5f), 160, 90);
            Vector3 entry = eye - ray * (eye.Y / ray.Y);
            Vector3 start = new(entry.X + 0.5f, entry.Z + 0.5f, hills.Height.Top);
            Vector3 delta = new Vector3(ray.X, ray.Z, ray.Y / hills.Depth) * (hills.Depth / -ray.Y);
            Vector3 truth = start + delta * tracer.Trace(new ReliefRay(start, delta)).T;
            return ((truth - hits.Vector(pixel)).AsVector2() * new Vector2(hills.Height.Width, hills.Height.Height)).Length() > 1;
        })];

        Assert.Equal(wrong.Count, row.WrongPixels, tolerance: 3.0);
        Assert.Equal(label == "exact cones", row.WrongPixels == 0);
        Assert.Equal(Stage.Values(Compared.Floor.Scene, ViewKind.Fetches, row.Settings).Samples.Average(), row.MeanFetches, 0.01);
        Assert.InRange(wrong.Count(pixel => row.Pictures!.Errors[pixel.X, pixel.Y][0] < 128), 0, 3);
    }

    [Fact]
    public void AdvisedLayersMeetTheLimitAndNoticeablyFewerDoNot()
    {
        Measurement advised = Compared.Floor.Occlusion;
        double WrongWith(int layers)
        {
            RenderSettings settings = advised.Settings with { Layers = Layers.Between(layers, layers) };
            return 100 * Stage.Values(Compared.Floor.Scene, ViewKind.Error, settings).Samples.Share(error => error > 1);
        }

        Assert.InRange(WrongWith(advised.Settings.Layers.Max), 0, Compared.Limit);
        Assert.True(WrongWith(advised.Settings.Layers.Max * 9 / 10) > Compared.Limit);
    }

    [Theory]
    [InlineData(1, 400, 400)]
    [InlineData(2, 1369, 37)]
    [InlineData(1, 3, 3)]
    [InlineData(1, 0.5, 1)]
    [InlineData(0.5, 1000, null)]
    public void LayerSearchFindsTheFewestInFewFrames(double power, double factor, int? fewest)
    {
        int frames = 0;
        int? found = LayerSearch.Run(
            layers =>
            {
                frames++;
                return factor / Math.Pow(layers, power);
            },
            limit: 1, maxLayers: 2048);

        Assert.InRange(found ?? 0, fewest ?? 0, (fewest ?? 0) * 1.03);
        Assert.InRange(frames, 1, 12);
    }

    [Fact]
    public void LayerSearchForNoWrongPixelAtAllEnds() =>
        Assert.InRange(LayerSearch.Run(layers => layers >= 300 ? 0 : 5, limit: 0, maxLayers: 2048)!.Value, 300, 309);

    [Fact]
    public void AdvisedToleranceMeetsTheLimitAndTheNextLooserDoesNot()
    {
        RenderSettings advised = Compared.Floor.Cone.Settings;
        double WrongWith(float tolerance) => 100 * Stage
            .Values(Compared.Floor.Scene, ViewKind.Error, advised with { Tolerance = tolerance })
            .Samples.Share(error => error > 1);

        Assert.InRange(WrongWith(advised.Tolerance), 0, Compared.Limit);
        Assert.True(WrongWith(2 * advised.Tolerance) > Compared.Limit);
        Assert.NotNull(Compared.Floor.Row(Compared.Floor.Cone.Label).Pictures);
    }

    [Fact]
    public void WavePaysForItsSlowestPixel()
    {
        // Three tiles: one pixel of 34 among 31 of 2, one with no relief, and a half-width one of 10.
        var fetches = new PixelImage<float>(20, 4, 1, [.. Enumerable.Range(0, 80).Select(i => (i % 20) switch
        {
            < 8 => i == 67 ? 34 : 2,
            < 16 => float.NaN,
            _ => 10,
        })]);
        Assert.Equal((34 + 10) / 2.0, WaveFetches.Of(fetches));
    }

    [Fact]
    public void AdviceRanksByTimeOnAGpuAndByModelledCostInSoftware()
    {
        // By fetches or by this device's time, exact or relief would win.
        Comparison software = Ranked(Row(Technique.Relief, 2, cost: 500, ms: 2), Row(Technique.Cone, 2, cost: 300, ms: 4));
        Assert.Matches("^Use --technique cone --tolerance 1. (?s:.*)software rasteriser", Advice(software));
        Assert.StartsWith("Use --technique relief --layers 8-32.", Advice(software with { IsSoftware = false }));
        Assert.DoesNotContain("software", Advice(software with { IsSoftware = false }));
        Assert.Matches("^No setting.*closest is --technique exact", Advice(software with { MaxWrongPercent = 0.5 }));
    }

    [Theory]
    [InlineData(2, 300, "Cone stepping serves here. The exact search", "3.0× the cost of cone 1")]
    [InlineData(2, 1800, "Cone stepping would serve too", "2.0× the cost of exact")]
    [InlineData(5, 450, "Cone stepping would serve if you accept more wrong pixels", "5.00% wrong, GPU cost 450, which is 0.5×")]
    [InlineData(5, 1800, "Cone stepping does not serve here", "5.00% wrong")]
    public void AdviceSaysWhetherConeWouldServe(int wrong, double cost, string verdict, string figures)
    {
        string line = ComparisonAdvice.Lines(Ranked(Row(Technique.Cone, wrong, cost, ms: 1))).ElementAt(1);
        Assert.StartsWith(verdict, line);
        Assert.Contains(figures, line);
    }

    [Fact]
    public void JsonKeepsWhatItsFirstReadersRelyOn()
    {
        JsonObject report = ComparisonJson.Of(Compared.Floor, "hills");
        string[] keys =
        [
            "label", "technique", "layers", "accel", "options", "pixels", "wrongPixels", "wrongPercent", "wrongOutlinePixels",
            "fetches", "mostFetches", "milliseconds", "bytes", "triangles",
        ];
        Assert.Equal(1, (int)report["version"]!);
        Assert.All(
            report["techniques"]!.AsArray(), row => Assert.All(keys, key => Assert.True(row!.AsObject().ContainsKey(key))));
        Assert.Equal("displaced", (string)report["techniques"]!.AsArray()[^1]!["technique"]!);
        Assert.All(report["sweep"]!.AsArray(), row => Assert.Matches(@"^\d+$", (string)row!["layers"]!));

        // The ranking names a figure of the rows.
        JsonNode advice = report["advice"]!;
        Assert.Equal(
            Compared.Floor.Cost(Compared.Floor.Cheapest!)!.Value, (double)advice["cheapest"]![(string)advice["rankedBy"]!]!, 0.1);
    }

    [Fact]
    public void MemoryIsWhatEachTechniqueKeepsOnTheDevice()
    {
        // The heights and the cones each take four bytes a texel, and their mipmaps a third more.
        const int Texels = 300 * 173;
        (Measurement layered, Measurement real) = (Compared.Floor.Row("occlusion 8-32"), Compared.Floor.Row("displaced"));
        Assert.Equal(4 * Texels * 4 / 3.0, layered.Memory.Height, Texels / 25.0);
        Assert.Equal(4 * Texels * 4 / 3.0, Compared.Floor.Row("cone 1").Memory.Acceleration, Texels / 25.0);
        Assert.Equal((0, 2), (layered.Memory.Acceleration, layered.Triangles));
        Assert.InRange(Compared.Floor.Row("exact cones").Memory.Acceleration, Texels / 2, 4.2 * Texels);

        // Two triangles a texel, over between two and four square metres; three 4-byte indices each, and their vertices.
        Assert.InRange(real.Triangles, 4 * Texels, 8 * Texels);
        Assert.InRange(real.Memory.Total, 12 * real.Triangles, 40 * real.Triangles);
    }

    [Theory]
    [InlineData("black", 1, 0.3f, 64, 16)]
    [InlineData("white", 0, 0.1f, 16, 48)]
    public void FloorFillsThePictureForRealGeometryToo(string field, float level, float depth, int width, int height)
    {
        var material = new Material { Height = TestFields.Create(field), Depth = depth, Level = level };
        var scene = new Scene { Objects = [StandardView.Floor(material, width, height)], Camera = StandardView.Camera };
        foreach (Technique technique in (Technique[])[Technique.Exact, Technique.Displaced])
        {
            RenderSettings settings = Stage.Plain with { Width = width, Height = height, Technique = technique };
            PixelImage<float> hits = Stage.Values(scene, ViewKind.Position, settings);
            Assert.All(hits.Pixels(), pixel => Assert.Equal(level == 0 ? depth : -depth, hits.Vector(pixel).Y, 1e-3));
        }
    }

    private static Measurement Row(Technique technique, int wrong, double? cost, double ms) =>
        new(new() { Technique = technique })
        { Pixels = 100, WrongPixels = wrong, GpuCost = cost, Milliseconds = ms, MeanFetches = 20 };

    private static Comparison Ranked(params Measurement[] rows) => Compared.Floor with
    {
        IsSoftware = true,
        ToleranceSweep = [],
        Techniques =
        [
            Row(Technique.Steep, 3, cost: 100, ms: 1), .. rows,
            Row(Technique.Exact, 1, cost: 900, ms: 3) with { MeanFetches = 5 },
            Row(Technique.Displaced, 1, cost: null, ms: 9),
        ],
    };

    private static string Advice(Comparison comparison) => string.Join('\n', ComparisonAdvice.Lines(comparison));
}
