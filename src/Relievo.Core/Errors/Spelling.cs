namespace Relievo;

/// <summary>Quotes and corrects what a user typed, for messages.</summary>
internal static class Spelling
{
    private const int LongestQuote = 60;

    // A word may be this many letters long for each typing error that is forgiven.
    private const int LettersPerError = 3;

    private const int ShortestAbbreviation = 3;

    /// <summary>Quotes text that may be long, or not text at all.</summary>
    public static string Quote(string text)
    {
        string shown = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuote ? $"'{shown}…'" : $"'{shown}'";
    }

    /// <summary>A sentence with the likely correction or, if there is none, with all the choices.</summary>
    public static string Advise(string word, IEnumerable<string> choices)
    {
        if (Nearest(word, choices) is string nearest)
        {
            return $"Did you mean '{nearest}'?";
        }

        return choices.Any() ? $"Choose from {string.Join(", ", choices)}." : "There are none.";
    }

    /// <summary>The choice that the word is likeliest to be a misspelling of; null if none is near.</summary>
    public static string? Nearest(string word, IEnumerable<string> choices)
    {
        string typed = Normalize(word);
        int mostErrors = Math.Max(1, typed.Length / LettersPerError);
        return choices
            .Select(choice => (Choice: choice, Errors: Errors(typed, Normalize(choice))))
            .Where(match => match.Errors <= mostErrors)
            .OrderBy(match => match.Errors)
            .Select(match => match.Choice)
            .FirstOrDefault();
    }

    private static string Normalize(string text) =>
        string.Concat(text.Take(LongestQuote).Where(char.IsLetterOrDigit)).ToLowerInvariant();

    // An abbreviation, as 'accel' is of 'acceleration', counts as one error.
    private static int Errors(string a, string b)
    {
        bool isPrefix = a.StartsWith(b, StringComparison.Ordinal) || b.StartsWith(a, StringComparison.Ordinal);
        bool isAbbreviation = isPrefix && Math.Min(a.Length, b.Length) >= ShortestAbbreviation;
        int distance = EditDistance(a, b);
        return isAbbreviation ? Math.Min(distance, 1) : distance;
    }

    // Insertions, deletions, substitutions and swaps of neighbours (Damerau 1964).
    private static int EditDistance(string a, string b)
    {
        // At [i, j], the distance from the first i letters of a to the first j of b.
        var distance = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    distance[i, j] = i + j;
                    continue;
                }

                int insertOrDelete = Math.Min(distance[i - 1, j], distance[i, j - 1]) + 1;
                int substitute = distance[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                distance[i, j] = Math.Min(insertOrDelete, substitute);

                bool isSwap = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
                if (isSwap)
                {
                    distance[i, j] = Math.Min(distance[i, j], distance[i - 2, j - 2] + 1);
                }
            }
        }

        return distance[a.Length, b.Length];
    }
}
