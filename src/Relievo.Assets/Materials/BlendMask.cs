namespace Relievo.Assets;

/// <summary>
/// A mask as <see cref="Blend.Mask"/> takes it, from an image in any of the forms that painting tools write. It has a weight for
/// each further layer, which is each layer but the first.
/// </summary>
/// <param name="Weights">Grey for one further layer, and otherwise RGB.</param>
/// <param name="Note">How the image was read, if that was a decision.</param>
/// <param name="Warning">What makes it doubtful.</param>
internal sealed record BlendMask(PixelImage<byte> Weights, string? Note = null, string? Warning = null)
{
    // JPEG and block compression leave up to about this many 8-bit levels in a channel that was not painted.
    private const int Noise = 31;

    private const int Alpha = 3;

    private static readonly string[] ChannelNames = ["red", "green", "blue", "alpha"];

    private enum Layout
    {
        /// <summary>The further layers have a channel each, from red on.</summary>
        ChannelPerLayer,

        /// <summary>The one further layer's weight is in alpha.</summary>
        AlphaOnly,

        /// <summary>A splat map: red is the first layer's, so only the ratios between the channels count.</summary>
        Splat,
    }

    /// <param name="path">The image.</param>
    /// <param name="layers">The number of further layers, 1 to 3.</param>
    /// <exception cref="InputException">The image cannot be read, or is for another number of layers.</exception>
    public static BlendMask Read(string path, int layers)
    {
        PixelImage<byte> image = Load(path);
        var statistics = new Statistics(image);
        bool alphaIsWeight = statistics.AlphaVaries && statistics.AlphaDisplacesColor;
        bool alphaIsOpacity = statistics.AlphaVaries && !alphaIsWeight;
        string name = $"the mask '{path}'";
        string layersGiven = $"`blend` names {layers} further layer{(layers > 1 ? "s" : "")}";
        if (alphaIsWeight && statistics.PaintedColorChannels == 0 && layers == 1)
        {
            return new BlendMask(Extract(Layout.AlphaOnly), Note: $"{name} is black, so its alpha is taken as the weight.");
        }

        if (statistics.IsGrey && statistics.PaintedColorChannels > 0 && !alphaIsWeight)
        {
            if (layers != 1)
            {
                throw new InputException($"{name} is grey, which weighs one further layer, and {layersGiven}. "
                    + $"Give `blend-mask` an image with a channel for each: {ListChannels(layers)}.");
            }

            return new BlendMask(Extract(Layout.ChannelPerLayer));
        }

        int usedChannels = alphaIsWeight ? Alpha + 1 : statistics.PaintedColorChannels;
        if (usedChannels > layers + 1)
        {
            throw new InputException(
                $"{name} uses its {ChannelNames[usedChannels - 1]} channel, so it weighs at least {usedChannels - 1} "
                + $"further layers, and {layersGiven}. Add a `blend` for each, or give `blend-mask` a mask for {layers}.");
        }

        if (usedChannels == layers + 1)
        {
            string note = $"{name} uses {ListChannels(usedChannels)} for {layers + 1} layers in all, "
                + "so red is taken as the first material, as in Unity.";
            return new BlendMask(Extract(Layout.Splat), note);
        }

        int empty = Array.IndexOf(statistics.Maxima, 0, startIndex: 0, count: layers);
        string? warning = empty < 0
            ? null
            : $"{name} has nothing in its {ChannelNames[empty]} channel, so further layer {empty + 1} shows nowhere. "
                + "Paint that channel, or leave out the layer's `blend`.";
        return new BlendMask(Extract(Layout.ChannelPerLayer), Warning: warning);

        PixelImage<byte> Extract(Layout layout) => ExtractWeights(image, layers, layout, alphaIsOpacity);
    }

    private static PixelImage<byte> Load(string path)
    {
        try
        {
            return ImageFiles.LoadData(path);
        }
        catch (InputException fault)
        {
            throw new InputException($"`blend-mask`: {fault.Message}", fault);
        }
    }

    private static string ListChannels(int count) =>
        string.Join(", ", ChannelNames[..(count - 1)]) + " and " + ChannelNames[count - 1];

    /// <param name="image">RGB or RGBA.</param>
    /// <param name="layers">The number of further layers.</param>
    /// <param name="layout">Where their weights are.</param>
    /// <param name="alphaIsOpacity">Whether what is transparent is left to the first layer.</param>
    private static PixelImage<byte> ExtractWeights(PixelImage<byte> image, int layers, Layout layout, bool alphaIsOpacity)
    {
        int firstChannel = layout switch
        {
            Layout.AlphaOnly => Alpha,
            Layout.Splat => 1,
            _ => 0,
        };
        var weights = new PixelImage<byte>(image.Width, image.Height, layers == 1 ? 1 : 3);
        for (int i = 0; i < image.Width * image.Height; i++)
        {
            ReadOnlySpan<byte> texel = image.Samples.AsSpan(i * image.Channels, image.Channels);
            int total = layout == Layout.Splat ? Sum(texel[..(layers + 1)]) : byte.MaxValue;
            if (total == 0)
            {
                continue;
            }

            int opacity = alphaIsOpacity ? texel[Alpha] : byte.MaxValue;
            for (int layer = 0; layer < layers; layer++)
            {
                int rounded = (texel[firstChannel + layer] * opacity + total / 2) / total;
                weights.Samples[i * weights.Channels + layer] = (byte)rounded;
            }
        }

        return weights;
    }

    private static int Sum(ReadOnlySpan<byte> samples)
    {
        int sum = 0;
        foreach (byte sample in samples)
        {
            sum += sample;
        }

        return sum;
    }

    /// <summary>What one pass over the image shows of its channels.</summary>
    private sealed class Statistics
    {
        public Statistics(PixelImage<byte> image)
        {
            int minAlpha = byte.MaxValue;
            int maxChroma = 0;
            long votesForOpacity = 0;
            for (int i = 0; i < image.Samples.Length; i += image.Channels)
            {
                ReadOnlySpan<byte> texel = image.Samples.AsSpan(i, image.Channels);
                for (int channel = 0; channel < texel.Length; channel++)
                {
                    Maxima[channel] = Math.Max(Maxima[channel], texel[channel]);
                }

                int brightest = Math.Max(texel[0], Math.Max(texel[1], texel[2]));
                int darkest = Math.Min(texel[0], Math.Min(texel[1], texel[2]));
                int alpha = texel.Length > Alpha ? texel[Alpha] : byte.MaxValue;
                maxChroma = Math.Max(maxChroma, brightest - darkest);
                minAlpha = Math.Min(minAlpha, alpha);

                // Four weights that sum to 1 leave each colour at most 1 − alpha. Each texel votes with its alpha.
                bool exceedsWeights = brightest + alpha > byte.MaxValue + Noise;
                votesForOpacity += exceedsWeights ? alpha : -alpha;
            }

            IsGrey = maxChroma <= Noise;
            AlphaVaries = Maxima[Alpha] - minAlpha > Noise;
            AlphaDisplacesColor = votesForOpacity < 0;
        }

        /// <summary>The highest value in each of the four channels.</summary>
        public int[] Maxima { get; } = new int[Alpha + 1];

        /// <summary>Whether red, green and blue agree everywhere.</summary>
        public bool IsGrey { get; }

        public bool AlphaVaries { get; }

        /// <summary>Whether the colours are mostly dark where alpha is high, as they are if alpha is a fourth weight.</summary>
        public bool AlphaDisplacesColor { get; }

        /// <summary>The number of channels from red up to the last of red, green and blue that is painted.</summary>
        public int PaintedColorChannels => 1 + Array.FindLastIndex(Maxima, Alpha - 1, maximum => maximum > Noise);
    }
}
