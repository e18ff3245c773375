namespace Relievo.Assets;

/// <summary>
/// What options and names say about one material's files, for <see cref="MapJudge"/> to test against their pixels.
/// </summary>
/// <param name="Path">The material, as messages call it.</param>
/// <param name="Told">The maps that the user named. They are used whatever they hold.</param>
internal sealed record MapProposal(string Path, IReadOnlyList<MapSource> Told)
{
    /// <summary>The material's own files, those with its exact name first.</summary>
    public IReadOnlyList<NameReading> Own { get; init; } = [];

    /// <summary>Files of its name that end in a word which is not known. Only their pixels can give them a role.</summary>
    public IReadOnlyList<SourceFile> Unknown { get; init; } = [];

    /// <summary>Maps under another name that may fill a role which the material has no file for.</summary>
    public IReadOnlyList<NameReading> Borrowable { get; init; } = [];

    /// <summary>Every image in the folder or zip.</summary>
    public IReadOnlyList<SourceFile> Images { get; init; } = [];

    /// <summary>The name that the others are compared with: that of the height, or else of the normal map.</summary>
    public NameReading? Anchor { get; init; }

    /// <summary>The material's own files that have no word for a map.</summary>
    public IEnumerable<SourceFile> Plain => Own.Where(name => name.Word == "").Select(name => name.File);

    /// <summary>
    /// The candidates for a role, best first. A packed map that lacks its alpha still gives its other channels.
    /// </summary>
    public IEnumerable<MapCandidate> For(MapRole role, bool borrowed = false) => (borrowed ? Borrowable : Own)
        .SelectMany(name => name.Maps).Where(map => map.Source.Role == role)
        .GroupBy(map => (role == MapRole.Height ? default : Nearness(map.Name), map.Rank)).OrderByDescending(equals => equals.Key)
        .SelectMany(equals => ByPrecision([.. equals.Where(map => map.Source.IsStored)]));

    /// <summary>Heights keep 16 bits, so bits come first; other maps keep 8, so size does.</summary>
    public static (long, long, long) Precision(MapSource map)
    {
        ImageHeader header = map.File.Header;
        long texels = (long)header.Width * header.Height;
        return map.Role == MapRole.Height
            ? (Math.Min(header.Precision, 16), texels, header.Lossy ? 0 : header.Precision)
            : (texels, header.Precision > 8 || !header.Lossy ? 1 : 0, header.Lossy ? 0 : 1);
    }

    private static IEnumerable<MapCandidate> ByPrecision(MapCandidate[] equals) => equals.Length < 2 ? equals
        : equals.OrderByDescending(map => Precision(map.Source))
            .ThenByDescending(
                map => map.Source.Role == MapRole.Normal && MapNames.GreenOf(map.Source.File) == GreenConvention.Gl);

    private (bool, bool, bool) Nearness(NameReading name) =>
        (name.ExactStem == Anchor?.ExactStem, name.Home == Anchor?.Home, name.Variant == Anchor?.Variant);
}
