namespace Relievo;

/// <summary>One of a material's 8-bit maps. Maps that are packed into one image share that image.</summary>
/// <param name="Image">The texels.</param>
/// <param name="Channel">For a map of one value, such as roughness, the index of the image's channel that holds it.</param>
public sealed record TextureMap(PixelImage<byte> Image, int Channel = 0)
{
    /// <summary>Where the map lies on the mesh.</summary>
    public UvMapping Mapping { get; init; } = UvMapping.Default;

    /// <summary>How the map continues along u; null follows <see cref="Material.Edges"/>.</summary>
    internal TextureWrap? WrapU { get; init; }

    /// <summary>How the map continues along v; null follows <see cref="Material.Edges"/>.</summary>
    internal TextureWrap? WrapV { get; init; }
}

/// <summary>A model file's own sampler setting.</summary>
internal enum TextureWrap
{
    Repeat,
    Clamp,
    Mirror,
}
