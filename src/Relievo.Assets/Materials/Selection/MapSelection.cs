namespace Relievo.Assets;

/// <summary>The file and channel of each of a material's maps. The selectors fill it in, one role after another.</summary>
internal sealed class MapSelection(MapProposal proposal, MaterialOptions options)
{
    // Each file that is probed has to be decoded.
    private const int MaxProbedFilesWithoutKeyword = 2;

    private readonly Dictionary<MapRole, MapSource> _selected = proposal.Explicit.ToDictionary(map => map.Role);

    public MapProposal Proposal => proposal;

    public MaterialOptions Options => options;

    public DecodedMaps Decoded { get; } = new();

    /// <summary>What was doubtful about the choices.</summary>
    public List<Finding> Findings { get; } = [];

    /// <summary>The selected maps whose names have another stem than the material's.</summary>
    public List<MapSource> Borrowed { get; } = [];

    /// <summary>The selected maps that were known by their pixels alone.</summary>
    public List<MapSource> Recognised { get; } = [];

    /// <summary>Whether the height is that of a LabPBR normal map, so that the other maps follow LabPBR too.</summary>
    public bool IsLabPbr { get; set; }

    /// <summary>How the normal map follows the selected height; null if either is missing.</summary>
    public SlopeFit? Fit { get; set; }

    /// <summary>The selected maps, in the order of the roles.</summary>
    public IReadOnlyList<MapSource> Sources => [.. _selected.Values.OrderBy(map => map.Role)];

    /// <summary>The selected maps, in the order in which they were selected.</summary>
    public IEnumerable<MapSource> SourcesAsSelected => _selected.Values;

    public IEnumerable<MapRole> VacantRoles => Enum.GetValues<MapRole>().Where(IsVacant);

    /// <summary>The proposal's unknown files that can be decoded. No name calls for them, so damage is no error.</summary>
    public IEnumerable<SourceFile> ReadableUnknownFiles => proposal.UnknownFiles.Where(IsReadable);

    public MapSource? this[MapRole role] => _selected.GetValueOrDefault(role);

    /// <summary>The first few of some files without a keyword: those that are worth decoding to see what they hold.</summary>
    public static IEnumerable<SourceFile> WorthProbing(IEnumerable<SourceFile> files) => files.Take(MaxProbedFilesWithoutKeyword);

    public ImageContent Content(SourceFile file) => Decoded.Content(file);

    /// <summary>The maps that the material's own names propose for a role, best first.</summary>
    public IEnumerable<MapSource> Candidates(MapRole role) => proposal.Candidates(role).Select(map => map.Source);

    /// <summary>Whether a role has no map yet, and no option leaves it out.</summary>
    public bool IsVacant(MapRole role) => options.Named(role) is null && !_selected.ContainsKey(role);

    public bool IsUnused(SourceFile file) => _selected.Values.All(map => map.File != file);

    public bool IsAlphaUsed(SourceFile file) => _selected.Values.Any(map => map.File == file && map.Channel == MapSource.Alpha);

    /// <summary>Selects a map in place of any that its role has.</summary>
    public void Set(MapSource map) => _selected[map.Role] = map;

    /// <summary>Selects a map, unless it is null or its role is not vacant.</summary>
    public void SetIfVacant(MapSource? map)
    {
        if (map is not null && IsVacant(map.Role))
        {
            Set(map);
        }
    }

    /// <summary>Selects a map that was known by its pixels alone.</summary>
    public void SetRecognised(MapSource map)
    {
        Set(map);
        Recognised.Add(map);
    }

    /// <summary>Fills a role, if it is vacant, with the best map of another stem that may be borrowed.</summary>
    public void BorrowIfVacant(MapRole role)
    {
        if (IsVacant(role) && proposal.BorrowableCandidates(role).FirstOrDefault() is MapCandidate candidate)
        {
            Set(candidate.Source);
            Borrowed.Add(candidate.Source);
        }
    }

    private bool IsReadable(SourceFile file)
    {
        try
        {
            Content(file);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
