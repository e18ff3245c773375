using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>One thing to bake.</summary>
/// <param name="Input">A material, model, scene or built-in.</param>
/// <param name="Place">The folders between the library and it.</param>
/// <param name="Height">Where a folder or zip holds several materials, the height map that picks this one.</param>
/// <param name="Name">What its files are called, if not after the material.</param>
internal sealed record LibraryEntry(string Input, string Place = "", string? Height = null, string? Name = null)
{
    /// <summary>What messages call it.</summary>
    public string Shown => Height switch
    {
        null => Input,
        _ when File.Exists(Input) => $"{Input}/{Height}",
        _ => Sources.Shown(Height),
    };
}

/// <summary>Splits a folder into the materials in it, by names alone. What is wrong with one shows when it is loaded.</summary>
internal static partial class MaterialLibrary
{
    /// <summary>A folder's or zip's materials at any depth, in order of name. Anything else is its own one entry.</summary>
    public static List<LibraryEntry> Entries(string input)
    {
        List<LibraryEntry> found = Directory.Exists(input) ? Search(input, place: "", depth: 0) : [];
        return [.. found.DefaultIfEmpty(new LibraryEntry(input)).SelectMany(SplitZip)];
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
    private static List<LibraryEntry> Search(string folder, string place, int depth)
    {
        var wholeFolder = new LibraryEntry(folder, place);
        if (TryList(folder) is not FileSystemInfo[] entries)
        {
            return [wholeFolder];
        }

        string innerPlace = depth == 0 ? "" : Path.Combine(place, Path.GetFileName(folder));
        List<LibraryEntry> nested = SearchInside(folder, entries, innerPlace, depth);
        SourceFile[] images = ImagesIn(folder, entries);
        SourceFile[] heights =
            [.. HeightsInAllFormats(images).Select(formats => formats.MaxBy(file => new FileInfo(file.DiskPath).Length)!)];
        bool isOneMaterial = nested.Count <= 1
            && nested.TrueForAll(BelongsToFolder)
            && (heights.Length <= 1 || MapDiscovery.IsOneMaterial(folder, images));
        if (isOneMaterial)
        {
            return images.Length + nested.Count > 0 ? [wholeFolder] : [];
        }

        return [.. heights.Select(EntryOf), .. nested];

        // A folder of textures is part of the material above it, and so is a zip that lies beside a height map.
        bool BelongsToFolder(LibraryEntry entry) => entry.Height is null
            && (TextureFolder().IsMatch(Path.GetFileName(entry.Input)) || (heights.Length > 0 && File.Exists(entry.Input)));

        LibraryEntry EntryOf(SourceFile height) =>
            new(folder, innerPlace, height.DiskPath, Path.GetFileNameWithoutExtension(height.Name));
    }

    /// <summary>The materials in a folder's subfolders, and then its zips.</summary>
    private static List<LibraryEntry> SearchInside(string folder, FileSystemInfo[] entries, string place, int depth)
    {
        List<LibraryEntry> found = [];
        foreach (DirectoryInfo child in entries.OfType<DirectoryInfo>())
        {
            // Links are followed at the top only, so that a loop of them ends.
            if (depth < Limits.Nesting && (child.LinkTarget is null || depth == 0) && !PreviewFolder().IsMatch(child.Name))
            {
                found.AddRange(Search(Path.Combine(folder, child.Name), place, depth + 1));
            }
        }

        foreach (string path in entries.OfType<FileInfo>().Select(file => Path.Combine(folder, file.Name)))
        {
            // A download often lies beside the folder that was unpacked from it.
            if (ZipReader.HasZipExtension(path) && !Directory.Exists(Path.ChangeExtension(path, null)))
            {
                found.Add(new LibraryEntry(path, place));
            }
        }

        return found;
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
                .Where(entry => !entry.Name.StartsWith('.') && entry.Name != "__MACOSX")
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
