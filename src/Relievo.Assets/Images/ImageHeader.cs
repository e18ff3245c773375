namespace Relievo.Assets;

internal enum SampleType
{
    Byte,
    UInt16,
    Half,
    Float,
}

/// <summary>What an image file says of itself before its pixels.</summary>
/// <param name="Format">The format's usual name.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="Height">The number of rows.</param>
/// <param name="Channels">1 to 4: grey, grey and alpha, RGB or RGBA.</param>
/// <param name="Type">The type of a decoded sample.</param>
internal sealed record ImageHeader(string Format, int Width, int Height, int Channels, SampleType Type)
{
    /// <summary>Whether compression has changed the samples.</summary>
    public bool Lossy { get; init; }

    /// <summary>The significant bits of a stored sample.</summary>
    public int Precision { get; init; } = Type switch
    {
        SampleType.Byte => 8,
        SampleType.UInt16 => 16,
        SampleType.Half => 11,
        _ => 24,
    };

    /// <summary>Whether colours are linear light rather than sRGB.</summary>
    public bool Linear { get; init; } = Type is SampleType.Half or SampleType.Float;

    public bool IsFloat => Type is SampleType.Half or SampleType.Float;

    public bool HasAlpha => Channels is 2 or 4;

    public int PixelBytes => Channels * Type switch { SampleType.Byte => 1, SampleType.Float => 4, _ => 2 };

    public override string ToString()
    {
        string samples = Type switch { SampleType.Half => "half", SampleType.Float => "float", _ => $"{Precision}-bit" };
        string layout = Channels switch { 1 => "grey", 2 => "grey+alpha", 3 => "RGB", _ => "RGBA" };
        return $"{Width}×{Height} {samples} {layout} {Format}";
    }
}
