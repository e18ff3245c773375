using System.Buffers.Binary;

namespace Relievo;

/// <summary>Decodes the lossless textures of a Godot export. Each holds its mipmaps as a length, "PNG " and a PNG file.</summary>
internal static class GodotTextures
{
    private const int Word = 4;

    // A mipmap's length and its tag. The length counts the tag.
    private const int MipmapHeader = 2 * Word;

    /// <summary>The text of a PortableCompressedTexture2D. Its one string is base 64: five words, and the mipmaps.</summary>
    public static PixelImage<byte> DecodeResource(string text)
    {
        const int FirstPng = 5 * Word + MipmapHeader;
        string[] parts = text.Split("PackedByteArray(\"");
        byte[] data = parts.Length == 2 ? Convert.FromBase64String(parts[1].Split('"')[0]) : [];
        if (data.Length <= FirstPng)
        {
            throw new InvalidDataException("it holds no texture data");
        }

        return PlainPng.Decode(data.AsSpan(FirstPng));
    }

    /// <summary>A CompressedTexture2DArray, as one image with its layers one under another.</summary>
    /// <remarks>
    /// <code>
    ///   "GSTL"  version  layers  six more words
    ///   for each layer:  container  size  mipmaps after the first  format,  and then the mipmaps
    /// </code>
    /// </remarks>
    public static PixelImage<byte> DecodeArray(byte[] file)
    {
        const int FileHeader = 9 * Word, LayerHeader = 4 * Word;
        int layerCount = ReadCount(file, 2 * Word);
        if (!file.AsSpan().StartsWith("GSTL"u8) || layerCount == 0)
        {
            throw new InvalidDataException("it is not a texture array");
        }

        List<PixelImage<byte>> layers = [];
        int position = FileHeader;
        while (layers.Count < layerCount)
        {
            int mipmaps = 1 + ReadCount(file, position + 2 * Word);
            position += LayerHeader;
            layers.Add(PlainPng.Decode(file.AsSpan(Math.Min(position + MipmapHeader, file.Length))));
            for (int mipmap = 0; mipmap < mipmaps; mipmap++)
            {
                position += Word + ReadCount(file, position);
            }
        }

        if (layers.Select(layer => (layer.Width, layer.Height, layer.Channels)).Distinct().Count() > 1)
        {
            throw new InvalidDataException("its layers differ in size");
        }

        return LayerMaps.Joined(layers);
    }

    // A count or a length, which cannot be more than the bytes that follow it.
    private static int ReadCount(byte[] file, int position)
    {
        int remaining = file.Length - position - Word;
        int count = remaining < 0 ? -1 : BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(position));
        return count >= 0 && count <= remaining ? count : throw new InvalidDataException("it is cut short or damaged");
    }
}
