namespace Relievo.Tests;

/// <summary>The cone technique against the C# tracer, real geometry and the exact technique's light.</summary>
public sealed class ConeTechniqueTests(ITestOutputHelper output)
{
    private static readonly RenderSettings Cone = Stage.Plain with { Technique = Technique.Cone };
    private static readonly Camera Standard = Stage.Looking(60, 20, 0.7f);

    [Theory]
    [InlineData("bricks", EdgeMode.Wrap)]
    [InlineData("cobbles", EdgeMode.Wrap)]
    [InlineData("hills 300x173", EdgeMode.Wrap)]
    [InlineData("hills 300x173", EdgeMode.Clamp)]
    [InlineData("narrow", EdgeMode.Wrap)]
    [InlineData("5x3", EdgeMode.Wrap)]
    [InlineData("1x1", EdgeMode.Wrap)]
    [InlineData("mossy_cobblestone", EdgeMode.Wrap)]
    public void FewerThanOnePixelInAHundredIsWrong(string name, EdgeMode edges)
    {
        Material material = TestMaterials.Get(name) with { Depth = 0.05f, Edges = edges };
        var floor = new Sheet(material) { Size = edges == EdgeMode.Wrap ? 8 : 1 };
        Assert.InRange(floor.WrongShare(Standard, Cone), 0, 0.01);
    }

    [Fact]
    public void LargeTexelsKeepTheirCornersCloseUp()
    {
        (var floor, Camera close) = (new Sheet(TestMaterials.Get("steps") with { Depth = 0.05f }), Stage.Looking(60, 20, 0.2f));
        Assert.InRange(floor.WrongShare(close, Cone with { Lod = true }), 0, 0.5 * floor.WrongShare(close, Cone));
    }

    [Fact]
    public void SmallerToleranceLeavesFewerWrongPixels()
    {
        var floor = new Sheet(TestMaterials.Get("noise") with { Depth = 0.05f }) { Size = 8 };
        double[] wrong = [.. new[] { 4, 1, 0.1f }.Select(texels => floor.WrongShare(Standard, Cone with { Tolerance = texels }))];
        output.WriteLine(string.Join(" ", wrong));
        Assert.True(wrong[0] > 2 * wrong[1] && wrong[1] > 4 * wrong[2]);
    }

    [Fact]
    public void DeepReliefShowsNoStepsOfItsEightBitHeights()
    {
        // One step of 8 bits is three texels high here.
        var floor = new Sheet(new Material { Height = TestFields.Hills(2048, 2048), Depth = 0.45f });
        Assert.InRange(floor.WrongShare(Stage.Looking(35, 20, 1.2f), Cone), 0, 0.01);
    }

    [Theory]
    [InlineData("spike", EdgeMode.Wrap, 1)]
    [InlineData("steps", EdgeMode.Wrap, 1)]
    [InlineData("steps", EdgeMode.Clamp, 0.5f)]
    [InlineData("grooves", EdgeMode.Wrap, 1)]
    [InlineData("hills 300x173", EdgeMode.Wrap, 3)]
    public void NoRayPassesThroughMoreThanTheTolerance(string name, EdgeMode edges, float tolerance) => Gpu.Run(device =>
    {
        HeightField field = TestFields.Create(name);
        ReliefRay[] rays = [.. TestRays.Mixed(field, 4000).Where(ray => ray.Start.Length() < 3)];
        using var textures = new ProbedField(device, field, edges, SkipData.Cones, tolerance);
        ReliefHit[] hits = ShaderProbe.Trace(device, textures.Defines, textures.Bind, rays);

        // The longest stretch before the hit that lies under the surface by more than a step of 8 bits, in texels.
        double[] thickest = [.. rays.Zip(hits, (ray, hit) =>
        {
            double texels = (ray.Delta.AsVector2() * new Vector2(field.Width, field.Height)).Length(), run = 0, longest = 0;
            for (double along = 0; along < texels * (hit.Found ? hit.T : 1); along += 0.1)
            {
                Vector3 point = ray.Start + ray.Delta * (float)(along / texels);
                bool beyond = edges == EdgeMode.Clamp && point is not { X: > 0 and < 1, Y: > 0 and < 1 };
                bool under = field.Sample(point.AsVector2(), edges) > point.Z + (field.Top - field.Bottom) / 255;
                run = under && !beyond ? run + 0.1 : 0;
                longest = Math.Max(longest, run);
            }

            return longest;
        })];
        output.WriteLine(string.Join("\n", thickest.Zip(rays, hits).OrderByDescending(each => each.First).Take(4)));

        // Filtered cones may add a third of a texel at the brink of a sheer cliff, and the samples here a tenth.
        Assert.InRange(thickest.Max(), 0, tolerance + (name is "steps" or "grooves" ? 0.44 : 0.11));
    });

    [Fact]
    public void EndsByItselfOnAnyRay() => Gpu.Run(device =>
    {
        // llvmpipe breaks off loops that run too long. The loop after the search shows whether it had to.
        using var textures = new ProbedField(device, TestFields.Create("grooves"), EdgeMode.Wrap, SkipData.Cones);
        foreach (string search in
            new[] { $"{ShaderProbe.Search}.t", "reliefConeHorizon(surface, start.xy, delta.xy, delta.z, 9.0)" })
        {
            Vector4[] results = ShaderProbe.Run(device, textures.Defines, textures.Bind,
                [.. TestRays.Hostile.SelectMany(ray => Enumerable.Repeat(ray, 4))],
                $"result = vec4({search}, 0.0, 0.0, 0.0); for (int i = 0; i < int(reliefSize.x); i++) result.y += 1.0;");
            Assert.All(results, result => Assert.Equal(64, result.Y));
        }
    });

    [Theory]
    [InlineData(ShadowMode.Hard, 15)]
    [InlineData(ShadowMode.Soft, 15)]
    [InlineData(ShadowMode.Soft, 45)]
    public void ShadowsFallWhereTheExactOnesDo(ShadowMode mode, float elevation)
    {
        Scene scene = new Sheet(TestMaterials.Get("cobbles")).Seen(Stage.Looking(40, 20, 0.6f), Stage.Sun(elevation, 100));
        PixelImage<float> exact = Stage.Values(scene, ViewKind.Shadow, Stage.Plain with { Shadows = mode });
        PixelImage<float> cone = Stage.Values(scene, ViewKind.Shadow, Cone with { Shadows = mode });
        Assert.InRange(exact.Covered().Share(pixel => exact.At(pixel) < 0.5), 0.05, 0.9);
        Assert.InRange(exact.Covered().Average(pixel => Math.Abs(exact.At(pixel) - cone.At(pixel))), 0, 0.02);
    }

    [Fact]
    public void SilhouettesFollowRealGeometry()
    {
        var scene = new Scene
        {
            Objects = [new SceneObject(BuiltInMeshes.Create("sphere"), TestMaterials.Get("cobbles"))],
            Camera = Stage.Looking(70, 20, 2),
        };
        PixelImage<float> real = Stage.Values(scene, ViewKind.Position, Stage.Plain with { Technique = Technique.Displaced });
        PixelImage<float> cone = Stage.Values(scene, ViewKind.Position, Cone with { Silhouettes = true });
        Assert.InRange(real.Pixels().Count(pixel => real.Covers(pixel) != cone.Covers(pixel)), 0, 0.002 * real.Covered().Count);
        Assert.InRange(real.Covered().Share(pixel => !(Vector3.Distance(real.Vector(pixel), cone.Vector(pixel)) < 0.004)),
            0, 0.01);
    }

    [Fact]
    public void ChangedHeightsShowInTheNextFrame()
    {
        (var sheet, var random) = (new Sheet(new Material { Height = TestFields.Hills(300, 173) }), new Random(5));
        for (int frame = 0; frame < 3; frame++)
        {
            Assert.InRange(sheet.WrongShare(Stage.Looking(50, 20, 1.2f), Cone), 0, 0.002);
            Enumerable.Range(0, 10).ToList().ForEach(_ => TestFields.Scribble(sheet.Material.Height, random));
        }
    }
}
