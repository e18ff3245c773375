using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>Splits a folder into the materials in it, mostly by names. What is wrong with one shows on loading.</summary>
internal static partial class MaterialLibrary
{
    /// <summary>A folder's or zip's materials at any depth, in order of name. Anything else is its own one entry.</summary>
    /// <param name="input">A path or a built-in's name.</param>
    /// <param name="eachResolution">Whether a material's subfolders such as 1K and 2K are an entry each.</param>
    public static List<LibraryEntry> Entries(string input, bool eachResolution = false)
    {
        List<LibraryEntry> found = Directory.Exists(input) ? Search(input, place: "", depth: 0, eachResolution) : [];
        return [.. found.DefaultIfEmpty(new LibraryEntry(input)).SelectMany(SplitZip)];
    }

    /// <summary>Takes an input as a library if it has several entries, and else as one material, model or scene.</summary>
    /// <param name="input">Null if the user gave none.</param>
    /// <param name="maps">The maps that the user named. A height always picks one material, and any other map may.</param>
    /// <param name="loadOne">Loads the input as it is.</param>
    /// <param name="loadLibrary">Loads its entries.</param>
    public static T Load<T>(string? input, MaterialOptions maps, Func<T> loadOne, Func<List<LibraryEntry>, T> loadLibrary)
    {
        if (input is null || maps.Height is not null || Entries(input) is not { Count: > 1 } entries)
        {
            return loadOne();
        }

        bool namesMap = new MaterialEntry { Maps = maps }.NamedMaps.Any();
        try
        {
            // A model may keep its textures in several folders.
            if (namesMap || ModelPaths.FindModel(input) is not null)
            {
                return loadOne();
            }
        }
        catch (InputException)
        {
            // It is not one material or model after all. Whatever else is wrong will show in the entries.
        }

        return loadLibrary(entries);
    }

    /// <summary>The warning that a folder has more materials than the one that was loaded from it; null if it has not.</summary>
    public static Finding? FindPassedOver(string folder, LoadedMaterial loaded)
    {
        List<LibraryEntry> others = Search(folder, place: "", depth: 0, eachResolution: false)
            .FindAll(entry => !loaded.SourceFiles.Any(entry.Contains));
        if (others.Count == 0 || loaded[MapRole.Height] is not MapSource height)
        {
            return null;
        }

        return new Finding(
            "other-materials",
            $"'{folder}' holds several materials. That of '{height.File.Name}' is used, "
                + $"and not {Listing.Quoted(others.Select(entry => entry.Shown))}.",
            "Name the one that you mean.");
    }

    // The zip's own folders are not repeated under the output, as their names could lead anywhere.
    private static LibraryEntry[] SplitZip(LibraryEntry entry)
    {
        try
        {
            if (!File.Exists(entry.Input) || !ZipReader.IsZip(entry.Input))
            {
                return [entry];
            }

            using var zip = new MaterialFolder(entry.Input);
            SourceFile[][] groups = [.. HeightsInAllFormats(zip.Images.Where(file => !MapNames.IsPreview(file)))];
            if (groups.Length <= 1 || MapDiscovery.IsOneMaterial(entry.Input, zip.Images))
            {
                return [entry];
            }

            SourceFile[] heights = Array.ConvertAll(groups, MostPrecise);
            return Array.ConvertAll(heights, height => entry with { Height = height.Name, Name = NameInZip(height, heights) });
        }
        catch (InputException)
        {
            return [entry];
        }
    }

    // A single file's header is not read, since that would unpack it.
    private static SourceFile MostPrecise(SourceFile[] formats) =>
        formats.Length == 1 ? formats[0] : formats.MaxBy(file => (file.Header.Precision, file.Header.Width))!;

    /// <summary>As if the zip were unpacked: a material that has a folder to itself takes that folder's name.</summary>
    private static string NameInZip(SourceFile height, SourceFile[] allHeights)
    {
        bool isAlone = allHeights.Count(other => Path.GetDirectoryName(other.Name) == Path.GetDirectoryName(height.Name)) == 1;
        string? folder = isAlone ? height.Folders.LastOrDefault(folder => !TextureFolder().IsMatch(folder)) : null;
        return folder ?? Path.GetFileNameWithoutExtension(height.Name);
    }

    /// <summary>For each material, the files of its height map.</summary>
    private static IEnumerable<SourceFile[]> HeightsInAllFormats(IEnumerable<SourceFile> images) => images
        .Select(MapNames.Parse)
        .Where(name => name.SaysHeight)
        .GroupBy(name => (Path.GetDirectoryName(name.File.Name), name.MaterialKey), name => name.File)
        .Select(formats => formats.ToArray());

    /// <param name="folder">Is searched with the folders and zips in it.</param>
    /// <param name="place">The folders between the library and it.</param>
    /// <param name="depth">0 for the library itself.</param>
    /// <param name="eachResolution">As for <see cref="Entries"/>.</param>
    private static List<LibraryEntry> Search(string folder, string place, int depth, bool eachResolution)
    {
        var wholeFolder = new LibraryEntry(folder, place);
        if (TryList(folder) is not FileSystemInfo[] entries)
        {
            return [wholeFolder];
        }

        string innerPlace = depth == 0 ? "" : Path.Combine(place, Path.GetFileName(folder));
        List<LibraryEntry> subfolders = SearchSubfolders(folder, entries, innerPlace, depth, eachResolution);
        SourceFile[] images = ImagesIn(folder, entries);
        SourceFile[] heights =
            [.. HeightsInAllFormats(images).Select(formats => formats.MaxBy(file => new FileInfo(file.DiskPath).Length)!)];
        bool hasImages = images.Length + subfolders.Count > 0;
        var unpacked = new Lazy<SourceFile[]>(() => hasImages ? ImagesAtAnyDepth(folder) : []);

        string[] zips =
        [
            .. entries.OfType<FileInfo>()
                .Select(file => Path.Combine(folder, file.Name))
                .Where(ZipReader.HasZipExtension)
                .Where(new LibraryZips(subfolders, unpacked, isBesideHeight: heights.Length > 0).IsMaterial),
        ];
        if (zips.Length == 0 && IsOneMaterial())
        {
            return hasImages ? [wholeFolder] : [];
        }

        IEnumerable<string> ownHeights =
            heights.Length > 0 ? heights.Select(height => height.DiskPath) : UnnamedHeight(folder, images);
        return [.. ownHeights.Select(EntryOf), .. subfolders, .. zips.Select(zip => new LibraryEntry(zip, innerPlace))];

        bool IsOneMaterial()
        {
            if (subfolders.Count == 0 || (subfolders is [LibraryEntry only] && IsTextureFolder(only)))
            {
                return heights.Length <= 1 || MapDiscovery.IsOneMaterial(folder, images);
            }

            if (eachResolution && FoldersWithHeights(unpacked.Value) > 1)
            {
                return false;
            }

            bool hasOwnMaps = heights.Length > 0 && images.Count(MapNames.IsNamedAsMap) > 1;
            return heights.Length + subfolders.Count > 1
                && subfolders.TrueForAll(entry => Directory.Exists(entry.Input))
                && IsSpreadOverSubfolders(folder, unpacked.Value, hasOwnMaps);
        }

        LibraryEntry EntryOf(string height) => new(folder, innerPlace, height, Path.GetFileNameWithoutExtension(height));
    }

    private static int FoldersWithHeights(SourceFile[] images) =>
        images.Where(MapNames.IsNamedAsHeight).DistinctBy(file => Path.GetDirectoryName(file.Name)).Count();

    // A folder of textures is part of the material above it.
    private static bool IsTextureFolder(LibraryEntry entry) =>
        entry.Height is null && TextureFolder().IsMatch(Path.GetFileName(entry.Input));

    /// <summary>Whether a folder's subfolders sort the maps of one material, as by role or by resolution.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="images">Its images at any depth.</param>
    /// <param name="hasOwnMaps">Whether it is plainly a material itself, so that pictures under it are only extras.</param>
    private static bool IsSpreadOverSubfolders(string folder, SourceFile[] images, bool hasOwnMaps)
    {
        List<MaterialGroup> withRelief =
            MaterialGroup.Group(images).FindAll(group => group.Roles.Any(role => role is MapRole.Height or MapRole.Normal));
        if (withRelief is not [MaterialGroup material])
        {
            return false;
        }

        int placesOfHeights = images.Where(MapNames.IsNamedAsHeight)
            .DistinctBy(file => string.Join('/', file.Folders.Where(name => !TextureFolder().IsMatch(name))))
            .Count();
        return placesOfHeights <= 1
            && (hasOwnMaps || images.All(file => file.Folders.Length == 0 || material.Contains(file)))
            && MapDiscovery.IsOneMaterial(folder, images);
    }

    /// <summary>The map in whose alpha a folder's one material has its height, if there is such a map.</summary>
    private static string[] UnnamedHeight(string folder, SourceFile[] images)
    {
        if (MaterialGroup.Group(images).FindAll(group => group.HasMaps) is [MaterialGroup material]
            && MaterialErrors.SuggestHeight(material) is string height)
        {
            return [Path.GetFullPath(Path.Combine(folder, height))];
        }

        return [];
    }

    private static List<LibraryEntry> SearchSubfolders(
        string folder, FileSystemInfo[] entries, string place, int depth, bool eachResolution)
    {
        List<LibraryEntry> found = [];
        foreach (DirectoryInfo child in entries.OfType<DirectoryInfo>())
        {
            // Links are followed at the top only, so that a loop of them ends.
            if (depth < Limits.Nesting && (child.LinkTarget is null || depth == 0) && !PreviewFolder().IsMatch(child.Name))
            {
                found.AddRange(Search(Path.Combine(folder, child.Name), place, depth + 1, eachResolution));
            }
        }

        return found;
    }

    /// <summary>Those that are not in zips; none if there are too many files to list.</summary>
    private static SourceFile[] ImagesAtAnyDepth(string folder)
    {
        try
        {
            using var listing = new MaterialFolder(folder);
            return [.. listing.Images.Where(file => !file.IsZipped && !MapNames.IsPreview(file))];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static SourceFile[] ImagesIn(string folder, FileSystemInfo[] entries) =>
    [
        .. entries.OfType<FileInfo>()
            .Where(file => MaterialFolder.HasImageExtension(file.Name))
            .Where(file => !BakedFiles.IsBaked(file.Name) && !OwnOutput.Includes(file))
            .Select(file => SourceFile.OnDisk(Path.Combine(folder, file.Name)))
            .Where(file => !MapNames.IsPreview(file)),
    ];

    /// <summary>What is not hidden, in order of name; null if the folder cannot be read.</summary>
    private static FileSystemInfo[]? TryList(string folder)
    {
        try
        {
            return [.. new DirectoryInfo(folder).EnumerateFileSystemInfos()
                .Where(entry => !MaterialFolder.IsHidden(entry.Name))
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^(textures?|maps|images|\d+k|png|jpg|exr|tiff?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TextureFolder();

    [GeneratedRegex("^(previews?|thumbs|thumbnails)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PreviewFolder();
}
