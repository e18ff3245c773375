namespace Relievo.Assets;

/// <summary>A mask as <see cref="Blend.Mask"/> takes it, from an image in any of the forms that painting tools write.</summary>
/// <param name="Weights">Grey for one further layer, and otherwise RGB.</param>
/// <param name="Note">How the image was read, if that was a decision.</param>
/// <param name="Warning">What makes it doubtful.</param>
internal sealed record BlendMask(PixelImage<byte> Weights, string? Note = null, string? Warning = null)
{
    // JPEG and block compression leave up to about this much in a channel that was not painted.
    private const int Noise = 31;

    private const int Alpha = 3;

    private static readonly string[] ChannelNames = ["red", "green", "blue", "alpha"];

    /// <param name="path">The image.</param>
    /// <param name="layers">The number of further layers, 1 to 3.</param>
    /// <exception cref="InputException">The image cannot be read, or is for another number of layers.</exception>
    public static BlendMask Read(string path, int layers)
    {
        PixelImage<byte> image;
        try
        {
            image = ImageFiles.LoadData(path);
        }
        catch (InputException fault)
        {
            throw new InputException($"`blend-mask`: {fault.Message}", fault);
        }

        var survey = Survey.Of(image);
        int painted = 1 + Array.FindLastIndex(survey.Most, Alpha - 1, most => most > Noise);
        bool alphaVaries = survey.Most[Alpha] - survey.LeastAlpha > Noise;
        bool alphaIsWeight = alphaVaries && survey.OpaqueIsBlack;
        bool alphaIsOpacity = alphaVaries && !alphaIsWeight;
        string name = $"the mask '{path}'", given = $"`blend` names {layers} further layer{(layers > 1 ? "s" : "")}";
        if (alphaIsWeight && painted == 0 && layers == 1)
        {
            return new(Take(image, layers, first: Alpha), $"{name} is black, so its alpha is taken as the weight.");
        }

        if (survey.IsGrey && painted > 0 && !alphaIsWeight)
        {
            return layers == 1 ? new(Take(image, layers, fades: alphaIsOpacity)) : throw new InputException(
                $"{name} is grey, which weighs one further layer, and {given}. "
                + $"Give `blend-mask` an image with a channel for each: {Channels(layers)}.");
        }

        int used = alphaIsWeight ? Alpha + 1 : painted;
        if (used > layers + 1)
        {
            throw new InputException($"{name} uses its {ChannelNames[used - 1]} channel, so it weighs at least {used - 1} "
                + $"further layers, and {given}. Add a `blend` for each, or give `blend-mask` a mask for {layers}.");
        }

        if (used == layers + 1)
        {
            return new(Take(image, layers, first: 1, isSplat: true, fades: alphaIsOpacity),
                $"{name} uses {Channels(used)} for {layers + 1} layers in all, "
                    + "so red is taken as the first material, as in Unity.");
        }

        int empty = Array.FindIndex(survey.Most, 0, layers, most => most == 0);
        return new(Take(image, layers, fades: alphaIsOpacity), Warning: empty < 0 ? null
            : $"{name} has nothing in its {ChannelNames[empty]} channel, so further layer {empty + 1} shows nowhere. "
                + "Paint that channel, or leave out the layer's `blend`.");
    }

    private static string Channels(int count) =>
        string.Join(", ", ChannelNames[..(count - 1)]) + " and " + ChannelNames[count - 1];

    /// <param name="image">RGB or RGBA.</param>
    /// <param name="layers">How many channels to take.</param>
    /// <param name="first">The channel of the first further layer.</param>
    /// <param name="isSplat">Whether the first material has a channel too, so that only the channels' ratios count.</param>
    /// <param name="fades">Whether what is transparent is left to the first material.</param>
    private static PixelImage<byte> Take(
        PixelImage<byte> image, int layers, int first = 0, bool isSplat = false, bool fades = false)
    {
        var weights = new PixelImage<byte>(image.Width, image.Height, layers == 1 ? 1 : 3);
        for (int i = 0; i < image.Width * image.Height; i++)
        {
            ReadOnlySpan<byte> texel = image.Samples.AsSpan(i * image.Channels, image.Channels);
            int total = isSplat ? 0 : byte.MaxValue, opacity = fades ? texel[Alpha] : byte.MaxValue;
            for (int channel = 0; isSplat && channel <= layers; channel++)
            {
                total += texel[channel];
            }

            for (int layer = 0; layer < layers && total > 0; layer++)
            {
                weights.Samples[i * weights.Channels + layer] = (byte)((texel[first + layer] * opacity + total / 2) / total);
            }
        }

        return weights;
    }

    /// <param name="Most">The highest value in each of the four channels.</param>
    /// <param name="LeastAlpha">The lowest alpha.</param>
    /// <param name="IsGrey">Whether red, green and blue agree everywhere.</param>
    /// <param name="OpaqueIsBlack">
    /// Whether the other channels are mostly dark where alpha is high. A fourth weight displaces them; opacity comes with paint.
    /// </param>
    private sealed record Survey(int[] Most, int LeastAlpha, bool IsGrey, bool OpaqueIsBlack)
    {
        public static Survey Of(PixelImage<byte> image)
        {
            (int[] most, int leastAlpha, int chroma, long paintOverAlpha) = (new int[Alpha + 1], byte.MaxValue, 0, 0);
            for (int i = 0; i < image.Samples.Length; i += image.Channels)
            {
                ReadOnlySpan<byte> texel = image.Samples.AsSpan(i, image.Channels);
                for (int channel = 0; channel < texel.Length; channel++)
                {
                    most[channel] = Math.Max(most[channel], texel[channel]);
                }

                int brightest = Math.Max(texel[0], Math.Max(texel[1], texel[2]));
                int alpha = texel.Length > Alpha ? texel[Alpha] : byte.MaxValue;
                chroma = Math.Max(chroma, brightest - Math.Min(texel[0], Math.Min(texel[1], texel[2])));
                leastAlpha = Math.Min(leastAlpha, alpha);

                // Weights that sum to 1 leave the others at most 1 - alpha.
                paintOverAlpha += brightest + alpha > byte.MaxValue + Noise ? alpha : -alpha;
            }

            return new Survey(most, leastAlpha, chroma <= Noise, paintOverAlpha < 0);
        }
    }
}
