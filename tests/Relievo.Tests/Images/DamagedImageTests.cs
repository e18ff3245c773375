using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Whatever is done to a file, reading it gives an image or one clear line.</summary>
public class DamagedImageTests
{
    private const string Small = "--resize 24x36";

    private static readonly Dictionary<string, Func<byte[]>> Corpus = new()
    {
        ["plain.exr"] = () => Specimens.Oiio($"{Small} -d half --compression none a.exr"),
        ["rle.exr"] = () => Specimens.Oiio($"{Small} -d uint8 -d half --compression rle a.exr"),
        ["zip.exr"] = () => Specimens.Oiio($"{Small} -d float --tile 16 16 --compression zip a.exr"),
        ["piz.exr"] = () => Specimens.Oiio("-d half --compression piz a.exr"),
        ["pxr24.exr"] = () => Specimens.Oiio($"{Small} -d float --compression pxr24 a.exr"),
        ["dwaa.exr"] = () => Specimens.Oiio("--ch R,G,B,A=R,Z=G -d half --compression dwaa a.exr"),
        ["runs.hdr"] = () => Specimens.Oiio($"{Small} a.hdr"),
        ["runs.tga"] = () => Specimens.Magick("-depth 8 -compress rle a.tga"),
        ["palette.tga"] = () => Specimens.Magick("-colors 20 -type palette -depth 8 a.tga"),
        ["masks.dds"] = () => Specimens.Magick("-define dds:compression=none a.dds"),
        ["bc6.dds"] = () => Containers.Dds(10, 9, 95, Containers.Noise(144)),
        ["bc7.dds"] = () => Containers.Dds(10, 9, 98, Containers.Noise(144)),
        ["bc5.ktx"] = () => Containers.Ktx(10, 9, 0x8DBD, Containers.Noise(144), isBottomUp: true),
        ["r16.ktx2"] = () => Containers.Ktx2(8, 9, 70, Containers.Noise(144), isDeflated: true),
        ["a.png"] = () => Specimens.Magick("-resize 24x36! a.png"),
        ["a.jpg"] = () => Specimens.Magick("a.jpg"),
        ["progressive.jpg"] = () => Specimens.Magick("-quality 95 -interlace JPEG a.jpg"),
        ["a.tif"] = () => Specimens.Oiio($"{Small} -d uint16 --compression lzw a.tif"),
        ["signed.tif"] = () => Specimens.Oiio($"{Small} --ch R -d int16 a.tif"),
        ["a.webp"] = () => Specimens.Magick("a.webp"),
        ["lossless.webp"] = () => Specimens.Magick("-define webp:lossless=true a.webp"),
        ["a.bmp"] = () => Specimens.Magick("-resize 24x36! a.bmp"),
        ["a.pgm"] = () => Specimens.Magick("-resize 24x36! a.pgm"),
        ["a.pfm"] = () => Specimens.Magick("-resize 24x36! a.pfm"),
    };

    public static TheoryData<string> Files => [.. Corpus.Keys];

    [Theory]
    [MemberData(nameof(Files))]
    public void FileThatIsCutShortIsRefusedUnlessEveryPixelIsThere(string name)
    {
        byte[] whole = Corpus[name]();
        float[] truth = Specimens.Read(whole, name).Samples;
        Assert.All(Damage.Truncations(whole), bytes =>
            Damage.IsUsedOrRefused(name, () => Assert.Equal(truth, Specimens.Read(bytes, name).Samples)));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void FileWithChangedBytesIsReadOrRefused(string name)
    {
        int refused = Damage.Mutations(Corpus[name](), 300)
            .Count(bytes => !Damage.IsUsedOrRefused(name, () => ImageFiles.LoadColor(bytes, name)));
        Assert.NotEqual(0, refused);
    }

    [Fact]
    public void PngThatIsDecodedInRowsIsRefusedWhenDamaged()
    {
        byte[] whole = Corpus["a.png"]();
        ImageHeader header = EncodedImage.Open(whole, "a.png").Header;
        IEnumerable<byte[]> damaged = Damage.Truncations(whole).Concat(Damage.Mutations(whole, 300))
            .Where(bytes => bytes.AsSpan().StartsWith(whole.AsSpan(0, 33)) && !bytes.SequenceEqual(whole));
        Assert.All(damaged, bytes => Assert.Throws<InvalidDataException>(() => LargePng.Decode(bytes, header)));

        byte[] fewRows = Containers.GreyPng(24, 36, y => y < 30 ? new ushort[24] : []);
        Assert.Throws<InvalidDataException>(() => LargePng.Decode(fewRows, header));
    }

    [Theory]
    [InlineData("a.png", "", "is empty")]
    [InlineData("a.png", "<!DOCTYPE html><title>404</title>", "a web page")]
    [InlineData("a.exr", "version https://git-lfs.github.com/spec/v1", "git lfs pull")]
    [InlineData("a.tga", "Some notes about this material, and no picture.", "not an image")]
    [InlineData("a.rar", "Rar! and so on", "Unpack it")]
    [InlineData("a.r16", "seven b", "no square")]
    [InlineData("a.hdr", "#?RADIANCE\n\n-Y 30000 +X 30000\n", "past the limit")]
    [InlineData("a.hdr", "#?RADIANCE\n\n-Y 0 +X 5\n", "damaged")]
    public void WrongKindOfFileIsNamedForWhatItIs(string name, string content, string cause)
    {
        byte[] bytes = System.Text.Encoding.ASCII.GetBytes(content);
        string message = Assert.Throws<InputException>(() => ImageFiles.LoadHeight(bytes, name)).Message;
        Assert.StartsWith($"'{name}'", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void OversizedImagesAreRefusedFromTheHeaderWithoutAllocating()
    {
        byte[][] files =
        [
            Containers.GreyPng(60_000, 60_000, _ => []), Containers.GreyPng(int.MaxValue, int.MaxValue, _ => []),
            Containers.Dds(70_000, 4, 98, []), Containers.Ktx(40_000, 40_000, 0x822A, []),
            Containers.Ktx2(40_000, 40_000, 70, []),
            [0, 0, 3, .. new byte[9], 255, 255, 255, 255, 8, 0],
        ];
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.All(files, file => Assert.Contains(
            "past the limit", Assert.Throws<InputException>(() => ImageFiles.LoadHeight(file, "huge")).Message));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 2 << 20);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public void HeightThatIsNoNumberIsRefused(float hole)
    {
        using var folder = new ScratchFolder();
        ImageFiles.Save(folder["holes.pfm"], new PixelImage<float>(2, 2, 1, [0, 0.5f, hole, 1]));
        Assert.Matches("holes.pfm.*NaN", Assert.Throws<InputException>(() => MaterialFiles.Load(folder["holes.pfm"])).Message);
    }
}
