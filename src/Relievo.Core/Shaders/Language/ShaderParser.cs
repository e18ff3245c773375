using static Relievo.Syntax;

namespace Relievo;

/// <summary>
/// A recursive-descent parser for the subset of GLSL that the library keeps to: what HLSL, WGSL and Godot's language can all say.
/// This part reads lists of nodes, with their comments and directives, and the declarations.
/// </summary>
internal sealed partial class ShaderParser
{
    private readonly ShaderTokens _tokens;
    private readonly ShaderScope _scope = new();
    private readonly ShaderExpressionParser _expressions;

    // The #if branches that are open, each as the position of its directive.
    private readonly Stack<int> _branches = [];
    private readonly HashSet<(string Name, int Branch)> _functions = [];

    private ShaderParser(ShaderTokens tokens) => (_tokens, _expressions) = (tokens, new(tokens, _scope));

    /// <exception cref="ShaderSyntaxException">The source is wrong, or outside the subset.</exception>
    public static IReadOnlyList<Node> Parse(string source, string file)
    {
        var parser = new ShaderParser(new ShaderTokens(ShaderIncludes.Lines(source, file)));
        List<Node> nodes = parser.ParseList(parser.ParseDeclaration);
        return parser._tokens.Next.Kind == TokenKind.End ? nodes
            : throw parser._tokens.Error($"nothing opens this {parser._tokens.Next.Text}");
    }

    // Reads up to whatever closes the list.
    private List<Node> ParseList(Func<Node> parseOne)
    {
        List<Node> nodes = [];
        while (true)
        {
            // Of the paragraphs of comments above a node, only the one that touches it is its own.
            ShaderToken first = _tokens.Next;
            (List<string> comments, bool spaced) = ([], false);
            bool closes = first.Kind == TokenKind.End || first.Text is "}" or "#elif" or "#else" or "#endif";
            foreach (string line in closes ? [.. first.Above, ""] : first.Above)
            {
                if (line.Length == 0 && comments.Count > 0)
                {
                    nodes.Add(new Heading { Comments = comments, Spaced = spaced, Line = first.Line });
                }

                (comments, spaced) = line.Length == 0 ? ([], true) : ((List<string>)[.. comments, line], spaced);
            }

            if (closes)
            {
                return nodes;
            }

            int start = _tokens.Position;
            Node node = first.Kind == TokenKind.Directive ? ParseDirective(parseOne) : parseOne();
            comments.AddRange(node.Children.Any() ? [] : CommentsWithin(start));
            string? remark = _tokens[_tokens.Position - 1].Remark;
            nodes.Add(node with { Line = first.Line, Spaced = spaced, Comments = comments, Remark = remark });
        }
    }

    // A printer breaks a long statement in places of its own, so the comments between its lines move above it.
    private IEnumerable<string> CommentsWithin(int start) => Enumerable.Range(start + 1, _tokens.Position - start - 1)
        .SelectMany(position => _tokens[position].Above.Prepend(_tokens[position - 1].Remark ?? ""))
        .Where(line => line.Length > 0);

    private List<Node> ParseBraces(Func<Node> parseOne)
    {
        ShaderToken open = _tokens.Next;
        _tokens.Expect("{");
        List<Node> nodes = ParseList(parseOne);
        _tokens.Expect("}");
        return open.Remark is null ? nodes : [new Heading { Comments = [open.Remark], Line = open.Line }, .. nodes];
    }

    private Node ParseDirective(Func<Node> parseOne) => _tokens.Next.Text switch
    {
        "#define" => ParseDefine(),
        "#if" or "#ifdef" or "#ifndef" => ParseConditional(parseOne),
        _ => throw _tokens.Error($"{_tokens.Next.Text} is outside the subset"),
    };

    private Node ParseDefine()
    {
        _tokens.Take();
        string name = _tokens.Expect(TokenKind.Word, "the macro's name");
        if (_tokens.Next is { Text: "(", Joined: true })
        {
            while (!_tokens.Accept(")"))
            {
                _tokens.Take();
            }

            _tokens.Expect(TokenKind.LineEnd, "no body for a macro with parameters");
            _scope.Hooks.Add(name);
            return new Hook();
        }

        Expr value = _expressions.ParseConstant();
        if (value is Binary or Ternary)
        {
            throw _tokens.Error($"put the value of {name} in parentheses, so that it means the same as a constant");
        }

        EndDirective();
        _scope.Declare(name, Storage.Constant, value.Type);
        return new Define(name, value);
    }

    private Node ParseConditional(Func<Node> parseOne)
    {
        List<Branch> branches = [];
        SourceLine line = _tokens.Next.Line;
        while (!_tokens.Accept("#endif"))
        {
            if (_tokens.Next.Kind != TokenKind.Directive || branches is [.., { Condition: null }])
            {
                throw new ShaderSyntaxException(line, "this #if has no #endif in its block");
            }

            _branches.Push(_tokens.Position);
            Expr? condition = _tokens.Take().Text switch
            {
                "#else" => null,
                "#ifdef" => new Defined(_tokens.Expect(TokenKind.Word, "a macro's name")),
                "#ifndef" => new Unary("!", new Defined(_tokens.Expect(TokenKind.Word, "a macro's name"))),
                _ => _expressions.ParseCondition(),
            };
            EndDirective();
            branches.Add(new(condition, ParseList(parseOne)));
            _branches.Pop();
        }

        EndDirective();
        return branches switch
        {
            [{ Body: [Hook], Condition: Unary { Operand: Defined hook } }] when _scope.Hooks.Contains(hook.Name) => new Hook(),
            [{ Condition: Unary { Operand: Defined option }, Body: var body }]
                when body.SelectMany(node => node.Parts()).OfType<Define>().Any(define => define.Name == option.Name) =>
                new Option(option.Name, body),
            _ => new Conditional(branches),
        };
    }

    private void EndDirective() => _tokens.Expect(TokenKind.LineEnd, "the end of the line");

    private Node ParseDeclaration()
    {
        if (_tokens.Accept("struct"))
        {
            var declaration = new Struct(_tokens.Expect(TokenKind.Word, "the struct's name"), ParseBraces(ParseField));
            _tokens.Expect(";");
            _scope.Declare(declaration);
            return declaration;
        }

        if (_tokens.Accept("uniform"))
        {
            var uniform = new Uniform(ParseType(allowSampler: true), _tokens.Expect(TokenKind.Word, "the uniform's name"));
            if (!uniform.Type.IsSampler && uniform.Type.Element != "float")
            {
                throw _tokens.Error("a uniform is a sampler, a float or a vector of floats");
            }

            _tokens.Expect(";");
            _scope.Declare(uniform.Name, Storage.Uniform, uniform.Type);
            return uniform;
        }

        bool isConstant = _tokens.Accept("const");
        (GlslType type, string name) = (ParseType(), _tokens.Expect(TokenKind.Word, "a name"));
        if (isConstant)
        {
            _tokens.Expect("=");
            Expr value = _expressions.ParseConstant();
            if (value.Type != type)
            {
                throw _tokens.Error($"expected {type}, but this is {value.Type}");
            }

            _scope.Declare(name, Storage.Constant, type);
            _tokens.Expect(";");
            return new Constant(name, value);
        }

        return _tokens.Accept("(") ? _scope.Nested(() => ParseFunction(type, name))
            : throw _tokens.Error("global variables are outside the subset");
    }

    private Field ParseField()
    {
        var field = new Field(ParseType(), _tokens.Expect(TokenKind.Word, "the member's name"));
        _tokens.Expect(";");
        return field;
    }

    private Function ParseFunction(GlslType result, string name)
    {
        // Each branch of an #if may have its own version of a function.
        if (_branches.Append(-1).Any(branch => _functions.Contains((name, branch))))
        {
            throw _tokens.Error($"{name} is declared twice, and overloading is outside the subset");
        }

        _functions.Add((name, _branches.FirstOrDefault(-1)));
        List<Parameter> parameters = [];
        while (!_tokens.Accept(")"))
        {
            if (parameters.Count > 0)
            {
                _tokens.Expect(",");
            }

            Passing passing = _tokens.Accept("inout") ? Passing.InOut : _tokens.Accept("out") ? Passing.Out : Passing.In;
            var parameter = new Parameter(passing, ParseType(), _tokens.Expect(TokenKind.Word, "the parameter's name"));
            _scope.Declare(parameter.Name, passing == Passing.In ? Storage.Local : Storage.Reference, parameter.Type);
            parameters.Add(parameter);
        }

        _result = result;
        return _scope.Functions[name] = new Function(result, name, parameters, ParseBraces(ParseStatement));
    }

    private GlslType ParseType(bool allowSampler = false)
    {
        GlslType type = _scope.Type(_tokens.Next.Text) ?? throw _tokens.Unexpected("a type of the subset");
        if (type.IsSampler && !allowSampler)
        {
            throw _tokens.Error("a sampler can only be a uniform");
        }

        _tokens.Take();
        return type;
    }
}
