namespace Relievo;

/// <summary>A box filter, for mipmaps and for maps that are larger than a device or an export allows.</summary>
internal static class Reduction
{
    /// <summary>The smallest whole divisor that brings both sides within a limit.</summary>
    public static int Factor(int width, int height, int limit) => (Math.Max(width, height) + limit - 1) / limit;

    public static PixelImage<byte> Of(PixelImage<byte> image, int factor) => Average(
        (image.Width, image.Height), Divided(image.Width, image.Height, factor), image.Channels,
        (index, _) => image.Samples[index], (mean, _) => (byte)(mean + 0.5));

    public static HeightField Of(HeightField field, int factor)
    {
        PixelImage<ushort> small = Average(
            (field.Width, field.Height), Divided(field.Width, field.Height, factor), 1,
            (index, _) => field.Samples[index], (mean, _) => (ushort)(mean + 0.5));
        return new HeightField(small.Width, small.Height, small.Samples);
    }

    /// <summary>The next mipmap. Colours are averaged in linear space, or distant surfaces would darken.</summary>
    public static PixelImage<byte> Halved(PixelImage<byte> image, bool isColor)
    {
        int srgbChannels = isColor ? 3 : 0;
        float[] linear = [.. Enumerable.Range(0, 256).Select(value => Srgb.ToLinear(value / 255f))];

        // Halves round to even, or each level would be brighter than the last.
        return Average(
            (image.Width, image.Height), (Math.Max(image.Width / 2, 1), Math.Max(image.Height / 2, 1)), image.Channels,
            (index, channel) => channel < srgbChannels ? linear[image.Samples[index]] : image.Samples[index],
            (mean, channel) => (byte)Math.Round(channel < srgbChannels ? 255 * Srgb.FromLinear((float)mean) : mean));
    }

    private static (int Width, int Height) Divided(int width, int height, int factor) =>
        ((width + factor - 1) / factor, (height + factor - 1) / factor);

    // `sample` reads the source at an index, and `narrow` turns a mean into a sample. Both are also given the channel.
    private static PixelImage<T> Average<T>(
        (int Width, int Height) from, (int Width, int Height) to, int channels, Func<int, int, double> sample,
        Func<double, int, T> narrow)
        where T : unmanaged
    {
        (int width, int height) = from;
        var small = new PixelImage<T>(to.Width, to.Height, channels);
        Parallel.For(0, small.Height, y =>
        {
            // Blocks are spread evenly, so that the smaller map covers the same unit square.
            int top = (int)((long)y * height / small.Height);
            int bottom = (int)((y + 1L) * height / small.Height);
            for (int i = 0; i < small.Width * channels; i++)
            {
                (int x, int channel) = Math.DivRem(i, channels);
                int left = (int)((long)x * width / small.Width);
                int right = (int)((x + 1L) * width / small.Width);
                double count = (double)(bottom - top) * (right - left);
                double sum = 0;
                for (int row = top; row < bottom; row++)
                {
                    for (int column = left; column < right; column++)
                    {
                        sum += sample((row * width + column) * channels + channel, channel);
                    }
                }

                small[x, y][channel] = narrow(sum / count, channel);
            }
        });
        return small;
    }
}
