using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>
/// Prints the library as WGSL. That has no preprocessor, so every option is settled at its default. This part prints declarations
/// and statements.
/// </summary>
internal sealed partial class WgslPrinter : ShaderPrinter
{
    public const string BlockName = "reliefMaterial";

    // Whether the library declares its bindings, or its host does.
    private readonly bool _bound;

    // The variables that the function being printed changes.
    private HashSet<string> _changed = [];

    private WgslPrinter(bool bound) => _bound = bound;

    /// <summary>
    /// The library with its uniform buffer at binding 0 of a group, and its <see cref="Resources"/> after that.
    /// </summary>
    public static string Print(ShaderLibrary library, int group)
    {
        var printer = new WgslPrinter(bound: true);
        printer.Write(new Struct("ReliefMaterial",
            [.. UniformBlock.Of(library).Select(uniform =>
                new Field(uniform.Type, uniform.Name) { Comments = uniform.Comments, Remark = uniform.Remark })]));
        printer.Out.Space();
        printer.Out.Line($"@group({group}) @binding(0) var<uniform> {BlockName}: ReliefMaterial;");
        foreach ((int index, (string name, string type)) in Resources(library).Index())
        {
            printer.Out.Line($"@group({group}) @binding({index + 1}) var {name}: {type};");
        }

        printer.Out.Space();
        return Notice + printer.Text(Lower(library));
    }

    /// <summary>
    /// The library for a host that owns every binding, as three.js does. It reads the texture <c>X</c> through the sampler
    /// <c>X_sampler</c> and declares neither. Its uniforms are private variables for the host to set.
    /// </summary>
    public static string PrintUnbound(ShaderLibrary library)
    {
        var printer = new WgslPrinter(bound: false);
        printer.Out.Line("// Set these before the first call.");
        printer.Write(UniformBlock.Of(library));
        printer.Out.Space();
        return Notice + printer.Text(Lower(library));
    }

    /// <summary>
    /// The textures that the library reads with its options at their defaults, each followed by its sampler if it has one.
    /// </summary>
    public static IReadOnlyList<(string Name, string Type)> Resources(ShaderLibrary library) =>
    [
        .. TextureBinding.Of(Settled(library)).SelectMany(texture => new (string? Name, string Type)[]
        {
            (texture.Name, texture.IsArray ? "texture_2d_array<f32>" : "texture_2d<f32>"),
            (texture.Sampler, "sampler"),
        }).Where(each => each.Name is not null).Select(each => (each.Name!, each.Type)),
    ];

    protected override void Write(Node node)
    {
        switch (node)
        {
            case Define define:
                Out.Line($"const {define.Name} = {Print(define.Value.Bare())};");
                break;
            case Field field:
                Out.Line($"{Name(field.Name)}: {Print(field.Type)},");
                break;
            case Struct declaration:
                WriteBlock($"struct {declaration.Name}", declaration.Members);
                break;
            case Function function:
                WriteFunction(function);
                break;
            case DoWhile loop:
                WriteBlock("loop", loop.Body, end: null);
                Out.Indented(() => Out.Line($"continuing {{ break if !{Operand(loop.Condition)}; }}"));
                Out.Line("}");
                break;
            case Conditional or Refusal:
                throw new ShaderSyntaxException(node.Line,
                    "WGSL has no preprocessor, and the options' defaults do not settle this");
            default:
                base.Write(node);
                break;
        }
    }

    protected override string Print(Node node) => node switch
    {
        Uniform uniform => $"var<private> {uniform.Name}: {Print(uniform.Type)}",
        Constant constant => $"const {constant.Name} = {Print(constant.Value)}",
        Local { Value: null } local => $"var {Name(local.Name)}: {Print(local.Type)}",
        Local local => $"{(_changed.Contains(local.Name) ? "var" : "let")} {Name(local.Name)} = {Print(local.Value)}",
        Assignment { Target: MemberAccess { Type.Size: > 1, Owner.Type.IsStruct: false } swizzle } assignment =>
            PrintSwizzleAssignment(swizzle, assignment),
        Assignment { Value: Expr value, Operator: "<<=" or ">>=" or "&=" or "|=" or "^=" } assignment =>
            $"{Print(assignment.Target)} = {Print(Applied(assignment.Target, assignment.Operator, value))}",
        _ => base.Print(node),
    };

    protected override string Print(Parameter parameter) => parameter.Passing == Passing.In
        ? $"{Name(parameter.Name)}: {Print(parameter.Type)}"
        : $"{Name(parameter.Name)}: ptr<function, {Print(parameter.Type)}>";

    protected override string Signature(Function function)
    {
        string result = function.Result == GlslType.Void ? "" : " -> " + Print(function.Result);
        return $"fn {function.Name}({string.Join(", ", Parameters(function))}){result}";
    }

    private static ShaderLibrary Settled(ShaderLibrary library) =>
        library.WithGatherDefault($"#define {ShaderLibrary.Gather} 1").FixAll();

    private static IReadOnlyList<Node> Lower(ShaderLibrary library) =>
        Lowering.ChoicesAsBranches(ShaderReach.WithoutUniforms(Settled(library).Used()));

    // The value that a compound assignment stores.
    private static Expr Applied(Expr target, string assignment, Expr value) => assignment == "=" ? value
        : new Binary(target, assignment[..^1], value is Binary or Ternary ? new Parenthesised(value) : value, target.Type);

    // A parameter cannot be changed, so one that is gets a variable of its name.
    private void WriteFunction(Function function)
    {
        IEnumerable<Expr> targets = function.Parts().OfType<Assignment>().Select(assignment => assignment.Target)
            .Concat(function.AllExpressions().OfType<Call>().SelectMany(call => call.Written));
        _changed = [.. targets.Select(target => target.Root()!.Name)];
        List<Parameter> copied =
            [.. function.Parameters.Where(each => each.Passing == Passing.In && _changed.Contains(each.Name))];
        IEnumerable<Local> copies = copied.Select(each =>
            new Local(each.Type, each.Name, new Identifier(Incoming(each).Name, Storage.Local, each.Type)));
        base.Write(function with
        {
            Parameters = [.. function.Parameters.Select(Incoming)],
            Body = [.. copies, .. function.Body]
        });

        Parameter Incoming(Parameter each) => copied.Contains(each) ? each with { Name = each.Name + "In" } : each;
    }

    // Only one component can be assigned to, so the whole vector is built anew: the new components, then the others, put in
    // order.
    private string PrintSwizzleAssignment(MemberAccess swizzle, Assignment assignment)
    {
        string all = (swizzle.Member[0] is 'r' or 'g' or 'b' or 'a' ? "rgba" : "xyzw")[..swizzle.Owner.Type.Size];
        string others = string.Concat(all.Except(swizzle.Member)), owner = Print(swizzle.Owner);
        string value = Print(Applied(swizzle, assignment.Operator, assignment.Value!));
        bool leads = others + swizzle.Member != all;
        string parts = others.Length == 0 ? value : leads ? $"{value}, {owner}.{others}" : $"{owner}.{others}, {value}";
        string built = leads ? swizzle.Member + others : all;
        string order = built == all ? ""
            : "." + string.Concat(all.Select(component => all[built.IndexOf(component, StringComparison.Ordinal)]));
        return $"{owner} = {Print(swizzle.Owner.Type)}({parts}){order}";
    }
}
