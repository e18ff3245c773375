using System.Runtime.CompilerServices;

namespace Relievo.Assets;

/// <summary>Brings stored normal maps to the one form that materials hold: unit vectors in RGB, green up.</summary>
internal static class NormalImages
{
    public static PixelImage<byte> Read(StoredImage image)
    {
        int[] rgb = image.ColorChannels(withAlpha: false);

        // Float maps come both ways: as colours, and as the vectors themselves.
        if (!image.Header.IsFloat || image.Range(0).Low > -0.1f && image.Range(rgb[1]).Low > -0.1f)
        {
            return image.ToBytes(rgb);
        }

        float[] encoded = image.ToFloats(rgb, value => value * 0.5f + 0.5f).Samples;
        return StoredImage.Of(image.Header with { Channels = 3, Type = SampleType.Float }, encoded).ToBytes([0, 1, 2]);
    }

    /// <summary>Whether blue completes red and green to about a unit vector. In BC5 it is empty, in LabPBR occlusion.</summary>
    public static bool BlueIsZ(PixelImage<byte> normals)
    {
        // A sparse sample is enough; an odd step does not fall in with the rows. Filtering shortens honest normals a little.
        int texels = normals.Width * normals.Height, step = texels / 4096 | 1, tried = 0, wrong = 0;
        for (int i = 0; i < texels; i += step, tried++)
        {
            Span<byte> texel = normals[i % normals.Width, i / normals.Width];
            Vector3 normal = new Vector3(texel[0], texel[1], texel[2]) / 127.5f - Vector3.One;
            wrong += normal.Z < 0 || normal.Length() < 0.6f ? 1 : 0;
        }

        return wrong * 4 < tried;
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
