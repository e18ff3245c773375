using System.Globalization;
using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>A comparison in words and table cells, which the terminal, the page and the JSON share.</summary>
internal static class ComparisonText
{
    private const string Tracer = "the tracer, which follows each point's tangent plane";

    /// <summary>What was drawn, and on what.</summary>
    public static IEnumerable<(string Name, string Text)> Conditions(Comparison comparison)
    {
        (RenderSettings settings, Camera camera) = (comparison.Settings, comparison.Scene.Camera);
        Material[] materials = [.. comparison.Materials];
        string view = camera == StandardView.Camera
            ? "a floor of 1 m tiles from 0.35 m up, looking 30° down"
            : $"from {Point(camera.Eye)} toward {Point(camera.Target)}";
        return
        [
            ("Relief", materials is [Material only]
                ? Invariant($"{only.Height.Width}×{only.Height.Height} heights, {only.Depth:G3} m from white to black")
                : $"{materials.Length} materials"),
            ("View", view),
            ("Frame", $"{settings.Width}×{settings.Height}, {Plural(settings.Samples, "sample")} a pixel, "
                + $"shadows {Names.Of(settings.Shadows)}, level of detail {(settings.Lod ? "on" : "off")}"),
            ("Device", comparison.Device
                + (comparison.IsSoftware ? ", a software rasteriser: its frame times are not a GPU's" : "")),
        ];

        static string Point(Vector3 point) => Invariant($"{point.X:0.###},{point.Y:0.###},{point.Z:0.###}");
    }

    /// <summary>The headings, then the cells of each row.</summary>
    public static string[][] Table(IReadOnlyList<Measurement> rows)
    {
        List<(string Heading, Func<Measurement, string> Cell)> columns =
        [
            ("technique", row => row.Label),
            ("wrong", row => Percent(row.WrongPercent)),
            ("fetches", row => Invariant($"{row.MeanFetches:0.0}")),
            ("most", row => $"{row.MostFetches}"),
            ("frame", row => Time(row.Milliseconds)),
            ("memory", row => Bytes(row.Memory.Total)),
            ("triangles", row => Invariant($"{row.Triangles:N0}")),
        ];
        if (rows[0].WrongOutlinePixels is not null)
        {
            columns.Insert(2, ("outline", row => Invariant($"{row.WrongOutlinePixels:N0} px")));
        }

        return
        [
            [.. columns.Select(column => column.Heading)],
            .. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray()),
        ];
    }

    /// <summary>What to use, then what the alternatives would cost: a sentence or two each.</summary>
    public static IEnumerable<string> Advice(Comparison comparison)
    {
        (Measurement? best, Measurement occlusion) = (comparison.Cheapest, comparison.Occlusion);
        string limit = Invariant($"at most {comparison.MaxWrongPercent:0.######}% wrong pixels");
        Measurement chosen = best ?? comparison.Techniques.Where(row => row.Technique.Searches()).MinBy(row => row.WrongPixels)!;
        if (comparison.Silhouettes is [Measurement off, Measurement on, _])
        {
            // Whoever asks for silhouettes wants the curved truth, so that verdict leads.
            yield return (comparison.Meets(on)
                ? $"Use {on.Options}. Against real geometry it has {limit}: "
                : $"Use --technique displaced for {limit}. Against that real geometry, {on.Options} gives ")
                + $"{Figures(on)}.";
            yield return $"Against real geometry, the same search with silhouettes off is {Percent(off.WrongPercent)} wrong. "
                + Invariant($"Silhouettes take the wrong pixels of the outline from {off.WrongOutlinePixels:N0} ")
                + Invariant($"to {on.WrongOutlinePixels:N0}, for {Ratio(on.Milliseconds, off.Milliseconds)} the time.");
            yield return $"The rest is with silhouettes off and against {Tracer}, so it leaves out what curvature gets wrong. "
                + (best is null ? $"There no setting has {limit}, and the closest is " : $"There the cheapest with {limit} is ")
                + $"{chosen.Options}: {Figures(chosen)}.";
        }
        else
        {
            yield return best is null
                ? $"No setting has {limit}. The closest is {chosen.Options}: {Figures(chosen)}."
                : $"Use {best.Options}. It is the cheapest setting with {limit}: {Figures(best)}.";
        }

        int layers = occlusion.Settings.Layers.Max;
        yield return (comparison.Meets(occlusion)
            ? $"Plain occlusion mapping needs {Plural(layers, "layer")} for that ({occlusion.Options}): "
            : $"Plain occlusion mapping does not get there with {layers} layers: ") + Figures(occlusion)
            + (chosen.Settings == occlusion.Settings || chosen.MeanFetches == 0 ? "."
                : $", which is {Ratio(occlusion.MeanFetches, chosen.MeanFetches)} the fetches"
                    + $" and {Ratio(occlusion.Milliseconds, chosen.Milliseconds)} the time.");

        if (comparison.Techniques[^1] is var real && real != chosen)
        {
            yield return Invariant($"Real geometry of {real.Triangles:N0} triangles ")
                + $"differs from the tracer in {Percent(real.WrongPercent)} of the pixels. "
                + $"It takes {Bytes(real.Memory.Total)} against {Bytes(chosen.Memory.Total)}, "
                + $"and {Ratio(real.Milliseconds, chosen.Milliseconds)} the time.";
        }

        if (comparison.IsSoftware)
        {
            Measurement fastest = comparison.Fastest ?? chosen;
            yield return "Cost is ranked by fetches, because these frame times are a software rasteriser's. "
                + (fastest == chosen ? "" : $"By time here, {fastest.Label} would be cheapest. ")
                + "Run this on your GPU to rank by frame time.";
        }
    }

    public static string Figures(Measurement row) =>
        Invariant($"{Percent(row.WrongPercent)} wrong, {row.MeanFetches:0.0} fetches a pixel, {Time(row.Milliseconds)} a frame");

    /// <summary>The whole report for a terminal.</summary>
    public static IEnumerable<string> Lines(Comparison comparison) =>
    [
        .. Conditions(comparison).Select(condition => $"{condition.Name,-8}{condition.Text}"),
        "",
        .. comparison.Silhouettes is [] ? [] : new[] { $"With silhouettes off, against {Tracer}:" },
        .. Aligned(Table(comparison.Techniques)),
        .. comparison.Silhouettes is [] ? []
            : Aligned(Table(comparison.Silhouettes)).Prepend("The exact search, against real geometry:").Prepend(""),
        "",
        .. Advice(comparison),
    ];

    /// <summary>With enough digits that a few wrong pixels do not read as none.</summary>
    private static string Percent(double value) =>
        value.ToString(value switch { 0 => "0", < 0.001 => "0.0####", < 0.1 => "0.000", < 10 => "0.00", _ => "0.0" },
            CultureInfo.InvariantCulture) + "%";

    private static string Time(double milliseconds) => milliseconds.ToString(
        milliseconds switch { < 1 => "0.000", < 10 => "0.00", < 100 => "0.0", _ => "0" }, CultureInfo.InvariantCulture) + " ms";

    private static string Bytes(long count) =>
        count < 100_000 ? Invariant($"{count / 1e3:0.0} kB") : Invariant($"{count / 1e6:0.0} MB");

    private static string Ratio(double value, double unit) => Invariant($"{value / Math.Max(unit, 1e-6):0.0}×");

    private static string Plural(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static IEnumerable<string> Aligned(string[][] table) => TextTable.Lines(table, column => column > 0);
}
