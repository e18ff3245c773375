using System.Text;
using static System.FormattableString;

namespace Relievo.Tests;

/// <summary>Draws sections side by side as an SVG, over one key.</summary>
internal sealed class SectionDrawing
{
    private const float Scale = 3.2f, Pad = 12, Floor = 160, PanelWidth = Section.Length * Scale + 2 * Pad, Height = 214;
    private const string Ray = "#444", Fetch = "#1f6feb", Found = "#d1242f", Truth = "#1a7f37";

    private readonly StringBuilder _svg = new();
    private float _left;

    public static string Of(params Section[] sections)
    {
        var drawing = new SectionDrawing();
        foreach ((int index, Section section) in sections.Index())
        {
            drawing._left = index * PanelWidth + Pad;
            drawing.Panel(section);
        }

        drawing.Key();
        float width = sections.Length * PanelWidth;
        return Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width:0}" height="{Height}" font-family="sans-serif" font-size="13">
            <rect width="{width:0}" height="{Height}" fill="white"/>
            {drawing._svg}</svg>

            """);
    }

    private void Panel(Section section)
    {
        Vector2[] ground = [.. Enumerable.Range(0, Section.Length + 1).Select(x => Section.Ground(x))];
        Path([new(0, -4), .. ground, new(Section.Length, -4)], "fill='#e4dccb'");
        Path(ground, "fill='none' stroke='#8a7d62' stroke-width='1.3'");
        Path([new(0, Section.Depth), new(Section.Length, Section.Depth)], "stroke='#999' stroke-dasharray='6 4'");

        Vector2[] samples = section.Samples;
        float end = MathF.Max(samples.Max(sample => sample.X), MathF.Max(section.Hit.X, section.TrueHit.X));
        Path([section.RayAt(MathF.Max(section.Entry - 5 * section.Run, 0)), section.RayAt(end)],
            $"stroke='{Ray}' stroke-width='1.3'");
        if (!section.Settings.Technique.Searches())
        {
            // One offset reads the surface under the entry, and takes it for level.
            Vector2 read = Section.Ground(samples[0].X);
            Path([section.RayAt(read.X), read, section.Hit], $"fill='none' stroke='{Fetch}' stroke-dasharray='3 2'");
            samples = [read];
        }

        if (section.Settings.Technique == Technique.Cone)
        {
            // A step ends the tolerance beyond the cone's side.
            foreach ((Vector2 from, Vector2 to) in samples.Zip(samples.Skip(1)))
            {
                Path([from, Section.Ground(from.X), section.RayAt(to.X - section.Settings.Tolerance)],
                    $"fill='{Fetch}' fill-opacity='0.14' stroke='{Fetch}' stroke-opacity='0.5' stroke-width='0.6'");
            }
        }

        foreach (Vector2 sample in samples)
        {
            Path([sample, Section.Ground(sample.X)], $"stroke='{Fetch}' stroke-width='0.7'");
            Dot(OnPage(sample));
        }

        Path([section.Hit, Section.Ground(section.Hit.X)], $"stroke='{Found}'");
        Ring(OnPage(section.TrueHit));
        Cross(OnPage(section.Hit));
        Text(new(_left, 20), section.Title, "font-weight='bold'");
        Text(new(_left + Section.Length * Scale, 20), Invariant($"{section.Error:0.0} texels off"),
            $"text-anchor='end' fill='{(section.Error > 1 ? Found : Truth)}'");
    }

    private void Key()
    {
        const float Row = Height - 18;
        (Action<Vector2> Mark, string Meaning)[] entries =
            [(Dot, "where the shader looked"), (Cross, "the hit that it returned"), (Ring, "the true hit")];
        foreach ((int index, (Action<Vector2> mark, string meaning)) in entries.Index())
        {
            var at = new Vector2(Pad + 8 + 205 * index, Row);
            mark(at);
            Text(at + new Vector2(13, 4.5f), meaning, $"fill='{Ray}'");
        }

        Add($"<path d='M590 {Row}h26' stroke='#999' stroke-dasharray='6 4'/>");
        Text(new(624, Row + 4.5f), "the polygon", $"fill='{Ray}'");
    }

    private Vector2 OnPage(Vector2 texels) => new(_left + texels.X * Scale, Floor - texels.Y * Scale);

    private void Path(IEnumerable<Vector2> texels, string style) =>
        Add($"<path d='M{string.Join(' ', texels.Select(OnPage).Select(at => Invariant($"{at.X:0.#},{at.Y:0.#}")))}' {style}/>");

    private void Dot(Vector2 at) => Add($"<circle cx='{at.X:0.#}' cy='{at.Y:0.#}' r='2.8' fill='{Fetch}'/>");

    private void Ring(Vector2 at) =>
        Add($"<circle cx='{at.X:0.#}' cy='{at.Y:0.#}' r='7' fill='none' stroke='{Truth}' stroke-width='1.8'/>");

    private void Cross(Vector2 at) =>
        Add($"<path d='M{at.X - 4:0.#},{at.Y - 4:0.#}l8,8m0,-8l-8,8' stroke='{Found}' stroke-width='1.8'/>");

    private void Text(Vector2 at, string text, string style) => Add($"<text x='{at.X:0.#}' y='{at.Y:0.#}' {style}>{text}</text>");

    private void Add(FormattableString element) => _svg.Append(Invariant(element)).Append('\n');
}
