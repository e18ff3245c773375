using static Relievo.Tests.Physics;

namespace Relievo.Tests;

public class WaterTests
{
    private const float Index = 1.333f, Level = 0.3f;

    private static readonly Vector3 Up = Vector3.UnitY;
    private static readonly Water Calm = new() { Center = Level * Up, Size = new Vector2(3, 3), Tint = Vector3.One, Ripples = 0 };
    private static readonly RenderSettings Fine = Stage.Plain with { Width = 640, Height = 360 };

    [Theory]
    [InlineData(null)]
    [InlineData(2f)]
    public void ReflectionIsWhereTheMirrorEquationPutsItAndAsBrightAsFresnelSays(float? ortho)
    {
        var wall = new Chart(new Vector3(0, Level + 1.5f, -1.6f), Vector3.UnitZ, 3);
        var seen = (
            from sight in OnWater(Pool(Stage.Looking(68, 20, 3, Calm.Center) with { OrthographicHeight = ortho }, wall.Object))
            let met = wall.Meet(sight.On(Calm.Center, Up), sight.Direction * new Vector3(1, -1, 1))
            where met is not null
            select (sight, Met: met.Value)).ToList();
        AssertWithin(0.015f, seen.Select(s => Vector3.Distance(wall.PointOf(s.sight.Color), s.Met)));
        AssertWithin(0.01f, seen.Select(s => s.sight.Color.Z / Reflectance(Incidence(s.sight.Direction, Up), Index) - 1));
    }

    [Theory]
    [InlineData(20, null)]
    [InlineData(72, null)]
    [InlineData(60, 2f)]
    public void TheBedIsWhereSnellsLawPutsIt(float fromVertical, float? ortho)
    {
        // Sloping, so that no guess at one depth would do.
        var bed = new Chart(new Vector3(0, Level - 0.7f, 0), Stage.Direction(10, 70), 4);
        AssertWithin(0.025f,
            from sight in OnWater(
                Pool(Stage.Looking(fromVertical, 30, 2, Calm.Center) with { OrthographicHeight = ortho }, bed.Object))
            let met = bed.Meet(sight.On(Calm.Center, Up), Refract(sight.Direction, Up, Index))
            where met is not null
            select Vector3.Distance(bed.PointOf(sight.Color), met.Value));
    }

    [Theory]
    [InlineData(0.2f)]
    [InlineData(1f)]
    public void TintDeepensWithThePathDownAndBackUp(float depth)
    {
        var tint = new Vector3(1, 1, 0.5f);
        Scene scene = Pool(Stage.Looking(40, 0, 2, Calm.Center), new Chart((Level - depth) * Up, Up, 8).Object);
        AssertWithin(0.01f, OnWater(scene with { Water = Calm with { Tint = tint } }, Fine).Select(sight =>
        {
            float path = depth + depth / -Refract(sight.Direction, Up, Index).Y;
            return sight.Color.Z / (Transmittance(sight) * MathF.Pow(tint.Z, path)) - 1;
        }));
    }

    /// <summary>Hills half under water, against rays marched through the height field on both sides of the surface.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ReliefMakesTheWaterlineAndShowsInTheWaterAndUnderIt(bool silhouettes)
    {
        const float Depth = 0.25f, Top = Level + 0.09f;
        HeightField field = HeightField.FromFunction(128, 128, uv => 0.5f + 0.5f * float.SinPi(6 * uv.X) * float.CosPi(4 * uv.Y));
        static Vector3 Paint(Vector2 uv) => new(0.5f + 0.4f * float.SinPi(8 * uv.X), 0.5f + 0.4f * float.SinPi(8 * uv.Y), 1);
        TextureMap map = Stage.Map(256, (x, y) => Paint(new Vector2(x + 0.5f, y + 0.5f) / 256) is var c
            ? new Vector3(Srgb.FromLinear(c.X), Srgb.FromLinear(c.Y), 1) : default);
        var ground = new SceneObject(
            BuiltInMeshes.Create("plane", new Vector3(9)), TestMaterials.Glowing(field, map) with { Depth = Depth })
        {
            Transform = Matrix4x4.CreateTranslation(Top * Up),
            Silhouettes = silhouettes,
        };

        (Vector3 Point, Vector3 Color) March(Vector3 point, Vector3 direction)
        {
            for (; point.Y <= Top + 1e-4f; point += 5e-4f * direction)
            {
                var uv = new Vector2(point.X + 4.5f, point.Z + 4.5f);
                if (point.Y < Top + (field.Sample(uv) - field.Top) * Depth)
                {
                    return (point, Paint(uv));
                }
            }

            return (point, default);
        }

        var seen = OnWater(Pool(Stage.Looking(62, 25, 0.9f, Calm.Center), ground)).Where((_, i) => i % 7 == 0).Select(sight =>
        {
            (Vector3 hit, Vector3 color) = March(sight.On(Top * Up, Up), sight.Direction);
            Vector3 surface = sight.On(Calm.Center, Up);
            Vector3 mirrored = Reflectance(Incidence(sight.Direction, Up), Index)
                * March(surface, sight.Direction * new Vector3(1, -1, 1)).Color;
            color = hit.Y > Level
                ? color : mirrored + Transmittance(sight) * March(surface, Refract(sight.Direction, Up, Index)).Color;
            return (Dry: hit.Y > Level, Mirrors: mirrored.Z > 0.03f, Error: Vector3.Distance(color, sight.Color));
        }).ToList();

        // Every reflection here is brighter than the tolerance, so none can be missing.
        AssertWithin(0.025f, seen.Where(s => s.Dry).Select(s => s.Error), 0.99);
        AssertWithin(0.025f, seen.Where(s => !s.Dry && !s.Mirrors).Select(s => s.Error), 0.95);
        AssertWithin(0.025f, seen.Where(s => !s.Dry && s.Mirrors).Select(s => s.Error), 0.95);
    }

    [Fact]
    public void RipplesMoveAndRepeatEveryEightSeconds()
    {
        Scene scene =
            Pool(Stage.Looking(50, 0, 2, Calm.Center), new Chart(-Up, Up, 8).Object) with { Water = Calm with { Ripples = 1 } };
        List<Sight> first = OnWater(scene with { Time = 1 });
        IEnumerable<float> Change(Scene other) => first.Zip(OnWater(other), (a, b) => Vector3.Distance(a.Color, b.Color));
        AssertWithin(1e-3f, Change(scene with { Time = 8001 }));
        Assert.True(Change(scene with { Time = 1.3f }).Average() > 5e-4f);
    }

    [Fact]
    public void TheSunGlintsInItsMirrorDirectionUnlessSomethingShadesTheWater()
    {
        Light sun = Stage.Sun(30, 185);
        Scene open = Pool(Stage.Looking(60, 0, 2, Calm.Center)) with { Lights = [sun] };
        List<Sight> seen = OnWater(open);
        Sight brightest = seen.MaxBy(sight => sight.Color.Y);
        Assert.InRange(Vector3.Distance(brightest.Direction * new Vector3(-1, 1, -1), sun.Direction), 0, 0.005f);

        // The glint carries Fresnel's share of the sun's irradiance. A pixel's solid angle falls with the cube of the cosine.
        float pixel = MathF.Pow(2 * float.TanPi(0.1f) / Stage.Plain.Height, 2);
        float energy =
            seen.Sum(sight => sight.Color.Y * pixel * MathF.Pow(Vector3.Dot(sight.Direction, open.Camera.Axes.Forward), 3));
        Assert.Equal(1, energy / (sun.Intensity * Reflectance(MathF.PI / 3, Index)), 0.03);

        var awning = new SceneObject(BuiltInMeshes.Create("cube"), new Material { ColorFactor = default })
        {
            Transform = Matrix4x4.CreateTranslation(Calm.Center - 2 * sun.Direction),
        };
        Assert.InRange(OnWater(open with { Objects = [awning] }).Max(sight => sight.Color.Y), 0, 1e-3f * brightest.Color.Y);
    }

    [Theory]
    [InlineData(0, 2, 100)]
    [InlineData(89.9f, 1, 1)]
    [InlineData(90, 3, 1)]
    [InlineData(45, 0.002f, 1)]
    [InlineData(120, 0.5f, 1)]
    public void AnyViewOfAnyWaterIsFinite(float fromVertical, float distance, float ripples)
    {
        Scene scene = Pool(Stage.Looking(fromVertical, 0, distance, Calm.Center), new Chart(-Up, Up, 8).Object) with
        {
            Water = Calm with { Ripples = ripples, Tint = default, Size = new Vector2(500) },
        };
        PixelImage<float> hits = Stage.Values(scene, ViewKind.Depth);
        Assert.All(Look(scene), sight => Assert.True(float.IsFinite(sight.Color.Length()) || !hits.Covers(sight.Pixel)));
    }

    private static float Transmittance(Sight sight) => (1 - Reflectance(Incidence(sight.Direction, Up), Index)) / (Index * Index);

    private static Scene Pool(Camera camera, params SceneObject[] objects) =>
        new Scene { Objects = objects, Camera = camera, Water = Calm }.InTheDark();

    private static List<Sight> OnWater(Scene scene, RenderSettings? settings = null) => Look(scene, settings)
        .FindAll(sight => sight.Direction.Y < 0 && Vector3.Abs(sight.On(Calm.Center, Up)) is { X: < 1.48f, Z: < 1.48f });
}
