namespace Relievo.Tests;

public sealed class LevelOfDetailTests(ITestOutputHelper output)
{
    private static readonly RenderSettings Off = Stage.Plain with { Width = 640, Height = 360 }, On = Off with { Lod = true };

    [Theory]
    [InlineData("cobbles", Technique.Exact)]
    [InlineData("bricks", Technique.Exact)]
    [InlineData("cobbles", Technique.Occlusion)]
    [InlineData("mossy_cobblestone", Technique.Exact)]
    public void FiftyMetreFloorTakesHalfTheFetches(string name, Technique technique)
    {
        Scene scene = Floor(name);
        RenderSettings off = Off with { Width = 1280, Height = 720, Technique = technique };
        double ratio = Mean(Stage.Values(scene, ViewKind.Fetches, off with { Lod = true })) / Mean(
            Stage.Values(scene, ViewKind.Fetches, off));
        output.WriteLine($"{ratio}");
        Assert.InRange(ratio, 0, 0.5);
    }

    [Theory]
    [InlineData(Technique.Exact)]
    [InlineData(Technique.Cone)]
    public void FourTimesTheTexelsTakeHardlyMoreFetches(Technique technique)
    {
        double[] means = [.. new[] { 512, 2048 }.Select(size => Mean(Stage.Values(
            new Sheet(new Material { Height = TestFields.Hills(size, size) }).Seen(Stage.Looking(60, 20, 0.7f)),
            ViewKind.Fetches, On with { Technique = technique })))];
        Assert.InRange(means[1] / means[0], 0, 1.15);
    }

    [Theory]
    [InlineData(Technique.Exact)]
    [InlineData(Technique.Cone)]
    public void FiftyMetreFloorLooksTheSameAtEveryDistance(Technique technique)
    {
        // A ring would be a band of rows that is brighter or darker than the same rows at full detail.
        Scene scene = Floor("cobbles");
        PixelImage<byte> faded = Stage.Picture(scene, On with { Samples = 4, Technique = technique }),
        full = Stage.Picture(scene, Off with { Samples = 4 });
        double[] differences =
            [.. faded.Samples.Zip(full.Samples, (a, b) => (double)a - b).Chunk(3 * On.Width * 8).Select(Enumerable.Average)];
        output.WriteLine(string.Join(" ", differences.Select(d => $"{d:0.0}")));
        Assert.All(differences, difference => Assert.InRange(difference, -4, 4));
    }

    [Fact]
    public void CloseUpStaysExact() =>
        Assert.InRange(new Sheet(TestMaterials.Get("cobbles")).WrongShare(Stage.Looking(45, 20, 0.6f), On), 0, 0.0001);

    [Fact]
    public void SamplesKeepTheFinsAndWallsThatAsManyPixelsWould()
    {
        // A pixel is two or three texels wide here, and each of nine samples about one, so every cell is still solved.
        var floor = new SceneObject(BuiltInMeshes.Create("plane"), BuiltInMaterials.Create("steps"));
        var camera = new Camera { Eye = new(0.1f, 0.55f, 0.55f), Target = new(0, -0.04f, 0.07f), FieldOfView = 30 };
        var scene = new Scene { Objects = [floor], Camera = camera };
        RenderSettings full = Off with { Width = 240, Height = 160, Samples = 9 };
        PixelImage<byte> reduced = Stage.Picture(scene, full with { Lod = true });
        Assert.InRange(Difference(reduced.Samples, Stage.Picture(scene, full).Samples), 0, 0.1);
    }

    [Fact]
    public void MovingThroughTheFadeMakesNoJump()
    {
        // The camera stays, and the picture with it; only the fade moves, as it would under a camera that backs away.
        Scene scene = Floor("cobbles");
        byte[][] frames = [.. Enumerable.Range(0, 30)
            .Select(i => Stage.Picture(scene, Stage.Plain with { Lod = true, LodThreshold = i * 0.1f }).Samples)];
        double[] steps = [.. frames.Zip(frames.Skip(1), Difference)];
        Assert.True(Difference(frames[0], frames[^1]) > 5 * steps.Max());
    }

    [Fact]
    public void BackingAwayChangesEachFrameAboutAsMuchAsTheLast()
    {
        // Head-on and with one level of detail over the whole picture, a jump would take every pixel at once.
        var sheet = new Sheet(TestMaterials.Get("cobbles") with { Depth = 0.05f }) { Size = 400 };
        RenderSettings small = On with { Width = 96, Height = 96 };
        Scene[] path = [.. Enumerable.Range(0, 240).Select(i =>
            sheet.Seen(Stage.Looking(50, 20, 100) with { OrthographicHeight = 0.15f * MathF.Pow(1.02f, i) }))];
        Assert.Equal(0, Mean(Stage.Values(path[0], ViewKind.Lod, small)));
        Assert.Equal(2, Mean(Stage.Values(path[^1], ViewKind.Lod, small)), 0.01);

        double[] brightness = [.. path.Select(scene => Stage.Picture(scene, small).Samples.Average(sample => (double)sample))];
        output.WriteLine(string.Join(" ", brightness.Select(d => $"{d:0.0}")));
        Assert.All(brightness.Zip(brightness.Skip(1)), pair => Assert.InRange(pair.First - pair.Second, -1.5, 1.5));
    }

    [Fact]
    public void NarrowRangeCostsNoMoreThanTheSameReliefOverTheWholeRange()
    {
        HeightField wide = TestMaterials.Hills.Height;
        HeightField narrow = TestFields.Of(wide.Width, wide.Height, (x, y) => 23000 + wide.Samples[y * wide.Width + x] / 4);
        Scene[] scenes = [.. new Material[] { new() { Height = wide }, new() { Height = narrow, Depth = 0.2f } }
            .Select(material => new Sheet(material).Seen(Stage.Looking(60, 20, 0.7f)))];
        Assert.Equal(Mean(Stage.Values(scenes[0], ViewKind.Fetches)), Mean(Stage.Values(scenes[1], ViewKind.Fetches)), 0.1);
        Assert.Equal(Mean(Stage.Values(scenes[0], ViewKind.Depth)), Mean(Stage.Values(scenes[1], ViewKind.Depth)), 1e-4);
    }

    private static Scene Floor(string material) => new Sheet(TestMaterials.Get(material) with { Depth = 0.05f }) { Size = 50 }
        .Seen(new Camera { Eye = new Vector3(0, 1.7f, 25), Target = new Vector3(0, 0, 15) });

    private static double Mean(PixelImage<float> values) => values.Covered().Average(pixel => values.At(pixel));

    private static double Difference(byte[] a, byte[] b) => a.Zip(b, (x, y) => Math.Abs(x - y)).Average();
}
