using static Relievo.Tests.Physics;

namespace Relievo.Tests;

public class GlassTests
{
    private static readonly Vector3 X = Vector3.UnitX, Y = Vector3.UnitY, Z = Vector3.UnitZ;
    private static readonly Glass Clear = new() { Dispersion = 0 };
    private static readonly Camera Ahead = new() { Eye = 3 * Z, Target = default, FieldOfView = 24 };

    [Theory]
    [InlineData(1.5f, 1, null)]
    [InlineData(2.2f, -1, null)]
    [InlineData(1.5f, 1, 1.3f)]
    public void WhatIsBehindASlabShiftsAsSnellsLawSays(float index, float mirror, float? ortho)
    {
        const float Thickness = 0.3f;
        var wall = new Chart(-1.5f * Z, Z, 2);
        Vector3 normal = Stage.Direction(90, 45);
        SceneObject slab = Solid("cube", Clear with { Index = index },
            Matrix4x4.CreateScale(2 * mirror, 1, Thickness) * Matrix4x4.CreateRotationY(MathF.PI / 4));
        var seen = (
            from sight in Look(Room(Ahead with { OrthographicHeight = ortho }, slab, wall.Object))
            let entry = sight.On(normal * Thickness / 2, normal)
            where Vector3.Distance(entry, normal * Thickness / 2) < 0.4f
            let inside = Refract(sight.Direction, normal, index)
            let exit = entry + inside * (Thickness / -Vector3.Dot(inside, normal))
            select (sight, Shifted: wall.Meet(exit, sight.Direction)!.Value, Straight: wall.Meet(entry, sight.Direction)!.Value))
                .ToList();

        Assert.True(seen.Min(s => Vector3.Distance(s.Shifted, s.Straight)) > 0.07f);
        AssertWithin(0.01f, seen.Select(s => Vector3.Distance(wall.PointOf(s.sight.Color), s.Shifted)));
        AssertWithin(0.01f,
            seen.Select(s => s.sight.Color.Z - MathF.Pow(1 - Reflectance(Incidence(s.sight.Direction, normal), index), 2)));
    }

    [Fact]
    public void AFloorThatTheCameraCannotSeeIsMirroredWhereItBelongs()
    {
        // Nothing gets through, so only the front face's reflection is left.
        var floor = new Chart(-1.2f * Y, Y, 3);
        Vector3 normal = Stage.Direction(130, 0), front = 0.05f * normal;
        SceneObject slab = Solid("cube", Clear with { Tint = default },
            Matrix4x4.CreateScale(1, 1, 0.1f) * Matrix4x4.CreateRotationX(float.DegreesToRadians(40)));
        var seen =
            Look(Room(Ahead, slab, floor.Object)).FindAll(sight => Vector3.Distance(sight.On(front, normal), front) < 0.45f);
        AssertWithin(0.03f, seen.Select(sight => Vector3.Distance(
            floor.PointOf(sight.Color), floor.Meet(sight.On(front, normal), Vector3.Reflect(sight.Direction, normal))!.Value)));
        AssertWithin(0.01f, seen.Select(sight => sight.Color.Z / Reflectance(Incidence(sight.Direction, normal), 1.5f) - 1));
    }

    [Fact]
    public void APrismTurnsLightAsideOnlyBeyondTheCriticalAngle()
    {
        // The ray meets the long face at 45°, which is the critical angle for an index of √2.
        var wall = new Chart(-1.5f * X, X, 3);
        List<Sight> Through(float index) =>
            Look(Room(Ahead with { OrthographicHeight = 1.3f }, Prism(Clear with { Index = index }, 1), wall.Object))
                .FindAll(sight => Vector3.Abs(sight.Origin) is { X: < 0.4f, Y: < 0.4f });

        List<Sight> total = Through(1.43f);
        AssertWithin(0.03f, total.Select(sight =>
            Vector3.Distance(wall.PointOf(sight.Color), new Vector3(-1.5f, sight.Origin.Y, sight.Origin.X))));
        AssertWithin(0.005f, total.Select(sight => sight.Color.Z - MathF.Pow(1 - Reflectance(0, 1.43f), 2)));
        Assert.InRange(Through(1.3f).Max(sight => sight.Color.Z), 0.01f, 0.15f);
    }

    [Theory]
    [InlineData(1, 0.1f)]
    [InlineData(0.5f, 0.1f)]
    [InlineData(1, 0.2f)]
    [InlineData(0, 0.2f)]
    public void AWedgeFansWhiteLightOutByItsSpreadAndStrength(float strength, float spread)
    {
        const float Slope = 0.4f, Distance = 2;
        var white = new Material { ColorFactor = default, EmissionFactor = Vector3.One };
        SceneObject Line(float width) => new(BuiltInMeshes.Create("cube"), white)
        {
            Transform = Matrix4x4.CreateScale(width, 3, 0.01f) * Matrix4x4.CreateTranslation(-0.5f, 0, -Distance),
        };
        SceneObject backdrop =
            Line(6) with { Material = new Material(), Transform = Line(6).Transform * Matrix4x4.CreateTranslation(-0.01f * Z) };
        List<Sight> row = Look(Room(Ahead with { OrthographicHeight = 0.7f },
                Prism(new Glass { Dispersion = strength, Spread = spread }, Slope), Line(0.06f), backdrop))
            .FindAll(sight => sight.Pixel.Y == 90 && MathF.Abs(sight.Origin.X) < 0.45f);
        float Middle(int channel) =>
            row.Sum(sight => sight.Origin.X * sight.Color[channel]) / row.Sum(sight => sight.Color[channel]);

        // Where a ray must enter, for the slanted face to turn it onto the line.
        float Entry(float index)
        {
            Vector3 turned = Refract(-Z, Vector3.Normalize(new Vector3(-Slope, 0, 1)), 1 / index);
            float tangent = turned.X / turned.Z;
            return (Distance * tangent - 0.5f) / (1 - Slope * tangent);
        }

        // A screen's red and blue are not the spectrum's ends: each lies halfway there.
        Assert.Equal(Entry(1.5f), Middle(1), 0.01);
        Assert.Equal(strength * (Entry(1.5f + spread / 4) - Entry(1.5f - spread / 4)), Middle(2) - Middle(0),
            0.05 * strength * spread + 1e-3);
    }

    [Fact]
    public void TintIsTheColourOfLightThatHasCrossedTheSolid()
    {
        var tint = new Vector3(0.8f, 0.5f, 0.2f);
        Scene Slab(Glass glass) => Room(
            Ahead with { OrthographicHeight = 0.4f }, Solid("cube", glass, Matrix4x4.CreateScale(1, 1, 0.2f)),
            new Chart(-Z, Z, 2).Object);
        AssertWithin(0.01f, Look(Slab(Clear with { Tint = tint }))
            .Zip(Look(Slab(Clear)), (a, b) => Vector3.Distance(a.Color / b.Color, tint)));
    }

    /// <summary>Whatever path a ray takes, reflected and refracted shares must add up to one, in every colour.</summary>
    [Fact]
    public void ClearGlassVanishesUnderAnEvenSky()
    {
        Scene scene = Room(Stage.Looking(70, 30, 1.4f), Solid("vessel", new Glass(), Matrix4x4.Identity)) with
        {
            Sky = new Sky { Faces = CubeMap.FromFunction(4, _ => Vector3.One) },
        };
        List<Sight> seen = Look(scene);
        AssertWithin(0.015f, seen.Where(sight => !float.IsNaN(sight.Color.X))
            .Select(sight => Vector3.Distance(sight.Color, Vector3.One)), 1);

        // Its traced outline is the rasterised one, without a crack.
        PixelImage<float> outline = Stage.Values(scene, ViewKind.Depth);
        Assert.InRange(seen.Count(sight => outline.Covers(sight.Pixel) == float.IsNaN(sight.Color.X)), 0, 8);
    }

    [Fact]
    public void GlassShowsWaterAndWaterShowsGlass()
    {
        // Only the water is red: it takes the green and blue from a white bed.
        var white = new Material { ColorFactor = default, EmissionFactor = Vector3.One };
        var bed = new SceneObject(BuiltInMeshes.Create("plane", new Vector3(12)), white)
        {
            Transform = Matrix4x4.CreateTranslation(-2 * Y),
        };
        var water = new Water { Center = -0.7f * Y, Size = new Vector2(12), Tint = new Vector3(1, 0.1f, 0.1f), Ripples = 0 };
        Scene pool = Room(Ahead, Solid("sphere", Clear, Matrix4x4.Identity), bed) with { Water = water };

        // A ball turns the world over, so the water is in its upper half.
        Assert.InRange(Look(pool).FindAll(sight => Vector3.Distance(sight.On(default, Z), 0.3f * Y) < 0.08f)
            .Share(sight => sight.Color is { X: > 0.2f, Y: < 0.02f }), 0.95, 1);

        // Under a white sky, a dark ball's mirror image is as far under the surface as the ball is over it.
        Scene lake = pool with
        {
            Objects = [Solid("sphere", Clear with { Tint = default }, Matrix4x4.Identity)],
            Sky = new Sky { Faces = CubeMap.FromFunction(4, _ => Vector3.One) },
            Water = water with { Tint = default },
            Camera = Ahead with { Target = -1.4f * Y },
        };

        // The ball's own reflection is all that it can show.
        AssertWithin(Reflectance(MathF.Asin(0.3f / 0.5f), 1.5f),
            from sight in Look(lake)
            where sight.Direction.Y < -0.25f
            let miss = Vector3.Cross(-1.4f * Y - sight.Origin, sight.Direction).Length()
            where miss is < 0.3f or > 0.53f
            select sight.Color.X / Reflectance(Incidence(sight.Direction, Y), 1.333f) - (miss < 0.3f ? 0 : 1));
    }

    private static SceneObject Solid(string mesh, Glass glass, Matrix4x4 transform) =>
        new(BuiltInMeshes.Create(mesh), new Material { Glass = glass }) { Transform = transform };

    /// <summary>Upright, with its flat front to +z and its slanted back on the plane z = slope × x.</summary>
    private static SceneObject Prism(Glass glass, float slope)
    {
        Vector3[] ring = [new(-0.5f, 0, slope / 2), new(0.5f, 0, slope / 2), new(-0.5f, 0, -slope / 2)];
        var mesh = new MeshBuilder(Vector3.One);
        void Add(Vector3 a, Vector3 b, Vector3 c)
        {
            var normal = Vector3.Normalize(Vector3.Cross(b - a, c - a));
            mesh.AddTriangle(new(a, normal, default), new(b, normal, default), new(c, normal, default));
        }

        Add(ring[0] + Y / 2, ring[1] + Y / 2, ring[2] + Y / 2);
        Add(ring[2] - Y / 2, ring[1] - Y / 2, ring[0] - Y / 2);
        foreach ((Vector3 a, Vector3 b) in ring.Zip([ring[1], ring[2], ring[0]]))
        {
            Add(a - Y / 2, b - Y / 2, b + Y / 2);
            Add(a - Y / 2, b + Y / 2, a + Y / 2);
        }

        return new SceneObject(mesh.Build("prism"), new Material { Glass = glass });
    }

    private static Scene Room(Camera camera, params SceneObject[] objects) =>
        new Scene { Objects = objects, Camera = camera }.InTheDark();
}
