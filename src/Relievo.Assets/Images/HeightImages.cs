namespace Relievo.Assets;

/// <summary>Takes heights from an image at their full precision.</summary>
internal static class HeightImages
{
    /// <summary>Heights from one stored channel. Floats that leave 0..1 are stretched to fill it.</summary>
    /// <param name="image">The decoded file.</param>
    /// <param name="channel">An index among its stored channels.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="rangeFinding">The warning that the heights left 0..1; null if they did not.</param>
    public static ushort[] Read(StoredImage image, int channel, string name, out Finding? rangeFinding)
    {
        (float low, float high) = image.Header.IsFloat ? image.Range(channel) : (0, 1);
        if (!float.IsFinite(low) || !float.IsFinite(high))
        {
            throw new InputException($"'{name}' has heights that are NaN or infinite. Fill its holes and export it again.");
        }

        bool isInRange = low >= 0 && high <= 1;
        rangeFinding = isInRange ? null : new Finding(
            "float-range",
            FormattableString.Invariant($"'{name}' has heights from {low:G5} to {high:G5}, now mapped to 0..1."),
            FormattableString.Invariant($"If they are metres, use `depth: {(double)high - low:G5}`."));

        // A constant height cannot be stretched, and is clamped instead.
        bool stretches = !isInRange && low < high;
        return (stretches ? image.ToWords([channel], low, high) : image.ToWords([channel])).Samples;
    }

    /// <summary>The index among the stored channels of red, green, blue or alpha (0 to 3).</summary>
    public static int StoredChannel(ImageHeader header, int rgba, string name)
    {
        const int Alpha = 3;
        if (rgba < Alpha)
        {
            bool isGrey = header.Channels < 3;
            return isGrey ? 0 : rgba;
        }

        if (!header.HasAlpha)
        {
            throw new InputException($"'{name}' has no alpha channel ({header}). Name another channel or file.");
        }

        return header.Channels - 1;
    }
}
