namespace Relievo.Assets;

/// <summary>An image file whose header has been read and checked against the limits. Its pixels are decoded on request.</summary>
internal sealed class EncodedImage
{
    private readonly Func<StoredImage> _decode;

    private EncodedImage(string name, ImageHeader header, Func<StoredImage> decode) =>
        (Name, Header, _decode) = (name, header, decode);

    public string Name { get; }

    public ImageHeader Header { get; }

    public static EncodedImage Open(string path) => Open(InputFiles.Read(path), path);

    /// <summary>Tells the format from the content. The name serves messages, and raw heights, which have no header.</summary>
    public static EncodedImage Open(byte[] bytes, string name)
    {
        if (bytes.Length == 0)
        {
            throw new InputException($"'{name}' is empty. Download or export it again.");
        }

        (ImageHeader header, Func<StoredImage> decode) = WithInputErrors(name, () => ImageFormats.Open(bytes, name));
        Limits.CheckImageSize(header.Width, header.Height, name);
        return new EncodedImage(name, header, decode);
    }

    public StoredImage Decode() => WithInputErrors(Name, _decode);

    /// <summary>Readers throw InvalidDataException for damage and NotSupportedException for a feature that they lack.</summary>
    private static T WithInputErrors<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"'{name}' is damaged or cut short ({OneLine(error)}). Download or export it again.", error);
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                $"'{name}' cannot be read ({OneLine(error)}). Save it as PNG, or as TIFF or EXR with ZIP compression.", error);
        }
    }

    private static string OneLine(Exception error) => error.Message.ReplaceLineEndings(" ").TrimEnd('.', ' ');
}
