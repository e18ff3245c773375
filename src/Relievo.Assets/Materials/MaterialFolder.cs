using System.IO.Compression;
using System.IO.Hashing;

namespace Relievo.Assets;

/// <summary>
/// The images in a folder or a zip, at any depth. Zips are read in place: nothing is unpacked to disk, so no entry's name can
/// lead anywhere.
/// </summary>
internal sealed class MaterialFolder : IDisposable
{
    // Deflate64 at its best: 65538 bytes from 18 bits.
    private const int BestRatio = 30_000;

    private static readonly HashSet<string> ImageExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        ".png", ".jpg", ".jpeg", ".jfif", ".tif", ".tiff", ".webp", ".tga", ".bmp", ".pnm", ".pbm", ".pgm", ".ppm", ".pam",
        ".pfm", ".hdr", ".exr", ".dds", ".ktx", ".ktx2", ".r16", ".r32", ".raw",
    };

    private readonly List<SourceFile> _images = [];
    private readonly List<string> _models = [];
    private readonly List<ZipArchive> _archives = [];
    private readonly Lock _unpacking = new();
    private readonly List<SourceFile> _entries = [];
    private readonly HashSet<string> _animated = [];
    private readonly string _path;
    private readonly bool _everyZip;
    private long _unpackedBytes;
    private int _fileCount;

    /// <param name="path">The folder or zip.</param>
    /// <param name="everyZip">Whether to open inner zips even beside maps, which is where model sites put the model.</param>
    public MaterialFolder(string path, bool everyZip = false)
    {
        (_path, _everyZip) = (path, everyZip);
        try
        {
            if (Directory.Exists(path))
            {
                AddFolder(path);
            }
            else
            {
                AddZip(InputFiles.Open(path), "", path, Path.GetFullPath(path), nesting: 1);
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        // With nothing else to choose from, Relievo's own files are what was meant.
        if (_models.Count == 0 && _images.All(MapNames.IsPreview))
        {
            _images.ForEach(image => image.IsOutput = false);
        }

        _images.ForEach(image => image.HasMcmeta = _animated.Contains(image.Name));
        _models.Sort(StringComparer.Ordinal);
        _images.Sort((a, b) => string.CompareOrdinal(a.Name, b.Name));
    }

    public IReadOnlyList<SourceFile> Images => _images;

    /// <summary>The names of the models that lie among the images, but for exported ones.</summary>
    public IReadOnlyList<string> Models => _models;

    /// <summary>Every file in the zips that were opened, image or not.</summary>
    public IReadOnlyList<SourceFile> Entries => _entries;

    public static bool IsZip(string path) => InputFiles.ReadStart(path, 4) is [0x50, 0x4B, 3, 4] or [0x50, 0x4B, 5, 6];

    public static bool NamesImage(string name) => ImageExtensions.Contains(Path.GetExtension(name));

    public void Dispose() => _archives.ForEach(archive => archive.Dispose());

    private static bool IsHidden(string name) => name.Split('/').Any(part =>
        (part.StartsWith('.') && part is not ("." or "..")) || part.Equals("__MACOSX", StringComparison.OrdinalIgnoreCase));

    private static bool NamesZip(string name) => name.EndsWith(".zip", StringComparison.OrdinalIgnoreCase);

    private static T Explained<T>(string displayPath, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException)
        {
            throw new InputException(
                $"cannot unpack '{displayPath}' ({error.Message.TrimEnd('.')}). Download it again, or unpack it yourself.",
                error);
        }
    }

    private static byte[] Start(ZipArchiveEntry entry, string shown) => entry.IsEncrypted ? [] : Explained(shown, () =>
    {
        using Stream stream = entry.Open();
        return InputFiles.ReadStart(stream, Math.Max(ImageFormats.SignatureLength, OwnOutput.MarkedLength));
    });

    /// <summary>
    /// An image's extension is enough, so that a damaged map is reported rather than passed over. A file with another extension,
    /// or none, counts if it is named as a map and starts as an image.
    /// </summary>
    private void Add(SourceFile file, Func<byte[]> start, Func<bool> isOutput)
    {
        if (ModelFiles.IsModel(file.Name) || file.Name.EndsWith(".fbx", StringComparison.OrdinalIgnoreCase))
        {
            _models.AddRange(isOutput() ? [] : [file.Name]);
        }
        else if (file.Name.EndsWith(".mcmeta", StringComparison.OrdinalIgnoreCase))
        {
            _animated.Add(Path.ChangeExtension(file.Name, null));
        }
        else if (!BakedFiles.IsBaked(file.Name)
            && (NamesImage(file.Name) || MapNames.NamesMap(file) && ImageFormats.Recognise(start()) is not null))
        {
            file.IsOutput = isOutput();
            _images.Add(file);
        }
    }

    private void AddFolder(string root)
    {
        List<(string Path, string Name)> zips = [];
        Visit(root, "", 0);

        // A download often lies beside what was unpacked from it.
        foreach ((string path, string name) in _images.All(MapNames.IsPreview) ? zips : [])
        {
            AddZip(InputFiles.Open(path), name + "/", path, Path.GetFullPath(path), nesting: 1);
        }

        void Visit(string folder, string prefix, int depth)
        {
            foreach (FileSystemInfo entry in List(folder, depth))
            {
                (string path, string name) = (Path.Combine(folder, entry.Name), prefix + entry.Name);
                CountFile();
                if (IsHidden(entry.Name))
                {
                    continue;
                }

                if (entry is DirectoryInfo)
                {
                    // Links are followed at the top only, so that a loop of them ends.
                    if (entry.LinkTarget is null || depth == 0 && !LeadsBack(entry))
                    {
                        Visit(path, name + "/", depth + 1);
                    }
                }
                else if (NamesZip(name))
                {
                    zips.Add((path, name));
                }
                else
                {
                    // A link may lead nowhere; a pipe, which has no length, would be waited on for ever.
                    Add(SourceFile.OnDisk(path, name), () => entry is FileInfo { LinkTarget: null, Length: > 0 }
                        ? InputFiles.ReadStart(path, ImageFormats.SignatureLength)
                        : [], () => OwnOutput.Includes((FileInfo)entry));
                }
            }
        }

        bool LeadsBack(FileSystemInfo link) => Path.GetFullPath(root).StartsWith(
            Path.TrimEndingDirectorySeparator(link.ResolveLinkTarget(returnFinalTarget: true)!.FullName),
            StringComparison.Ordinal);
    }

    private FileSystemInfo[] List(string folder, int depth)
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

    private void AddZip(Stream stream, string prefix, string displayPath, string diskPath, int nesting)
    {
        try
        {
            _archives.Add(Explained(displayPath, () => new ZipArchive(stream, ZipArchiveMode.Read)));
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }

        int imagesBefore = _images.Count;
        List<(ZipArchiveEntry Entry, string Name)> zips = [];
        foreach (ZipArchiveEntry entry in Explained(displayPath, () => _archives[^1].Entries))
        {
            string name = entry.FullName.Replace('\\', '/'), shown = $"{displayPath}/{name}";
            CountFile();
            if (!IsHidden(name) && NamesZip(name))
            {
                zips.Add((entry, name));
            }
            else if (!IsHidden(name))
            {
                _entries.Add(new SourceFile(prefix + name, shown, diskPath, () => Unpack(entry, shown)) { IsZipped = true });
                Add(_entries[^1], () => Start(entry, shown), () => OwnOutput.IsMarked(() => Start(entry, shown)));
            }
        }

        // Beside a preview or two, an inner zip is the material; beside a set of maps it is an extra.
        bool areExtras = _everyZip ? _models.Exists(ModelFiles.IsModel) : _images.Skip(imagesBefore).Any(MapNames.NamesMap);
        foreach ((ZipArchiveEntry entry, string name) in areExtras ? [] : zips)
        {
            if (nesting == Limits.ZipNesting)
            {
                throw new InputException($"'{_path}' nests more than {Limits.ZipNesting} zips. Unpack it yourself.");
            }

            string shown = $"{displayPath}/{name}";
            AddZip(new MemoryStream(Unpack(entry, shown)), $"{prefix}{name}/", shown, diskPath, nesting + 1);
        }
    }

    private byte[] Unpack(ZipArchiveEntry entry, string displayPath)
    {
        if (entry.IsEncrypted)
        {
            throw new InputException($"'{displayPath}' needs a password. Unpack the zip yourself.");
        }

        Limits.CheckFileSize(entry.Length, displayPath);

        // An archive has one stream, so its entries are read one at a time.
        lock (_unpacking)
        {
            if ((_unpackedBytes += entry.Length) > Limits.ZipBytes)
            {
                throw new InputException($"'{_path}' expands past the limit of {Limits.ZipBytes >> 30} GB. Unpack it yourself.");
            }

            return Explained(displayPath, () =>
            {
                // No more than the declared length is read, whatever the data would expand to.
                using Stream stream = entry.Length / BestRatio <= entry.CompressedLength ? entry.Open()
                    : throw new InvalidDataException("it claims more than its data can hold");
                byte[] bytes = GC.AllocateUninitializedArray<byte>((int)Math.Max(entry.Length, 0));
                stream.ReadExactly(bytes);
                return Crc32.HashToUInt32(bytes) == entry.Crc32 ? bytes : throw new InvalidDataException("its checksum is wrong");
            });
        }
    }

    private void CountFile()
    {
        if (++_fileCount > Limits.FileCount)
        {
            throw new InputException($"'{_path}' holds more than {Limits.FileCount} files. Name the material's own folder.");
        }
    }
}
