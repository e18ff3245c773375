namespace Relievo.Assets;

/// <summary>
/// What an image's pixels show it to hold, whatever its name. It is judged from a <see cref="TexelGrid"/>. All thresholds are in
/// stored values from 0 to 1, in which a normal's component of 0 is 0.5.
/// </summary>
internal sealed class ImageContent
{
    private const int Red = 0, Green = 1, Blue = 2, Alpha = 3;

    // The mean difference between the channels of a grey image. JPEG leaves under 0.005, and BC1's uneven bits 0.015.
    private const float GreyTolerance = 0.02f;

    // A channel that spans no more than two 8-bit levels is constant.
    private const float ConstantRange = 2f / 255;

    // Slopes cancel over a tile, so x and y average 0.5. An atlas of unwrapped parts strays this far from that.
    private const float CentreTolerance = 0.125f;

    // Halfway between unrelated channels, at 0, and the slopes of one surface, at 1.
    private const double MinIntegrability = 0.5;

    // An alpha between these is a shade, rather than transparent or opaque.
    private const float TransparentAlpha = 0.01f, OpaqueAlpha = 0.99f;

    // The soft edge of a cut-out may put shades on this share of a picture's texels.
    private const double MaxCutOutShadeShare = 0.1;

    // A normal map is seldom cut out, so far fewer shades in its alpha suggest a height.
    private const double MinNormalMapShadeShare = 0.01;

    private readonly TexelGrid _grid;
    private readonly bool _hasAlpha;
    private readonly Vector4 _min = new(float.MaxValue);
    private readonly Vector4 _max = new(float.MinValue);
    private readonly double _shadeShare;

    // The black between the parts of an atlas is no normal, so the tests for normals and the mean leave it out.
    private readonly Vector4[] _nonBlackTexels;
    private readonly Vector4 _mean;

    public ImageContent(StoredImage image)
    {
        _grid = new TexelGrid(image);
        _hasAlpha = image.Header.HasAlpha;
        IsSigned = image.Header.IsFloat && _grid.Texels.Any(IsNegative);
        IReadOnlyList<Vector4> texels = IsSigned ? [.. _grid.Texels.Select(ToUnsigned)] : _grid.Texels;
        foreach (Vector4 texel in texels)
        {
            _min = Vector4.Min(_min, texel);
            _max = Vector4.Max(_max, texel);
        }

        IsGrey = texels.Average(Chroma) < GreyTolerance;
        _shadeShare = (double)texels.Count(texel => texel.W is > TransparentAlpha and < OpaqueAlpha) / texels.Count;
        _nonBlackTexels = [.. texels.Where(texel => texel.AsVector3() != Vector3.Zero)];
        _mean = _nonBlackTexels.Aggregate(Vector4.Zero, Vector4.Add) / Math.Max(_nonBlackTexels.Length, 1);
        Packing = FindPacking();
    }

    /// <summary>Whether red, green and blue are the same.</summary>
    public bool IsGrey { get; }

    /// <summary>Whether vectors are stored from −1 to 1. Float normal maps come that way, and also from 0 to 1.</summary>
    public bool IsSigned { get; }

    /// <summary>How to read the image if a name or a model calls it a normal map.</summary>
    public NormalPacking Packing { get; }

    /// <summary>Whether it cannot be a normal map, even if its name says so.</summary>
    public bool IsGreyWithoutNormals => IsGrey && Packing == NormalPacking.None;

    /// <summary>Whether it is a normal map beyond doubt, even if its name says otherwise.</summary>
    public bool IsNormalMap => Packing switch
    {
        NormalPacking.Rgb => IsCentred(Red) && IsCentred(Green) && PointsOutward(),
        NormalPacking.Srgb => true,
        NormalPacking.RedGreen => !IsGrey && (AreSlopes(Red, Green) || (_max.Z == 0 && HasNoSlope())),
        NormalPacking.AlphaGreen => !IsGrey && AreSlopes(Alpha, Green),

        // Grey with alpha is so often a height that only a name can make normals of it.
        NormalPacking.GreyAlpha => false,
        _ => IsPaleBlue(),
    };

    /// <summary>Whether alpha has shades, as relief does, rather than being constant or black and white.</summary>
    public bool AlphaHasShades =>
        _hasAlpha && Varies(Alpha) && _shadeShare > (IsNormalMap ? MinNormalMapShadeShare : MaxCutOutShadeShare);

    /// <summary>Whether alpha is black and white, with some of each.</summary>
    public bool AlphaIsCutOut =>
        _hasAlpha && _shadeShare <= MaxCutOutShadeShare && _min.W <= TransparentAlpha && _max.W >= OpaqueAlpha;

    /// <param name="channel">0 to 3 for red, green, blue and alpha.</param>
    public bool Varies(int channel) => _max[channel] - _min[channel] > ConstantRange;

    private static bool IsNegative(Vector4 texel)
    {
        const float ClearlyNegative = -0.1f;
        return MathF.Min(texel.X, texel.Y) < ClearlyNegative;
    }

    private static Vector4 ToUnsigned(Vector4 texel) => new(texel.AsVector3() / 2 + new Vector3(0.5f), texel.W);

    private static float Chroma(Vector4 texel) => MathF.Max(MathF.Abs(texel.X - texel.Y), MathF.Abs(texel.Y - texel.Z));

    private static float VectorLength(Vector3 color) => (2 * color - Vector3.One).Length();

    private bool IsCentred(int channel, float tolerance = CentreTolerance) => MathF.Abs(_mean[channel] - 0.5f) < tolerance;

    private bool AreSlopes(int xChannel, int yChannel) => _grid.Integrability(xChannel, yChannel) > MinIntegrability;

    /// <summary>Whether z averages more than cos 60°.</summary>
    private bool PointsOutward()
    {
        const float MinMeanBlue = 0.75f;
        return _mean.Z > MinMeanBlue;
    }

    /// <summary>Whether x and y are 0 everywhere, as in the normal map of a flat surface.</summary>
    private bool HasNoSlope()
    {
        const float Tolerance = 0.01f;
        return !Varies(Red) && !Varies(Green) && IsCentred(Red, Tolerance) && IsCentred(Green, Tolerance);
    }

    /// <summary>Whether the mean has the colour that a normal map keeps even through an unknown tone curve.</summary>
    private bool IsPaleBlue()
    {
        const float MinBlue = 0.85f, MinRed = 0.5f, MaxRed = 0.8f, MaxRedGreenDifference = 0.05f;
        return _mean.Z > MinBlue && _mean.X is > MinRed and < MaxRed && MathF.Abs(_mean.X - _mean.Y) < MaxRedGreenDifference;
    }

    private NormalPacking FindPacking()
    {
        if (HasSlopeInAlpha())
        {
            // Grey and alpha come in either order. The right one is the one without curl.
            bool greyIsX = IsGrey && _grid.Integrability(Red, Alpha) > _grid.Integrability(Alpha, Red);
            return greyIsX ? NormalPacking.GreyAlpha : NormalPacking.AlphaGreen;
        }

        if (IsGrey && !HasNoSlope())
        {
            return NormalPacking.None;
        }

        if (HasSrgbVectors())
        {
            return NormalPacking.Srgb;
        }

        if (HasTangentSpaceVectors())
        {
            return NormalPacking.Rgb;
        }

        bool hasSlopes = IsCentred(Red) && IsCentred(Green) && !HasObjectSpaceVectors();
        return hasSlopes ? NormalPacking.RedGreen : NormalPacking.None;
    }

    /// <summary>Packers that move x to alpha fill red with black, white or a copy of y.</summary>
    private bool HasSlopeInAlpha()
    {
        const float MaxFilledRange = 0.1f;
        bool redIsFilled = _max.X - _min.X < MaxFilledRange && !IsCentred(Red);
        return _hasAlpha && (IsGrey || redIsFilled) && IsCentred(Alpha) && IsCentred(Green);
    }

    /// <summary>Whether x and y are too bright, and undoing the sRGB curve brings the vectors near to unit length.</summary>
    private bool HasSrgbVectors()
    {
        const float MaxLengthError = 0.1f;
        if (_mean is not { X: > 0.5f + CentreTolerance, Y: > 0.5f + CentreTolerance })
        {
            return false;
        }

        float error = MeanLengthError(Srgb.ToLinear);
        return error < MaxLengthError && error < MeanLengthError(value => value);
    }

    /// <summary>Whether most vectors point out of the surface and are long enough, and they do not all lean one way.</summary>
    private bool HasTangentSpaceVectors()
    {
        // Filtering shortens normals, so they need not be of unit length.
        const float MinLength = 0.6f;
        const double MaxInvalidShare = 0.25;
        int invalid = _nonBlackTexels.Count(texel => texel.Z < 0.5f || VectorLength(texel.AsVector3()) < MinLength);
        bool leansOneWay = !IsCentred(Red) && !IsCentred(Green) && (Varies(Red) || Varies(Green));
        return invalid < MaxInvalidShare * _nonBlackTexels.Length && !leansOneWay;
    }

    /// <summary>Whether blue completes red and green to unit vectors, so that it is neither empty nor another map.</summary>
    private bool HasObjectSpaceVectors()
    {
        const float MaxLengthError = 0.05f;
        return Varies(Blue) && _nonBlackTexels.Length > 0 && MeanLengthError(value => value) < MaxLengthError;
    }

    /// <summary>How far the vectors are from unit length on average, once each sample is decoded.</summary>
    private float MeanLengthError(Func<float, float> decode) => _nonBlackTexels.Average(texel =>
    {
        var color = new Vector3(decode(texel.X), decode(texel.Y), decode(texel.Z));
        return MathF.Abs(VectorLength(color) - 1);
    });
}
