using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A framebuffer with colour textures and a float depth texture, all of which it owns.</summary>
internal sealed unsafe class RenderTarget : IDisposable
{
    private readonly GL _gl;

    public RenderTarget(Device device, int width, int height, params InternalFormat[] formats)
    {
        _gl = device.Gl;
        Width = width;
        Height = height;
        Colors = [.. formats.Select(format => new Texture(device, format, width, height))];
        Depth = new Texture(device, InternalFormat.DepthComponent32f, width, height);
        Handle = _gl.GenFramebuffer();
        Bind();
        Depth.Attach(FramebufferAttachment.DepthAttachment);
        for (int i = 0; i < formats.Length; i++)
        {
            Colors[i].Attach(FramebufferAttachment.ColorAttachment0 + i);
        }

        _gl.DrawBuffers([.. formats.Select((_, i) => GLEnum.ColorAttachment0 + i)]);
        _gl.ReadBuffer(formats.Length > 0 ? GLEnum.ColorAttachment0 : GLEnum.None);
        if (_gl.CheckFramebufferStatus(FramebufferTarget.Framebuffer) != GLEnum.FramebufferComplete)
        {
            throw new GraphicsException($"{device.Name} cannot draw to a {width}×{height} target. Use a smaller size.");
        }
    }

    public uint Handle { get; }

    public int Width { get; }

    public int Height { get; }

    public IReadOnlyList<Texture> Colors { get; }

    public Texture Color => Colors[0];

    public Texture Depth { get; }

    /// <summary>Keeps <paramref name="target"/> if it has this size and these formats, and replaces it if not.</summary>
    public static RenderTarget Ensure(
        ref RenderTarget? target, Device device, int width, int height, params InternalFormat[] formats)
    {
        if (target is null || (target.Width, target.Height) != (width, height)
            || !target.Colors.Select(c => c.Format).SequenceEqual(formats))
        {
            target?.Dispose();

            // If the constructor throws, the caller must not keep the disposed target.
            target = null;
            target = new RenderTarget(device, width, height, formats);
        }

        return target;
    }

    /// <summary>Makes this the target of draws and reads, and covers it with the viewport.</summary>
    public void Bind()
    {
        _gl.BindFramebuffer(FramebufferTarget.Framebuffer, Handle);
        _gl.Viewport(0, 0, (uint)Width, (uint)Height);
    }

    /// <summary>Binds, and sets every colour to <paramref name="color"/> and the depth to the far plane.</summary>
    public void Clear(Vector4 color = default)
    {
        Bind();
        float far = 1;
        _gl.DepthMask(true);
        _gl.ClearBuffer(BufferKind.Depth, 0, &far);
        for (int i = 0; i < Colors.Count; i++)
        {
            _gl.ClearBuffer(BufferKind.Color, i, (float*)&color);
        }
    }

    /// <summary>Reads one colour texture as RGBA bytes or floats. OpenGL's bottom row becomes the image's last.</summary>
    public PixelImage<T> Read<T>(int index = 0)
        where T : unmanaged
    {
        var image = new PixelImage<T>(Width, Height, 4);
        Bind();
        _gl.ReadBuffer(GLEnum.ColorAttachment0 + index);
        PixelType type = typeof(T) == typeof(byte) ? PixelType.UnsignedByte : PixelType.Float;
        _gl.ReadPixels(0, 0, (uint)Width, (uint)Height, PixelFormat.Rgba, type, image.Samples.AsSpan());
        _gl.ReadBuffer(GLEnum.ColorAttachment0);
        FlipRows(image);
        return image;
    }

    public void Dispose()
    {
        _gl.DeleteFramebuffer(Handle);
        foreach (Texture texture in Colors.Append(Depth))
        {
            texture.Dispose();
        }
    }

    private static void FlipRows<T>(PixelImage<T> image)
        where T : unmanaged
    {
        var spare = new T[image.Channels * image.Width];
        for (int y = 0; y < image.Height / 2; y++)
        {
            Span<T> upper = image.Samples.AsSpan(y * spare.Length, spare.Length);
            Span<T> lower = image.Samples.AsSpan((image.Height - 1 - y) * spare.Length, spare.Length);
            upper.CopyTo(spare);
            lower.CopyTo(upper);
            spare.CopyTo(lower);
        }
    }
}
