namespace Relievo.Tests;

public sealed class BoundsTests
{
    public static MatrixTheoryData<string, EdgeMode> FieldsAndEdges => ReliefTracerTests.FieldsAndEdges;

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void StoredBeamsStayAboveTheSurface(string name, EdgeMode edges) =>
        AssertConservative(TestFields.Create(name), edges, 1);

    [Fact]
    public void LongBeamsOfALargeMapClearSpikesFarAhead()
    {
        var random = new Random(7);
        AssertConservative(TestFields.Of(2100, 90, (_, _) => random.Next(400) == 0 ? random.Next(65536) : 0), EdgeMode.Wrap, 5);
    }

    [Fact]
    public void BeamsDoNotDependOnTheNumberOfThreads()
    {
        HeightField field = TestFields.Create("hills 300x173");
        Assert.Equal(BeamBaker.Bake(field, EdgeMode.Wrap).Image.Samples,
            BeamBaker.Bake(field, EdgeMode.Wrap, new ParallelOptions { MaxDegreeOfParallelism = 1 }).Image.Samples);
    }

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void EachConeClearsEveryTexelOfItsSectorAndIsNotMuchSteeper(string name, EdgeMode edges)
    {
        (HeightField field, Random random) = (TestFields.Create(name), new Random(6));
        PixelImage<byte> cones = ConeMap.Bake(field, edges);
        int reach = Math.Max(field.Width, field.Height);
        for (int i = 0; i < 12; i++)
        {
            (int x, int y, int sector) = (random.Next(field.Width), random.Next(field.Height), i % 3);
            (double needed, double nearby) = (0, 0);
            for (int v = y - 2 * reach; v <= y + 2 * reach; v++)
            {
                for (int u = x - 2 * reach; u <= x + 2 * reach; u++)
                {
                    (int column, int row) =
                        (HeightField.Address(u, field.Width, edges), HeightField.Address(v, field.Height, edges));
                    double slope = (cones[column, row][0] - cones[x, y][0]) / 255.0 / Math.Max(double.Hypot(u - x, v - y), 1);
                    double cosine = Math.Cos(Math.Atan2(v - y, u - x) - sector * Math.Tau / 3);
                    needed = cosine >= 0.5 ? Math.Max(needed, slope) : needed;

                    // A cone also keeps half of the rise from its neighbours behind.
                    bool isNeighbour = Math.Max(Math.Abs(u - x), Math.Abs(v - y)) == 1;
                    nearby = Math.Max(nearby, cosine >= -0.35 ? slope : isNeighbour ? -slope / 2 : 0);
                }
            }

            // Its root is also at least half of each neighbour's.
            double most = Math.Max(255 * Math.Sqrt(1.7 * nearby), Enumerable.Range(0, 9).Max(n => cones[
                HeightField.Address(x + n % 3 - 1, field.Width, edges),
                HeightField.Address(y + n / 3 - 1, field.Height, edges)][1 + sector]) / 2.0);
            Assert.InRange(cones[x, y][1 + sector], 255 * Math.Sqrt(needed) - 0.01, most + 1);
        }
    }

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void PyramidHoldsEachBlocksHighestCornerAfterUpdates(string name, EdgeMode edges)
    {
        (HeightField field, Random random) = (TestFields.Create(name), new Random(8));
        var pyramid = new MaxPyramid(field, edges);
        for (int i = 0; i < 20; i++)
        {
            TestFields.Scribble(field, random);
            pyramid.Refresh(field.ChangesSince(i).Single());
        }

        for (int level = 1, span = 2; level <= pyramid.TopLevel; level++, span *= 2)
        {
            for (int y = 0; y < field.Height; y += span)
            {
                for (int x = 0; x < field.Width; x += span)
                {
                    int highest = Enumerable.Range(x, Math.Min(span, field.Width - x) + 1).Max(column =>
                        Enumerable.Range(y, Math.Min(span, field.Height - y) + 1).Max(row => field.Texel(column, row, edges)));
                    Assert.Equal(highest, pyramid.Maxima[(pyramid.FirstRow(level) + y / span) * pyramid.Width + x / span]);
                }
            }
        }
    }

    [Theory]
    [InlineData(128)]
    [InlineData(2048)]
    public void UpdateRewritesAsLittleOfALargePyramidAsOfASmallOne(int size)
    {
        int rewritten = 0;
        new MaxPyramid(new HeightField(size, size, new ushort[size * size]), EdgeMode.Wrap)
            .Refresh(new TexelRegion(50, 50, 32, 32), part => rewritten += part.Width * part.Height);
        Assert.InRange(rewritten, 32 * 32 / 4, 32 * 32 / 2);
    }

    // Follows rays through each opening: the beam's edges and one between them. The bytes are read as the format defines them.
    private static void AssertConservative(HeightField field, EdgeMode edges, int openingStep)
    {
        (BeamMap map, Random random) = (BeamBaker.Bake(field, edges), new Random(9));
        (double bottom, double range) = (field.Bottom, (double)field.Top - field.Bottom);
        for (int index = 0; index < 8; index++)
        {
            var octant = new Octant(index >= 4, (index & 1) != 0, (index & 2) != 0);
            (int length, int breadth) = octant.AlongV ? (field.Height, field.Width) : (field.Width, field.Height);
            (int first, int sectionStride, int openingStride) = map.Tile(octant);
            for (int section = 0; 4 * section < length; section++)
            {
                for (int opening = section % openingStep; 2 * opening < breadth; opening += openingStep)
                {
                    Span<byte> pixel = map.Image.Samples.AsSpan(first + section * sectionStride + opening * openingStride, 3);
                    (double r, double g, double b) = (pixel[0] / 255.0, pixel[1] / 255.0, pixel[2] / 255.0);
                    foreach ((double entry, double drift) in (ReadOnlySpan<(double, double)>)
                        [(0, 0), (0, 1), (2, 0), (2, 1), (random.Next(5) / 2.0, random.NextDouble())])
                    {
                        for (double k = 0; k <= map.Reach + 8; k += k < 8 ? 0.25 : k < 64 ? 1 : 3)
                        {
                            double profile = bottom + range * (k <= 5 ? double.Lerp(r, g, k / 5) : g + b * b * (k - 5));
                            double surface = Surface(octant, 4 * section + k, 2 * opening + entry + drift * (k - 2));
                            if (surface > profile + GridRay.Clearance / 65535)
                            {
                                Assert.Fail(
                                    $"{octant}, section {section}, opening {opening}: {surface} > {profile} after {k} cells.");
                            }
                        }
                    }
                }
            }
        }

        double Surface(Octant octant, double along, double across)
        {
            (double x, double y) = octant.AlongV ? (across, along) : (along, across);
            (double u, double v) = ((x + 0.5) / field.Width, (y + 0.5) / field.Height);
            return BruteForce.Surface(field, edges, octant.BackwardU ? 1 - u : u, octant.BackwardV ? 1 - v : v);
        }
    }
}
