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
        IEnumerable<string> sampledNames = library.Used()
            .SelectMany(node => node.AllExpressions())
            .OfType<BuiltInCall>()
            .Where(call => call.Name is "textureLod" or "textureGrad" or "textureGather")
            .Select(call => call.Arguments[0].Unwrapped().RootVariable()!.Name);
        HashSet<string> sampled = [.. sampledNames];
        List<TextureBinding> textures = [];
        foreach (Uniform uniform in library.Uniforms.Where(uniform => uniform.Type.IsSampler))
        {
            string? sampler = sampled.Contains(uniform.Name) ? SamplerOf(uniform.Name) : null;
            textures.Add(new TextureBinding(uniform.Name, uniform.Type == GlslType.ArraySampler, sampler));
        }

        return textures;
    }

    /// <summary><c>reliefHeightMap</c> is read through <c>reliefHeightSampler</c>.</summary>
    public static string SamplerOf(string texture) =>
        (texture.EndsWith("Map", StringComparison.Ordinal) ? texture[..^"Map".Length] : texture) + "Sampler";
}
