using Silk.NET.OpenGL;

namespace Relievo.Rendering;

/// <summary>The textures and uniforms of maps.glsl for one height field, laid out as exports have them.</summary>
internal sealed class SearchTextures : IDisposable
{
    // It brings the form of textureGather that chooses its channel.
    private const string Gather = "GL_ARB_gpu_shader5";

    private readonly Device _device;
    private readonly HeightField _field;
    private readonly EdgeMode _edges;
    private readonly HeightMips _mips;
    private readonly Texture _height;
    private readonly MaxPyramid? _pyramid;
    private Texture? _skip;
    private int _version;

    public SearchTextures(Device device, HeightField field, EdgeMode edges, SkipData skip)
    {
        (_device, _field, _edges, _version, _mips, Skip) = (device, field, edges, field.Version, new HeightMips(field), skip);
        _height = Filtered(skip == SkipData.None);
        UploadHeight(Whole);
        if (skip == SkipData.Pyramid)
        {
            _pyramid = new MaxPyramid(field, edges);
            _skip = new Texture(device, InternalFormat.Rgba8, _pyramid.Width, _pyramid.Height);
            UploadPyramid(new TexelRegion(0, 0, _pyramid.Width, _pyramid.Height));
        }
        else
        {
            _skip = UploadBaked();
        }
    }

    public SkipData Skip { get; }

    /// <summary>Lines for a shader's header: extensions and the options of maps.glsl. Read it after <see cref="Sync"/>.</summary>
    public string Defines => (_device.Supports(Gather) ? $"#extension {Gather} : enable\n#define RELIEF_GATHER 1\n" : "")
        + ReliefShaders.Define("RELIEF_CLAMP", _edges != EdgeMode.Wrap)
        + ReliefShaders.Define("RELIEF_CONES", Skip == SkipData.Beams)
        + ReliefShaders.Define("RELIEF_UPDATED", _version > 0);

    /// <summary>What a GPU holds of the height, its mipmaps and the data that skips empty space.</summary>
    public long Bytes => HeightBytes + SkipBytes;

    public long HeightBytes => BytesOf(_height);

    public long SkipBytes => _skip is null ? 0 : BytesOf(_skip);

    private TexelRegion Whole => new(0, 0, _field.Width, _field.Height);

    /// <summary>
    /// A GPU's filter returns more bits than an 8-bit texel has. Mesa's software filter does so only for wider texels, so where a
    /// search relies on the filter, it gets the same bytes in those.
    /// </summary>
    public static InternalFormat FormatOf(Device device, bool searched) =>
        searched && device.IsSoftware ? InternalFormat.Rgba16 : InternalFormat.Rgba8;

    /// <summary>
    /// Catches up with the field's updates. The pyramid follows at a cost proportional to them; other data is baked anew.
    /// </summary>
    public void Sync()
    {
        if (_version == _field.Version)
        {
            return;
        }

        (int from, _version) = (_version, _field.Version);
        if (from == 0)
        {
            // The shares change their meaning: see RELIEF_UPDATED.
            UploadHeight(Whole);
        }

        foreach (TexelRegion region in _field.ChangesSince(from))
        {
            UploadHeight(region);
            _pyramid?.Refresh(region, UploadPyramid);
        }

        if (_pyramid is null)
        {
            _skip?.Dispose();
            _skip = UploadBaked();
        }
    }

    /// <summary>Sets the samplers of the program in use, and the uniforms that describe them.</summary>
    public void Bind(ShaderProgram program)
    {
        program.Set("reliefHeightMap", _height);
        if (_skip is not null)
        {
            program.Set(Skip == SkipData.Cones ? "reliefConeMap" : "reliefSkipMap", _skip);
        }

        program.Set("reliefSize", new Vector2(_field.Width, _field.Height));
        program.Set("reliefRange", new Vector2(_field.Bottom, _field.Top));
        program.Set("reliefEightBit", _field.IsEightBit ? 1f : 0f);
    }

    public void Dispose()
    {
        _height.Dispose();
        _skip?.Dispose();
    }

    // Devices pad three bytes to four.
    private static long BytesOf(Texture texture) => Enumerable.Range(0, texture.Levels)
        .Sum(level => 4L * Math.Max(texture.Width >> level, 1) * Math.Max(texture.Height >> level, 1));

    private static void Upload(
        Texture texture, ReadOnlySpan<ushort> image, int width, TexelRegion region, int level, (float Bottom, float Top) range)
    {
        int stride = PackedMaps.Channels * region.Width;
        byte[] pixels = GC.AllocateUninitializedArray<byte>(stride * region.Height);
        for (int y = 0; y < region.Height; y++)
        {
            ReadOnlySpan<ushort> row = image.Slice((region.Y + y) * width + region.X, region.Width);
            PackedMaps.Pack(row, range.Bottom, range.Top, pixels.AsSpan(y * stride, stride));
        }

        texture.Upload<byte>(pixels, PackedMaps.Channels, region, level);
    }

    private Texture Filtered(bool searched) => new Texture(_device, FormatOf(_device, searched), _field.Width, _field.Height, _mips.Count)
        .Filter(TextureMinFilter.LinearMipmapLinear).Wrap(_edges);

    private Texture? UploadBaked()
    {
        if (Skip == SkipData.Cones)
        {
            PixelImage<byte> cones = ConeMap.Of(_field, _edges);
            return Filtered(searched: true).Upload<byte>(cones.Samples, cones.Channels).GenerateMipmaps();
        }

        return Skip == SkipData.Beams && BeamMap.Of(_field, _edges) is var beams
            ? new Texture(_device, InternalFormat.Rgba8, beams.Width, beams.Height).Upload<byte>(beams.Samples, beams.Channels)
            : null;
    }

    private void UploadPyramid(TexelRegion region) => Upload(_skip!, _pyramid!.Maxima, _pyramid.Width, region, 0, (0, 1));

    private void UploadHeight(TexelRegion region)
    {
        (float, float) range = _version > 0 ? (0, 1) : (_field.Bottom, _field.Top);
        for (int level = 0; level < _mips.Count; level++)
        {
            region = level == 0 ? region : _mips.Refresh(level, region);
            Upload(_height, _mips.Samples(level), _mips.Width(level), region, level, range);
        }
    }
}
