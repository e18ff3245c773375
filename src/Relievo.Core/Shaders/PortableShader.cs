namespace Relievo;

/// <summary>
/// One material's relief for a shader of your own: GLSL source, two 8-bit images and the values of its uniforms.
/// It is what <c>relievo export --for glsl</c> writes.
/// </summary>
public sealed class PortableShader
{
    // A technique can be chosen later only where its texture is there.
    private static readonly (Technique Technique, string Sampler)[] Needs =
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

        // The map never changes, so beams repay their baking. Other techniques skip nothing, and get the cheaper pyramid.
        bool beams = settings is { Technique: Technique.Exact, Acceleration: not Acceleration.Pyramid };
        IReadOnlyList<Material> layers = material.IsStacked ? MaterialStack.Of(material).Layers : [material];
        if (material.IsStacked && withShell)
        {
            throw new InputException($"material '{material.Name}' is triplanar or blended, and cannot have silhouettes.");
        }

        (HeightField field, EdgeMode edges, bool cones) = (layers[0].Height, material.Edges, settings.Technique == Technique.Cone);
        Uniforms = ReliefShaders.Uniforms(material, settings)
            .ToDictionary(uniform => uniform.Name, IReadOnlyList<float> (uniform) => uniform.Value);
        Textures = material.Blend is { } blend
            ? [.. StackedTextures.Search(layers, cones ? Bound.Cones : beams ? Bound.Beams : null), .. StackedTextures.Mask(blend)]
            :
            [
                Filtered("reliefHeightMap", "relief_height", PackedMaps.Height(field)),
                cones ? Filtered("reliefConeMap", "relief_cone", ConeMap.Of(field, edges))
                    : new("reliefSkipMap", "relief_skip", beams ? BeamMap.Of(field, edges) : PackedMaps.Pyramid(field, edges)),
            ];
        Library = ShaderLibrary.Portable(withShell, material).Fix("RELIEF_CONES", beams ? 1 : 0)
            .WithDefaults(ReliefShaders.Defines(settings, material.Edges, material.Filter));
        foreach ((Technique technique, string sampler) in Needs.Where(need => need.Technique != settings.Technique))
        {
            Library = Textures.Any(texture => texture.Sampler.StartsWith(sampler, StringComparison.Ordinal)) ? Library
                : Library.Without(technique, $"Export again with the {Names.Of(technique)} technique to get {sampler}");
        }

        ShaderTexture Filtered(string sampler, string name, PixelImage<byte> image) =>
            new(sampler, name, image) { Filtered = true, Mipmaps = true, Repeats = edges == EdgeMode.Wrap };
    }

    /// <summary>
    /// GLSL 330 and ES 300 without a version line. Put it before your fragment shader, which calls <c>reliefTrace</c>.
    /// </summary>
    public string Source => GlslPrinter.Print(Library);

    /// <summary>The values of its <c>float</c> and <c>vec2</c> uniforms, and for a triplanar or blended material <c>vec4</c> ones, by name.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<float>> Uniforms { get; }

    /// <summary>
    /// For the sampler <c>reliefHeightMap</c>: not sRGB, with mipmaps, and repeating if the material's edges wrap.
    /// </summary>
    public PixelImage<byte> HeightMap => Textures[0].Image;

    /// <summary>For the sampler <c>reliefSkipMap</c>: not sRGB. It needs no mipmaps. For <c>cone</c> and blends, see <see cref="Textures"/>.</summary>
    public PixelImage<byte> SkipMap => Textures[1].Image;

    /// <summary>Every texture that the shader reads.</summary>
    public IReadOnlyList<ShaderTexture> Textures { get; }

    /// <summary>The library with the material's options as defaults, and without techniques whose textures are missing.</summary>
    internal ShaderLibrary Library { get; }
}
