namespace Relievo.Assets;

/// <summary>Takes heights from an image at their full precision.</summary>
internal static class HeightImages
{
    /// <summary>Heights from one stored channel. Floats that leave 0..1 are stretched to fill it, with a warning.</summary>
    public static ushort[] Read(StoredImage image, int channel, string name, Action<Finding> found)
    {
        (float low, float high) = image.Header.IsFloat ? image.Range(channel) : (0, 1);
        if (!float.IsFinite(low) || !float.IsFinite(high))
        {
            throw new InputException($"'{name}' has heights that are NaN or infinite. Fill its holes and export it again.");
        }

        if (low >= 0 && high <= 1)
        {
            return image.ToWords([channel]).Samples;
        }

        found(new Finding(
            "float-range",
            FormattableString.Invariant($"'{name}' has heights from {low:G5} to {high:G5}, now mapped to 0..1."),
            FormattableString.Invariant($"If they are metres, use `depth: {(double)high - low:G5}`.")));
        return (low < high ? image.ToWords([channel], low, high) : image.ToWords([channel])).Samples;
    }

    /// <summary>The index among the stored channels of red, green, blue or alpha (0 to 3).</summary>
    public static int StoredChannel(ImageHeader header, int rgba, string name) =>
        rgba < 3 ? (header.Channels < 3 ? 0 : rgba)
        : header.HasAlpha ? header.Channels - 1
        : throw new InputException($"'{name}' has no alpha channel ({header}). Name another channel or file.");
}
