using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Decodes a set of maps, settles what only their data can tell, and makes a material of them.</summary>
internal sealed class MaterialAssembly
{
    /// <summary>LabPBR puts black a quarter of a block deep.</summary>
    private const float LabPbrDepth = 0.25f;

    private readonly List<MapSource> _sources;
    private readonly DecodedMaps _maps;
    private readonly Action<string>? _warn;
    private bool _isLabPbr;

    public MaterialAssembly(List<MapSource> sources, Action<string>? warn)
    {
        (_sources, _warn) = ([.. sources.OrderBy(source => source.Role)], warn);
        _maps = new DecodedMaps();
        _maps.Add(_sources);

        // Of the alpha channels that might hold relief, the first that looks like it does. Any other may be a cut-out.
        MapSource? relief = _sources.Find(source =>
            source.Role == MapRole.Height && (!source.Guessed || IsRelief(_maps.Heights(source))));
        _sources.RemoveAll(source => source.Role == MapRole.Height ? source != relief
            : source.Guessed && (source.File == relief?.File || !IsCutOut(_maps[MapRole.Opacity]!.Image.Samples)));
    }

    /// <summary>The colour of a material with no colour map. White would burn out under the sun, and hide the relief.</summary>
    public static Vector3 Clay { get; } = new(0.25f, 0.17f, 0.12f);

    public IReadOnlyList<MapSource> Sources => _sources;

    /// <summary>
    /// Minecraft's LabPBR keeps height in the alpha of <c>_n</c> and occlusion in its blue, and smoothness and reflectance in the
    /// red and green of <c>_s</c>. Other packs use those suffixes too, but give their colour map one as well.
    /// </summary>
    public void UnpackLabPbr(IReadOnlyList<SourceFile> images, MaterialOptions options)
    {
        if (Source(MapRole.Height)?.File is not SourceFile file || file != Source(MapRole.Normal)?.File)
        {
            return;
        }

        string name = Path.ChangeExtension(file.Name, null);
        SourceFile? Beside(string suffix) => images.FirstOrDefault(image =>
            Path.ChangeExtension(image.Name, null).Equals(name[..^2] + suffix, StringComparison.OrdinalIgnoreCase));
        _isLabPbr = name.EndsWith("_n", StringComparison.OrdinalIgnoreCase)
            && (Beside("_s") is not null && Beside("") is not null || !NormalImages.BlueIsZ(_maps[MapRole.Normal]!.Image));
        if (!_isLabPbr)
        {
            return;
        }

        MapSource[] specular = Beside("_s") is not SourceFile s ? []
            : [new(MapRole.Roughness, s, 0, Inverted: true), new(MapRole.Metalness, s, 1)];
        MapSource[] packed = [.. specular.Append(new MapSource(MapRole.Occlusion, file, 2))
            .Where(map => Source(map.Role) is null && options.Named(map.Role) is null)];
        _maps.Add(packed);
        _sources.AddRange(packed);
        if (packed.Any(map => map.Role == MapRole.Metalness) && _maps[MapRole.Metalness] is (PixelImage<byte> image, int channel))
        {
            // Reflectances from 230 up stand for metals.
            for (int i = channel; i < image.Samples.Length; i += image.Channels)
            {
                image.Samples[i] = image.Samples[i] >= 230 ? byte.MaxValue : byte.MinValue;
            }
        }
    }

    /// <summary>Puts the maps in place of the basis's own, and brings height and normals to the conventions.</summary>
    public LoadedMaterial LayOver(Material basis, MaterialOptions options)
    {
        // New maps belong with the ones that the basis has, so they lie as those do.
        UvMapping mapping = basis.HasRelief ? basis.HeightMapping : (basis.Normal ?? basis.Color)?.Mapping ?? basis.HeightMapping;
        TextureMap? Map(MapRole role, TextureMap? kept) =>
            Has(role) ? _maps[role]! with { Mapping = kept?.Mapping ?? mapping } : options.Named(role) is null ? kept : null;
        bool isClay = basis.Color is null ? basis == ModelSource.Plain && Has(MapRole.Height)
            : options.Color is not null && basis.ColorFactor == Vector3.One;
        Material material = basis with
        {
            HeightMapping = mapping,
            Level = options.Height is null ? basis.Level : null,
            Color = Map(MapRole.Color, basis.Color),
            ColorFactor = Has(MapRole.Color) ? Vector3.One : isClay ? Clay : basis.ColorFactor,
            Normal = Map(MapRole.Normal, basis.Normal),
            Roughness = Map(MapRole.Roughness, basis.Roughness),
            RoughnessFactor = Has(MapRole.Roughness) ? 1 : basis.RoughnessFactor,
            Metalness = Map(MapRole.Metalness, basis.Metalness),
            MetalnessFactor = Has(MapRole.Metalness) ? 1 : options.Metalness is null ? basis.MetalnessFactor : 0,
            Occlusion = Map(MapRole.Occlusion, basis.Occlusion),
            Opacity = Map(MapRole.Opacity, basis.Opacity),
            Emission = Map(MapRole.Emission, basis.Emission),
            EmissionFactor = Has(MapRole.Emission) ? Vector3.One
                : options.Emission is null ? basis.EmissionFactor : Vector3.Zero,
            Height = Source(MapRole.Height) is MapSource relief
                ? new HeightField(relief.File.Header.Width, relief.File.Header.Height, _maps.Heights(relief))
                : options.Height is null ? basis.Height : new Material().Height,
        };
        if (Has(MapRole.Normal) && (_isLabPbr || !NormalImages.BlueIsZ(material.Normal!.Image)))
        {
            NormalImages.RebuildZ(material.Normal!.Image);
        }

        Detection detection = Detect(material, options, keepsDepth: basis.HasRelief || !Has(MapRole.Height));
        if (detection.Polarity.Value == Polarity.Depth)
        {
            ushort[] heights = Source(MapRole.Height) is MapSource own ? _maps.Heights(own) : material.Height.Samples.ToArray();
            DecodedMaps.Invert(heights);
            var inverted = new HeightField(material.Height.Width, material.Height.Height, heights);
            material = material with { Height = inverted, Level = 1 - material.Level };
        }

        if (detection.Green?.Value == GreenConvention.Dx && material.Normal is { Image: PixelImage<byte> normals })
        {
            normals = Has(MapRole.Normal) ? normals : new(normals.Width, normals.Height, normals.Channels, [.. normals.Samples]);
            DecodedMaps.Invert(normals.Samples, 1, normals.Channels);
            material = material with { Normal = material.Normal with { Image = normals } };
        }

        Finding[] findings = [.. _maps.Findings, .. Misnamed(options), .. Mismatch(detection)];
        Array.ForEach(findings, finding => _warn?.Invoke(finding.ToString()));
        return new(material with { Depth = detection.Depth.Value }, [.. _sources.OrderBy(map => map.Role)], detection)
        {
            Findings = findings,
        };
    }

    /// <summary>An alpha channel that is all but constant, or all black and white, is padding or a cut-out.</summary>
    private static bool IsRelief(ushort[] alpha) =>
        CountLevels(alpha).Between > alpha.Length / 10 && alpha.Max() - alpha.Min() > 512;

    private static bool IsCutOut(byte[] alpha) => CountLevels(alpha) is ( > 0 and int clear, int between)
        && between <= alpha.Length / 10 && clear < alpha.Length - between;

    /// <summary>The samples within 1% of black, and those more than that from both black and white.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Clear, int Between) CountLevels<T>(T[] samples)
        where T : IBinaryInteger<T>, IMinMaxValue<T>
    {
        (T margin, int clear, int between) = (T.MaxValue / T.CreateTruncating(100), 0, 0);
        foreach (T sample in samples)
        {
            clear += sample <= margin ? 1 : 0;
            between += sample > margin && sample < T.MaxValue - margin ? 1 : 0;
        }

        return (clear, between);
    }

    private MapSource? Source(MapRole role) => _sources.Find(source => source.Role == role);

    private bool Has(MapRole role) => Source(role) is not null;

    // One image is taken as the height whatever it is, and people drag in the first that they see. A letter says too little.
    private Finding[] Misnamed(MaterialOptions options) =>
        options.Height is null && Source(MapRole.Height) is { Channel: null, File: SourceFile file }
        && MapNames.Readings(file).First() is { Word.Length: > 1 } name
        && MapNames.MapsOf(name).Any(map => map.Source.Role is MapRole.Color or MapRole.Normal)
            ? [new("not-a-height", $"'{file.DisplayPath}' is named as another kind of map, but is taken as the height.",
                "Name its folder to load the whole material.")]
            : [];

    // LabPBR's pixel art has flat normals on steps, which follow no gradient.
    private Finding[] Mismatch(Detection detection) =>
        !detection.IsWeak || _isLabPbr || !Has(MapRole.Height) || Source(MapRole.Normal) is not MapSource normal ? [] :
        [
            new("normal-mismatch",
                $"'{normal.File.DisplayPath}' does not follow the height map (correlation "
                    + FormattableString.Invariant($"{detection.Fit!.Strength:0.00}), so it may not belong to it."),
                "Name the right one with --normal FILE, or light the height itself with --normal none."),
        ];

    private Detection Detect(Material material, MaterialOptions options, bool keepsDepth)
    {
        (MapSource? relief, MapSource? normal) = (Source(MapRole.Height), Source(MapRole.Normal));
        bool hasHeight = relief is not null || material.Height.Samples.Length > 1;
        SlopeFit? fit = !hasHeight || material.Normal is null || (relief ?? normal) is null ? null
            : SlopeFit.Measure(material.Height, material.Normal.Image);
        GreenConvention named = normal is null ? GreenConvention.Gl
            : _isLabPbr ? GreenConvention.Dx
            : MapNames.GreenOf(normal.File);
        Detection detection = Detection.Decide(fit, options, named);

        // What the basis brought is not second-guessed, and what a standard fixes is not left to a few pixels.
        Decision<Polarity> whiteHigh = new(Polarity.Height, relief is null ? Evidence.Kept : Evidence.Name);
        return detection with
        {
            HasHeight = hasHeight,
            Polarity = options.Polarity == Polarity.Auto && (relief is null || _isLabPbr) ? whiteHigh : detection.Polarity,
            Green = material.Normal is null ? null
                : options.Green != GreenConvention.Auto ? new(options.Green, Evidence.Option)
                : normal is null ? new(named, Evidence.Kept)
                : detection.Green
                    ?? (named == GreenConvention.Auto ? new(GreenConvention.Gl, Evidence.Assumed) : new(named, Evidence.Name)),
            Depth = keepsDepth ? new(material.Depth, Evidence.Kept)
                : _isLabPbr ? new(LabPbrDepth, Evidence.Name)
                : detection.Depth,
        };
    }
}
