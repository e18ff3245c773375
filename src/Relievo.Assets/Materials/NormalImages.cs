using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Converts stored normal maps to the one form that materials hold: unit vectors in RGB.</summary>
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
        PixelImage<byte> normals = content switch
        {
            { IsSigned: true } => image.ToBytes(xyz, value => value * 0.5f + 0.5f),
            { Packing: NormalPacking.Srgb } => image.ToBytes(xyz, Srgb.ToLinear),
            _ => image.ToBytes(xyz),
        };

        // This includes images that hold no tangent-space normals, so that at least none points into the surface.
        if (content.Packing is not (NormalPacking.Rgb or NormalPacking.Srgb))
        {
            RebuildZ(normals);
        }

        return normals;
    }

    /// <summary>Sets blue to z = √(1 − x² − y²).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RebuildZ(PixelImage<byte> normals)
    {
        byte[] samples = normals.Samples;
        for (int i = 0; i < samples.Length; i += normals.Channels)
        {
            float x = samples[i] / 127.5f - 1;
            float y = samples[i + 1] / 127.5f - 1;
            float z = MathF.Sqrt(Math.Max(0, 1 - x * x - y * y));
            samples[i + 2] = (byte)(z * 127.5f + 128);
        }
    }

    /// <summary>What is wrong with an image that is given as a normal map; null if nothing is.</summary>
    public static Finding? FindFault(SourceFile file, ImageContent content) => content switch
    {
        { Packing: NormalPacking.Srgb } => new Finding(
            "gamma-normal",
            $"'{file.DisplayPath}' is a normal map that was saved with the sRGB curve, which is undone here.",
            "Export it as linear or non-colour data: other programs will light it wrongly."),
        { IsGreyWithoutNormals: true } => new Finding(
            "not-a-normal",
            $"'{file.DisplayPath}' is given as a normal map, but is grey, so it holds no normals.",
            $"If it is a bump map, use `height: {file.Name}`."),
        { Packing: NormalPacking.None } => new Finding(
            "not-a-normal",
            $"'{file.DisplayPath}' does not look like a tangent-space normal map. It may be in object space, and will light the "
                + "surface wrongly.",
            "Name another with `normal: FILE`, or light the height itself with `normal: none`."),
        _ => null,
    };
}
