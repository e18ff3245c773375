using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Makes the mipmapped texture of one of a material's images.</summary>
internal static class MapTexture
{
    /// <summary>
    /// llvmpipe's anisotropic filter ignores explicit gradients and is slow, so there the shader takes the taps.
    /// </summary>
    public static bool HasAnisotropy(Device device) => !device.IsSoftware && device.Supports("GL_EXT_texture_filter_anisotropic");

    public static Texture Create(Device device, Key key, Action<string>? warn)
    {
        PixelImage<byte> image = key.Image;
        if (Reduction.Factor(image.Width, image.Height, device.MaxTextureSize) is > 1 and int factor)
        {
            image = Reduction.Of(image, factor);
            warn?.Invoke($"a {key.Image.Width}×{key.Image.Height} map is larger than {device.Name} allows; "
                + $"drawing it at {image.Width}×{image.Height}.");
        }

        InternalFormat format = key.IsColor ? InternalFormat.Srgb8Alpha8 : image.Channels == 1 ? InternalFormat.R8
            : InternalFormat.Rgba8;
        Texture texture = new Texture(device, format, image.Width, image.Height, Texture.LevelsFor(image.Width, image.Height))
            .Upload<byte>(image.Samples, image.Channels)
            .GenerateMipmaps()
            .Filter(TextureMinFilter.LinearMipmapLinear)
            .Wrap(key.WrapU, key.WrapV);
        if (key.IsColor && image.Channels < 3)
        {
            texture.Parameter(GLEnum.TextureSwizzleG, (int)GLEnum.Red).Parameter(GLEnum.TextureSwizzleB, (int)GLEnum.Red);
        }

        return HasAnisotropy(device) ? WithAnisotropy(device, texture) : texture;
    }

    public static Texture WithAnisotropy(Device device, Texture texture) =>
        texture.Parameter(GLEnum.TextureMaxAnisotropy, Math.Min(16, device.Gl.GetInteger(GLEnum.MaxTextureMaxAnisotropy)));

    public sealed record Key(PixelImage<byte> Image, bool IsColor, TextureWrapMode WrapU, TextureWrapMode WrapV);
}
