using System.Text;

namespace Relievo.Assets;

/// <summary>DirectDraw Surface files, with or without the Direct3D 10 header: the largest level of the first image.</summary>
internal static class DdsFormat
{
    private const int HeaderLength = 128, ExtendedHeaderLength = 148;

    // The offsets of fields in DDS_HEADER and its DDS_PIXELFORMAT, from the start of the file.
    private const int HeightAt = 12, WidthAt = 16, FlagsAt = 80, FourCcAt = 84, BitCountAt = 88;
    private const int RedMaskAt = 92, GreenMaskAt = 96, BlueMaskAt = 100, AlphaMaskAt = 104;

    private const int AlphaFlags = 0x3, FourCcFlag = 0x4, LuminanceFlag = 0x20000;
    private const int DxgiBgra = 87, DxgiBgrx = 88, DxgiBgraSrgb = 91, DxgiBgrxSrgb = 93;

    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("DDS |"u8);

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        ByteReader.Require(bytes, HeaderLength);
        int width = ByteReader.Int32At(bytes, WidthAt);
        int height = ByteReader.Int32At(bytes, HeightAt);
        if ((ByteReader.Int32At(bytes, FlagsAt) & FourCcFlag) == 0)
        {
            return OpenMasked(bytes, HeaderLength, width, height, ByteReader.Int32At(bytes, BitCountAt), ReadMasks(bytes));
        }

        string fourCc = Encoding.ASCII.GetString(bytes, FourCcAt, 4);
        int number = ByteReader.Int32At(bytes, FourCcAt);
        bool isExtended = fourCc == "DX10";
        int start = isExtended ? ExtendedHeaderLength : HeaderLength;
        ByteReader.Require(bytes, start);
        int dxgi = isExtended ? ByteReader.Int32At(bytes, HeaderLength) : ToDxgi(fourCc, number);
        if (dxgi is DxgiBgra or DxgiBgraSrgb or DxgiBgrx or DxgiBgrxSrgb)
        {
            uint[] masks = [0xFF0000, 0xFF00, 0xFF, 0xFF000000];
            return OpenMasked(bytes, start, width, height, 32, dxgi is DxgiBgra or DxgiBgraSrgb ? masks : masks[..3]);
        }

        if (GpuTexels.All.FirstOrDefault(format => format.Dxgi.Contains(dxgi)) is not GpuTexels texels)
        {
            string legacyName = fourCc.All(char.IsAsciiLetterOrDigit) ? fourCc : $"{number}";
            throw new NotSupportedException("its DDS format is " + (isExtended ? $"DXGI {dxgi}" : legacyName));
        }

        ImageHeader header = texels.Header("DDS", width, height);
        return (header, () => texels.Decode(bytes.AsMemory(start), header));
    }

    /// <summary>The DXGI_FORMAT of a Direct3D 9 format, which is four characters or a number; 0 if it is not read.</summary>
    private static int ToDxgi(string fourCc, int number) => (fourCc, number) switch
    {
        ("DXT1", _) => 71,              // BC1_UNORM
        ("DXT2" or "DXT3", _) => 74,    // BC2_UNORM
        ("DXT4" or "DXT5", _) => 77,    // BC3_UNORM
        ("ATI1" or "BC4U", _) => 80,    // BC4_UNORM
        ("ATI2" or "BC5U", _) => 83,    // BC5_UNORM
        (_, 36) => 11,                  // R16G16B16A16_UNORM
        (_, 111) => 54,                 // R16_FLOAT
        (_, 113) => 10,                 // R16G16B16A16_FLOAT
        (_, 114) => 41,                 // R32_FLOAT
        (_, 116) => 2,                  // R32G32B32A32_FLOAT
        _ => 0,
    };

    /// <summary>The mask of each channel that is stored: grey or RGB, and then any alpha.</summary>
    private static uint[] ReadMasks(byte[] bytes)
    {
        uint Mask(int at) => (uint)ByteReader.Int32At(bytes, at);

        int flags = ByteReader.Int32At(bytes, FlagsAt);
        uint[] color = [Mask(RedMaskAt), Mask(GreenMaskAt), Mask(BlueMaskAt)];
        uint[] alpha = (flags & AlphaFlags) == 0 ? [] : [Mask(AlphaMaskAt)];
        if (color is [0, 0, 0])
        {
            return alpha;
        }

        bool isGrey = (flags & LuminanceFlag) != 0 || color is [_, 0, 0];
        return isGrey ? [color[0], .. alpha] : [.. color, .. alpha];
    }

    /// <summary>Texels of up to 32 bits, each channel under a mask.</summary>
    private static (ImageHeader, Func<StoredImage>) OpenMasked(
        byte[] bytes, int start, int width, int height, int bits, uint[] masks)
    {
        if (bits is not (8 or 16 or 24 or 32) || masks.Length == 0)
        {
            throw new InvalidDataException("its DDS header describes no texels");
        }

        var header = new ImageHeader("DDS", width, height, masks.Length, SampleType.UInt16)
        {
            Precision = Math.Min(16, masks.Max(BitOperations.PopCount)),
        };
        return (header, Decode);

        StoredImage Decode()
        {
            ReadOnlySpan<byte> data = ByteReader.At(bytes, start).Take((long)width * height * (bits / 8));
            var samples = new ushort[width * height * masks.Length];
            for (int i = 0, at = 0; i < samples.Length;)
            {
                uint texel = 0;
                for (int shift = 0; shift < bits; shift += 8)
                {
                    texel |= (uint)data[at++] << shift;
                }

                foreach (uint mask in masks)
                {
                    samples[i++] = (ushort)(mask == 0 ? 0 : ((texel & mask) * 65535UL + mask / 2) / mask);
                }
            }

            return StoredImage.Of(header, samples);
        }
    }
}
