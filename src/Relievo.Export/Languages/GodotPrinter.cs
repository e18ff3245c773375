using System.Globalization;
using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>
/// Prints the library as an include in Godot's shading language. The shader that includes it declares the uniforms, since only it
/// knows their hints and groups.
/// </summary>
internal sealed class GodotPrinter : ShaderPrinter
{
    private const string GatherByRenderer = $"""
        #if CURRENT_RENDERER == RENDERER_COMPATIBILITY
        #define {ShaderLibrary.Gather} 0
        #else
        #define {ShaderLibrary.Gather} 1
        #endif
        """;

    private static readonly HashSet<string> Reserved =
        ["global", "instance", "group_uniforms", "render_mode", "shader_type", "source_color", "stencil_mode"];

    public static string Print(ShaderLibrary library) =>
        Notice + new GodotPrinter().Text(ShaderReach.WithoutUniforms(library.WithGatherDefault(GatherByRenderer).Used()));

    protected override bool IsReserved(string word) => Reserved.Contains(word);

    protected override string Print(Expr expr) =>
        expr is Literal literal && literal.Type == GlslType.Float ? FloatText(literal.Text) : base.Print(expr);

    // Godot wants an operator at the top of a for loop's condition.
    protected override void Write(Node node) => base.Write(node is For { Condition: not Binary } loop
        ? loop with { Condition = new Binary(loop.Condition, "==", new Literal("true", GlslType.Bool), GlslType.Bool) }
        : node);

    // Godot translates a shader to GLSL and writes each float with 14 decimals, which turns a guard such as 1e-30 into 0.
    // It keeps large numbers and does not fold divisions, so a float that would change is printed as a quotient.
    private static string FloatText(string text)
    {
        CultureInfo invariant = CultureInfo.InvariantCulture;
        float value = float.Parse(text, invariant);
        float translated = float.Parse(value.ToString("F14", invariant), invariant);
        if (translated == value)
        {
            return text;
        }

        string[] mantissaAndExponent = double.Parse(text, invariant).ToString("0.0########e0", invariant).Split("e-");
        return $"({mantissaAndExponent[0]} / 1e{mantissaAndExponent[1]})";
    }
}
