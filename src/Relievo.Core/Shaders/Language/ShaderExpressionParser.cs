using static Relievo.Syntax;

namespace Relievo;

/// <summary>Parses expressions by precedence climbing, and checks their types as it goes.</summary>
internal sealed class ShaderExpressionParser(ShaderTokens tokens, ShaderScope scope)
{
    private bool _inCondition, _inMacro;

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
        RequireNoEffect(then, otherwise);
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
        (_inCondition, _inMacro) = (true, true);
        Expr condition = ParseBinary(1);
        (_inCondition, _inMacro) = (false, false);
        return condition;
    }

    /// <summary>The value of a <c>#define</c> or a global <c>const</c>.</summary>
    public Expr ParseConstant()
    {
        _inMacro = true;
        Expr value = Parse();
        _inMacro = false;
        Require(!value.Parts().Any(part => part is Call or Identifier { Storage: not Storage.Constant }),
            "a constant may use only literals, built-in functions and other constants");
        return value;
    }

    /// <summary>Refuses what cannot be assigned to.</summary>
    public void RequireVariable(Expr target) =>
        Require(target.Root() is { Storage: Storage.Local or Storage.Reference }, "only a function's variables can be changed");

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

    private Expr ParseBinary(int loosest)
    {
        Expr left = ParseUnary();
        while (ShaderTypeRules.Precedence(tokens.Next.Text) is int precedence && precedence >= loosest)
        {
            string symbol = tokens.Take().Text;
            Expr right = ParseBinary(precedence + 1);
            GlslType? type = _inCondition ? GlslType.Int : ShaderTypeRules.OfOperator(left.Type, symbol, right.Type);
            Require(type is not null, $"there is no {left.Type} {symbol} {right.Type}");
            if (symbol is "&&" or "||")
            {
                RequireNoEffect(right);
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
        int size = owner.Type.Size;
        bool isSwizzle = size > 1 && name.Length <= 4 && (name.All("xyzw"[..size].Contains) || name.All("rgba"[..size].Contains));
        GlslType? type = owner.Type.IsStruct ? scope.Member(owner.Type, name)?.Type
            : isSwizzle ? owner.Type with { Size = name.Length } : null;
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
            bool isFloat = !text.StartsWith("0x", StringComparison.Ordinal) && text.AsSpan().ContainsAny('.', 'e', 'E');
            return new Literal(text, isFloat ? GlslType.Float : text.EndsWith('u') ? new("uint") : GlslType.Int);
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

        // The compiler or the host may define a macro.
        Identifier? known = scope.Find(name) ?? (_inMacro ? new(name, Storage.Constant, GlslType.Int) : null);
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
            IReadOnlyList<Node> members = type.IsStruct ? scope.Structs[name][0].Members : [];
            Require(!members.OfType<Conditional>().Any(), $"{name} has members under #if, so it has no constructor");
            Require(type.IsStruct ? members.OfType<Field>().Select(field => field.Type).SequenceEqual(types)
                : ShaderTypeRules.Constructs(type, arguments), $"the subset has no {signature}");
            return new Construction(type, arguments);
        }

        if (scope.Functions.TryGetValue(name, out Function? function))
        {
            Require(function.Parameters.Select(parameter => parameter.Type).SequenceEqual(types), $"there is no {signature}");
            var call = new Call(name, arguments, [.. function.Parameters.Select(parameter => parameter.Passing)],
                function.Result);
            call.Written.ToList().ForEach(RequireVariable);
            return call;
        }

        GlslType? result = ShaderTypeRules.OfBuiltIn(name, types);
        Require(result is not null, $"the subset has no {signature}");
        Require(name != "textureGather" || arguments is [_, _] or [_, _, Literal { Text: "0" or "1" or "2" or "3" }],
            "the channel of textureGather must be written 0, 1, 2 or 3");
        return new BuiltInCall(name, arguments, result!.Value);
    }

    // HLSL's ?:, && and ||, and WGSL's select, evaluate every operand.
    private void RequireNoEffect(params Expr[] operands) => Require(
        !operands.SelectMany(operand => operand.Parts()).OfType<Call>().Any(call => call.Written.Any()),
        "a call that changes its arguments cannot depend on ?:, && or ||; use if");

    private void Require(bool holds, string cause)
    {
        if (!holds)
        {
            throw new ShaderSyntaxException(tokens[tokens.Position - 1].Line, cause);
        }
    }
}
