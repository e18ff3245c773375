namespace Relievo.Assets;

/// <summary>Selects the colour map: by its name, as the rest of the height's file, or by its pixels.</summary>
internal sealed class ColorMapSelector(MapSelection selection)
{
    private readonly MapProposal _proposal = selection.Proposal;

    public void Select()
    {
        selection.SetIfVacant(FindByName());
        selection.SetIfVacant(FindInHeightFile());
        SelectByPixels();
    }

    /// <summary>The colour map that the names give; null if they give none, or if the role is not vacant.</summary>
    public MapSource? FindByName()
    {
        if (!selection.IsVacant(MapRole.Color))
        {
            return null;
        }

        if (selection.Candidates(MapRole.Color).FirstOrDefault() is MapSource named)
        {
            return named;
        }

        // A file without a keyword is the colour if the material has other maps. Alone, it would be the height.
        bool hasOtherMaps = _proposal.OwnNames.Count > 1 || selection.Options.Height is not null;
        SourceFile? file = hasOtherMaps ? _proposal.FilesWithoutKeyword.FirstOrDefault(selection.IsUnused) : null;
        return file is null ? null : new MapSource(MapRole.Color, file);
    }

    /// <summary>A height in the alpha of a picture leaves the picture free to be the colour.</summary>
    private MapSource? FindInHeightFile()
    {
        if (selection[MapRole.Height] is not { Channel: MapSource.Alpha, File: SourceFile file } || !IsColorPicture(file))
        {
            return null;
        }

        bool isLoneFile = selection.Options.Height is null && _proposal is { OwnNames: [], UnknownFiles: [] };
        return isLoneFile || _proposal.FilesWithoutKeyword.Contains(file) ? new MapSource(MapRole.Color, file) : null;
    }

    /// <summary>
    /// If other maps were known only by their pixels, the names are probably in another language, and the only colour picture is
    /// the colour map.
    /// </summary>
    private void SelectByPixels()
    {
        if (!selection.IsVacant(MapRole.Color) || selection.Recognised.Count == 0)
        {
            return;
        }

        IEnumerable<SourceFile> available =
            selection.ReadableUnknownFiles.Where(file => selection.IsUnused(file) || selection.IsAlphaUsed(file));
        SourceFile[] pictures = [.. available.Where(IsColorPicture)];
        if (pictures is [SourceFile only])
        {
            selection.SetRecognised(new MapSource(MapRole.Color, only));
        }
    }

    private bool IsColorPicture(SourceFile file) =>
        file != selection[MapRole.Normal]?.File && selection.Content(file) is { IsGrey: false, IsNormalMap: false };
}
