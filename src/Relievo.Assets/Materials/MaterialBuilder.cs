namespace Relievo.Assets;

/// <summary>Lays selected maps over a base material, and converts them so that white is high and green points up.</summary>
internal sealed class MaterialBuilder(MapSelection selection, Material baseMaterial)
{
    /// <summary>The colour of a material with no colour map. White would burn out under the sun, and hide the relief.</summary>
    public static Vector3 Clay { get; } = new(0.25f, 0.17f, 0.12f);

    /// <param name="warn">Is told of each finding.</param>
    public LoadedMaterial Build(Action<string>? warn)
    {
        Material material = ReplaceMaps();
        bool keepsDepth = baseMaterial.HasRelief || !IsReplaced(MapRole.Height);
        Detection detection = ConventionDetector.Detect(selection, material, keepsDepth);
        if (detection.Polarity.Value == Polarity.Depth)
        {
            material = InvertHeight(material);
        }

        if (detection.Green?.Value == GreenConvention.Dx && material.Normal is TextureMap normal)
        {
            material = material with { Normal = FlipGreen(normal) };
        }

        List<Finding> findings = [.. selection.Findings];
        if (FindMismatch(detection) is Finding mismatch)
        {
            findings.Add(mismatch);
        }

        foreach (Finding finding in findings)
        {
            warn?.Invoke(finding.ToString());
        }

        return new LoadedMaterial(material with { Depth = detection.Depth.Value }, selection.Sources, detection)
        {
            Findings = findings,
            IsLabPbr = selection.IsLabPbr,
        };
    }

    private static Material InvertHeight(Material material)
    {
        ushort[] samples = material.Height.Samples.ToArray();
        DecodedMaps.Invert(samples);
        return material with
        {
            Height = new HeightField(material.Height.Width, material.Height.Height, samples),
            Level = 1 - material.Level,
        };
    }

    private bool IsReplaced(MapRole role) => selection[role] is not null;

    /// <summary>Whether the role's option is "none".</summary>
    private bool IsRemoved(MapRole role) => !IsReplaced(role) && selection.Options.Named(role) is not null;

    private Material ReplaceMaps() => baseMaterial with
    {
        Height = Heights(),
        HeightMapping = NewMapping(),
        Level = selection.Options.Height is null ? baseMaterial.Level : null,
        Filter = selection.IsLabPbr ? TexelFilter.Nearest : baseMaterial.Filter,
        Color = Texture(MapRole.Color, baseMaterial.Color),
        ColorFactor = ColorFactor(),
        Normal = Texture(MapRole.Normal, baseMaterial.Normal),
        Roughness = Texture(MapRole.Roughness, baseMaterial.Roughness),
        RoughnessFactor = IsReplaced(MapRole.Roughness) ? 1 : baseMaterial.RoughnessFactor,
        Metalness = Texture(MapRole.Metalness, baseMaterial.Metalness),
        MetalnessFactor = Factor(MapRole.Metalness, baseMaterial.MetalnessFactor, one: 1f),
        Occlusion = Texture(MapRole.Occlusion, baseMaterial.Occlusion),
        Opacity = Texture(MapRole.Opacity, baseMaterial.Opacity),
        Emission = Texture(MapRole.Emission, baseMaterial.Emission),
        EmissionFactor = Factor(MapRole.Emission, baseMaterial.EmissionFactor, Vector3.One),
    };

    /// <summary>New maps belong with those that the base material has, so they take the same UV set and transform.</summary>
    private UvMapping NewMapping()
    {
        if (baseMaterial.HasRelief)
        {
            return baseMaterial.HeightMapping;
        }

        TextureMap? existing = baseMaterial.Normal ?? baseMaterial.Color;
        return existing?.Mapping ?? baseMaterial.HeightMapping;
    }

    private HeightField Heights()
    {
        if (selection[MapRole.Height] is MapSource source)
        {
            return selection.Decoded.Heights(source);
        }

        return IsRemoved(MapRole.Height) ? new Material().Height : baseMaterial.Height;
    }

    private TextureMap? Texture(MapRole role, TextureMap? existing)
    {
        if (selection[role] is MapSource source)
        {
            return selection.Decoded.Texture(source) with { Mapping = existing?.Mapping ?? NewMapping() };
        }

        return IsRemoved(role) ? null : existing;
    }

    /// <summary>One for a new map, which is to show as it is stored, and zero for a map that is removed.</summary>
    private T Factor<T>(MapRole role, T existing, T one)
        where T : struct
    {
        if (IsReplaced(role))
        {
            return one;
        }

        return IsRemoved(role) ? default : existing;
    }

    private Vector3 ColorFactor()
    {
        if (IsReplaced(MapRole.Color))
        {
            return Vector3.One;
        }

        bool isPlainWithNewRelief = baseMaterial == ModelSource.Plain && IsReplaced(MapRole.Height);
        bool isLeftWhite = baseMaterial.Color is not null && IsRemoved(MapRole.Color) && baseMaterial.ColorFactor == Vector3.One;
        return isPlainWithNewRelief || isLeftWhite ? Clay : baseMaterial.ColorFactor;
    }

    private TextureMap FlipGreen(TextureMap normal)
    {
        // The base material's image may be in use elsewhere, so it is copied. A new one is changed in place.
        PixelImage<byte> image = normal.Image;
        if (!IsReplaced(MapRole.Normal))
        {
            image = new PixelImage<byte>(image.Width, image.Height, image.Channels, [.. image.Samples]);
        }

        DecodedMaps.Invert(image.Samples, channel: 1, stride: image.Channels);
        return normal with { Image = image };
    }

    private Finding? FindMismatch(Detection detection)
    {
        // LabPBR's pixel art has flat normals on its steps, which follow no gradient.
        if (selection.IsLabPbr || !IsReplaced(MapRole.Height))
        {
            return null;
        }

        if (selection[MapRole.Normal] is MapSource normal)
        {
            return detection.FindMismatch($"'{normal.File.DisplayPath}'");
        }

        // A height is often laid over a model's material that was made without it, so no correlation is expected there.
        return detection.Fit is { IsSignificant: true } ? detection.FindMismatch("the material's normal map") : null;
    }
}
