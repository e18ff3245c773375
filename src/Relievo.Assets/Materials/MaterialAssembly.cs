namespace Relievo.Assets;

/// <summary>Makes a material of the maps that were chosen, in the conventions that materials have.</summary>
internal sealed class MaterialAssembly(MapJudge maps, Action<string>? warn)
{
    /// <summary>The colour of a material with no colour map. White would burn out under the sun, and hide the relief.</summary>
    public static Vector3 Clay { get; } = new(0.25f, 0.17f, 0.12f);

    /// <summary>Puts the maps in place of the basis's own, and brings height and normals to the conventions.</summary>
    public LoadedMaterial LayOver(Material basis, MaterialOptions options)
    {
        // New maps belong with the ones that the basis has, so they lie as those do.
        UvMapping mapping = basis.HasRelief ? basis.HeightMapping : (basis.Normal ?? basis.Color)?.Mapping ?? basis.HeightMapping;
        TextureMap? Map(MapRole role, TextureMap? kept) =>
            Source(role) is MapSource source ? maps.Maps.Texture(source) with { Mapping = kept?.Mapping ?? mapping }
            : options.Named(role) is null ? kept : null;
        bool isClay = basis.Color is null ? basis == ModelSource.Plain && Has(MapRole.Height)
            : options.Color is not null && basis.ColorFactor == Vector3.One;
        Material material = basis with
        {
            HeightMapping = mapping,
            Filter = maps.IsLabPbr ? TexelFilter.Nearest : basis.Filter,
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
            Height = Source(MapRole.Height) is MapSource relief ? maps.Maps.Heights(relief)
                : options.Height is null ? basis.Height : new Material().Height,
        };
        Detection detection = Detect(material, options, keepsDepth: basis.HasRelief || !Has(MapRole.Height));
        if (detection.Polarity.Value == Polarity.Depth)
        {
            ushort[] heights = material.Height.Samples.ToArray();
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

        Finding[] findings = [.. maps.Findings, .. Mismatch(detection)];
        Array.ForEach(findings, finding => warn?.Invoke(finding.ToString()));
        return new(material with { Depth = detection.Depth.Value }, maps.Sources, detection)
        {
            Findings = findings,
            IsLabPbr = maps.IsLabPbr,
        };
    }

    private MapSource? Source(MapRole role) => maps[role];

    private bool Has(MapRole role) => Source(role) is not null;

    // LabPBR's pixel art has flat normals on steps, which follow no gradient.
    private Finding[] Mismatch(Detection detection) =>
        !maps.IsLabPbr && Has(MapRole.Height) && NormalName(detection) is string normal
        && detection.Mismatch(normal) is Finding mismatch ? [mismatch] : [];

    // A height is often laid over a model's material that was made without it, so no likeness at all is no surprise there.
    private string? NormalName(Detection detection) => Source(MapRole.Normal) is MapSource normal ? $"'{normal.File.DisplayPath}'"
        : detection.IsWeak ? null : "the material's normal map";

    private Detection Detect(Material material, MaterialOptions options, bool keepsDepth)
    {
        (MapSource? relief, MapSource? normal) = (Source(MapRole.Height), Source(MapRole.Normal));
        bool hasHeight = relief is not null || material.Height.Samples.Length > 1;
        SlopeFit? fit = !hasHeight || material.Normal is null || (relief ?? normal) is null ? null
            : (maps.IsLabPbr ? null : maps.Fit) ?? SlopeFit.Measure(material.Height, material.Normal.Image);
        GreenConvention named = normal is null ? GreenConvention.Gl
            : maps.IsLabPbr ? GreenConvention.Dx
            : MapNames.GreenOf(normal.File);
        Detection detection =
            Detection.Decide(fit, options, named, relief is not null && MapNames.Reading(relief.File).SaysDepth);

        // What the basis brought is not second-guessed, and what a standard fixes is not left to a few pixels.
        Decision<Polarity> whiteHigh = new(Polarity.Height, relief is null ? Evidence.Kept : Evidence.Name);
        return detection with
        {
            HasHeight = hasHeight,
            Polarity = options.Polarity == Polarity.Auto && (relief is null || maps.IsLabPbr) ? whiteHigh : detection.Polarity,
            Green = material.Normal is null ? null
                : options.Green != GreenConvention.Auto ? new(options.Green, Evidence.Option)
                : normal is null ? new(named, Evidence.Kept)
                : detection.Green
                    ?? (named == GreenConvention.Auto ? new(GreenConvention.Gl, Evidence.Assumed) : new(named, Evidence.Name)),
            Depth = keepsDepth ? new(material.Depth, Evidence.Kept)
                : maps.IsLabPbr ? new(LabPbr.Depth, Evidence.Name)
                : detection.Depth,
        };
    }
}
