using System.Xml.Linq;
using static System.FormattableString;

namespace Relievo.Benchmarks;

/// <param name="Setting">The quality setting's value.</param>
/// <param name="Cost">Against the stock shader's.</param>
/// <param name="Wrong">The share of wrong pixels.</param>
internal sealed record CurvePoint(string Setting, double Cost, double Wrong);

internal sealed record Curve(string Name, IReadOnlyList<CurvePoint> Points);

/// <summary>Draws curves of wrong pixels against cost as SVG, on log axes. No wrong pixel at all has a lane of its own.</summary>
internal static class CostChart
{
    private const int Width = 760, Height = 440, Left = 64, Right = 740, Top = 44, Bottom = 392, Lane = 36;
    private const double LeastCost = 0.55, MostCost = 16, LeastWrong = 1e-4, MostWrong = 0.4;
    private const string Ink = "#555b66", Grid = "#e2e2df";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    // Where a curve's points are labelled, in pixels from them. Curves that lie on another go without.
    private static readonly Dictionary<string, (string Color, Vector2? Label, string Unit)> Styles = new()
    {
        ["stock"] = ("#555b66", new(-7, 13), "layers"),
        ["occlusion"] = ("#c8560c", null, ""),
        ["relief"] = ("#3b64d4", null, ""),
        ["cone"] = ("#c42b63", new(-6, 14), "tolerance"),
        ["exact"] = ("#0b7a5b", new(-6, -8), ""),
    };

    /// <param name="curves">Those that have a style.</param>
    /// <param name="subject">What they were measured on.</param>
    public static string Draw(IReadOnlyList<Curve> curves, string subject) => Element(
        "svg", $"viewBox=0 0 {Width} {Height};width={Width};height={Height};font-family=system-ui,sans-serif;font-size=12",
        Element("rect", $"width={Width};height={Height};fill=white"),
        Axes(subject),
        curves.Select(Plot)).ToString() + "\n";

    private static double X(double cost) => Left + (Right - Left) * Math.Log(cost / LeastCost, MostCost / LeastCost);

    private static double Y(double wrong) => wrong == 0 ? Bottom - Lane / 3
        : double.Lerp(Bottom - Lane, Top, Math.Log(Math.Max(wrong, LeastWrong) / LeastWrong, MostWrong / LeastWrong));

    private static IEnumerable<XElement> Axes(string subject)
    {
        foreach (double cost in (double[])[1, 1.5, 2, 3, 5, 10])
        {
            yield return Element("path", $"d=M{X(cost):0.#} {Top}V{Bottom};stroke={Grid}");
            yield return Text(X(cost), Bottom + 16, "middle", Ink, Invariant($"{cost}×"));
        }

        foreach (double wrong in (double[])[0, 1e-4, 1e-3, 0.01, 0.1])
        {
            yield return Element("path", $"d=M{Left} {Y(wrong):0.#}H{Right};stroke={Grid}");
            yield return Text(Left - 6, Y(wrong) + 4, "end", Ink, wrong == 0 ? "none" : Invariant($"{wrong:0.##%}"));
        }

        yield return Text(8, 22, "start", Ink, $"Wrong pixels: the median over {subject}");
        yield return Text(
            (Left + Right) / 2, Bottom + 36, "middle", Ink, "Mean GPU cost, against stock occlusion mapping at 8-32 layers");
    }

    private static IEnumerable<XElement> Plot(Curve curve, int index)
    {
        (string color, Vector2? label, string unit) = Styles[curve.Name];
        CurvePoint[] points =
            [.. curve.Points.Where(point => point.Cost is > LeastCost and < MostCost && point.Wrong < MostWrong)];
        string path = string.Join(' ', points.Select(point => Invariant($"{X(point.Cost):0.#},{Y(point.Wrong):0.#}")));
        if (curve.Name != "exact")
        {
            yield return Element("polyline", $"points={path};fill=none;stroke={color};stroke-width=2");
        }

        foreach (CurvePoint point in points)
        {
            (double x, double y) = (X(point.Cost), Y(point.Wrong));
            yield return Element("circle", $"cx={x:0.#};cy={y:0.#};r=4;fill={color}");
            if (label is Vector2 offset)
            {
                yield return Text(x + offset.X, y + offset.Y, offset.X < 0 ? "end" : "start", color, point.Setting);
            }
        }

        int keyX = Right - 150, keyY = Top + 14 + 19 * index;
        yield return Element("circle", $"cx={keyX};cy={keyY - 4};r=5;fill={color}");
        yield return Text(keyX + 12, keyY, "start", color, unit == "" ? curve.Name : $"{curve.Name}, by {unit}");
    }

    private static XElement Text(double x, double y, string anchor, string color, string text) =>
        Element("text", $"x={x:0.#};y={y:0.#};text-anchor={anchor};fill={color}", text);

    // The attributes are written as "name=value;name=value".
    private static XElement Element(string name, FormattableString attributes, params object[] content) => new(
        Svg + name,
        Invariant(attributes).Split(';').Select(pair => pair.Split('=')).Select(pair => new XAttribute(pair[0], pair[1])),
        content);
}
