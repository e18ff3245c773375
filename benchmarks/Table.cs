namespace Relievo.Benchmarks;

/// <summary>A Markdown table, printed a row at a time as the figures come in.</summary>
internal sealed class Table
{
    private readonly List<double[]> _rows = [];
    private readonly string[] _formats;

    /// <param name="caption">What was measured.</param>
    /// <param name="subject">The heading of the rows' names.</param>
    /// <param name="columns">Each figure's heading and number format.</param>
    public Table(string caption, string subject, params (string Heading, string Format)[] columns)
    {
        _formats = [.. columns.Select(column => column.Format)];
        Console.WriteLine($"\n{caption}\n");
        Print(subject, columns.Select(column => column.Heading));
        Console.WriteLine("|---|" + string.Concat(columns.Select(_ => "--:|")));
    }

    /// <summary>Each column's mean so far.</summary>
    public double[] Means => [.. _formats.Select((_, column) => _rows.Average(row => row[column]))];

    /// <summary>Prints a row. NaN is an empty cell.</summary>
    public void Add(string name, params double[] figures)
    {
        _rows.Add(figures);
        Print(name, figures.Zip(_formats, (figure, format) => double.IsNaN(figure) ? "" : figure.ToString(format, null)));
    }

    private static void Print(string name, IEnumerable<string> cells) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");
}
