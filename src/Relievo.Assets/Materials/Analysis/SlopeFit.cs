using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>
/// A linear regression of a normal map's slopes on a height map's gradient, along each axis:
/// <code>
/// surface   z = depth · h(x, y)
/// normal    n ∝ (−depth ∂h/∂x, −depth ∂h/∂y, 1)
/// so        n.x / n.z = depth · (−∂h/∂x), and likewise for y
/// </code>
/// The signs of the correlations give the conventions, and the regression's slope gives the depth. Both maps are averaged over
/// blocks first, because normal maps carry fine detail that heights lack, and heights carry noise.
/// </summary>
/// <param name="Red">The correlation along x: positive when white is high.</param>
/// <param name="Green">The correlation along y: positive when white is high and green points up, or neither.</param>
/// <param name="RedDepth">The regression's slope along x, in tile widths.</param>
/// <param name="GreenDepth">The same along y.</param>
/// <param name="Blocks">The number of blocks compared.</param>
internal sealed record SlopeFit(double Red, double Green, double RedDepth, double GreenDepth, int Blocks)
{
    // Blocks of 16 texels on a 1024² map. Fixing their number gives a material the same depth at every resolution.
    private const int BlocksPerSide = 64;

    // Limits slopes to about 5. On steeper ones a single 8-bit level of blue, or its JPEG noise, changes the slope greatly.
    private const float MinNormalZ = 0.2f;

    // Grass, which is close to noise, correlates with its own normals at 0.3, and unrelated maps stay well under this.
    private const double SignificantCorrelation = 0.2;

    // Unrelated maps of n blocks correlate with a standard error of 1/√n, which matters on tiny maps.
    private const double SignificantStandardErrors = 4;

    // The regression's slope shrinks with the correlation, so the depth needs a closer fit than the signs do.
    private const double StrongCorrelation = 0.5;

    /// <summary>The stronger of the two correlations, without its sign.</summary>
    public double Strength => Math.Max(Math.Abs(Red), Math.Abs(Green));

    /// <summary>Whether the maps are related at all.</summary>
    public bool IsSignificant => IsSignificantCorrelation(Strength);

    /// <summary>Whether the normal map was plainly made from this relief.</summary>
    public bool IsStrong => IsStrongCorrelation(Strength);

    /// <summary>The share of the gradient's variance that lies along x. On planks it is near 0 or near 1.</summary>
    public double HeightVarianceAlongX { get; init; } = 0.5;

    /// <summary>The same for the normal map's slopes.</summary>
    public double NormalVarianceAlongX { get; init; } = 0.5;

    public static SlopeFit Measure(HeightField heights, PixelImage<byte> normals)
    {
        double blockSide = Math.Sqrt((double)heights.Width * heights.Height) / BlocksPerSide;
        int columns = (int)Math.Clamp(Math.Round(heights.Width / blockSide), 1, Math.Min(heights.Width, normals.Width));
        int rows = (int)Math.Clamp(Math.Round(heights.Height / blockSide), 1, Math.Min(heights.Height, normals.Height));
        var gradients = new Vector2[rows, columns];
        var slopes = new Vector2[rows, columns];
        Parallel.For(0, rows, row =>
        {
            for (int column = 0; column < columns; column++)
            {
                gradients[row, column] = MeanGradient(heights, Block(column, row, heights.Width, heights.Height));
                slopes[row, column] = MeanSlope(normals, Block(column, row, normals.Width, normals.Height));
            }
        });

        // Rows run down the image while green points up, so the gradient along y keeps its sign.
        var alongX = new LinearRegression();
        var alongY = new LinearRegression();
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                alongX.Add(-gradients[row, column].X, slopes[row, column].X);
                alongY.Add(gradients[row, column].Y, slopes[row, column].Y);
            }
        }

        return new SlopeFit(alongX.Correlation, alongY.Correlation, alongX.Slope, alongY.Slope, alongX.Count)
        {
            HeightVarianceAlongX = Share(alongX.SumOfSquaresX, alongY.SumOfSquaresX),
            NormalVarianceAlongX = Share(alongX.SumOfSquaresY, alongY.SumOfSquaresY),
        };

        static double Share(double part, double rest) => part + rest > 0 ? part / (part + rest) : 0.5;

        TexelRegion Block(int column, int row, int imageWidth, int imageHeight)
        {
            int left = column * imageWidth / columns;
            int top = row * imageHeight / rows;
            int right = (column + 1) * imageWidth / columns;
            int bottom = (row + 1) * imageHeight / rows;
            return new TexelRegion(left, top, right - left, bottom - top);
        }
    }

    /// <summary>Whether a correlation of either sign is more than chance.</summary>
    public bool IsSignificantCorrelation(double correlation) =>
        Math.Abs(correlation) >= Math.Max(SignificantCorrelation, SignificantStandardErrors / Math.Sqrt(Blocks));

    public bool IsStrongCorrelation(double correlation) =>
        IsSignificantCorrelation(correlation) && Math.Abs(correlation) >= StrongCorrelation;

    /// <summary>"red" or "green" if that channel does not follow the height although the other does; otherwise null.</summary>
    public string? FindUncorrelatedChannel()
    {
        // The weaker channel counts as uncorrelated if the stronger one is more than this many times as strong.
        const double MinStrengthRatio = 3;

        // Along an axis with less of the variance than this in both maps, there is no relief for the channel to follow.
        const double MinVarianceShare = 0.1;

        bool redIsWeaker = Math.Abs(Red) < Math.Abs(Green);
        double weaker = Math.Abs(redIsWeaker ? Red : Green);
        double varianceShare = redIsWeaker
            ? Math.Max(HeightVarianceAlongX, NormalVarianceAlongX)
            : 1 - Math.Min(HeightVarianceAlongX, NormalVarianceAlongX);
        if (IsStrong && MinStrengthRatio * weaker < Strength && varianceShare > MinVarianceShare)
        {
            return redIsWeaker ? "red" : "green";
        }

        return null;
    }

    public override string ToString() => $"red at {Signed(Red)}, green at {Signed(Green)}";

    // A format with two sections would print a small negative number as "-+0.00".
    private static string Signed(double value)
    {
        char sign = value <= -0.005 ? '-' : '+';
        return FormattableString.Invariant($"{sign}{Math.Abs(value):0.00}");
    }

    /// <summary>The mean of the central differences, per tile width. Their sum telescopes to the block's borders.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 MeanGradient(HeightField heights, TexelRegion block)
    {
        // The map need not tile, so its border texels repeat outward.
        int Texel(int x, int y) => heights.Texel(x, y, EdgeMode.Clamp);

        (int left, int right) = (block.X, block.X + block.Width);
        (int top, int bottom) = (block.Y, block.Y + block.Height);
        long sumX = 0, sumY = 0;
        for (int y = top; y < bottom; y++)
        {
            sumX += Texel(right, y) + Texel(right - 1, y) - Texel(left, y) - Texel(left - 1, y);
        }

        for (int x = left; x < right; x++)
        {
            sumY += Texel(x, bottom) + Texel(x, bottom - 1) - Texel(x, top) - Texel(x, top - 1);
        }

        // Each difference spans two texels, and white is 65535.
        return new Vector2(sumX, sumY) * heights.Width / (2 * 65535f * block.Width * block.Height);
    }

    /// <summary>The mean of (n.x / n.z, n.y / n.z).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector2 MeanSlope(PixelImage<byte> normals, TexelRegion block)
    {
        const float Zero = 127.5f;
        Vector2 sum = Vector2.Zero;
        for (int y = block.Y; y < block.Y + block.Height; y++)
        {
            for (int x = block.X; x < block.X + block.Width; x++)
            {
                Span<byte> texel = normals[x, y];
                float z = Math.Max(texel[2] - Zero, MinNormalZ * Zero);
                sum += new Vector2(texel[0] - Zero, texel[1] - Zero) / z;
            }
        }

        return sum / (block.Width * block.Height);
    }
}
