using static Relievo.Syntax;

namespace Relievo;

/// <summary>
/// The types of GLSL's operators and functions, by the rules of ES 300, which converts nothing by itself. Null is a wrong use.
/// </summary>
internal static class ShaderTypeRules
{
    /// <summary>The operator that each of GLSL's functions for comparing vectors stands for.</summary>
    public static IReadOnlyDictionary<string, string> Comparisons { get; } = new Dictionary<string, string>
    {
        ["lessThan"] = "<",
        ["lessThanEqual"] = "<=",
        ["greaterThan"] = ">",
        ["greaterThanEqual"] = ">=",
        ["equal"] = "==",
        ["notEqual"] = "!=",
    };

    /// <summary>How tightly a binary operator binds; 0 for any other token.</summary>
    public static int Precedence(string symbol) => symbol switch
    {
        "*" or "/" or "%" => 10,
        "+" or "-" => 9,
        "<<" or ">>" => 8,
        "<" or ">" or "<=" or ">=" => 7,
        "==" or "!=" => 6,
        "&" => 5,
        "^" => 4,
        "|" => 3,
        "&&" => 2,
        "||" => 1,
        _ => 0,
    };

    public static GlslType OfNumber(string literal)
    {
        bool isHexadecimal = literal.StartsWith("0x", StringComparison.Ordinal);
        if (!isHexadecimal && literal.AsSpan().ContainsAny('.', 'e', 'E'))
        {
            return GlslType.Float;
        }

        return literal.EndsWith('u') ? new GlslType("uint") : GlslType.Int;
    }

    public static GlslType? OfSwizzle(GlslType vector, string components)
    {
        bool exist = components.All("xyzw"[..vector.Size].Contains) || components.All("rgba"[..vector.Size].Contains);
        return vector.Size > 1 && components.Length <= 4 && exist ? vector with { Size = components.Length } : null;
    }

    public static GlslType? OfOperator(GlslType left, string symbol, GlslType right) => symbol switch
    {
        "&&" or "||" => left == GlslType.Bool && right == left ? left : null,
        "==" or "!=" => left == right && !left.IsStruct ? GlslType.Bool : null,
        "<" or ">" or "<=" or ">=" => left == right && left is { IsNumeric: true, Size: 1 } ? GlslType.Bool : null,
        "<<" or ">>" => left.IsInteger && right.IsInteger && (right.Size == 1 || right.Size == left.Size) ? left : null,
        "%" or "&" or "|" or "^" => left.IsInteger ? Widest(left, right) : null,
        _ => Widest(left, right),
    };

    public static GlslType? OfBuiltIn(string name, GlslType[] types) => (name, types) switch
    {
        (_, [{ IsSampler: true } sampler, .. var rest]) => OfTextureRead(name, sampler, rest),
        ("abs" or "sign", [_]) or ("min" or "max", [_, _]) or ("clamp", [_, _, _]) => Widest(types),
        ("floor" or "ceil" or "round" or "trunc" or "fract" or "sqrt" or "inversesqrt" or "exp" or "exp2" or "log" or "log2"
            or "sin" or "cos" or "tan" or "asin" or "acos" or "atan" or "radians" or "degrees" or "normalize"
            or "dFdx" or "dFdy" or "fwidth", [{ Element: "float" }]) => types[0],
        ("mix", [{ Element: "float" } a, var b, { Element: "bool" } choice]) => a == b && a.Size == choice.Size ? a : null,
        ("pow" or "atan" or "step" or "mod" or "reflect", [{ Element: "float" }, _])
            or ("mix" or "smoothstep", [{ Element: "float" }, _, _]) => Widest(types),
        ("cross", [{ Element: "float", Size: 3 } a, var b]) when a == b => a,
        ("length", [{ Element: "float" }]) => GlslType.Float,
        ("dot" or "distance", [{ Element: "float" } a, var b]) when a == b => GlslType.Float,
        ("any" or "all", [{ Element: "bool", Size: > 1 }]) => GlslType.Bool,
        ("not", [{ Element: "bool", Size: > 1 } vector]) => vector,
        (_, [{ Size: > 1 } a, var b]) when a == b && Comparisons.ContainsKey(name) => a with { Element = "bool" },
        _ => null,
    };

    /// <summary>Whether the arguments make a scalar or a vector: one to convert or to repeat, or each component once.</summary>
    public static bool Constructs(GlslType type, IReadOnlyList<Expr> arguments) =>
        arguments.Select(argument => argument.Type).Append(type).All(each => each.IsNumeric || each.Element == "bool")
        && (arguments is [{ Type.Size: 1 }] || arguments.Sum(argument => argument.Type.Size) == type.Size);

    private static GlslType? OfTextureRead(string name, GlslType sampler, GlslType[] rest)
    {
        int size = sampler == GlslType.ArraySampler ? 3 : 2;
        var uv = new GlslType("float", size);
        var texel = new GlslType("int", size);
        var gradient = new GlslType("float", 2);
        GlslType[]? wanted = name switch
        {
            "textureSize" => [GlslType.Int],
            "textureLod" => [uv, GlslType.Float],
            "textureGrad" => [uv, gradient, gradient],
            "textureGather" => rest.Length == 1 ? [uv] : [uv, GlslType.Int],
            "texelFetch" => [texel, GlslType.Int],
            _ => null,
        };
        if (wanted is null || !rest.SequenceEqual(wanted))
        {
            return null;
        }

        return name == "textureSize" ? texel : new("float", 4);
    }

    // Scalars mix with vectors of one size.
    private static GlslType? Widest(params GlslType[] types)
    {
        GlslType widest = types.MaxBy(type => type.Size);
        return widest.IsNumeric && types.All(type => type == widest || type == widest with { Size = 1 }) ? widest : null;
    }
}
