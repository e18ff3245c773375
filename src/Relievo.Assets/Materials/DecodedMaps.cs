using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>
/// Maps as their files store them, before any convention is applied. Each is decoded when first asked for; those that are
/// asked for together decode their file once, and several files at a time.
/// </summary>
internal sealed class DecodedMaps
{
    // Each file in work holds its stored samples, which may be several times the map that is kept.
    private const int MostFilesAtOnce = 4;

    private readonly ConcurrentDictionary<MapSource, TextureMap> _textures = [];
    private readonly ConcurrentDictionary<MapSource, (ushort[] Samples, Finding? Mapped)> _heights = [];
    private readonly ConcurrentDictionary<SourceFile, ImageContent> _contents = [];
    private readonly Dictionary<MapSource, HeightField> _fields = [];

    /// <summary>Replaces each sample of a channel by white less the sample.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Invert<T>(T[] samples, int channel = 0, int stride = 1)
        where T : IBinaryInteger<T>
    {
        for (int i = channel; i < samples.Length; i += stride)
        {
            samples[i] = ~samples[i];
        }
    }

    public void Add(IEnumerable<MapSource> sources)
    {
        IGrouping<SourceFile, MapSource>[] files =
        [
            .. sources.Select(Key).Distinct().Where(source => !_textures.ContainsKey(source) && !_heights.ContainsKey(source))
                .GroupBy(source => source.File),
        ];
        Concurrently.For(files.Length, i => Decode(files[i].Key, [.. files[i]]), MostFilesAtOnce);
    }

    public ImageContent Content(SourceFile file) => _contents.GetOrAdd(file, _ => new ImageContent(file.Decode()));

    public TextureMap Texture(MapSource source)
    {
        Add([source]);
        return _textures[Key(source)];
    }

    public HeightField Heights(MapSource source)
    {
        Add([source]);
        source = Key(source);
        return _fields.TryGetValue(source, out HeightField? field) ? field
            : _fields[source] = new HeightField(source.File.Header.Width, source.File.Header.Height, _heights[source].Samples);
    }

    /// <summary>What decoding had to put right in a height that has been decoded.</summary>
    public Finding? FindingOf(MapSource height) => _heights[Key(height)].Mapped;

    private static MapSource Key(MapSource source) => source with { Guessed = false };

    /// <summary>An opacity map with an alpha channel in use keeps its values there.</summary>
    private static bool HasCutOut(StoredImage image) =>
        image.Header.HasAlpha && image.Range(image.Header.Channels - 1).Low < 0.5f;

    private void Decode(SourceFile file, MapSource[] sources)
    {
        StoredImage image = file.Decode();
        ImageContent? content = sources.Any(source => source.Role <= MapRole.Normal)
            ? _contents.GetOrAdd(file, _ => new ImageContent(image))
            : null;
        int ChannelOf(MapSource source) => HeightImages.StoredChannel(
            image.Header,
            source.Channel ?? (source.Role == MapRole.Opacity && HasCutOut(image) ? MapSource.Alpha : 0),
            file.DisplayPath);

        // Maps of one value that are packed in one file share one image, as they will share one texture.
        MapSource[] values = [.. sources.Where(source => source.Role is >= MapRole.Roughness and <= MapRole.Opacity).Take(4)];
        int[] channels = [.. values.Select(ChannelOf)];
        PixelImage<byte>? packed = channels is [] ? null
            : image.ToBytes(channels is [int first, _] ? [.. channels, first] : channels);
        foreach (MapSource source in sources)
        {
            if (source.Role == MapRole.Height)
            {
                Finding? mapped = null;
                ushort[] heights = source.IsWhite
                    ? [.. Enumerable.Repeat(ushort.MaxValue, image.Header.Width * image.Header.Height)]
                    : HeightImages.Read(image, ChannelOf(source), file.DisplayPath, finding => mapped = finding);
                if (source.Inverted)
                {
                    Invert(heights);
                }

                _heights[source] = (heights, mapped);
                continue;
            }

            int index = Array.IndexOf(values, source);
            TextureMap map = index >= 0 ? new(packed!, index)
                : source.Role == MapRole.Normal ? new(NormalImages.Read(image, content!))
                : source.Channel is null ? new(image.ToBytes(image.ColorChannels(withAlpha: false), isColor: true))
                : new(image.ToBytes([.. Enumerable.Repeat(ChannelOf(source), 3)], isColor: true));
            if (source.Inverted)
            {
                Invert(map.Image.Samples, map.Channel, index >= 0 ? map.Image.Channels : 1);
            }

            _textures[source] = map;
        }
    }
}
