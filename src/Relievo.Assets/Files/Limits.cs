namespace Relievo.Assets;

/// <summary>Bounds on what a file may ask for. Each lies well above real use and is checked before memory is taken.</summary>
internal static class Limits
{
    /// <summary>The longest side of an image, which leaves room for strips of six sky faces.</summary>
    public const int ImageSide = 65_536;

    /// <summary>The texels of an image: one and a half times 16384².</summary>
    public const long ImageTexels = 24_576L * 16_384;

    /// <summary>The bytes of one file or zip entry, which is read whole.</summary>
    public const long FileBytes = 2_000L << 20;

    /// <summary>The bytes that one material may unpack from its zips.</summary>
    public const long ZipBytes = 16L << 30;

    /// <summary>The files of a folder or zip that is searched for one material.</summary>
    public const int FileCount = 100_000;

    /// <summary>Zips inside zips.</summary>
    public const int ZipNesting = 3;

    /// <summary>Levels of folders, of a model's nodes or of a scene file's JSON.</summary>
    public const int Nesting = 256;

    /// <summary>The triangles of one model.</summary>
    public const int Triangles = 50_000_000;

    /// <summary>The longest side of a rendered picture.</summary>
    public const int OutputSide = 16_384;

    public static void CheckImageSize(long width, long height, string name)
    {
        if (width <= 0 || height <= 0)
        {
            throw new InputException($"'{name}' is damaged: it gives its size as {width}×{height}. Download or export it again.");
        }

        if (width > ImageSide || height > ImageSide || width * height > ImageTexels)
        {
            throw new InputException(
                $"'{name}' is {width}×{height}, past the limit of 24576×16384 texels and {ImageSide} a side. "
                + "Use a smaller image.");
        }
    }

    public static void CheckFileSize(long bytes, string name)
    {
        if (bytes > FileBytes)
        {
            throw new InputException(
                $"'{name}' holds {bytes >> 20} MB, past the limit of {FileBytes >> 20} MB. Use a smaller file.");
        }
    }

    public static void CheckTriangles(long count, string name)
    {
        if (count > Triangles)
        {
            throw new InputException($"'{name}' has {count} triangles, past the limit of {Triangles}. Use a simpler model.");
        }
    }
}
