namespace Relievo.Assets;

/// <summary>What options and names say of one material's files. <see cref="MapSelector"/> checks it against the pixels.</summary>
/// <param name="Path">The material, as messages call it.</param>
/// <param name="Explicit">The maps that the user named. They are used whatever they hold.</param>
internal sealed record MapProposal(string Path, IReadOnlyList<MapSource> Explicit)
{
    /// <summary>The names of the material's own files, those most like <see cref="PrimaryName"/> first.</summary>
    public IReadOnlyList<ParsedName> OwnNames { get; init; } = [];

    /// <summary>Files with the material's stem and an unknown last word. Only their pixels can give them a role.</summary>
    public IReadOnlyList<SourceFile> UnknownFiles { get; init; } = [];

    /// <summary>Maps with another stem, which may fill a role that the material has no file for.</summary>
    public IReadOnlyList<ParsedName> BorrowableNames { get; init; } = [];

    /// <summary>Every image in the folder or zip.</summary>
    public IReadOnlyList<SourceFile> Images { get; init; } = [];

    /// <summary>The name that the others are compared with: an explicit map's, the height's, or else the normal map's.</summary>
    public ParsedName? PrimaryName { get; init; }

    /// <summary>The material's own files that have no keyword, such as "wall.png" beside "wall_n.png".</summary>
    public IEnumerable<SourceFile> FilesWithoutKeyword => OwnNames.Where(name => !name.HasKeyword).Select(name => name.File);

    /// <summary>Orders files of one role by how much of them survives loading: the greater key is the better file.</summary>
    public static (long, long, long) QualityKey(MapSource map)
    {
        ImageHeader header = map.File.Header;
        long texels = (long)header.Width * header.Height;
        if (map.Role == MapRole.Height)
        {
            // Heights are held in 16 bits, so bits count before size.
            int bitsKept = Math.Min(header.Precision, 16);
            int losslessBits = header.Lossy ? 0 : header.Precision;
            return (bitsKept, texels, losslessBits);
        }

        // Other maps are held in 8 bits, so size counts first. A lossy file of more bits comes before a lossy one of 8.
        bool fillsEightBits = header.Precision > 8 || !header.Lossy;
        return (texels, fillsEightBits ? 1 : 0, header.Lossy ? 0 : 1);
    }

    /// <summary>The material's own candidates for a role, best first.</summary>
    public IEnumerable<MapCandidate> Candidates(MapRole role) => BestFirst(OwnNames, role);

    /// <summary>The candidates for a role among <see cref="BorrowableNames"/>, best first.</summary>
    public IEnumerable<MapCandidate> BorrowableCandidates(MapRole role) => BestFirst(BorrowableNames, role);

    private static IEnumerable<MapCandidate> ByQuality(MapCandidate[] tied)
    {
        if (tied.Length < 2)
        {
            return tied;
        }

        return tied.OrderByDescending(map => QualityKey(map.Source)).ThenByDescending(map => IsOpenGlNormalMap(map.Source));
    }

    private static bool IsOpenGlNormalMap(MapSource map) =>
        map.Role == MapRole.Normal && MapNames.GreenConventionOf(map.File) == GreenConvention.Gl;

    // The result is lazy, because breaking a tie reads files: the headers of lower ranks are read only if they are asked for.
    private IEnumerable<MapCandidate> BestFirst(IEnumerable<ParsedName> names, MapRole role)
    {
        IEnumerable<MapCandidate> candidates = names.SelectMany(name => name.Maps).Where(map => map.Source.Role == role);
        foreach (var tied in candidates.GroupBy(map => (Likeness(map), map.Rank)).OrderByDescending(group => group.Key))
        {
            // A packed map that has lost its alpha is no candidate for what the alpha held.
            foreach (MapCandidate candidate in ByQuality([.. tied.Where(map => map.Source.IsStored)]))
            {
                yield return candidate;
            }
        }
    }

    // The primary name is mostly the height's own, so heights are not compared with it.
    private (bool SameStem, bool SameFolder, bool SameVariant) Likeness(MapCandidate map)
    {
        if (map.Source.Role == MapRole.Height || PrimaryName is not ParsedName primary)
        {
            return default;
        }

        return (map.Name.ExactStem == primary.ExactStem, map.Name.Folder == primary.Folder, map.Name.Variant == primary.Variant);
    }
}
