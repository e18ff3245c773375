namespace Relievo.Assets;

/// <summary>Tells which of a folder's zips are materials of their own, and not extras or copies of what is unpacked.</summary>
/// <param name="subfolders">The entries that were found in the folder's subfolders.</param>
/// <param name="unpacked">The images in the folder at any depth, outside its zips.</param>
/// <param name="isBesideHeight">Whether the folder has a height map of its own.</param>
internal sealed class LibraryZips(IReadOnlyList<LibraryEntry> subfolders, Lazy<SourceFile[]> unpacked, bool isBesideHeight)
{
    public bool IsMaterial(string path)
    {
        // An export or a bake is often named after its zip too, but has no entries.
        string namesake = Path.GetFullPath(Path.ChangeExtension(path, null));
        if (subfolders.Any(entry => FullPaths.IsWithin(Path.GetFullPath(entry.Input), namesake)))
        {
            return false;
        }

        try
        {
            using var zip = new MaterialFolder(path);
            SourceFile[] images = [.. zip.Images.Where(file => !MapNames.IsPreview(file))];
            if (zip.HoldsOnlyExports || (isBesideHeight && !images.Any(IsNamedAsRelief)))
            {
                return false;
            }

            return images.Length == 0
                ? zip.Models.Count > 0 && !Directory.Exists(namesake)
                : !IsUnpacked(Path.GetFileName(namesake), images);
        }
        catch (InputException)
        {
            // In a library, loading it will say what is wrong. In a material's own folder it is an extra.
            return !isBesideHeight;
        }
    }

    private static bool IsNamedAsRelief(SourceFile file) =>
        MapNames.Parse(file).Maps.Any(map => map.Source is { Role: MapRole.Height or MapRole.Normal, Guessed: false });

    private static bool HasSameContent(SourceFile zipped, IEnumerable<SourceFile> onDisk)
    {
        byte[] content = zipped.Read();
        return onDisk.Any(file =>
            new FileInfo(FullPaths.Real(file.DiskPath)).Length == content.Length && file.Read().AsSpan().SequenceEqual(content));
    }

    /// <summary>Whether a file lies where unpacking in place would put it, or in a folder that is named like the zip.</summary>
    private static bool IsWhereUnpacked(SourceFile file, SourceFile zipped, string zipName) =>
        file.Name == zipped.Name
        || (file.Folders is [string folder, ..] && (StartsWith(folder, zipName) || StartsWith(zipName, folder)));

    private static bool StartsWith(string name, string start) => name.StartsWith(start, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Whether the zip's maps lie unpacked beside it, but for any that were deleted. Many materials have a "height.png", so a
    /// file's name is proof only if it starts with the zip's. Any other file must have the same content too.
    /// </summary>
    private bool IsUnpacked(string zipName, SourceFile[] images)
    {
        ILookup<string, SourceFile> byName = unpacked.Value.ToLookup(file => Path.GetFileName(file.Name));
        SourceFile[] shared = Array.FindAll(images, image => Namesakes(image).Any());
        bool sharesRelief = images.Any(IsNamedAsRelief) ? shared.Any(IsNamedAsRelief) : shared.Length > 0;
        return sharesRelief && shared.All(image => IsNamedAfterZip(image) || HasSameContent(image, Namesakes(image)));

        bool IsNamedAfterZip(SourceFile image) => StartsWith(Path.GetFileName(image.Name), zipName + "_");

        IEnumerable<SourceFile> Namesakes(SourceFile image) =>
            byName[Path.GetFileName(image.Name)].Where(file => IsNamedAfterZip(image) || IsWhereUnpacked(file, image, zipName));
    }
}
