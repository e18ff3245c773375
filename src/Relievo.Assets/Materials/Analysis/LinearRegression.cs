namespace Relievo.Assets;

/// <summary>Least squares of y on x, by Welford's running sums.</summary>
internal sealed class LinearRegression
{
    // Below this sum of squares a variable is constant but for rounding.
    private const double Negligible = 1e-12;

    private double _meanX;
    private double _meanY;
    private double _sumOfProducts;

    public int Count { get; private set; }

    /// <summary>Σ (x − mean)².</summary>
    public double SumOfSquaresX { get; private set; }

    /// <summary>Σ (y − mean)².</summary>
    public double SumOfSquaresY { get; private set; }

    /// <summary>Pearson's coefficient; 0 if either variable is constant.</summary>
    public double Correlation => SumOfSquaresX > Negligible && SumOfSquaresY > Negligible
        ? _sumOfProducts / Math.Sqrt(SumOfSquaresX * SumOfSquaresY)
        : 0;

    /// <summary>The slope of the fitted line; 0 if x is constant.</summary>
    public double Slope => SumOfSquaresX > Negligible ? _sumOfProducts / SumOfSquaresX : 0;

    public void Add(double x, double y)
    {
        double dx = x - _meanX;
        double dy = y - _meanY;
        Count++;
        _meanX += dx / Count;
        _meanY += dy / Count;
        SumOfSquaresX += dx * (x - _meanX);
        SumOfSquaresY += dy * (y - _meanY);
        _sumOfProducts += dx * (y - _meanY);
    }
}
