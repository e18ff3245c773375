using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>Looks for the faults of height maps that show in relief.</summary>
internal static class HeightChecks
{
    // Below half the range a whole bit of precision is lost, and the depth misleads by a factor of two.
    private const float NarrowRange = 0.5f;

    // The share of texels on terraces from which they catch the eye.
    private const double VisibleTerraceShare = 0.1;

    // With fewer levels a map is pixel art, whose steps are meant. With more, it has more than 8 bits.
    private const int MinTerracedLevels = 16, MaxTerracedLevels = 256;

    // In texels.
    private const int MinTerraceLength = 2;

    // At most this many rows, and as many columns, are searched for terraces.
    private const int MaxLinesSearched = 512;

    // A seam's mean step is more than this many times the largest inside the map, plus this share of the heights' range.
    private const double SeamStepRatio = 1.5, SeamRangeShare = 0.01;

    /// <param name="material">The material, with its edge mode and depth as they will be drawn.</param>
    /// <param name="loaded">How it was loaded, unless it is built in or a model's own.</param>
    public static IEnumerable<Finding> Run(Material material, LoadedMaterial? loaded)
    {
        HeightField heights = material.Height;
        if (heights.Top == heights.Bottom)
        {
            return [new Finding(
                "flat",
                "There is no relief: the height is the same everywhere.",
                "Name a height map, and its channel if need be, with `height: FILE[:CHANNEL]`.")];
        }

        List<Finding?> findings = [DepthAllowsForRange(loaded) ? null : CheckRange(heights), CheckTerracing(heights)];

        // A model's own height map has no source here. It is usually an atlas, which is not meant to tile.
        if (loaded?[MapRole.Height] is MapSource source)
        {
            findings.Add(CheckCompression(source.File.Header));
            findings.Add(material.Edges == EdgeMode.Wrap ? CheckSeams(heights) : null);
            findings.Add(CheckName(source.File, loaded.Detection));
        }

        return findings.OfType<Finding>();
    }

    /// <summary>The number of different heights. A header does not tell: 8 bits are often saved as 16.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Levels(HeightField heights)
    {
        var used = new bool[ushort.MaxValue + 1];
        foreach (ushort sample in heights.Samples)
        {
            used[sample] = true;
        }

        return used.AsSpan().Count(true);
    }

    public static bool IsNarrow(HeightField heights) => heights.Top - heights.Bottom < NarrowRange;

    /// <summary>
    /// Whether the depth was measured on these heights, or is their standard's. The relief is then as deep as it was meant to be,
    /// however little of the range it uses.
    /// </summary>
    public static bool DepthAllowsForRange(LoadedMaterial? loaded) => loaded?.Detection.Depth.Evidence switch
    {
        Evidence.Name => true,
        Evidence.Measured => loaded.Detection.Depth.Value < ConventionDetector.MaxDepth,
        _ => false,
    };

    private static Finding? CheckRange(HeightField heights)
    {
        float range = heights.Top - heights.Bottom;
        return !IsNarrow(heights) ? null : new Finding(
            "narrow-range",
            Invariant($"The heights span only {heights.Bottom:0.00#} to {heights.Top:0.00#}, a narrow range, ")
                + Invariant($"so the relief is {range * 100:G2}% of `depth`."),
            "Raise `depth` for deeper relief, or export the map stretched to the full range for more precision.");
    }

    private static Finding? CheckTerracing(HeightField heights)
    {
        int levels = Levels(heights);
        if (levels is < MinTerracedLevels or > MaxTerracedLevels)
        {
            return null;
        }

        // In samples. It lies halfway between a step of one level and a step of two.
        double maxStep = 1.5 * ushort.MaxValue * (heights.Top - heights.Bottom) / (levels - 1);
        double share = Math.Max(
            TerracedShare(heights.Samples, Lines.Rows(heights), maxStep),
            TerracedShare(heights.Samples, Lines.Columns(heights), maxStep));
        return share < VisibleTerraceShare ? null : new Finding(
            "terracing",
            Invariant($"The height has only 8-bit precision, and {share * 100:0}% of it lies on flat terraces, ")
                + "which show as contour lines close up.",
            "Download or export the height as a 16-bit PNG or TIFF, or as EXR. Converting this file does not help.");
    }

    private static Finding? CheckCompression(ImageHeader header) => !header.Lossy ? null : new Finding(
        "compression-noise",
        $"The height is stored as lossy {header.Format}, whose noise becomes bumps and ripples along sharp edges.",
        "Download or export the height losslessly, as PNG or TIFF.");

    private static Finding? CheckSeams(HeightField heights)
    {
        (long[] columnSteps, long[] rowSteps) = SumSteps(heights);
        double visibleStep = SeamRangeShare * ushort.MaxValue * (heights.Top - heights.Bottom);
        List<string> edges = [];
        if (IsSeam(columnSteps, visibleStep * heights.Height))
        {
            edges.Add("left and right");
        }

        if (IsSeam(rowSteps, visibleStep * heights.Width))
        {
            edges.Add("top and bottom");
        }

        return edges.Count == 0 ? null : new Finding(
            "seam",
            $"The {string.Join(" edges, and the ", edges)} edges do not tile, so a wall stands where the map repeats.",
            "Use `edges: clamp` or `edges: discard` for a single tile, or make the map seamless.");
    }

    private static Finding? CheckName(SourceFile file, Detection detection)
    {
        bool isUnconfirmedDepth = detection.Polarity.Evidence == Evidence.Assumed && MapNames.Parse(file).SaysDepth;
        return !isUnconfirmedDepth ? null : new Finding(
            "named-depth",
            "The file is named as a depth map, but no normal map confirms it, so white is taken as high.",
            "If the relief looks inside out, use `polarity: depth`.");
    }

    /// <summary>
    /// The share of texels on terraces: flat runs that a slope enters and leaves by single levels, in the same direction.
    /// <code>
    ///          ┌────            ┌────┐
    ///     ┌────┘ a terrace   ───┘    └───  a ridge, which is not one
    /// ────┘
    /// </code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TerracedShare(ReadOnlySpan<ushort> samples, Lines lines, double maxStep)
    {
        long terraced = 0, searched = 0;
        for (int line = 0; line < lines.Count; line += lines.Count / MaxLinesSearched + 1)
        {
            int runStart = 0;
            int entryDirection = 0;
            for (int i = 1; i < lines.Length; i++)
            {
                int at = line * lines.LineStride + i * lines.TexelStride;
                int step = samples[at] - samples[at - lines.TexelStride];
                if (step == 0)
                {
                    continue;
                }

                int runLength = i - runStart;
                int exitDirection = Math.Abs(step) <= maxStep ? Math.Sign(step) : 0;
                if (runLength >= MinTerraceLength && exitDirection != 0 && exitDirection == entryDirection)
                {
                    terraced += runLength;
                }

                runStart = i;
                entryDirection = exitDirection;
            }

            searched += lines.Length;
        }

        return (double)terraced / searched;
    }

    /// <summary>The total difference of each column and each row from the one before it. The first follows the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (long[] Columns, long[] Rows) SumSteps(HeightField heights)
    {
        (int width, int height) = (heights.Width, heights.Height);
        var columns = new long[width];
        var rows = new long[height];
        for (int y = 0; y < height; y++)
        {
            ReadOnlySpan<ushort> row = heights.Samples.Slice(y * width, width);
            ReadOnlySpan<ushort> above = heights.Samples.Slice((y + height - 1) % height * width, width);
            int left = row[^1];
            for (int x = 0; x < width; x++)
            {
                columns[x] += Math.Abs(row[x] - left);
                rows[y] += Math.Abs(row[x] - above[x]);
                left = row[x];
            }
        }

        return (columns, rows);
    }

    /// <summary>
    /// Whether the step across the border is well above the largest step inside the map. The mean step would not do, because
    /// bricks whose joint lies on the border tile perfectly.
    /// </summary>
    private static bool IsSeam(long[] steps, double margin) =>
        steps.Length > 1 && steps[0] > SeamStepRatio * steps.Skip(1).Max() + margin;

    /// <summary>A height field's rows or columns, as strides through its samples.</summary>
    private readonly record struct Lines(int Count, int Length, int LineStride, int TexelStride)
    {
        public static Lines Rows(HeightField field) => new(field.Height, field.Width, LineStride: field.Width, TexelStride: 1);

        public static Lines Columns(HeightField field) => new(field.Width, field.Height, LineStride: 1, TexelStride: field.Width);
    }
}
