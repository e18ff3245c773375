using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>Rewrites of the syntax tree that more than one language needs.</summary>
internal static class Lowering
{
    /// <summary>
    /// Turns <c>?:</c> into <c>if</c> where it chooses between structs or reads of textures. HLSL's <c>?:</c> and WGSL's
    /// <c>select</c> take no structs, and evaluate both sides.
    /// </summary>
    public static IReadOnlyList<Node> ChoicesAsBranches(IReadOnlyList<Node> nodes)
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

        Node? left = lowered.SelectMany(node => node.Parts())
            .FirstOrDefault(node =>
                node.Expressions.SelectMany(expr => expr.Parts()).Any(expr => expr is Ternary { Type.IsStruct: true }));
        return left is null ? lowered
            : throw new ShaderSyntaxException(left.Line, "a choice between structs must be all that is assigned or returned");

        bool NeedsBranch(Expr value) => value.Bare() is Ternary choice && (choice.Type.IsStruct
            || choice.Then.Parts().Concat(choice.Else.Parts()).Any(part => ShaderReach.ReadsTexture(part, readers)));

        Node Store(Expr value, Func<Expr, Node> store) => NeedsBranch(value) && value.Bare() is Ternary choice
            ? new If(choice.Condition.Bare(), [Store(choice.Then, store)], [Store(choice.Else, store)])
            : store(value.Bare());
    }
}
