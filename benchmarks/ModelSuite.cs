using Relievo.Rendering;

namespace Relievo.Benchmarks;

/// <summary>
/// Calibrates <see cref="GpuCostModel"/>. The renderer draws the fetch counts that <c>compare</c> would see, the meter runs the
/// exported shader on the same tiles, and each technique's constants are fitted to those pairs.
/// </summary>
internal static class ModelSuite
{
    private const int Waves = 512;

    // How much worse than a fresh fit, in mean error, the constants in use may be.
    private const double Outdated = 0.02;

    private static readonly RenderSettings Frame = new() { Width = 960, Height = 540, Samples = 1, View = ViewKind.Fetches };
    private static readonly (int X, int Y)[] Corners = StandardWaves.Corners(Frame, Waves);
    private static readonly Fragment[] Fragments = [.. Corners.SelectMany(corner => StandardWaves.Tile(Frame, corner))];
    private static readonly float[] Depths = [0.02f, 0.05f, 0.1f];

    public static void Run(Bench bench)
    {
        var table = new Table(
            "`compare`'s model of GPU cost against the meter. The constants are fitted afresh. The errors are those of the "
            + "constants in use, and of a fit that has not seen the material that it is tried on.", "Technique",
            ("set-up", "0"), ("a fetch", "0.0"), ("fade", "0"), ("frames", "0"), ("mean error", "0.0%"), ("worst", "0.0%"),
            ("mean, unseen", "0.0%"), ("worst, unseen", "0.0%"));
        List<string> outdated = [];
        foreach ((string name, RenderSettings search, Material[] materials) in Searches(bench.Materials))
        {
            Sample[] samples = [.. materials.SelectMany(material => Samples(bench, material, search))];
            (GpuCostModel fitted, GpuCostModel used) = (Fit(samples), GpuCostModel.For(search, materials[0].Height.IsEightBit)!);
            double[] errors = [.. samples.Select(sample => sample.Error(used))];
            double[] unseen = materials.Length == 1 ? [double.NaN]
                : [.. materials.SelectMany(material => Unseen(material, samples))];
            table.Add(
                name, fitted.SetUp, fitted.PerFetch, fitted.Fade, samples.Length, errors.Average(), errors.Max(),
                unseen.Average(), unseen.Max());
            if (errors.Average() > samples.Average(sample => sample.Error(fitted)) + Outdated)
            {
                outdated.Add(name);
            }
        }

        if (outdated.Count > 0)
        {
            throw new MeterException(
                $"the constants in GpuCostModel.cs do not fit {string.Join(", ", outdated)} on these materials.");
        }
    }

    private static IEnumerable<(string Name, RenderSettings Search, Material[] Materials)> Searches(IReadOnlyList<Material> all)
    {
        foreach (Technique technique in Enum.GetValues<Technique>().Where(each => each.Moves() && each != Technique.Exact))
        {
            yield return ($"`{Names.Of(technique)}`", Frame with { Technique = technique }, [.. all]);
        }

        foreach (Acceleration skip in (Acceleration[])[Acceleration.Cones, Acceleration.Pyramid])
        {
            foreach (IGrouping<bool, Material> alike in all.GroupBy(material => material.Height.IsEightBit))
            {
                string name = $"`exact`, {Names.Of(skip)}, {(alike.Key ? 8 : 16)}-bit heights";
                yield return (name, Frame with { Acceleration = skip }, [.. alike]);
            }
        }
    }

    private static IEnumerable<double> Unseen(Material material, Sample[] samples)
    {
        GpuCostModel model = Fit([.. samples.Where(sample => sample.Material != material.Name)]);
        return samples.Where(sample => sample.Material == material.Name).Select(sample => sample.Error(model));
    }

    private static RenderSettings[] Qualities(RenderSettings search) => search.Technique switch
    {
        Technique.Cone => [search with { Tolerance = 4 }, search, search with { Tolerance = 0.25f }],
        Technique.Steep or Technique.Occlusion or Technique.Relief =>
            [search with { Layers = Layers.Between(4, 4) }, search, search with { Layers = Layers.Between(64, 64) }],
        _ => [search],
    };

    private static IEnumerable<Sample> Samples(Bench bench, Material original, RenderSettings search)
    {
        using var renderer = new SceneRenderer(bench.Device);
        var bare = new Material { Height = original.Height };
        MeteredShader library = MeteredShader.Of(new PortableShader(bare, search));
        foreach (Material material in Depths.Select(depth => bare with { Depth = depth }))
        {
            var floor =
                new Scene { Objects = [StandardView.Floor(material, Frame.Width, Frame.Height)], Camera = StandardView.Camera };
            foreach (RenderSettings settings in Qualities(search).SelectMany(each => new[] { each with { Lod = false }, each }))
            {
                MeteredShader shader = ReliefShaders.Uniforms(material, settings)
                    .Aggregate(library, (each, uniform) => each.With(uniform.Name, uniform.Value));
                yield return new Sample(
                    original.Name, WaveFetches.Of(renderer.RenderValues(floor, settings), Corners), settings.Lod,
                    bench.Meter.Measure(settings.Lod ? shader.Faded() : shader.Search(), Fragments).Cost);
            }
        }
    }

    /// <summary>The constants with the least squared relative error.</summary>
    private static GpuCostModel Fit(Sample[] samples)
    {
        // Coordinate descent on three unknowns. Holding them above zero settles techniques whose fetch count never varies.
        double[][] terms = [.. samples.Select(sample => new[] { 1, sample.Fetches, sample.Fades ? 1 : 0 }
            .Select(term => term / sample.Cost).ToArray())];
        (double[] constants, double[] misses) = (new double[3], [.. samples.Select(_ => 1.0)]);
        for (int step = 0; step < 3000; step++)
        {
            int unknown = step % constants.Length;
            (double along, double square) = (0, 1e-30);
            for (int i = 0; i < terms.Length; i++)
            {
                along += terms[i][unknown] * misses[i];
                square += terms[i][unknown] * terms[i][unknown];
            }

            double change = Math.Max(along / square, -constants[unknown]);
            constants[unknown] += change;
            for (int i = 0; i < terms.Length; i++)
            {
                misses[i] -= change * terms[i][unknown];
            }
        }

        return new GpuCostModel(constants[0], constants[1], constants[2]);
    }

    /// <summary>One frame's fetch counts, and its cost by the meter.</summary>
    private sealed record Sample(string Material, double Fetches, bool Fades, double Cost)
    {
        public double Error(GpuCostModel model) => Math.Abs(model.Cost(Fetches, Fades) / Cost - 1);
    }
}
