using System.Text.RegularExpressions;

namespace Relievo;

internal enum TokenKind
{
    Word,
    Number,
    Symbol,

    /// <summary><c>#if</c> and its like. The rest of its line follows as tokens, and then <see cref="LineEnd"/>.</summary>
    Directive,
    LineEnd,
    End,
}

internal sealed record ShaderToken(TokenKind Kind, string Text, SourceLine Line)
{
    /// <summary>The comment lines between the token before and this one. A blank line is an empty string.</summary>
    public IReadOnlyList<string> LeadingComments { get; init; } = [];

    /// <summary>The comment that follows it on its line.</summary>
    public string? TrailingComment { get; init; }

    /// <summary>Whether it touches the token before, which tells <c>#define F(x)</c> from <c>#define F (x)</c>.</summary>
    public bool TouchesPrevious { get; init; }
}

/// <summary>The lexer of the shader subset, and the parser's place in its tokens.</summary>
internal sealed class ShaderTokens
{
    private static readonly TokenKind[] Kinds = [TokenKind.Word, TokenKind.Symbol, TokenKind.Number, TokenKind.Directive];

    // Each group is named for a kind of token. The alternatives without a name match what the subset refuses.
    private static readonly Regex Token = new("""
        (?<Directive>^\#[a-z]+)
        | (?<Word>[A-Za-z_][A-Za-z0-9_]*)
        | (?<Number>(?:0x[0-9A-Fa-f]+u? | (?:[0-9]+\.[0-9]*|\.[0-9]+|[0-9]+)(?:[eE][+-]?[0-9]+)?u?)(?![\w.]))
        | /\* | \^\^ | [0-9][\w.]*
        | (?<Symbol><<=|>>=|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|[-+*/%&|^<>=!~?:;,.(){}\[\]])
        | \S
        """, RegexOptions.IgnorePatternWhitespace);

    private readonly List<ShaderToken> _tokens = [];

    public ShaderTokens(IEnumerable<(SourceLine Line, string Text)> lines)
    {
        List<string> above = [];
        SourceLine last = default;
        foreach ((SourceLine line, string text) in lines)
        {
            int slashes = text.IndexOf("//", StringComparison.Ordinal);
            string code = (slashes < 0 ? text : text[..slashes]).Trim();
            string? comment = slashes < 0 ? null : text[slashes..].TrimEnd();
            last = line;
            if (code.Length == 0)
            {
                above.Add(comment ?? "");
                continue;
            }

            List<ShaderToken> tokens = Split(code, line);
            tokens[0] = tokens[0] with { LeadingComments = above };
            tokens[^1] = tokens[^1] with { TrailingComment = comment };
            _tokens.AddRange(tokens);
            above = [];
        }

        _tokens.Add(new(TokenKind.End, "the end of the file", last) { LeadingComments = above });
    }

    /// <summary>The number of tokens that have been taken.</summary>
    public int Position { get; private set; }

    public ShaderToken Next => _tokens[Position];

    public ShaderToken this[int position] => _tokens[Math.Min(position, _tokens.Count - 1)];

    public ShaderToken Take() => Next.Kind == TokenKind.End ? throw Error("the file ends too early") : _tokens[Position++];

    /// <summary>Takes the next token if it is this one.</summary>
    public bool Accept(string text)
    {
        if (Next.Text != text)
        {
            return false;
        }

        Position++;
        return true;
    }

    public void Expect(string text)
    {
        if (!Accept(text))
        {
            throw Unexpected($"'{text}'");
        }
    }

    public string Expect(TokenKind kind, string description) => Next.Kind == kind ? Take().Text : throw Unexpected(description);

    public ShaderSyntaxException Error(string cause) => new(Next.Line, cause);

    public ShaderSyntaxException Unexpected(string expected) => Error(Next switch
    {
        { Kind: TokenKind.Directive } => $"{Next.Text} must stand between whole statements, members or declarations",
        { Text: "[" } => "arrays are outside the subset",
        { Text: "++" or "--" or "=" or "+=" or "-=" } => $"'{Next.Text}' must be a statement of its own",
        { Kind: TokenKind.LineEnd or TokenKind.End } => $"expected {expected}, but found {Next.Text}",
        _ => $"expected {expected}, but found '{Next.Text}'",
    });

    private static List<ShaderToken> Split(string code, SourceLine line)
    {
        List<ShaderToken> tokens = [];
        int end = -1;
        foreach (Match match in Token.Matches(code))
        {
            TokenKind kind = Kinds.FirstOrDefault(each => match.Groups[each.ToString()].Success, TokenKind.End);
            if (kind == TokenKind.End)
            {
                throw new ShaderSyntaxException(line, $"'{match.Value}' is outside the subset");
            }

            tokens.Add(new(kind, match.Value, line) { TouchesPrevious = match.Index == end });
            end = match.Index + match.Length;
        }

        return code[0] == '#' ? [.. tokens, new(TokenKind.LineEnd, "the end of the line", line)] : tokens;
    }
}
