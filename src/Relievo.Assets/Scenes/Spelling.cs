namespace Relievo.Assets;

/// <summary>Words for messages about what a user typed.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    /// <summary>Quotes text that may be long, or not text at all.</summary>
    public static string Quote(string text) =>
        "'" + string.Concat(text.Take(LongestQuote).Select(c => char.IsControl(c) ? ' ' : c))
            + (text.Length > LongestQuote ? "…'" : "'");

    /// <summary>A sentence with the likely correction or, if there is none, with all the choices.</summary>
    public static string Advise(string word, IEnumerable<string> choices) => Nearest(word, choices) is string nearest
        ? $"Did you mean '{nearest}'?"
        : choices.Any() ? $"Choose from {string.Join(", ", choices)}." : "There are none.";

    public static string? Nearest(string word, IEnumerable<string> choices)
    {
        string typed = Letters(word);
        return choices
            .Select(choice => (Choice: choice, Cost: Cost(typed, Letters(choice))))
            .Where(match => match.Cost <= Math.Max(1, typed.Length / 3))
            .OrderBy(match => match.Cost)
            .Select(match => match.Choice)
            .FirstOrDefault();

        static string Letters(string text) =>
            string.Concat(text.Take(LongestQuote).Where(char.IsLetterOrDigit)).ToLowerInvariant();

        // One word that begins the other, as 'accel' does 'acceleration', is as near as a slip of a finger.
        static float Cost(string a, string b) => Math.Min(a.Length, b.Length) >= 3
            && (a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal))
            ? Math.Min(Edits(a, b), 1) : Edits(a, b);
    }

    // Insertions, deletions, changes and swaps of neighbours (Damerau 1964).
    private static int Edits(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0 ? i + j
                    : Math.Min(Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                        edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
