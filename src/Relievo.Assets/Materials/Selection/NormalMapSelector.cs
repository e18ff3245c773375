namespace Relievo.Assets;

/// <summary>Selects the normal map: by its own name, under a height's name, by its pixels, or from another stem.</summary>
internal sealed class NormalMapSelector(MapSelection selection)
{
    private readonly MapProposal _proposal = selection.Proposal;

    private bool IsVacant => selection.IsVacant(MapRole.Normal);

    /// <param name="hasBaseNormals">Whether the material that the maps will be laid over has a normal map already.</param>
    public void Select(bool hasBaseNormals)
    {
        if (IsVacant)
        {
            SelectByName();
        }

        if (IsVacant && !hasBaseNormals)
        {
            SelectAmongHeights();
        }

        if (IsVacant)
        {
            SelectByPixels();
        }

        selection.BorrowIfVacant(MapRole.Normal);
        if (selection[MapRole.Normal] is MapSource normal)
        {
            ReportFault(normal.File);
        }
    }

    /// <summary>A grey image is no normal map, whatever its name. Any other that is named as one is used.</summary>
    private void SelectByName()
    {
        foreach (MapSource named in selection.Candidates(MapRole.Normal))
        {
            if (!selection.Content(named.File).IsGreyWithoutNormals)
            {
                selection.Set(named);
                return;
            }

            ReportFault(named.File);
        }
    }

    /// <summary>"Bump" means either kind of map, and a lone file may be a normal map with the height in its alpha.</summary>
    private void SelectAmongHeights()
    {
        IEnumerable<MapSource> explicitHeights = _proposal.Explicit.Where(map => map.Role == MapRole.Height);
        IEnumerable<MapSource> namedHeights =
            _proposal.Candidates(MapRole.Height).DistinctBy(map => map.Name.Keyword).Select(map => map.Source);
        if (explicitHeights.Concat(namedHeights).Select(map => map.File).FirstOrDefault(IsNormalMap) is not SourceFile file)
        {
            return;
        }

        // The file that the user gave as the height is the normal map too only if its alpha can be the height.
        bool isExplicitHeight = selection[MapRole.Height]?.File == file;
        if (!isExplicitHeight || LabPbr.IsInResourcePack(file)
            || HeightChannels.SpareAlpha(file, selection.Content(file)) is not null)
        {
            selection.Set(new MapSource(MapRole.Normal, file));
        }
    }

    /// <summary>Takes a file that no keyword explains, if it is the only such file that holds normals.</summary>
    private void SelectByPixels()
    {
        bool isLoneFile = _proposal.OwnNames.Count + _proposal.UnknownFiles.Count <= 1;
        if (isLoneFile)
        {
            return;
        }

        IEnumerable<SourceFile> unexplained =
            selection.ReadableUnknownFiles.Concat(MapSelection.WorthProbing(_proposal.FilesWithoutKeyword));
        SourceFile[] normalMaps = [.. unexplained.Where(selection.IsUnused).Where(IsNormalMap)];
        if (normalMaps is [SourceFile only])
        {
            selection.SetRecognised(new MapSource(MapRole.Normal, only));
        }
    }

    private bool IsNormalMap(SourceFile file) => selection.Content(file).IsNormalMap;

    private void ReportFault(SourceFile file)
    {
        if (NormalImages.FindFault(file, selection.Content(file)) is Finding fault)
        {
            selection.Findings.Add(fault);
        }
    }
}
