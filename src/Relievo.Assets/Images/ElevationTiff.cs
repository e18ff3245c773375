using System.Runtime.InteropServices;
using Sdcb.SimdCodecs.Tiff;

namespace Relievo.Assets;

/// <summary>
/// TIFFs of signed or 32-bit integers, as elevation models and terrain tools write them, which SimdCodecs reads but does not
/// offer as pictures. Signed samples are measurements and keep their values; unsigned ones span 0 to 1 as at any other depth.
/// </summary>
internal static class ElevationTiff
{
    public static (ImageHeader, Func<StoredImage>) Open(byte[] bytes)
    {
        TiffPageLayout layout = TiffReader.ReadLayout(bytes, 0);
        bool isSigned = layout.SampleFormat == TiffSampleFormat.Int;
        if (layout is not { SamplesPerPixel: 1, BitsPerSample: 8 or 16 or 32, SampleFormat: not TiffSampleFormat.IeeeFloat })
        {
            throw new NotSupportedException($"it is a TIFF of {layout.SamplesPerPixel} × {layout.BitsPerSample} bits a pixel");
        }

        var header = new ImageHeader("TIFF", layout.Width, layout.Height, 1, SampleType.Float)
        {
            Precision = Math.Min(layout.BitsPerSample, 24),
        };
        return (header, () => (layout.BitsPerSample, isSigned) switch
        {
            (8, true) => Decode<sbyte>(bytes, header, 1),
            (16, true) => Decode<short>(bytes, header, 1),
            (32, true) => Decode<int>(bytes, header, 1),
            (32, false) => Decode<uint>(bytes, header, uint.MaxValue),
            _ => throw new NotSupportedException("its TIFF samples are not grey levels"),
        });
    }

    private static StoredImage Decode<T>(byte[] bytes, ImageHeader header, float unit)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(TiffReader.ReadPage(bytes, 0).Pixels);
        var samples = new float[header.Width * header.Height];
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = float.CreateTruncating(stored[i]) / unit;
        }

        return StoredImage.Of(header, samples);
    }
}
