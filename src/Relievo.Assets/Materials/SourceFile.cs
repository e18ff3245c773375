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

    /// <summary>The folders in <see cref="Name"/>, outermost first.</summary>
    public string[] Folders => name.Split('/')[..^1];

    /// <summary>Whether Relievo drew or exported it, so that it is a map only if it is named as one by an option.</summary>
    public bool IsOutput { get; set; }

    /// <summary>Whether it lies in a zip.</summary>
    public bool IsZipped { get; init; }

    /// <summary>Whether Minecraft's description of an animation lies beside it.</summary>
    public bool HasMcmeta { get; set; }

    /// <summary>The frames of an animation that are stacked in it. Only the first is decoded.</summary>
    public int Frames { get; set; } = 1;

    public ImageHeader Header => _header ??= Image.Header;

    private byte[] Bytes => _bytes ??= read();

    private EncodedImage Image => _image ??= EncodedImage.Open(Bytes, displayPath);

    public static SourceFile OnDisk(string path, string? name = null) =>
        new(name ?? Path.GetFileName(path), path, Path.GetFullPath(path), () => InputFiles.Read(path));

    /// <summary>The content, which is not kept.</summary>
    public byte[] Read() => _bytes ?? read();

    public bool HasSameContent(SourceFile other) => Read().AsSpan().SequenceEqual(other.Read());

    public StoredImage Decode()
    {
        StoredImage image = Image.Decode();
        image = image.Top(image.Header.Height / Frames);
        _header = image.Header;
        Release();
        return image;
    }

    /// <summary>Lets go of the content. The header is kept.</summary>
    public void Release()
    {
        _bytes = null;
        _image = null;
    }
}
