using System.Diagnostics;

namespace Relievo.Rendering;

/// <summary>The heights and the skip data that maps.glsl reads, on the device and kept up to date with their fields.</summary>
internal sealed class SearchTextures : IDisposable
{
    // This extension has the form of textureGather that chooses its channel.
    private const string GatherExtension = "GL_ARB_gpu_shader5";

    private readonly Device _device;
    private readonly IReadOnlyList<HeightField> _fields;
    private readonly EdgeMode _edges;

    // A lone field can be updated by region, from these copies on the CPU. The pyramid is made at the first update.
    private readonly HeightMips? _mips;
    private MaxPyramid? _pyramid;

    private SamplerTexture _heightMap;
    private SamplerTexture? _skipMap;
    private int _version;

    /// <param name="device">The context.</param>
    /// <param name="fields">As <see cref="ReliefTextures.FieldsOf"/> gives them: one, or several for a blend.</param>
    /// <param name="edges">What lies beyond their borders.</param>
    /// <param name="skip">The skip data to bake.</param>
    public SearchTextures(Device device, IReadOnlyList<HeightField> fields, EdgeMode edges, SkipData skip)
    {
        _device = device;
        _fields = fields;
        _edges = edges;
        Skip = skip;
        _version = CurrentVersion;
        _heightMap = UploadHeightMap();
        _skipMap = UploadSkipMap();
        if (!IsBlend)
        {
            _mips = new HeightMips(Field);
            UpdateHeights(WholeField, firstLevel: IsUpdated ? 0 : 1);
        }
    }

    public SkipData Skip { get; }

    /// <summary>The lines of a shader's header that depend on these textures. Read it after <see cref="Sync"/>.</summary>
    public string Defines =>
        (_device.Supports(GatherExtension) ? GatherDefines : "")
        + ReliefShaders.Define(ReliefShaders.SkipOption(Skip))
        + ReliefShaders.Define("RELIEF_UPDATED", IsUpdated);

    public long Bytes => HeightBytes + SkipBytes;

    public long HeightBytes => _heightMap.Bytes;

    public long SkipBytes => _skipMap?.Bytes ?? 0;

    private static string GatherDefines => Device.Enable(GatherExtension) + ReliefShaders.Define(ShaderLibrary.Gather, true);

    private bool IsBlend => _fields.Count > 1;

    // An update may change the field's range, so an updated field's blue channel spans 0 to 1 instead.
    private bool IsUpdated => !IsBlend && _version > 0;

    private int CurrentVersion => _fields.Sum(each => each.Version);

    private HeightField Field => _fields[0];

    private TexelRegion WholeField => new(0, 0, Field.Width, Field.Height);

    /// <summary>
    /// Catches up with the fields' updates. A lone field's heights and pyramid follow at a cost proportional to the updated
    /// regions. Everything else is baked again.
    /// </summary>
    public void Sync()
    {
        int previous = _version;
        _version = CurrentVersion;
        if (_version == previous)
        {
            return;
        }

        if (IsBlend)
        {
            _heightMap.Dispose();
            _heightMap = UploadHeightMap();
        }
        else
        {
            UpdateRegionsSince(previous);
        }

        if (IsBlend || Skip != SkipData.Pyramid)
        {
            _skipMap?.Dispose();
            _skipMap = UploadSkipMap();
        }
    }

    public void Bind(ShaderProgram program)
    {
        _heightMap.Bind(program);
        _skipMap?.Bind(program);
    }

    public void Dispose()
    {
        _heightMap.Dispose();
        _skipMap?.Dispose();
    }

    private static void UploadRegion(
        Texture texture, int level, ReadOnlySpan<ushort> image, int width, TexelRegion region, (float Bottom, float Top) range)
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

    private SamplerTexture UploadHeightMap()
    {
        // The layered searches, which have no skip data, march on filtered heights. A blend compares those of its layers.
        bool preciseFilter = Skip == SkipData.None || IsBlend;
        return new SamplerTexture(_device, ReliefTextures.HeightMap(_fields, _edges), preciseFilter, generateMipmaps: IsBlend);
    }

    private SamplerTexture? UploadSkipMap() =>
        Skip == SkipData.None ? null : new SamplerTexture(_device, ReliefTextures.SkipMap(_fields, _edges, Skip));

    private void UpdateRegionsSince(int version)
    {
        if (version == 0)
        {
            // IsUpdated has just become true, which changes the blue of every texel.
            UpdateHeights(WholeField);
        }

        if (Skip == SkipData.Pyramid && _pyramid is null)
        {
            _pyramid = new MaxPyramid(Field, _edges);
            UpdatePyramid(new TexelRegion(0, 0, _pyramid.Width, _pyramid.Height));
        }

        foreach (TexelRegion region in Field.ChangesSince(version))
        {
            UpdateHeights(region);
            _pyramid?.Refresh(region, UpdatePyramid);
        }
    }

    private void UpdateHeights(TexelRegion region, int firstLevel = 0)
    {
        Debug.Assert(_mips is not null && _mips.Count == _heightMap.Texture.Levels);
        (float, float) range = IsUpdated ? (0, 1) : (Field.Bottom, Field.Top);
        for (int level = firstLevel; level < _mips.Count; level++)
        {
            if (level > 0)
            {
                region = _mips.Refresh(level, region);
            }

            UploadRegion(_heightMap.Texture, level, _mips.Samples(level), _mips.Width(level), region, range);
        }
    }

    private void UpdatePyramid(TexelRegion region)
    {
        Debug.Assert(_pyramid is not null && _skipMap is not null);
        UploadRegion(_skipMap.Texture, level: 0, _pyramid.Maxima, _pyramid.Width, region, range: (0, 1));
    }
}
