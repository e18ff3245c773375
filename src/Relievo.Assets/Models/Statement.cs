using System.Buffers;
using System.Globalization;

namespace Relievo.Assets;

/// <summary>One line of an OBJ or MTL file: a keyword and its words.</summary>
internal readonly record struct Statement(string File, int Line, string Keyword, string Rest)
{
    private static readonly char[] Blanks = [' ', '\t', '\u00a0', '\f', '\v', '\ufeff', '\u001a'];
    private static readonly string[] NonFinite = ["nan", "inf", "#ind"];
    private static readonly SearchValues<char> AnyBlank = SearchValues.Create(Blanks);

    /// <summary>The words before any comment. Names may hold '#', so they are taken from <see cref="Rest"/>.</summary>
    public string[] Words => (Rest.IndexOf('#') is int comment and >= 0 ? Rest[..comment] : Rest)
        .Split(Blanks, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether a value is NaN or infinity, as any C library prints them: "-nan(ind)", "inf", "1.#QNAN".</summary>
    public bool HasNonFinite => Rest.AsSpan().ContainsAny('n', 'N') && Rest.Split(Blanks).TakeWhile(word => word is not ['#', ..])
        .Any(word => NonFinite.Any(sign => word.Contains(sign, StringComparison.OrdinalIgnoreCase)));

    public static IEnumerable<Statement> All(string file, string text)
    {
        using var reader = new StringReader(text);
        for (int number = 1; reader.ReadLine()?.Trim(Blanks) is string line; number++)
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            int first = number;

            // A map's path may end with a backslash, which then continues nothing.
            bool endsInPath =
                line is [.., not (' ' or '\t'), '\\'] && line.StartsWith("map_", StringComparison.OrdinalIgnoreCase);
            if (line.EndsWith('\\') && !endsInPath)
            {
                List<string> pieces = [line];
                for (; pieces[^1].EndsWith('\\') && reader.ReadLine() is string more; number++)
                {
                    pieces.Add(more.Trim(Blanks));
                }

                line = string.Join(' ', pieces.Select(piece => piece.TrimEnd('\\')));
            }

            (string keyword, string rest) = FirstWord(line);
            yield return new Statement(file, first, keyword.ToLowerInvariant(), rest);
        }
    }

    public static (string Word, string After) FirstWord(string text) =>
        text.AsSpan().IndexOfAny(AnyBlank) is int end and >= 0 ? (text[..end], text[end..].TrimStart(Blanks)) : (text, "");

    /// <summary>Commas never separate values in these formats, so one can only be an exporter's decimal comma.</summary>
    public static float? ToNumber(string word) =>
        float.TryParse(word.Replace(',', '.').Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture,
            out float value)
        && float.IsFinite(value) ? value : null;

    public float[] Numbers(int least)
    {
        string[] words = Words;
        var numbers = new float[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            numbers[i] = ToNumber(words[i]) ?? throw Error($"'{Keyword}' has {Spelling.Quote(words[i])} where a number belongs");
        }

        return numbers.Length >= least ? numbers : throw Error($"'{Keyword}' needs {least} numbers and has {numbers.Length}");
    }

    public InputException Error(string cause, string remedy = "Correct the line, or export the model again.") =>
        new($"'{File}' line {Line}: {cause}. {remedy}");
}
