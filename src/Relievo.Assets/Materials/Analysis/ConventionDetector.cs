namespace Relievo.Assets;

/// <summary>
/// Decides polarity, the green convention and depth. An option comes first, then the signs of a <see cref="SlopeFit"/>:
/// <code>
/// red  green   white is   green points
///  +     +       high      up (OpenGL)
///  +     −       high      down (DirectX)
///  −     −       deep      up
///  −     +       deep      down
/// </code>
/// </summary>
internal sealed class ConventionDetector
{
    /// <summary>In tile widths. Depths outside this range come from a normal map of exaggerated or token strength.</summary>
    public const float MinDepth = 0.001f, MaxDepth = 0.5f;

    private const int DepthDecimals = 4;

    // Green counts as about as weak as red if its correlation is less than this many times red's.
    private const double SimilarStrengthRatio = 2;

    private readonly MapSelection _selection;
    private readonly MaterialOptions _options;
    private readonly Material _material;
    private readonly MapSource? _height;
    private readonly MapSource? _normal;
    private readonly SlopeFit? _fit;

    // The convention that the normal map's origin claims; Auto if it claims none.
    private readonly GreenConvention _claimedGreen;

    private ConventionDetector(MapSelection selection, Material material)
    {
        _selection = selection;
        _options = selection.Options;
        _material = material;
        _height = selection[MapRole.Height];
        _normal = selection[MapRole.Normal];
        _fit = MeasureFit();
        _claimedGreen = ClaimedGreen();
    }

    private bool HasHeight => _height is not null || _material.Height.Samples.Length > 1;

    /// <param name="selection">The maps that were loaded.</param>
    /// <param name="material">Those maps as they are stored, laid over a base material.</param>
    /// <param name="keepsDepth">Whether the base material's depth stands.</param>
    public static Detection Detect(MapSelection selection, Material material, bool keepsDepth)
    {
        var detector = new ConventionDetector(selection, material);
        Signs signs = detector.ReadSigns();
        Decision<Polarity> measuredPolarity = detector.MeasuredPolarity(signs);
        return new Detection(
            detector.FixedPolarity() ?? measuredPolarity,
            detector.DecideGreen(signs, measuredPolarity.Value),
            detector.DecideDepth(signs, keepsDepth),
            detector._fit)
        {
            HasHeight = detector.HasHeight,
            MayBeInverted = signs.MayBeInverted,
        };
    }

    private static int SignOf(GreenConvention convention) => convention switch
    {
        GreenConvention.Gl => 1,
        GreenConvention.Dx => -1,
        _ => 0,
    };

    private SlopeFit? MeasureFit()
    {
        bool isEitherNew = _height is not null || _normal is not null;
        if (!HasHeight || _material.Normal is null || !isEitherNew)
        {
            return null;
        }

        // The selection may have measured a LabPBR normal map before its z was rebuilt.
        SlopeFit? known = _selection.IsLabPbr ? null : _selection.Fit;
        return known ?? SlopeFit.Measure(_material.Height, _material.Normal.Image);
    }

    private GreenConvention ClaimedGreen()
    {
        // A base material's normal map is green-up already.
        if (_normal is null)
        {
            return GreenConvention.Gl;
        }

        return _selection.IsLabPbr ? GreenConvention.Dx : MapNames.GreenConventionOf(_normal.File);
    }

    private Signs ReadSigns()
    {
        if (_fit is null)
        {
            return default;
        }

        int red = _fit.IsSignificantCorrelation(_fit.Red) ? Math.Sign(_fit.Red) : 0;
        int green = _fit.IsSignificantCorrelation(_fit.Green) ? Math.Sign(_fit.Green) : 0;

        // Relief that runs one way only, as planks do, may leave red uncorrelated. Green stands in if its convention is known.
        GreenConvention knownGreen = _options.Green == GreenConvention.Auto ? _claimedGreen : _options.Green;
        int polarityByGreen = green * SignOf(knownGreen);
        int polarity = red != 0 ? red : polarityByGreen;

        bool isNamedAsDepth = _height is not null && MapNames.Parse(_height.File).SaysDepth;
        bool isStrong = _fit.IsStrongCorrelation(red != 0 ? _fit.Red : _fit.Green);
        bool mayBeInverted = polarity < 0 && !isStrong && !isNamedAsDepth && _options.Polarity == Polarity.Auto;

        // A lamp's recess is low in the height while its tubes bulge in the normal map, so one weak channel does not invert a
        // height. Two that are about equally weak, as those of grass are, do invert it, with a warning.
        bool greenAgrees = red != 0 && green != 0 && polarityByGreen <= 0
            && Math.Abs(_fit.Green) < SimilarStrengthRatio * Math.Abs(_fit.Red);
        if (mayBeInverted && !greenAgrees)
        {
            // If green alone suggested the inversion, it is not trusted for its own convention either.
            return new Signs(red, Green: red == 0 ? 0 : green, Polarity: 0, mayBeInverted);
        }

        return new Signs(red, green, polarity, mayBeInverted);
    }

    /// <summary>A base material's height is white-high already, and LabPBR's is so by its standard. Null for any other.</summary>
    private Decision<Polarity>? FixedPolarity()
    {
        if (_options.Polarity != Polarity.Auto)
        {
            return null;
        }

        if (_height is null)
        {
            return new(Polarity.Height, Evidence.Kept);
        }

        return _selection.IsLabPbr ? new(Polarity.Height, Evidence.Name) : null;
    }

    private Decision<Polarity> MeasuredPolarity(Signs signs)
    {
        if (_options.Polarity != Polarity.Auto)
        {
            return new(_options.Polarity, Evidence.Option);
        }

        return signs.Polarity switch
        {
            > 0 => new(Polarity.Height, Evidence.Measured),
            < 0 => new(Polarity.Depth, Evidence.Measured),
            0 => new(Polarity.Height, Evidence.Assumed),
        };
    }

    private Decision<GreenConvention>? DecideGreen(Signs signs, Polarity polarity)
    {
        if (_material.Normal is null)
        {
            return null;
        }

        if (_options.Green != GreenConvention.Auto)
        {
            return new(_options.Green, Evidence.Option);
        }

        if (_normal is null)
        {
            return new(_claimedGreen, Evidence.Kept);
        }

        if (signs.Green != 0)
        {
            // Green is judged against red where it can be, so that inverting the relief on purpose does not flip green too.
            int polaritySign = polarity == Polarity.Height ? 1 : -1;
            int reference = signs.Red != 0 ? signs.Red : polaritySign;
            return new(signs.Green == reference ? GreenConvention.Gl : GreenConvention.Dx, Evidence.Measured);
        }

        return _claimedGreen == GreenConvention.Auto
            ? new(GreenConvention.Gl, Evidence.Assumed)
            : new(_claimedGreen, Evidence.Name);
    }

    private Decision<float> DecideDepth(Signs signs, bool keepsDepth)
    {
        if (keepsDepth)
        {
            return new(_material.Depth, Evidence.Kept);
        }

        if (_selection.IsLabPbr)
        {
            return new(LabPbr.Depth, Evidence.Name);
        }

        int correlatedAxes = Math.Abs(signs.Red) + Math.Abs(signs.Green);
        if (_fit is not { IsStrong: true } || correlatedAxes == 0)
        {
            return new(Material.DefaultDepth, Evidence.Assumed);
        }

        // Each slope has its correlation's sign, so this is the mean size of the slopes that count.
        double depth = (signs.Red * _fit.RedDepth + signs.Green * _fit.GreenDepth) / correlatedAxes;
        return new(Math.Clamp((float)Math.Round(depth, DepthDecimals), MinDepth, MaxDepth), Evidence.Measured);
    }

    /// <summary>What the fit shows. Each sign is 0 where it shows nothing.</summary>
    /// <param name="Red">The sign of red's correlation.</param>
    /// <param name="Green">The sign of green's correlation.</param>
    /// <param name="Polarity">+1 if white is high, and −1 if it is deep.</param>
    /// <param name="MayBeInverted">Whether only a weak correlation says that white is deep.</param>
    private readonly record struct Signs(int Red, int Green, int Polarity, bool MayBeInverted);
}
