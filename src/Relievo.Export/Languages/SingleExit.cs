using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>
/// Gives a function one <c>return</c>, at its end. FXC takes the result of a function that returns from within a branch for
/// uninitialised (warning X4000), which fails a build that has warnings as errors.
/// <code>
/// if (a) { return x; }          if (a) { result = x; }
/// rest                     →    else { rest }
///
/// for (…) { return x; }         for (…) { result = x; returned = true; break; }
/// rest                     →    if (!returned) { rest }
/// </code>
/// </summary>
internal sealed class SingleExit
{
    private static readonly Identifier Returned = new("reliefReturned", Storage.Local, GlslType.Bool);

    private readonly Identifier _result;
    private bool _usesFlag;

    private SingleExit(GlslType type) => _result = new("reliefResult", Storage.Local, type);

    public static IReadOnlyList<Node> Apply(IReadOnlyList<Node> nodes) => Rewrite(nodes, node =>
        node is Function function && function.Subtree().Any(part => part is If or Loop && Returns(part))
            ? [new SingleExit(function.Result).Lower(function)]
            : null);

    private static bool Returns(Node node) => node.Subtree().Any(part => part is Return);

    // The variables of an #if may be used after its #endif, so they cannot move into a block.
    private static bool Declares(Node node) => node is Local || (node is Conditional && node.Children.Any(Declares));

    private Function Lower(Function function)
    {
        List<Node> body = Lower(function.Body, inLoop: false, followed: false);
        if (_usesFlag)
        {
            body.Insert(0, new Local(Returned.Type, Returned.Name, new Literal("false", GlslType.Bool)));
        }

        if (function.Result != GlslType.Void)
        {
            body.Insert(0, new Local(_result.Type, _result.Name, null));
            body.Add(new Return(_result));
        }

        return function with { Body = body };
    }

    /// <param name="block">Statements.</param>
    /// <param name="inLoop">Whether a loop encloses them.</param>
    /// <param name="followed">Whether there is code after the block that a return must skip.</param>
    private List<Node> Lower(IReadOnlyList<Node> block, bool inLoop, bool followed)
    {
        List<Node> before = [.. block.TakeWhile(node => !Returns(node))];
        if (before.Count == block.Count)
        {
            return before;
        }

        // The first statement that holds a return, and those after it.
        Node exit = block[before.Count];
        Node[] rest = [.. block.Skip(before.Count + 1)];
        List<Node> lowered = exit switch
        {
            Return statement => LowerReturn(statement, inLoop, followed),
            If { Then: [.., Return], Else: [] } guard when !inLoop =>
                [guard with { Then = Lower(guard.Then, inLoop, followed), Else = Lower(rest, inLoop, followed) }],
            Conditional conditional when !inLoop && rest.Length > 0 && Declares(conditional) =>
                [WithElse(conditional).WithBlocks(body => Lower([.. body, .. rest], inLoop, followed))],
            _ => SkipRestIfReturned(exit, rest, inLoop, followed),
        };
        return [.. before, .. lowered];
    }

    private static Conditional WithElse(Conditional conditional) =>
        conditional.Branches[^1].Condition is null ? conditional
            : conditional with { Branches = [.. conditional.Branches, new(null, [])] };

    private List<Node> LowerReturn(Return statement, bool inLoop, bool followed)
    {
        List<Node> steps = [];
        if (statement.Value is not null)
        {
            steps.Add(new Assignment(_result, "=", statement.Value)
            {
                Comments = statement.Comments,
                AfterBlankLine = statement.AfterBlankLine,
                TrailingComment = statement.TrailingComment,
            });
        }

        if (followed)
        {
            _usesFlag = true;
            steps.Add(new Assignment(Returned, "=", new Literal("true", GlslType.Bool)));
        }

        if (inLoop)
        {
            steps.Add(new Jump("break"));
        }

        return steps;
    }

    // Within a loop, a return has become a break, which skips the rest by itself unless it only ends an inner loop.
    private List<Node> SkipRestIfReturned(Node exit, Node[] rest, bool inLoop, bool followed)
    {
        bool testsFlag = inLoop ? exit is Loop : rest.Length > 0;
        Node lowered = exit.WithBlocks(body => Lower(body, inLoop || exit is Loop, followed || testsFlag));
        List<Node> after = Lower(rest, inLoop, followed);
        if (!testsFlag)
        {
            return [lowered, .. after];
        }

        if (inLoop)
        {
            return [lowered, new If(Returned, [new Jump("break")], []), .. after];
        }

        return [lowered, new If(new Unary("!", Returned), after, [])];
    }
}
