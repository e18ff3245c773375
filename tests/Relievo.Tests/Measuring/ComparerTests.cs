using Relievo.Assets;
using Relievo.Rendering;

namespace Relievo.Tests;

public class ComparerTests
{
    [Fact]
    public void EveryTechniqueIsMeasuredOverTheWholeFrame()
    {
        Assert.Equal(Enum.GetValues<Technique>(), Compared.Floor.Techniques.Select(row => row.Technique).Distinct());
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
            limit: 1, most: 2048);

        Assert.InRange(found ?? 0, fewest ?? 0, (fewest ?? 0) * 1.03);
        Assert.InRange(frames, 1, 12);
    }

    [Fact]
    public void LayerSearchForNoWrongPixelAtAllEnds() =>
        Assert.InRange(LayerSearch.Run(layers => layers >= 300 ? 0 : 5, limit: 0, most: 2048)!.Value, 300, 309);

    [Fact]
    public void AdviceRanksByTimeOnAGpuAndByFetchesInSoftware()
    {
        static Measurement Row(Technique technique, int wrong, double fetches, double ms) =>
            new(new() { Technique = technique }) { Pixels = 100, WrongPixels = wrong, MeanFetches = fetches, Milliseconds = ms };
        Comparison software = Compared.Floor with
        {
            IsSoftware = true,
            Techniques =
            [
                Row(Technique.Steep, 3, 1, 1), Row(Technique.Relief, 2, 20, 2), Row(Technique.Exact, 1, 9, 3),
                Row(Technique.Displaced, 1, 0, 9),
            ],
        };
        static string Advice(Comparison comparison) => string.Join('\n', ComparisonText.Advice(comparison));

        Assert.Matches("^Use --technique exact(?s:.*)software rasteriser.*relief 8-32 would be cheapest", Advice(software));
        Assert.StartsWith("Use --technique relief --layers 8-32.", Advice(software with { IsSoftware = false }));
        Assert.DoesNotContain("software", Advice(software with { IsSoftware = false }));
        Assert.Matches("^No setting.*closest is --technique exact", Advice(software with { MaxWrongPercent = 0.5 }));
    }

    [Fact]
    public void MemoryIsWhatEachTechniqueKeepsOnTheDevice()
    {
        const int Heights = 2 * 300 * 173;
        (Measurement layered, Measurement real) = (Compared.Floor.Row("occlusion 8-32"), Compared.Floor.Row("displaced"));
        Assert.Equal(Heights * 4 / 3.0, layered.Memory.Height, Heights / 50.0);
        Assert.Equal((0, 2), (layered.Memory.Acceleration, layered.Triangles));
        Assert.InRange(Compared.Floor.Row("exact cones").Memory.Acceleration, Heights / 4, 2.1 * Heights);

        // Two triangles a texel, over between two and four square metres; three 4-byte indices each, and their vertices.
        Assert.InRange(real.Triangles, 2 * Heights, 4 * Heights);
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
}
