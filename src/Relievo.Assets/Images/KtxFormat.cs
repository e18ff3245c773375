namespace Relievo.Assets;

/// <summary>Khronos KTX 1 and KTX 2 files: the largest level of the first image.</summary>
internal static class KtxFormat
{
    private const int LittleEndian = 0x04030201, Bgr = 0x80E0, Bgra = 0x80E1;
    private const int ZlibScheme = 3;

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start is [0xAB, .. var rest] && (rest.StartsWith("KTX 11"u8) || rest.StartsWith("KTX 20"u8));

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes) => bytes[5] == '1' ? OpenKtx1(bytes) : OpenKtx2(bytes);

    private static (ImageHeader, Func<StoredImage>) OpenKtx1(byte[] bytes)
    {
        const int EndiannessAt = 12, FormatAt = 24, InternalFormatAt = 28, WidthAt = 36, HeightAt = 40;
        const int KeyValueLengthAt = 60, KeyValueDataAt = 64;
        int Field(int at) => ByteReader.Int32At(bytes, at);

        if (Field(EndiannessAt) != LittleEndian || Field(FormatAt) is Bgr or Bgra)
        {
            throw new NotSupportedException("it is a big-endian or BGR KTX file");
        }

        int internalFormat = Field(InternalFormatAt);
        GpuTexels texels = GpuTexels.All.FirstOrDefault(format => format.OpenGL.Contains(internalFormat))
            ?? throw new NotSupportedException($"its KTX format is OpenGL 0x{internalFormat:X4}");
        ImageHeader header = texels.Header("KTX", Field(WidthAt), Field(HeightAt));
        var reader = ByteReader.At(bytes, KeyValueDataAt);
        bool isBottomUp = reader.Take(Field(KeyValueLengthAt)).IndexOf("KTXorientation\0S=r,T=u"u8) >= 0;

        // The level starts with its size, which the header has given already.
        reader.Int32();
        int start = reader.Position;
        return (header, () => texels.Decode(bytes.AsMemory(start), header, rowAlignment: 4).FlippedIf(isBottomUp));
    }

    private static (ImageHeader, Func<StoredImage>) OpenKtx2(byte[] bytes)
    {
        const int VkFormatAt = 12, WidthAt = 20, HeightAt = 24, SupercompressionAt = 44;
        const int KeyValueOffsetAt = 56, KeyValueLengthAt = 60;
        int Field(int at) => ByteReader.Int32At(bytes, at);

        int supercompression = Field(SupercompressionAt);
        int vkFormat = Field(VkFormatAt);
        if (supercompression is not (0 or ZlibScheme) || vkFormat == 0)
        {
            throw new NotSupportedException("it is a KTX file packed with Basis Universal or Zstandard");
        }

        GpuTexels texels = GpuTexels.All.FirstOrDefault(format => format.Vulkan.Contains(vkFormat))
            ?? throw new NotSupportedException($"its KTX format is Vulkan {vkFormat}");
        ImageHeader header = texels.Header("KTX 2", Field(WidthAt), Field(HeightAt));
        ReadOnlySpan<byte> keyValues = ByteReader.At(bytes, Field(KeyValueOffsetAt)).Take(Field(KeyValueLengthAt));
        bool isBottomUp = keyValues.IndexOf("KTXorientation\0ru"u8) >= 0;
        return (header, () => texels.Decode(FirstKtx2Level(bytes, supercompression), header).FlippedIf(isBottomUp));
    }

    private static ReadOnlyMemory<byte> FirstKtx2Level(byte[] bytes, int supercompression)
    {
        const int LevelIndexAt = 80;
        var index = ByteReader.At(bytes, LevelIndexAt);
        long offset = index.Int64();
        long length = index.Int64();
        long uncompressedLength = index.Int64();
        ReadOnlySpan<byte> level = ByteReader.At(bytes, offset).Take(length);
        if (supercompression != ZlibScheme)
        {
            return bytes.AsMemory((int)offset, level.Length);
        }

        if (uncompressedLength is < 0 or > Limits.FileBytes)
        {
            throw new InvalidDataException("its first level has an impossible length");
        }

        return Zlib.Inflate(level, (int)uncompressedLength);
    }
}
