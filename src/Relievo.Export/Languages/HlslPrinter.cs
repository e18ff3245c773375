using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>Prints the library as HLSL for shader model 5, within what Microsoft's older compiler, FXC, accepts.</summary>
internal sealed class HlslPrinter : ShaderPrinter
{
    private const string SizeFunction = "reliefMapSize";

    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["mix"] = "lerp",
        ["fract"] = "frac",
        ["inversesqrt"] = "rsqrt",
        ["dFdx"] = "ddx",
        ["dFdy"] = "ddy",
    };

    private static readonly HashSet<string> Reserved =
    [
        .. Renamed.Values, "atan2", "cbuffer", "compile", "dword", "export", "groupshared", "line", "linear", "matrix",
        "nointerpolation", "packoffset", "pass", "point", "precise", "real", "register", "sample", "sampler", "shared", "snorm",
        "string", "tbuffer", "technique", "texture", "triangle", "unorm", "vector",
    ];

    private readonly ShaderLibrary _library;
    private readonly HashSet<string> _textureReaders;
    private readonly HashSet<string> _constructedTypes;
    private readonly bool _passesTextures;

    private HlslPrinter(ShaderLibrary library, IReadOnlyList<Node> nodes, bool passesTextures)
    {
        _library = library;
        _passesTextures = passesTextures;
        _textureReaders = ShaderReach.TextureReaders(nodes);
        if (passesTextures)
        {
            // This one reads a texture only for some materials, and a host calls it in the same way for all.
            _textureReaders.Add("reliefShadowPosition");
        }

        IEnumerable<Construction> constructions = nodes.SelectMany(node => node.AllExpressions()).OfType<Construction>();
        _constructedTypes = [.. constructions.Select(construction => construction.Type.Element)];
    }

    /// <summary>The library with its constant buffer and its textures, which are globals.</summary>
    public static string Print(ShaderLibrary library) => Print(library, passesTextures: false);

    /// <summary>
    /// The library for a host that has its textures only as arguments, as a node of a graph does. Whatever reads a texture takes
    /// <c>RELIEF_MAPS</c> first, and the uniforms are static variables for the host to set.
    /// </summary>
    public static string PrintPassingTextures(ShaderLibrary library) => Print(library, passesTextures: true);

    /// <summary>
    /// The textures and then the samplers. The compiler assigns registers in this order, and hosts may count on it.
    /// </summary>
    public static IReadOnlyList<(string Type, string Name)> Resources(ShaderLibrary library)
    {
        IReadOnlyList<TextureBinding> textures = TextureBinding.Of(library);
        return
        [
            .. textures.Select(texture => (texture.IsArray ? "Texture2DArray" : "Texture2D", texture.Name)),
            .. textures.Select(texture => texture.Sampler).OfType<string>().Select(sampler => ("SamplerState", sampler)),
        ];
    }

    protected override void Write(Node node)
    {
        base.Write(node);
        if (node is Struct declaration && _constructedTypes.Contains(declaration.Name))
        {
            WriteConstructor(declaration);
        }
    }

    protected override string Print(Node node) => node switch
    {
        Uniform uniform => $"{(_passesTextures ? "static " : "")}{Print(uniform.Type)} {uniform.Name}",
        Constant => "static " + base.Print(node),

        // FXC refuses a variable that it cannot prove to be set in full.
        Local { Value: null } local => $"{base.Print(node)} = ({Print(local.Type)})0",
        _ => base.Print(node),
    };

    protected override string Print(Expr expr) => expr switch
    {
        Construction { Type.IsStruct: true } made => $"make{made.Type}({Print(made.Arguments)})",
        Construction { Type.Size: > 1, Arguments: [{ Type.Size: 1 } value] } made => $"(({Print(made.Type)}){Operand(value)})",
        Construction { Type.Size: 1, Arguments: [{ Type.Size: > 1 } vector] } made => $"{Print(made.Type)}({Operand(vector)}.x)",
        Binary { Operator: "==" or "!=", Left.Type.Size: > 1 } test =>
            $"{(test.Operator == "==" ? "all" : "any")}({base.Print(test)})",
        BuiltInCall { Arguments: [{ Type.IsSampler: true }, ..] } read => PrintTextureRead(read),
        BuiltInCall call => PrintBuiltIn(call),
        Call call when TakesTextures(call.Name) =>
            $"{call.Name}({string.Join(", ", call.Arguments.Select(Print).Prepend("RELIEF_MAPS"))})",
        _ => base.Print(expr),
    };

    protected override string Print(GlslType type) => type.Size == 1 ? type.Element : $"{type.Element}{type.Size}";

    protected override IEnumerable<string> Parameters(Function function) =>
        TakesTextures(function.Name) ? base.Parameters(function).Prepend("RELIEF_MAPS_PARAM") : base.Parameters(function);

    // Left to itself, FXC tries to unroll a search, and makes every fetch of a branch before it tests the condition.
    protected override string Hint(Node statement)
    {
        IEnumerable<Expr> inside = statement.Children.SelectMany(child => child.AllExpressions());
        if (!inside.Any(expr => ShaderReach.ReadsTexture(expr, _textureReaders)))
        {
            return "";
        }

        if (RunsOnce(statement))
        {
            return "[unroll] ";
        }

        return statement is Loop ? "[loop] " : "[branch] ";
    }

    protected override bool IsReserved(string word) => Reserved.Contains(word);

    private static string Print(ShaderLibrary library, bool passesTextures)
    {
        library = library.WithGatherDefault($"#define {ShaderLibrary.Gather} 1");
        IReadOnlyList<Node> nodes = ShaderReach.WithoutUniforms(library.Used());
        nodes = Lowering.TernariesToBranches(nodes);
        nodes = SingleExit.Apply(nodes);

        var printer = new HlslPrinter(library, nodes, passesTextures);
        printer.WriteResources(UniformBlock.Of(library), Resources(library));
        IEnumerable<BuiltInCall> calls = nodes.SelectMany(node => node.AllExpressions()).OfType<BuiltInCall>();
        foreach (int dimensions in calls.Where(call => call.Name == "textureSize").Select(call => call.Type.Size).Distinct())
        {
            printer.WriteSizeFunction(dimensions);
        }

        printer.Out.BlankLine();
        return printer.Text(nodes);
    }

    private static string GatherChannel(Expr[] arguments) => arguments switch
    {
        [_, Literal { Text: "1" }] => "Green",
        [_, Literal { Text: "2" }] => "Blue",
        [_, Literal { Text: "3" }] => "Alpha",
        _ => "Red",
    };

    private bool TakesTextures(string function) => _passesTextures && _textureReaders.Contains(function);

    // FXC warns of a loop that runs at most once, unless it is told to unroll it.
    private bool RunsOnce(Node statement) =>
        statement is For { Start: Local { Value: Expr first }, Condition: Binary { Operator: "<" } test }
        && _library.ValueOf(test.Right) - _library.ValueOf(first) <= 1;

    private void WriteResources(IReadOnlyList<Uniform> uniforms, IReadOnlyList<(string Type, string Name)> resources)
    {
        if (_passesTextures)
        {
            Out.Line("// Every function that reads a texture is handed them all.");
            Out.Line($"#define RELIEF_MAPS_PARAM {string.Join(", ", resources.Select(each => $"{each.Type} {each.Name}"))}");
            Out.Line($"#define RELIEF_MAPS {string.Join(", ", resources.Select(each => each.Name))}");
            Out.BlankLine();
            Out.Line("// Set these before the first call.");
            Write(uniforms);
        }
        else
        {
            WriteBlock("cbuffer ReliefMaterial", uniforms, "};");
            Out.BlankLine();
            foreach ((string type, string name) in resources)
            {
                Out.Line($"{type} {name};");
            }
        }
    }

    // HLSL has no constructors for structs, so a function stands in for one.
    private void WriteConstructor(Struct declaration)
    {
        Field[] fields = [.. declaration.Members.OfType<Field>()];
        Out.BlankLine();
        Out.Line($"{declaration.Name} make{declaration.Name}({string.Join(", ", fields.Select(Print))}) {{");
        Out.Indented(() =>
        {
            Out.Line($"{declaration.Name} made = {{ {string.Join(", ", fields.Select(field => Name(field.Name)))} }};");
            Out.Line("return made;");
        });
        Out.Line("}");
    }

    // HLSL gives a texture's size only through out parameters, so a function stands in for textureSize.
    private void WriteSizeFunction(int dimensions)
    {
        string size = dimensions == 3 ? "width, height, layers" : "width, height";
        Out.BlankLine();
        Out.Line($"int{dimensions} {SizeFunction}({(dimensions == 3 ? "Texture2DArray" : "Texture2D")} map, int mip) {{");
        Out.Indented(() =>
        {
            Out.Line($"uint {size}, levels;");
            Out.Line($"map.GetDimensions(mip, {size}, levels);");
            Out.Line($"return int{dimensions}({size});");
        });
        Out.Line("}");
    }

    private string PrintTextureRead(BuiltInCall read)
    {
        string map = Print(read.Arguments[0].Unwrapped());
        Expr[] rest = [.. read.Arguments.Skip(1)];
        string sampler = TextureBinding.SamplerOf(map);
        return read.Name switch
        {
            "textureSize" => $"{SizeFunction}({map}, {Print(rest)})",
            "texelFetch" => $"{map}.Load(int{rest[0].Type.Size + 1}({Print(rest)}))",
            "textureLod" => $"{map}.SampleLevel({sampler}, {Print(rest)})",
            "textureGrad" => $"{map}.SampleGrad({sampler}, {Print(rest)})",
            _ => $"{map}.Gather{GatherChannel(rest)}({sampler}, {Print(rest[0])})",
        };
    }

    private string PrintBuiltIn(BuiltInCall call) => (call.Name, call.Arguments) switch
    {
        ("atan", [_, _]) => $"atan2({Print(call.Arguments)})",
        ("mix", [var a, var b, { Type.Element: "bool" } choice]) => $"({Operand(choice)} ? {Operand(b)} : {Operand(a)})",
        ("not", [var vector]) => $"(!{Operand(vector)})",

        // HLSL's sign is an integer, and its fmod rounds towards zero.
        ("sign", [var value]) => $"{Print(call.Type)}(sign({Print(value)}))",
        ("mod", [var x, var y]) => $"({Operand(x)} - {Operand(y)} * floor({Operand(x)} / {Operand(y)}))",
        (_, [var a, var b]) when ShaderTypeRules.Comparisons.TryGetValue(call.Name, out string? symbol) =>
            $"({Operand(a)} {symbol} {Operand(b)})",
        _ => $"{Renamed.GetValueOrDefault(call.Name, call.Name)}({Print(call.Arguments)})",
    };
}
