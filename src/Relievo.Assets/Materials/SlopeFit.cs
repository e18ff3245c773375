using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>
/// How a normal map's slopes follow a height map's gradient. A surface z = depth · h has the normal
/// (−depth ∂h/∂x, −depth ∂h/∂y, 1), so the correlation's signs give the conventions and the regression's slope gives the depth.
/// Both maps are averaged over blocks first: normal maps carry fine detail that heights lack, and heights carry noise.
/// </summary>
/// <param name="Red">The correlation across the image: positive when white is high.</param>
/// <param name="Green">The correlation along it: positive when white is high and green points up, or neither.</param>
/// <param name="RedDepth">The regression's slope across the image, in tile widths.</param>
/// <param name="GreenDepth">The same along it.</param>
/// <param name="Blocks">The number of blocks compared.</param>
internal sealed record SlopeFit(double Red, double Green, double RedDepth, double GreenDepth, int Blocks)
{
    // Blocks of 16 texels on a 1024² map. Fixing their number gives a material the same depth at every resolution.
    private const int BlocksAcross = 64;

    // Bounds slopes at about 5: beyond that one 8-bit level of blue, or its JPEG noise, changes them greatly.
    private const float LeastZ = 0.2f;

    // Grass, which is close to noise, correlates with its own normals at 0.3, and unrelated maps stay well under this.
    private const double TellingCorrelation = 0.2;

    // The regression's slope shrinks with the correlation, so it needs a closer fit than the sign does.
    private const double CloseCorrelation = 0.5;

    /// <summary>The stronger of the two correlations, without its sign.</summary>
    public double Strength => Math.Max(Math.Abs(Red), Math.Abs(Green));

    /// <summary>Whether the maps are related at all.</summary>
    public bool IsTelling => Tells(Strength);

    /// <summary>Whether the normal map was plainly made from this relief.</summary>
    public bool IsClose => Proves(Strength);

    /// <summary>
    /// The part of all variation that runs across the image, 0 to 1, in the height and in the normal map. Planks have all of it
    /// one way.
    /// </summary>
    public (double Height, double Normal) ShareAcross { get; init; } = (0.5, 0.5);

    /// <summary>
    /// The channel that does not follow the height although the other does, and although there is relief its way.
    /// </summary>
    public string? StrayChannel
    {
        get
        {
            const double Noticeable = 0.1;
            bool isRed = Math.Abs(Red) < Math.Abs(Green);
            double share = isRed ? Math.Max(ShareAcross.Height, ShareAcross.Normal)
                : 1 - Math.Min(ShareAcross.Height, ShareAcross.Normal);
            return IsClose && 3 * Math.Abs(isRed ? Red : Green) < Strength && share > Noticeable ? (isRed ? "red" : "green")
                : null;
        }
    }

    /// <summary>Whether a correlation is more than chance, which gives about 1/√n and so matters on tiny maps.</summary>
    public bool Tells(double correlation) => Math.Abs(correlation) >= Math.Max(TellingCorrelation, 4 / Math.Sqrt(Blocks));

    public bool Proves(double correlation) => Tells(correlation) && Math.Abs(correlation) >= CloseCorrelation;

    public static SlopeFit Measure(HeightField heights, PixelImage<byte> normals)
    {
        (int width, int height) = (heights.Width, heights.Height);
        int mostColumns = Math.Min(width, normals.Width), mostRows = Math.Min(height, normals.Height);
        double block = Math.Sqrt((double)width * height) / BlocksAcross;
        int columns = (int)Math.Clamp(Math.Round(width / block), 1, mostColumns);
        int rows = (int)Math.Clamp(Math.Round(height / block), 1, mostRows);
        var gradients = new Vector2[rows, columns];
        var slopes = new Vector2[rows, columns];
        Parallel.For(0, rows, row =>
        {
            for (int column = 0; column < columns; column++)
            {
                gradients[row, column] = MeanGradient(heights, Block(column, row, width, height));
                slopes[row, column] = MeanSlope(normals, Block(column, row, normals.Width, normals.Height));
            }
        });

        // Rows run down the image, so a normal whose green points up leans the way that the gradient does.
        Regression across = new(), along = new();
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                across.Add(-gradients[row, column].X, slopes[row, column].X);
                along.Add(gradients[row, column].Y, slopes[row, column].Y);
            }
        }

        return new SlopeFit(across.Correlation, along.Correlation, across.Slope, along.Slope, across.Count)
        {
            ShareAcross = (Share(across.SpreadX, along.SpreadX), Share(across.SpreadY, along.SpreadY)),
        };

        static double Share(double part, double rest) => part + rest > 0 ? part / (part + rest) : 0.5;

        TexelRegion Block(int column, int row, int imageWidth, int imageHeight)
        {
            int x = column * imageWidth / columns, y = row * imageHeight / rows;
            return new TexelRegion(x, y, (column + 1) * imageWidth / columns - x, (row + 1) * imageHeight / rows - y);
        }
    }

    public override string ToString() => $"red at {Signed(Red)}, green at {Signed(Green)}";

    // A format with two sections would print a small negative number as "-+0.00".
    private static string Signed(double value) =>
        FormattableString.Invariant($"{(value <= -0.005 ? '-' : '+')}{Math.Abs(value):0.00}");

    /// <summary>The mean of the central differences, per tile width. Their sum telescopes to the block's borders.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 MeanGradient(HeightField heights, TexelRegion block)
    {
        // The map need not tile, so its border texels repeat outward.
        int Texel(int x, int y) => heights.Texel(x, y, EdgeMode.Clamp);
        (int left, int top, int right, int bottom) = (block.X, block.Y, block.X + block.Width, block.Y + block.Height);
        long across = 0, along = 0;
        for (int y = top; y < bottom; y++)
        {
            across += Texel(right, y) + Texel(right - 1, y) - Texel(left, y) - Texel(left - 1, y);
        }

        for (int x = left; x < right; x++)
        {
            along += Texel(x, bottom) + Texel(x, bottom - 1) - Texel(x, top) - Texel(x, top - 1);
        }

        return new Vector2(across, along) * heights.Width / (2 * 65535f * block.Width * block.Height);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 MeanSlope(PixelImage<byte> normals, TexelRegion block)
    {
        Vector2 sum = Vector2.Zero;
        for (int y = block.Y; y < block.Y + block.Height; y++)
        {
            for (int x = block.X; x < block.X + block.Width; x++)
            {
                Span<byte> texel = normals[x, y];
                sum += new Vector2(texel[0] - 127.5f, texel[1] - 127.5f) / Math.Max(texel[2] - 127.5f, LeastZ * 127.5f);
            }
        }

        return sum / (block.Width * block.Height);
    }

    /// <summary>Least squares of y on x, by Welford's running sums.</summary>
    private sealed class Regression
    {
        // Below this variance a map is flat but for rounding.
        private const double Flat = 1e-12;

        private double _meanX, _meanY, _xx, _xy, _yy;

        public int Count { get; private set; }

        public double SpreadX => _xx;

        public double SpreadY => _yy;

        public double Correlation => _xx > Flat && _yy > Flat ? _xy / Math.Sqrt(_xx * _yy) : 0;

        public double Slope => _xx > Flat ? _xy / _xx : 0;

        public void Add(double x, double y)
        {
            (double dx, double dy) = (x - _meanX, y - _meanY);
            Count++;
            (_meanX, _meanY) = (_meanX + dx / Count, _meanY + dy / Count);
            (_xx, _xy, _yy) = (_xx + dx * (x - _meanX), _xy + dx * (y - _meanY), _yy + dy * (y - _meanY));
        }
    }
}
