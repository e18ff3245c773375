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

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>Prints a row. NaN is an empty cell.</summary>
    public void Add(string name, params double[] figures)
    {
        _rows.Add(figures);
        Print(name, Format(figures));
    }

    /// <summary>Prints the mean and the median of the rows so far.</summary>
    public void Summarise()
    {
        double[][] columns = [.. _formats.Select((_, column) => _rows.Select(row => row[column]).ToArray())];
        Print("**mean**", Format(columns.Select(Enumerable.Average)));
        Print("**median**", Format(columns.Select(Median)));
    }

    private static void Print(string name, IEnumerable<string> cells) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", cells)} |");

    private IEnumerable<string> Format(IEnumerable<double> figures) =>
        figures.Zip(_formats, (figure, format) => double.IsNaN(figure) ? "" : figure.ToString(format, null));
}
