using System.Text;

namespace Relievo.Assets;

/// <summary>DirectDraw Surface files, with or without the Direct3D 10 header: the largest level of the first image.</summary>
internal static class DdsFormat
{
    private const int HeaderLength = 128, ExtendedHeaderLength = 148;
    private const int AlphaFlags = 0x3, FourCharacterFlag = 0x4, LuminanceFlag = 0x20000;

    public static bool Recognises(ReadOnlySpan<byte> start) => start.StartsWith("DDS |"u8);

    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        int Field(int at) => ByteReader.At(bytes, at).Int32();
        (int height, int width, int flags, int code) = (Field(12), Field(16), Field(80), Field(84));
        new ByteReader(bytes).Take(HeaderLength);
        if ((flags & FourCharacterFlag) == 0)
        {
            uint[] color = [(uint)Field(92), (uint)Field(96), (uint)Field(100)];
            uint[] alpha = (flags & AlphaFlags) == 0 ? [] : [(uint)Field(104)];
            uint[] masks = color is [0, 0, 0] ? alpha
                : (flags & LuminanceFlag) != 0 || color is [_, 0, 0] ? [color[0], .. alpha]
                : [.. color, .. alpha];
            return OpenMasked(bytes, HeaderLength, width, height, Field(88), masks);
        }

        string name = Encoding.ASCII.GetString(bytes, 84, 4);
        int start = name == "DX10" ? ExtendedHeaderLength : HeaderLength;
        new ByteReader(bytes).Take(start);
        int dxgi = name switch
        {
            "DX10" => Field(HeaderLength),
            "DXT1" => 71,
            "DXT2" or "DXT3" => 74,
            "DXT4" or "DXT5" => 77,
            "ATI1" or "BC4U" => 80,
            "ATI2" or "BC5U" => 83,

            // Direct3D 9 gave its 16-bit and float formats numbers instead of names.
            _ => code switch { 36 => 11, 111 => 54, 113 => 10, 114 => 41, 116 => 2, _ => 0 },
        };
        if (dxgi is 87 or 91 or 88 or 93)
        {
            uint[] bgra = [0xFF0000, 0xFF00, 0xFF, 0xFF000000];
            return OpenMasked(bytes, start, width, height, 32, dxgi is 87 or 91 ? bgra : bgra[..3]);
        }

        GpuTexels texels = GpuTexels.All.FirstOrDefault(format => format.Dxgi.Contains(dxgi))
            ?? throw new NotSupportedException("its DDS format is "
                + (name == "DX10" ? $"DXGI {dxgi}" : name.All(char.IsAsciiLetterOrDigit) ? name : $"{code}"));
        ImageHeader header = texels.Header("DDS", width, height);
        return (header, () => texels.Decode(bytes.AsMemory(start), header));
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
