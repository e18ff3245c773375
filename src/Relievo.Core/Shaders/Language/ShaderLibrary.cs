using System.Globalization;
using static Relievo.Syntax;

namespace Relievo;

/// <summary>The parsed relief library, narrowed step by step to what one export can use. Each step gives a new library.</summary>
internal sealed record ShaderLibrary
{
    /// <summary>The option that reads a cell's corners in one fetch. In GLSL its default comes from <c>__VERSION__</c>.</summary>
    public const string Gather = "RELIEF_GATHER";

    private const string EntryFile = "pixel.glsl";

    private static readonly Lazy<ShaderLibrary> Whole = new(() => Parse($"#include \"{EntryFile}\"", EntryFile)
        .Keeping(Enum.GetValues<Technique>().Select(ReliefShaders.Macro)).Keeping("reliefHullPosition", "reliefHullPlace"));

    private ShaderLibrary(IReadOnlyList<Node> nodes, IReadOnlyList<string> roots) => (Nodes, Roots) = (nodes, roots);

    /// <summary>The uniforms that are left, in their order, whatever options they depend on.</summary>
    public IReadOnlyList<Uniform> Uniforms =>
        [.. Used().SelectMany(node => node.Parts()).OfType<Uniform>().DistinctBy(uniform => uniform.Name)];

    /// <summary>The options that the user of the printed text can still set.</summary>
    public IReadOnlyList<Option> Options => [.. Nodes.SelectMany(node => node.Parts()).OfType<Option>()];

    private IReadOnlyList<Node> Nodes { get; init; }

    // What is printed though nothing else in the library uses it.
    private IReadOnlyList<string> Roots { get; init; }

    // The values to which options have been narrowed.
    private Dictionary<string, IReadOnlyList<int>> Limits { get; init; } = [];

    /// <summary>The library for exports, with every technique and option.</summary>
    /// <param name="withShell">Whether it keeps the code for silhouettes.</param>
    /// <param name="stacked">A triplanar or blended material. Those options change the samplers and uniforms, so they are
    /// settled.</param>
    public static ShaderLibrary Portable(bool withShell, Material? stacked = null)
    {
        ShaderLibrary library = ReliefShaders.StackOptions(stacked)
            .Aggregate(Whole.Value.Fix("RELIEF_UPDATED", 0), (each, option) => each.Fix(option.Name, option.Value));
        return withShell ? library : library.Fix("RELIEF_SHELL", 0);
    }

    /// <summary>The library for materials that differ in mapping and layers, whose options are left open.</summary>
    public static ShaderLibrary ForAnyStack() => Whole.Value.Fix("RELIEF_UPDATED", 0);

    /// <summary>Reads source whose own functions, but not those that it includes, are the ones for users to call.</summary>
    /// <exception cref="ShaderSyntaxException">The source is wrong, or outside the subset.</exception>
    public static ShaderLibrary Parse(string source, string file)
    {
        IReadOnlyList<Node> nodes = Rewrite(ShaderParser.Parse(source, file), node => node is Hook ? [] : null);
        IEnumerable<Declaration> roots = nodes.SelectMany(node => node.Parts()).OfType<Declaration>()
            .Where(declaration => declaration is Option || (declaration is Function && declaration.Line.File == file));
        return new(nodes, [.. roots.Select(root => root.Name)]);
    }

    /// <summary>Keeps more of the library's own functions and constants, for a host that uses them.</summary>
    public ShaderLibrary Keeping(params IEnumerable<string> names) => this with { Roots = [.. Roots, .. names] };

    /// <summary>Makes each <c>#define</c> line the default of its option, if that is left. Users can still override it.</summary>
    public ShaderLibrary WithDefaults(string defines) => ShaderParser.Parse(defines, "the defaults").OfType<Define>()
        .Aggregate(this, (library, define) => library.WithDefault(define.Name, [define]));

    /// <summary>Gives the gather option a default in another language's terms, if it still has GLSL's.</summary>
    /// <param name="directives">Lines that define it.</param>
    public ShaderLibrary WithGatherDefault(string directives) =>
        Options.Where(option => option.Name == Gather).SelectMany(option => option.AllExpressions())
            .Any(expr => expr is Identifier { Name: "__VERSION__" })
            ? WithDefault(Gather, ShaderParser.Parse(directives, "the default")) : this;

    /// <summary>Settles an option, so that it is a constant and the branches that it turns off are gone.</summary>
    public ShaderLibrary Fix(string option, int value) =>
        Fix(option, new Literal(value.ToString(CultureInfo.InvariantCulture), GlslType.Int));

    /// <summary>Settles every option at its default, for a language that has no preprocessor. They stay as constants.</summary>
    public ShaderLibrary FixAll()
    {
        if (Options is not [Option option, ..])
        {
            // Macros that only a host would define, such as RELIEF_VERTEX, are left.
            return Resolved(isDefined: name => Nodes.OfType<Define>().Any(define => define.Name == name));
        }

        Define define = Rewrite(option.Default, Resolver()).OfType<Define>().FirstOrDefault()
            ?? throw new ShaderSyntaxException(option.Line, $"the default of {option.Name} depends on the compiler");
        return Fix(option.Name, define.Value).Keeping(option.Name).FixAll();
    }

    /// <summary>Takes one value of an option away, with the code for it. Choosing it is then a compiler's error.</summary>
    /// <param name="technique">The value.</param>
    /// <param name="reason">The error's message, in words without punctuation.</param>
    public ShaderLibrary Without(Technique technique, string reason)
    {
        const string Name = "RELIEF_TECHNIQUE";
        Dictionary<string, IReadOnlyList<int>> known = Known();
        string macro = ReliefShaders.Macro(technique);
        IEnumerable<int> values = known.GetValueOrDefault(Name)
            ?? Enum.GetValues<Technique>().SelectMany(each => known.GetValueOrDefault(ReliefShaders.Macro(each), []));
        ShaderLibrary library = (this with { Limits = new(Limits) { [Name] = [.. values.Except(known[macro])] } }).Resolved();
        var chosen = new Binary(Macro(Name), "==", Macro(macro), GlslType.Int);
        var refusal = new Conditional([new(chosen, [new Refusal(reason)])]);
        return library with { Nodes = Rewrite(library.Nodes, node => node is Option { Name: Name } ? [node, refusal] : null) };

        static Identifier Macro(string name) => new(name, Storage.Constant, GlslType.Int);
    }

    /// <summary>A struct's members, each with the <c>#if</c> condition that it stands under, if there is one.</summary>
    public IReadOnlyList<(GlslType Type, string Name, string? Condition)> Fields(string name) =>
        [.. Fields(Nodes.SelectMany(node => node.Parts()).OfType<Struct>().Single(each => each.Name == name).Members, [])];

    /// <summary>The value of an integer expression, if no option that is left can change it.</summary>
    public int? ValueOf(Expr expr) => new ShaderConditions(Known()).Value(expr);

    /// <summary>The nodes to print: those that the functions for users reach, under any of the options that are left.</summary>
    public IReadOnlyList<Node> Used() => ShaderReach.Prune(Nodes, Roots);

    private static IEnumerable<(GlslType, string, string?)> Fields(IEnumerable<Node> members, string[] tests) =>
        members.SelectMany(member => member switch
        {
            Field field => [(field.Type, field.Name, tests.Length == 0 ? null : string.Join(" && ", tests))],
            Conditional { Branches: var branches } => branches.SelectMany((branch, index) => Fields(branch.Body,
            [
                .. tests,
                .. branches.Take(index).Select(earlier => $"!({GlslPrinter.Text(earlier.Condition!)})"),
                .. branch.Condition is null ? [] : new[] { $"({GlslPrinter.Text(branch.Condition)})" },
            ])),
            _ => [],
        });

    private ShaderLibrary Fix(string option, Expr value) => (this with
    {
        Nodes = Rewrite(Nodes, node =>
            node is Option found && found.Name == option ? [new Define(option, value) { Line = node.Line }] : null),
        Roots = [.. Roots.Where(root => root != option)],
    }).Resolved();

    private ShaderLibrary WithDefault(string name, IReadOnlyList<Node> lines) => this with
    {
        Nodes = Rewrite(Nodes, node => node is Option option && option.Name == name ? [option with { Default = lines }] : null),
    };

    // Resolving one branch may uncover a #define that decides another.
    private ShaderLibrary Resolved(Func<string, bool?>? isDefined = null)
    {
        ShaderLibrary library = this with { Nodes = Rewrite(Nodes, Resolver(isDefined)) };
        return library.Known().Count == Known().Count ? library : library.Resolved(isDefined);
    }

    private Func<Node, IReadOnlyList<Node>?> Resolver(Func<string, bool?>? isDefined = null)
    {
        var conditions = new ShaderConditions(Known()) { IsDefined = isDefined ?? (_ => null) };

        // A refusal guards the limits, so it must not be judged by them.
        var unlimited = new ShaderConditions((this with { Limits = [] }).Known());
        return node => node is not Conditional conditional ? null
            : (conditional.Children.Any(child => child is Refusal) ? unlimited : conditions).Resolve(conditional);
    }

    // The values that macros can have: the narrowed options, and the integers that are defined under no condition.
    private Dictionary<string, IReadOnlyList<int>> Known()
    {
        Dictionary<string, IReadOnlyList<int>> known = new(Limits);
        var conditions = new ShaderConditions(known);
        foreach (Define define in Nodes.OfType<Define>())
        {
            if (conditions.Value(define.Value) is int value)
            {
                known[define.Name] = [value];
            }
        }

        return known;
    }
}
