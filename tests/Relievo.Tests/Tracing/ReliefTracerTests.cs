namespace Relievo.Tests;

public sealed class ReliefTracerTests
{
    public static MatrixTheoryData<string, EdgeMode> FieldsAndEdges => new(TestFields.Names, [EdgeMode.Wrap, EdgeMode.Clamp]);

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void EqualsBruteForceInDoublePrecision(string name, EdgeMode edges)
    {
        HeightField field = TestFields.Create(name);
        var tracer = new ReliefTracer(field, edges);
        foreach (ReliefRay ray in TestRays.Mixed(field, 3000))
        {
            AssertIsFirstHit(field, edges, ray, tracer.Trace(ray));
        }
    }

    [Fact]
    public void RayThatEntersAndLeavesOneCellStillHits()
    {
        // Along the diagonal between the two black corners the surface is 2 s (1 - s), which passes 0.32 at s = 0.2.
        var tracer = new ReliefTracer(new HeightField(2, 2, [0, 65535, 65535, 0]));
        ReliefHit hit = tracer.Trace(ReliefRay.Between(new Vector3(0.25f, 0.25f, 0.32f), new Vector3(0.75f, 0.75f, 0.32f)));
        Assert.Equal(0.2, hit.T, 1e-6);
        Assert.False(tracer.IsOccluded(ReliefRay.Between(new Vector3(0.25f, 0.25f, 0.501f), new Vector3(0.75f, 0.75f, 0.501f))));
    }

    [Fact]
    public void ViewRayEntersAtWhiteAndMovesByUvPerDepth()
    {
        ReliefHit hit = new ReliefTracer(new HeightField(1, 1, [13107]))
            .Trace(new ReliefRay(new Vector2(3, 4), new Vector2(1, -2)));
        Assert.True(hit.Found);
        Assert.Equal(0, Vector4.Distance(new Vector4(3.8f, 2.4f, 0.2f, 0.8f), new Vector4(hit.Uv, hit.Height, hit.T)), 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(-1)]
    public void SpikeOnTheBorderIsHitFromEitherSideOfTheSeam(int direction)
    {
        var spike = new Vector3(0.5f / 256, 255.5f / 256, 0.99f);
        var across = new Vector3(0.4f * direction, 0, 0);
        ReliefHit hit = new ReliefTracer(TestFields.Create("spike")).Trace(ReliefRay.Between(spike - across, spike + across));
        Assert.Equal(spike.X - direction * 0.01 / 256, hit.Uv.X, 1e-6);
    }

    [Fact]
    public void DiscardMissesWhereClampHitsOutsideTheSquare()
    {
        HeightField field = TestFields.Create("steps");
        (ReliefTracer clamp, ReliefTracer discard) = (new(field, EdgeMode.Clamp), new(field, EdgeMode.Discard));
        foreach (ReliefRay ray in TestRays.Mixed(field, 2000))
        {
            ReliefHit hit = clamp.Trace(ray);
            Assert.Equal(hit.Uv == Vector2.Clamp(hit.Uv, Vector2.Zero, Vector2.One) ? hit : default, discard.Trace(ray));
        }
    }

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void EndsWithAFiniteAnswerOnAnyRay(string name, EdgeMode edges)
    {
        var tracer = new ReliefTracer(TestFields.Create(name), edges);
        foreach (ReliefHit hit in TestRays.Hostile.Select(tracer.Trace))
        {
            Assert.InRange(hit.T, 0, 1);
            Assert.True(float.IsFinite(hit.Uv.X + hit.Uv.Y + hit.Height));
        }
    }

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void FollowsUpdatesOfTheField(string name, EdgeMode edges)
    {
        (HeightField field, Random random) = (TestFields.Create(name), new Random(2));
        var tracer = new ReliefTracer(field, edges);
        foreach (int updates in new[] { 1, 1, 5, 100 })
        {
            for (int i = 0; i < updates; i++)
            {
                TestFields.Scribble(field, random);
            }

            Assert.All(TestRays.Mixed(field, 120), ray => AssertIsFirstHit(field, edges, ray, tracer.Trace(ray)));
        }
    }

    [Fact]
    public void RayKeepsToItsIsland()
    {
        // An island is traced as if it were a map of its own, whatever stands beside it in the atlas.
        HeightField tile = TestFields.Noise(16, 16);
        HeightField atlas = TestFields.Of(64, 64, (x, y) => x / 16 == 1 && y / 16 == 2 ? tile.Texel(x, y, EdgeMode.Wrap) : 65535);
        var (tracer, scale) = (new ReliefTracer(atlas, EdgeMode.Clamp), new Vector3(0.25f, 0.25f, 1));
        ReliefRay[] rays = [.. TestRays.Mixed(tile, 3000).Where(ray => ray.Start.Length() < 3)];
        Assert.All(rays, ray =>
        {
            var inAtlas = new ReliefRay(ray.Start * scale + new Vector3(0.25f, 0.5f, 0), ray.Delta * scale);
            AssertIsFirstHit(tile, EdgeMode.Clamp, ray, tracer.TraceWithin(inAtlas, new(0.25f, 0.5f, 0.5f, 0.75f)), coarser: 4);
        });
    }

    /// <summary>
    /// A grazing ray's hit jumps with the last bit of its input, so no distance bounds the error. Instead the hit must lie
    /// between the true hits on the surface raised and lowered by what rounding can do: a few floats' error in a position.
    /// </summary>
    internal static void AssertIsFirstHit(HeightField field, EdgeMode edges, ReliefRay ray, ReliefHit hit, int coarser = 1)
    {
        double rounding = 4.0 * coarser / (1 << 24);
        Vector3 reach = Vector3.Abs(ray.Delta) + (edges == EdgeMode.Wrap ? Vector3.One : Vector3.One + Vector3.Abs(ray.Start));
        double lift = rounding * (reach.Z + (field.Top - field.Bottom) * (reach.X * field.Width + reach.Y * field.Height));
        double earliest = BruteForce.FirstHit(field, edges, ray, lift), latest = BruteForce.FirstHit(field, edges, ray, -lift);
        double t = hit.Found ? hit.T : double.PositiveInfinity;
        Assert.True(t >= earliest - rounding && t <= latest + rounding, $"{ray}: t = {t}, not in {earliest}..{latest}");
    }
}
