namespace Relievo.Tests;

/// <summary>The material's maps are read at the hit, and only there.</summary>
public sealed class MapReadingTests
{
    [Theory]
    [InlineData(Technique.Exact, false)]
    [InlineData(Technique.Occlusion, false)]
    [InlineData(Technique.Exact, true)]
    public void OcclusionEdgesHaveNoStrayPixels(Technique technique, bool silhouettes)
    {
        // Gradients of the hit would jump at each edge and pick a small mip level, in which these stripes are grey.
        HeightField checker = TestFields.Of(64, 64, (x, y) => (x / 4 + y / 4) % 2 * 65535);
        TextureMap stripes = Stage.Map(64, (x, _) => new Vector3(x % 2));
        Scene scene = new Sheet(TestMaterials.Glowing(checker, stripes)).Seen(Stage.Looking(50, 20, 0.4f)).InTheDark();
        RenderSettings settings = Stage.Plain with { Technique = technique, Silhouettes = silhouettes };
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Uv, settings),
        light = Stage.Values(scene, ViewKind.Shaded, settings);
        Assert.All(hits.Covered(), pixel =>
        {
            float column = hits.At(pixel) * 64 - 0.5f, linear = MathF.Abs(column - 2 * MathF.Round(column / 2));

            // OpenGL lets a driver filter before or after it decodes sRGB.
            Assert.InRange(light.At(pixel), Srgb.ToLinear(linear) - 0.02f, linear + 0.02f);
        });
    }

    [Theory]
    [InlineData(Technique.Exact)]
    [InlineData(Technique.Occlusion)]
    [InlineData(Technique.Parallax)]
    [InlineData(Technique.Cone)]
    public void ClampedTileOfAnAtlasShowsNoNeighbour(Technique technique)
    {
        Vector3[] tiles = [Vector3.UnitX, Vector3.UnitY, Vector3.UnitZ, Vector3.One];
        TextureMap atlas = Stage.Map(128, (x, y) => tiles[x / 64 + 2 * (y / 64)]);
        Material material = TestMaterials.Glowing(TestFields.Hills(128, 128), atlas) with { Edges = EdgeMode.Clamp };
        var redTile =
            new Sheet(material) { Size = 1, ToUv = Matrix3x2.CreateScale(0.5f) * Matrix3x2.CreateTranslation(0.25f, 0.25f) };
        foreach (float azimuth in new[] { 0, 90, 180, 225, 270 })
        {
            Scene scene = redTile.Seen(Stage.Looking(80, azimuth, 1.3f)).InTheDark();
            PixelImage<float> light =
                Stage.Values(scene, ViewKind.Shaded, Stage.Plain with { Technique = technique, Lod = true });
            Assert.All(light.Covered(), pixel => Assert.InRange(Vector3.Distance(light.Vector(pixel), Vector3.UnitX), 0, 0.01));
        }
    }

    [Fact]
    public void OpacityIsReadAtTheHit()
    {
        var sheet =
            new Sheet(TestMaterials.Hills with { Depth = 0.2f, Opacity = Stage.Map(256, (x, _) => new Vector3(x / 128)) });
        Camera camera = Stage.Looking(55, 80, 1);
        PixelImage<float> drawn = Stage.Values(sheet.Seen(camera), ViewKind.Depth);
        List<(int, int)> all = [.. drawn.Pixels()];
        Assert.InRange(all.Share(p => drawn.Covers(p) == IsOpaque(sheet.Hit(sheet.Ray(camera, p, Stage.Plain)).Uvh)), 0.995, 1);
        Assert.InRange(all.Share(p => drawn.Covers(p) == IsOpaque(sheet.Ray(camera, p, Stage.Plain).Uvh)), 0, 0.9);

        static bool IsOpaque(Vector3 uvh) => uvh.X - MathF.Floor(uvh.X) >= 0.5f;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SidesOfPixelArtStepsAreLitAsSides(bool withFlatNormalMap)
    {
        var material = new Material
        {
            Height = TestFields.Of(256, 256, (x, _) => x / 32 % 2 * 65535),
            Normal = withFlatNormalMap ? Stage.Map(2, (_, _) => new Vector3(0.5f, 0.5f, 1)) : null,
        };
        Scene scene = new Sheet(material).Seen(Stage.Looking(50, 90, 0.6f));
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Uv), normals = Stage.Values(scene, ViewKind.Normal);
        List<(int, int)> walls = [.. hits.Covered().Where(pixel => hits.Vector(pixel).Z is > 0.02f and < 0.98f)];
        Assert.True(walls.Count > 5000);
        Assert.InRange(walls.Share(pixel => normals.Vector(pixel).X > 0.95f), 0.99, 1);

        // A pixel on a step's edge is rightly filtered, so this takes those between two others on the top.
        List<(int, int)> tops = [.. hits.Covered().Where(pixel => pixel.Y is > 0 and < 179
            && new[] { -1, 0, 1 }.All(row => hits.Vector((pixel.X, pixel.Y + row)).Z > 0.9999f))];
        Assert.InRange(tops.Share(pixel => normals.Vector(pixel).Y > 0.95f), 0.99, 1);
    }

    [Fact]
    public void SeparateMapsOfOneValueLightASurfaceAsTheirFactorsWould()
    {
        Material mapped = new() { Roughness = Grey(0.4f), Metalness = Grey(0.8f), Occlusion = Grey(0.6f), MetalnessFactor = 1 };
        Material plain = new() { RoughnessFactor = 0.4f, MetalnessFactor = 0.8f, Occlusion = Grey(0.6f) };
        Assert.All(Lit(mapped).Zip(Lit(plain)), pair => Assert.Equal(pair.Second, pair.First, 0.003f * pair.Second));

        static TextureMap Grey(float value) => Stage.Map(4, (_, _) => new Vector3(value));

        static float[] Lit(Material material) =>
            Stage.Values(new Sheet(material).Seen(Stage.Looking(40, 90, 1)), ViewKind.Shaded).Samples;
    }

    [Fact]
    public void GridLinesFollowTheHit()
    {
        Scene scene = new Sheet(TestMaterials.Hills with { ColorFactor = default }).Seen(Stage.Looking(40, 20, 0.6f)).InTheDark();
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Uv);
        PixelImage<float> light = Stage.Values(scene, ViewKind.Shaded, Stage.Plain with { Grid = true });
        List<(int, int)> red = [.. light.Covered().Where(pixel => light.Vector(pixel) is { X: > 0.9f, Y: < 0.2f })];
        Assert.True(red.Count > 500);
        Assert.All(red, pixel => Assert.InRange(MathF.Abs(MathF.IEEERemainder(hits.At(pixel), 1f / 16)), 0, 0.004));
    }

    [Fact]
    public void SixteenBitsReachTheShader()
    {
        var sheet = new Sheet(new Material { Height = TestFields.Of(1024, 2, (x, _) => 32768 + x) }) { Size = 1 };
        Scene scene = sheet.Seen(Stage.Looking(0, 0, 1) with { OrthographicHeight = 1f / 1024 });
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Uv, Stage.Plain with { Width = 1024, Height = 1 });
        Assert.Equal(
            Enumerable.Range(32768, 1024), hits.Pixels().Select(pixel => (int)MathF.Round(hits.Vector(pixel).Z * 65535)));
    }
}
