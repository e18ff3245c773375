using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The arrays of a blend on the device, as exports have them.</summary>
internal sealed class StackTextures : IDisposable
{
    private readonly List<(string Sampler, Texture Texture)> _textures = [];

    public StackTextures(Device device, IEnumerable<ShaderTexture> textures)
    {
        foreach (ShaderTexture each in textures)
        {
            (PixelImage<byte> image, int height) = (each.Image, each.Image.Height / each.Layers);
            InternalFormat format = each.IsColor ? InternalFormat.Srgb8Alpha8 : SearchTextures.FormatOf(device, each.Filtered);
            var texture = new Texture(
                device, format, image.Width, height, each.Mipmaps ? Texture.LevelsFor(image.Width, height) : 1,
                each.Layers > 1 ? TextureTarget.Texture2DArray : TextureTarget.Texture2D, each.Layers);
            _textures.Add((each.Sampler, texture));
            for (int layer = 0; layer < each.Layers; layer++)
            {
                texture.Upload<byte>(image.Samples.AsSpan(layer * (image.Samples.Length / each.Layers)), image.Channels, face: layer);
            }

            if (each.Mipmaps)
            {
                texture.GenerateMipmaps().Filter(TextureMinFilter.LinearMipmapLinear).Wrap(each.Repeats ? EdgeMode.Wrap : EdgeMode.Clamp);
            }

            if (each.IsMap && MapTexture.HasAnisotropy(device))
            {
                MapTexture.WithAnisotropy(device, texture);
            }

            Bytes += each.DeviceBytes;
        }
    }

    public long Bytes { get; }

    public void Bind(ShaderProgram program) => _textures.ForEach(each => program.Set(each.Sampler, each.Texture));

    public void Dispose() => _textures.ForEach(each => each.Texture.Dispose());
}
