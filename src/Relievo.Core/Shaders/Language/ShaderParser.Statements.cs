using static Relievo.Syntax;

namespace Relievo;

internal sealed partial class ShaderParser
{
    // What the function that is being read returns.
    private GlslType _result;

    private Node ParseStatement()
    {
        if (_tokens.Accept("if"))
        {
            Expr condition = ParseTest();
            List<Node> then = ParseBlock();
            return new If(condition, then, ParseElse());
        }

        if (_tokens.Accept("while"))
        {
            return new While(ParseTest(), ParseBlock());
        }

        if (_tokens.Accept("for"))
        {
            return _scope.Nested(ParseFor);
        }

        Node statement = _tokens.Next.Text switch
        {
            "do" => ParseDoWhile(),
            "return" => ParseReturn(),
            "break" or "continue" => new Jump(_tokens.Take().Text),
            "switch" or "discard" or "{" => throw _tokens.Error($"'{_tokens.Next.Text}' as a statement is outside the subset"),
            _ => ParseSimpleStatement(),
        };
        _tokens.Expect(";");
        return statement;
    }

    private List<Node> ParseBlock() => _scope.Nested(() => ParseBraces(ParseStatement));

    private List<Node> ParseElse()
    {
        if (!_tokens.Accept("else"))
        {
            return [];
        }

        ShaderToken next = _tokens.Next;
        return next.Text == "if" ? [ParseStatement() with { Line = next.Line }] : ParseBlock();
    }

    private Expr ParseTest()
    {
        _tokens.Expect("(");
        Expr condition = _expressions.Parse(GlslType.Bool);
        _tokens.Expect(")");
        return condition;
    }

    private For ParseFor()
    {
        SourceLine line = _tokens.Next.Line;
        _tokens.Expect("(");
        Node? start = _tokens.Next.Text == ";" ? null : ParseSimpleStatement() with { Line = line };
        _tokens.Expect(";");
        Expr condition = _expressions.Parse(GlslType.Bool);
        _tokens.Expect(";");
        Node? step = _tokens.Next.Text == ")" ? null : ParseSimpleStatement() with { Line = line };
        _tokens.Expect(")");
        return new For(start, condition, step, ParseBlock());
    }

    private DoWhile ParseDoWhile()
    {
        _tokens.Take();
        List<Node> body = ParseBlock();
        _tokens.Expect("while");
        return new DoWhile(ParseTest(), body);
    }

    private Return ParseReturn()
    {
        _tokens.Take();
        return new Return(_result == GlslType.Void ? null : _expressions.Parse(_result));
    }

    // A declaration, an assignment or a call.
    private Node ParseSimpleStatement()
    {
        if (_scope.DebugHooks.Contains(_tokens.Next.Text))
        {
            _tokens.Take();
            _expressions.ParseArguments();
            return new DebugHook();
        }

        // Only a declaration begins with two words: a type and a name.
        bool twoWords = _tokens.Next.Kind == TokenKind.Word && _tokens[_tokens.Position + 1].Kind == TokenKind.Word;
        if (_tokens.Accept("const") || twoWords)
        {
            GlslType type = ParseType();
            string name = _tokens.Expect(TokenKind.Word, "the variable's name");
            Expr? value = _tokens.Accept("=") ? _expressions.Parse(type) : null;
            _scope.Declare(name, Storage.Local, type);
            return new Local(type, name, value);
        }

        string? prefix = _tokens.Next.Text is "++" or "--" ? _tokens.Take().Text : null;
        Expr target = _expressions.Parse();
        return target is Call call ? new CallStatement(call) : ParseAssignment(target, prefix ?? _tokens.Take().Text);
    }

    private Assignment ParseAssignment(Expr target, string symbol)
    {
        _expressions.RequireVariable(target);
        if (symbol is "++" or "--")
        {
            if (target.Type is not { IsInteger: true, Size: 1 })
            {
                throw _tokens.Error($"{symbol} is for integers");
            }

            return new Assignment(target, symbol, null);
        }

        if (!symbol.EndsWith('='))
        {
            throw _tokens.Error($"expected an assignment, but found '{symbol}'");
        }

        if (symbol == "=")
        {
            return new Assignment(target, symbol, _expressions.Parse(target.Type));
        }

        Expr value = _expressions.Parse();
        if (ShaderTypeRules.OfOperator(target.Type, symbol[..^1], value.Type) != target.Type)
        {
            throw _tokens.Error($"there is no {target.Type} {symbol} {value.Type}");
        }

        return new Assignment(target, symbol, value);
    }
}
