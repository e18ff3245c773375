using System.Runtime.InteropServices;

namespace Relievo.Export;

/// <summary>Lossless textures in the forms that Godot loads as they are. They are never imported, so never compressed.</summary>
internal static class GodotTextures
{
    // Godot's Image.Format.
    private const int Rgb8 = 4, Rgba8 = 5;

    /// <summary>The text of a PortableCompressedTexture2D that holds the texture and its mipmaps.</summary>
    /// <param name="map">The texture.</param>
    /// <param name="includes">Shader includes that must go wherever it goes.</param>
    public static string Portable(ExportedMap map, string[] includes)
    {
        // The first word has the compression mode (0, lossless) in its low half, and the container in its high half.
        const int LosslessPng = 2 << 16;
        map.BeforeEncoding?.Invoke();
        List<byte[]> levels = Levels(map);
        byte[] header = Words(LosslessPng, FormatOf(map), levels.Count, map.Image.Width, map.Image.Height);
        byte[] data = [.. header, .. levels.SelectMany(level => level)];
        string externals = string.Concat(GodotText.IncludeResources(includes).Select(line => line + "\n\n"));
        return $"""
            [gd_resource type="PortableCompressedTexture2D" format=4]

            {externals}[resource]
            _data = PackedByteArray("{Convert.ToBase64String(data)}")
            {GodotText.IncludeMetadata(includes)}
            """;
    }

    /// <summary>A CompressedTexture2DArray, as the lossless importer would write it.</summary>
    public static byte[] Layered(ExportedMap map)
    {
        const int Version = 1, TwoDimensional = 0, Png = 1;
        map.BeforeEncoding?.Invoke();
        int layers = map.Data!.Layers;
        PixelImage<byte> image = map.Image;
        List<byte> file = [.. "GSTL"u8, .. Words(Version, layers, TwoDimensional, 0, 0, 0, 0, 0)];
        foreach (byte[] samples in image.Samples.Chunk(image.Samples.Length / layers))
        {
            var layer = new PixelImage<byte>(image.Width, image.Height / layers, image.Channels, samples);
            List<byte[]> levels = Levels(map with { Image = layer });
            file.AddRange(Words(Png, layer.Width | layer.Height << 16, levels.Count - 1, FormatOf(map)));
            foreach (byte[] level in levels)
            {
                file.AddRange(level);
            }
        }

        return [.. file];
    }

    private static int FormatOf(ExportedMap map) => map.Image.Channels == 4 ? Rgba8 : Rgb8;

    // Each mipmap as its length in bytes, a tag of four letters, and a PNG. The length includes the tag.
    private static List<byte[]> Levels(ExportedMap map)
    {
        List<PixelImage<byte>> images = [map.Image];
        while (map.Mipmaps && images[^1] is not { Width: 1, Height: 1 })
        {
            images.Add(Reduction.Halved(images[^1], map.Kind == MapKind.Color));
        }

        List<byte[]> levels = [];
        foreach (PixelImage<byte> image in images)
        {
            byte[] png = ImageFiles.EncodePng(image);
            levels.Add([.. Words(png.Length + 4), .. "PNG "u8, .. png]);
        }

        return levels;
    }

    private static byte[] Words(params ReadOnlySpan<int> values) => MemoryMarshal.AsBytes(values).ToArray();
}
