namespace Relievo;

/// <summary>Reads a material's opacity map at a hit, as a GPU's sampler would.</summary>
internal static class AlphaTest
{
    /// <summary>Whether the surface is cut away at a point of the height's texture space, seen through a triangle.</summary>
    public static bool IsCutOut(Mesh mesh, Material material, int triangle, Vector2 heightUv)
    {
        if (material.Opacity is not { } map || !Matrix3x2.Invert(material.HeightTransform, out Matrix3x2 toMesh))
        {
            return false;
        }

        var uv = Vector2.Transform(heightUv, toMesh);
        if (map.Mapping.Set != material.HeightMapping.Set
            && Matrix3x2.Invert(BarycentricsToUv(mesh, triangle, material.HeightMapping.Set), out Matrix3x2 toBarycentrics))
        {
            uv = Vector2.Transform(uv, toBarycentrics * BarycentricsToUv(mesh, triangle, map.Mapping.Set));
        }

        uv = Vector2.Transform(uv, map.Mapping.Transform) * material.Tiling;
        return Sample(map, material, uv) < material.OpacityCutoff * byte.MaxValue;
    }

    // From 0 to 255.
    private static float Sample(TextureMap map, Material material, Vector2 uv)
    {
        PixelImage<byte> image = map.Image;
        Vector2 position = uv * new Vector2(image.Width, image.Height) - new Vector2(0.5f);
        var cell = new Vector2(MathF.Floor(position.X), MathF.Floor(position.Y));
        Vector2 fraction = position - cell;
        if (material.Filter == TexelFilter.Nearest)
        {
            fraction = new Vector2(fraction.X < 0.5f ? 0 : 1, fraction.Y < 0.5f ? 0 : 1);
        }

        int left = Address((int)cell.X, image.Width, map.WrapU, material.Edges);
        int right = Address((int)cell.X + 1, image.Width, map.WrapU, material.Edges);
        int top = Address((int)cell.Y, image.Height, map.WrapV, material.Edges);
        int bottom = Address((int)cell.Y + 1, image.Height, map.WrapV, material.Edges);
        float upper = float.Lerp(image[left, top][map.Channel], image[right, top][map.Channel], fraction.X);
        float lower = float.Lerp(image[left, bottom][map.Channel], image[right, bottom][map.Channel], fraction.X);
        return float.Lerp(upper, lower, fraction.Y);
    }

    private static int Address(int index, int size, TextureWrap? wrap, EdgeMode materialEdges) => wrap switch
    {
        null => HeightField.Address(index, size, materialEdges),
        TextureWrap.Repeat => HeightField.Address(index, size, EdgeMode.Wrap),
        TextureWrap.Mirror => Mirror(index, size),
        _ => HeightField.Address(index, size, EdgeMode.Clamp),
    };

    private static int Mirror(int index, int size)
    {
        int inPeriod = HeightField.Address(index, 2 * size, EdgeMode.Wrap);
        return Math.Min(inPeriod, 2 * size - 1 - inPeriod);
    }

    // From the weights of a triangle's second and third corners to a UV set.
    private static Matrix3x2 BarycentricsToUv(Mesh mesh, int triangle, int set)
    {
        Vector2[] uvs = mesh.UvSet(set);
        (int a, int b, int c) = mesh.Triangle(triangle);
        return Matrix3x2.Create(uvs[b] - uvs[a], uvs[c] - uvs[a], uvs[a]);
    }
}
