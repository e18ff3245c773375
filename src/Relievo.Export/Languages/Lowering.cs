using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>Rewrites of the syntax tree that more than one language needs.</summary>
internal static class Lowering
{
    /// <summary>
    /// Turns <c>?:</c> into <c>if</c> where it chooses between structs or reads of textures. HLSL's <c>?:</c> and WGSL's
    /// <c>select</c> take no structs, and evaluate both sides.
    /// </summary>
    public static IReadOnlyList<Node> TernariesToBranches(IReadOnlyList<Node> nodes)
    {
        HashSet<string> readers = ShaderReach.TextureReaders(nodes);
        IReadOnlyList<Node> lowered = Rewrite(nodes, node => node switch
        {
            Local { Value: Expr value } local when NeedsBranch(value) =>
            [
                local with { Value = null },
                Store(value, side => new Assignment(new Identifier(local.Name, Storage.Local, local.Type), "=", side)),
            ],
            Assignment { Value: Expr value } assignment when NeedsBranch(value) =>
                [Store(value, side => new Assignment(assignment.Target, assignment.Operator, side))],
            Return { Value: Expr value } when NeedsBranch(value) => [Store(value, side => new Return(side))],
            _ => null,
        });

        foreach (Node node in lowered.SelectMany(each => each.Subtree()))
        {
            if (node.Expressions.SelectMany(expr => expr.Subtree()).Any(expr => expr is Ternary { Type.IsStruct: true }))
            {
                throw new ShaderSyntaxException(node.Line, "a choice between structs must be all that is assigned or returned");
            }
        }

        return lowered;

        bool NeedsBranch(Expr value) => value.Unwrapped() is Ternary choice
            && (choice.Type.IsStruct || ReadsTexture(choice.Then) || ReadsTexture(choice.Else));

        bool ReadsTexture(Expr value) => value.Subtree().Any(part => ShaderReach.ReadsTexture(part, readers));

        // The statement that stores a value, or an if with such a statement for each side of the value's ?:.
        Node Store(Expr value, Func<Expr, Node> store)
        {
            if (!NeedsBranch(value))
            {
                return store(value.Unwrapped());
            }

            var choice = (Ternary)value.Unwrapped();
            return new If(choice.Condition.Unwrapped(), [Store(choice.Then, store)], [Store(choice.Else, store)]);
        }
    }
}
