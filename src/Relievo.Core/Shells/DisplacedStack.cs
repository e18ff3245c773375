namespace Relievo;

/// <summary>
/// A triplanar or blended material as real triangles: the mesh finely divided, with the surface's offset at each vertex. It
/// shares no search with the other techniques, and no flat frame.
/// </summary>
internal sealed class DisplacedStack
{
    // The diagonal of a cell, in texels, with a little room for rounding.
    private const float Diagonal = 1.42f;

    /// <param name="placed">The object.</param>
    /// <param name="budget">The most triangles, unless the mesh itself has more.</param>
    public DisplacedStack(SceneObject placed, int budget)
    {
        Mesh mesh = placed.Mesh;
        (var surface, var placement) = (new StackSurface(placed.Material), new Placement(placed.Transform));
        float finest = Diagonal / TexelsPerMetre(placed);
        var fine = new Bisection(mesh, placed.Transform, finest, budget);
        (Points, Indices, Spacing) = (fine.Points, fine.Indices, fine.Longest > finest ? fine.Longest / finest : 1);

        StackPoint[] vertices =
            [.. Enumerable.Range(0, mesh.Positions.Length).Select(i => StackPoint.AtVertex(mesh, i, placed.Material, placement))];
        Offsets = new float[Points.Count];
        Parallel.For(0, Points.Count, i =>
        {
            // On an edge one weight is 0 and the other two terms commute, so both of its triangles get the same bits.
            (int triangle, Vector3 weights) = Points[i];
            StackPoint point = weights.X * vertices[mesh.Indices[3 * triangle]]
                + weights.Y * vertices[mesh.Indices[3 * triangle + 1]]
                + weights.Z * vertices[mesh.Indices[3 * triangle + 2]];
            Offsets[i] = surface.Offset(point, point.Signs);
        });
    }

    public List<MeshPoint> Points { get; }

    /// <summary>For each point, how far it moves along the world's unit normal, in metres.</summary>
    public float[] Offsets { get; }

    public List<int> Indices { get; }

    /// <summary>Texels between vertices at the most: 1, unless the budget was too small for that.</summary>
    public float Spacing { get; }

    /// <summary>Enough triangles for a vertex at every texel. Halving may take three times the two of a cell.</summary>
    public static double TrianglesWanted(SceneObject placed) =>
        6 * Bisection.Area(placed.Mesh, placed.Transform) * Math.Pow(TexelsPerMetre(placed), 2)
            + 16.0 * placed.Mesh.TriangleCount;

    // Of the finest layer, as a mean over the mesh.
    private static float TexelsPerMetre(SceneObject placed)
    {
        (Mesh mesh, Material material) = (placed.Mesh, placed.Material);
        double area = Bisection.Area(mesh, placed.Transform);
        double mapped = material.Mapping == MappingMode.Uv ? UvArea(mesh, material.HeightMapping.Set)
            : material.Space == MappingSpace.Mesh ? Bisection.Area(mesh, Matrix4x4.Identity)
            : area;
        float texels = MaterialStack.Of(material).Layers.Max(layer => MathF.Max(
            MathF.Abs(layer.HeightTransform.M11) * layer.Height.Width,
            MathF.Abs(layer.HeightTransform.M22) * layer.Height.Height));

        // Flat layers have no texels to speak of, but their weights still shape the surface.
        int maskSide = material.Blend?.Mask is { } mask ? Math.Max(mask.Width, mask.Height) : 0;
        double across = Math.Max(Math.Max(texels * Math.Sqrt(mapped), maskSide * Math.Sqrt(UvArea(mesh, 0))), 64);
        return area > 0 && double.IsFinite(across / area) ? (float)(across / Math.Sqrt(area)) : 1;
    }

    private static double UvArea(Mesh mesh, int set) => Enumerable.Range(0, mesh.TriangleCount).Sum(triangle =>
    {
        Vector2[] uvs = mesh.UvSet(set);
        Vector2 first = uvs[mesh.Indices[3 * triangle]];
        return 0.5 * Math.Abs(
            Vector2.Cross(uvs[mesh.Indices[3 * triangle + 1]] - first, uvs[mesh.Indices[3 * triangle + 2]] - first));
    });
}
