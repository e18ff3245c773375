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
        .Keeping(Enum.GetValues<Technique>().Select(ReliefShaders.Macro))
        .Keeping("reliefHullPosition", "reliefHullPlace"));

    private ShaderLibrary(IReadOnlyList<Node> nodes, IReadOnlyList<string> roots)
    {
        Nodes = nodes;
        Roots = roots;
    }

    /// <summary>The uniforms that are left, in their order, whatever options they depend on.</summary>
    public IReadOnlyList<Uniform> Uniforms =>
        [.. Used().SelectMany(node => node.Subtree()).OfType<Uniform>().DistinctBy(uniform => uniform.Name)];

    /// <summary>The options that the user of the printed text can still set.</summary>
    public IReadOnlyList<Option> Options => [.. Nodes.SelectMany(node => node.Subtree()).OfType<Option>()];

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
        ShaderLibrary library = ForAnyStack();
        foreach ((string option, int value) in ReliefShaders.StackOptions(stacked))
        {
            library = library.Fix(option, value);
        }

        return withShell ? library : library.Fix("RELIEF_SHELL", 0);
    }

    /// <summary>The library for materials that differ in mapping and layers, whose options are left open.</summary>
    public static ShaderLibrary ForAnyStack() => Whole.Value.Fix("RELIEF_UPDATED", 0);

    /// <summary>Reads source whose own functions, but not those that it includes, are the ones for users to call.</summary>
    /// <exception cref="ShaderSyntaxException">The source is wrong, or outside the subset.</exception>
    public static ShaderLibrary Parse(string source, string file)
    {
        IReadOnlyList<Node> nodes = Rewrite(ShaderParser.Parse(source, file), node => node is DebugHook ? [] : null);
        IEnumerable<Declaration> roots = nodes.SelectMany(node => node.Subtree()).OfType<Declaration>()
            .Where(declaration => declaration is Option || (declaration is Function && declaration.Line.File == file));
        return new(nodes, [.. roots.Select(root => root.Name)]);
    }

    /// <summary>Keeps more of the library's own functions and constants, for a host that uses them.</summary>
    public ShaderLibrary Keeping(params IEnumerable<string> names) => this with { Roots = [.. Roots, .. names] };

    /// <summary>Makes each <c>#define</c> line the default of its option, if that is left. Users can still override it.</summary>
    public ShaderLibrary WithDefaults(string defines)
    {
        ShaderLibrary library = this;
        foreach (Define define in ShaderParser.Parse(defines, "the defaults").OfType<Define>())
        {
            library = library.WithDefault(define.Name, [define]);
        }

        return library;
    }

    /// <summary>Gives the gather option a default in another language's terms, if it still has GLSL's.</summary>
    /// <param name="directives">Lines that define it.</param>
    public ShaderLibrary WithGatherDefault(string directives)
    {
        bool hasGlslDefault = Options
            .Where(option => option.Name == Gather)
            .SelectMany(option => option.AllExpressions())
            .Any(expr => expr is Identifier { Name: "__VERSION__" });
        return hasGlslDefault ? WithDefault(Gather, ShaderParser.Parse(directives, "the default")) : this;
    }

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
        var limits = new Dictionary<string, IReadOnlyList<int>>(Limits) { [Name] = [.. values.Except(known[macro])] };
        ShaderLibrary library = (this with { Limits = limits }).Resolved();

        // After the option: #if RELIEF_TECHNIQUE == the value, #error.
        var isChosen = new Binary(Macro(Name), "==", Macro(macro), GlslType.Int);
        var guard = new Conditional([new Branch(isChosen, [new ErrorDirective(reason)])]);
        return library with { Nodes = Rewrite(library.Nodes, node => node is Option { Name: Name } ? [node, guard] : null) };

        static Identifier Macro(string name) => new(name, Storage.Constant, GlslType.Int);
    }

    /// <summary>A struct's members, each with the <c>#if</c> condition that it stands under, if there is one.</summary>
    public IReadOnlyList<(GlslType Type, string Name, string? Condition)> Fields(string name)
    {
        Struct declaration = Nodes.SelectMany(node => node.Subtree()).OfType<Struct>().Single(each => each.Name == name);
        List<(GlslType, string, string?)> fields = [];
        CollectFields(declaration.Members, [], fields);
        return fields;
    }

    /// <summary>The value of an integer expression, if no option that is left can change it.</summary>
    public int? ValueOf(Expr expr) => new ShaderConditions(Known()).Value(expr);

    /// <summary>The nodes to print: those that the functions for users reach, under any of the options that are left.</summary>
    public IReadOnlyList<Node> Used() => ShaderReach.Prune(Nodes, Roots);

    private static void CollectFields(IEnumerable<Node> members, string[] tests, List<(GlslType, string, string?)> fields)
    {
        foreach (Node member in members)
        {
            if (member is Field field)
            {
                fields.Add((field.Type, field.Name, tests.Length == 0 ? null : string.Join(" && ", tests)));
            }
            else if (member is Conditional conditional)
            {
                // A branch is taken if its own test holds and those of the earlier branches fail.
                string[] reached = tests;
                foreach (Branch branch in conditional.Branches)
                {
                    if (branch.Condition is null)
                    {
                        CollectFields(branch.Body, reached, fields);
                        break;
                    }

                    string test = $"({GlslPrinter.Text(branch.Condition)})";
                    CollectFields(branch.Body, [.. reached, test], fields);
                    reached = [.. reached, "!" + test];
                }
            }
        }
    }

    private ShaderLibrary Fix(string name, Expr value)
    {
        IReadOnlyList<Node> nodes = Rewrite(Nodes, node =>
            node is Option option && option.Name == name ? [new Define(name, value) { Line = node.Line }] : null);
        ShaderLibrary library = this with { Nodes = nodes, Roots = [.. Roots.Where(root => root != name)] };
        return library.Resolved();
    }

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

        // An #error guards against a value outside the limits, so its condition must not be decided by them.
        var unlimited = new ShaderConditions((this with { Limits = [] }).Known());
        return node => node switch
        {
            Conditional guard when guard.Children.Any(child => child is ErrorDirective) => unlimited.Resolve(guard),
            Conditional conditional => conditions.Resolve(conditional),
            _ => null,
        };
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
