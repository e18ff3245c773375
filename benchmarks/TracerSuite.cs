namespace Relievo.Benchmarks;

/// <summary>The C# tracer against Embree, on one thread and the same rays.</summary>
internal static class TracerSuite
{
    private const int RayCount = 1 << 18, Rounds = 4;

    public static void Run(Bench bench)
    {
        if (!EmbreeGrid.IsInstalled)
        {
            Console.Error.WriteLine("Embree 3 is not installed (on Debian: libembree3-3), so its columns are empty.");
        }

        var speed = new Table("Millions of standard rays a second, on one thread.", "Material",
            ("Embree single", "0.00"), ("packets of 8", "0.00"), ("stream", "0.00"), ("Relievo single", "0.00"),
            ("batch", "0.00"), ("single / Embree's single", "0.0×"), ("batch / Embree's best", "0.0×"),
            ("hits within a texel", "0.0%"));
        List<double[]> costs = [];
        foreach (Material material in bench.Materials)
        {
            HeightField field = material.Height;
            ReliefRay[] rays = Standard.Rays(field, RayCount, insideTile: true);
            (var tracer, var hits) = (new ReliefTracer(field), new ReliefHit[RayCount]);
            using EmbreeGrid? embree = EmbreeGrid.IsInstalled ? new EmbreeGrid(field, rays) : null;
            Action[] theirs = embree is null ? [] : [embree.TraceSingly, embree.TracePackets, embree.TraceStream];
            double[] rates = [.. bench.Race(Rounds, [.. theirs, TraceSingly, () => tracer.Trace(rays, hits)])
                .Select(time => RayCount / time / 1e3)];
            double agreeing = embree is null ? double.NaN : Enumerable.Range(0, RayCount)
                .Average(i =>
                    Standard.IsWrong(field, (rays[i].Start + embree.HitTime(i) * rays[i].Delta).AsVector2(), hits[i]) ? 0 : 1);
            speed.Add(material.Name, [.. WithRatio([.. Enumerable.Repeat(double.NaN, 3 - theirs.Length), .. rates]), agreeing]);

            long before = GC.GetAllocatedBytesForCurrentThread();
            _ = new ReliefTracer(field);
            double bytes = GC.GetAllocatedBytesForCurrentThread() - before + 2 * field.Samples.Length;
            costs.Add([embree?.Bytes / 1e6 ?? double.NaN, embree is null ? double.NaN : bench.Race(2, embree.Rebuild)[0],
                bytes / 1e6, bench.Race(Rounds, () => _ = new ReliefTracer(field))[0]]);

            void TraceSingly()
            {
                for (int i = 0; i < rays.Length; i++)
                {
                    hits[i] = tracer.Trace(rays[i]);
                }
            }
        }

        speed.Summarise();
        var cost = new Table(
            "Memory, with the heights themselves, and time to build on one thread; means.", "", ("MB", "0.0"), ("ms", "0.0"));
        cost.Add("Embree", costs.Average(row => row[0]), costs.Average(row => row[1]));
        cost.Add("Relievo", costs.Average(row => row[2]), costs.Average(row => row[3]));
        RunCasts(bench);

        static double[] WithRatio(double[] rates) => [.. rates, rates[3] / rates[0], rates[4] / rates[..3].Max()];
    }

    private static void RunCasts(Bench bench)
    {
        const int Side = 256;
        var camera = new Camera { Eye = new(0, 1, 1), FieldOfView = 20 };
        (Vector3 Origin, Vector3 Direction)[] rays =
            [.. Enumerable.Range(0, Side * Side).Select(i => camera.RayThrough(new Vector2(i % Side, i / Side), Side, Side))];
        new Random(1).Shuffle(rays);
        var table = new Table($"Casts in the world against {bench.Materials[0].Name}, in random order, on one thread.", "Mesh",
            ("triangles", "N0"), ("millions a second", "0.00"));
        foreach (Mesh mesh in (Mesh[])[BuiltInMeshes.Create("plane"), BuiltInMeshes.Create("sphere")])
        {
            var tracer = new MeshTracer(new SceneObject(mesh, bench.Materials[0]));
            double time = bench.Race(Rounds, () => Array.ForEach(rays, ray => tracer.Cast(ray.Origin, ray.Direction)))[0];
            table.Add(mesh.Name, mesh.TriangleCount, rays.Length / time / 1e3);
        }
    }
}
