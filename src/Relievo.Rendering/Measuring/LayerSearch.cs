namespace Relievo.Rendering;

/// <summary>Finds how many layers a technique needs, in few frames: those with many layers are slow to draw.</summary>
internal static class LayerSearch
{
    public const int MostLayers = 2048;

    // The ladder always spans the counts that games use, so that the plot shows their trend.
    private const int FirstRung = 4, LastUsualRung = 128;

    // The search stops when a count that fails and one that passes are this close.
    private const double Precision = 1.03;

    /// <summary>Doubles the layers until the limit is met, then narrows down between the last two counts.</summary>
    /// <param name="wrongAt">The share of wrong pixels with so many layers.</param>
    /// <param name="limit">The most that it may be.</param>
    /// <returns>The counts that were doubled through, and the fewest that meet the limit unless none does.</returns>
    public static (List<int> Ladder, int? Enough) Run(Func<int, double> wrongAt, double limit)
    {
        List<int> ladder = [];
        (int Layers, double Wrong) fails = (0, double.NaN), passes = default;
        for (int layers = FirstRung; layers <= (passes.Layers == 0 ? MostLayers : LastUsualRung); layers *= 2)
        {
            ladder.Add(layers);
            Try(layers);
        }

        while (passes.Layers > Math.Max(fails.Layers + 1, fails.Layers * Precision))
        {
            // Errors fall about as a power of the count, so the line through both ends on log axes lands close to the answer.
            // Keeping off the ends makes the gap close from both sides.
            double share = Math.Log(fails.Wrong / limit) / Math.Log(fails.Wrong / passes.Wrong);
            share = share > 0 ? Math.Clamp(share, 0.15, 0.85) : 0.5;
            int guess = (int)Math.Ceiling(Math.Pow(fails.Layers, 1 - share) * Math.Pow(passes.Layers, share));
            Try(Math.Clamp(guess, fails.Layers + 1, passes.Layers - 1));
        }

        return (ladder, passes.Layers == 0 ? null : passes.Layers);

        void Try(int layers)
        {
            double wrong = wrongAt(layers);
            if (passes.Layers == 0 || layers < passes.Layers)
            {
                (fails, passes) = wrong <= limit ? (fails, (layers, wrong)) : ((layers, wrong), passes);
            }
        }
    }
}
