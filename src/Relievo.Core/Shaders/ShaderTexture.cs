namespace Relievo;

/// <summary>
/// An image that the relief shader reads, and how to sample it. It is data: not sRGB, compressed or premultiplied.
/// </summary>
public sealed class ShaderTexture
{
    internal ShaderTexture(string sampler, string name, PixelImage<byte> image)
    {
        Sampler = sampler;
        Name = name;
        Image = image;
    }

    /// <summary>The uniform to bind it to.</summary>
    public string Sampler { get; }

    /// <summary>The texels, top row first. The layers of an array stand one under another.</summary>
    public PixelImage<byte> Image { get; }

    /// <summary>1 for a <c>sampler2D</c>, and more for a <c>sampler2DArray</c>.</summary>
    public int Layers { get; internal init; } = 1;

    /// <summary>Whether it needs a linear filter. If not, it needs the nearest texel.</summary>
    public bool Filtered { get; internal init; }

    /// <summary>Whether it needs a whole chain of box-filtered mipmaps.</summary>
    public bool Mipmaps { get; internal init; }

    /// <summary>Whether it repeats. If not, it is clamped to its edge.</summary>
    public bool Repeats { get; internal init; }

    /// <summary>Whether it is one of a blend's ordinary maps, which an engine may compress, and not relief data.</summary>
    internal bool IsMap { get; init; }

    /// <summary>Whether that map is in sRGB.</summary>
    internal bool IsColor { get; init; }

    /// <summary>The name of its file in every export, without the extension.</summary>
    internal string Name { get; }

    /// <summary>Its size on a device, which pads three bytes a texel to four. Mipmaps add a third.</summary>
    internal long DeviceBytes => 4L * Image.Width * Image.Height * (Mipmaps ? 4 : 3) / 3;
}
