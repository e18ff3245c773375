namespace Relievo.Assets;

internal enum ExrCompression
{
    None,
    Rle,
    Zips,
    Zip,
    Piz,
    Pxr24,
    B44,
    B44A,
    Dwaa,
    Dwab,
}

internal enum ExrPixelType
{
    UInt,
    Half,
    Float,
}

/// <param name="Name">Such as <c>R</c>, or <c>layer.R</c>.</param>
/// <param name="Type">The type of its samples.</param>
/// <param name="IsPerceptuallyLinear">Whether equal steps of the value look equal, so that DWA applies no curve.</param>
internal sealed record ExrChannel(string Name, ExrPixelType Type, bool IsPerceptuallyLinear)
{
    public int Bytes => Type == ExrPixelType.Half ? 2 : 4;

    public string Layer => Name[..(Name.LastIndexOf('.') + 1)];

    public string Suffix => Name[Layer.Length..];
}

/// <summary>
/// A scan line block or a tile: the pixels that one chunk of the file holds. Uncompressed, they lie in this order:
/// <code>
/// row 0:  A A A ... B B B ... G G G ... R R R ...
/// row 1:  A A A ... B B B ... G G G ... R R R ...
/// </code>
/// </summary>
internal readonly record struct ExrBlock(IReadOnlyList<ExrChannel> Channels, int Width, int Height)
{
    public int RowBytes => Width * Channels.Sum(channel => channel.Bytes);

    /// <summary>Where a channel's samples start in a row, in bytes.</summary>
    public int Offset(int channel) => Width * Channels.Take(channel).Sum(earlier => earlier.Bytes);
}

/// <summary>The header of an OpenEXR file's first part.</summary>
internal sealed class ExrHeader
{
    private const int TiledFlag = 0x200, DeepFlag = 0x800, MultipartFlag = 0x1000;
    private const int MostChannels = 1024;

    private readonly List<ExrChannel> _channels = [];
    private (long Width, long Height)? _tile;

    public ExrHeader(ReadOnlySpan<byte> bytes)
    {
        var reader = ByteReader.At(bytes, 4);
        int version = reader.Int32();
        IsMultipart = (version & MultipartFlag) != 0;
        IsTiled = (version & TiledFlag) != 0;
        if ((version & DeepFlag) != 0)
        {
            throw new NotSupportedException("it is a deep EXR");
        }

        for (string name; (name = reader.Text()) != "";)
        {
            ReadAttribute(name, TakeAttributeValue(ref reader));
        }

        // The headers of further parts follow, up to an empty one.
        while (IsMultipart && reader.Text() != "")
        {
            do
            {
                TakeAttributeValue(ref reader);
            }
            while (reader.Text() != "");
        }

        OffsetTableStart = reader.Position;
        if (_channels.Count == 0 || IsTiled && _tile is not ( > 0, > 0))
        {
            throw new InvalidDataException("its EXR header lacks the channels or the tile size");
        }
    }

    public IReadOnlyList<ExrChannel> Channels => _channels;

    public ExrCompression Compression { get; private set; }

    public bool IsMultipart { get; }

    public bool IsTiled { get; private set; }

    /// <summary>The y coordinate of the data window's first scan line.</summary>
    public int Top { get; private set; }

    public int Width { get; private set; }

    public int Height { get; private set; }

    /// <summary>The program that wrote the file, with its command line if it was oiiotool.</summary>
    public string Software { get; private set; } = "";

    /// <summary>Where the table of the chunks' offsets starts. Those of the full-size level come first.</summary>
    public int OffsetTableStart { get; }

    public int BlockWidth => IsTiled ? (int)Math.Min(_tile!.Value.Width, Width) : Width;

    public int BlockHeight => (int)Math.Min(Height, IsTiled ? _tile!.Value.Height : ScanLinesPerBlock);

    private int ScanLinesPerBlock => Compression switch
    {
        ExrCompression.Zip or ExrCompression.Pxr24 => 16,
        ExrCompression.Piz or ExrCompression.Dwaa => 32,
        ExrCompression.Dwab => 256,
        _ => 1,
    };

    /// <summary>After its name, an attribute has the name of its type, its size and its value.</summary>
    private static ByteReader TakeAttributeValue(scoped ref ByteReader reader)
    {
        reader.Text();
        return new ByteReader(reader.Take(reader.Int32()));
    }

    private static int Extent(int first, int last) => (int)Math.Clamp((long)last - first + 1, 0, int.MaxValue);

    private void ReadAttribute(string name, ByteReader value)
    {
        switch (name)
        {
            case "channels":
                ReadChannels(value);
                break;
            case "compression":
                Compression = (ExrCompression)value.Byte();
                if (Compression is ExrCompression.B44 or ExrCompression.B44A or > ExrCompression.Dwab)
                {
                    throw new NotSupportedException($"its EXR compression is {Compression}");
                }

                break;
            case "dataWindow":
                int left = value.Int32();
                Top = value.Int32();
                Width = Extent(left, last: value.Int32());
                Height = Extent(Top, last: value.Int32());
                break;
            case "tiles":
                _tile = ((uint)value.Int32(), (uint)value.Int32());
                break;
            case "type":
                IsTiled = value.Rest.SequenceEqual("tiledimage"u8);
                break;
            case "Software":
                Software = System.Text.Encoding.UTF8.GetString(value.Rest);
                break;
        }
    }

    private void ReadChannels(ByteReader list)
    {
        for (string name; (name = list.Text()) != "";)
        {
            var type = (ExrPixelType)list.Int32();

            // The pLinear flag is followed by three reserved bytes.
            var channel = new ExrChannel(name, type, IsPerceptuallyLinear: list.Take(4)[0] != 0);
            if (!Enum.IsDefined(channel.Type) || _channels.Count == MostChannels)
            {
                throw new InvalidDataException("its list of EXR channels makes no sense");
            }

            int xSampling = list.Int32();
            int ySampling = list.Int32();
            if (xSampling != 1 || ySampling != 1)
            {
                throw new NotSupportedException("it has subsampled EXR channels");
            }

            _channels.Add(channel);
        }
    }
}
