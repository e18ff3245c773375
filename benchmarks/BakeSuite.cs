namespace Relievo.Benchmarks;

/// <summary>The time and memory of baking what a shader reads, without reading or writing files.</summary>
internal static class BakeSuite
{
    public static void Run(Bench bench)
    {
        var table = new Table(
            $"Baking a shader's textures on {Environment.ProcessorCount} cores. "
            + "Bytes are those on the device beyond the height, without mipmaps, which add a third.", "Heights",
            ("`cone`, ms", "0"), ("ns a texel", "0"), ("bytes a texel", "0.0"),
            ("`exact`, ms", "0"), ("ns a texel", "0"), ("bytes a texel", "0.0"), ("normal, ms", "0"), ("occlusion, ms", "0"));
        foreach (Material material in bench.Materials)
        {
            Add(material.Name, material.Height);
        }

        table.Summarise();
        foreach (int size in new[] { 1024, 2048, 4096 })
        {
            var random = new Random(1);
            Add($"noise, {size}²",
                new HeightField(size, size, [.. Enumerable.Range(0, size * size).Select(_ => (ushort)random.Next())]));
        }

        void Add(string name, HeightField field) => table.Add(name,
        [
            .. Bake(field, Technique.Cone), .. Bake(field, Technique.Exact),
            bench.Time(() => NormalBaker.Bake(field, EdgeMode.Wrap, Standard.Depth)),
            bench.Time(() => OcclusionBaker.Bake(field, EdgeMode.Wrap, Standard.Depth)),
        ]);

        double[] Bake(HeightField field, Technique technique)
        {
            // A field of its own for each run, so that nothing baked for the last can be reused.
            IReadOnlyList<ShaderTexture> textures = [];
            double time = bench.Race(1, () => textures = new PortableShader(
                new Material { Height = new(field.Width, field.Height, field.Samples.ToArray()) },
                new RenderSettings { Technique = technique }).Textures)[0];

            // Devices pad a texel of three bytes to four.
            double texels = field.Samples.Length;
            double bytes = textures.Where(texture => texture.Sampler != "reliefHeightMap")
                .Sum(texture => 4.0 * texture.Image.Width * texture.Image.Height);
            return [time, 1e6 * time / texels, bytes / texels];
        }
    }
}
