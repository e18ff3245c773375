using static Relievo.Syntax;

namespace Relievo;

/// <summary>Which declarations use which.</summary>
internal static class ShaderReach
{
    // Knowing no macro, it only drops empty branches.
    private static readonly ShaderConditions Tidy = new(new Dictionary<string, IReadOnlyList<int>>());

    /// <summary>
    /// Drops every declaration that the roots do not reach, and the branches and headings that this leaves empty.
    /// </summary>
    public static IReadOnlyList<Node> Prune(IReadOnlyList<Node> nodes, IEnumerable<string> roots)
    {
        ILookup<string, string> uses = Uses(nodes, []).ToLookup(use => use.User, use => use.Used);
        HashSet<string> reached = [];
        for (var due = new Stack<string>(roots); due.TryPop(out string? name);)
        {
            (reached.Add(name) ? uses[name] : []).ToList().ForEach(due.Push);
        }

        return WithoutEmptySections(Rewrite(nodes, node => node switch
        {
            Declaration declaration when !reached.Contains(declaration.Name) => [],
            Conditional conditional when conditional.Parts().All(part => part is Conditional or Heading) => [],
            Conditional conditional => Tidy.Resolve(conditional),
            _ => null,
        }));
    }

    /// <summary>For a language or a host that declares uniforms in a way of its own.</summary>
    public static IReadOnlyList<Node> WithoutUniforms(IReadOnlyList<Node> nodes) => Rewrite(nodes, node => node switch
    {
        Uniform => [],
        Conditional conditional => Tidy.Resolve(conditional),
        _ => null,
    });

    /// <summary>The functions that read a texture, themselves or through another.</summary>
    public static HashSet<string> TextureReaders(IReadOnlyList<Node> nodes)
    {
        // A function can call only those above it.
        HashSet<string> readers = [];
        foreach (Function function in nodes.SelectMany(node => node.Parts()).OfType<Function>())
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
                node.Parts().SelectMany(Mentions).Concat(conditions).Select(used => (declaration.Name, used)),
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
        return node.Expressions.SelectMany(expr => expr.Parts()).Select(expr => expr switch
        {
            Identifier { Storage: Storage.Uniform or Storage.Constant } name => name.Name,
            Defined macro => macro.Name,
            Call call => call.Name,
            _ => expr.Type.Element,
        }).Concat(types.Select(type => type.Element));
    }

    // A heading goes when nothing of its file is left after it.
    private static List<Node> WithoutEmptySections(IReadOnlyList<Node> nodes) =>
    [
        .. nodes.Where((node, index) => node is not Heading || nodes.Skip(index).SelectMany(later => later.Parts())
            .Any(later => later is not Heading && later.Line.File == node.Line.File)),
    ];
}
