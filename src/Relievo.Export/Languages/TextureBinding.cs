using static Relievo.Syntax;

namespace Relievo.Export;

/// <summary>One of the library's textures, for a language in which a texture and its sampler are two things.</summary>
/// <param name="Name">The texture's name, which is that of GLSL's sampler.</param>
/// <param name="IsArray">Whether it has layers.</param>
/// <param name="Sampler">Its sampler's name, or null if it is only read texel by texel.</param>
internal sealed record TextureBinding(string Name, bool IsArray, string? Sampler)
{
    public static IReadOnlyList<TextureBinding> Of(ShaderLibrary library)
    {
        HashSet<string> sampled = [.. library.Used().SelectMany(node => node.AllExpressions()).OfType<BuiltInCall>()
            .Where(call => call.Name is "textureLod" or "textureGrad" or "textureGather")
            .Select(call => call.Arguments[0].Bare().Root()!.Name)];
        return
        [
            .. library.Uniforms.Where(uniform => uniform.Type.IsSampler).Select(uniform => new TextureBinding(
                uniform.Name,
                uniform.Type == GlslType.ArraySampler,
                sampled.Contains(uniform.Name) ? SamplerOf(uniform.Name) : null)),
        ];
    }

    /// <summary><c>reliefHeightMap</c> is read through <c>reliefHeightSampler</c>.</summary>
    public static string SamplerOf(string texture) =>
        (texture.EndsWith("Map", StringComparison.Ordinal) ? texture[..^"Map".Length] : texture) + "Sampler";
}
