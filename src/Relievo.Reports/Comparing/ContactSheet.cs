namespace Relievo.Reports;

/// <summary>A comparison as one picture: a labelled tile for each setting, with its error map on the right half.</summary>
internal static class ContactSheet
{
    private const int Columns = 3, Gap = 16, CaptionHeight = 52, HeadHeight = 60;
    private const int TileWidth = 520, MostTileHeight = 520;
    private const byte Background = 22, Ink = 240, Faint = 165;

    public static PixelImage<byte> Draw(Comparison comparison)
    {
        RenderSettings settings = comparison.Settings;
        double scale = Math.Min((double)TileWidth / settings.Width, (double)MostTileHeight / settings.Height);
        int width = Math.Max(1, (int)(settings.Width * scale)), height = Math.Max(1, (int)(settings.Height * scale));
        Measurement[] rows = [.. comparison.Silhouettes, .. comparison.Techniques];
        int pitch = height + CaptionHeight + Gap;
        var sheet = new PixelImage<byte>(
            Gap + Columns * (TileWidth + Gap), Gap + HeadHeight + (rows.Length + Columns - 1) / Columns * pitch, 3);
        sheet.Samples.AsSpan().Fill(Background);

        string key = "left of each tile: the picture. right: its wrong pixels, from red to yellow."
            + (comparison.IsSoftware ? " gpu cost: estimated shader instructions." : "");
        const string Labels =
            "after a name: its layers, or for cone its tolerance in texels, or for exact how it skips empty space.";
        StrokeFont.Write(sheet, new Vector2(Gap, Gap + 16), 13, Faint, key);
        StrokeFont.Write(sheet, new Vector2(Gap, Gap + 40), 13, Faint, Labels);
        Parallel.For(0, rows.Length, i =>
        {
            Measurement row = rows[i];
            TexelRegion tile = new(Gap + i % Columns * (TileWidth + Gap), Gap + HeadHeight + i / Columns * pitch, width, height);

            // The outline is the point of a silhouette, so those tiles stay whole.
            Paste(sheet, tile, row.Pictures!, row.WrongOutlinePixels is null ? width / 2 : width);
            string title = row == comparison.Cheapest ? $"{row.Label} (advised)" : row.Label;
            string figures = ComparisonText.Figures(comparison, row).ToLowerInvariant();
            StrokeFont.Write(sheet, new Vector2(tile.X, tile.Y + height + 25), 16, Ink, title);
            StrokeFont.Write(sheet, new Vector2(tile.X, tile.Y + height + 47), 12, Faint, figures);
        });
        return sheet;
    }

    /// <summary>
    /// Each pixel of the tile is the mean of those that it covers: of the picture, and from a column on of the errors.
    /// </summary>
    private static void Paste(PixelImage<byte> sheet, TexelRegion tile, MeasuredPictures pictures, int split)
    {
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x++)
            {
                PixelImage<byte> source = x < split ? pictures.Shaded : pictures.Errors;
                Vector3 mean = Mean(source, Cover(x, tile.Width, source.Width), Cover(y, tile.Height, source.Height));
                for (int channel = 0; channel < 3; channel++)
                {
                    sheet[tile.X + x, tile.Y + y][channel] = (byte)(mean[channel] + 0.5f);
                }
            }
        }

        static (int First, int End) Cover(int index, int count, int sourceCount) =>
            (index * sourceCount / count, ((index + 1) * sourceCount + count - 1) / count);
    }

    private static Vector3 Mean(PixelImage<byte> picture, (int First, int End) columns, (int First, int End) rows)
    {
        Vector3 sum = default;
        for (int y = rows.First; y < rows.End; y++)
        {
            for (int x = columns.First; x < columns.End; x++)
            {
                Span<byte> pixel = picture[x, y];
                sum += new Vector3(pixel[0], pixel[1], pixel[2]);
            }
        }

        return sum / ((columns.End - columns.First) * (rows.End - rows.First));
    }
}
