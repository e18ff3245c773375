namespace Relievo;

/// <summary>A GPU shades a tile of 8×4 pixels as one wave, which runs until its slowest pixel is done.</summary>
internal static class WaveFetches
{
    public const int TileWidth = 8, TileHeight = 4;

    /// <summary>The fetches of each tile's slowest pixel, as a mean over the tiles that show relief.</summary>
    /// <param name="fetches">Each pixel's count, or NaN where it shows none.</param>
    public static double Of(PixelImage<float> fetches) => Of(fetches,
        from row in Enumerable.Range(0, (fetches.Height + TileHeight - 1) / TileHeight)
        from column in Enumerable.Range(0, (fetches.Width + TileWidth - 1) / TileWidth)
        select (column * TileWidth, row * TileHeight));

    /// <summary>The same over the tiles with these top left corners.</summary>
    public static double Of(PixelImage<float> fetches, IEnumerable<(int X, int Y)> corners) =>
        corners.Select(corner => Slowest(fetches, corner.X, corner.Y)).Where(most => most >= 0).DefaultIfEmpty().Average();

    // -1 for a tile without relief. NaN is never the greater.
    private static double Slowest(PixelImage<float> fetches, int left, int top)
    {
        float most = -1;
        for (int y = top; y < Math.Min(top + TileHeight, fetches.Height); y++)
        {
            for (int x = left; x < Math.Min(left + TileWidth, fetches.Width); x++)
            {
                float count = fetches[x, y][0];
                if (count > most)
                {
                    most = count;
                }
            }
        }

        return most;
    }
}
