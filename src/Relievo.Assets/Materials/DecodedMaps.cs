using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>A material's maps as their files store them, before any convention is applied. Each file is decoded once.</summary>
internal sealed class DecodedMaps
{
    // Each file in work holds its stored samples, which may be several times the map that is kept.
    private const int MostFilesAtOnce = 4;

    private readonly Dictionary<MapRole, TextureMap> _textures = [];
    private readonly Dictionary<MapSource, ushort[]> _heights = [];
    private readonly Lock _gate = new();

    /// <summary>What decoding had to put right.</summary>
    public List<Finding> Findings { get; } = [];

    public TextureMap? this[MapRole role] => _textures.GetValueOrDefault(role);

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
        IGrouping<SourceFile, MapSource>[] files = [.. sources.GroupBy(source => source.File)];
        Concurrently.For(files.Length, i => Decode(files[i].Key, [.. files[i]]), MostFilesAtOnce);
    }

    public ushort[] Heights(MapSource source) => _heights[source];

    private void Decode(SourceFile file, MapSource[] sources)
    {
        StoredImage image = file.Decode();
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
                ushort[] heights = HeightImages.Read(
                    image, ChannelOf(source), file.DisplayPath, finding => Locked(() => Findings.Add(finding)));
                if (source.Inverted)
                {
                    Invert(heights);
                }

                Locked(() => _heights[source] = heights);
                continue;
            }

            int index = Array.IndexOf(values, source);
            TextureMap map = index >= 0 ? new(packed!, index)
                : source.Role == MapRole.Normal ? new(NormalImages.Read(image))
                : source.Channel is null ? new(image.ToBytes(image.ColorChannels(withAlpha: false), isColor: true))
                : new(image.ToBytes([.. Enumerable.Repeat(ChannelOf(source), 3)], isColor: true));
            if (source.Inverted)
            {
                Invert(map.Image.Samples, map.Channel, index >= 0 ? map.Image.Channels : 1);
            }

            Locked(() => _textures[source.Role] = map);
        }
    }

    /// <summary>An opacity map with an alpha channel in use keeps its values there.</summary>
    private static bool HasCutOut(StoredImage image) =>
        image.Header.HasAlpha && image.Range(image.Header.Channels - 1).Low < 0.5f;

    private void Locked(Action action)
    {
        lock (_gate)
        {
            action();
        }
    }
}
