using System.Globalization;
using static System.FormattableString;

namespace Relievo.Reports;

/// <summary>A comparison in words and table cells, which the terminal, the page and the JSON share.</summary>
internal static class ComparisonText
{
    public const string Tracer = "the tracer, which follows each point's tangent plane";

    // What the terminal's table means, in lines that fit 80 columns. The page says the same at more length.
    private static readonly string[] Key =
    [
        "technique  then its layers, cone's tolerance in texels, or exact's acceleration",
        "wrong      the pixels whose hit is more than a texel from the true one",
        "GPU cost   estimated instructions; a stock parallax shader takes about 300",
        "fetches    texture reads a pixel: the mean, and under max the most in any pixel",
    ];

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
            ("GPU cost", row => Invariant($"{row.GpuCost:N0}")),
            ("fetches", row => Invariant($"{row.MeanFetches:0.0}")),
            ("max", row => $"{row.MostFetches}"),
            ("frame", row => Time(row.Milliseconds)),
            ("memory", row => Bytes(row.Memory.Total)),
            ("triangles", row => Invariant($"{row.Triangles:N0}")),
        ];
        if (rows[0].WrongOutlinePixels is not null)
        {
            // Silhouettes have no modelled cost.
            columns[2] = ("outline", row => Invariant($"{row.WrongOutlinePixels:N0} px"));
        }

        return
        [
            [.. columns.Select(column => column.Heading)],
            .. rows.Select(row => columns.Select(column => column.Cell(row)).ToArray()),
        ];
    }

    /// <summary>A setting's wrong pixels, and the cost that it is ranked by. Without one, its time on this device.</summary>
    public static string Figures(Comparison comparison, Measurement row)
    {
        string cost = (comparison.IsSoftware, row.GpuCost) switch
        {
            (true, double modelled) => Invariant($"GPU cost {modelled:N0}"),
            (true, null) => $"{Time(row.Milliseconds)} a frame in software",
            _ => $"{Time(row.Milliseconds)} a frame",
        };
        return $"{Percent(row.WrongPercent)} wrong, {cost}";
    }

    /// <summary>The whole report for a terminal.</summary>
    public static List<string> Lines(Comparison comparison)
    {
        List<string> lines = [.. Conditions(comparison).Select(condition => $"{condition.Name,-8}{condition.Text}"), ""];
        if (comparison.Silhouettes is [])
        {
            lines.AddRange([.. Aligned(Table(comparison.Techniques)), "", .. Key]);
        }
        else
        {
            lines.AddRange([$"With silhouettes off, against {Tracer}:", .. Aligned(Table(comparison.Techniques)), ""]);
            lines.AddRange([.. Key, ""]);
            lines.AddRange(["The exact search, against real geometry:", .. Aligned(Table(comparison.Silhouettes))]);
        }

        return [.. lines, "", .. ComparisonAdvice.Lines(comparison)];
    }

    /// <summary>With enough digits that a few wrong pixels do not read as none.</summary>
    public static string Percent(double value) =>
        value.ToString(value switch { 0 => "0", < 0.001 => "0.0####", < 0.1 => "0.000", < 10 => "0.00", _ => "0.0" },
            CultureInfo.InvariantCulture) + "%";

    private static string Time(double milliseconds) => milliseconds.ToString(
        milliseconds switch { < 1 => "0.000", < 10 => "0.00", < 100 => "0.0", _ => "0" }, CultureInfo.InvariantCulture) + " ms";

    public static string Bytes(long count) =>
        count < 100_000 ? Invariant($"{count / 1e3:0.0} kB") : Invariant($"{count / 1e6:0.0} MB");

    public static string Plural(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private static IEnumerable<string> Aligned(string[][] table) => TextTable.Lines(table, column => column > 0);
}
