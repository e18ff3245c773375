namespace Relievo;

/// <summary>Rows of interleaved samples, top row first: bytes for maps and pictures, floats for raw views and skies.</summary>
/// <typeparam name="T">The type of one sample.</typeparam>
public sealed class PixelImage<T>
    where T : unmanaged
{
    /// <summary>Wraps <paramref name="samples"/> without copying them, or makes a zeroed image when there are none.</summary>
    public PixelImage(int width, int height, int channels, T[]? samples = null)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(width);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(height);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(channels);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels, 4);
        int length = checked(width * height * channels);
        Width = width;
        Height = height;
        Channels = channels;
        Samples = samples ?? new T[length];
        ArgumentOutOfRangeException.ThrowIfNotEqual(Samples.Length, length, nameof(samples));
    }

    /// <summary>The number of columns.</summary>
    public int Width { get; }

    /// <summary>The number of rows.</summary>
    public int Height { get; }

    /// <summary>Samples a pixel, 1 to 4. As a picture: grey, grey and alpha, RGB or RGBA.</summary>
    public int Channels { get; }

    /// <summary>All the samples. A renderer uploads an image once, so make a new image to show a change.</summary>
    public T[] Samples { get; }

    /// <summary>The samples of one pixel.</summary>
    public Span<T> this[int x, int y] => Samples.AsSpan((y * Width + x) * Channels, Channels);
}
