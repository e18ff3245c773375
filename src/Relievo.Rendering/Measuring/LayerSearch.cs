namespace Relievo.Rendering;

/// <summary>Finds how many layers a technique needs, in few frames: those with many layers are slow to draw.</summary>
internal static class LayerSearch
{
    // The search stops when a count that fails and one that passes are this close.
    private const double Precision = 1.03;

    /// <summary>Doubles the layers until the limit is met, then narrows down between the last two counts.</summary>
    /// <param name="wrongAt">The share of wrong pixels with so many layers.</param>
    /// <param name="limit">The most that it may be.</param>
    /// <param name="maxLayers">Where to give up: a power of two.</param>
    /// <returns>The fewest layers that meet the limit, or null.</returns>
    public static int? Run(Func<int, double> wrongAt, double limit, int maxLayers)
    {
        (int Layers, double Wrong) fails = (0, double.NaN);
        (int Layers, double Wrong) passes = default;
        for (int layers = 4; layers <= maxLayers && passes.Layers == 0; layers *= 2)
        {
            Try(layers);
        }

        while (passes.Layers > Math.Max(fails.Layers + 1, fails.Layers * Precision))
        {
            // Errors fall about as a power of the count, so the line through both ends on log axes lands close to the answer.
            // Keeping off the ends makes the gap close from both sides.
            double fraction = Math.Log(fails.Wrong / limit) / Math.Log(fails.Wrong / passes.Wrong);
            fraction = fraction > 0 ? Math.Clamp(fraction, 0.15, 0.85) : 0.5;
            int guess = (int)Math.Ceiling(Math.Pow(fails.Layers, 1 - fraction) * Math.Pow(passes.Layers, fraction));
            Try(Math.Clamp(guess, fails.Layers + 1, passes.Layers - 1));
        }

        return passes.Layers == 0 ? null : passes.Layers;

        void Try(int layers)
        {
            double wrong = wrongAt(layers);
            if (wrong <= limit)
            {
                passes = (layers, wrong);
            }
            else
            {
                fails = (layers, wrong);
            }
        }
    }
}
