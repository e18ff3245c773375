using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Brings stored normal maps to the one form that materials hold: unit vectors in RGB.</summary>
internal static class NormalImages
{
    public static PixelImage<byte> Read(StoredImage image, ImageContent content)
    {
        int[] rgb = image.ColorChannels(withAlpha: false);
        int alpha = image.Header.Channels - 1;
        int[] xyz = content.Packing switch
        {
            NormalPacking.AlphaGreen => [alpha, rgb[1], rgb[2]],
            NormalPacking.GreyAlpha => [rgb[0], alpha, rgb[2]],
            _ => rgb,
        };
        Func<float, float>? decode = content.IsSigned ? value => value * 0.5f + 0.5f
            : content.Packing == NormalPacking.Srgb ? Srgb.ToLinear
            : null;
        PixelImage<byte> normals = decode is null ? image.ToBytes(xyz) : image.ToBytes(xyz, decode);

        // Whatever else is wrong with a map, normals that point into the surface would only add to it.
        if (content.Packing is not (NormalPacking.Rgb or NormalPacking.Srgb))
        {
            RebuildZ(normals);
        }

        return normals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RebuildZ(PixelImage<byte> normals)
    {
        byte[] samples = normals.Samples;
        for (int i = 0; i < samples.Length; i += normals.Channels)
        {
            float x = samples[i] / 127.5f - 1, y = samples[i + 1] / 127.5f - 1;
            samples[i + 2] = (byte)(MathF.Sqrt(Math.Max(0, 1 - x * x - y * y)) * 127.5f + 128);
        }
    }
}
