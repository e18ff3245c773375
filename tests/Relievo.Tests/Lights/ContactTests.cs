namespace Relievo.Tests;

/// <summary>Relief among other objects, against the same scene as real geometry.</summary>
public sealed class ContactTests(ITestOutputHelper output)
{
    private static readonly RenderSettings Hard = Stage.Plain with { Width = 480, Height = 270, Shadows = ShadowMode.Hard };
    private static readonly RenderSettings Real = Hard with { Technique = Technique.Displaced };
    private static readonly Sheet Cobbles = new(Coarse("cobbles")) { Size = 1.6f };

    private static readonly SceneObject Ball = new(BuiltInMeshes.Create("sphere"), new Material())
    {
        Transform = Matrix4x4.CreateScale(0.25f) * Matrix4x4.CreateTranslation(0, -0.03f, 0),
    };

    [Theory]
    [InlineData(Technique.Exact, null)]
    [InlineData(Technique.Exact, 0.3f)]
    [InlineData(Technique.Occlusion, null)]
    [InlineData(Technique.Cone, 0.3f)]
    public void DepthBufferHoldsTheHit(Technique technique, float? level)
    {
        Camera perspective = Stage.Looking(55, 20, 0.8f);
        foreach (Camera camera in new[] { perspective, perspective with { OrthographicHeight = 0.5f } })
        {
            Scene scene = (Cobbles with { Material = Cobbles.Material with { Level = level } }).Seen(camera);
            RenderSettings settings = Hard with { Technique = technique };
            PixelImage<float> positions = Stage.Values(scene, ViewKind.Position, settings),
            depths = Stage.Values(scene, ViewKind.Depth, settings);
            Assert.All(positions.Covered(), pixel =>
                Assert.Equal(Vector3.Dot(positions.Vector(pixel) - camera.Eye, camera.Axes.Forward), depths.At(pixel), 3e-4f));
        }
    }

    [Fact]
    public void HalfSunkBallMeetsTheStonesAndNotThePolygon()
    {
        var scene = new Scene { Objects = [Cobbles.Placed, Ball], Camera = Stage.Looking(50, 20, 0.5f) };
        PixelImage<float> real = Stage.Values(scene, ViewKind.Position, Real);
        Assert.InRange(Agreement(Hard), 0.99, 1);
        Assert.InRange(Agreement(Hard with { DepthWrite = false }), 0, 0.98);

        double Agreement(RenderSettings settings)
        {
            PixelImage<float> drawn = Stage.Values(scene, ViewKind.Position, settings);
            return real.Covered().Share(pixel => Vector3.Distance(drawn.Vector(pixel), real.Vector(pixel)) < 0.002f);
        }
    }

    [Theory]
    [InlineData(LightKind.Directional)]
    [InlineData(LightKind.Point)]
    [InlineData(LightKind.Spot)]
    public void ShadowOnCobblesBendsOverThem(LightKind kind) => AssertShadowsMatch(new Scene
    {
        Objects = [Cobbles.Placed, Ball],
        Camera = Stage.Looking(40, 20, 0.6f),
        Lights = [Stage.Sun(35, -70) with { Kind = kind, Position = Stage.Direction(55, -70), OuterAngle = 45 }],
    });

    [Theory]
    [InlineData(LightKind.Directional)]
    [InlineData(LightKind.Point)]
    [InlineData(LightKind.Spot)]
    public void BrickWallUnderALowLightShadowsTheFloorAsRealBricksDo(LightKind kind)
    {
        // A plain floor runs into the wall's mortar, where only the bricks' shadows can darken it.
        var wall =
            new Sheet(Coarse("bricks") with { Depth = 0.06f }) { Size = 2, Transform = Matrix4x4.CreateRotationX(MathF.PI / 2) };
        AssertShadowsMatch(new Scene
        {
            Objects = [wall.Placed, new Sheet(new Material()) { Size = 2 }.Placed],
            Camera = Stage.Looking(55, 10, 0.5f),
            Lights = [Stage.Sun(20, -65) with { Kind = kind, Position = Stage.Direction(70, -65) * 0.8f, OuterAngle = 45 }],
        });
    }

    // Half the texels each way keep real geometry small.
    private static Material Coarse(string name) => new()
    {
        Height = HeightField.FromFunction(384, 384, uv => TestMaterials.Get(name).Height.Sample(uv, EdgeMode.Wrap)),
        Depth = TestMaterials.Get(name).Depth,
    };

    private void AssertShadowsMatch(Scene scene)
    {
        PixelImage<float> drawn = Stage.Values(scene, ViewKind.Shadow, Hard), real = Stage.Values(scene, ViewKind.Shadow, Real);
        Assert.InRange(real.Covered().Share(pixel => real.At(pixel) < 0.5f), 0.05, 0.9);
        double agreement = real.Covered().Share(pixel => MathF.Abs(drawn.At(pixel) - real.At(pixel)) < 0.5f);
        output.WriteLine($"{agreement}");
        Assert.InRange(agreement, 0.99, 1);
    }
}
