namespace Relievo.Reports;

/// <summary>Lines up cells for a terminal.</summary>
internal static class TextTable
{
    /// <param name="table">The rows, all of one length.</param>
    /// <param name="isNumber">Which columns are set to the right.</param>
    public static IEnumerable<string> Lines(string[][] table, Func<int, bool> isNumber)
    {
        int[] widths = [.. table[0].Select((_, column) => table.Max(row => row[column].Length))];
        string Pad(string cell, int column) => isNumber(column) ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]);
        return table.Select(row => string.Join("  ", row.Select(Pad)).TrimEnd());
    }
}
