using Relievo.Assets;

namespace Relievo.Tests;

public class OpenExrTests
{
    private const string Signed = "--subc 0.3 --mulc 9";

    private static readonly string[] Codecs = ["none", "rle", "zips", "zip", "piz", "pxr24", "dwaa", "dwab"];

    [Theory]
    [InlineData($"{Signed} -d half")]
    [InlineData($"{Signed} -d float --origin -7+11")]
    [InlineData("--ch R,G,B,A=R -d half --tile 32 16")]
    [InlineData("--ch Y=G,A=B --resize 130x300 -d float")]
    public void EveryCodecAgreesWithOpenImageIO(string layout)
    {
        byte[][] files = Specimens.Exrs(layout, Codecs);
        PixelImage<float>[] truths = Specimens.ReadByOiio(files, "a.exr");
        Assert.All(Codecs, (codec, i) =>
        {
            Assert.Equal(codec, Names.Of(new ExrHeader(files[i]).Compression));
            AssertAgrees(truths[i], files[i], isLossy: codec is "dwaa" or "dwab");
        });
    }

    [Theory]
    [InlineData("--attrib openexr:lineOrder decreasingY --compression zip a.exr")]
    [InlineData("--ch Z=R --tile 32 32 -d float --compression dwaa a.exr")]
    [InlineData("--dup --flip --siappend -a -d half a.exr")]
    [InlineData("--resize 512x512 --noise:type=uniform:min=0:max=9 -d float --compression piz a.exr")]
    public void LessUsualFilesAgreeWithOpenImageIO(string recipe) => AssertAgrees(Specimens.Oiio(recipe), isLossy: false);

    [Theory]
    [InlineData("nor_gl")]
    [InlineData("rough")]
    public void PolyHavensFilesAgreeWithOpenImageIO(string map) => AssertAgrees(
        File.ReadAllBytes(Path.Combine(SharedMaterials.Folder("aerial_rocks_02"), $"aerial_rocks_02_{map}_1k.exr")),
        isLossy: true);

    [Fact]
    public void HeightsOutsideTheUnitRangeAreMappedIntoItAndReported()
    {
        List<string> warnings = [];
        byte[] bytes = Specimens.Oiio($"{Signed} -d float a.exr");
        HeightField heights = ImageFiles.LoadHeight(bytes, "a.exr", warn: warnings.Add);

        double[] source = [.. Specimens.ReadByOiio(bytes, "a.exr").Samples.Chunk(3).Select(pixel => (double)pixel[0])];
        (double low, double high) = (source.Min(), source.Max());
        Assert.Equal(
            source.Select(value => (value - low) / (high - low) * 65535),
            heights.Samples.ToArray().Select(value => (double)value),
            (a, b) => Math.Abs(a - b) < 0.6);
        Assert.Contains(FormattableString.Invariant($"`depth: {high - low:G5}`"), Assert.Single(warnings));
    }

    private static void AssertAgrees(byte[] bytes, bool isLossy) =>
        AssertAgrees(Specimens.ReadByOiio(bytes, "a.exr"), bytes, isLossy);

    // The cosine transform is in floats, whose rounding may move a half on DWA's curve by one step: 2.2 × 2⁻¹⁰, or more above 1.
    private static void AssertAgrees(PixelImage<float> truth, byte[] bytes, bool isLossy)
    {
        PixelImage<float> read = Specimens.Read(bytes, "a.exr");
        Assert.Equal((truth.Width, truth.Height, truth.Channels), (read.Width, read.Height, read.Channels));

        float[] errors = [.. truth.Samples.Zip(read.Samples, (a, b) => Math.Abs(a - b) / Math.Max(Math.Abs(a), 1e-3f))];
        Assert.InRange(errors.Max(), 0, isLossy ? 0.004 : 0);
        Assert.InRange(errors.Count(error => error > 0), 0, errors.Length / 100);
    }
}
