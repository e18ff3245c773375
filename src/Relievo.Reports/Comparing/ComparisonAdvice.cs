using static System.FormattableString;
using static Relievo.Reports.ComparisonText;

namespace Relievo.Reports;

/// <summary>What to use, then what the alternatives would cost: a sentence or two each.</summary>
internal sealed class ComparisonAdvice
{
    private readonly Comparison _comparison;
    private readonly Measurement _chosen;
    private readonly string _limit;

    private ComparisonAdvice(Comparison comparison)
    {
        _comparison = comparison;
        _chosen = comparison.Cheapest
            ?? comparison.Techniques.Where(row => row.Technique.Searches()).MinBy(row => row.WrongPixels)!;
        _limit = Invariant($"at most {comparison.MaxWrongPercent:0.######}% wrong pixels");
    }

    public static IEnumerable<string> Lines(Comparison comparison)
    {
        var advice = new ComparisonAdvice(comparison);
        string?[] rest = [advice.Cone(), advice.Occlusion(), advice.Geometry(), advice.Ranking()];
        return advice.Verdict().Concat(rest.OfType<string>());
    }

    private static string Ratio(double value, double unit) => Invariant($"{value / Math.Max(unit, 1e-6):0.0}×");

    private string[] Verdict()
    {
        bool meets = _comparison.Meets(_chosen);
        if (_comparison.Silhouettes is not [Measurement off, Measurement on, _])
        {
            return meets
                ? [$"Use {_chosen.Options}. It is the cheapest setting with {_limit}: {Figures(_chosen)}."]
                : [$"No setting has {_limit}. The closest is {_chosen.Options}: {Figures(_chosen)}."];
        }

        // Whoever asks for silhouettes wants to match real geometry, so that verdict leads.
        string curved = _comparison.Meets(on)
            ? $"Use {on.Options}. Against real geometry it has {_limit}: {Figures(on)}."
            : $"Use --technique displaced for {_limit}. Against that real geometry, {on.Options} gives {Figures(on)}.";
        string gain = $"Against real geometry, the same search with silhouettes off is {Percent(off.WrongPercent)} wrong. "
            + Invariant($"Silhouettes take the wrong pixels of the outline from {off.WrongOutlinePixels:N0} ")
            + Invariant($"to {on.WrongOutlinePixels:N0}, for {Ratio(on.Milliseconds, off.Milliseconds)} the time.");
        string best = meets ? $"There the cheapest with {_limit} is" : $"There no setting has {_limit}, and the closest is";
        string flat = $"The rest is with silhouettes off and against {Tracer}, so it leaves out what curvature gets wrong. "
            + $"{best} {_chosen.Options}: {Figures(_chosen)}.";
        return [curved, gain, flat];
    }

    private string Cone()
    {
        (Measurement cone, Measurement exact) = (_comparison.Cone, _comparison.Exact);
        if (_chosen.Technique == Technique.Cone)
        {
            return $"Cone stepping serves here. The exact search ({exact.Options}) has {BesideChosen(exact)}.";
        }

        if (_comparison.Meets(cone))
        {
            return $"Cone stepping would serve too ({cone.Options}): {BesideChosen(cone)}.";
        }

        return _comparison.Cost(cone) < _comparison.Cost(_chosen)
            ? $"Cone stepping would serve if you accept more wrong pixels ({cone.Options}): {BesideChosen(cone)}."
            : $"Cone stepping does not serve here. Its closest is {cone.Options}: {BesideChosen(cone)}.";
    }

    private string Occlusion()
    {
        Measurement occlusion = _comparison.Occlusion;
        string layers = Plural(occlusion.Settings.Layers.Max, "layer");
        return _comparison.Meets(occlusion)
            ? $"Plain occlusion mapping needs {layers} for {_limit} ({occlusion.Options}): {BesideChosen(occlusion)}."
            : $"Plain occlusion mapping does not reach {_limit} with {layers}: {BesideChosen(occlusion)}.";
    }

    private string? Geometry()
    {
        Measurement real = _comparison.Techniques[^1];
        if (real == _chosen)
        {
            return null;
        }

        string time = _comparison.IsSoftware ? "" : $", and {Ratio(real.Milliseconds, _chosen.Milliseconds)} the time";
        return Invariant($"Real geometry of {real.Triangles:N0} triangles ")
            + $"differs from the tracer in {Percent(real.WrongPercent)} of the pixels. "
            + $"It takes {Bytes(real.Memory.Total)} against {Bytes(_chosen.Memory.Total)}{time}.";
    }

    private string? Ranking() => !_comparison.IsSoftware ? null
        : "These frame times are a software rasteriser's, so settings are ranked by GPU cost: a model of the instructions that "
            + "the view search runs on a Radeon, for each 32 pixels. Run this on your GPU to rank by frame time.";

    private string Figures(Measurement row) => ComparisonText.Figures(_comparison, row);

    /// <summary>A setting's figures, and its cost as a multiple of the advised setting's where both have one.</summary>
    private string BesideChosen(Measurement row)
    {
        double? cost = _comparison.Cost(row), chosenCost = _comparison.Cost(_chosen);
        if (row.Settings == _chosen.Settings || cost is null || chosenCost is not > 0)
        {
            return Figures(row);
        }

        string measure = _comparison.IsSoftware ? "cost" : "time";
        return $"{Figures(row)}, which is {Ratio(cost.Value, chosenCost.Value)} the {measure} of {_chosen.Label}";
    }
}
