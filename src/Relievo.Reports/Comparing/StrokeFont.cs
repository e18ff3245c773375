namespace Relievo.Reports;

/// <summary>
/// Writes labels on a picture with a pen, so that no font has to be found or shipped. Lower case and digits only.
/// </summary>
internal static class StrokeFont
{
    // A point is two hexadecimal digits, x then y, on a grid with the baseline at 3, small letters up to 9 and tall ones up to C.
    // A point after ~ bends the stroke as a quadratic Bézier curve's control, and | lifts the pen.
    private const string Bowl = "39 ~09 06 ~03 33 ~63 66 ~69 39|", Arch = "06 ~09 39 ~69 66 63|";
    private const int Baseline = 3, TallHeight = 9, CurveSegments = 5;
    private const float Narrowing = 0.85f, Spacing = 2.4f, SpaceWidth = 3.6f, PenRadius = 0.55f;

    private static readonly Dictionary<char, (Vector2 From, Vector2 To)[]> Glyphs = new Dictionary<char, string>
    {
        ['a'] = Bowl + "69 63",
        ['b'] = Bowl + "0C 03",
        ['c'] = "59 39 ~09 06 ~03 33 53",
        ['d'] = Bowl + "6C 63",
        ['e'] = "06 66 ~69 39 ~09 06 ~03 33 53",
        ['f'] = "4C ~1C 1A 13|09 49",
        ['g'] = Bowl + "69 63 ~60 30 10",
        ['h'] = Arch + "0C 03",
        ['i'] = "09 03|0C 0C",
        ['j'] = "19 12 ~10 00|1C 1C",
        ['k'] = "0C 03|59 05|26 53",
        ['l'] = "0C 05 ~03 23",
        ['m'] = "09 03|07 ~09 29 ~49 47 43|47 ~49 69 ~89 87 83",
        ['n'] = Arch + "09 03",
        ['o'] = Bowl,
        ['p'] = Bowl + "09 00",
        ['q'] = Bowl + "69 60",
        ['r'] = "09 03|06 ~09 49",
        ['s'] = "59 29 ~09 08 ~06 36 ~56 54 ~53 33 03",
        ['t'] = "1B 15 ~13 43|09 49",
        ['u'] = "09 06 ~03 33 ~63 66|69 63",
        ['v'] = "09 33 69",
        ['w'] = "09 23 49 63 89",
        ['x'] = "09 63|03 69",
        ['y'] = "09 33|69 33 ~20 00",
        ['z'] = "09 59 03 53",
        ['0'] = "3C ~0C 09 06 ~03 33 ~63 66 69 ~6C 3C",
        ['1'] = "0A 3C 33",
        ['2'] = "0A ~0C 3C ~6C 6A ~68 46 03 63",
        ['3'] = "0C 6C 28 38 ~68 66 ~63 33 ~13 04",
        ['4'] = "53 5C 05 75",
        ['5'] = "6C 1C 08 38 ~68 66 ~63 33 ~13 04",
        ['6'] = "5C ~0C 06 ~03 33 ~63 66 ~68 38 ~08 06",
        ['7'] = "0C 6C 23",
        ['8'] = "38 ~08 0A ~0C 3C ~6C 6A ~68 38 ~08 05 ~03 33 ~63 65 ~68 38",
        ['9'] = "13 ~63 69 ~6C 3C ~0C 09 ~07 37 ~67 69",
        ['.'] = "03 03",
        [','] = "14 02",
        [':'] = "03 03|08 08",
        ['-'] = "06 36",
        ['('] = "3D ~0B 07 ~03 31",
        [')'] = "0D ~3B 37 ~33 01",
        ['%'] = "13 9C|2C ~0C 0A ~08 28 ~48 4A ~4C 2C|87 ~67 65 ~63 83 ~A3 A5 ~A7 87",
    }.ToDictionary(glyph => glyph.Key, glyph =>
        glyph.Value.Split('|', StringSplitOptions.RemoveEmptyEntries).SelectMany(Trace).ToArray());

    /// <param name="picture">Is written on. What does not fit is cut off.</param>
    /// <param name="start">The left end of the baseline, in pixels.</param>
    /// <param name="height">Of a digit, in pixels.</param>
    /// <param name="grey">The ink.</param>
    /// <param name="text">Characters without a glyph leave a space.</param>
    public static void Write(PixelImage<byte> picture, Vector2 start, float height, byte grey, string text)
    {
        float unit = height / TallHeight;
        foreach (char character in text)
        {
            if (!Glyphs.TryGetValue(character, out (Vector2 From, Vector2 To)[]? strokes))
            {
                start.X += SpaceWidth * unit;
                continue;
            }

            float advance = (strokes.Max(stroke => Math.Max(stroke.From.X, stroke.To.X)) + Spacing) * unit;
            int bottom = Math.Min(picture.Height, (int)(start.Y + (Baseline + 2) * unit));
            for (int y = Math.Max(0, (int)(start.Y - height - 3 * unit)); y < bottom; y++)
            {
                for (int x = Math.Max(0, (int)(start.X - 2 * unit)); x < Math.Min(picture.Width, start.X + advance); x++)
                {
                    Vector2 point = new Vector2(x + 0.5f - start.X, start.Y - y - 0.5f) / unit;
                    float cover = Math.Clamp((PenRadius - strokes.Min(stroke => Distance(point, stroke))) * unit + 0.5f, 0, 1);
                    foreach (ref byte sample in picture[x, y])
                    {
                        sample = (byte)(float.Lerp(sample, grey, cover) + 0.5f);
                    }
                }
            }

            start.X += advance;
        }
    }

    private static IEnumerable<(Vector2, Vector2)> Trace(string stroke)
    {
        string[] words = stroke.Split(' ');
        int[] codes = Array.ConvertAll(words, word => Convert.ToInt32(word.TrimStart('~'), 16));
        Vector2 At(int i) => new(codes[i] / 16 * Narrowing, codes[i] % 16 - Baseline);
        List<Vector2> points = [];
        for (int i = 0; i < words.Length; i++)
        {
            if (words[i][0] != '~')
            {
                points.Add(At(i));
                continue;
            }

            // De Casteljau's construction, between the points on either side of the control point.
            for (int segment = 1; segment < CurveSegments; segment++)
            {
                float t = (float)segment / CurveSegments;
                points.Add(Vector2.Lerp(Vector2.Lerp(At(i - 1), At(i), t), Vector2.Lerp(At(i), At(i + 1), t), t));
            }
        }

        return points.Zip(points.Skip(1));
    }

    private static float Distance(Vector2 point, (Vector2 From, Vector2 To) stroke)
    {
        Vector2 along = stroke.To - stroke.From;
        float t = Vector2.Dot(point - stroke.From, along) / Math.Max(along.LengthSquared(), float.Epsilon);
        return Vector2.Distance(point, stroke.From + along * Math.Clamp(t, 0, 1));
    }
}
