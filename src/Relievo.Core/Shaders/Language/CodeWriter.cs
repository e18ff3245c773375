using System.Text;
using System.Text.RegularExpressions;

namespace Relievo;

/// <summary>Lays code out: it indents, breaks long lines, and aligns the comments at the ends of neighbouring ones.</summary>
internal sealed class CodeWriter
{
    private const int Width = 130;
    private const string Indent = "    ";

    private static readonly Regex BreakPlace = new(@"(?<=,) | (?=(?:[-+*/?:]|&&|\|\||->) )");

    private readonly List<(string Code, string? Remark)> _lines = [];
    private int _depth;

    /// <summary>A blank line, unless there is one already or a block has just begun.</summary>
    public void Space()
    {
        if (_lines is [.., ({ Length: > 0 } last, _)] && !last.EndsWith('{'))
        {
            _lines.Add(("", null));
        }
    }

    /// <summary>A line of code, a comment or a directive.</summary>
    public void Line(string code)
    {
        string margin = code.StartsWith('#') ? "" : string.Concat(Enumerable.Repeat(Indent, _depth));
        string line = margin + code;
        while (line.Length > Width && !code.StartsWith('#') && !code.StartsWith('/') && BestBreak(line) is int at)
        {
            _lines.Add((line[..at].TrimEnd(), null));
            line = margin + Indent + line[at..].TrimStart();
        }

        _lines.Add((line, null));
    }

    /// <summary>Puts a comment at the end of the last line.</summary>
    public void Remark(string comment) => _lines[^1] = (_lines[^1].Code, comment);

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
        for (int first = 0, end; first < _lines.Count; first = end)
        {
            // A run of statements or members.
            int run = _lines.Skip(first).TakeWhile(line => line.Code.EndsWith(';') || line.Code.EndsWith(',')).Count();
            end = first + Math.Max(run, 1);
            int column = _lines.GetRange(first, end - first).Max(line => line.Remark is null ? 0 : line.Code.Length);
            foreach ((string code, string? remark) in _lines.GetRange(first, end - first))
            {
                text.Append(remark is null ? code : $"{code.PadRight(column)} {remark}").Append('\n');
            }
        }

        return text.ToString();
    }

    // After a comma or before an operator: of those in the line's second half, the last in the fewest brackets.
    private static int? BestBreak(string line) => BreakPlace.Matches(line[..Width]).Select(place => place.Index)
        .Where(at => at > Width / 2).OrderBy(at => line.AsSpan(0, at).Count('(') - line.AsSpan(0, at).Count(')'))
        .ThenByDescending(at => at).Cast<int?>().FirstOrDefault();
}
