using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The textures and uniforms of maps.glsl for one height field.</summary>
internal sealed class SearchTextures : IDisposable
{
    private const string Gather = "GL_ARB_texture_gather";

    private readonly Device _device;
    private readonly HeightField _field;
    private readonly EdgeMode _edges;
    private readonly HeightMips _mips;
    private readonly Texture _height;
    private readonly MaxPyramid? _pyramid;
    private Texture _skip;
    private int _version;

    public SearchTextures(Device device, HeightField field, EdgeMode edges, Acceleration acceleration)
    {
        (_device, _field, _edges, _version, _mips) = (device, field, edges, field.Version, new HeightMips(field));
        _height = new Texture(device, InternalFormat.R16, field.Width, field.Height, _mips.Count)
            .Filter(TextureMinFilter.LinearMipmapLinear).Wrap(edges);
        UploadHeight(new TexelRegion(0, 0, field.Width, field.Height));
        _pyramid = acceleration == Acceleration.Cones ? null : new MaxPyramid(field, edges);
        _skip = _pyramid is null ? UploadCones()
            : new Texture(device, InternalFormat.R16, _pyramid.Width, _pyramid.Height).Upload<ushort>(_pyramid.Maxima, 1);
    }

    public Acceleration Acceleration => _pyramid is null ? Acceleration.Cones : Acceleration.Pyramid;

    /// <summary>Lines for a shader's header: extensions and the options of maps.glsl. Read it after <see cref="Sync"/>.</summary>
    public string Defines => (_device.Supports(Gather) ? $"#extension {Gather} : enable\n#define RELIEF_GATHER 1\n" : "")
        + ReliefShaders.Define("RELIEF_CLAMP", _edges != EdgeMode.Wrap) + ReliefShaders.Define("RELIEF_CONES", _pyramid is null);

    /// <summary>The device memory of the height, its mipmaps and the data that skips empty space.</summary>
    public long Bytes => HeightBytes + SkipBytes;

    public long HeightBytes => Enumerable.Range(0, _mips.Count).Sum(level => 2L * _mips.Samples(level).Length);

    /// <summary>Devices pad the cones' three bytes to four.</summary>
    public long SkipBytes => (_pyramid is null ? 4L : 2L) * _skip.Width * _skip.Height;

    /// <summary>
    /// Catches up with the field's updates. The pyramid follows at a cost proportional to them; cones are baked anew.
    /// </summary>
    public void Sync()
    {
        if (_version == _field.Version)
        {
            return;
        }

        foreach (TexelRegion region in _field.ChangesSince(_version))
        {
            UploadHeight(region);
            _pyramid?.Refresh(region, part => Upload(_skip, _pyramid.Maxima, _pyramid.Width, part, 0));
        }

        _version = _field.Version;
        if (_pyramid is null)
        {
            _skip.Dispose();
            _skip = UploadCones();
        }
    }

    /// <summary>Sets the samplers, <c>reliefSize</c> and <c>reliefRange</c> of the program in use.</summary>
    public void Bind(ShaderProgram program)
    {
        program.Set("reliefHeightMap", _height);
        program.Set("reliefSkipMap", _skip);
        program.Set("reliefSize", new Vector2(_field.Width, _field.Height));
        program.Set("reliefRange", new Vector2(_field.Bottom, _field.Top));
    }

    public void Dispose()
    {
        _height.Dispose();
        _skip.Dispose();
    }

    private static void Upload(Texture texture, ReadOnlySpan<ushort> image, int width, TexelRegion region, int level)
    {
        if (region.Width == width)
        {
            texture.Upload(image[(region.Y * width)..], 1, region, level);
            return;
        }

        var rows = new ushort[region.Width * region.Height];
        for (int y = 0; y < region.Height; y++)
        {
            image.Slice((region.Y + y) * width + region.X, region.Width).CopyTo(rows.AsSpan(y * region.Width));
        }

        texture.Upload<ushort>(rows, 1, region, level);
    }

    private Texture UploadCones()
    {
        PixelImage<byte> cones = ConeMap.Of(_field, _edges).Image;
        return new Texture(_device, InternalFormat.Rgba8, cones.Width, cones.Height).Upload<byte>(cones.Samples, cones.Channels);
    }

    private void UploadHeight(TexelRegion region)
    {
        for (int level = 0; level < _mips.Count; level++)
        {
            region = level == 0 ? region : _mips.Refresh(level, region);
            Upload(_height, _mips.Samples(level), _mips.Width(level), region, level);
        }
    }
}
