using static Relievo.Syntax;

namespace Relievo;

/// <summary>Parses expressions by precedence climbing, and checks their types as it goes.</summary>
internal sealed class ShaderExpressionParser(ShaderTokens tokens, ShaderScope scope)
{
    // Within the condition of an #if, where types are not checked.
    private bool _inCondition;

    // Within a condition or a constant, where an undeclared name is taken for a macro of the compiler's or the host's.
    private bool _allowsUndeclared;

    /// <summary>An expression of any type.</summary>
    public Expr Parse()
    {
        Expr condition = ParseBinary(1);
        if (!tokens.Accept("?"))
        {
            return condition;
        }

        Expr then = Parse();
        tokens.Expect(":");
        Expr otherwise = Parse(then.Type);
        Require(condition.Type == GlslType.Bool, $"the condition of ?: is {condition.Type}, not bool");
        RequireNoSideEffect(then, otherwise);
        return new Ternary(condition, then, otherwise);
    }

    public Expr Parse(GlslType wanted)
    {
        Expr value = Parse();
        Require(value.Type == wanted, $"expected {wanted}, but this is {value.Type}");
        return value;
    }

    /// <summary>The condition of an <c>#if</c>, in which every value is an integer.</summary>
    public Expr ParseCondition()
    {
        _inCondition = true;
        _allowsUndeclared = true;
        Expr condition = ParseBinary(1);
        _inCondition = false;
        _allowsUndeclared = false;
        return condition;
    }

    /// <summary>The value of a <c>#define</c> or a global <c>const</c>.</summary>
    public Expr ParseConstant()
    {
        _allowsUndeclared = true;
        Expr value = Parse();
        _allowsUndeclared = false;
        bool varies = value.Subtree().Any(part => part is Call or Identifier { Storage: not Storage.Constant });
        Require(!varies, "a constant may use only literals, built-in functions and other constants");
        return value;
    }

    /// <summary>Refuses what cannot be assigned to.</summary>
    public void RequireVariable(Expr target) => Require(
        target.RootVariable() is { Storage: Storage.Local or Storage.Reference },
        "only a function's variables can be changed");

    public IReadOnlyList<Expr> ParseArguments()
    {
        List<Expr> arguments = [];
        tokens.Expect("(");
        while (!tokens.Accept(")"))
        {
            if (arguments.Count > 0)
            {
                tokens.Expect(",");
            }

            arguments.Add(Parse());
        }

        return arguments;
    }

    private Expr ParseBinary(int minPrecedence)
    {
        Expr left = ParseUnary();
        while (ShaderTypeRules.Precedence(tokens.Next.Text) is int precedence && precedence >= minPrecedence)
        {
            string symbol = tokens.Take().Text;
            Expr right = ParseBinary(precedence + 1);
            GlslType? type = _inCondition ? GlslType.Int : ShaderTypeRules.OfOperator(left.Type, symbol, right.Type);
            Require(type is not null, $"there is no {left.Type} {symbol} {right.Type}");
            if (symbol is "&&" or "||")
            {
                RequireNoSideEffect(right);
            }

            left = new Binary(left, symbol, right, type!.Value);
        }

        return left;
    }

    private Expr ParseUnary()
    {
        if (tokens.Next.Text is "-" or "!" or "~")
        {
            string symbol = tokens.Take().Text;
            Expr operand = ParseUnary();
            GlslType type = operand.Type;
            bool fits = symbol switch { "!" => type == GlslType.Bool, "~" => type.IsInteger, _ => type.IsNumeric };
            Require(fits || _inCondition, $"there is no {symbol}{operand.Type}");
            return new Unary(symbol, operand);
        }

        Expr value = ParsePrimary();
        while (tokens.Next.Text is "." or "[")
        {
            value = tokens.Take().Text == "." ? ParseMember(value) : ParseIndex(value);
        }

        return value;
    }

    private MemberAccess ParseMember(Expr owner)
    {
        string name = tokens.Expect(TokenKind.Word, "a member's name");
        GlslType? type = owner.Type.IsStruct ? scope.Member(owner.Type, name)?.Type : ShaderTypeRules.OfSwizzle(owner.Type, name);
        Require(type is not null, $"{owner.Type} has no member '{name}'");
        return new MemberAccess(owner, name, type!.Value);
    }

    private Indexing ParseIndex(Expr vector)
    {
        Require(vector.Type.Size > 1, "only vectors can be indexed");
        Expr index = Parse(GlslType.Int);
        tokens.Expect("]");
        return new Indexing(vector, index);
    }

    private Expr ParsePrimary()
    {
        if (tokens.Accept("("))
        {
            Expr inner = Parse();
            tokens.Expect(")");
            return new Parenthesised(inner);
        }

        if (tokens.Next.Kind == TokenKind.Number)
        {
            string text = tokens.Take().Text;
            return new Literal(text, ShaderTypeRules.OfNumber(text));
        }

        string name = tokens.Expect(TokenKind.Word, "a value");
        if (name is "true" or "false")
        {
            return new Literal(name, GlslType.Bool);
        }

        if (name == "defined" && _inCondition)
        {
            bool bracketed = tokens.Accept("(");
            var defined = new Defined(tokens.Expect(TokenKind.Word, "a macro's name"));
            Require(!bracketed || tokens.Accept(")"), "expected ')'");
            return defined;
        }

        if (tokens.Next.Text == "(")
        {
            return ParseCall(name);
        }

        Identifier? known = scope.Find(name) ?? (_allowsUndeclared ? new(name, Storage.Constant, GlslType.Int) : null);
        Require(known is not null, $"'{name}' is not declared");
        return known!;
    }

    private Expr ParseCall(string name)
    {
        IReadOnlyList<Expr> arguments = ParseArguments();
        GlslType[] types = [.. arguments.Select(argument => argument.Type)];
        string signature = $"{name}({string.Join(", ", types)})";
        if (scope.Type(name) is GlslType type)
        {
            bool fits = type.IsStruct ? FieldTypes(name).SequenceEqual(types) : ShaderTypeRules.Constructs(type, arguments);
            Require(fits, $"the subset has no {signature}");
            return new Construction(type, arguments);
        }

        if (scope.Functions.TryGetValue(name, out Function? function))
        {
            Require(function.Parameters.Select(parameter => parameter.Type).SequenceEqual(types), $"there is no {signature}");
            Passing[] passings = [.. function.Parameters.Select(parameter => parameter.Passing)];
            var call = new Call(name, arguments, passings, function.Result);
            foreach (Expr written in call.Written)
            {
                RequireVariable(written);
            }

            return call;
        }

        GlslType? result = ShaderTypeRules.OfBuiltIn(name, types);
        Require(result is not null, $"the subset has no {signature}");
        Require(name != "textureGather" || arguments is [_, _] or [_, _, Literal { Text: "0" or "1" or "2" or "3" }],
            "the channel of textureGather must be written 0, 1, 2 or 3");
        return new BuiltInCall(name, arguments, result!.Value);
    }

    // What a struct's constructor takes.
    private IEnumerable<GlslType> FieldTypes(string name)
    {
        IReadOnlyList<Node> members = scope.Structs[name][0].Members;
        Require(!members.OfType<Conditional>().Any(), $"{name} has members under #if, so it has no constructor");
        return members.OfType<Field>().Select(field => field.Type);
    }

    // HLSL's ?:, && and ||, and WGSL's select, evaluate every operand.
    private void RequireNoSideEffect(params Expr[] operands)
    {
        IEnumerable<Call> calls = operands.SelectMany(operand => operand.Subtree()).OfType<Call>();
        Require(!calls.Any(call => call.Written.Any()),
            "a call that changes its arguments cannot depend on ?:, && or ||; use if");
    }

    private void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new ShaderSyntaxException(tokens[tokens.Position - 1].Line, cause);
        }
    }
}
