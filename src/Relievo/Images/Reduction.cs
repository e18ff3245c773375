namespace Relievo;

/// <summary>Shrinks maps that are larger than a device or an export allows, by averaging blocks of texels.</summary>
internal static class Reduction
{
    public static int Factor(int width, int height, int limit) => (Math.Max(width, height) + limit - 1) / limit;

    public static PixelImage<byte> Of(PixelImage<byte> image, int factor) =>
        Average(image.Width, image.Height, image.Channels, factor, index => image.Samples[index], mean => (byte)mean);

    public static HeightField Of(HeightField field, int factor)
    {
        PixelImage<ushort> small =
            Average(field.Width, field.Height, 1, factor, index => field.Samples[index], mean => (ushort)mean);
        return new HeightField(small.Width, small.Height, small.Samples);
    }

    private static PixelImage<T> Average<T>(
        int width, int height, int channels, int factor, Func<int, int> sample, Func<long, T> narrow)
        where T : unmanaged
    {
        var small = new PixelImage<T>((width + factor - 1) / factor, (height + factor - 1) / factor, channels);
        Parallel.For(0, small.Height, y =>
        {
            // Blocks are spread evenly, so that the smaller map covers the same unit square.
            (int top, int bottom) = ((int)((long)y * height / small.Height), (int)((y + 1L) * height / small.Height));
            for (int i = 0; i < small.Width * channels; i++)
            {
                (int x, int channel) = Math.DivRem(i, channels);
                (int left, int right) = ((int)((long)x * width / small.Width), (int)((x + 1L) * width / small.Width));
                long sum = 0, count = (long)(bottom - top) * (right - left);
                for (int row = top; row < bottom; row++)
                {
                    for (int column = left; column < right; column++)
                    {
                        sum += sample((row * width + column) * channels + channel);
                    }
                }

                small[x, y][channel] = narrow((sum + count / 2) / count);
            }
        });
        return small;
    }
}
