using System.Diagnostics;

namespace Relievo.Tests;

public sealed class BatchTests
{
    [Theory]
    [InlineData(EdgeMode.Wrap)]
    [InlineData(EdgeMode.Clamp)]
    [InlineData(EdgeMode.Discard)]
    public void BatchGivesTheBitsOfSingleRays(EdgeMode edges)
    {
        foreach (HeightField field in TestFields.Names.Select(TestFields.Create))
        {
            var tracer = new ReliefTracer(field, edges);
            ReliefRay[] rays = [.. TestRays.Mixed(field, 5000), .. TestRays.Hostile];
            new Random(1).Shuffle(rays);
            (var hits, var occluded) = (new ReliefHit[rays.Length], new bool[rays.Length]);
            tracer.Trace(rays, hits);
            tracer.IsOccluded(rays, occluded);
            Assert.Equal(rays.Select(tracer.Trace), hits);
            Assert.Equal(rays.Select(tracer.IsOccluded), occluded);
        }
    }

    [Fact]
    public void BatchGivesTheSameBitsOn128BitVectors()
    {
        // The width is fixed when a process starts, so the test above runs again in one without AVX2.
        var start = new ProcessStartInfo(
            "dotnet", [typeof(BatchTests).Assembly.Location, "-method", "*." + nameof(BatchGivesTheBitsOfSingleRays)]);
        start.Environment["DOTNET_EnableAVX2"] = "0";
        ToolResult result = Tool.Run(start);
        Assert.True(result.ExitCode == 0 && result.Output.Contains("Total: 3,", StringComparison.Ordinal), result.Output);
    }

    [Fact]
    public void BatchOfAnyLengthWritesItsOwnHitsOnly()
    {
        var tracer = new ReliefTracer(TestFields.Create("steps"));
        ReliefRay[] rays = TestRays.Mixed(tracer.Field, 130);
        var untouched = new ReliefHit(true, 7, default, 7);
        for (int count = 0; count < rays.Length; count++)
        {
            ReliefHit[] hits = [.. rays.Select(_ => untouched)];
            tracer.Trace(rays.AsSpan(0, count), hits);
            Assert.Equal(rays.Select((ray, i) => i < count ? tracer.Trace(ray) : untouched), hits);
        }

        Assert.Throws<ArgumentOutOfRangeException>(() => tracer.Trace(rays, new ReliefHit[3]));
        Assert.Throws<ArgumentOutOfRangeException>(() => tracer.IsOccluded(rays, new bool[3]));
    }

    [Fact]
    public void TracingAllocatesNothing()
    {
        var tracer = new ReliefTracer(TestFields.Create("noise"));
        ReliefRay[] rays = TestRays.Mixed(tracer.Field, 2000);
        (var hits, var occluded) = (new ReliefHit[rays.Length], new bool[rays.Length]);
        Allocated();
        Assert.Equal(0, Allocated());

        long Allocated()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            tracer.Trace(rays, hits);
            tracer.IsOccluded(rays, occluded);
            foreach (ReliefRay ray in rays)
            {
                tracer.IsOccluded(ray);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void ThreadsThatShareATracerAllSeeAnUpdate()
    {
        (HeightField field, Random random) = (TestFields.Hills(256, 256), new Random(6));
        var tracer = new ReliefTracer(field);
        ReliefRay[] rays = TestRays.Mixed(field, 1000);
        for (int round = 0; round < 20; round++)
        {
            for (int i = 0; i < 40; i++)
            {
                TestFields.Scribble(field, random);
            }

            ReliefHit[] expected = [.. rays.Select(new ReliefTracer(field).Trace)];
            Parallel.For(0, 4, _ =>
            {
                var hits = new ReliefHit[rays.Length];
                tracer.Trace(rays, hits);
                Assert.Equal(expected, hits);
            });
        }
    }
}
