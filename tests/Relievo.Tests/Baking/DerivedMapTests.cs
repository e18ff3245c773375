namespace Relievo.Tests;

public sealed class DerivedMapTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RampHasItsClosedFormNormalToTheLastTexel(bool greenUp)
    {
        // Over one texel it rises 0.5 texels to the right and 0.25 down the image, so its normal leans left and up.
        HeightField ramp = TestFields.Of(40, 25, (x, y) => 1000 * x + 500 * y);
        PixelImage<byte> normals = NormalBaker.Bake(ramp, EdgeMode.Clamp, 0.5f * 65535 / (1000 * 40), greenUp);
        var expected = Vector3.Normalize(new Vector3(-0.5f, greenUp ? 0.25f : -0.25f, 1));
        Assert.All(normals.Samples.Chunk(3), texel =>
            Assert.InRange(
                Vector3.Distance(expected, new Vector3(texel[0], texel[1], texel[2]) / 127.5f - Vector3.One), 0, 0.007));
    }

    [Fact]
    public void AlphaKeepsAllSixteenBitsOfTheHeight()
    {
        HeightField field = TestFields.Create("narrow");
        Assert.Equal(field.Samples.ToArray(),
            NormalBaker.BakeWithHeight(field, EdgeMode.Wrap, 0.05f).Samples.Chunk(4).Select(texel => texel[3]));
    }

    [Theory]
    [InlineData("hills 300x173", EdgeMode.Wrap)]
    [InlineData("steps", EdgeMode.Wrap)]
    [InlineData("steps", EdgeMode.Clamp)]
    public void OcclusionIsTheShareOfExactRaysThatEscape(string name, EdgeMode edges)
    {
        const float Depth = 0.12f;
        HeightField field = TestFields.Create(name);
        (PixelImage<byte> baked, var tracer, var random) =
            (OcclusionBaker.Bake(field, edges, Depth), new ReliefTracer(field, edges), new Random(1));
        (var rays, var blocked) = (new ReliefRay[1024], new bool[1024]);
        (double Baked, double Traced)[] texels = [.. Enumerable.Range(0, 200).Select(_ =>
        {
            (int x, int y) = (random.Next(field.Width), random.Next(field.Height));
            var start = new Vector3(
                (x + 0.5f) / field.Width, (y + 0.5f) / field.Height, field.Texel(x, y, edges) / 65535f + 1e-4f);
            for (int i = 0; i < rays.Length; i++)
            {
                // A cosine-weighted spiral of directions, in texels that are square.
                (float sineSquared, (float sine, float cosine)) = ((i + 0.5f) / rays.Length, float.SinCos(2.399963f * i));
                float run = Depth * MathF.Sqrt(sineSquared / (1 - sineSquared));
                rays[i] = new ReliefRay(start, new Vector3(run * cosine, run * sine * field.Width / field.Height, 1));
            }

            tracer.IsOccluded(rays, blocked);
            return (baked[x, y][0] / 255.0, blocked.Average(isBlocked => isBlocked ? 0.0 : 1));
        })];
        Assert.InRange(texels.Average(texel => texel.Traced), 0.4, 0.9);
        Assert.InRange(texels.Average(texel => Math.Abs(texel.Baked - texel.Traced)), 0, 0.02);
    }

    [Fact]
    public void MapsTile()
    {
        // Moving the heights round the seam moves the maps with them.
        HeightField field = TestFields.Noise(531, 70);
        HeightField moved = TestFields.Of(531, 70, (x, y) => field.Texel(x + 200, y + 31, EdgeMode.Wrap));
        foreach (Func<HeightField, PixelImage<byte>> bake in (Func<HeightField, PixelImage<byte>>[])
            [heights => NormalBaker.Bake(heights, EdgeMode.Wrap, 0.01f),
                heights => OcclusionBaker.Bake(heights, EdgeMode.Wrap, 0.01f)])
        {
            (PixelImage<byte> first, PixelImage<byte> second) = (bake(field), bake(moved));
            Assert.DoesNotContain(
                first.Pixels(), at => !second[at.X, at.Y].SequenceEqual(first[(at.X + 200) % 531, (at.Y + 31) % 70]));
        }
    }

    [Theory]
    [InlineData("1x1", 0.05f)]
    [InlineData("white", 0.05f)]
    [InlineData("1x7", 0)]
    [InlineData("37x1", 0)]
    public void FlatSurfaceIsOpenAndFacesOutward(string name, float depth)
    {
        HeightField field = TestFields.Create(name);
        Assert.All(OcclusionBaker.Bake(field, EdgeMode.Clamp, depth).Samples, open => Assert.Equal(255, open));
        Assert.All(NormalBaker.Bake(field, EdgeMode.Wrap, depth).Samples.Chunk(3), texel => Assert.Equal([128, 128, 255], texel));
    }
}
