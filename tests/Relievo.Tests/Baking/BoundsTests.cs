namespace Relievo.Tests;

public sealed class BoundsTests
{
    public static MatrixTheoryData<string, EdgeMode> FieldsAndEdges => ReliefTracerTests.FieldsAndEdges;

    [Theory]
    [MemberData(nameof(FieldsAndEdges))]
    public void StoredConesStayAboveTheSurface(string name, EdgeMode edges) =>
        AssertConservative(TestFields.Create(name), edges, 1);

    [Fact]
    public void LongConesOfALargeMapClearSpikesFarAhead()
    {
        var random = new Random(7);
        AssertConservative(TestFields.Of(2100, 90, (_, _) => random.Next(400) == 0 ? random.Next(65536) : 0), EdgeMode.Wrap, 5);
    }

    [Fact]
    public void ConesDoNotDependOnTheNumberOfThreads()
    {
        HeightField field = TestFields.Create("hills 300x173");
        Assert.Equal(ConeBaker.Bake(field, EdgeMode.Wrap).Image.Samples,
            ConeBaker.Bake(field, EdgeMode.Wrap, new ParallelOptions { MaxDegreeOfParallelism = 1 }).Image.Samples);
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

    // Follows rays through each gate: the beam's two edges and one between them. The bytes are read as the format defines them.
    private static void AssertConservative(HeightField field, EdgeMode edges, int gateStep)
    {
        (ConeMap map, Random random) = (ConeBaker.Bake(field, edges), new Random(9));
        (double bottom, double range) = (field.Bottom, (double)field.Top - field.Bottom);
        for (int index = 0; index < 8; index++)
        {
            var octant = new Octant(index >= 4, (index & 1) != 0, (index & 2) != 0);
            (int length, int breadth) = octant.AlongV ? (field.Height, field.Width) : (field.Width, field.Height);
            (int first, int stationStride, int gateStride) = map.Tile(octant);
            for (int station = 0; 4 * station < length; station++)
            {
                for (int gate = station % gateStep; 2 * gate < breadth; gate += gateStep)
                {
                    Span<byte> pixel = map.Image.Samples.AsSpan(first + station * stationStride + gate * gateStride, 3);
                    (double r, double g, double b) = (pixel[0] / 255.0, pixel[1] / 255.0, pixel[2] / 255.0);
                    foreach ((double entry, double drift) in (ReadOnlySpan<(double, double)>)
                        [(0, 0), (2, 1), (random.Next(5) / 2.0, random.NextDouble())])
                    {
                        for (double k = 0; k <= map.Reach; k += k < 8 ? 0.5 : 1)
                        {
                            double profile = bottom + range * (k <= 5 ? double.Lerp(r, g, k / 5) : g + b * b * (k - 5));
                            double surface = Surface(octant, 4 * station + k, 2 * gate + entry + drift * k);
                            if (surface > profile + GridRay.Clearance / 65535)
                            {
                                Assert.Fail($"{octant}, station {station}, gate {gate}: {surface} > {profile} after {k} cells.");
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
