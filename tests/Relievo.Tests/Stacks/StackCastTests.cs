namespace Relievo.Tests;

/// <summary>C# casts on triplanar and blended materials, against a search of the formula.</summary>
public sealed class StackCastTests
{
    [Theory]
    [MemberData(nameof(StackCases.Names), MemberType = typeof(StackCases))]
    public void CastFindsTheFormulasHitLayerAndCoordinates(string name)
    {
        (Scene scene, FormulaHit?[] truth) = (StackCases.Get(name), StackCases.Truth(name));
        var tracer = new MeshTracer(scene.Objects[0]);
        int wrong = Enumerable.Range(0, truth.Length).Count(pixel =>
        {
            (Vector3 origin, Vector3 direction) = StackCases.Ray(scene, pixel);
            MeshHit hit = tracer.Cast(origin, direction);
            return truth[pixel] is not { } real ? hit.Found
                : !hit.Found || real.TexelsFrom(hit.Distance) > 0.1 || hit.Layer != real.Layer
                    || Vector2.Distance(hit.Uv, real.Uv) > 1e-3;
        });

        // The search's steps pass a few rays that only graze a ridge.
        int covered = truth.Count(hit => hit is not null);
        TestContext.Current.TestOutputHelper!.WriteLine($"{name}: {wrong} of {covered}");
        Assert.True(covered > 3000);
        Assert.InRange(wrong, 0, 0.001 * covered);
        int layersSeen = truth.OfType<FormulaHit>().DistinctBy(hit => hit.Layer).Count();
        Assert.True(scene.Objects[0].Material.Blend is null || layersSeen > 1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void AtFullWeightALayerIsExactlyItself(int index)
    {
        Material[] layers =
        [
            StackCases.Stones, StackCases.Stones with { Tiling = new(2, 3), Depth = 0.02f, Level = 0.5f }, StackCases.Flat,
            new() { Height = TestFields.Noise(256, 256), Depth = 0.1f },
        ];
        var mask = new PixelImage<byte>(1, 1, 3, [.. Enumerable.Range(1, 3).Select(i => (byte)(i == index ? 255 : 0))]);
        Mesh quad = StackCases.Quad(Matrix4x4.Identity);
        var blended = new MeshTracer(new SceneObject(quad, layers[0] with { Blend = new Blend(layers[1..]) { Mask = mask } }));
        var alone = new MeshTracer(new SceneObject(quad, layers[index]));
        List<int> pixels = [.. Enumerable.Range(0, 128 * 72)];
        Assert.InRange(pixels.Share(pixel =>
        {
            (Vector3 origin, Vector3 direction) = StackCases.Ray(StackCases.Get("floor, triplanar"), pixel);
            (MeshHit a, MeshHit b) = (blended.Cast(origin, direction), alone.Cast(origin, direction));
            return MathF.Abs(a.Distance - b.Distance) > 1e-5f || Vector2.Distance(a.Uv, b.Uv) > 1e-4f
                || (a.Found && a.Layer != index);
        }), 0, 0.001);
    }

    [Fact]
    public void SeenFromAboveUIsXAndVRunsAlongZ()
    {
        Material material = StackCases.Stones with { Mapping = MappingMode.Triplanar, Tiling = new(2) };
        MeshHit hit = new MeshTracer(new SceneObject(StackCases.Quad(Matrix4x4.Identity), material))
            .Cast(new Vector3(0.2f, 1, 0.35f), -Vector3.UnitY);
        Assert.Equal(0, Vector2.Distance(new Vector2(0.4f, 0.7f), hit.Uv), 1e-6);
    }

    [Theory]
    [InlineData("floor, splat map")]
    [InlineData("corner, triplanar")]
    [InlineData("corner, in the mesh's space")]
    public void NormalIsSquareToTheSurface(string name)
    {
        Scene scene = StackCases.Get(name);
        var tracer = new MeshTracer(scene.Objects[0]);
        Vector3 up = Vector3.TransformNormal(scene.Objects[0].Mesh.Normals[0], scene.Objects[0].Transform);
        Vector3 along = Vector3.Normalize(Vector3.Cross(up, Vector3.UnitZ)), across = Vector3.Cross(along, up);
        var random = new Random(1);
        List<Vector3> origins =
            [.. Enumerable.Range(0, 1000)
                .Select(_ => 0.1f * up + (random.NextSingle() - 0.5f) * along + (random.NextSingle() - 0.5f) * across)];

        // Three hits a fortieth of a texel apart make a triangle, which lies on one patch unless a crease runs through it.
        Assert.InRange(origins.Share(origin =>
        {
            MeshHit hit = tracer.Cast(origin, -up);
            Vector3 a = tracer.Cast(origin + 1e-4f * along, -up).Position, b = tracer.Cast(origin + 1e-4f * across, -up).Position;
            return Vector3.Distance(hit.Normal, Vector3.Normalize(Vector3.Cross(b - hit.Position, a - hit.Position))) < 0.03f;
        }), 0.93, 1);
    }

    [Fact]
    public void RayFromBetweenTheStonesMeetsTheFormulasSurface()
    {
        SceneObject placed = StackCases.Get("floor, grey mask").Objects[0];
        (var tracer, var formula, var random) = (new MeshTracer(placed), new StackFormula(placed), new Random(2));
        double Gap(Vector3 p) => p.Y - formula.OffsetAt(0, (p.Z - p.X) / 2, (p.X + 1) / 2);
        int hits = 0;
        for (int i = 0; i < 1500; i++)
        {
            var origin = new Vector3(random.NextSingle() - 0.5f, -0.03f, random.NextSingle() - 0.5f);
            Vector3 direction = Stage.Direction(80 + 10 * (i % 3), 360 * random.NextSingle());
            if (Gap(origin) > 1e-3)
            {
                MeshHit hit = tracer.Cast(origin, direction, 0.4f);
                float open = hit.Found ? hit.Distance : 0.4f;
                Assert.True(Enumerable.Range(0, 200).Min(step => Gap(origin + open * step / 200 * direction)) > -2e-5);
                Assert.True(!hit.Found || Math.Abs(Gap(hit.Position)) < 2e-5);
                hits += hit.Found ? 1 : 0;
            }
        }

        Assert.True(hits > 50);
    }

    [Fact]
    public void CastingAllocatesNothingAndEndsOnACurvedMesh()
    {
        var tracer = new MeshTracer(new SceneObject(BuiltInMeshes.Create("sphere"), StackCases.MaterialOf("splat map")));
        int Sweep()
        {
            int found = 0;
            for (int i = 0; i < 400; i++)
            {
                found += tracer.Cast(new Vector3(i / 700f, 0.01f, 3), -Vector3.UnitZ).Found ? 1 : 0;
            }

            return found;
        }

        Sweep();
        long before = GC.GetAllocatedBytesForCurrentThread();
        int hits = Sweep();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.InRange(hits, 340, 351);
    }

    [Fact]
    public void UpdateOfASmallerLayerIsFollowed()
    {
        var sand = new Material { Height = TestFields.Of(4, 4, (_, _) => 65535), Level = 1, Depth = 0.1f };
        Material material = StackCases.Stones with { Blend = new Blend([sand]) { Mask = new PixelImage<byte>(1, 1, 1, [255]) } };
        var tracer = new MeshTracer(new SceneObject(StackCases.Quad(Matrix4x4.Identity), material));
        Assert.Equal(1, tracer.Cast(new Vector3(0.1f, 1, 0.3f), -Vector3.UnitY).Distance, 1e-5);
        sand.Height.Update(new TexelRegion(0, 0, 4, 4), new ushort[16]);
        Assert.Equal(1.1, tracer.Cast(new Vector3(0.1f, 1, 0.3f), -Vector3.UnitY).Distance, 1e-5);
    }
}
