using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using static System.FormattableString;
using static System.Net.WebUtility;

namespace Relievo.Reports;

/// <summary>
/// A comparison as one HTML page that needs no other file. Its text is written here; its script draws the rest.
/// </summary>
internal static partial class ComparisonPage
{
    public static string Write(Comparison comparison, string name)
    {
        Measurement[] rows = [.. comparison.Techniques, .. comparison.Silhouettes];
        var pictures = new string[rows.Length][];
        Concurrently.For(rows.Length, i => pictures[i] = Encode(rows[i].Pictures!));
        JsonObject data = ComparisonJson.Of(comparison, name);
        data["pictures"] = JsonOutput.Array(pictures, set => JsonOutput.Array(set, picture => picture));

        Dictionary<string, string> parts = new()
        {
            ["name"] = HtmlEncode(name),
            ["conditions"] = Each(
                ComparisonText.Conditions(comparison).Concat(comparison.Warnings.Select(text => (Name: "Note", Text: text))),
                condition => $"<dt>{condition.Name}</dt><dd>{HtmlEncode(condition.Text)}</dd>"),
            ["errorLegend"] = Legend(comparison.ErrorLegend),
            ["fetchLegend"] = Legend(comparison.FetchLegend),
            ["techniques"] = Table(comparison.Techniques, comparison.Cheapest),
            ["silhouettes"] = comparison.Silhouettes is [] ? "" : Table(comparison.Silhouettes, null),
            ["advice"] = Each(ComparisonAdvice.Lines(comparison), line =>
                $"<p>{Options().Replace(HtmlEncode(line), "<code>$0</code>")}</p>"),
            ["style"] = Embedded("compare.css"),
            ["script"] = Embedded("compare-viewer.js") + Embedded("compare-plot.js"),

            // Only '<' could end the script element, and in JSON it occurs only in strings, where it may be escaped.
            ["data"] = JsonOutput.Text(data).Replace("<", "\\u003c", StringComparison.Ordinal),
        };

        // One pass, so that a name that looks like a placeholder is not filled in.
        return Placeholder().Replace(Embedded("compare.html"), match => parts[match.Groups[1].Value]);
    }

    private static string Embedded(string file) => EmbeddedText.Read(typeof(ComparisonPage).Assembly, file);

    private static string Each<T>(IEnumerable<T> items, Func<T, string> markup) => string.Concat(items.Select(markup));

    // Heat maps are lossless, so that a single wrong pixel shows. They have few colours, which WebP packs far better than PNG.
    private static string[] Encode(MeasuredPictures pictures) =>
    [
        DataUri("jpeg", ImageFiles.EncodeJpeg(pictures.Shaded)),
        DataUri("webp", ImageFiles.EncodeLosslessWebp(pictures.Errors)),
        DataUri("webp", ImageFiles.EncodeLosslessWebp(pictures.Fetches)),
    ];

    private static string DataUri(string type, byte[] bytes) => $"data:image/{type};base64,{Convert.ToBase64String(bytes)}";

    private static string Legend(Legend legend) => $"<img alt=\"\" src=\"{DataUri("png", ImageFiles.EncodePng(legend.Strip))}\">"
        + $"<div>{Each(legend.Values, value => Invariant($"<span>{value}</span>"))}</div>";

    private static string Table(IReadOnlyList<Measurement> rows, Measurement? advised)
    {
        string[][] cells = ComparisonText.Table(rows);
        return $"<table><thead><tr>{Each(cells[0], cell => $"<th>{cell}</th>")}</tr></thead><tbody>"
            + Each(rows.Zip(cells.Skip(1)), row => $"\n<tr{(row.First == advised ? " class=\"advised\"" : "")}>"
                + Each(row.Second, cell => $"<td>{HtmlEncode(cell)}</td>") + "</tr>")
            + "</tbody></table>";
    }

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"--\w+ [\w-]+(\.\d+)?( --\w+ [\w-]+(\.\d+)?)*")]
    private static partial Regex Options();
}
