using System.Globalization;
using static Relievo.Syntax;

namespace Relievo;

/// <summary>Decides the preprocessor's conditions as far as what is known of the macros allows.</summary>
/// <param name="known">The values that each macro can have. Any other macro can have any value.</param>
internal sealed class ShaderConditions(IReadOnlyDictionary<string, IReadOnlyList<int>> known)
{
    private static readonly Literal True = new("1", GlslType.Int), False = new("0", GlslType.Int);

    /// <summary>The macros whose being defined or not is known.</summary>
    public Func<string, bool?> IsDefined { get; init; } = _ => null;

    /// <summary>The value of an integer expression, if it can have only one.</summary>
    public int? Value(Expr expr)
    {
        string[] names = [.. expr.Subtree().OfType<Identifier>().Select(name => name.Name).Distinct()];
        if (!names.All(known.ContainsKey))
        {
            return null;
        }

        // Every combination of the macros' values.
        IEnumerable<Dictionary<string, int>> cases = [[]];
        foreach (string name in names)
        {
            cases = cases.SelectMany(each => known[name].Select(value => new Dictionary<string, int>(each) { [name] = value }));
        }

        return cases.Select(each => Evaluate(expr, each)).Distinct().ToList() is [int only] ? only : null;
    }

    /// <summary>
    /// What is left of an <c>#if</c> without the branches that cannot be taken, and the tests that cannot fail.
    /// </summary>
    public IReadOnlyList<Node> Resolve(Conditional conditional)
    {
        List<Branch> kept = [];
        foreach (Branch branch in conditional.Branches)
        {
            Expr condition = branch.Condition is null ? True : Simplify(branch.Condition);
            if (condition == True)
            {
                kept.Add(branch with { Condition = null });
                break;
            }

            if (condition != False)
            {
                kept.Add(branch with { Condition = condition });
            }
        }

        while (kept is [.., { Body: [] }])
        {
            kept.RemoveAt(kept.Count - 1);
        }

        return kept switch
        {
            [] => [],
            [{ Condition: null } always] => always.Body,
            [{ Body: [], Condition: Expr test }, { Condition: null } otherwise] =>
                [conditional with { Branches = [otherwise with { Condition = Negation(test) }] }],
            _ => [conditional with { Branches = kept }],
        };
    }

    private static Expr Negation(Expr test) => test switch
    {
        Unary { Operator: "!" } negated => negated.Operand.Unwrapped(),
        Binary { Operator: "==" or "!=" } equality => equality with { Operator = equality.Operator == "==" ? "!=" : "==" },
        _ => new Unary("!", test is Binary ? new Parenthesised(test) : test),
    };

    private Expr Simplify(Expr condition)
    {
        if (Value(condition) is int value)
        {
            return value != 0 ? True : False;
        }

        switch (condition)
        {
            case Parenthesised { Inner: Binary { Operator: "&&" or "||" } or Unary } outer:
                Expr inner = Simplify(outer.Inner);
                return inner is Binary ? new Parenthesised(inner) : inner;
            case Unary { Operator: "!" } negation:
                return SimplifyNot(negation);
            case Binary { Operator: "&&" or "||" } logical:
                return SimplifyLogical(logical);
            default:
                return condition;
        }
    }

    private Expr SimplifyNot(Unary negation)
    {
        Expr operand = Simplify(negation.Operand);
        if (operand == True)
        {
            return False;
        }

        return operand == False ? True : new Unary("!", operand);
    }

    private Expr SimplifyLogical(Binary logical)
    {
        Expr left = Simplify(logical.Left);
        Expr right = Simplify(logical.Right);

        // One value decides the result whatever the other operand is, and the opposite value leaves it to that operand.
        Expr decisive = logical.Operator == "&&" ? False : True;
        Expr neutral = logical.Operator == "&&" ? True : False;
        if (left == decisive || right == decisive)
        {
            return decisive;
        }

        if (left == neutral)
        {
            return right;
        }

        return right == neutral ? left : logical with { Left = left, Right = right };
    }

    private int? Evaluate(Expr expr, Dictionary<string, int> macros) => expr switch
    {
        Literal literal => int.TryParse(literal.Text, CultureInfo.InvariantCulture, out int value) ? value : null,
        Identifier name => macros[name.Name],
        Defined test => IsDefined(test.Name) is bool isDefined ? Bit(isDefined) : null,
        Parenthesised outer => Evaluate(outer.Inner, macros),
        Ternary choice when Evaluate(choice.Condition, macros) is int test =>
            Evaluate(test != 0 ? choice.Then : choice.Else, macros),
        Unary unary when Evaluate(unary.Operand, macros) is int a =>
            unary.Operator switch { "!" => Bit(a == 0), "-" => -a, _ => ~a },
        Binary binary when (Evaluate(binary.Left, macros), Evaluate(binary.Right, macros)) is (int a, int b) =>
            Apply(a, binary.Operator, b),
        _ => null,
    };

    private static int? Apply(int a, string symbol, int b) => symbol switch
    {
        "||" => Bit(a != 0 || b != 0),
        "&&" => Bit(a != 0 && b != 0),
        "==" => Bit(a == b),
        "!=" => Bit(a != b),
        "<" => Bit(a < b),
        "<=" => Bit(a <= b),
        ">" => Bit(a > b),
        ">=" => Bit(a >= b),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "&" => a & b,
        "|" => a | b,
        _ => null,
    };

    private static int Bit(bool value) => value ? 1 : 0;
}
