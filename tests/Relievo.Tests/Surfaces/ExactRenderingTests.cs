using Relievo.Rendering;

namespace Relievo.Tests;

/// <summary>The exact technique through the whole renderer, against rays that the test works out for itself.</summary>
public sealed class ExactRenderingTests
{
    private const double MostWrong = 0.0001;

    private static readonly RenderSettings Large = Stage.Plain with { Width = 640, Height = 360 };

    public static TheoryData<string> Materials =>
        [.. new[] { "bricks", "cobbles", "steps", "noise", "spike", "hills 300x173", "narrow", "5x3" }.Concat(
            SharedMaterials.Names)];

    [Theory]
    [MemberData(nameof(Materials))]
    public void StandardViewHitsWhereTheTracerDoes(string name)
    {
        var floor = new Sheet(TestMaterials.Get(name) with { Depth = 0.05f }) { Size = 8 };
        foreach (Acceleration search in new[] { Acceleration.Pyramid, Acceleration.Cones })
        {
            Assert.InRange(floor.WrongShare(Stage.Looking(60, 20, 0.7f), Large with { Acceleration = search }), 0, MostWrong);
        }
    }

    [Theory]
    [InlineData(60)]
    [InlineData(75)]
    [InlineData(85)]
    [InlineData(88.5f)]
    public void DepthHoldsAtGrazingAngles(float degrees)
    {
        Camera camera = Stage.Looking(degrees, 33, 2) with { OrthographicHeight = float.CosPi(degrees / 180) };
        Assert.InRange(new Sheet(TestMaterials.Get("bricks")).WrongShare(camera, Large), 0, MostWrong);
    }

    [Fact]
    public void TilingOfAHundredStaysExactAtTheFarCorner()
    {
        var floor = new Sheet(TestMaterials.Get("cobbles") with { Tiling = new(100), Depth = 0.05f })
        {
            Size = 100,
            ToUv = Matrix3x2.CreateScale(0.01f) * Matrix3x2.CreateTranslation(0.5f, 0.5f),
            Transform = Matrix4x4.CreateTranslation(-48, 0, -48),
        };

        // At u = 98 a float's step is 1/128 of a texel, so the rasteriser hands the search a ray beside the ideal one.
        Camera camera = Stage.Looking(60, 20, 0.7f);
        PixelRays rays = Stage.Run(renderer => renderer.RenderRays(floor.Seen(camera), Large));
        List<(int X, int Y)> pixels = [.. Enumerable.Range(0, 640 * 360).Select(i => (i % 640, i / 640))];
        Assert.InRange(pixels.Share(pixel => rays[pixel.X, pixel.Y]!.Value.Error() > 1), 0, MostWrong);
        Assert.InRange(pixels.Max(pixel =>
        {
            SheetRay ideal = floor.Ray(camera, pixel, Large);
            return (((rays[pixel.X, pixel.Y]!.Value.Ray.Start - ideal.Uvh).AsVector2() - ideal.Tiles) * floor.Texels).Length();
        }), 0, 16f / 128);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(90)]
    [InlineData(180)]
    [InlineData(315)]
    public void SpikeOnTheTilesBorderIsSeenFromEverySide(float azimuth)
    {
        var sheet = new Sheet(TestMaterials.Get("spike"));
        Camera camera = Stage.Looking(70, azimuth, 1, new Vector3(0.5f, -0.025f, 0.5f)) with { OrthographicHeight = 0.06f };
        PixelImage<float> hits = Stage.Values(sheet.Seen(camera), ViewKind.Uv);
        Assert.True(hits.Covered().Count(pixel => hits.Vector(pixel).Z > 0.1f) > 500);
        Assert.InRange(sheet.WrongShare(camera), 0, MostWrong);
    }

    [Theory]
    [InlineData(0.5f)]
    [InlineData(0f)]
    public void ReliefRisesAboveThePolygonAtALowerLevel(float level) =>
        Assert.InRange(
            new Sheet(TestMaterials.Hills with { Level = level }).MisplacedShare(Stage.Looking(55, 10, 1)), 0, MostWrong);

    [Fact]
    public void ClampContinuesTheBorderAndDiscardCutsThere()
    {
        Camera camera = Stage.Looking(65, 30, 1.6f);
        var clamped = new Sheet(TestMaterials.Hills with { Edges = EdgeMode.Clamp, Depth = 0.15f }) { Size = 1 };
        Assert.InRange(clamped.WrongShare(camera), 0, MostWrong);

        PixelImage<float> whole = Stage.Values(clamped.Seen(camera), ViewKind.Uv);
        Sheet cutting = clamped with { Material = clamped.Material with { Edges = EdgeMode.Discard } };
        PixelImage<float> cut = Stage.Values(cutting.Seen(camera), ViewKind.Uv);
        Assert.Equal(whole.Covered().Where(p => whole.Vector(p) is { X: >= 0 and <= 1, Y: >= 0 and <= 1 }), cut.Covered());
        Assert.True(cut.Covered().Count < 0.95 * whole.Covered().Count);
    }

    [Fact]
    public void RealGeometryLiesWhereTheExactHitsDo()
    {
        Scene scene = new Sheet(TestMaterials.Get("cobbles")) { Size = 1 }.Seen(Stage.Looking(45, 20, 0.45f));
        PixelImage<float> exact = Stage.Values(scene, ViewKind.Position);
        PixelImage<float> real = Stage.Values(scene, ViewKind.Position, Stage.Plain with { Technique = Technique.Displaced });

        // Two triangles and a bilinear cell differ inside the cell, and so on which side of an occlusion edge a ray passes.
        float texel = 1f / scene.Objects[0].Material.Height.Width;
        Assert.InRange(
            exact.Covered().Share(pixel => Vector3.Distance(exact.Vector(pixel), real.Vector(pixel)) < texel), 0.998, 1);
    }

    [Fact]
    public void ErrorViewMeasuresWhatTheTestDoes()
    {
        (var sheet, Camera camera) = (new Sheet(TestMaterials.Get("noise")), Stage.Looking(60, 20, 0.7f));
        RenderSettings layered = Stage.Plain with { Technique = Technique.Occlusion };
        PixelImage<float> errors = Stage.Values(sheet.Seen(camera), ViewKind.Error, layered);
        double wrong = sheet.WrongShare(camera, layered);
        Assert.True(wrong > 0.02);
        Assert.Equal(wrong, errors.Covered().Share(pixel => errors.At(pixel) > 1), 0.001);
    }

    [Fact]
    public void ChangedRegionShowsInTheNextFrame()
    {
        var sheet = new Sheet(new Material { Height = TestFields.Hills(300, 173) });
        var random = new Random(5);
        for (int frame = 0; frame < 6; frame++)
        {
            Assert.InRange(sheet.WrongShare(Stage.Looking(50, 20, 1.2f)), 0, MostWrong);
            for (int i = 0; i < 5; i++)
            {
                TestFields.Scribble(sheet.Material.Height, random);
            }
        }
    }
}
