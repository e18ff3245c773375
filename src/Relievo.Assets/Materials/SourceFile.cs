namespace Relievo.Assets;

/// <summary>A file on disk or in a zip that may hold a map. It is read when first needed, and once.</summary>
/// <param name="name">Its path inside the material, with forward slashes.</param>
/// <param name="displayPath">What messages call it.</param>
/// <param name="diskPath">The file itself, or the zip that holds it.</param>
/// <param name="read">Gives its content.</param>
internal sealed class SourceFile(string name, string displayPath, string diskPath, Func<byte[]> read)
{
    private byte[]? _bytes;
    private EncodedImage? _image;
    private ImageHeader? _header;

    public string Name => name;

    public string DisplayPath => displayPath;

    public string DiskPath => diskPath;

    /// <summary>Whether Relievo drew or exported it, so that it is a map only if it is named as one by an option.</summary>
    public bool IsOutput { get; set; }

    public ImageHeader Header => _header ??= Image.Header;

    private byte[] Bytes => _bytes ??= read();

    private EncodedImage Image => _image ??= EncodedImage.Open(Bytes, displayPath);

    public static SourceFile OnDisk(string path, string? name = null) =>
        new(name ?? Path.GetFileName(path), path, Path.GetFullPath(path), () => InputFiles.Read(path));

    public bool HasSameContent(SourceFile other) => Bytes.AsSpan().SequenceEqual(other.Bytes);

    public StoredImage Decode()
    {
        StoredImage image = Image.Decode();
        _header = image.Header;
        Release();
        return image;
    }

    /// <summary>Lets go of the content. The header is kept.</summary>
    public void Release() => (_bytes, _image) = (null, null);
}
