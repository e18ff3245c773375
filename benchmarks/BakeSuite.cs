namespace Relievo.Benchmarks;

/// <summary>The time and memory of baking, without reading or writing files.</summary>
internal static class BakeSuite
{
    public static void Run(Bench bench)
    {
        var table = new Table(
            $"Baking on {Environment.ProcessorCount} cores. Sizes are against the 16-bit height map's.", "Heights",
            ("cones, ms", "0"), ("ns a texel", "0"), ("MB allocated", "0"), ("size", "0.0×"),
            ("pyramid, ms", "0.0"), ("size", "0.0×"), ("normal, ms", "0"), ("occlusion, ms", "0"));
        foreach (Material material in bench.Materials)
        {
            Add(material.Name, material.Height);
        }

        foreach (int size in new[] { 1024, 2048, 4096 })
        {
            var random = new Random(1);
            Add($"noise, {size}²",
                new HeightField(size, size, [.. Enumerable.Range(0, size * size).Select(_ => (ushort)random.Next())]));
            Add($"flat, {size}²", new HeightField(size, size, new ushort[size * size]));
        }

        void Add(string name, HeightField field)
        {
            long before = GC.GetTotalAllocatedBytes(precise: true);
            double coneBytes = ConeBaker.Bake(field, EdgeMode.Wrap).Image.Samples.Length, texels = field.Samples.Length;
            long allocated = GC.GetTotalAllocatedBytes(precise: true) - before;
            double[] times =
                bench.Race(2, () => ConeBaker.Bake(field, EdgeMode.Wrap), () => _ = new MaxPyramid(field, EdgeMode.Wrap));
            table.Add(name, times[0], 1e6 * times[0] / texels, allocated / 1e6, coneBytes / (2 * texels),
                times[1], new MaxPyramid(field, EdgeMode.Wrap).Maxima.Length / texels,
                bench.Time(() => NormalBaker.Bake(field, EdgeMode.Wrap, Standard.Depth)),
                bench.Time(() => OcclusionBaker.Bake(field, EdgeMode.Wrap, Standard.Depth)));
        }
    }
}
