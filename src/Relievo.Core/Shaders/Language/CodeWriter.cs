using System.Text;
using System.Text.RegularExpressions;

namespace Relievo;

/// <summary>Lays code out: it indents, breaks long lines, and aligns the comments at the ends of neighbouring ones.</summary>
internal sealed class CodeWriter
{
    private const int Width = 130;
    private const string Indent = "    ";

    // A space after a comma or before an operator.
    private static readonly Regex BreakPoint = new(@"(?<=,) | (?=(?:[-+*/?:]|&&|\|\||->) )");

    private readonly List<(string Code, string? Comment)> _lines = [];
    private int _depth;

    /// <summary>A blank line, unless there is one already or a block has just begun.</summary>
    public void BlankLine()
    {
        if (_lines is [.., ({ Length: > 0 } last, _)] && !last.EndsWith('{'))
        {
            _lines.Add(("", null));
        }
    }

    /// <summary>A line of code, a comment or a directive. Only code is broken.</summary>
    public void Line(string code)
    {
        bool isDirective = code.StartsWith('#');
        bool canBreak = !isDirective && !code.StartsWith('/');
        string margin = isDirective ? "" : string.Concat(Enumerable.Repeat(Indent, _depth));
        string line = margin + code;
        while (canBreak && line.Length > Width && BestBreak(line) is int at)
        {
            _lines.Add((line[..at].TrimEnd(), null));
            line = margin + Indent + line[at..].TrimStart();
        }

        _lines.Add((line, null));
    }

    /// <summary>Puts a comment at the end of the last line.</summary>
    public void TrailingComment(string comment) => _lines[^1] = (_lines[^1].Code, comment);

    /// <summary>Indents what <paramref name="write"/> writes.</summary>
    public void Indented(Action write)
    {
        _depth++;
        write();
        _depth--;
    }

    public override string ToString()
    {
        var text = new StringBuilder();
        int first = 0;
        while (first < _lines.Count)
        {
            // Comments are aligned within a run of statements or members.
            int run = _lines.Skip(first).TakeWhile(line => line.Code.EndsWith(';') || line.Code.EndsWith(',')).Count();
            List<(string Code, string? Comment)> lines = _lines.GetRange(first, Math.Max(run, 1));
            int column = lines.Max(line => line.Comment is null ? 0 : line.Code.Length);
            foreach ((string code, string? comment) in lines)
            {
                text.Append(comment is null ? code : $"{code.PadRight(column)} {comment}").Append('\n');
            }

            first += lines.Count;
        }

        return text.ToString();
    }

    // Of the break points in the line's second half, the last of those in the fewest parentheses.
    private static int? BestBreak(string line)
    {
        int? best = null;
        int leastNesting = int.MaxValue;
        foreach (Match point in BreakPoint.Matches(line[..Width]))
        {
            ReadOnlySpan<char> before = line.AsSpan(0, point.Index);
            int nesting = before.Count('(') - before.Count(')');
            if (point.Index > Width / 2 && nesting <= leastNesting)
            {
                best = point.Index;
                leastNesting = nesting;
            }
        }

        return best;
    }
}
