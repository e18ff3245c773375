using System.Runtime.InteropServices;
using Relievo.Assets;
using Silk.NET.OpenGL;

namespace Relievo.Tests;

public class ImageFormatTests
{
    private const string Grey = "-channel R -separate +channel";
    private const string Alpha = "( +clone -channel B -separate +channel -flop ) -alpha off -compose CopyOpacity -composite";

    public static TheoryData<string, int> Lossless => new()
    {
        { "a.png", 16 }, { "-interlace PNG a.png", 16 }, { "-depth 8 a.png", 8 }, { $"{Alpha} a.png", 16 },
        { $"{Grey} a.png", 16 }, { $"{Grey} -depth 8 -interlace PNG a.png", 8 },
        { "-compress none a.tif", 16 }, { "-compress lzw a.tif", 16 }, { "-compress rle -depth 8 a.tif", 8 },
        { "-compress zip -define tiff:endian=msb a.tif", 16 }, { "-define tiff:tile-geometry=32x32 a.tif", 16 },
        { "-interlace plane a.tif", 16 }, { "TIFF64:a.tif", 16 }, { $"{Alpha} a.tif", 16 },
        { $"{Grey} -depth 32 a.tif", 16 }, { $"{Grey} -define quantum:format=floating-point -depth 32 -compress zip a.tif", 16 },
        { "-define quantum:format=floating-point -depth 16 -compress lzw a.tif", 10 },
        { "-define webp:lossless=true a.webp", 8 },
        { "-depth 8 a.tga", 8 }, { "-depth 8 -compress rle a.tga", 8 }, { $"{Alpha} -depth 8 -compress rle a.tga", 8 },
        { $"{Grey} -depth 8 a.tga", 8 },
        { "a.bmp", 8 }, { "BMP3:a.bmp", 8 }, { $"{Alpha} a.bmp", 8 },
        { "a.ppm", 16 }, { "-compress none a.ppm", 16 }, { $"{Grey} a.pgm", 16 },
        { "a.pfm", 16 }, { $"{Grey} -endian LSB a.pfm", 16 },
        { "-define dds:compression=none a.dds", 8 }, { $"{Alpha} -define dds:compression=none a.dds", 8 },
    };

    [Theory]
    [MemberData(nameof(Lossless))]
    public void HeightsKeepTheBitsThatTheFileStoresWhateverItIsCalled(string recipe, int bits)
    {
        // TGA's corner is a flag, which ImageMagick 6 writes from the orientation without turning the rows.
        byte[] bytes = Specimens.Magick(recipe.EndsWith(".tga", StringComparison.Ordinal) ? "-orient TopLeft " + recipe : recipe);
        HeightField heights = ImageFiles.LoadHeight(bytes, "misnamed.jpg");

        Assert.Equal((Specimens.Width, Specimens.Height), (heights.Width, heights.Height));
        int worst = heights.Samples.ToArray()
            .Select((sample, i) => Math.Abs(sample - Specimens.Sample(i % heights.Width, i / heights.Width, 0))).Max();
        Assert.InRange(worst, 0, bits == 16 ? 0 : 65535 / ((1 << bits) - 1));
    }

    // Decoders of lossy formats may round differently, by the stated number of 8-bit levels.
    [Theory]
    [InlineData("-quality 95 a.jpg", 3)]
    [InlineData("-quality 95 -interlace JPEG a.jpg", 3)]
    [InlineData("-sampling-factor 2x2 a.jpg", 3)]
    [InlineData($"{Grey} a.jpg", 1)]
    [InlineData("a.webp", 3)]
    [InlineData($"{Grey} -depth 10 a.pgm", 0)]
    [InlineData("-colors 100 PNG8:a.png", 0)]
    [InlineData("-colors 12 -type palette a.bmp", 0)]
    [InlineData("-colors 100 -depth 8 a.tif", 0)]
    [InlineData($"{Grey} -depth 8 -define quantum:polarity=min-is-white a.tif", 0)]
    [InlineData("-orient TopLeft -colors 100 -type palette -depth 8 -compress rle a.tga", 0)]
    [InlineData($"{Alpha} a.png", 0)]
    [InlineData($"{Alpha} a.tif", 0)]
    [InlineData($"-orient TopLeft {Alpha} -depth 8 a.tga", 0)]
    [InlineData($"{Alpha} -define dds:compression=none a.dds", 0)]
    [InlineData("-define dds:compression=dxt1 a.dds", 2)]
    [InlineData($"{Alpha} -define dds:compression=dxt5 a.dds", 2)]
    public void EveryChannelAgreesWithImageMagick(string recipe, int levels) =>
        AssertAgreesWithMagick(Specimens.Magick(recipe), recipe.Split(' ', ':')[^1], 257 * levels);

    [Fact]
    public void PngSuiteGivesTheStoredSamples()
    {
        string[] files = Directory.GetFiles(Repository.SharedData("pngsuite"), "*.png");
        Assert.NotEmpty(files);
        Assert.All(files, file => AssertAgreesWithMagick(File.ReadAllBytes(file), "a.png", 0));
    }

    [Theory]
    [InlineData("cobblestone_height_f32.tif")]
    [InlineData("cobblestone_height_u16.tif")]
    [InlineData("cobblestone_height_half.exr")]
    public void ConvertedHeightsEqualTheirOriginal(string name)
    {
        byte[] original =
            File.ReadAllBytes(Path.Combine(SharedMaterials.Folder("mossy_cobblestone"), "cobblestone_height_1k.png"));
        ushort[] truth = Specimens.ReadByMagick(original, "a.png");
        ushort[] heights = MaterialFiles.Load(Repository.SharedData("height-formats/" + name)).Height.Samples.ToArray();

        Assert.Equal(truth.Length, 4 * heights.Length);
        Assert.InRange(heights.Select((height, i) => Math.Abs(height - truth[4 * i])).Max(), 0, 0.0005 * 65535);
    }

    [Theory]
    [InlineData("--mulc 40 a.hdr")]
    [InlineData("-d uint8 --compression none a.tga")]
    [InlineData("-d uint8 --compression rle a.tga")]
    public void RadianceAndBottomUpTargaAgreeWithOpenImageIO(string recipe)
    {
        (byte[] bytes, string name) = (Specimens.Oiio(recipe), recipe.Split(' ')[^1]);
        Assert.Equal(
            Specimens.ReadByOiio(bytes, name).Samples, Specimens.Read(bytes, name).Samples, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    // Any bytes are valid blocks, so noise reaches every mode of BC7. The interpolation of BC1 to BC5 is specified loosely.
    [Theory]
    [InlineData(71, 133, InternalFormat.CompressedRgbaS3TCDxt1Ext, 8, 4, 2)]
    [InlineData(74, 135, InternalFormat.CompressedRgbaS3TCDxt3Ext, 16, 4, 2)]
    [InlineData(77, 137, InternalFormat.CompressedRgbaS3TCDxt5Ext, 16, 4, 2)]
    [InlineData(80, 139, InternalFormat.CompressedRedRgtc1, 8, 1, 2)]
    [InlineData(83, 141, InternalFormat.CompressedRGRgtc2, 16, 2, 2)]
    [InlineData(95, 143, InternalFormat.CompressedRgbBptcUnsignedFloat, 16, 3, 0)]
    [InlineData(98, 145, InternalFormat.CompressedRgbaBptcUnorm, 16, 4, 0)]
    public void BlockFormatsAgreeWithOpenGLInEveryContainer(
        int dxgi, int vulkan, InternalFormat format, int blockBytes, int channels, int levels)
    {
        const int Width = 42, Height = 27;
        byte[] blocks = Containers.Noise(11 * 7 * blockBytes);
        for (int at = 0; at < blocks.Length && dxgi >= 95; at += blockBytes)
        {
            // But for the reserved modes, which decoders may fill as they like.
            int mode = blocks[at];
            blocks[at] = (byte)(dxgi == 98 ? 1 << at / blockBytes % 8 : (mode & 0x13) == 0x13 ? mode & ~0x10 : mode);
        }

        float[] truth = Gpu.Run(device =>
        {
            var texels = new float[4 * Width * Height];
            uint texture = device.Gl.GenTexture();
            device.Gl.BindTexture(TextureTarget.Texture2D, texture);
            device.Gl.CompressedTexImage2D<byte>(
                TextureTarget.Texture2D, 0, format, Width, Height, 0, (uint)blocks.Length, blocks);
            device.Gl.GetTexImage<float>(TextureTarget.Texture2D, 0, PixelFormat.Rgba, PixelType.Float, texels);
            device.Gl.DeleteTexture(texture);
            device.Check("decoding blocks");
            return texels;
        });
        byte[][] files =
        [
            Containers.Dds(Width, Height, dxgi, blocks), Containers.Ktx(Width, Height, (int)format, blocks),
            Containers.Ktx2(Width, Height, vulkan, blocks), Containers.Ktx2(Width, Height, vulkan, blocks, isDeflated: true),
        ];
        Assert.All(files.Select(file => Specimens.Read(file, "a")), image => Assert.Equal(
            truth.Where((_, i) => i % 4 < channels), image.Samples.Where((_, i) => i % image.Channels < channels),
            (a, b) => Math.Abs(a - b) <= (levels + 0.01f) / 255));
    }

    [Fact]
    public void SignedElevationsAreMappedFromTheirOwnRange()
    {
        byte[] bytes = Specimens.Oiio("--ch R --subc 0.5 -d int16 a.tif");
        float[] truth = [.. Specimens.ReadByOiio(bytes, "a.tif").Samples.Select(value => MathF.Round(value * short.MaxValue))];
        List<string> warnings = [];
        HeightField heights = ImageFiles.LoadHeight(bytes, "a.tif", warn: warnings.Add);

        Assert.Equal(truth, Specimens.Read(bytes, "a.tif").Samples);
        Assert.Equal((0, 1), (heights.Bottom, heights.Top));
        Assert.Contains(FormattableString.Invariant($"from {truth.Min()} to {truth.Max()}"), Assert.Single(warnings));
    }

    [Theory]
    [InlineData($"{Grey} -define quantum:format=floating-point -depth 64 -compress zip a.tif")]
    [InlineData("-depth 12 a.tif")]
    [InlineData("-compress lzma a.tif")]
    public void SoundFileWithAFeatureThatIsNotReadIsNotCalledDamaged(string recipe) => Assert.Matches(
        "^'a' cannot be read .* Save it as",
        Assert.Throws<InputException>(() => Specimens.Read(Specimens.Magick(recipe), "a")).Message);

    [Fact]
    public void SixteenBitTexturesKeepTheirBitsAndTheirWayUp()
    {
        byte[] Bytes(params ushort[] samples) => MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();
        ushort[] heights = [1, 2, 3, 40001, 40002, 40003];
        byte[][] files =
        [
            Containers.Dds(3, 2, 56, Bytes(heights)), Containers.Ktx2(3, 2, 70, Bytes(heights)),
            Containers.Ktx(3, 2, (int)InternalFormat.R16, Bytes(1, 2, 3, 0, 40001, 40002, 40003, 0)),
            Containers.Ktx(3, 2, (int)InternalFormat.R16, Bytes(40001, 40002, 40003, 0, 1, 2, 3, 0), isBottomUp: true),
        ];
        Assert.All(files, file => Assert.Equal(heights, ImageFiles.LoadHeight(file, "a").Samples.ToArray()));
    }

    [Theory]
    [InlineData("-endian LSB", "terrain.r16")]
    [InlineData("-endian LSB", "terrain.RAW")]
    [InlineData("-endian MSB", "terrain.raw")]
    public void RawHeightsAreReadInEitherByteOrder(string order, string name)
    {
        HeightField heights = ImageFiles.LoadHeight(Specimens.Magick($"{Grey} -crop 50x50+0+0 {order} gray:a"), name);
        Assert.Equal(Enumerable.Range(0, 2500).Select(i => Specimens.Sample(i % 50, i / 50, 0)), heights.Samples.ToArray());
    }

    [Theory]
    [InlineData("a.png")]
    [InlineData($"{Alpha} a.png")]
    [InlineData($"{Grey} a.png")]
    [InlineData($"{Grey} {Alpha} a.png")]
    [InlineData("-compress zip -define tiff:rows-per-strip=5 a.tif")]
    public void ImagesThatAreDecodedInPiecesGiveTheSameSamples(string recipe)
    {
        byte[] bytes = Specimens.Magick(recipe);
        StoredImage pieces = CommonFormats.Decode(bytes, EncodedImage.Open(bytes, "a").Header, pieceBytes: 4000);
        Assert.Equal(
            ImageFiles.LoadSamples(bytes, "a").Samples, pieces.ToWords([.. Enumerable.Range(0, pieces.Header.Channels)]).Samples);
    }

    private static void AssertAgreesWithMagick(byte[] bytes, string name, int tolerance)
    {
        ushort[] truth = Specimens.ReadByMagick(bytes, name);
        StoredImage image = EncodedImage.Open(bytes, "misnamed.exr").Decode();
        PixelImage<ushort> read = image.ToWords(image.ColorChannels(withAlpha: true));

        Assert.Equal(truth.Length / 4, read.Width * read.Height);
        int Ours(int i) => i % 4 < read.Channels ? read.Samples[i / 4 * read.Channels + i % 4] : ushort.MaxValue;
        Assert.InRange(truth.Select((sample, i) => Math.Abs(sample - Ours(i))).Max(), 0, tolerance);
    }
}
