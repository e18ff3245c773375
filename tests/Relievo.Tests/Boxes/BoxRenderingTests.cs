namespace Relievo.Tests;

public sealed class BoxRenderingTests
{
    private static readonly Camera Eye = Stage.Looking(55, 25, 1);

    internal static Material Blocks { get; } =
        new() { Height = TestFields.Noise(16, 16), Depth = 0.15f, Filter = TexelFilter.Nearest };

    // The layered techniques step over corners, by a share that falls with the number of layers.
    [Theory]
    [InlineData(Technique.Exact, EdgeMode.Wrap, false, 0.001)]
    [InlineData(Technique.Exact, EdgeMode.Clamp, false, 0.001)]
    [InlineData(Technique.Exact, EdgeMode.Wrap, true, 0.001)]
    [InlineData(Technique.Cone, EdgeMode.Wrap, false, 0.001)]
    [InlineData(Technique.Relief, EdgeMode.Wrap, false, 0.02)]
    [InlineData(Technique.Displaced, EdgeMode.Wrap, false, 0.002)]
    public void HitsAndNormalsAreThoseOfBoxes(Technique technique, EdgeMode edges, bool silhouettes, double mostWrong)
    {
        var sheet = new Sheet(Blocks with { Edges = edges }) { Size = 6 };
        RenderSettings settings =
            Stage.Plain with { Technique = technique, Silhouettes = silhouettes, Layers = Layers.Between(128, 128), Lod = true };
        PixelImage<float> positions = Stage.Values(sheet.Seen(Eye), ViewKind.Position, settings);
        PixelImage<float> normals = Stage.Values(sheet.Seen(Eye), ViewKind.Normal, settings);
        double wrong = positions.Pixels().ToList().Share(pixel => sheet.Seen(sheet.Ray(Eye, pixel, settings)) is var truth
            && !(Vector3.Distance(positions.Vector(pixel), truth.Position) < 1e-3f
                && Vector3.Dot(normals.Vector(pixel), truth.Normal) > 0.999f));
        TestContext.Current.TestOutputHelper?.WriteLine($"{technique} {edges} {silhouettes}: {wrong:P3} wrong");
        Assert.InRange(wrong, 0, mostWrong);
    }

    [Fact]
    public void AWallShowsTheTexelWhoseSideItIs()
    {
        TextureMap map = Stage.Map(16, (x, y) => new Vector3(x % 2, y % 2, 1));
        var sheet =
            new Sheet(TestMaterials.Glowing(Blocks.Height, map) with { Depth = Blocks.Depth, Filter = TexelFilter.Nearest });
        PixelImage<float> drawn = Stage.Values(sheet.Seen(Eye).InTheDark(), ViewKind.Shaded);
        Assert.InRange(drawn.Covered().Share(pixel => sheet.Seen(sheet.Ray(Eye, pixel, Stage.Plain)).Box is var box
            && !(Vector3.Distance(drawn.Vector(pixel), new Vector3(box.X & 1, box.Y & 1, 1)) < 0.02f)), 0, 0.001);
    }

    [Fact]
    public void FarOffTheMapsAreFiltered()
    {
        TextureMap map = Stage.Map(16, (x, y) => new Vector3((x + y) % 2));
        var sheet = new Sheet(TestMaterials.Glowing(Blocks.Height, map) with { Tiling = new(60), Filter = TexelFilter.Nearest });
        PixelImage<float> drawn = Stage.Values(sheet.Seen(Eye).InTheDark(), ViewKind.Shaded, Stage.Plain with { Lod = true });
        Assert.All(drawn.Covered(), pixel => Assert.InRange(drawn.At(pixel), 0.4f, 0.6f));
    }

    // A small light's penumbra is thin, and there either answer is right.
    [Theory]
    [InlineData(Technique.Exact, ShadowMode.Hard, 0.005)]
    [InlineData(Technique.Cone, ShadowMode.Soft, 0.005)]
    [InlineData(Technique.Relief, ShadowMode.Hard, 0.02)]
    public void TopsAndWallsAreShadowedByBoxes(Technique technique, ShadowMode shadows, double mostWrong)
    {
        (var sheet, Light sun) = (new Sheet(Blocks), Stage.Sun(30, 130, size: 0.5f));
        RenderSettings settings =
            Stage.Plain with { Technique = technique, Shadows = shadows, Layers = Layers.Between(128, 128) };
        PixelImage<float> drawn = Stage.Values(sheet.Seen(Eye, sun), ViewKind.Shadow, settings);
        Vector3 toSun = new Vector3(-sun.Aim.X, -sun.Aim.Z, -sun.Aim.Y / Blocks.Depth) * (Blocks.Depth / -sun.Aim.Y);
        List<(bool Lit, bool Drawn)> pixels = drawn.Covered().ConvertAll(pixel =>
        {
            (BoxHit box, Vector3 uvh, _, _) = sheet.Seen(sheet.Ray(Eye, pixel, settings));
            BoxHit? blocker = BoxTruth.Trace(Blocks.Height, EdgeMode.Wrap, new(uvh + 1e-5f * box.Normal, toSun));
            return (blocker is null, drawn.At(pixel) > 0.5f);
        });
        double wrong = pixels.Share(pixel => pixel.Lit != pixel.Drawn);
        TestContext.Current.TestOutputHelper?.WriteLine($"{technique} {shadows}: {wrong:P3} wrong");
        Assert.InRange(pixels.Share(pixel => pixel.Lit), 0.2, 0.8);
        Assert.InRange(wrong, 0, mostWrong);
    }

    [Theory]
    [InlineData("plane")]
    [InlineData("cube")]
    [InlineData("cylinder")]
    public void SilhouettesAreThoseOfRealBoxes(string mesh)
    {
        SceneObject placed = new(BuiltInMeshes.Create(mesh), Blocks with { Depth = 0.1f });
        var scene = new Scene { Objects = [placed], Camera = Stage.Looking(60, 30, 2.5f) };
        PixelImage<float> traced = Stage.Values(scene, ViewKind.Position, Stage.Plain with { Silhouettes = true });
        PixelImage<float> real = Stage.Values(scene, ViewKind.Position, Stage.Plain with { Technique = Technique.Displaced });
        double wrong = real.Covered().Union(traced.Covered()).ToList()
            .Share(pixel => !(Vector3.Distance(traced.Vector(pixel), real.Vector(pixel)) < 0.01f));
        TestContext.Current.TestOutputHelper?.WriteLine($"{mesh}: {wrong:P3} wrong");
        Assert.InRange(wrong, 0, 0.01);
    }

    [Fact]
    public void TheErrorViewMeasuresAgainstBoxes()
    {
        Scene scene = new Sheet(Blocks).Seen(Eye);
        PixelImage<float> exact = Stage.Values(scene, ViewKind.Error);
        PixelImage<float> flat = Stage.Values(scene, ViewKind.Error, Stage.Plain with { Technique = Technique.Normal });
        Assert.InRange(exact.Covered().Share(pixel => exact.At(pixel) > 0.01f), 0, 0.001);
        Assert.InRange(flat.Covered().Share(pixel => flat.At(pixel) > 0.01f), 0.9, 1);
    }
}
