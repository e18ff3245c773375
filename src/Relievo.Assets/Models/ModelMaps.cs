namespace Relievo.Assets;

/// <summary>
/// Reads a model's normal and height maps. Their pixels are checked as a material's are, since models mislabel them as often.
/// </summary>
internal sealed class ModelMaps(ModelSource source)
{
    private readonly DecodedMaps _maps = new();
    private readonly HashSet<string> _warnings = [];

    /// <summary>Whether a file that a model gives as a height or a bump map is a normal map.</summary>
    public bool IsNormalMap(SourceFile file) => _maps.Content(file).IsNormalMap;

    /// <summary>Unit vectors in RGB, however they are packed; null if the image is grey, and so holds none.</summary>
    public PixelImage<byte>? Normals(SourceFile file)
    {
        PixelImage<byte> normals = _maps.Texture(new MapSource(MapRole.Normal, file)).Image;
        ImageContent content = _maps.Content(file);
        Warn(NormalImages.FindFault(file, content));
        return content.IsGreyWithoutNormals ? null : normals;
    }

    /// <summary>The relief in a file; null if it is a normal map without any.</summary>
    /// <param name="file">The image.</param>
    /// <param name="channel">Null leaves the channel to the pixels.</param>
    /// <param name="normals">The material's normal map, if it lies as the height does.</param>
    public HeightField? Heights(SourceFile file, int? channel, PixelImage<byte>? normals)
    {
        var evaluator = new HeightEvaluator(_maps, normals);
        ChosenHeight? chosen = evaluator.ChooseChannel(new MapSource(MapRole.Height, file, channel));

        // A normal map's alpha is as often gloss, and the model does not say that it means the alpha.
        if (chosen is null || (channel is null && IsNormalMap(file) && !evaluator.Correlates(chosen.Source)))
        {
            return null;
        }

        HeightField heights = _maps.Heights(chosen.Source);
        Warn(chosen.Doubt);
        Warn(_maps.RangeFinding(chosen.Source));
        CheckConventions(file, evaluator.Fit(chosen.Source));
        return heights;
    }

    // A model is drawn as its format says, white high and green up, so evidence against that can only be reported.
    private void CheckConventions(SourceFile height, SlopeFit? fit)
    {
        if (fit is null || !fit.IsStrongCorrelation(fit.Red) || source.Options != new MaterialOptions())
        {
            return;
        }

        List<string> options = [];
        if (fit.Red < 0)
        {
            options.Add("`polarity: depth`");
        }

        if (fit.IsStrongCorrelation(fit.Green) && fit.Red * fit.Green < 0)
        {
            options.Add("`green: dx`");
        }

        if (options.Count > 0)
        {
            Warn(new Finding("normal-mismatch", $"'{height.DisplayPath}' and its normal map run against each other ({fit}).",
                $"To make them agree, use {string.Join(' ', options)}."));
        }
    }

    private void Warn(Finding? finding)
    {
        if (finding is not null && _warnings.Add(finding.Message))
        {
            source.Warn?.Invoke(finding.ToString());
        }
    }
}
