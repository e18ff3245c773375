namespace Relievo.Tests;

public sealed class SelfShadowTests(ITestOutputHelper output)
{
    private static readonly RenderSettings Hard = Stage.Plain with { Shadows = ShadowMode.Hard };
    private static readonly Camera Close = Stage.Looking(45, 20, 0.7f);

    [Theory]
    [InlineData("cobbles", 10)]
    [InlineData("cobbles", 30)]
    [InlineData("cobbles", 60)]
    [InlineData("steps", 10)]
    [InlineData("steps", 60)]
    [InlineData("mossy_cobblestone", 10)]
    [InlineData("mossy_cobblestone", 30)]
    [InlineData("mossy_cobblestone", 60)]
    public void HardShadowsAreTheTracers(string name, float elevation)
    {
        (var sheet, Light sun) = (new Sheet(TestMaterials.Get(name)), Stage.Sun(elevation, 125));
        PixelImage<float> drawn = Stage.Values(sheet.Seen(Close, sun), ViewKind.Shadow, Hard);
        Assert.InRange(drawn.Covered().Share(pixel => drawn.At(pixel) == 0), 0.002, 0.99);
        double wrong = drawn.Covered().Share(pixel => drawn.At(pixel) != Visibility(sheet, pixel, _ => -sun.Direction));
        output.WriteLine($"{wrong}");
        Assert.InRange(wrong, 0, 0.001);
    }

    [Fact]
    public void LampShadowsAreTheTracers()
    {
        (var sheet, Vector3 lamp) = (new Sheet(TestMaterials.Get("cobbles")), new Vector3(0.1f, 0.08f, -0.1f));
        PixelImage<float> drawn =
            Stage.Values(sheet.Seen(Close, new Light { Kind = LightKind.Point, Position = lamp }), ViewKind.Shadow, Hard);
        Assert.InRange(drawn.Covered().Share(pixel => drawn.At(pixel) != Visibility(sheet, pixel, hit => lamp - hit)), 0, 0.001);
    }

    [Theory]
    [InlineData(Technique.Exact, 10, 4)]
    [InlineData(Technique.Exact, 30, 12)]
    [InlineData(Technique.Exact, 60, 12)]
    [InlineData(Technique.Occlusion, 30, 12)]
    [InlineData(Technique.Cone, 30, 12)]
    public void SoftShadowsAreNearerTheMeanOverTheDiscThanHardOnes(Technique technique, float elevation, float size)
    {
        (var sheet, Light sun) = (new Sheet(TestMaterials.Get("cobbles")), Stage.Sun(elevation, 125, size));
        (Vector3 right, Vector3 up, Vector3 forward) = new Camera { Eye = default, Target = -sun.Direction }.Axes;
        float[][] disc = [.. Enumerable.Range(0, 48).Select(i =>
        {
            (float sine, float cosine) = MathF.SinCos(i * 2.399963f);
            Vector3 spot = forward + (right * cosine + up * sine) * (MathF.Sqrt((i + 0.5f) / 48) * float.TanPi(size / 360));
            return Stage.Values(sheet.Seen(Close, sun with { Direction = -spot }), ViewKind.Shadow, Hard).Samples;
        })];
        float[] mean = [.. disc[0].Select((_, pixel) => disc.Average(shadow => shadow[pixel]))];
        (float soft, float hard) = (Error(ShadowMode.Soft), Error(ShadowMode.Hard));
        output.WriteLine($"{soft} {hard}");
        Assert.True(soft < hard, $"soft {soft}, hard {hard}");

        float Error(ShadowMode mode) =>
            Stage.Values(sheet.Seen(Close, sun), ViewKind.Shadow, Hard with { Technique = technique, Shadows = mode })
            .Samples.Zip(mean, (a, b) => MathF.Abs(a - b)).Average();
    }

    [Theory]
    [InlineData(0.05f, 4)]
    [InlineData(0.1f, 4)]
    [InlineData(0.05f, 10)]
    public void PenumbraOfAWallIsAsWideAsItsHeightAndTheSunMakeIt(float wall, float size)
    {
        // The wall's edge is at x = 0, and the sun shines over it from −x.
        var sheet = new Sheet(new Material { Height = TestFields.Of(1024, 4, (x, _) => x < 512 ? 65535 : 0), Depth = wall });
        Camera above = Stage.Looking(0, 0, 1, new Vector3(0.2f, 0, 0)) with { OrthographicHeight = 0.0004f };
        Scene scene = sheet.Seen(above, Stage.Sun(30, -90, size));
        float[] row = Stage.Values(scene, ViewKind.Shadow, Stage.Plain with { Width = 1000, Height = 1 }).Samples[5..];

        float expected = wall / float.TanPi((30 - size / 2) / 180) - wall / float.TanPi((30 + size / 2) / 180);
        Assert.Equal(expected, row.Count(visible => visible is > 1e-4f and < 0.9999f) * 0.0004f, 0.05f * expected);

        // Without bands, every pixel of the penumbra is a little brighter than the last.
        float[] penumbra = [.. row.Where(visible => visible is > 0.01f and < 0.99f)];
        Assert.All(penumbra.Zip(penumbra.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, 1e-4, 2 * 0.0004 / expected));
    }

    [Fact]
    public void LayeredShadowIsTheLargestBlockerWeightedByNearness()
    {
        (var sheet, Light sun) = (new Sheet(TestMaterials.Hills with { Depth = 0.15f }), Stage.Sun(20, 125, 12));
        RenderSettings settings = Stage.Plain with { Technique = Technique.Occlusion, Layers = Layers.Between(16, 16) };
        PixelImage<float> hits = Stage.Values(sheet.Seen(Close, sun), ViewKind.Uv, settings);
        PixelImage<float> drawn = Stage.Values(sheet.Seen(Close, sun), ViewKind.Shadow, settings);
        HeightField field = sheet.Material.Height;
        Assert.InRange(drawn.Covered().Share(pixel => drawn.At(pixel) is > 0.05f and < 0.95f), 0.05, 1);
        Assert.InRange(hits.Covered().Share(pixel =>
        {
            Vector2 uv = hits.Vector(pixel).AsVector2();
            float height = field.Sample(uv, EdgeMode.Wrap), rise = field.Top - height;
            Vector2 across = new Vector2(sun.Direction.X, sun.Direction.Z) / sun.Direction.Y * 0.15f * rise;
            float blocker = Enumerable.Range(1, 16).Select(i => i / 16f)
                .Max(t => (field.Sample(uv + across * t, EdgeMode.Wrap) - height - rise * t) / t);

            // The share of the sun's disc that a straight edge leaves, at the angle of the blocker over the ray.
            float x =
                Math.Clamp(blocker / rise * float.SinPi(20f / 180) * float.CosPi(20f / 180) / float.DegreesToRadians(6), -1, 1);
            return MathF.Abs((MathF.Acos(x) - x * MathF.Sqrt(1 - x * x)) / MathF.PI - drawn.At(pixel)) < 0.02f;
        }), 0.99, 1);
    }

    private static float Visibility(Sheet sheet, (int, int) pixel, Func<Vector3, Vector3> toLight)
    {
        (Vector3 uvh, Vector3 position) = sheet.Hit(sheet.Ray(Close, pixel, Hard));
        Vector3 way = toLight(position), velocity = new(way.X, way.Z, way.Y / sheet.Material.Depth);

        // Clear of rounding, by two steps of a 16-bit map.
        uvh.Z = sheet.Material.Height.Sample(uvh.AsVector2(), EdgeMode.Wrap) + 3e-5f;
        return sheet.Trace(new ReliefRay(uvh, velocity * ((1 - uvh.Z) / velocity.Z))).Found ? 0 : 1;
    }
}
