using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A <see cref="ShaderTexture"/> on the device, sampled as an export would sample it.</summary>
internal sealed class SamplerTexture : IDisposable
{
    private const int BytesPerTexel = 4;

    private readonly string _sampler;
    private readonly int _layers;

    /// <param name="device">The context.</param>
    /// <param name="source">The image, its sampler's name and how to sample it.</param>
    /// <param name="preciseFilter">Whether a filtered read needs more than 8 bits.</param>
    /// <param name="generateMipmaps">False leaves the mipmaps for the caller to fill.</param>
    public SamplerTexture(Device device, ShaderTexture source, bool preciseFilter = true, bool generateMipmaps = true)
    {
        _sampler = source.Sampler;
        _layers = source.Layers;
        PixelImage<byte> image = source.Image;
        int height = image.Height / _layers;
        int levels = source.Mipmaps ? Texture.LevelsFor(image.Width, height) : 1;
        TextureTarget target = _layers > 1 ? TextureTarget.Texture2DArray : TextureTarget.Texture2D;
        Texture = new Texture(device, FormatOf(device, source, preciseFilter), image.Width, height, levels, target, _layers);

        int samplesPerLayer = image.Samples.Length / _layers;
        for (int layer = 0; layer < _layers; layer++)
        {
            Texture.Upload<byte>(image.Samples.AsSpan(layer * samplesPerLayer), image.Channels, face: layer);
        }

        if (source.Mipmaps && generateMipmaps)
        {
            Texture.GenerateMipmaps();
        }

        if (source.Filtered)
        {
            Texture.Filter(TextureMinFilter.LinearMipmapLinear).Wrap(source.Repeats ? EdgeMode.Wrap : EdgeMode.Clamp);
        }

        if (source.IsMap)
        {
            MapTexture.UseAnisotropy(device, Texture);
        }
    }

    public Texture Texture { get; }

    /// <summary>Its size on a GPU, which pads three bytes a texel to four.</summary>
    public long Bytes
    {
        get
        {
            long texels = 0;
            for (int level = 0; level < Texture.Levels; level++)
            {
                texels += (long)Math.Max(Texture.Width >> level, 1) * Math.Max(Texture.Height >> level, 1);
            }

            return texels * _layers * BytesPerTexel;
        }
    }

    public void Bind(ShaderProgram program) => program.Set(_sampler, Texture);

    public void Dispose() => Texture.Dispose();

    private static InternalFormat FormatOf(Device device, ShaderTexture source, bool preciseFilter)
    {
        if (source.IsColor)
        {
            return InternalFormat.Srgb8Alpha8;
        }

        // A GPU's filter returns more bits than an 8-bit texel has. Mesa's software filter does so only for wider texels.
        return source.Filtered && preciseFilter && device.IsSoftware ? InternalFormat.Rgba16 : InternalFormat.Rgba8;
    }
}
