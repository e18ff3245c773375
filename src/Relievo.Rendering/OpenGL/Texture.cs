using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>A 2D, array or cube texture. It starts unfiltered and clamped, with undefined content.</summary>
internal sealed unsafe class Texture : IDisposable
{
    // Edits go through a unit that no program uses (OpenGL 3.3 has 48), so that they never disturb a bound sampler.
    private const int EditingUnit = 31;

    private readonly GL _gl;
    private readonly TextureTarget _target;

    public Texture(Device device, InternalFormat format, int width, int height, int levels = 1,
        TextureTarget target = TextureTarget.Texture2D, int layers = 1)
    {
        _gl = device.Gl;
        _target = target;
        Format = format;
        Width = width;
        Height = height;
        Levels = levels;
        Handle = _gl.GenTexture();
        Bind(EditingUnit);
        PixelFormat layout = Layout(format, 4);
        for (int level = 0; level < levels; level++)
        {
            (uint w, uint h) = ((uint)Math.Max(1, width >> level), (uint)Math.Max(1, height >> level));
            if (target == TextureTarget.Texture2DArray)
            {
                _gl.TexImage3D(target, level, format, w, h, (uint)layers, 0, layout, PixelType.UnsignedShort, null);
                continue;
            }

            int faces = target == TextureTarget.TextureCubeMap ? 6 : 1;
            for (int face = 0; face < faces; face++)
            {
                _gl.TexImage2D(FaceTarget(face), level, format, w, h, 0, layout, PixelType.UnsignedShort, null);
            }
        }

        _gl.TexParameter(target, TextureParameterName.TextureMaxLevel, levels - 1);
        Filter(TextureMinFilter.Nearest).Wrap(TextureWrapMode.ClampToEdge);
        device.Check($"making a {width}×{height} texture");
    }

    public uint Handle { get; }

    public InternalFormat Format { get; }

    public int Width { get; }

    public int Height { get; }

    public int Levels { get; }

    /// <summary>The number of levels in a whole chain of mipmaps.</summary>
    public static int LevelsFor(int width, int height) => BitOperations.Log2((uint)Math.Max(width, height)) + 1;

    public void Bind(int unit)
    {
        _gl.ActiveTexture(TextureUnit.Texture0 + unit);
        _gl.BindTexture(_target, Handle);
    }

    public Texture Filter(TextureMinFilter filter)
    {
        bool nearest = filter is TextureMinFilter.Nearest or TextureMinFilter.NearestMipmapNearest;
        return Parameter(GLEnum.TextureMinFilter, (int)filter)
            .Parameter(GLEnum.TextureMagFilter, (int)(nearest ? GLEnum.Nearest : GLEnum.Linear));
    }

    public Texture Wrap(TextureWrapMode u, TextureWrapMode? v = null) =>
        Parameter(GLEnum.TextureWrapS, (int)u).Parameter(GLEnum.TextureWrapT, (int)(v ?? u));

    public Texture Wrap(EdgeMode edges) => Wrap(edges == EdgeMode.Wrap ? TextureWrapMode.Repeat : TextureWrapMode.ClampToEdge);

    public Texture Parameter(GLEnum name, int value)
    {
        Bind(EditingUnit);
        _gl.TexParameter(_target, name, value);
        return this;
    }

    /// <summary>
    /// Writes tightly packed bytes, ushorts, uints, halves or floats to a region (by default all) of a level, face or layer.
    /// </summary>
    public Texture Upload<T>(ReadOnlySpan<T> samples, int channels, TexelRegion? region = null, int level = 0, int face = 0)
        where T : unmanaged
    {
        (int x, int y, int w, int h) = region ?? new TexelRegion(0, 0, Math.Max(1, Width >> level), Math.Max(1, Height >> level));
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, (long)w * h * channels, nameof(samples));
        PixelType type = default(T) switch
        {
            byte => PixelType.UnsignedByte,
            ushort => PixelType.UnsignedShort,
            uint => PixelType.UnsignedInt,
            Half => PixelType.HalfFloat,
            float => PixelType.Float,
            _ => throw new NotSupportedException($"OpenGL has no samples of type {typeof(T)}."),
        };
        Bind(EditingUnit);
        _gl.PixelStore(PixelStoreParameter.UnpackAlignment, 1);
        fixed (T* first = samples)
        {
            if (_target == TextureTarget.Texture2DArray)
            {
                _gl.TexSubImage3D(_target, level, x, y, face, (uint)w, (uint)h, 1, Layout(Format, channels), type, first);
            }
            else
            {
                _gl.TexSubImage2D(FaceTarget(face), level, x, y, (uint)w, (uint)h, Layout(Format, channels), type, first);
            }
        }

        return this;
    }

    /// <summary>Copies a region of the bound target to the same place in this texture.</summary>
    public void CopyFromTarget(TexelRegion region)
    {
        Bind(EditingUnit);
        _gl.CopyTexSubImage2D(_target, 0, region.X, region.Y, region.X, region.Y, (uint)region.Width, (uint)region.Height);
    }

    public Texture GenerateMipmaps()
    {
        Bind(EditingUnit);
        _gl.GenerateMipmap(_target);
        return this;
    }

    /// <summary>Attaches one level of a layer or face to the bound framebuffer.</summary>
    public void Attach(FramebufferAttachment attachment, int layer = 0, int level = 0)
    {
        if (_target == TextureTarget.Texture2DArray)
        {
            _gl.FramebufferTextureLayer(FramebufferTarget.Framebuffer, attachment, Handle, level, layer);
        }
        else
        {
            _gl.FramebufferTexture2D(FramebufferTarget.Framebuffer, attachment, FaceTarget(layer), Handle, level);
        }
    }

    public void Dispose() => _gl.DeleteTexture(Handle);

    private static PixelFormat Layout(InternalFormat format, int channels) => format switch
    {
        InternalFormat.DepthComponent24 or InternalFormat.DepthComponent32f => PixelFormat.DepthComponent,
        InternalFormat.R16ui or InternalFormat.R32ui => PixelFormat.RedInteger,
        InternalFormat.RG16ui or InternalFormat.RG32ui => PixelFormat.RGInteger,
        InternalFormat.Rgba8ui or InternalFormat.Rgba16ui or InternalFormat.Rgba32ui => PixelFormat.RgbaInteger,
        _ => channels switch { 1 => PixelFormat.Red, 2 => PixelFormat.RG, 3 => PixelFormat.Rgb, _ => PixelFormat.Rgba },
    };

    private TextureTarget FaceTarget(int face) =>
        _target == TextureTarget.TextureCubeMap ? TextureTarget.TextureCubeMapPositiveX + face : _target;
}
