namespace Relievo.Rendering;

/// <summary>Draws a scene with every technique, and measures each.</summary>
internal sealed class Comparer(SceneRenderer renderer)
{
    // The counts that games use, which the plot always shows.
    private static readonly int[] UsualLayers = [4, 8, 16, 32, 64, 128];

    // Loosest, and so cheapest, first.
    private static readonly float[] Tolerances = [8, 4, 2, 1, 0.5f, 0.25f, 0.1f];

    // Steep parallax mapping fetches what occlusion mapping does and is no closer, so no count is sought for it. With many
    // layers, relief mapping's errors are occlusion mapping's too: the features that both step over.
    private static readonly Dictionary<Technique, int> MaxLayers =
        new() { [Technique.Occlusion] = 2048, [Technique.Relief] = 128 };

    private double _progress;

    /// <summary>Is told what is about to be drawn, and the share of the techniques that are done.</summary>
    public Action<string, double?>? Step { get; init; }

    /// <param name="scene">What to draw. Its objects' own choice of silhouettes is set aside.</param>
    /// <param name="settings">All but the technique. Silhouettes, if on, are measured too, against real geometry.</param>
    /// <param name="maxWrongPercent">The share of wrong pixels that layer counts and tolerances are sought for.</param>
    public Comparison Run(Scene scene, RenderSettings settings, double maxWrongPercent)
    {
        List<string> warnings = [];
        renderer.Warn += warnings.Add;
        try
        {
            return Measure(scene, settings, maxWrongPercent) with { Warnings = [.. warnings.Distinct()] };
        }
        finally
        {
            renderer.Warn -= warnings.Add;
        }
    }

    private Comparison Measure(Scene scene, RenderSettings settings, double maxWrongPercent)
    {
        scene = scene with { Objects = [.. scene.Objects.Select(placed => placed with { Silhouettes = null })] };
        RenderSettings basis = settings with { View = ViewKind.Shaded, Silhouettes = false };
        using var meter = new FrameMeter(renderer, scene);
        List<Measurement> techniques = [], sweep = [];
        RenderSettings[] variants = [.. Variants(basis)];
        foreach ((int index, RenderSettings each) in variants.Index())
        {
            _progress = (double)index / variants.Length;
            techniques.Add(meter.Timed(Count(meter, each, withPictures: true)));
            List<Measurement> steps = techniques[^1] switch
            {
                { IsLayered: true } => SweepLayers(meter, each, maxWrongPercent),
                { Settings.Technique: Technique.Cone } => SweepTolerances(meter, each, maxWrongPercent),
                _ => [],
            };

            // The step that has pictures is the cheapest that meets the limit, and is listed as a technique of its own.
            techniques.AddRange(steps.Where(row => row.Pictures is not null && row.Settings != each));
            sweep.AddRange(steps.Select(row => row with { Pictures = null }));
        }

        return new Comparison(scene, renderer.Device.Name, renderer.Device.IsSoftware, maxWrongPercent)
        {
            Techniques = techniques,
            Sweep = sweep.FindAll(row => row.IsLayered),
            ToleranceSweep = sweep.FindAll(row => !row.IsLayered),
            Silhouettes = settings.Silhouettes ? Silhouettes(meter, exact: techniques[^2], displaced: techniques[^1]) : [],
            ErrorLegend = HeatMaps.Legend(renderer.Device, ViewKind.Error, -1, 5),
            FetchLegend = HeatMaps.Legend(renderer.Device, ViewKind.Fetches, 0, 7),
        };
    }

    // Exact and then displaced come last, since they serve as the truths for silhouettes.
    private static IEnumerable<RenderSettings> Variants(RenderSettings basis)
    {
        Technique[] techniques = Enum.GetValues<Technique>();
        foreach (Technique technique in techniques.OrderBy(each => each is Technique.Exact or Technique.Displaced))
        {
            RenderSettings variant = basis with { Technique = technique };
            if (variant is { Technique: Technique.Exact, Acceleration: Acceleration.Auto })
            {
                yield return variant with { Acceleration = Acceleration.Pyramid };
                yield return variant with { Acceleration = Acceleration.Cones };
            }
            else
            {
                yield return variant;
            }
        }
    }

    private Measurement Count(FrameMeter meter, RenderSettings settings, bool withPictures)
    {
        Step?.Invoke($"measuring {new Measurement(settings).Label}", _progress);
        Measurement counted = meter.Count(settings, withPictures);
        return counted.Pixels > 0 ? counted : throw new InputException(
            "the picture shows no relief, so there is nothing to compare. "
            + "Name a height map with `height: FILE`, give a `depth` above 0, or aim the camera at the relief.");
    }

    /// <summary>The usual layer counts, and either the fewest that meet the limit, with pictures, or the most.</summary>
    private List<Measurement> SweepLayers(FrameMeter meter, RenderSettings basis, double limit)
    {
        Dictionary<int, Measurement> tried = [];
        if (!MaxLayers.TryGetValue(basis.Technique, out int maxLayers))
        {
            return [.. UsualLayers.Select(layers => meter.Timed(CountOnce(layers)))];
        }

        int? fewest = LayerSearch.Run(layers => CountOnce(layers).WrongPercent, limit, maxLayers);
        if (fewest is int enough)
        {
            tried[enough] = Count(meter, WithLayers(enough), withPictures: true);
        }

        return [.. UsualLayers.Append(fewest ?? maxLayers).Distinct().Order().Select(layers => meter.Timed(CountOnce(layers)))];

        RenderSettings WithLayers(int layers) => basis with { Layers = Layers.Between(layers, layers) };

        Measurement CountOnce(int layers)
        {
            if (!tried.TryGetValue(layers, out Measurement? row))
            {
                row = Count(meter, WithLayers(layers), withPictures: false);
                tried.Add(layers, row);
            }

            return row;
        }
    }

    /// <summary>Each tolerance, with pictures for the loosest that meets the limit.</summary>
    private List<Measurement> SweepTolerances(FrameMeter meter, RenderSettings basis, double limit)
    {
        List<Measurement> steps =
            [.. Tolerances.Select(each => Count(meter, basis with { Tolerance = each }, withPictures: false))];
        int loosest = steps.FindIndex(row => row.WrongPercent <= limit);
        if (loosest >= 0)
        {
            steps[loosest] = Count(meter, steps[loosest].Settings, withPictures: true);
        }

        return steps.ConvertAll(meter.Timed);
    }

    private Measurement[] Silhouettes(FrameMeter meter, Measurement exact, Measurement displaced)
    {
        Step?.Invoke("measuring silhouettes", _progress);
        PixelImage<float> truth = meter.Positions(displaced.Settings);
        return
        [
            meter.CountAgainst(exact.Settings, truth) with { Milliseconds = exact.Milliseconds },
            meter.Timed(meter.CountAgainst(exact.Settings with { Silhouettes = true }, truth)),
            displaced with { WrongPixels = 0, WrongOutlinePixels = 0 },
        ];
    }
}
