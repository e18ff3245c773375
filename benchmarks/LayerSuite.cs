namespace Relievo.Benchmarks;

/// <summary>
/// What triplanar mapping and blended layers add to <c>cone</c>'s search. Each material is blended with the next.
/// </summary>
internal static class LayerSuite
{
    private const int MaskSize = 256;

    // The true hits take a fine march each, so this suite has fewer waves than the others.
    private static readonly Fragment[] Fragments = StandardWaves.Fragments[..(512 * Wave.Lanes)];

    // Weights of 0.5 ± 0.15, so that both layers count in every pixel.
    private static readonly PixelImage<byte> Mixed =
        new(MaskSize, MaskSize, 1, [.. Enumerable.Range(0, MaskSize * MaskSize).Select(
        i => (byte)(128 + 38 * float.SinPi(2f * (i % MaskSize) / MaskSize) * float.CosPi(2f * (i / MaskSize) / MaskSize)))]);

    public static void Run(Bench bench)
    {
        var table = new Table(
            "`cone`, the search alone. Where one sheet has all the weight, against the plain material. Where two layers meet, "
            + "against an 8-32 march of the same surface.", "Material",
            ("triplanar", "0.00×"), ("1 of 2 layers", "0.00×"), ("1 of 4 layers", "0.00×"),
            ("two meet", "0.00×"), ("wrong", "0.00%"), ("the march's wrong", "0.00%"), ("registers", "0"));
        Material[] all = [.. bench.Materials.Select(each => new Material { Height = each.Height, Depth = Standard.Depth })];
        var black = new PixelImage<byte>(MaskSize, MaskSize, 3);
        foreach ((int index, Material first) in all.Index())
        {
            Material second = all[(index + 1) % all.Length], meeting = first with { Blend = new([second]) { Mask = Mixed } };
            double plain = Cone(first).Cost;
            (Reading cone, Reading march) = (Cone(meeting), bench.Meter.Measure(March(MaterialStack.Of(meeting)), Fragments));
            Vector2[] truth = TrueHits(MaterialStack.Of(meeting));
            table.Add(
                bench.Materials[index].Name,
                Cone(first with { Mapping = MappingMode.Triplanar }).Cost / plain,
                Cone(first with { Blend = new([second]) { Mask = black } }).Cost / plain,
                Cone(first with { Blend = new([second, second, second]) { Mask = black } }).Cost / plain,
                cone.Cost / march.Cost, Wrong(cone), Wrong(march), cone.Registers);

            double Wrong(Reading reading) => reading.Outputs.Zip(truth).Average(pair =>
                Standard.IsWrong(first.Height, pair.First.AsVector2(), new ReliefHit { Uv = pair.Second }) ? 1 : 0);
        }

        table.Summarise();

        Reading Cone(Material material) => bench.Meter.Measure(
            MeteredShader.Of(new PortableShader(material, new RenderSettings { Technique = Technique.Cone })).Search(),
            Fragments);
    }

    private static MeteredShader March(MaterialStack stack) => new(
        EmbeddedText.Read(typeof(LayerSuite).Assembly, "stock-blend.glsl"),
        new Dictionary<string, MeteredTexture>
        {
            ["stockFirst"] = new(stack.Layers[0].Height),
            ["stockSecond"] = new(stack.Layers[1].Height),
            ["stockMask"] = new(Mixed) { Repeats = false },
        },
        new Dictionary<string, IReadOnlyList<float>>
        {
            ["stockTangent"] = [1, 0, 0],
            ["stockBitangent"] = [0, 0, 1],
            ["stockLayers"] = [8, 32],
            ["stockLevels"] = [stack.Layers[0].PolygonLevel, stack.Layers[1].PolygonLevel],
            ["stockDepth"] = [Standard.Depth],
            ["stockSpan"] = [stack.Span],
            ["stockFloor"] = [stack.Floor],
        });

    /// <summary>Marches each ray over the documented surface, a quarter of a texel at a time.</summary>
    private static Vector2[] TrueHits(MaterialStack stack)
    {
        var mask = new HeightField(MaskSize, MaskSize, Array.ConvertAll(Mixed.Samples, weight => (ushort)(257 * weight)));
        return [.. Fragments.AsParallel().AsOrdered().Select(fragment =>
        {
            Vector2 perDepth = new Vector2(fragment.Position.X, fragment.Position.Z) / -fragment.Position.Y;
            float step = 0.25f / (perDepth.Length() * stack.Layers[0].Height.Width);
            int steps = 0;
            while (-steps * step > Surface(fragment.Uv + steps * step * perDepth))
            {
                steps++;
            }

            return fragment.Uv + Math.Max(steps - 0.5f, 0) * step * perDepth;
        })];

        float Surface(Vector2 uv)
        {
            float weight = mask.Sample(uv, EdgeMode.Clamp);
            return Math.Max(Sheet(stack.Layers[0], uv, 1 - weight), Sheet(stack.Layers[1], uv, weight));
        }

        float Sheet(Material layer, Vector2 uv, float weight) =>
            (layer.Height.Sample(uv) - layer.PolygonLevel) * layer.Depth - stack.Sink(weight);
    }
}
