using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Relievo.Assets;

/// <summary>The square, headerless heights of terrain tools. Only the name announces them; the length gives their size.</summary>
internal static class RawHeightFormat
{
    public static bool IsNamed(string name) => Path.GetExtension(name).ToLowerInvariant() is ".r16" or ".raw" or ".r32";

    /// <summary>Null unless the length is a square's. No square is twice another, so 8 bits cannot pass for 16.</summary>
    public static ImageHeader? HeaderOf(long length, string name)
    {
        (SampleType Type, int Bytes)[] layouts = Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".r32" => [(SampleType.Float, 4)],
            ".r16" => [(SampleType.UInt16, 2)],
            ".raw" => [(SampleType.UInt16, 2), (SampleType.Byte, 1)],
            _ => [],
        };
        return layouts.Select(layout => (Side: (int)Math.Sqrt(length / layout.Bytes), layout.Type))
            .Select(square => new ImageHeader("raw", square.Side, square.Side, 1, square.Type))
            .FirstOrDefault(header => (long)header.Width * header.Height * header.PixelBytes == length);
    }

    public static StoredImage Decode(byte[] bytes, ImageHeader header)
    {
        ReadOnlySpan<ushort> words = MemoryMarshal.Cast<byte, ushort>(bytes);
        if (header.Type != SampleType.UInt16 || !IsBigEndian(words))
        {
            return StoredImage.OfBytes(header, bytes, header.Width * header.PixelBytes);
        }

        var swapped = new ushort[words.Length];
        BinaryPrimitives.ReverseEndianness(words, swapped);
        return StoredImage.Of(header, swapped);
    }

    /// <summary>Photoshop and Unity also write the other order. Read wrongly, a terrain is noise in its high bytes.</summary>
    private static bool IsBigEndian(ReadOnlySpan<ushort> words)
    {
        // In the wrong order the high bytes of neighbours differ by far more than the low ones, and by many levels on average.
        const int SampledPairs = 65536, MinRatio = 4, MinMeanDifference = 24;

        // An odd step does not fall in with rows whose length is a power of two.
        int step = words.Length / SampledPairs | 1;
        long high = 0, low = 0, pairs = 0;
        for (int i = 1; i < words.Length; i += step)
        {
            high += Math.Abs((words[i] >> 8) - (words[i - 1] >> 8));
            low += Math.Abs((words[i] & 0xFF) - (words[i - 1] & 0xFF));
            pairs++;
        }

        return low > 0 && high > MinRatio * low && high > MinMeanDifference * pairs;
    }
}
