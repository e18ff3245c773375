namespace Relievo.Tests;

public sealed class ReflectanceTests
{
    private static readonly Camera Camera = Stage.Looking(40, 0, 1);

    [Theory]
    [InlineData(0, 0.6f)]
    [InlineData(1, 0.4f)]
    public void DefaultModelIsThatOfTheGltfSpecification(float metalness, float roughness)
    {
        var sheet = new Sheet(new Material { ColorFactor = new(0.7f), MetalnessFactor = metalness, RoughnessFactor = roughness });
        Light sun = Stage.Sun(45, 160, 0);
        PixelImage<float> drawn = Radiance(sheet, sun);
        Assert.All(drawn.Covered(), pixel =>
        {
            Vector3 v = -sheet.Ray(Camera, pixel, Stage.Plain).Direction, l = -sun.Direction, h = Vector3.Normalize(v + l);
            float a2 = MathF.Pow(roughness, 4), fresnel = MathF.Pow(1 - Vector3.Dot(v, h), 5);
            float specular = a2 / (MathF.PI * MathF.Pow(h.Y * h.Y * (a2 - 1) + 1, 2))
                / (l.Y + MathF.Sqrt(a2 + (1 - a2) * l.Y * l.Y)) / (v.Y + MathF.Sqrt(a2 + (1 - a2) * v.Y * v.Y));
            float dielectric = float.Lerp(0.7f / MathF.PI, specular, float.Lerp(0.04f, 1, fresnel));
            float expected = float.Lerp(dielectric, specular * float.Lerp(0.7f, 1, fresnel), metalness) * l.Y * sun.Intensity;
            Assert.Equal(expected, drawn.At(pixel), 0.015f * expected);
        });
    }

    [Theory]
    [InlineData(ShadingModel.Phong)]
    [InlineData(ShadingModel.BlinnPhong)]
    public void HighlightIsAPowerOfTheModelsOwnCosine(ShadingModel model)
    {
        var sheet = new Sheet(new Material { MetalnessFactor = 1, RoughnessFactor = 0.6f });
        Light sun = Stage.Sun(45, 160, 0);
        PixelImage<float> drawn = Radiance(sheet, sun, Stage.Plain with { Shading = model });
        (double X, double Y)[] logs = [.. new[] { (10, 170), (160, 90), (300, 20), (200, 10), (100, 150) }.Select(pixel =>
        {
            Vector3 v = -sheet.Ray(Camera, pixel, Stage.Plain).Direction;
            float cosine = model == ShadingModel.Phong ? Vector3.Dot(v, Vector3.Reflect(sun.Direction, Vector3.UnitY))
                : Vector3.Normalize(v - sun.Direction).Y;
            return (Math.Log(cosine), Math.Log(drawn.At(pixel)));
        }).Order()];
        double exponent = (logs[^1].Y - logs[0].Y) / (logs[^1].X - logs[0].X);
        Assert.True(exponent > 2);
        Assert.All(logs, log => Assert.Equal(logs[0].Y + exponent * (log.X - logs[0].X), log.Y, 0.005));
    }

    [Fact]
    public void LampFallsOffWithTheSquareAndASpotEndsAtItsCone()
    {
        (var sheet, Vector3 at) = (new Sheet(new Material()), new Vector3(0, 0.3f, 0));
        RenderSettings matt = Stage.Plain with { Shading = ShadingModel.BlinnPhong };
        PixelImage<float> point = Radiance(sheet, new Light { Kind = LightKind.Point, Position = at }, matt);
        PixelImage<float> spot = Radiance(sheet, new Light { Kind = LightKind.Spot, Position = at }, matt);
        Assert.All(point.Covered(), pixel =>
        {
            float distance = Vector3.Distance(at, sheet.Ray(Camera, pixel, matt).Entry),
            degrees = 180 * float.AcosPi(at.Y / distance);
            Assert.InRange(point.At(pixel) / (at.Y / MathF.Pow(distance, 3)), 0.999, 1.05);
            Assert.InRange(spot.At(pixel) / point.At(pixel), degrees < 24.9 ? 0.998 : 0, degrees > 35.1 ? 0 : 1.002);
        });
    }

    [Theory]
    [InlineData(4)]
    [InlineData(8)]
    public void LightsAddUpEachWithItsOwnShadowAndShareOneSearch(int count)
    {
        var sheet = new Sheet(TestMaterials.Hills with { Depth = 0.15f });
        Light[] lights = [.. Enumerable.Range(0, count).Select(i => Stage.Sun(15 + 3 * i, 47 * i) with
        {
            Kind = (LightKind)(i % 3),
            Position = Stage.Direction(75 - 3 * i, 47 * i),
            Intensity = 1,
        })];
        PixelImage<float>[] each = [.. lights.Select(light => Radiance(sheet, light))];
        Scene all = sheet.Seen(Camera).InTheDark() with { Lights = lights };
        PixelImage<float> together = Stage.Values(all, ViewKind.Shaded);
        Assert.All(together.Covered(), pixel => Assert.Equal(each.Sum(alone => alone.At(pixel)), together.At(pixel), 0.005f));
        Assert.InRange(together.Covered().Share(pixel => each[0].At(pixel) == 0 && together.At(pixel) > 0.02f), 0.1, 1);
        Assert.Equal(Stage.Values(sheet.Seen(Camera), ViewKind.Fetches).Samples, Stage.Values(all, ViewKind.Fetches).Samples);
    }

    private static PixelImage<float> Radiance(Sheet sheet, Light light, RenderSettings? settings = null) =>
        Stage.Values(sheet.Seen(Camera).InTheDark() with { Lights = [light] }, ViewKind.Shaded, settings);
}
