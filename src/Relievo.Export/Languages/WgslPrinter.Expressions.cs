using static Relievo.Syntax;

namespace Relievo.Export;

internal sealed partial class WgslPrinter
{
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["inversesqrt"] = "inverseSqrt",
        ["dFdx"] = "dpdx",
        ["dFdy"] = "dpdy",
    };

    // Those of the specification's keywords and reserved words that GLSL leaves free, and what this printer itself calls.
    private static readonly HashSet<string> Reserved =
    [
        .. Renamed.Values, .. """
            abstract alias alignas alignof array as async atan2 auto await become catch compile concept constexpr continuing crate
            debugger decltype delete diagnostic enable explicit export extends fallthrough final finally fn friend from get impl
            implements import instanceof let loop macro match meta mod module move mut mutable new nil noexcept null of operator
            override package pass premerge priv protected ptr pub ref register require requires sampler select self set shared
            snorm std super target throw trait try type typeid typename typeof unless unorm unsafe unsized use var virtual wgsl
            where with yield
            """.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries),
    ];

    protected override string Print(Expr expr) => expr switch
    {
        Identifier { Storage: Storage.Reference } pointer => $"(*{Name(pointer.Name)})",
        Identifier { Storage: Storage.Uniform, Type.IsSampler: false } uniform when _bound => $"{BlockName}.{uniform.Name}",
        Parenthesised { Inner: Ternary choice } => Print(choice),
        Ternary choice =>
            $"select({PrintArguments([choice.Else.Unwrapped(), choice.Then.Unwrapped(), choice.Condition.Unwrapped()])})",
        Binary binary => PrintBinary(binary),
        Construction made =>
            $"{Print(made.Type)}({PrintArguments(made.Arguments.Select(argument => Converted(argument, made)))})",
        BuiltInCall { Arguments: [{ Type.IsSampler: true }, ..] } read => PrintTextureRead(read),
        BuiltInCall call => PrintBuiltIn(call),
        Call call => PrintCall(call),
        _ => base.Print(expr),
    };

    protected override string Print(GlslType type) => (type.Element, type.Size) switch
    {
        ("float" or "int" or "uint", 1) => $"{type.Element[0]}32",
        (_, 1) => type.Element,
        ("bool", _) => $"vec{type.Size}<bool>",
        _ => $"vec{type.Size}{type.Element[0]}",
    };

    protected override bool IsReserved(string word) => Reserved.Contains(word);

    // A vector converts another whole vector, but is built only from components of its own type.
    private static Expr Converted(Expr argument, Construction made)
    {
        bool isComponent = !made.Type.IsStruct && argument.Type.Size != made.Type.Size;
        return isComponent ? As(argument, made.Type with { Size = argument.Type.Size }) : argument;
    }

    private static Expr As(Expr value, GlslType type) => value.Type == type ? value : new Construction(type, [value]);

    // In f(a < b, c > d), WGSL would take "a < b, c >" for a template.
    private string PrintArguments(IEnumerable<Expr> arguments)
    {
        List<Expr> all = [.. arguments];
        return Print(all.Select((argument, index) =>
            index < all.Count - 1 && argument is Binary { Type.Element: "bool" } ? new Parenthesised(argument) : argument));
    }

    private string PrintCall(Call call)
    {
        IEnumerable<string> arguments = call.Arguments.Select((argument, index) => (call.Passings[index], argument) switch
        {
            (Passing.In, Binary { Type.Element: "bool" }) => Operand(argument),
            (Passing.In, Identifier { Storage: Storage.Reference } pointer) => "*" + Name(pointer.Name),
            (Passing.In, _) => Print(argument),
            (_, Identifier { Storage: Storage.Reference } pointer) => Name(pointer.Name),
            _ => "&" + Print(argument),
        });
        return $"{call.Name}({string.Join(", ", arguments)})";
    }

    // WGSL gives the bitwise and the logical operators no precedence over each other, and only arithmetic mixes scalars with
    // vectors.
    private string PrintBinary(Binary binary)
    {
        (Expr left, string symbol, Expr right, GlslType type) = binary;
        return symbol switch
        {
            "<<" or ">>" when right is Literal && left.Type.Size == 1 => $"{Operand(left)} {symbol} {Print(right)}",
            "<<" or ">>" => $"{Operand(left)} {symbol} {Operand(As(right, new GlslType("uint", left.Type.Size)))}",
            "&" or "|" or "^" => $"{Operand(As(left, type))} {symbol} {Operand(As(right, type))}",
            "==" when left.Type.Size > 1 => $"all({Side(left)} == {Side(right)})",
            "!=" when left.Type.Size > 1 => $"any({Side(left)} != {Side(right)})",
            _ => $"{Side(left)} {symbol} {Side(right)}",
        };

        // In a < b >> c, WGSL would take "a < b >" for a template.
        string Side(Expr side) => (symbol, (side as Binary)?.Operator) switch
        {
            ("||", "&&") or (_, "<<" or ">>") => Operand(side),
            ("==" or "!=", _) when side.Type == GlslType.Bool => Operand(side),
            _ => Print(side),
        };
    }

    private string PrintBuiltIn(BuiltInCall call) => (call.Name, call.Arguments) switch
    {
        ("atan", [_, _]) => $"atan2({Print(call.Arguments)})",
        ("mix", [_, _, { Type.Element: "bool" }]) => $"select({Print(call.Arguments)})",
        ("not", [var vector]) => $"(!{Operand(vector)})",

        // WGSL's % rounds towards zero.
        ("mod", [var x, var y]) => $"({Operand(x)} - {Operand(y)} * floor({Operand(x)} / {Operand(y)}))",
        (_, [var a, var b]) when ShaderTypeRules.Comparisons.TryGetValue(call.Name, out string? symbol) =>
            $"({Operand(a)} {symbol} {Operand(b)})",
        ("min" or "max" or "clamp" or "step" or "smoothstep", _) =>
            $"{call.Name}({Print(call.Arguments.Select(argument => As(argument, call.Type)))})",
        _ => $"{Renamed.GetValueOrDefault(call.Name, call.Name)}({Print(call.Arguments)})",
    };

    private string PrintTextureRead(BuiltInCall read)
    {
        string map = Print(read.Arguments[0].Unwrapped());
        Expr[] rest = [.. read.Arguments.Skip(1)];
        if (read.Name == "textureSize")
        {
            string size = $"vec2i(textureDimensions({map}, {Print(rest)}))";
            return read.Type.Size == 2 ? size : $"vec3i({size}, i32(textureNumLayers({map})))";
        }

        string coordinates = PrintCoordinates(rest[0].Unwrapped());
        string sampler = _bound ? TextureBinding.SamplerOf(map) : map + "_sampler";

        // The mip level, the gradients or the channel.
        string extra = Print(rest.Skip(1));
        return read.Name switch
        {
            "texelFetch" => $"textureLoad({map}, {coordinates}, {extra})",
            "textureLod" => $"textureSampleLevel({map}, {sampler}, {coordinates}, {extra})",
            "textureGrad" => $"textureSampleGrad({map}, {sampler}, {coordinates}, {extra})",
            _ => $"textureGather({(extra.Length == 0 ? "0" : extra)}, {map}, {sampler}, {coordinates})",
        };
    }

    // The layer of an array is an argument of its own, and an integer. GLSL rounds it.
    private string PrintCoordinates(Expr coordinates)
    {
        if (coordinates.Type.Size == 2)
        {
            return Print(coordinates);
        }

        (Expr uv, Expr layer) = SplitLayer(coordinates);
        string index = layer.Type == GlslType.Int ? Print(layer) : $"i32({Operand(layer)} + 0.5)";
        return $"{Print(uv)}, {index}";
    }

    private static (Expr Uv, Expr Layer) SplitLayer(Expr coordinates)
    {
        GlslType pair = coordinates.Type with { Size = 2 };
        GlslType scalar = coordinates.Type with { Size = 1 };
        if (coordinates is Construction { Arguments: [{ Type.Size: 2 } uv, var layer] })
        {
            return (As(uv, pair), As(layer, scalar));
        }

        Expr whole = coordinates is Binary or Unary ? new Parenthesised(coordinates) : coordinates;
        return (new MemberAccess(whole, "xy", pair), new MemberAccess(whole, "z", scalar));
    }
}
