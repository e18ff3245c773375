using System.Runtime.InteropServices;

namespace Relievo.Export;

/// <summary>Textures and meshes in the forms that Godot loads as they are, with no importer between.</summary>
internal static class GodotData
{
    // From PortableCompressedTexture2D, whose first word is the mode (0, lossless) and the container, and from Image.
    private const int PortablePng = 2 << 16, Rgb8 = 4, Rgba8 = 5;

    // Mesh.ARRAY_FORMAT_VERTEX, NORMAL, TANGENT, TEX_UV and INDEX, in the layout of Godot 4.2 and later; COLOR; TEX_UV2.
    private const long SurfaceFormat = 1 | 2 | 4 | 16 | 1 << 12 | 1L << 35, WithColors = 8, WithSecondUvs = 32;

    /// <summary>
    /// A resource that holds the texture and its mipmaps losslessly. It is never imported, so nothing compresses it.
    /// </summary>
    /// <param name="map">The texture.</param>
    /// <param name="includes">Shader includes that must go wherever it goes.</param>
    public static string Texture(ExportedMap map, string[] includes)
    {
        List<byte[]> levels = Levels(map);
        byte[] data = [.. Bytes([PortablePng, FormatOf(map), levels.Count, map.Image.Width, map.Image.Height]),
            .. levels.SelectMany(level => level)];
        string externals = string.Concat(
            includes.Select((path, index) => GodotText.External("ShaderInclude", path, $"include_{index}") + "\n\n"));
        string metadata =
            string.Concat(includes.Select((_, index) => $"metadata/shader_include_{index} = ExtResource(\"include_{index}\")\n"));
        return $"""
            [gd_resource type="PortableCompressedTexture2D" format=4]

            {externals}[resource]
            _data = PackedByteArray("{Convert.ToBase64String(data)}")
            {metadata}
            """;
    }

    /// <summary>The same for layers: a CompressedTexture2DArray, as the lossless importer would write it.</summary>
    public static byte[] TextureArray(ExportedMap map)
    {
        const int Version = 1, TwoDimensional = 0, Png = 1;
        (int layers, PixelImage<byte> image) = (map.Data!.Layers, map.Image);
        List<byte> file = [.. "GSTL"u8, .. Bytes([Version, layers, TwoDimensional, 0, 0, 0, 0, 0])];
        foreach (byte[] samples in image.Samples.Chunk(image.Samples.Length / layers))
        {
            var layer = new PixelImage<byte>(image.Width, image.Height / layers, image.Channels, samples);
            List<byte[]> levels = Levels(map with { Image = layer });
            file.AddRange(Bytes([Png, layer.Width | layer.Height << 16, levels.Count - 1, FormatOf(map)]));
            levels.ForEach(file.AddRange);
        }

        return [.. file];
    }

    /// <summary>An entry of an <c>ArrayMesh</c>'s surfaces. Godot's front faces run clockwise.</summary>
    /// <param name="mesh">The polygons.</param>
    /// <param name="set">The UV set that becomes Godot's first.</param>
    /// <param name="weights">Whether its colours are a blend's weights, which are not encoded as sRGB.</param>
    public static string Surface(Mesh mesh, int set, bool weights)
    {
        mesh = TangentSplit.Of(mesh, set);
        Bounds box = Bounds.Of(mesh.Positions).Grown(1e-4f);
        int[] indices = [.. mesh.Indices.Reverse()];
        uint[] frames =
            [.. mesh.Normals.Zip(mesh.Tangents!).SelectMany(frame => new[] { Normal(frame.First), Tangent(frame.Second) })];
        byte[] indexData = mesh.Positions.Length <= 1 << 16
            ? Bytes(Array.ConvertAll(indices, index => (ushort)index))
            : Bytes(indices);

        List<byte> attributes = [];
        for (int vertex = 0; vertex < mesh.Positions.Length; vertex++)
        {
            attributes.AddRange(mesh.Colors is null ? [] : Encoded(mesh.Colors[vertex], weights));
            attributes.AddRange(Bytes([mesh.UvSet(set)[vertex]]));
            attributes.AddRange(mesh.SecondUvs is null ? [] : Bytes([mesh.UvSet(1 - set)[vertex]]));
        }

        return $$"""
            {
            "aabb": AABB({{ExportText.Numbers(box.Min.X, box.Min.Y, box.Min.Z, box.Size.X, box.Size.Y, box.Size.Z)}}),
            "format": {{SurfaceFormat | (mesh.Colors is null ? 0 : WithColors) | (mesh.SecondUvs is null ? 0 : WithSecondUvs)}},
            "primitive": 3,
            "vertex_count": {{mesh.Positions.Length}},
            "index_count": {{indices.Length}},
            "vertex_data": PackedByteArray("{{Convert.ToBase64String([.. Bytes(mesh.Positions), .. Bytes(frames)])}}"),
            "attribute_data": PackedByteArray("{{Convert.ToBase64String([.. attributes])}}"),
            "index_data": PackedByteArray("{{Convert.ToBase64String(indexData)}}")
            }
            """;
    }

    private static int FormatOf(ExportedMap map) => map.Image.Channels == 4 ? Rgba8 : Rgb8;

    // Each mipmap as its length and a tagged PNG.
    private static List<byte[]> Levels(ExportedMap map)
    {
        List<PixelImage<byte>> levels = [map.Image];
        while (map.Mipmaps && levels[^1] is not { Width: 1, Height: 1 })
        {
            levels.Add(Reduction.Halved(levels[^1], map.Kind == MapKind.Color));
        }

        return [.. levels.Select(ImageFiles.EncodePng)
            .Select(byte[] (png) => [.. BitConverter.GetBytes(png.Length + 4), .. "PNG "u8, .. png])];
    }

    private static byte[] Bytes<T>(T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes<T>(values).ToArray();

    // Eight bits are too few for linear colour, and the Compatibility renderer multiplies in sRGB anyway.
    private static byte[] Encoded(Vector3 color, bool weights) =>
    [
        .. new[] { color.X, color.Y, color.Z, 1 }.Select(value => Math.Clamp(value, 0, 1))
            .Select(value => (byte)MathF.Round(255 * (weights ? value : Srgb.FromLinear(value)))),
    ];

    private static uint Normal(Vector3 normal) => Packed(Octahedral(normal));

    // The second coordinate gives up a bit for the bitangent's sign.
    private static uint Tangent(Vector4 tangent)
    {
        Vector2 code = Octahedral(tangent.AsVector3());
        float half = MathF.Max(code.Y, 1f / short.MaxValue) / 2;
        return Packed(code with { Y = tangent.W < 0 ? 0.5f - half : 0.5f + half });
    }

    // Meyer et al. 2010, "On Floating-Point Normal Vectors", from 0 to 1.
    private static Vector2 Octahedral(Vector3 unit)
    {
        unit /= Vector3.Sum(Vector3.Abs(unit));
        Vector2 folded = Vector2.CopySign(Vector2.One - Vector2.Abs(new Vector2(unit.Y, unit.X)), unit.AsVector2());
        return ((unit.Z >= 0 ? unit.AsVector2() : folded) + Vector2.One) / 2;
    }

    private static uint Packed(Vector2 code) =>
        (uint)MathF.Round(code.X * ushort.MaxValue) | (uint)MathF.Round(code.Y * ushort.MaxValue) << 16;
}
