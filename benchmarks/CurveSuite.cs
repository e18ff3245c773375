using static System.FormattableString;

namespace Relievo.Benchmarks;

/// <summary>Each technique's wrong pixels against its cost, as its quality setting rises.</summary>
internal static class CurveSuite
{
    private static readonly float[] HeadOnLayers = [4, 8, 16, 32, 64, 128], Tolerances = [2, 1, 0.5f, 0.25f, 0.1f];

    public static void Run(Bench bench)
    {
        var table = new Table(
            "The search alone, against stock 8-32.", "Shader",
            ("mean cost", "0.00×"), ("median cost", "0.00×"), ("mean wrong", "0.000%"), ("median wrong", "0.000%"));
        string[] layers = [.. HeadOnLayers.Select(count => Invariant($"{count}-{4 * count}"))];
        Curve[] curves =
        [
            Add("stock", layers, trial => [.. HeadOnLayers.Select(count => trial.Stock(count))]),
            Add("occlusion", layers, trial => WithLayers(trial, Technique.Occlusion)),
            Add("relief", layers, trial => WithLayers(trial, Technique.Relief)),
            Add("cone", [.. Tolerances.Select(tolerance => Invariant($"{tolerance}"))], WithTolerances),
            Add("exact", ["with gather", "without"], Exact),
        ];
        string subject = bench.Materials.Count == 1 ? bench.Materials[0].Name : $"{bench.Materials.Count} materials";
        bench.Write("cost.svg", () => CostChart.Draw(curves, subject));

        Curve Add(string name, string[] settings, Func<Trial, Score[]> run)
        {
            Score[][] scores = [.. bench.Trials.Select(each => run(each.Trial))];
            List<CurvePoint> points = [];
            foreach ((int i, string setting) in settings.Index())
            {
                (double[] costs, double[] wrong) =
                    ([.. scores.Select(row => row[i].Ratio)], [.. scores.Select(row => row[i].Wrong)]);
                table.Add(
                    $"{name} {setting}".TrimEnd(), costs.Average(), Table.Median(costs), wrong.Average(), Table.Median(wrong));
                points.Add(new CurvePoint(setting, costs.Average(), Table.Median(wrong)));
            }

            return new Curve(name, points);
        }
    }

    private static Score[] WithLayers(Trial trial, Technique technique)
    {
        MeteredShader search = trial.Library(technique).Search();
        return [.. HeadOnLayers.Select(count => trial.Run(search.With("reliefLayers", count, 4 * count)))];
    }

    private static Score[] WithTolerances(Trial trial)
    {
        MeteredShader search = trial.Library(Technique.Cone).Search();
        return [.. Tolerances.Select(tolerance => trial.Run(search.With("reliefTolerance", tolerance)))];
    }

    private static Score[] Exact(Trial trial)
    {
        MeteredShader search = trial.Library(Technique.Exact).Search();
        return [trial.Run(search), trial.Run(search.Define("RELIEF_GATHER", 0))];
    }
}
