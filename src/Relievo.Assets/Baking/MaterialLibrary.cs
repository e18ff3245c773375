using System.Text.RegularExpressions;

namespace Relievo.Assets;

/// <summary>One thing to bake.</summary>
/// <param name="Input">A material, model, scene or built-in.</param>
/// <param name="Place">The folders between the library and it.</param>
/// <param name="Height">Where a folder or zip holds several materials, the height map that picks this one.</param>
/// <param name="Name">What its files are called, if not after the material.</param>
internal sealed record LibraryEntry(string Input, string Place = "", string? Height = null, string? Name = null)
{
    public string Shown => Height is null ? Input : File.Exists(Input) ? $"{Input}/{Height}" : Sources.Shown(Height);
}

/// <summary>Splits a folder into the materials in it, by names alone. What is wrong with one shows when it is loaded.</summary>
internal static partial class MaterialLibrary
{
    /// <summary>A folder's or zip's materials at any depth, in order of name. Anything else is its own one entry.</summary>
    public static List<LibraryEntry> Entries(string input) =>
    [
        .. (Directory.Exists(input) && Search(input, place: null, depth: 0) is [_, ..] found ? found : [new LibraryEntry(input)])
            .SelectMany(SplitZip),
    ];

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
            SourceFile[][] heights = [.. Heights(zip.Images.Where(file => !MapNames.IsPreview(file)))];
            return heights.Length <= 1 || MapDiscovery.IsOneMaterial(entry.Input, zip.Images) ? [entry] :
            [
                .. heights.Select(formats => formats is [SourceFile only] ? only
                        : formats.MaxBy(file => (file.Header.Precision, file.Header.Width))!)
                    .Select(file => entry with { Height = file.Name, Name = NameOf(file) }),
            ];

            // As if it were unpacked: a material that has a folder to itself takes that folder's name.
            string NameOf(SourceFile file) =>
                (heights.Count(other => Path.GetDirectoryName(other[0].Name) == Path.GetDirectoryName(file.Name)) == 1
                    ? file.Name.Split('/')[..^1].LastOrDefault(folder => !Storage().IsMatch(folder)) : null)
                ?? Path.GetFileNameWithoutExtension(file.Name);
        }
        catch (InputException)
        {
            return [entry];
        }
    }

    /// <summary>Each material's height map, in all its formats.</summary>
    private static IEnumerable<SourceFile[]> Heights(IEnumerable<SourceFile> images) => images
        .Select(file => MapNames.Parse(file))
        .Where(name => name.SaysHeight)
        .GroupBy(name => (Path.GetDirectoryName(name.File.Name), name.MaterialKey), name => name.File)
        .Select(formats => formats.ToArray());

    private static List<LibraryEntry> Search(string folder, string? place, int depth)
    {
        FileSystemInfo[] entries;
        try
        {
            entries = [.. new DirectoryInfo(folder).EnumerateFileSystemInfos()
                .Where(entry => !entry.Name.StartsWith('.') && entry.Name != "__MACOSX")
                .OrderBy(entry => entry.Name, StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [new LibraryEntry(folder, place ?? "")];
        }

        var whole = new LibraryEntry(folder, place ?? "");
        string inside = place is null ? "" : Path.Combine(place, Path.GetFileName(folder));
        SourceFile[] images =
        [
            .. entries.OfType<FileInfo>()
                .Where(file => MaterialFolder.HasImageExtension(file.Name) && !BakedFiles.IsBaked(file.Name))
                .Where(file => !OwnOutput.Includes(file))
                .Select(file => SourceFile.OnDisk(Path.Combine(folder, file.Name))).Where(file => !MapNames.IsPreview(file)),
        ];

        // Links are followed at the top only, so that a loop of them ends. A download often lies beside what was unpacked from
        // it.
        List<LibraryEntry> nested =
        [
            .. entries.OfType<DirectoryInfo>()
                .Where(child =>
                    depth < Limits.Nesting && (child.LinkTarget is null || depth == 0) && !Extras().IsMatch(child.Name))
                .SelectMany(child => Search(Path.Combine(folder, child.Name), inside, depth + 1)),
            .. entries.OfType<FileInfo>().Select(file => Path.Combine(folder, file.Name))
                .Where(path => path.EndsWith(".zip", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path[..^4]))
                .Select(path => new LibraryEntry(path, inside)),
        ];
        SourceFile[] heights = [.. Heights(images).Select(formats => formats.MaxBy(file => new FileInfo(file.DiskPath).Length)!)];

        bool nestedAreParts = nested.All(entry => entry.Height is null
            && (Storage().IsMatch(Path.GetFileName(entry.Input)) || (heights.Length > 0 && File.Exists(entry.Input))));
        return nested.Count <= 1 && nestedAreParts && (heights.Length <= 1 || MapDiscovery.IsOneMaterial(folder, images))
            ? images.Length + nested.Count > 0 ? [whole] : []
            : [.. heights.Select(height => new LibraryEntry(
                folder, inside, height.DiskPath, Path.GetFileNameWithoutExtension(height.Name))), .. nested];
    }

    // A folder so named is part of the material above it.
    [GeneratedRegex(@"^(textures?|maps|images|\d+k|png|jpg|exr|tiff?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Storage();

    [GeneratedRegex("^(previews?|thumbs|thumbnails)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Extras();
}
