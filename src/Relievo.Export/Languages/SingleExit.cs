using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>
/// Gives a function one <c>return</c>, at its end. FXC takes the result of a function that returns from within a branch for
/// uninitialised (warning X4000), which fails a build that has warnings as errors.
/// </summary>
internal sealed class SingleExit
{
    private static readonly Identifier Returned = new("reliefReturned", Storage.Local, GlslType.Bool);

    private readonly Identifier _result;
    private bool _usesFlag;

    private SingleExit(GlslType type) => _result = new("reliefResult", Storage.Local, type);

    public static IReadOnlyList<Node> Apply(IReadOnlyList<Node> nodes) => Rewrite(nodes, node =>
        node is Function function && function.Parts().Any(part => part is If or Loop && Returns(part))
            ? [new SingleExit(function.Result).Lower(function)]
            : null);

    private static bool Returns(Node node) => node.Parts().Any(part => part is Return);

    // Its variables may be used after the #endif, so they cannot move into a block.
    private static bool Declares(Node node) => node is Local || (node is Conditional && node.Children.Any(Declares));

    private Function Lower(Function function)
    {
        List<Node> body = Lower(function.Body, inLoop: false, followed: false);
        Node[] flag = _usesFlag ? [new Local(Returned.Type, Returned.Name, new Literal("false", GlslType.Bool))] : [];
        return function with
        {
            Body = function.Result == GlslType.Void ? [.. flag, .. body]
                : [new Local(_result.Type, _result.Name, null), .. flag, .. body, new Return(_result)],
        };
    }

    /// <param name="block">Statements.</param>
    /// <param name="inLoop">Whether a loop encloses them.</param>
    /// <param name="followed">Whether there is code after the block that a return must pass over.</param>
    private List<Node> Lower(IReadOnlyList<Node> block, bool inLoop, bool followed)
    {
        List<Node> before = [.. block.TakeWhile(node => !Returns(node))];
        if (before.Count == block.Count)
        {
            return before;
        }

        (Node exit, Node[] rest) = (block[before.Count], [.. block.Skip(before.Count + 1)]);
        return [.. before, .. exit switch
        {
            Return statement => Leave(statement, inLoop, followed),
            If { Then: [.., Return], Else: [] } guard when !inLoop =>
                [guard with { Then = Lower(guard.Then, inLoop, followed), Else = Lower(rest, inLoop, followed) }],
            Conditional conditional when !inLoop && rest.Length > 0 && Declares(conditional) =>
                [WithElse(conditional).WithBlocks(body => Lower([.. body, .. rest], inLoop, followed))],
            _ => PassOver(exit, rest, inLoop, followed),
        }];
    }

    private static Conditional WithElse(Conditional conditional) =>
        conditional.Branches[^1].Condition is null ? conditional
            : conditional with { Branches = [.. conditional.Branches, new(null, [])] };

    private List<Node> Leave(Return statement, bool inLoop, bool followed)
    {
        _usesFlag |= followed;
        Node? store = statement.Value is null ? null : new Assignment(_result, "=", statement.Value)
        {
            Comments = statement.Comments,
            Spaced = statement.Spaced,
            Remark = statement.Remark,
        };
        Node?[] steps =
        [
            store,
            followed ? new Assignment(Returned, "=", new Literal("true", GlslType.Bool)) : null,
            inLoop ? new Jump("break") : null,
        ];
        return [.. steps.OfType<Node>()];
    }

    // Within a loop, a return has become a break, which passes over the rest by itself unless it only ends an inner loop.
    private List<Node> PassOver(Node exit, Node[] rest, bool inLoop, bool followed)
    {
        bool tested = inLoop ? exit is Loop : rest.Length > 0;
        Node lowered = exit.WithBlocks(body => Lower(body, inLoop || exit is Loop, followed || tested));
        List<Node> after = Lower(rest, inLoop, followed);
        return !tested ? [lowered, .. after]
            : inLoop ? [lowered, new If(Returned, [new Jump("break")], []), .. after]
            : [lowered, new If(new Unary("!", Returned), after, [])];
    }
}
