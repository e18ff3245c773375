using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>The library's plain uniforms as one buffer, for HLSL and WGSL.</summary>
internal static class UniformBlock
{
    // Hosts fill these by their offsets, so later uniforms go after them.
    private static readonly string[] Promised =
    [
        "reliefSize", "reliefRange", "reliefFade", "reliefLayers", "reliefDepth", "reliefLevel",
        "reliefTolerance", "reliefEightBit",
    ];

    // Every buffer has them, so that no option moves one.
    private static readonly Lazy<Uniform[]> PromisedUniforms = new(() =>
    [
        .. ShaderLibrary.Portable(withShell: false).Uniforms.Where(uniform => Promised.Contains(uniform.Name))
            .OrderBy(uniform => Array.IndexOf(Promised, uniform.Name)),
    ]);

    /// <summary>The members in their order: the promised ones, and then any others that the library reads.</summary>
    public static IReadOnlyList<Uniform> Of(ShaderLibrary library)
    {
        IEnumerable<Uniform> read = library.Uniforms.Where(uniform => !uniform.Type.IsSampler);
        IEnumerable<Uniform> members = PromisedUniforms.Value.UnionBy(read, uniform => uniform.Name);
        return [.. members.Select(uniform => uniform with { AfterBlankLine = false })];
    }
}
