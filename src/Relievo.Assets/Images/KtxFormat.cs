namespace Relievo.Assets;

/// <summary>Khronos KTX 1 and KTX 2 files: the largest level of the first image.</summary>
internal static class KtxFormat
{
    private const int LittleEndian = 0x04030201, Bgr = 0x80E0, Bgra = 0x80E1;
    private const int ZlibScheme = 3;

    public static bool Recognises(ReadOnlySpan<byte> start) =>
        start is [0xAB, .. var rest] && (rest.StartsWith("KTX 11"u8) || rest.StartsWith("KTX 20"u8));

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes) => bytes[5] == '1' ? OpenFirst(bytes) : OpenSecond(bytes);

    private static (ImageHeader, Func<StoredImage>) OpenFirst(byte[] bytes)
    {
        int Field(int at) => ByteReader.At(bytes, at).Int32();
        if (Field(12) != LittleEndian || Field(24) is Bgr or Bgra)
        {
            throw new NotSupportedException("it is a big-endian or BGR KTX file");
        }

        GpuTexels texels = GpuTexels.All.FirstOrDefault(format => format.OpenGL.Contains(Field(28)))
            ?? throw new NotSupportedException($"its KTX format is OpenGL 0x{Field(28):X4}");
        ImageHeader header = texels.Header("KTX", Field(36), Field(40));
        var reader = ByteReader.At(bytes, 64);
        bool isBottomUp = reader.Take(Field(60)).IndexOf("KTXorientation\0S=r,T=u"u8) >= 0;
        reader.Int32();
        int start = reader.Position;
        return (header, () => texels.Decode(bytes.AsMemory(start), header, rowAlignment: 4).FlippedIf(isBottomUp));
    }

    private static (ImageHeader, Func<StoredImage>) OpenSecond(byte[] bytes)
    {
        int Field(int at) => ByteReader.At(bytes, at).Int32();
        if (Field(44) is not (0 or ZlibScheme) || Field(12) == 0)
        {
            throw new NotSupportedException("it is a KTX file packed with Basis Universal or Zstandard");
        }

        GpuTexels texels = GpuTexels.All.FirstOrDefault(format => format.Vulkan.Contains(Field(12)))
            ?? throw new NotSupportedException($"its KTX format is Vulkan {Field(12)}");
        ImageHeader header = texels.Header("KTX 2", Field(20), Field(24));
        bool isBottomUp = ByteReader.At(bytes, Field(56)).Take(Field(60)).IndexOf("KTXorientation\0ru"u8) >= 0;
        return (header, () => texels.Decode(FirstLevel(), header).FlippedIf(isBottomUp));

        ReadOnlyMemory<byte> FirstLevel()
        {
            var index = ByteReader.At(bytes, 80);
            (long offset, long length, long unpacked) = (index.Int64(), index.Int64(), index.Int64());
            ReadOnlySpan<byte> level = ByteReader.At(bytes, offset).Take(length);
            return Field(44) != ZlibScheme ? bytes.AsMemory((int)offset, level.Length)
                : unpacked is >= 0 and <= Limits.FileBytes ? Zlib.Inflate(level, (int)unpacked)
                : throw new InvalidDataException("its first level has an impossible length");
        }
    }
}
