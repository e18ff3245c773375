namespace Relievo.Assets;

/// <summary>Where a normal map keeps its vectors.</summary>
internal enum NormalPacking
{
    /// <summary>Nowhere: the image holds no tangent-space normals.</summary>
    None,

    /// <summary>x, y and z in red, green and blue.</summary>
    Rgb,

    /// <summary>
    /// The same, but passed through the sRGB curve by a tool that took them for colours. Level is 0.73, not 0.5.
    /// </summary>
    Srgb,

    /// <summary>x and y in red and green. Blue is empty, as in BC5, or holds another map, as in LabPBR.</summary>
    RedGreen,

    /// <summary>x in alpha and y in green, as in DXT5nm and Doom 3's RXGB.</summary>
    AlphaGreen,

    /// <summary>x in grey and y in alpha, as in LATC.</summary>
    GreyAlpha,
}

/// <summary>What an image's pixels show it to hold, whatever its name. It is judged from a sparse grid of texels.</summary>
internal sealed class ImageContent
{
    // An odd count does not fall in with bricks or checkers.
    private const int GridSide = 97;

    // The mean difference between the channels of a grey image. JPEG leaves under 0.005, and BC1's uneven bits 0.015.
    private const float GreyTolerance = 0.02f;

    // A channel that spans less than two 8-bit levels is constant.
    private const float LeastRange = 2f / 255;

    // Slopes cancel over a tile, so x and y average 0, which is stored as 0.5. An atlas of unwrapped parts strays this far.
    private const float MostBias = 0.125f;

    // Halfway between unrelated channels, at 0, and the slopes of one surface, at 1.
    private const double LeastIntegrability = 0.5;

    // RGBA in 0..1 at each point of the grid, and the differences from there to the next texel across and down.
    private readonly List<Vector4> _texels = [], _across = [], _down = [];
    private readonly Vector4 _low = new(float.MaxValue), _high = new(float.MinValue), _mean;
    private readonly bool _hasAlpha;

    public ImageContent(StoredImage image)
    {
        _hasAlpha = image.Header.HasAlpha;
        Sample(image);

        // Float normal maps come both ways: as colours, and as the vectors themselves.
        IsSigned = image.Header.IsFloat && _texels.Exists(texel => MathF.Min(texel.X, texel.Y) < -0.1f);
        for (int i = 0; i < _texels.Count; i++)
        {
            _texels[i] = IsSigned ? new Vector4(_texels[i].AsVector3() / 2 + new Vector3(0.5f), _texels[i].W) : _texels[i];
            (_low, _high) = (Vector4.Min(_low, _texels[i]), Vector4.Max(_high, _texels[i]));
        }

        IsGrey = _texels.Average(texel => MathF.Max(MathF.Abs(texel.X - texel.Y), MathF.Abs(texel.Y - texel.Z))) < GreyTolerance;

        // The black between the parts of an atlas is no normal.
        Vector4[] used = [.. _texels.Where(texel => texel.AsVector3() != Vector3.Zero)];
        _mean = used.Aggregate(Vector4.Zero, (sum, texel) => sum + texel) / Math.Max(used.Length, 1);
        Packing = PackingOf(used);
    }

    /// <summary>Whether red, green and blue are the same.</summary>
    public bool IsGrey { get; }

    /// <summary>Whether vectors are stored from −1 to 1.</summary>
    public bool IsSigned { get; }

    /// <summary>How to read the image, given a name or a model that calls it a normal map.</summary>
    public NormalPacking Packing { get; }

    /// <summary>Whether it is a normal map beyond doubt, even if its name says otherwise.</summary>
    public bool IsNormalMap => Packing switch
    {
        NormalPacking.Rgb => IsCentred(0) && IsCentred(1) && _mean.Z > 0.75f,
        NormalPacking.Srgb => true,
        NormalPacking.RedGreen => !IsGrey && (Integrability(0, 1) > LeastIntegrability || (_high.Z == 0 && IsLevel)),
        NormalPacking.AlphaGreen => !IsGrey && Integrability(MapSource.Alpha, 1) > LeastIntegrability,

        // Grey with alpha is so often a height that only a name can make normals of it.
        NormalPacking.GreyAlpha => false,

        // Damaged by some other curve, but still the pale blue that no height is.
        _ => _mean.Z > 0.85f && _mean.X is > 0.5f and < 0.8f && MathF.Abs(_mean.X - _mean.Y) < 0.05f,
    };

    /// <summary>
    /// Whether alpha has shades, as relief does, rather than being constant or black and white. A picture needs many, since the
    /// soft edge of a cut-out has some.
    /// </summary>
    public bool AlphaHasShades => _hasAlpha && Varies(MapSource.Alpha) && ShareOfShades > (IsNormalMap ? 0.01 : 0.1);

    /// <summary>Whether alpha is black and white, with some of each.</summary>
    public bool AlphaIsCutOut => _hasAlpha && ShareOfShades <= 0.1 && _low.W <= 0.01f && _high.W >= 0.99f;

    private double ShareOfShades => (double)_texels.Count(texel => texel.W is > 0.01f and < 0.99f) / _texels.Count;

    private bool IsLevel => !Varies(0) && !Varies(1) && MathF.Max(MathF.Abs(_mean.X - 0.5f), MathF.Abs(_mean.Y - 0.5f)) < 0.01f;

    /// <param name="channel">0 to 3 for red, green, blue and alpha.</param>
    public bool Varies(int channel) => _high[channel] - _low[channel] > LeastRange;

    private bool IsCentred(int channel) => MathF.Abs(_mean[channel] - 0.5f) < MostBias;

    private NormalPacking PackingOf(Vector4[] texels)
    {
        // Packers that move x to alpha fill red with black, white or a copy of y.
        bool redIsSpare = IsGrey || (_high.X - _low.X < 0.1f && !IsCentred(0));
        if (_hasAlpha && redIsSpare && IsCentred(MapSource.Alpha) && IsCentred(1))
        {
            return IsGrey && Integrability(0, MapSource.Alpha) > Integrability(MapSource.Alpha, 0)
                ? NormalPacking.GreyAlpha
                : NormalPacking.AlphaGreen;
        }

        if (IsGrey && !IsLevel)
        {
            return NormalPacking.None;
        }

        if (_mean is { X: > 0.5f + MostBias, Y: > 0.5f + MostBias }
            && LengthError(Srgb.ToLinear) is < 0.1f and float error && error < LengthError(value => value))
        {
            return NormalPacking.Srgb;
        }

        // Filtering shortens honest normals a little.
        int tooShort = texels.Count(texel => texel.Z < 0.5f || (2 * texel.AsVector3() - Vector3.One).Length() < 0.6f);
        bool leansOneWay = !IsCentred(0) && !IsCentred(1) && (Varies(0) || Varies(1));
        bool isObjectSpace = Varies(2) && texels.Length > 0 && LengthError(value => value) < 0.05f;
        return 4 * tooShort < texels.Length && !leansOneWay ? NormalPacking.Rgb
            : IsCentred(0) && IsCentred(1) && !isObjectSpace ? NormalPacking.RedGreen
            : NormalPacking.None;

        float LengthError(Func<float, float> decode) => texels.Average(texel =>
            MathF.Abs((2 * new Vector3(decode(texel.X), decode(texel.Y), decode(texel.Z)) - Vector3.One).Length() - 1));
    }

    /// <summary>
    /// How nearly two channels are the slopes of one surface, from 0 to 1. Slopes (∂h/∂u, ∂h/∂v) have no curl: the change of
    /// the first down the image and that of the second across it are both ∂²h/∂u∂v, up to the sign of green.
    /// </summary>
    private double Integrability(int x, int y)
    {
        double both = 0, first = 0, second = 0;
        foreach ((Vector4 down, Vector4 across) in _down.Zip(_across))
        {
            both += down[x] * across[y];
            first += down[x] * down[x];
            second += across[y] * across[y];
        }

        return first > 0 && second > 0 ? Math.Abs(both) / Math.Sqrt(first * second) : 0;
    }

    private void Sample(StoredImage image)
    {
        (int width, int height) = (image.Header.Width, image.Header.Height);
        (int columns, int rows) = (Math.Min(width, GridSide), Math.Min(height, GridSide));
        int[] channels = image.ColorChannels(withAlpha: true);
        var line = new float[width];

        // Differences span a 256th of the image, so that those of a large smooth map are more than its rounding.
        int reach = Math.Max(1, Math.Min(width, height) / 256);
        for (int row = 0; row < rows; row++)
        {
            int y = (2 * row + 1) * height / (2 * rows);
            (Vector4[] upperLeft, Vector4[] upperRight) = Row(y);
            (Vector4[] lowerLeft, Vector4[] lowerRight) = Row(Math.Min(y + reach, height - 1));
            for (int i = 0; i < columns; i++)
            {
                _texels.Add(upperLeft[i]);
                _across.Add(upperRight[i] + lowerRight[i] - upperLeft[i] - lowerLeft[i]);
                _down.Add(lowerLeft[i] + lowerRight[i] - upperLeft[i] - upperRight[i]);
            }
        }

        (Vector4[] Left, Vector4[] Right) Row(int y)
        {
            Vector4[] left = [.. Enumerable.Repeat(Vector4.One, columns)], right = [.. left];
            for (int channel = 0; channel < channels.Length; channel++)
            {
                image.ReadChannel(y, channels[channel], line);
                for (int i = 0; i < columns; i++)
                {
                    int x = (2 * i + 1) * width / (2 * columns);
                    left[i][channel] = line[x];
                    right[i][channel] = line[Math.Min(x + reach, width - 1)];
                }
            }

            return (left, right);
        }
    }
}
