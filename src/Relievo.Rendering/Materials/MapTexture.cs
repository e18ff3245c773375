using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>Makes the mipmapped texture of one of a material's images.</summary>
internal static class MapTexture
{
    private const int MaxAnisotropy = 16;

    /// <summary>
    /// llvmpipe's anisotropic filter ignores explicit gradients and is slow, so there the shader takes the taps.
    /// </summary>
    public static bool HasAnisotropy(Device device) => !device.IsSoftware && device.Supports("GL_EXT_texture_filter_anisotropic");

    public static Texture Create(Device device, Key key, Action<string>? warn)
    {
        PixelImage<byte> image = key.Image;
        int factor = Reduction.Factor(image.Width, image.Height, device.MaxTextureSize);
        if (factor > 1)
        {
            image = Reduction.Of(image, factor);
            warn?.Invoke($"a {key.Image.Width}×{key.Image.Height} map is larger than {device.Name} allows; "
                + $"drawing it at {image.Width}×{image.Height}.");
        }

        InternalFormat dataFormat = image.Channels == 1 ? InternalFormat.R8 : InternalFormat.Rgba8;
        InternalFormat format = key.IsColor ? InternalFormat.Srgb8Alpha8 : dataFormat;
        Texture texture = new Texture(device, format, image.Width, image.Height, Texture.LevelsFor(image.Width, image.Height))
            .Upload<byte>(image.Samples, image.Channels)
            .GenerateMipmaps()
            .Filter(TextureMinFilter.LinearMipmapLinear)
            .Wrap(key.WrapU, key.WrapV);
        if (key.IsColor && image.Channels < 3)
        {
            // A grey image is uploaded to the red channel alone.
            texture.Parameter(GLEnum.TextureSwizzleG, (int)GLEnum.Red).Parameter(GLEnum.TextureSwizzleB, (int)GLEnum.Red);
        }

        UseAnisotropy(device, texture);
        return texture;
    }

    /// <summary>Turns anisotropic filtering on, if the device has it.</summary>
    public static void UseAnisotropy(Device device, Texture texture)
    {
        if (HasAnisotropy(device))
        {
            int deviceLimit = device.Gl.GetInteger(GLEnum.MaxTextureMaxAnisotropy);
            texture.Parameter(GLEnum.TextureMaxAnisotropy, Math.Min(MaxAnisotropy, deviceLimit));
        }
    }

    public sealed record Key(PixelImage<byte> Image, bool IsColor, TextureWrapMode WrapU, TextureWrapMode WrapV);
}
