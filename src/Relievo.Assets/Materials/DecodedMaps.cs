using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>
/// A cache of maps as their files store them, before polarity and the green convention are applied. Each is decoded when it is
/// first asked for. Maps that are asked for together decode their file once, and several files at a time.
/// </summary>
internal sealed class DecodedMaps
{
    // Each file that is being decoded holds its stored samples, which may be several times the size of the map that is kept.
    private const int MaxFilesAtOnce = 4;

    private readonly ConcurrentDictionary<MapSource, TextureMap> _textures = [];
    private readonly ConcurrentDictionary<MapSource, (ushort[] Samples, Finding? RangeFinding)> _heights = [];
    private readonly ConcurrentDictionary<SourceFile, ImageContent> _contents = [];
    private readonly Dictionary<MapSource, HeightField> _fields = [];

    /// <summary>Replaces each sample of a channel by white minus the sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert<T>(T[] samples, int channel = 0, int stride = 1)
        where T : IBinaryInteger<T>, IUnsignedNumber<T>
    {
        for (int i = channel; i < samples.Length; i += stride)
        {
            samples[i] = ~samples[i];
        }
    }

    /// <summary>Decodes those of the maps that are not in the cache yet.</summary>
    public void Decode(IEnumerable<MapSource> sources)
    {
        IEnumerable<MapSource> missing =
            sources.Select(Key).Distinct().Where(source => !_textures.ContainsKey(source) && !_heights.ContainsKey(source));
        IGrouping<SourceFile, MapSource>[] files = [.. missing.GroupBy(source => source.File)];
        Concurrently.For(files.Length, i => DecodeFile(files[i].Key, [.. files[i]]), MaxFilesAtOnce);
    }

    public ImageContent Content(SourceFile file) => _contents.GetOrAdd(file, _ => new ImageContent(file.Decode()));

    public TextureMap Texture(MapSource source)
    {
        Decode([source]);
        return _textures[Key(source)];
    }

    public HeightField Heights(MapSource source)
    {
        Decode([source]);
        ImageHeader header = source.File.Header;
        return _fields.GetOrAdd(Key(source), key => new HeightField(header.Width, header.Height, _heights[key].Samples));
    }

    /// <summary>The warning that a decoded height had to be mapped into 0..1; null if it did not.</summary>
    public Finding? RangeFinding(MapSource height) => _heights[Key(height)].RangeFinding;

    private static MapSource Key(MapSource source) => source with { Guessed = false };

    private static bool IsScalar(MapSource source) =>
        source.Role is MapRole.Roughness or MapRole.Metalness or MapRole.Occlusion or MapRole.Opacity;

    /// <summary>The index of a map's channel among those that the file stores.</summary>
    private static int StoredChannel(StoredImage image, MapSource source)
    {
        // An opacity map whose alpha is in use keeps its values there.
        bool isOpacityInAlpha = source is { Channel: null, Role: MapRole.Opacity }
            && image.Header.HasAlpha
            && image.Range(image.Header.Channels - 1).Low < 0.5f;
        int channel = isOpacityInAlpha ? MapSource.Alpha : source.Channel ?? 0;
        return HeightImages.StoredChannel(image.Header, channel, source.File.DisplayPath);
    }

    private static (ushort[] Samples, Finding? RangeFinding) ReadHeights(StoredImage image, MapSource source)
    {
        Finding? rangeFinding = null;
        ushort[] samples = source.IsWhite
            ? [.. Enumerable.Repeat(ushort.MaxValue, image.Header.Width * image.Header.Height)]
            : HeightImages.Read(image, StoredChannel(image, source), source.File.DisplayPath, out rangeFinding);
        if (source.Inverted)
        {
            Invert(samples);
        }

        return (samples, rangeFinding);
    }

    private void DecodeFile(SourceFile file, MapSource[] sources)
    {
        StoredImage image = file.Decode();

        // Selection will ask what these files hold, which would otherwise decode them again.
        if (sources.Any(source => source.Role is MapRole.Height or MapRole.Color or MapRole.Normal))
        {
            _contents.GetOrAdd(file, _ => new ImageContent(image));
        }

        ReadScalarMaps(image, Array.FindAll(sources, IsScalar));
        foreach (MapSource source in sources)
        {
            if (source.Role == MapRole.Height)
            {
                _heights[source] = ReadHeights(image, source);
            }
            else if (!IsScalar(source))
            {
                _textures[source] = new TextureMap(ReadRgb(image, source));
            }
        }
    }

    /// <summary>Scalar maps that are packed in one file share one image, so that they share one texture on the GPU.</summary>
    private void ReadScalarMaps(StoredImage image, MapSource[] sources)
    {
        Debug.Assert(sources.Length <= 4, "There are four scalar roles, and each has one source.");
        if (sources.Length == 0)
        {
            return;
        }

        // An image of two channels would mean grey and alpha, so a third is added.
        int[] channels = Array.ConvertAll(sources, source => StoredChannel(image, source));
        PixelImage<byte> packed = image.ToBytes(channels.Length == 2 ? [.. channels, channels[0]] : channels);
        foreach ((int channel, MapSource source) in sources.Index())
        {
            if (source.Inverted)
            {
                Invert(packed.Samples, channel, packed.Channels);
            }

            _textures[source] = new TextureMap(packed, channel);
        }
    }

    private PixelImage<byte> ReadRgb(StoredImage image, MapSource source)
    {
        PixelImage<byte> rgb;
        if (source.Role == MapRole.Normal)
        {
            rgb = NormalImages.Read(image, _contents[source.File]);
        }
        else if (source.Channel is null)
        {
            rgb = image.ToBytes(image.ColorChannels(withAlpha: false), isColor: true);
        }
        else
        {
            int grey = StoredChannel(image, source);
            rgb = image.ToBytes([grey, grey, grey], isColor: true);
        }

        if (source.Inverted)
        {
            Invert(rgb.Samples);
        }

        return rgb;
    }
}
