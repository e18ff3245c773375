using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Relievo.Assets;

/// <summary>Looks for the faults of height maps that show in relief.</summary>
internal static class HeightChecks
{
    // Below half the range a whole bit of precision is lost, and --depth misleads by a factor of two.
    private const float NarrowRange = 0.5f;

    // The share of texels on terraces from which they catch the eye.
    private const double VisibleTerraces = 0.1;

    /// <param name="material">The material, with its edge mode and depth as they will be drawn.</param>
    /// <param name="loaded">How it was loaded, unless it is built in or a model's own.</param>
    public static IEnumerable<Finding> Run(Material material, LoadedMaterial? loaded)
    {
        MapSource? source = loaded?[MapRole.Height];
        HeightField heights = material.Height;
        float range = heights.Top - heights.Bottom;
        if (range == 0)
        {
            yield return new("flat", "There is no relief: the height is the same everywhere.",
                "Name a height map, and its channel if need be, with `height: FILE[:CHANNEL]`.");
            yield break;
        }

        if (range < NarrowRange)
        {
            yield return new(
                "narrow-range",
                Invariant($"The heights span only {heights.Bottom:0.00#} to {heights.Top:0.00#}, a narrow range, ")
                    + Invariant($"so the relief is {range * 100:G2}% of `depth`."),
                "Raise `depth` for deeper relief, or export the map stretched to the full range for more precision.");
        }

        if (TerracedShare(heights) is >= VisibleTerraces and double share)
        {
            yield return new(
                "terracing",
                Invariant($"The height has only 8-bit precision, and {share * 100:0}% of it lies on flat terraces, ")
                    + "which show as contour lines close up.",
                "Download or export the height as a 16-bit PNG or TIFF, or as EXR. Converting this file does not help.");
        }

        if (source?.File.Header is { Lossy: true } header)
        {
            yield return new(
                "compression-noise",
                $"The height is stored as lossy {header.Format}, whose noise becomes bumps and ripples along sharp edges.",
                "Download or export the height losslessly, as PNG or TIFF.");
        }

        // A model's own height map is usually an atlas, which is not meant to tile.
        bool repeats = source is not null && material.Edges == EdgeMode.Wrap;
        string[] seams = [.. new[] { (Sides: "left and right", Across: true), (Sides: "top and bottom", Across: false) }
            .Where(edge => repeats && HasSeam(heights, edge.Across)).Select(edge => edge.Sides)];
        if (seams.Length > 0)
        {
            yield return new(
                "seam",
                $"The {string.Join(" edges, and the ", seams)} edges do not tile, so a wall stands where the map repeats.",
                "Use `edges: clamp` or `edges: discard` for a single tile, or make the map seamless.");
        }

        if (source is not null && loaded!.Detection.Polarity.Evidence == Evidence.Assumed
            && MapNames.Reading(source.File).SaysDepth)
        {
            yield return new(
                "named-depth",
                "The file is named as a depth map, but no normal map confirms it, so white is taken as high.",
                "If the relief looks inside out, use `polarity: depth`.");
        }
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

    /// <summary>
    /// The share of texels on level runs that a slope climbs onto and off again by single levels, along rows or along columns.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double TerracedShare(HeightField heights)
    {
        const int ShortestTerrace = 2, MostLines = 512;
        ReadOnlySpan<ushort> samples = heights.Samples;

        // The few levels of pixel art are steps by design.
        int levels = Levels(heights);
        if (levels is < 16 or > 256)
        {
            return 0;
        }

        double oneLevel = 1.5 * 65535 * (heights.Top - heights.Bottom) / (levels - 1), most = 0;
        foreach ((int lines, int length, int lineStride, int stride) in Directions(heights))
        {
            long terraced = 0, seen = 0;
            for (int line = 0; line < lines; line += lines / MostLines + 1, seen += length)
            {
                for (int i = 1, run = 1, entry = 0; i < length; i++, run++)
                {
                    int at = line * lineStride + i * stride, step = samples[at] - samples[at - stride];
                    if (step != 0)
                    {
                        int exit = Math.Abs(step) <= oneLevel ? Math.Sign(step) : 0;
                        terraced += run >= ShortestTerrace && exit != 0 && exit == entry ? run : 0;
                        (run, entry) = (0, exit);
                    }
                }
            }

            most = Math.Max(most, (double)terraced / seen);
        }

        return most;
    }

    /// <summary>
    /// Whether the step from the last column to the first (or row) is well above that between any two neighbours. The mean
    /// step would not do: bricks whose joint lies on the border tile perfectly.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool HasSeam(HeightField heights, bool across)
    {
        ReadOnlySpan<ushort> samples = heights.Samples;
        (int width, int height) = (heights.Width, heights.Height);
        var steps = new long[across ? width : height];
        for (int y = 0; y < height; y++)
        {
            for (int x = 0; x < width; x++)
            {
                int previous = across ? y * width + (x == 0 ? width : x) - 1 : ((y == 0 ? height : y) - 1) * width + x;
                steps[across ? x : y] += Math.Abs(samples[y * width + x] - samples[previous]);
            }
        }

        double visible = 0.01 * 65535 * (heights.Top - heights.Bottom) * (across ? height : width);
        return steps.Length > 1 && steps[0] > 1.5 * steps.Skip(1).Max() + visible;
    }

    private static (int Lines, int Length, int LineStride, int Stride)[] Directions(HeightField heights) =>
        [(heights.Height, heights.Width, heights.Width, 1), (heights.Width, heights.Height, 1, heights.Width)];
}
