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
        IEnumerable<Field> members = UniformBlock.Of(library).Select(uniform =>
            new Field(uniform.Type, uniform.Name) { Comments = uniform.Comments, TrailingComment = uniform.TrailingComment });
        printer.Write(new Struct("ReliefMaterial", [.. members]));
        printer.Out.BlankLine();
        printer.Out.Line($"@group({group}) @binding(0) var<uniform> {BlockName}: ReliefMaterial;");
        foreach ((int index, (string name, string type)) in Resources(library).Index())
        {
            printer.Out.Line($"@group({group}) @binding({index + 1}) var {name}: {type};");
        }

        printer.Out.BlankLine();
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
        printer.Out.BlankLine();
        return Notice + printer.Text(Lower(library));
    }

    /// <summary>
    /// The textures that the library reads with its options at their defaults, each followed by its sampler if it has one.
    /// </summary>
    public static IReadOnlyList<(string Name, string Type)> Resources(ShaderLibrary library)
    {
        List<(string Name, string Type)> resources = [];
        foreach (TextureBinding texture in TextureBinding.Of(Settled(library)))
        {
            resources.Add((texture.Name, texture.IsArray ? "texture_2d_array<f32>" : "texture_2d<f32>"));
            if (texture.Sampler is not null)
            {
                resources.Add((texture.Sampler, "sampler"));
            }
        }

        return resources;
    }

    protected override void Write(Node node)
    {
        switch (node)
        {
            case Define define:
                Out.Line($"const {define.Name} = {Print(define.Value.Unwrapped())};");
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
            case Conditional or ErrorDirective:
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
            $"{Print(assignment.Target)} = {Print(StoredValue(assignment.Target, assignment.Operator, value))}",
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
        Lowering.TernariesToBranches(ShaderReach.WithoutUniforms(Settled(library).Used()));

    // The value that a compound assignment stores.
    private static Expr StoredValue(Expr target, string assignment, Expr value)
    {
        if (assignment == "=")
        {
            return value;
        }

        Expr operand = value is Binary or Ternary ? new Parenthesised(value) : value;
        return new Binary(target, assignment[..^1], operand, target.Type);
    }

    // WGSL's parameters cannot be changed, so one that the function changes arrives as xIn and is copied to a variable x.
    private void WriteFunction(Function function)
    {
        IEnumerable<Expr> assigned = function.Subtree().OfType<Assignment>().Select(assignment => assignment.Target);
        IEnumerable<Expr> passedOut = function.AllExpressions().OfType<Call>().SelectMany(call => call.Written);
        _changed = [.. assigned.Concat(passedOut).Select(target => target.RootVariable()!.Name)];

        List<Parameter> parameters = [];
        List<Node> copies = [];
        foreach (Parameter parameter in function.Parameters)
        {
            if (parameter.Passing == Passing.In && _changed.Contains(parameter.Name))
            {
                var incoming = new Identifier(parameter.Name + "In", Storage.Local, parameter.Type);
                parameters.Add(parameter with { Name = incoming.Name });
                copies.Add(new Local(parameter.Type, parameter.Name, incoming));
            }
            else
            {
                parameters.Add(parameter);
            }
        }

        base.Write(function with { Parameters = parameters, Body = [.. copies, .. function.Body] });
    }

    // WGSL can assign to only one component, so the whole vector is built anew, and then put in order if it is not:
    //     v.zw = a    becomes    v = vec4f(v.xy, a)
    //     v.xz = a    becomes    v = vec4f(a, v.yw).xzyw
    private string PrintSwizzleAssignment(MemberAccess swizzle, Assignment assignment)
    {
        string assigned = swizzle.Member;
        string all = (assigned[0] is 'r' or 'g' or 'b' or 'a' ? "rgba" : "xyzw")[..swizzle.Owner.Type.Size];
        string kept = string.Concat(all.Except(assigned));
        string vector = Print(swizzle.Owner);
        string type = Print(swizzle.Owner.Type);
        string value = Print(StoredValue(swizzle, assignment.Operator, assignment.Value!));
        if (kept.Length > 0 && kept + assigned == all)
        {
            return $"{vector} = {type}({vector}.{kept}, {value})";
        }

        string built = kept.Length == 0 ? $"{type}({value})" : $"{type}({value}, {vector}.{kept})";
        string builtOrder = assigned + kept;
        if (builtOrder == all)
        {
            return $"{vector} = {built}";
        }

        IEnumerable<char> reordering = all.Select(component => all[builtOrder.IndexOf(component, StringComparison.Ordinal)]);
        return $"{vector} = {built}.{string.Concat(reordering)}";
    }
}
