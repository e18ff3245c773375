using System.IO.Compression;

namespace Relievo.Assets;

/// <summary>Lists the images and models in a folder or a zip, at any depth. Their content is read when it is needed.</summary>
internal sealed class MaterialFolder : IDisposable
{
    private static readonly HashSet<string> ImageExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ".png", ".jpg", ".jpeg", ".jfif", ".tif", ".tiff", ".webp", ".tga", ".bmp", ".pnm", ".pbm", ".pgm", ".ppm", ".pam",
        ".pfm", ".hdr", ".exr", ".dds", ".ktx", ".ktx2", ".r16", ".r32", ".raw",
    };

    private readonly string _path;
    private readonly bool _everyZip;
    private readonly ZipReader _zips;
    private readonly List<SourceFile> _images = [];
    private readonly List<string> _models = [];
    private readonly List<SourceFile> _entries = [];
    private readonly HashSet<string> _namesWithMcmeta = [];
    private int _fileCount;
    private bool _holdsExport;

    /// <param name="path">The folder or zip.</param>
    /// <param name="everyZip">Whether to open inner zips even beside maps, which is where model sites put the model.</param>
    public MaterialFolder(string path, bool everyZip = false)
    {
        _path = path;
        _everyZip = everyZip;
        _zips = new ZipReader(path);
        try
        {
            if (Directory.Exists(path))
            {
                AddRootFolder();
            }
            else
            {
                AddZipOnDisk(path, prefix: "");
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        // If there is nothing else to choose from, the user must mean Relievo's own output.
        bool hasNothingElse = _models.Count == 0 && _images.All(MapNames.IsPreview);
        HoldsOnlyExports = hasNothingElse && (_holdsExport || ExportManifest.ListsAnyIn(path));
        foreach (SourceFile image in _images)
        {
            // An export's relief data are packed for its shader, and would pass for a height map and a normal map.
            bool isReliefData = HoldsOnlyExports && Path.GetFileName(image.Name).StartsWith("relief_", StringComparison.Ordinal);
            image.IsOutput = image.IsOutput && (!hasNothingElse || isReliefData);
            image.HasMcmeta = _namesWithMcmeta.Contains(image.Name);
        }

        _models.Sort(StringComparer.Ordinal);
        _images.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
    }

    public IReadOnlyList<SourceFile> Images => _images;

    /// <summary>The names of the models that lie among the images, except those that Relievo exported.</summary>
    public IReadOnlyList<string> Models => _models;

    /// <summary>Every file in the zips that were opened, image or not.</summary>
    public IReadOnlyList<SourceFile> Entries => _entries;

    /// <summary>Whether it holds or is part of an export, and has no map or model of the user's.</summary>
    public bool HoldsOnlyExports { get; }

    public static bool HasImageExtension(string name) => ImageExtensions.Contains(Path.GetExtension(name));

    public void Dispose() => _zips.Dispose();

    /// <summary>Whether a path leads through what is never searched. An export for three.js gains a node_modules.</summary>
    public static bool IsHidden(string name) => name.Split('/').Any(part =>
        (part.StartsWith('.') && part is not ("." or ".."))
        || part.Equals("__MACOSX", StringComparison.OrdinalIgnoreCase)
        || part == "node_modules");

    /// <summary>
    /// An image's extension is enough, so that a damaged map is reported rather than passed over. A file with another extension,
    /// or none, counts if it is named as a map and starts as an image does.
    /// </summary>
    private static bool IsImage(SourceFile file, Func<byte[]> readStart) =>
        HasImageExtension(file.Name) || (MapNames.IsNamedAsMap(file) && ImageFormats.Recognise(readStart()) is not null);

    /// <param name="file">Is listed if it is a model or an image.</param>
    /// <param name="readStart">Gives enough of its first bytes to tell an image's format.</param>
    /// <param name="isOutput">Tells whether Relievo wrote it.</param>
    private void AddFile(SourceFile file, Func<byte[]> readStart, Func<bool> isOutput)
    {
        if (ModelFiles.IsModel(file.Name) || file.Name.EndsWith(".fbx", StringComparison.OrdinalIgnoreCase))
        {
            if (!isOutput())
            {
                _models.Add(file.Name);
            }
        }
        else if (file.Name.EndsWith(".mcmeta", StringComparison.OrdinalIgnoreCase))
        {
            _namesWithMcmeta.Add(Path.ChangeExtension(file.Name, null));
        }
        else if (!BakedFiles.IsBaked(file.Name) && IsImage(file, readStart))
        {
            file.IsOutput = isOutput();
            _images.Add(file);
        }
    }

    private void AddRootFolder()
    {
        List<(string Path, string Name)> zips = [];
        AddFolder(_path, prefix: "", depth: 0, zips);

        // A download often lies beside what was unpacked from it, so zips are opened only if there are no maps.
        if (_images.All(MapNames.IsPreview))
        {
            foreach ((string path, string name) in zips)
            {
                AddZipOnDisk(path, prefix: name + "/");
            }
        }
    }

    /// <summary>Adds a folder's files at any depth, but only lists its zips in <paramref name="zips"/>.</summary>
    private void AddFolder(string folder, string prefix, int depth, List<(string Path, string Name)> zips)
    {
        _holdsExport |= File.Exists(Path.Combine(folder, ExportManifest.FileName));
        foreach (FileSystemInfo entry in ListFolder(folder, depth))
        {
            CountFile();
            if (IsHidden(entry.Name))
            {
                continue;
            }

            string path = Path.Combine(folder, entry.Name);
            string name = prefix + entry.Name;
            if (entry is not FileInfo file)
            {
                // Links are followed at the top only, so that a loop of them ends.
                if (entry.LinkTarget is null || (depth == 0 && !LinksToRootOrAbove(entry)))
                {
                    AddFolder(path, name + "/", depth + 1, zips);
                }
            }
            else if (ZipReader.HasZipExtension(name))
            {
                zips.Add((path, name));
            }
            else
            {
                AddFileOnDisk(file, path, name);
            }
        }
    }

    private void AddFileOnDisk(FileInfo file, string path, string name)
    {
        AddFile(SourceFile.OnDisk(path, name), ReadStart, () => OwnOutput.Includes(file));

        // A link may lead nowhere, and a pipe, which has no length, would be waited on for ever.
        byte[] ReadStart() =>
            file is { LinkTarget: null, Length: > 0 } ? InputFiles.ReadStart(path, ImageFormats.SignatureLength) : [];
    }

    private bool LinksToRootOrAbove(FileSystemInfo link)
    {
        string target = Path.TrimEndingDirectorySeparator(link.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        return Path.GetFullPath(_path).StartsWith(target, StringComparison.Ordinal);
    }

    private FileSystemInfo[] ListFolder(string folder, int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw new InputException($"'{_path}' nests more than {Limits.Nesting} folders. Name the material's own folder.");
        }

        try
        {
            return new DirectoryInfo(folder).GetFileSystemInfos("*", new EnumerationOptions { IgnoreInaccessible = depth > 0 });
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"cannot list '{folder}' ({error.Message.TrimEnd('.')}). Make it readable.", error);
        }
    }

    private void AddZipOnDisk(string path, string prefix) =>
        AddZip(InputFiles.Open(path), prefix, displayPath: path, diskPath: Path.GetFullPath(path), nesting: 1);

    private void AddZip(Stream stream, string prefix, string displayPath, string diskPath, int nesting)
    {
        int imagesBefore = _images.Count;
        List<SourceFile> innerZips = [];
        IReadOnlyList<ZipArchiveEntry> entries = _zips.Open(stream, displayPath);
        HashSet<string> exported = ExportedNames(entries, displayPath);
        _holdsExport |= exported.Count > 0;
        foreach (ZipArchiveEntry entry in entries)
        {
            CountFile();
            string name = entry.FullName.Replace('\\', '/');
            if (IsHidden(name))
            {
                continue;
            }

            string entryPath = $"{displayPath}/{name}";
            var file = new SourceFile(prefix + name, entryPath, diskPath, () => _zips.Read(entry, entryPath)) { IsZipped = true };
            if (ZipReader.HasZipExtension(name))
            {
                innerZips.Add(file);
            }
            else
            {
                AddZipEntry(file, entry, isExported: exported.Contains(name));
            }
        }

        // Beside a preview or two, an inner zip is the material. Beside what was being looked for, it is an extra.
        bool isFound = _everyZip ? _models.Exists(ModelFiles.IsModel) : _images.Skip(imagesBefore).Any(MapNames.IsNamedAsMap);
        if (isFound)
        {
            return;
        }

        foreach (SourceFile zip in innerZips)
        {
            if (nesting == Limits.ZipNesting)
            {
                throw new InputException($"'{_path}' nests more than {Limits.ZipNesting} zips. Unpack it yourself.");
            }

            AddZip(new MemoryStream(zip.Read()), zip.Name + "/", zip.DisplayPath, diskPath, nesting + 1);
        }
    }

    /// <summary>The entries that the manifests of zipped exports list.</summary>
    private HashSet<string> ExportedNames(IReadOnlyList<ZipArchiveEntry> entries, string displayPath)
    {
        HashSet<string> names = [];
        foreach (ZipArchiveEntry entry in entries)
        {
            string name = entry.FullName.Replace('\\', '/');
            if (Path.GetFileName(name) == ExportManifest.FileName)
            {
                string folder = name[..^ExportManifest.FileName.Length];
                IEnumerable<string> listed = ExportManifest.Parse(() => _zips.Read(entry, $"{displayPath}/{name}")).Keys;
                names.UnionWith(listed.Select(file => folder + file));
            }
        }

        return names;
    }

    private void AddZipEntry(SourceFile file, ZipArchiveEntry entry, bool isExported)
    {
        // A zip's model is opened through this list, so a glTF export's must stay in it.
        bool isPassedOver = isExported && Path.GetFileName(file.Name) != ExportManifest.GltfModel;
        _entries.Add(file);
        AddFile(file, ReadStart, () => isPassedOver || OwnOutput.IsMarked(ReadStart));

        byte[] ReadStart() =>
            ZipReader.ReadStart(entry, Math.Max(ImageFormats.SignatureLength, OwnOutput.MarkedLength), file.DisplayPath);
    }

    private void CountFile()
    {
        _fileCount++;
        if (_fileCount > Limits.FileCount)
        {
            throw new InputException($"'{_path}' holds more than {Limits.FileCount} files. Name the material's own folder.");
        }
    }
}
