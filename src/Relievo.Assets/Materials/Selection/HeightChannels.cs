namespace Relievo.Assets;

/// <summary>Lists the channels of a file that could be a height map. Each is marked as a guess.</summary>
internal static class HeightChannels
{
    /// <summary>The grey or each colour channel that varies, and a spare alpha. A normal map offers only its alpha.</summary>
    public static List<MapSource> Varying(SourceFile file, ImageContent content)
    {
        List<MapSource> guesses = [];
        if (!content.IsNormalMap)
        {
            int?[] channels = content.IsGrey ? [null] : [0, 1, 2];
            guesses.AddRange(channels.Where(channel => content.Varies(channel ?? 0)).Select(channel => Guess(file, channel)));
        }

        if (SpareAlpha(file, content) is MapSource alpha)
        {
            guesses.Add(alpha);
        }

        return guesses;
    }

    /// <summary>The file's alpha, if it has shades and is not known to hold something else; otherwise null.</summary>
    public static MapSource? SpareAlpha(SourceFile file, ImageContent content)
    {
        ParsedName name = MapNames.Parse(file);
        bool isNormalMap = content.IsNormalMap || name.Maps.Any(map => map.Source.Role == MapRole.Normal);
        bool holdsNormals = isNormalMap && content.Packing is NormalPacking.AlphaGreen or NormalPacking.GreyAlpha;
        bool holdsSpecular = name.Keyword.Contains("spec", StringComparison.Ordinal);
        bool holdsOtherMap = name.Maps.Any(map => map.Source is { Channel: MapSource.Alpha, Role: not MapRole.Height });
        bool isTaken = holdsNormals || holdsSpecular || holdsOtherMap;
        return content.AlphaHasShades && !isTaken ? Guess(file, MapSource.Alpha) : null;
    }

    private static MapSource Guess(SourceFile file, int? channel) => new(MapRole.Height, file, channel) { Guessed = true };
}
