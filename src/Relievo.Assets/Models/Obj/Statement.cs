using System.Buffers;
using System.Globalization;

namespace Relievo.Assets;

/// <summary>One line of an OBJ or MTL file: a keyword and its words.</summary>
internal readonly record struct Statement(string File, int Line, string Keyword, string Rest)
{
    // Beyond ordinary white space: a no-break space, a byte order mark where files were joined, and DOS's end-of-file mark.
    private static readonly char[] Blanks = [' ', '\t', '\u00a0', '\f', '\v', '\ufeff', '\u001a'];
    private static readonly SearchValues<char> AnyBlank = SearchValues.Create(Blanks);

    // C libraries print NaN and infinity as "-nan(ind)", "inf", "1.#QNAN" or "-1.#IND".
    private static readonly string[] NonFiniteSpellings = ["nan", "inf", "#ind"];

    /// <summary>The words before any comment. Names may hold '#', so they are taken from <see cref="Rest"/> instead.</summary>
    public string[] Words
    {
        get
        {
            int comment = Rest.IndexOf('#');
            string text = comment < 0 ? Rest : Rest[..comment];
            return text.Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
        }
    }

    /// <summary>Whether a value is NaN or infinity.</summary>
    public bool HasNonFinite
    {
        get
        {
            // Every spelling has an "n" and no number has, which settles nearly every line without splitting it.
            if (!Rest.AsSpan().ContainsAny('n', 'N'))
            {
                return false;
            }

            IEnumerable<string> words = Rest.Split(Blanks).TakeWhile(word => !word.StartsWith('#'));
            return words.Any(word => NonFiniteSpellings.Any(text => word.Contains(text, StringComparison.OrdinalIgnoreCase)));
        }
    }

    /// <summary>The statements of a file, with their keywords in lower case and continued lines joined.</summary>
    public static IEnumerable<Statement> ReadAll(string file, string text)
    {
        using var reader = new StringReader(text);
        int lineNumber = 0;
        while (ReadLine() is string line)
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            int firstLine = lineNumber;
            (string keyword, string rest) = SplitFirstWord(IsContinued(line) ? JoinContinuedLines(line) : line);
            yield return new Statement(file, firstLine, keyword.ToLowerInvariant(), rest);
        }

        string? ReadLine()
        {
            lineNumber++;
            return reader.ReadLine()?.Trim(Blanks);
        }

        string JoinContinuedLines(string first)
        {
            List<string> pieces = [first];
            while (pieces[^1].EndsWith('\\') && ReadLine() is string next)
            {
                pieces.Add(next);
            }

            return string.Join(' ', pieces.Select(piece => piece.TrimEnd('\\')));
        }
    }

    public static (string Word, string After) SplitFirstWord(string text)
    {
        int end = text.AsSpan().IndexOfAny(AnyBlank);
        return end < 0 ? (text, "") : (text[..end], text[end..].TrimStart(Blanks));
    }

    /// <summary>Null unless the word is a finite number.</summary>
    public static float? ToNumber(string word)
    {
        // Commas never separate values in these formats, so one can only be an exporter's decimal comma.
        string invariant = word.Replace(',', '.').Replace('−', '-');
        bool isNumber = float.TryParse(invariant, NumberStyles.Float, CultureInfo.InvariantCulture, out float value);
        return isNumber && float.IsFinite(value) ? value : null;
    }

    public float[] Numbers(int minCount)
    {
        string[] words = Words;
        var numbers = new float[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            numbers[i] = ToNumber(words[i]) ?? throw Error($"'{Keyword}' has {Spelling.Quote(words[i])} where a number belongs");
        }

        if (numbers.Length < minCount)
        {
            throw Error($"'{Keyword}' needs {minCount} numbers and has {numbers.Length}");
        }

        return numbers;
    }

    public InputException Error(string cause, string remedy = "Correct the line, or export the model again.") =>
        new($"'{File}' line {Line}: {cause}. {remedy}");

    /// <summary>A backslash at the end continues a line, unless it ends a map's path.</summary>
    private static bool IsContinued(string line)
    {
        bool endsInPath = line is [.., not (' ' or '\t'), '\\'] && line.StartsWith("map_", StringComparison.OrdinalIgnoreCase);
        return line.EndsWith('\\') && !endsInPath;
    }
}
