using System.Runtime.InteropServices;

namespace Relievo.Export;

/// <summary>Textures and meshes in the forms that Godot loads as they are, with no importer between.</summary>
internal static class GodotData
{
    // From PortableCompressedTexture2D, whose first word is the mode (0, lossless) and the container, and from Image.
    private const int LosslessPng = 2 << 16, Rgb8 = 4, Rgba8 = 5;

    // Mesh.ARRAY_FORMAT_VERTEX, NORMAL, TANGENT, TEX_UV and INDEX, in the layout of Godot 4.2 and later.
    private const long SurfaceFormat = 1 | 2 | 4 | 16 | 1 << 12 | 1L << 35;

    /// <summary>
    /// A resource that holds the texture and its mipmaps losslessly. It is never imported, so nothing compresses it.
    /// </summary>
    public static string Texture(ExportedMap map)
    {
        List<PixelImage<byte>> levels = [map.Image];
        while (map.Mipmaps && levels[^1] is not { Width: 1, Height: 1 })
        {
            levels.Add(MapPacking.Halved(levels[^1], map.Kind == MapKind.Color));
        }

        List<byte> data =
            [.. Bytes([LosslessPng, map.Image.Channels == 4 ? Rgba8 : Rgb8, levels.Count, map.Image.Width, map.Image.Height])];
        foreach (byte[] png in levels.Select(ImageFiles.EncodePng))
        {
            data.AddRange([.. BitConverter.GetBytes(png.Length + 4), .. "PNG "u8]);
            data.AddRange(png);
        }

        return $"""
            [gd_resource type="PortableCompressedTexture2D" format=4]

            [resource]
            _data = PackedByteArray("{Convert.ToBase64String(CollectionsMarshal.AsSpan(data))}")

            """;
    }

    /// <summary>An entry of an <c>ArrayMesh</c>'s surfaces. Godot's front faces run clockwise.</summary>
    public static string Surface(Mesh mesh)
    {
        Bounds box = Bounds.Of(mesh.Positions).Grown(1e-4f);
        int[] indices = [.. mesh.Indices.Reverse()];

        // The shader needs no tangents, so each is +x.
        uint[] frames = [.. mesh.Normals.SelectMany(normal => new[] { Octahedral(normal), 0xBFFFFFFFu })];
        byte[] indexData = mesh.Positions.Length <= 1 << 16
            ? Bytes(Array.ConvertAll(indices, index => (ushort)index))
            : Bytes(indices);
        return $$"""
            {
            "aabb": AABB({{ExportText.Numbers(box.Min.X, box.Min.Y, box.Min.Z, box.Size.X, box.Size.Y, box.Size.Z)}}),
            "format": {{SurfaceFormat}},
            "primitive": 3,
            "vertex_count": {{mesh.Positions.Length}},
            "index_count": {{indices.Length}},
            "vertex_data": PackedByteArray("{{Convert.ToBase64String([.. Bytes(mesh.Positions), .. Bytes(frames)])}}"),
            "attribute_data": PackedByteArray("{{Convert.ToBase64String(Bytes(mesh.Uvs))}}"),
            "index_data": PackedByteArray("{{Convert.ToBase64String(indexData)}}")
            }
            """;
    }

    private static byte[] Bytes<T>(T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes<T>(values).ToArray();

    // Meyer et al. 2010, "On Floating-Point Normal Vectors", in 16 bits an axis.
    private static uint Octahedral(Vector3 normal)
    {
        normal /= Vector3.Sum(Vector3.Abs(normal));
        Vector2 folded = Vector2.CopySign(Vector2.One - Vector2.Abs(new Vector2(normal.Y, normal.X)), normal.AsVector2());
        var code = Vector2.Round(((normal.Z >= 0 ? normal.AsVector2() : folded) + Vector2.One) * (65535 / 2f));
        return (uint)code.X | (uint)code.Y << 16;
    }
}
