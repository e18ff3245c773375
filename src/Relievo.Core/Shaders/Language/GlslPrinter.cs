using static Relievo.Syntax;

namespace Relievo;

/// <summary>Prints the library as GLSL without a version line, for 330, ES 300 and every later version.</summary>
internal sealed class GlslPrinter : ShaderPrinter
{
    /// <param name="library">What to print.</param>
    /// <param name="declaresUniforms">False for a host that declares the uniforms and samplers itself.</param>
    public static string Print(ShaderLibrary library, bool declaresUniforms = true)
    {
        // ES would read textures at low precision, and gives an array of them no precision at all.
        IEnumerable<GlslType> samplers = library.Uniforms.Select(uniform => uniform.Type).Where(type => type.IsSampler);
        GlslType[] types = [GlslType.Float, GlslType.Int, .. samplers.Distinct()];
        string precisions = string.Concat(types.Select(type => $"precision highp {type};\n"));
        IReadOnlyList<Node> nodes = declaresUniforms ? library.Used() : ShaderReach.WithoutUniforms(library.Used());
        return $"{Notice}#ifdef GL_ES\n{precisions}#endif\n\n{new GlslPrinter().Text(nodes)}";
    }

    public static string Text(Expr expr) => new GlslPrinter().Print(expr);
}
