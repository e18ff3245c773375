namespace Relievo;

/// <summary>Where the weights of a blend's layers come from.</summary>
public enum BlendSource
{
    /// <summary><see cref="Blend.Mask"/>.</summary>
    Mask,

    /// <summary>The mesh's <see cref="Mesh.Colors"/>, read as a mask's channels are. They then tint nothing.</summary>
    VertexColors,

    /// <summary>The angle between the normal and +y: see <see cref="Blend.Slopes"/>.</summary>
    Slope,
}

/// <summary>Further layers over a material. They meet by height, so sand fills the joints before it covers the stones.</summary>
/// <param name="Layers">
/// One to three. Of each, the maps and their factors count, and its tiling, depth, level and the offset of its
/// <see cref="Material.HeightMapping"/>.
/// </param>
public sealed record Blend(IReadOnlyList<Material> Layers)
{
    /// <summary>The most layers, beside the first material.</summary>
    internal const int MostLayers = 3;

    /// <summary>Where the weights come from.</summary>
    public BlendSource Source { get; init; }

    /// <summary>
    /// Channel i is the weight of layer i, and the first material has what is left. It lies on the mesh's first UV set, untiled.
    /// </summary>
    public PixelImage<byte>? Mask { get; init; }

    /// <summary>For each layer, the slope in degrees at which it takes over. By default they divide 90° evenly.</summary>
    public IReadOnlyList<float>? Slopes { get; init; }

    /// <summary>The degrees over which a layer takes over.</summary>
    public float SlopeBand { get; init; } = 20;
}
