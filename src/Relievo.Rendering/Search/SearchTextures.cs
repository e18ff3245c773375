using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The textures and uniforms of maps.glsl for one height field.</summary>
internal sealed class SearchTextures : IDisposable
{
    private const string Gather = "GL_ARB_texture_gather";

    private readonly HeightField _field;
    private readonly HeightMips _mips;
    private readonly MaxPyramid _pyramid;
    private readonly Texture _height, _skip;
    private int _version;

    public SearchTextures(Device device, HeightField field, EdgeMode edges, Acceleration acceleration)
    {
        (_field, _version, _mips, _pyramid) = (field, field.Version, new HeightMips(field), new MaxPyramid(field, edges));
        _height = new Texture(device, InternalFormat.R16, field.Width, field.Height, _mips.Count)
            .Filter(TextureMinFilter.LinearMipmapLinear).Wrap(edges);
        _skip = new Texture(device, InternalFormat.R16, _pyramid.Width, _pyramid.Height).Upload<ushort>(_pyramid.Maxima, 1);
        UploadHeight(new TexelRegion(0, 0, field.Width, field.Height));
        Defines = (device.Supports(Gather) ? $"#extension {Gather} : enable\n#define RELIEF_GATHER 1\n" : "")
            + $"#define RELIEF_CLAMP {(edges == EdgeMode.Wrap ? 0 : 1)}\n";
    }

    /// <summary>Lines for a shader's header: extensions, RELIEF_CLAMP and the options of maps.glsl. Read it after <see cref="Sync"/>.</summary>
    public string Defines { get; }

    /// <summary>The device memory of the height, its mipmaps and the data that skips empty space.</summary>
    public long Bytes => HeightBytes + SkipBytes;

    public long HeightBytes => Enumerable.Range(0, _mips.Count).Sum(level => 2L * _mips.Samples(level).Length);

    public long SkipBytes => 2L * _pyramid.Maxima.Length;

    /// <summary>Catches up with the field's updates, at a cost proportional to them.</summary>
    public void Sync()
    {
        foreach (TexelRegion region in _field.ChangesSince(_version))
        {
            UploadHeight(region);
            _pyramid.Refresh(region, part => Upload(_skip, _pyramid.Maxima, _pyramid.Width, part, 0));
        }

        _version = _field.Version;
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

    private void UploadHeight(TexelRegion region)
    {
        for (int level = 0; level < _mips.Count; level++)
        {
            region = level == 0 ? region : _mips.Refresh(level, region);
            Upload(_height, _mips.Samples(level), _mips.Width(level), region, level);
        }
    }
}
