using Relievo.Rendering;

namespace Relievo.Tests;

public sealed class ExactShaderTests
{
    private static readonly Acceleration[] Searches = [Acceleration.Pyramid, Acceleration.Cones];

    public static MatrixTheoryData<EdgeMode, Acceleration> Variants => new([EdgeMode.Wrap, EdgeMode.Clamp], Searches);

    [Theory]
    [MemberData(nameof(Variants))]
    public void AgreesWithTheTracerOnEveryKindOfFieldAndRay(EdgeMode edges, Acceleration acceleration) => Gpu.Run(device =>
    {
        foreach (string name in TestFields.Names)
        {
            HeightField field = TestFields.Create(name);
            using var textures = Textures(device, field, edges, acceleration);
            AssertAgrees(device, textures.Defines, textures.Bind, field, edges, name);
        }
    });

    [Fact]
    public void RayThatStartsAHairBeforeTheSeamMeetsTheWallBeyondIt() => Gpu.Run(device =>
    {
        HeightField wall = TestFields.Of(256, 8, (x, _) => x == 3 ? 65535 : 0);
        using var textures = Textures(device, wall, EdgeMode.Wrap, Acceleration.Cones);
        ReliefRay ray = new(new Vector3(0.499999f / 256, 0.5f, 0.5f), new Vector3(0.1f, 0, 0));
        Assert.Equal(3, 256 * ShaderProbe.Trace(device, textures.Defines, textures.Bind, [ray])[0].Uv.X, 1e-3);
    });

    [Fact]
    public void ConesAndPyramidFindTheSameHits() => Gpu.Run(device =>
    {
        HeightField field = TestFields.Hills(512, 512);
        ReliefRay[] rays = TestRays.Mixed(field, 30_000);
        ReliefHit[][] hits = [.. Searches.Select(acceleration =>
        {
            using var textures = Textures(device, field, EdgeMode.Wrap, acceleration);
            return ShaderProbe.Trace(device, textures.Defines, textures.Bind, rays);
        })];
        Assert.DoesNotContain(hits[0].Zip(hits[1]), pair => TestRays.Disagree(field, pair.First, pair.Second));
    });

    [Theory]
    [InlineData(Acceleration.Pyramid, 14)]
    [InlineData(Acceleration.Cones, 8)]
    public void StandardRayTakesFewFetchesOnCobblestone(Acceleration acceleration, double most)
    {
        // With 8 bits, a cell is one fetch.
        (HeightField deep, Random random) = (TestMaterials.Get("mossy_cobblestone").Height, new Random(5));
        HeightField field = TestFields.InEightBits(deep);
        ReliefRay[] rays = [.. Enumerable.Range(0, 128 * 80).Select(_ => TestRays.Standard(random))];
        Gpu.Run(device =>
        {
            using var textures = Textures(device, field, EdgeMode.Wrap, acceleration);
            const string Count = $"result = vec4({ShaderProbe.Search}.fetches);";
            Assert.InRange(
                ShaderProbe.Run(device, textures.Defines, textures.Bind, rays, Count).Average(result => result.X), 2, most);
        });
    }

    [Theory]
    [MemberData(nameof(Variants))]
    public void AgreesWithTheTracerWithoutGather(EdgeMode edges, Acceleration acceleration) => Gpu.Run(_ =>
    {
        using var device = new Device(Gpu.GetProcAddress, useExtensions: false);
        HeightField field = TestFields.Create("hills 300x173");
        using var textures = Textures(device, field, edges, acceleration);
        Assert.DoesNotContain("RELIEF_GATHER", textures.Defines, StringComparison.Ordinal);
        AssertAgrees(device, textures.Defines, textures.Bind, field, edges, "hills");
    });

    [Theory]
    [MemberData(nameof(Variants))]
    public void AgreesWithTheTracerOnEightBitHeightsWithOneGather(EdgeMode edges, Acceleration acceleration) => Gpu.Run(device =>
    {
        HeightField hills = TestFields.Create("hills 300x173");
        HeightField field = TestFields.InEightBits(hills);
        Assert.True(field.IsEightBit && !hills.IsEightBit);
        using var textures = Textures(device, field, edges, acceleration);
        AssertAgrees(device, textures.Defines, textures.Bind, field, edges, "8-bit hills");
    });

    [Theory]
    [MemberData(nameof(Variants))]
    public void FollowsUpdatesOfTheField(EdgeMode edges, Acceleration acceleration) => Gpu.Run(device =>
    {
        (HeightField field, Random random) = (TestFields.Create("hills 300x173"), new Random(3));
        using var textures = Textures(device, field, edges, acceleration);
        for (int i = 0; i < 30; i++)
        {
            TestFields.Scribble(field, random);
            textures.Sync();
        }

        AssertAgrees(device, textures.Defines, textures.Bind, field, edges, "updated hills");
        using var fresh = Textures(device, field, edges, Acceleration.Pyramid);
        ReliefRay[] rays = TestRays.Mixed(field, 5000);
        const string Mips = "for (int i = 0; i < 4; i++) result[i] = reliefSample(surface, start.xy, float(i * i));";
        Assert.Equal(ShaderProbe.Run(device, fresh.Defines, fresh.Bind, rays, Mips),
            ShaderProbe.Run(device, textures.Defines, textures.Bind, rays, Mips));
    });

    [Theory]
    [MemberData(nameof(Variants))]
    public void EndsByItselfOnAnyRay(EdgeMode edges, Acceleration acceleration) => Gpu.Run(device =>
    {
        // llvmpipe breaks off loops that run too long. The loop after the search shows whether it had to.
        using var textures = Textures(device, TestFields.Create("grooves"), edges, acceleration);
        foreach (string search in
            new[] { $"{ShaderProbe.Search}.t", "reliefExactHorizon(surface, start, delta.xy, delta.z, 1.0)" })
        {
            ReliefRay[] rays = [.. TestRays.Hostile.SelectMany(ray => Enumerable.Repeat(ray, 4))];
            Vector4[] results = ShaderProbe.Run(device, textures.Defines, textures.Bind, rays,
                $"result = vec4({search}, 0.0, 0.0, 0.0); for (int i = 0; i < int(reliefSize.x); i++) result.y += 1.0;");
            Assert.All(results, result => Assert.Equal(64, result.Y));
        }
    });

    [Theory]
    [InlineData(Acceleration.Pyramid)]
    [InlineData(Acceleration.Cones)]
    public void GrazingRayRunsTheLengthOfAGrooveInALargeMap(Acceleration acceleration) => Gpu.Run(device =>
    {
        // 89° at a depth of 5%: 11,700 cells, none of which can be skipped.
        using var textures =
            Textures(device, TestFields.Of(4096, 4, (_, y) => y < 2 ? 0 : 65535), EdgeMode.Wrap, acceleration);
        ReliefRay ray = new(new Vector2(0.1f, 0.25f), new Vector2(2.865f, 0));
        Assert.Equal(1, ShaderProbe.Trace(device, textures.Defines, textures.Bind, [ray])[0].T, 1e-6);
    });

    [Theory]
    [MemberData(nameof(Variants))]
    public void HorizonIsTheLeastRiseThatClearsTheSurface(EdgeMode edges, Acceleration acceleration) => Gpu.Run(device =>
    {
        const float Low = -0.2f, High = 1.5f, Margin = 0.002f;
        foreach (HeightField field in new[] { "hills 300x173", "steps", "noise", "spike" }.Select(TestFields.Create))
        {
            ReliefRay[] rays =
            [
                .. TestRays.Mixed(field, 1200).Where(ray => ray.Start.Length() < 3)
                    .Select(KeptWithinClampedMap).Select((ray, i) => ray with
                {
                    Start = ray.Start with { Z = field.Sample(ray.Start.AsVector2(), edges) + 0.003f + i % 5 * 0.1f },
                }),
            ];
            using var textures = Textures(device, field, edges, acceleration);
            Vector4[] results = ShaderProbe.Run(device, textures.Defines, textures.Bind, rays,
                "result = vec4(min(reliefExactHorizon(surface, start, delta.xy, -0.2, 1.5), 1.5));");
            foreach ((ReliefRay ray, float rise) in rays.Zip(results.Select(result => result.X)))
            {
                Assert.InRange(rise, Low, High);
                Assert.True(rise == High || !Blocked(rise + Margin), $"{ray} is blocked above its horizon {rise}");
                Assert.True(rise == Low || Blocked(rise - Margin), $"{ray} is clear below its horizon {rise}");

                bool Blocked(float z) => BruteForce.FirstHit(field, edges, ray with { Delta = ray.Delta with { Z = z } }) <= 1;
            }

            ReliefRay KeptWithinClampedMap(ReliefRay ray)
            {
                var inset = new Vector3(0.5f / field.Width, 0.5f / field.Height, -9);
                return edges == EdgeMode.Wrap ? ray : ReliefRay.Between(
                    Vector3.Clamp(ray.Start, inset, Vector3.One - inset),
                    Vector3.Clamp(ray.Start + ray.Delta, inset, Vector3.One - inset));
            }
        }
    });

    [Theory]
    [InlineData(EdgeMode.Wrap)]
    [InlineData(EdgeMode.Clamp)]
    public void SurfaceSampleAndSlopeKeepSixteenBits(EdgeMode edges) => Gpu.Run(device =>
    {
        HeightField field = TestFields.Create("narrow");
        var random = new Random(4);
        ReliefRay[] rays =
        [
            .. Enumerable.Range(0, 2000)
                .Select(_ => new ReliefRay(new Vector2(Inside(field.Width), Inside(field.Height)), default)),
        ];
        using var textures = new ProbedField(device, field, edges, SkipData.None);
        Vector4[] results = ShaderProbe.Run(device, textures.Defines, textures.Bind, rays,
            "result = vec4(reliefPatch(surface, start.xy), reliefSample(surface, start.xy, 0.0));");
        foreach ((ReliefRay ray, Vector4 result) in rays.Zip(results))
        {
            Assert.Equal(At(0, 0), result.Z, 0.1 / 65535);
            Assert.Equal(At(0, 0), result.W, 8.0 / 65535); // two 8-bit weights on steps of up to 1,024
            Assert.Equal((At(1e-7, 0) - At(0, 0)) / 1e-7, result.X, 1e-3);
            Assert.Equal((At(0, 1e-7) - At(0, 0)) / 1e-7, result.Y, 1e-3);

            double At(double du, double dv) => BruteForce.Surface(field, edges, ray.Start.X + du, ray.Start.Y + dv);
        }

        // Clear of the walls, where the slope jumps.
        float Inside(int size) => (random.Next(-size, 2 * size) + 0.51f + 0.98f * random.NextSingle()) / size;
    });

    private static ProbedField Textures(Device device, HeightField field, EdgeMode edges, Acceleration acceleration) =>
        new(device, field, edges, acceleration == Acceleration.Cones ? SkipData.Beams : SkipData.Pyramid);

    private static void AssertAgrees(
        Device device, string defines, Action<ShaderProgram> bind, HeightField field, EdgeMode edges, string name)
    {
        ReliefRay[] rays = TestRays.Mixed(field, 30_000);
        ReliefHit[] hits = ShaderProbe.Trace(device, defines, bind, rays);
        var tracer = new ReliefTracer(field, edges);
        int[] wrong = [.. Enumerable.Range(0, rays.Length).Where(i => TestRays.Disagree(field, hits[i], tracer.Trace(rays[i])))];
        Assert.True(wrong.Length <= rays.Length / 10_000,
            $"{name}: {wrong.Length} wrong, such as {string.Join("; ", wrong.Take(3).Select(i => $"#{i} {rays[i]} {hits[i]}"))}");
        foreach (int i in wrong.Concat(Enumerable.Range(0, 600)))
        {
            ReliefTracerTests.AssertIsFirstHit(field, edges, rays[i], hits[i]);
        }
    }
}
