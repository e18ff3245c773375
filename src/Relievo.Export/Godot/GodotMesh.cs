using System.Runtime.InteropServices;

namespace Relievo.Export;

/// <summary>A mesh in the form that Godot loads as it is, with no importer between.</summary>
internal static class GodotMesh
{
    // Godot's Mesh.ArrayFormat. The last says that the data has the layout of Godot 4.2 and later.
    private const long HasVertex = 1, HasNormal = 2, HasTangent = 4, HasColor = 8, HasUv = 16, HasUv2 = 32, HasIndex = 1 << 12;
    private const long LayoutVersion2 = 1L << 35;

    /// <summary>An entry of an <c>ArrayMesh</c>'s surfaces. Godot's front faces run clockwise.</summary>
    /// <param name="mesh">The polygons.</param>
    /// <param name="set">The UV set that becomes Godot's first.</param>
    /// <param name="weights">Whether its colours are a blend's weights, which are not encoded as sRGB.</param>
    public static string Surface(Mesh mesh, int set, bool weights)
    {
        mesh = TangentSplit.Of(mesh, set);
        Bounds box = Bounds.Of(mesh.Positions).Grown(1e-4f);
        int[] indices = [.. mesh.Indices.Reverse()];
        bool hasShortIndices = mesh.Positions.Length <= 1 << 16;
        byte[] indexData = hasShortIndices ? Bytes(Array.ConvertAll(indices, index => (ushort)index)) : Bytes(indices);
        long format = HasVertex | HasNormal | HasTangent | HasUv | HasIndex | LayoutVersion2;
        format |= mesh.Colors is null ? 0 : HasColor;
        format |= mesh.SecondUvs is null ? 0 : HasUv2;
        return $$"""
            {
            "aabb": AABB({{ExportText.Numbers(box.Min.X, box.Min.Y, box.Min.Z, box.Size.X, box.Size.Y, box.Size.Z)}}),
            "format": {{format}},
            "primitive": 3,
            "vertex_count": {{mesh.Positions.Length}},
            "index_count": {{indices.Length}},
            "vertex_data": PackedByteArray("{{Convert.ToBase64String(VertexData(mesh))}}"),
            "attribute_data": PackedByteArray("{{Convert.ToBase64String(AttributeData(mesh, set, weights))}}"),
            "index_data": PackedByteArray("{{Convert.ToBase64String(indexData)}}")
            }
            """;
    }

    // All the positions, and then a normal and a tangent for each vertex.
    private static byte[] VertexData(Mesh mesh)
    {
        var frames = new uint[2 * mesh.Positions.Length];
        for (int vertex = 0; vertex < mesh.Positions.Length; vertex++)
        {
            frames[2 * vertex] = Normal(mesh.Normals[vertex]);
            frames[2 * vertex + 1] = Tangent(mesh.Tangents![vertex]);
        }

        return [.. Bytes(mesh.Positions), .. Bytes(frames)];
    }

    // For each vertex, those that the mesh has of a colour, a UV and a second UV.
    private static byte[] AttributeData(Mesh mesh, int set, bool weights)
    {
        List<byte> data = [];
        for (int vertex = 0; vertex < mesh.Positions.Length; vertex++)
        {
            if (mesh.Colors is not null)
            {
                Vector3 color = mesh.Colors[vertex];
                data.AddRange(Channel(color.X, weights), Channel(color.Y, weights), Channel(color.Z, weights), byte.MaxValue);
            }

            data.AddRange(Bytes([mesh.UvSet(set)[vertex]]));
            if (mesh.SecondUvs is not null)
            {
                data.AddRange(Bytes([mesh.UvSet(1 - set)[vertex]]));
            }
        }

        return [.. data];
    }

    private static byte[] Bytes<T>(T[] values)
        where T : unmanaged => MemoryMarshal.AsBytes<T>(values).ToArray();

    // Eight bits are too few for linear colour, and the Compatibility renderer multiplies in sRGB anyway.
    private static byte Channel(float linear, bool isWeight)
    {
        float value = Math.Clamp(linear, 0, 1);
        return (byte)MathF.Round(255 * (isWeight ? value : Srgb.FromLinear(value)));
    }

    private static uint Normal(Vector3 normal) => Packed(Octahedral(normal));

    // The second coordinate gives up a bit for the bitangent's sign.
    private static uint Tangent(Vector4 tangent)
    {
        Vector2 code = Octahedral(tangent.AsVector3());
        float half = MathF.Max(code.Y, 1f / short.MaxValue) / 2;
        return Packed(code with { Y = tangent.W < 0 ? 0.5f - half : 0.5f + half });
    }

    // The octahedral encoding, with coordinates from 0 to 1 (Meyer et al. 2010, "On Floating-Point Normal Vectors").
    private static Vector2 Octahedral(Vector3 unit)
    {
        unit /= Vector3.Sum(Vector3.Abs(unit));
        Vector2 folded = Vector2.CopySign(Vector2.One - Vector2.Abs(new Vector2(unit.Y, unit.X)), unit.AsVector2());
        return ((unit.Z >= 0 ? unit.AsVector2() : folded) + Vector2.One) / 2;
    }

    private static uint Packed(Vector2 code) =>
        (uint)MathF.Round(code.X * ushort.MaxValue) | (uint)MathF.Round(code.Y * ushort.MaxValue) << 16;
}
