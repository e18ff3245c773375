namespace Relievo;

/// <summary>
/// One material's relief for a shader of your own: GLSL source, two 8-bit images and the values of its uniforms.
/// It is what <c>relievo export --for glsl</c> writes.
/// </summary>
public sealed class PortableShader
{
    // The sampler that each of these techniques needs besides the height. A blend's has an "s" added.
    private static readonly (Technique Technique, string Sampler)[] SkipSamplers =
        [(Technique.Exact, "reliefSkipMap"), (Technique.Cone, "reliefConeMap")];

    /// <summary>Bakes the material's height field as it is now.</summary>
    /// <param name="material">Its height, depth, level, edges and filter count.</param>
    /// <param name="settings">Their technique, tolerance, layers, acceleration, level of detail and shadows count.</param>
    /// <exception cref="InputException">The technique is real geometry, which has no shader.</exception>
    public PortableShader(Material material, RenderSettings? settings = null)
        : this(material, settings ?? new RenderSettings(), withShell: false)
    {
    }

    internal PortableShader(Material material, RenderSettings settings, bool withShell)
    {
        ArgumentNullException.ThrowIfNull(material);
        if (settings.Technique == Technique.Displaced)
        {
            throw new InputException(
                "the displaced technique is real geometry, and has no shader. exact finds the same surface.");
        }

        HeightField[] fields = ReliefTextures.FieldsOf(material);
        if (material.IsStacked && withShell)
        {
            throw new InputException($"material '{material.Name}' is triplanar or blended, and cannot have silhouettes.");
        }

        Uniforms = ReliefShaders.Uniforms(material, settings)
            .ToDictionary(uniform => uniform.Name, IReadOnlyList<float> (uniform) => uniform.Value);
        Textures = BakeTextures(material, fields, settings);
        Library = WithoutMissingTechniques(
            ShaderLibrary.Portable(withShell, material).WithSettings(settings, material.Edges, material.Filter));
    }

    /// <summary>
    /// GLSL 330 and ES 300 without a version line. Put it before your fragment shader, which calls <c>reliefTrace</c>.
    /// </summary>
    public string Source => GlslPrinter.Print(Library);

    /// <summary>
    /// The values of its <c>float</c> and <c>vec2</c> uniforms by name. A triplanar or blended material has <c>vec4</c> ones too.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<float>> Uniforms { get; }

    /// <summary>
    /// For the sampler <c>reliefHeightMap</c>: not sRGB, with mipmaps, and repeating if the material's edges wrap.
    /// </summary>
    public PixelImage<byte> HeightMap => Textures[0].Image;

    /// <summary>
    /// For the sampler <c>reliefSkipMap</c>: not sRGB, without mipmaps. For <c>cone</c> and blends, see <see cref="Textures"/>.
    /// </summary>
    public PixelImage<byte> SkipMap => Textures[1].Image;

    /// <summary>Every texture that the shader reads.</summary>
    public IReadOnlyList<ShaderTexture> Textures { get; }

    /// <summary>The library with the material's options as defaults, and without techniques whose textures are missing.</summary>
    internal ShaderLibrary Library { get; }

    private static List<ShaderTexture> BakeTextures(Material material, HeightField[] fields, RenderSettings settings)
    {
        // A technique that skips nothing still gets the pyramid, which is cheap, so that its user can switch to exact.
        SkipData skip = ReliefShaders.StaticSkipData(settings);
        List<ShaderTexture> textures =
        [
            ReliefTextures.HeightMap(fields, material.Edges),
            ReliefTextures.SkipMap(fields, material.Edges, skip == SkipData.None ? SkipData.Pyramid : skip),
        ];
        if (material.Blend is { Source: BlendSource.Mask } blend)
        {
            textures.Add(ReliefTextures.Mask(blend));
        }

        return textures;
    }

    private ShaderLibrary WithoutMissingTechniques(ShaderLibrary library)
    {
        foreach ((Technique technique, string sampler) in SkipSamplers)
        {
            if (!Textures.Any(texture => texture.Sampler.StartsWith(sampler, StringComparison.Ordinal)))
            {
                library = library.Without(technique, $"Export again with the {Names.Of(technique)} technique to get {sampler}");
            }
        }

        return library;
    }
}
