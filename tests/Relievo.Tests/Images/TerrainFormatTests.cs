using System.Runtime.InteropServices;
using Relievo.Assets;

namespace Relievo.Tests;

/// <summary>Heights as terrain tools and old programs write them.</summary>
public sealed class TerrainFormatTests
{
    private static readonly ushort[] Heights = ModelSamples.Hills.Samples.ToArray();

    [Theory]
    [InlineData(0, 1)]
    [InlineData(8, 1)]
    [InlineData(0, 40)]
    [InlineData(8, 40)]
    public void SixteenBitGreyTargaKeepsEveryBitWhateverItSaysOfAlpha(byte alphaBits, int flattening)
    {
        ushort[] heights = [.. Heights.Select(height => (ushort)(height / flattening))];
        Assert.Equal(heights, ImageFiles.LoadHeight(Targa(alphaBits, Bytes(heights)), "a.tga").Samples);
    }

    [Theory]
    [InlineData(8, false)]
    [InlineData(0, false)]
    [InlineData(8, true)]
    [InlineData(0, true)]
    public void GreyAndAlphaTargaStaysTwoChannels(byte alphaBits, bool isOpaque)
    {
        byte[] pixels = [.. Heights.SelectMany((height, i) => new[] { (byte)(height >> 8), (byte)(isOpaque ? 255 : i % 64) })];
        Assert.Equal(Heights.Select(height => (ushort)((height >> 8) * 257)),
            ImageFiles.LoadHeight(Targa(alphaBits, pixels), "a.tga").Samples.ToArray());
    }

    [Fact]
    public void UnsignedIntegerTexturesAreReadAsPlainHeights() => Assert.All(
        [Containers.Ktx(64, 64, 0x8234, Bytes(Heights)), Containers.Ktx2(64, 64, 74, Bytes(Heights)),
            Containers.Dds(64, 64, 57, Bytes(Heights))],
        file => Assert.Equal(Heights, ImageFiles.LoadHeight(file, "terrain").Samples));

    [Fact]
    public void SignedAndWideIntegersAreElevations() => Assert.All(
        [
            (Containers.Ktx(2, 2, 0x8233, Bytes<short>([-100, 0, 100, 400])), "-100 to 400"),
            (Containers.Ktx2(2, 2, 99, Bytes([-100, 0, 100, 400])), "-100 to 400"),
            (Containers.Dds(2, 2, 42, Bytes([1000, 1100, 1200, 1500])), "1000 to 1500"),
        ],
        file =>
        {
            List<string> warnings = [];
            Assert.Equal(
                [0, 13107, 26214, 65535], ImageFiles.LoadHeight(file.Item1, "terrain", 0, warnings.Add).Samples.ToArray());
            Assert.Contains(file.Item2, Assert.Single(warnings));
        });

    [Fact]
    public void OldRadianceRunsGiveThePixelsThatTheyStandFor()
    {
        byte[] header = [.. "#?RADIANCE\n\n-Y 2 +X 300\n"u8], dim = [128, 64, 32, 128], bright = [200, 0, 100, 130];
        byte[] plain = [.. header, .. Repeated(dim, 4), .. Repeated(bright, 296 + 2), .. Repeated(dim, 298)];

        // 295 is 39 + 256, and the second row starts by repeating the end of the first.
        byte[] runs =
            [.. header, .. dim, 1, 1, 1, 3, .. bright, 1, 1, 1, 39, 1, 1, 1, 1, 1, 1, 1, 2, .. dim, 1, 1, 1, 41, 1, 1, 1, 1];

        Assert.Equal(ImageFiles.LoadRadiance(plain, "a.hdr").Samples, ImageFiles.LoadRadiance(runs, "a.hdr").Samples);
        Assert.Equal([0.5f, 0.25f, 0.125f], ImageFiles.LoadRadiance(runs, "a.hdr")[299, 1].ToArray());
        Assert.Contains("overflows", Assert.Throws<InputException>(() =>
            ImageFiles.LoadRadiance([.. header, .. dim, 1, 1, 1, 0, 1, 1, 1, 2], "a.hdr")).Message);

        static IEnumerable<byte> Repeated(byte[] pixel, int count) => Enumerable.Repeat(pixel, count).SelectMany(each => each);
    }

    private static byte[] Bytes<T>(T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static byte[] Targa(byte alphaBits, byte[] pixels) =>
        [0, 0, 3, .. new byte[9], 64, 0, 64, 0, 16, (byte)(0x20 | alphaBits), .. pixels];
}
