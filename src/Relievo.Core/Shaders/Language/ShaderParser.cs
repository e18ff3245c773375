using static Relievo.Syntax;

namespace Relievo;

/// <summary>
/// A recursive-descent parser for the subset of GLSL that the library keeps to: what HLSL, WGSL and Godot's language can all say.
/// This part reads lists of nodes, with their comments and directives, and the declarations.
/// </summary>
internal sealed partial class ShaderParser
{
    // Stands for the code outside every #if, where a branch would be given by the position of its directive.
    private const int NoBranch = -1;

    private readonly ShaderTokens _tokens;
    private readonly ShaderScope _scope = new();
    private readonly ShaderExpressionParser _expressions;

    // The #if branches that are open, each as the position of its directive.
    private readonly Stack<int> _branches = [];

    // The functions so far, each with the innermost branch that it stands in.
    private readonly HashSet<(string Name, int Branch)> _functions = [];

    private ShaderParser(ShaderTokens tokens)
    {
        _tokens = tokens;
        _expressions = new ShaderExpressionParser(tokens, _scope);
    }

    /// <exception cref="ShaderSyntaxException">The source is wrong, or outside the subset.</exception>
    public static IReadOnlyList<Node> Parse(string source, string file)
    {
        var parser = new ShaderParser(new ShaderTokens(ShaderIncludes.Lines(source, file)));
        List<Node> nodes = parser.ParseList(parser.ParseDeclaration);
        if (parser._tokens.Next.Kind != TokenKind.End)
        {
            throw parser._tokens.Error($"nothing opens this {parser._tokens.Next.Text}");
        }

        return nodes;
    }

    // Adds to the nodes each paragraph of comments that a blank line ends. Returns the rest, which belong to the next node.
    private static (List<string> Comments, bool AfterBlankLine) SplitComments(
        IEnumerable<string> lines, SourceLine at, List<Node> nodes)
    {
        List<string> paragraph = [];
        bool afterBlankLine = false;
        foreach (string line in lines)
        {
            if (line.Length > 0)
            {
                paragraph.Add(line);
                continue;
            }

            if (paragraph.Count > 0)
            {
                nodes.Add(new CommentBlock { Comments = paragraph, AfterBlankLine = afterBlankLine, Line = at });
            }

            paragraph = [];
            afterBlankLine = true;
        }

        return (paragraph, afterBlankLine);
    }

    // Reads up to whatever closes the list.
    private List<Node> ParseList(Func<Node> parseOne)
    {
        List<Node> nodes = [];
        while (true)
        {
            ShaderToken first = _tokens.Next;
            if (first.Kind == TokenKind.End || first.Text is "}" or "#elif" or "#else" or "#endif")
            {
                // No node follows, so the last paragraph of comments stands alone too.
                SplitComments([.. first.LeadingComments, ""], first.Line, nodes);
                return nodes;
            }

            (List<string> comments, bool afterBlankLine) = SplitComments(first.LeadingComments, first.Line, nodes);
            int start = _tokens.Position;
            Node node = first.Kind == TokenKind.Directive ? ParseDirective(parseOne) : parseOne();
            if (!node.Children.Any())
            {
                comments.AddRange(CommentsWithin(start));
            }

            nodes.Add(node with
            {
                Line = first.Line,
                AfterBlankLine = afterBlankLine,
                Comments = comments,
                TrailingComment = _tokens[_tokens.Position - 1].TrailingComment,
            });
        }
    }

    // A printer breaks a long statement in places of its own, so the comments between its lines move above it.
    private List<string> CommentsWithin(int start)
    {
        List<string> comments = [];
        for (int position = start + 1; position < _tokens.Position; position++)
        {
            if (_tokens[position - 1].TrailingComment is string trailing)
            {
                comments.Add(trailing);
            }

            comments.AddRange(_tokens[position].LeadingComments.Where(line => line.Length > 0));
        }

        return comments;
    }

    private List<Node> ParseBraces(Func<Node> parseOne)
    {
        ShaderToken open = _tokens.Next;
        _tokens.Expect("{");
        List<Node> nodes = ParseList(parseOne);
        _tokens.Expect("}");
        if (open.TrailingComment is string comment)
        {
            nodes.Insert(0, new CommentBlock { Comments = [comment], Line = open.Line });
        }

        return nodes;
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
        if (_tokens.Next is { Text: "(", TouchesPrevious: true })
        {
            while (!_tokens.Accept(")"))
            {
                _tokens.Take();
            }

            _tokens.Expect(TokenKind.LineEnd, "no body for a macro with parameters");
            _scope.DebugHooks.Add(name);
            return new DebugHook();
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
        if (branches is [{ Condition: Unary { Operand: Defined macro } } only])
        {
            // An #ifndef round the definition of the same macro gives that macro a default.
            if (only.Body is [DebugHook] && _scope.DebugHooks.Contains(macro.Name))
            {
                return new DebugHook();
            }

            if (only.Body.SelectMany(node => node.Subtree()).OfType<Define>().Any(define => define.Name == macro.Name))
            {
                return new Option(macro.Name, only.Body);
            }
        }

        return new Conditional(branches);
    }

    private void EndDirective() => _tokens.Expect(TokenKind.LineEnd, "the end of the line");

    private Node ParseDeclaration()
    {
        if (_tokens.Accept("struct"))
        {
            return ParseStruct();
        }

        if (_tokens.Accept("uniform"))
        {
            return ParseUniform();
        }

        bool isConstant = _tokens.Accept("const");
        GlslType type = ParseType();
        string name = _tokens.Expect(TokenKind.Word, "a name");
        if (isConstant)
        {
            return ParseConstant(type, name);
        }

        if (!_tokens.Accept("("))
        {
            throw _tokens.Error("global variables are outside the subset");
        }

        return _scope.Nested(() => ParseFunction(type, name));
    }

    private Struct ParseStruct()
    {
        var declaration = new Struct(_tokens.Expect(TokenKind.Word, "the struct's name"), ParseBraces(ParseField));
        _tokens.Expect(";");
        _scope.Declare(declaration);
        return declaration;
    }

    private Uniform ParseUniform()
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

    private Constant ParseConstant(GlslType type, string name)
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

    private Field ParseField()
    {
        var field = new Field(ParseType(), _tokens.Expect(TokenKind.Word, "the member's name"));
        _tokens.Expect(";");
        return field;
    }

    private Function ParseFunction(GlslType result, string name)
    {
        // Each branch of an #if may have its own version of a function.
        if (_branches.Append(NoBranch).Any(branch => _functions.Contains((name, branch))))
        {
            throw _tokens.Error($"{name} is declared twice, and overloading is outside the subset");
        }

        _functions.Add((name, _branches.FirstOrDefault(NoBranch)));
        List<Parameter> parameters = [];
        while (!_tokens.Accept(")"))
        {
            if (parameters.Count > 0)
            {
                _tokens.Expect(",");
            }

            Passing passing = ParsePassing();
            var parameter = new Parameter(passing, ParseType(), _tokens.Expect(TokenKind.Word, "the parameter's name"));
            _scope.Declare(parameter.Name, passing == Passing.In ? Storage.Local : Storage.Reference, parameter.Type);
            parameters.Add(parameter);
        }

        _result = result;
        var function = new Function(result, name, parameters, ParseBraces(ParseStatement));
        _scope.Functions[name] = function;
        return function;
    }

    private Passing ParsePassing()
    {
        if (_tokens.Accept("inout"))
        {
            return Passing.InOut;
        }

        return _tokens.Accept("out") ? Passing.Out : Passing.In;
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
