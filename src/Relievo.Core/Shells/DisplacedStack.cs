namespace Relievo;

/// <summary>
/// A triplanar or blended material as real triangles: the mesh finely divided, with the surface's offset at each vertex. It
/// shares no search with the other techniques, and does not take the mesh to be flat round a ray as they do.
/// </summary>
internal sealed class DisplacedStack
{
    // The diagonal of a cell, in texels, with a little room for rounding.
    private const float CellDiagonal = 1.42f;

    // Flat layers have few texels, but their weights still shape the surface. So a mesh is at least this many texels across.
    private const int MinTexelsAcross = 64;

    // Bisection may leave three times the two triangles of a cell.
    private const int TrianglesPerTexel = 6;

    // An allowance for each of the mesh's own triangles, which are kept however small they are, and for the strips at its seams.
    private const double TrianglesPerFace = 16;

    /// <param name="placed">The object.</param>
    /// <param name="budget">The most triangles, unless the mesh itself has more.</param>
    public DisplacedStack(SceneObject placed, int budget)
    {
        Mesh mesh = placed.Mesh;
        var surface = new StackSurface(placed.Material);
        var placement = new Placement(placed.Transform);
        float finest = CellDiagonal / TexelsPerMetre(placed);
        var fine = new Bisection(mesh, placed.Transform, finest, budget);
        Points = fine.Points;
        Indices = fine.Indices;
        Spacing = fine.MaxEdge > finest ? fine.MaxEdge / finest : 1;

        StackPoint[] vertices =
            [.. Enumerable.Range(0, mesh.Positions.Length).Select(i => StackPoint.AtVertex(mesh, i, placed.Material, placement))];
        Offsets = new float[Points.Count];
        Parallel.For(0, Points.Count, i =>
        {
            // On an edge one weight is 0 and the other two terms commute, so both of its triangles get the same bits.
            (int triangle, Vector3 weights) = Points[i];
            (int a, int b, int c) = mesh.Triangle(triangle);
            StackPoint point = weights.X * vertices[a] + weights.Y * vertices[b] + weights.Z * vertices[c];
            Offsets[i] = surface.Offset(point, point.Signs);
        });
    }

    public List<MeshPoint> Points { get; }

    /// <summary>For each point, how far it moves along the world's unit normal, in metres.</summary>
    public float[] Offsets { get; }

    public List<int> Indices { get; }

    /// <summary>Texels between vertices at the most: 1, unless the budget was too small for that.</summary>
    public float Spacing { get; }

    /// <summary>Enough triangles for a vertex at every texel.</summary>
    public static double TrianglesWanted(SceneObject placed) =>
        TrianglesPerTexel * Bisection.Area(placed.Mesh, placed.Transform) * Math.Pow(TexelsPerMetre(placed), 2)
        + TrianglesPerFace * placed.Mesh.TriangleCount;

    // Of the finest layer or the mask, as a mean over the mesh.
    private static float TexelsPerMetre(SceneObject placed)
    {
        Mesh mesh = placed.Mesh;
        Material material = placed.Material;
        double worldArea = Bisection.Area(mesh, placed.Transform);
        double mappedArea = material switch
        {
            { Mapping: MappingMode.Uv } => UvArea(mesh, material.HeightMapping.Set),
            { Space: MappingSpace.Mesh } => Bisection.Area(mesh, Matrix4x4.Identity),
            _ => worldArea,
        };
        float texelsPerMappedUnit = MaterialStack.Of(material).Layers.Max(layer => MathF.Max(
            MathF.Abs(layer.HeightTransform.M11) * layer.Height.Width,
            MathF.Abs(layer.HeightTransform.M22) * layer.Height.Height));
        int maskSide = material.Blend?.Mask is { } mask ? Math.Max(mask.Width, mask.Height) : 0;

        // The texels along the side of a square with the mesh's area.
        double heightsAcross = texelsPerMappedUnit * Math.Sqrt(mappedArea);
        double maskAcross = maskSide * Math.Sqrt(UvArea(mesh, 0));
        double across = Math.Max(Math.Max(heightsAcross, maskAcross), MinTexelsAcross);
        return worldArea > 0 && double.IsFinite(across / worldArea) ? (float)(across / Math.Sqrt(worldArea)) : 1;
    }

    private static double UvArea(Mesh mesh, int set)
    {
        Vector2[] uvs = mesh.UvSet(set);
        double area = 0;
        for (int triangle = 0; triangle < mesh.TriangleCount; triangle++)
        {
            (int a, int b, int c) = mesh.Triangle(triangle);
            area += 0.5 * Math.Abs(Vector2.Cross(uvs[b] - uvs[a], uvs[c] - uvs[a]));
        }

        return area;
    }
}
