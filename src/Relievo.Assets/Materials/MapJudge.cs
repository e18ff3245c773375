namespace Relievo.Assets;

/// <summary>Settles which file holds each map. Options and names propose; the pixels confirm, correct or cast doubt.</summary>
internal sealed partial class MapJudge
{
    private readonly MapProposal _proposal;
    private readonly MaterialOptions _options;
    private readonly Dictionary<MapRole, MapSource> _chosen;
    private readonly List<Finding> _findings = [];

    // Maps that no name of the material's gives: those of another name, and those known by their pixels alone.
    private readonly List<MapSource> _borrowed = [], _recognised = [];
    private readonly HeightChoice _heights;

    /// <param name="proposal">The candidates.</param>
    /// <param name="options">No map is looked for in a role that they name.</param>
    /// <param name="keptNormals">The normal map of the material that the maps will be laid over.</param>
    /// <param name="maps">Maps that are decoded already, where several materials share files.</param>
    public MapJudge(MapProposal proposal, MaterialOptions options, PixelImage<byte>? keptNormals = null, DecodedMaps? maps = null)
    {
        (_proposal, _options, Maps) = (proposal, options, maps ?? new DecodedMaps());
        _chosen = proposal.Told.ToDictionary(map => map.Role);
        LabPbr.KeepFirstFrames([.. proposal.Own.Select(name => name.File)]);
        DecodeLikeliest();

        ChooseNormal(keepsOne: keptNormals is not null);
        _heights = new HeightChoice(Maps, this[MapRole.Normal] is MapSource normal ? Maps.Texture(normal).Image
            : options.Normal is null ? keptNormals : null);
        ChooseHeight();
        ChooseOthers();
        Maps.Add(_chosen.Values);
        NoteGuesses();
    }

    public DecodedMaps Maps { get; }

    /// <summary>In the order of the roles.</summary>
    public IReadOnlyList<MapSource> Sources => [.. _chosen.Values.OrderBy(map => map.Role)];

    public IReadOnlyList<Finding> Findings => _findings;

    public bool IsLabPbr { get; private set; }

    /// <summary>How the normal map follows the chosen height; null if either is missing.</summary>
    public SlopeFit? Fit => this[MapRole.Height] is MapSource height ? _heights.Fit(height) : null;

    public MapSource? this[MapRole role] => _chosen.GetValueOrDefault(role);

    private IEnumerable<MapRole> OpenRoles => Enum.GetValues<MapRole>().Where(IsOpen);

    private IEnumerable<SourceFile> Unknown => _proposal.Unknown.Where(IsReadable);

    // A file that no name calls for need not be sound.
    private bool IsReadable(SourceFile file)
    {
        try
        {
            Maps.Content(file);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private bool IsOpen(MapRole role) => _options.Named(role) is null && !_chosen.ContainsKey(role);

    private bool IsUnused(SourceFile file) => _chosen.Values.All(map => map.File != file);

    private bool IsAlphaUsed(SourceFile file) => _chosen.Values.Any(map => map.File == file && map.Channel == MapSource.Alpha);

    private IEnumerable<MapSource> Named(MapRole role, bool borrowed = false) =>
        _proposal.For(role, borrowed).Select(map => map.Source);

    // The names are nearly always right, and their files decode side by side.
    private void DecodeLikeliest()
    {
        List<MapSource> likeliest =
            [.. _chosen.Values, .. OpenRoles.SelectMany(role => Named(role).Where(map => !map.Guessed).Take(1))];
        if (IsOpen(MapRole.Color) && !likeliest.Exists(map => map.Role == MapRole.Color) && _proposal.Own.Count > 1)
        {
            likeliest.AddRange(_proposal.Plain.Where(IsUnused).Take(1).Select(file => new MapSource(MapRole.Color, file)));
        }

        if (IsOpen(MapRole.Height) && !likeliest.Exists(map => map.Role == MapRole.Height))
        {
            MapSource[] carriers = [.. likeliest.Where(map => map.Role <= MapRole.Normal && map.File.Header.HasAlpha)];
            likeliest.AddRange(carriers.Select(map => new MapSource(MapRole.Height, map.File, MapSource.Alpha)));
        }

        // Comparing headers has read files that lost.
        foreach (SourceFile file in _proposal.Images.Except(likeliest.Select(map => map.File)))
        {
            file.Release();
        }

        Maps.Add(likeliest.OrderBy(map => map.Role));
    }

    private void ChooseNormal(bool keepsOne)
    {
        // A grey image is no normal map, whatever its name. Anything else so named is used, with a warning if it looks wrong.
        foreach (MapSource named in IsOpen(MapRole.Normal) ? Named(MapRole.Normal) : [])
        {
            if (Maps.Content(named.File) is not { IsGrey: true, Packing: NormalPacking.None })
            {
                _chosen[MapRole.Normal] = named;
                break;
            }

            _findings.Add(Finding.OfNormalMap(named.File, Maps.Content(named.File))!);
        }

        // "Bump" means either kind of map, and a lone file may be a normal map with the height in its alpha.
        IEnumerable<SourceFile> asHeights = _proposal.Told.Where(map => map.Role == MapRole.Height)
            .Concat(_proposal.For(MapRole.Height).DistinctBy(map => map.Name.Word).Select(map => map.Source))
            .Select(map => map.File);
        if (IsOpen(MapRole.Normal) && !keepsOne && asHeights.FirstOrDefault(IsNormalMap) is SourceFile misnamed
            && (this[MapRole.Height]?.File != misnamed || LabPbr.IsInPack(misnamed)
                || new HeightChoice(Maps, normals: null).SpareAlpha(misnamed) is not null))
        {
            _chosen[MapRole.Normal] = new(MapRole.Normal, misnamed);
        }

        if (IsOpen(MapRole.Normal) && _proposal.Own.Count + _proposal.Unknown.Count > 1
            && Unknown.Concat(_proposal.Plain.Take(2)).Where(IsUnused).Where(IsNormalMap).ToArray() is [SourceFile only])
        {
            Take(new(MapRole.Normal, only), _recognised);
        }

        if (IsOpen(MapRole.Normal) && Named(MapRole.Normal, borrowed: true).FirstOrDefault() is MapSource other)
        {
            Take(other, _borrowed);
        }

        if (this[MapRole.Normal] is MapSource normal
            && Finding.OfNormalMap(normal.File, Maps.Content(normal.File)) is Finding fault)
        {
            _findings.Add(fault);
        }

        bool IsNormalMap(SourceFile file) => Maps.Content(file).IsNormalMap;
    }

    /// <summary>A file with no word for its map is the colour if it has company.</summary>
    private MapSource? OwnColor() => !IsOpen(MapRole.Color) ? null : Named(MapRole.Color).FirstOrDefault()
        ?? _proposal.Plain.Where(file => IsUnused(file) && (_proposal.Own.Count > 1 || _options.Height is not null))
            .Select(file => new MapSource(MapRole.Color, file)).FirstOrDefault();

    private void ChooseOthers()
    {
        ChooseColor();
        foreach (MapRole role in OpenRoles.Where(role => role > MapRole.Normal))
        {
            Take(Named(role).FirstOrDefault());
        }

        if (IsLabPbr)
        {
            UnpackLabPbr(this[MapRole.Normal]!);
        }

        foreach (MapRole role in OpenRoles.Except([MapRole.Height, MapRole.Normal]))
        {
            Take(Named(role, borrowed: true).FirstOrDefault(), _borrowed);
        }

        bool wasSearched = _proposal.Images.Count > 0;
        if (wasSearched && this[MapRole.Color]?.File is SourceFile color && !IsAlphaUsed(color)
            && Maps.Content(color).AlphaIsCutOut)
        {
            Take(new(MapRole.Opacity, color, MapSource.Alpha));
        }
    }

    private void ChooseColor()
    {
        Take(OwnColor());

        // A height in the alpha of a picture leaves the picture free to be the colour.
        if (this[MapRole.Height] is { Channel: MapSource.Alpha, File: SourceFile carrier } && IsPicture(carrier))
        {
            bool isLoneFile = _options.Height is null && _proposal is { Own: [], Unknown: [] };
            Take(isLoneFile || _proposal.Plain.Contains(carrier) ? new(MapRole.Color, carrier) : null);
        }

        // Where the pixels have had to name the other maps, the words are another language's, and the one picture is the colour.
        if (IsOpen(MapRole.Color) && _recognised.Count > 0
            && Unknown.Where(file => (IsUnused(file) || IsAlphaUsed(file)) && IsPicture(file)).ToArray() is [SourceFile picture])
        {
            Take(new(MapRole.Color, picture), _recognised);
        }

        bool IsPicture(SourceFile file) =>
            file != this[MapRole.Normal]?.File && Maps.Content(file) is { IsGrey: false, IsNormalMap: false };
    }

    private void UnpackLabPbr(MapSource normal)
    {
        MapSource[] packed = [.. LabPbr.Maps(normal.File, _proposal.Images).Where(map => IsOpen(map.Role))];
        Maps.Add(packed);
        Array.ForEach(packed, map => Take(map));

        // Occlusion that is mostly white passes for z.
        NormalImages.RebuildZ(Maps.Texture(normal).Image);
        if (Array.Find(packed, map => map.Role == MapRole.Metalness) is MapSource reflectance)
        {
            LabPbr.ToMetalness(Maps.Texture(reflectance));
        }
    }

    private void Take(MapSource? map, List<MapSource>? doubtful = null)
    {
        if (map is not null && IsOpen(map.Role))
        {
            _chosen[map.Role] = map;
            doubtful?.Add(map);
        }
    }

    private void NoteGuesses()
    {
        // A normal map that follows the height has proved itself, and a file called only "normal" names no other material.
        bool normalFits = Fit is { IsClose: true };
        _recognised.RemoveAll(map => map.Role == MapRole.Normal && normalFits);
        _borrowed.RemoveAll(map => (map.Role == MapRole.Normal && normalFits) || _proposal.Anchor?.ExactStem == ""
            || _proposal.Borrowable.First(name => name.File == map.File).ExactStem == "");
        Note("borrowed-map", _borrowed, "The material has no map of its own name for these, so another name's is used");
        Note("guessed-map", _recognised, "No name says what these files hold, so their pixels decided");

        foreach (SourceFile strip in Sources.Select(map => map.File).Where(file => file.Frames > 1).Take(1))
        {
            _findings.Add(new("animation",
                $"'{strip.DisplayPath}' is an animation of {strip.Frames} frames. Only the first is used.",
                "To see another, save it as a file of its own."));
        }

        foreach (MapSource lost in _proposal.Own.Where(name => !IsUnused(name.File)).SelectMany(name => name.Maps)
            .Select(map => map.Source).Where(map => map.Role == MapRole.Roughness && IsOpen(map.Role) && !map.IsStored))
        {
            _findings.Add(new("no-alpha", $"'{lost.File.DisplayPath}' has lost the alpha channel that holds its roughness.",
                "Export it as PNG or TGA, or name a map with `roughness: FILE`."));
        }

        if (this[MapRole.Height] is MapSource height && Maps.FindingOf(height) is Finding mapped)
        {
            _findings.Insert(0, mapped);
        }

        void Note(string code, List<MapSource> maps, string cause)
        {
            if (maps.Count > 0)
            {
                _findings.Add(new(code, $"{cause}: {string.Join(", ", maps.Select(map => $"'{map}' as {map.RoleName}"))}.",
                    $"Confirm or change each with its option: `{Names.Of(maps[0].Role)}: FILE`, or none to leave it out."));
            }
        }
    }
}
