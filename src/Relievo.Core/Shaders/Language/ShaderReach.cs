using static Relievo.Syntax;

namespace Relievo;

/// <summary>Reachability among the declarations, and the removal of dead code.</summary>
internal static class ShaderReach
{
    // Knowing no macro, it only drops empty branches.
    private static readonly ShaderConditions NothingKnown = new(new Dictionary<string, IReadOnlyList<int>>());

    /// <summary>
    /// Drops every declaration that the roots do not reach, and the branches and comments that this leaves empty.
    /// </summary>
    public static IReadOnlyList<Node> Prune(IReadOnlyList<Node> nodes, IEnumerable<string> roots)
    {
        ILookup<string, string> uses = Uses(nodes, []).ToLookup(use => use.User, use => use.Used);
        HashSet<string> reached = [];
        var pending = new Stack<string>(roots);
        while (pending.TryPop(out string? name))
        {
            if (reached.Add(name))
            {
                foreach (string used in uses[name])
                {
                    pending.Push(used);
                }
            }
        }

        return WithoutEmptySections(Rewrite(nodes, node => node switch
        {
            Declaration declaration when !reached.Contains(declaration.Name) => [],
            Conditional conditional when conditional.Subtree().All(part => part is Conditional or CommentBlock) => [],
            Conditional conditional => NothingKnown.Resolve(conditional),
            _ => null,
        }));
    }

    /// <summary>For a language or a host that declares uniforms in a way of its own.</summary>
    public static IReadOnlyList<Node> WithoutUniforms(IReadOnlyList<Node> nodes) => Rewrite(nodes, node => node switch
    {
        Uniform => [],
        Conditional conditional => NothingKnown.Resolve(conditional),
        _ => null,
    });

    /// <summary>The functions that read a texture, themselves or through another.</summary>
    public static HashSet<string> TextureReaders(IReadOnlyList<Node> nodes)
    {
        // A function can call only those above it.
        HashSet<string> readers = [];
        foreach (Function function in nodes.SelectMany(node => node.Subtree()).OfType<Function>())
        {
            if (function.AllExpressions().Any(expr => ReadsTexture(expr, readers)))
            {
                readers.Add(function.Name);
            }
        }

        return readers;
    }

    /// <summary>Whether the expression itself, apart from its operands, is a texture or a call of one of the readers.</summary>
    public static bool ReadsTexture(Expr expr, HashSet<string> readers) =>
        expr.Type.IsSampler || (expr is Call call && readers.Contains(call.Name));

    // A declaration also uses the macros in the conditions that it stands under.
    private static IEnumerable<(string User, string Used)> Uses(IEnumerable<Node> nodes, string[] conditions) =>
        nodes.SelectMany(node => node switch
        {
            Declaration declaration =>
                node.Subtree().SelectMany(Mentions).Concat(conditions).Select(used => (declaration.Name, used)),
            _ => Uses(node.Children, [.. conditions, .. Mentions(node)]),
        });

    private static IEnumerable<string> Mentions(Node node)
    {
        IEnumerable<GlslType> types = node switch
        {
            Function function => function.Parameters.Select(parameter => parameter.Type).Append(function.Result),
            Field field => [field.Type],
            Local local => [local.Type],
            _ => [],
        };
        IEnumerable<string> names = node.Expressions.SelectMany(expr => expr.Subtree()).Select(expr => expr switch
        {
            Identifier { Storage: Storage.Uniform or Storage.Constant } name => name.Name,
            Defined macro => macro.Name,
            Call call => call.Name,
            _ => expr.Type.Element,
        });
        return names.Concat(types.Select(type => type.Element));
    }

    // A block of comments goes when no code of its file is left after it.
    private static List<Node> WithoutEmptySections(IReadOnlyList<Node> nodes)
    {
        return [.. nodes.Where((node, index) => node is not CommentBlock || HasCodeFrom(index, node.Line.File))];

        bool HasCodeFrom(int index, string file) => nodes.Skip(index)
            .SelectMany(node => node.Subtree())
            .Any(node => node is not CommentBlock && node.Line.File == file);
    }
}
