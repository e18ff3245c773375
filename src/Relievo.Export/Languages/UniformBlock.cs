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

    /// <summary>The members in their order. They are the whole library's, so that no option moves one.</summary>
    public static IReadOnlyList<Uniform> Members { get; } =
    [
        .. ShaderLibrary.Portable(withShell: true).Uniforms.Where(uniform => !uniform.Type.IsSampler)
            .OrderBy(uniform => (uint)Array.IndexOf(Promised, uniform.Name))
            .Select(uniform => uniform with { Spaced = false }),
    ];
}
