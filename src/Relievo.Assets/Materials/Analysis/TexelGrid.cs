namespace Relievo.Assets;

/// <summary>
/// A sparse grid of an image's texels, for statistics. Each point has its RGBA and two differences over a small square:
/// <code>
/// a ── b    texel  = a
/// │    │    across = (b + d) − (a + c)
/// c ── d    down   = (c + d) − (a + b)
/// </code>
/// </summary>
internal sealed class TexelGrid
{
    // An odd number of points does not fall into step with bricks or checkers.
    private const int PointsPerSide = 97;

    // The square's side is this fraction of the image's, so that on a large smooth map a difference is more than rounding.
    private const int SquaresPerSide = 256;

    private readonly List<Vector4> _texels = [];
    private readonly List<Vector4> _across = [];
    private readonly List<Vector4> _down = [];

    public TexelGrid(StoredImage image)
    {
        (int width, int height) = (image.Header.Width, image.Header.Height);
        int columns = Math.Min(width, PointsPerSide);
        int rows = Math.Min(height, PointsPerSide);
        int side = Math.Max(1, Math.Min(width, height) / SquaresPerSide);
        var line = new float[width];
        for (int row = 0; row < rows; row++)
        {
            int y = CellCentre(row, rows, height);
            (Vector4[] a, Vector4[] b) = ReadRow(image, y, columns, side, line);
            (Vector4[] c, Vector4[] d) = ReadRow(image, Math.Min(y + side, height - 1), columns, side, line);
            for (int i = 0; i < columns; i++)
            {
                _texels.Add(a[i]);
                _across.Add(b[i] + d[i] - a[i] - c[i]);
                _down.Add(c[i] + d[i] - a[i] - b[i]);
            }
        }
    }

    /// <summary>Integers are scaled to 0..1 and floats are as stored. A missing alpha is 1.</summary>
    public IReadOnlyList<Vector4> Texels => _texels;

    /// <summary>
    /// How nearly two channels are the slopes of one surface h(u, v), from 0 to 1. A gradient has no curl:
    /// <code>
    /// x = ∂h/∂u,  y = ±∂h/∂v
    /// ∂x/∂v = ∂²h/∂u∂v = ±∂y/∂u
    /// result = |cosine between ∂x/∂v and ∂y/∂u, over all points|
    /// </code>
    /// </summary>
    public double Integrability(int xChannel, int yChannel)
    {
        double product = 0, xSquared = 0, ySquared = 0;
        for (int i = 0; i < _texels.Count; i++)
        {
            float xDown = _down[i][xChannel];
            float yAcross = _across[i][yChannel];
            product += xDown * yAcross;
            xSquared += xDown * xDown;
            ySquared += yAcross * yAcross;
        }

        return xSquared > 0 && ySquared > 0 ? Math.Abs(product) / Math.Sqrt(xSquared * ySquared) : 0;
    }

    /// <summary>The texel in the middle of a cell, where <paramref name="length"/> texels are cut into equal cells.</summary>
    private static int CellCentre(int cell, int cells, int length) => (2 * cell + 1) * length / (2 * cells);

    /// <summary>The left and right corners that the squares have in one row of the image.</summary>
    private static (Vector4[] Left, Vector4[] Right) ReadRow(StoredImage image, int y, int columns, int side, float[] line)
    {
        Vector4[] left = [.. Enumerable.Repeat(Vector4.One, columns)];
        Vector4[] right = [.. left];
        int[] channels = image.ColorChannels(withAlpha: true);
        for (int channel = 0; channel < channels.Length; channel++)
        {
            image.ReadChannel(y, channels[channel], line);
            for (int i = 0; i < columns; i++)
            {
                int x = CellCentre(i, columns, line.Length);
                left[i][channel] = line[x];
                right[i][channel] = line[Math.Min(x + side, line.Length - 1)];
            }
        }

        return (left, right);
    }
}
