namespace Relievo.Assets;

/// <summary>Decides which file holds each map. Options and names propose; the pixels confirm, correct or cast doubt.</summary>
internal static class MapSelector
{
    /// <param name="proposal">The candidates.</param>
    /// <param name="options">No map is looked for in a role that they name.</param>
    /// <param name="baseNormals">The normal map of the material that the maps will be laid over, if there is one.</param>
    public static MapSelection Select(MapProposal proposal, MaterialOptions options, PixelImage<byte>? baseNormals = null)
    {
        var selection = new MapSelection(proposal, options);
        LabPbr.KeepFirstFrames([.. proposal.OwnNames.Select(name => name.File)]);
        DecodeLikeliestMaps(selection);

        // The normal map comes first, because each candidate for the height is measured against it.
        new NormalMapSelector(selection).Select(hasBaseNormals: baseNormals is not null);
        var evaluator = new HeightEvaluator(selection.Decoded, NormalsInUse(selection, baseNormals));
        new HeightMapSelector(selection, evaluator).Select();
        new ColorMapSelector(selection).Select();
        SelectRemainingMaps(selection);

        selection.Decoded.Decode(selection.SourcesAsSelected);
        selection.Fit = selection[MapRole.Height] is MapSource height ? evaluator.Fit(height) : null;
        SelectionFindings.AddTo(selection);
        return selection;
    }

    /// <summary>Names are nearly always right, so the maps that they propose are decoded at once, in parallel.</summary>
    private static void DecodeLikeliestMaps(MapSelection selection)
    {
        MapProposal proposal = selection.Proposal;
        List<MapSource> likeliest = [.. selection.SourcesAsSelected];
        foreach (MapRole role in selection.VacantRoles)
        {
            likeliest.AddRange(selection.Candidates(role).Where(map => !map.Guessed).Take(1));
        }

        if (IsMissing(MapRole.Color) && proposal.OwnNames.Count > 1
            && proposal.FilesWithoutKeyword.FirstOrDefault(selection.IsUnused) is SourceFile color)
        {
            likeliest.Add(new MapSource(MapRole.Color, color));
        }

        if (IsMissing(MapRole.Height))
        {
            List<MapSource> withAlpha =
                likeliest.FindAll(map => map.Role is MapRole.Color or MapRole.Normal && map.File.Header.HasAlpha);
            likeliest.AddRange(withAlpha.Select(map => new MapSource(MapRole.Height, map.File, MapSource.Alpha)));
        }

        // Comparing headers has read whole files, which need not stay in memory unless they were chosen.
        foreach (SourceFile file in proposal.Images.Except(likeliest.Select(map => map.File)))
        {
            file.Release();
        }

        selection.Decoded.Decode(likeliest.OrderBy(map => map.Role));

        bool IsMissing(MapRole role) => selection.IsVacant(role) && !likeliest.Exists(map => map.Role == role);
    }

    private static PixelImage<byte>? NormalsInUse(MapSelection selection, PixelImage<byte>? baseNormals)
    {
        if (selection[MapRole.Normal] is MapSource normal)
        {
            return selection.Decoded.Texture(normal).Image;
        }

        // An option that gave no normal map is "none", which removes the base material's.
        return selection.Options.Normal is null ? baseNormals : null;
    }

    /// <summary>Fills by name the roles that pixels cannot tell apart, then borrows what is still missing.</summary>
    private static void SelectRemainingMaps(MapSelection selection)
    {
        MapRole[] roles = [MapRole.Roughness, MapRole.Metalness, MapRole.Occlusion, MapRole.Opacity, MapRole.Emission];
        foreach (MapRole role in roles.Where(selection.IsVacant))
        {
            selection.SetIfVacant(selection.Candidates(role).FirstOrDefault());
        }

        if (selection.IsLabPbr)
        {
            UnpackLabPbr(selection);
        }

        foreach (MapRole role in roles.Prepend(MapRole.Color))
        {
            selection.BorrowIfVacant(role);
        }

        bool isFromFolder = selection.Proposal.Images.Count > 0;
        if (isFromFolder && selection[MapRole.Color]?.File is SourceFile color
            && !selection.IsAlphaUsed(color) && selection.Content(color).AlphaIsCutOut)
        {
            selection.SetIfVacant(new MapSource(MapRole.Opacity, color, MapSource.Alpha));
        }
    }

    private static void UnpackLabPbr(MapSelection selection)
    {
        MapSource normal = selection[MapRole.Normal]!;
        MapSource[] packed =
            [.. LabPbr.PackedMaps(normal.File, selection.Proposal.Images).Where(map => selection.IsVacant(map.Role))];
        selection.Decoded.Decode(packed);
        foreach (MapSource map in packed)
        {
            selection.Set(map);
            if (map.Role == MapRole.Metalness)
            {
                LabPbr.ReflectanceToMetalness(selection.Decoded.Texture(map));
            }
        }

        // Blue holds occlusion, which was taken for z if it is mostly white.
        NormalImages.RebuildZ(selection.Decoded.Texture(normal).Image);
    }
}
