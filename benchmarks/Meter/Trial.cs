namespace Relievo.Benchmarks;

/// <summary>A shader's reading in the standard view, beside the yardstick's and the true hits.</summary>
/// <param name="Reading">What it executed.</param>
/// <param name="Ratio">Its cost over that of the stock shader at 8-32 layers.</param>
/// <param name="Wrong">The share of pixels whose hit lies more than a texel from the true one.</param>
internal sealed record Score(Reading Reading, double Ratio, double Wrong);

/// <summary>Scores shaders on one height field, whose highest texel lies on the floor.</summary>
internal sealed class Trial
{
    private readonly GpuMeter _meter;
    private readonly HeightField _heights;
    private readonly ReliefHit[] _truth;
    private readonly MeteredShader _stock;
    private readonly double _stockCost;

    public Trial(GpuMeter meter, HeightField heights)
    {
        (_meter, _heights, _stock) = (meter, heights, Hosts.Stock(heights));
        _truth = new ReliefHit[StandardWaves.Fragments.Length];
        new ReliefTracer(heights).Trace(Array.ConvertAll(StandardWaves.Fragments, ViewRay), _truth);
        _stockCost = meter.Measure(_stock, StandardWaves.Fragments).Cost;
    }

    /// <summary>The library that an export with these settings holds.</summary>
    public MeteredShader Library(RenderSettings settings) =>
        MeteredShader.Of(new PortableShader(new Material { Height = _heights, Depth = Standard.Depth }, settings));

    public MeteredShader Library(Technique technique) => Library(new RenderSettings { Technique = technique });

    public Score Run(MeteredShader shader)
    {
        Reading reading = _meter.Measure(shader, StandardWaves.Fragments);
        int wrong = reading.Outputs.Zip(_truth).Count(pair => Standard.IsWrong(_heights, pair.First.AsVector2(), pair.Second));
        return new Score(reading, reading.Cost / _stockCost, (double)wrong / _truth.Length);
    }

    /// <summary>The stock shader with so many layers head-on, and four times as many at a grazing angle.</summary>
    public Score Stock(float layers = 8) => Stock(layers, 4 * layers);

    public Score Stock(float headOn, float grazing) => Run(_stock.With("stockLayers", headOn, grazing));

    /// <summary>The stock shader with as many layers as it takes to cost no less than a rival.</summary>
    public Score StockCosting(Score rival)
    {
        // Cost is close to linear in the layers, so the line through two readings lands within a few percent.
        const float Few = 8, Many = 32, Increment = 1.01f;
        float layers = Math.Max(Few + (Many - Few) * (float)((rival.Ratio - 1) / (Stock(Many).Ratio - 1)), 1);
        Score stock = Stock(layers);
        while (stock.Ratio < rival.Ratio)
        {
            stock = Stock(layers *= Increment);
        }

        return stock;
    }

    // It runs a hair past the bottom, so that rounding cannot make it end above.
    private ReliefRay ViewRay(Fragment fragment)
    {
        Vector3 position = fragment.Position;
        var perDepth = new Vector3(new Vector2(position.X, position.Z) * (Standard.Depth / -position.Y), -1);
        return new ReliefRay(new Vector3(fragment.Uv, _heights.Top), perDepth * (_heights.Top - _heights.Bottom + 1e-5f));
    }
}
