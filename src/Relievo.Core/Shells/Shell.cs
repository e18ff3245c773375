namespace Relievo;

/// <summary>How a face's edge meets the rest of the mesh.</summary>
internal enum EdgeKind
{
    /// <summary>The relief runs on into the neighbour.</summary>
    Smooth,

    /// <summary>The UVs or the normals jump, so the relief may have a step.</summary>
    Seam,

    /// <summary>There is no neighbour.</summary>
    Open,
}

/// <summary>
/// A placed mesh as a watertight layer of prisms, one a face, that holds the relief. Silhouettes trace the shell and the
/// displaced technique tessellates it. Edge i of a face is the one opposite its vertex i.
/// </summary>
/// <remarks>
/// The point with prism coordinates (b1, b2, height) lies at P(b) + (height − level) · depth · D(b), where P and D are the
/// position and the extrusion direction at barycentrics b. Neighbours share D, so their prisms share a side.
/// <code>
///      ╲───────────┬───────────╱    the highest texel
///       ╲ D        │ D        ╱ D
///        ●═════════●═════════●      two faces of the mesh
///         ╲        │        ╱
///          ╲───────┴───────╱        the lowest texel
/// </code>
/// </remarks>
internal sealed class Shell
{
    // Each step halves the range of offsets, and a float has 24 bits.
    private const int BisectionSteps = 24;

    // In barycentrics. A point on the side between two prisms must be found in one of them, despite rounding.
    private const float SideTolerance = 1e-5f;

    private readonly Bounds _bounds;

    /// <summary>Builds the shell of an object, in world space. It does not depend on the depth or on the heights.</summary>
    public Shell(SceneObject placed)
    {
        Material material = placed.Material;
        Mesh mesh = Place(placed.Mesh, placed.Transform);
        int[] welded = MeshTopology.Weld(mesh.Positions);
        Mesh = mesh with { Indices = MeshTopology.WithoutDegenerateFaces(mesh, welded) };
        Uvs = Array.ConvertAll(Mesh.UvSet(material.HeightMapping.Set), uv => Vector2.Transform(uv, material.HeightTransform));
        Links = MeshTopology.LinkFaces(Mesh.Indices, welded);
        IsOpen = Links.Contains(MeshTopology.NoNeighbour);
        Directions = Mitres.Directions(Mesh.Normals, welded);
        HasCreases = Directions.Where((direction, vertex) => direction != Mesh.Normals[vertex]).Any();
        Drifts = HasCreases ? ComputeDrifts() : new Vector2[Uvs.Length];
        _bounds = Bounds.Of(Mesh.Positions);
    }

    /// <summary>The mesh in world space, with one position for the vertices that coincide.</summary>
    public Mesh Mesh { get; }

    /// <summary>Each vertex in the height field's texture space.</summary>
    public Vector2[] Uvs { get; }

    /// <summary>D: the normal, or at a hard edge the mitre that all its faces share.</summary>
    public Vector3[] Directions { get; }

    /// <summary>How far the UVs move over one metre of offset, so that relief stands along the normal where D leans.</summary>
    public Vector2[] Drifts { get; }

    /// <summary>Each face's neighbours, as <see cref="MeshTopology.LinkFaces"/> gives them.</summary>
    public int[] Links { get; }

    /// <summary>Whether the mesh has hard edges, where D is not the normal.</summary>
    public bool HasCreases { get; }

    /// <summary>Whether some edge has no neighbour.</summary>
    public bool IsOpen { get; }

    public int FaceCount => Mesh.TriangleCount;

    /// <summary>The barycentrics (b1, b2) of a face's vertex. The index is taken modulo 3.</summary>
    public static Vector2 Corner(int index) => (index % 3) switch { 0 => Vector2.Zero, 1 => Vector2.UnitX, _ => Vector2.UnitY };

    public int Vertex(int face, int index) => Mesh.Indices[3 * face + index % 3];

    public EdgeKind Edge(int face, int edge)
    {
        int link = Links[3 * face + edge];
        if (link == MeshTopology.NoNeighbour)
        {
            return EdgeKind.Open;
        }

        (int neighbour, int neighbourEdge) = Math.DivRem(link, 4);
        bool startsAgree = Same(Vertex(face, edge + 1), Vertex(neighbour, neighbourEdge + 2));
        bool endsAgree = Same(Vertex(face, edge + 2), Vertex(neighbour, neighbourEdge + 1));
        return startsAgree && endsAgree ? EdgeKind.Smooth : EdgeKind.Seam;

        bool Same(int a, int b) => Uvs[a] == Uvs[b] && Drifts[a] == Drifts[b];
    }

    /// <summary>The point at barycentrics <paramref name="b"/>, <paramref name="offset"/> metres off the polygon.</summary>
    public Vector3 Position(int face, Vector2 b, float offset) =>
        (1 - b.X - b.Y) * Extrude(Vertex(face, 0), offset)
        + b.X * Extrude(Vertex(face, 1), offset)
        + b.Y * Extrude(Vertex(face, 2), offset);

    /// <summary>The prism that holds a point between two offsets, with the point's barycentrics and offset; or null.</summary>
    public (int Face, Vector2 Barycentrics, float Offset)? Locate(Vector3 point, float lowest, float highest)
    {
        // Every draw asks about the eye, which is nearly always far outside.
        float thickness = Mitres.MaxLength * MathF.Max(MathF.Abs(lowest), MathF.Abs(highest));
        if (!_bounds.Grown(thickness).Contains(point))
        {
            return null;
        }

        for (int face = 0; face < FaceCount; face++)
        {
            if (!PrismBounds(face, lowest, highest).Contains(point)
                || Project(point, face, lowest).Side < 0
                || Project(point, face, highest).Side > 0)
            {
                continue;
            }

            float offset = OffsetOf(point, face, lowest, highest);
            Vector2 b = Project(point, face, offset).Barycentrics;
            if (MathF.Min(1 - b.X - b.Y, MathF.Min(b.X, b.Y)) > -SideTolerance)
            {
                return (face, b, offset);
            }
        }

        return null;
    }

    /// <summary>A mesh in world space, still counter-clockwise from the front.</summary>
    public static Mesh Place(Mesh mesh, Matrix4x4 transform)
    {
        Matrix4x4 forNormals = Transforms.ForNormals(transform);
        bool mirrored = transform.GetDeterminant() < 0;
        return mesh with
        {
            Positions = Array.ConvertAll(mesh.Positions, position => Vector3.Transform(position, transform)),
            Normals = Array.ConvertAll(mesh.Normals, normal => Vector3.Normalize(Vector3.TransformNormal(normal, forNormals))),
            Tangents = mesh.Tangents?.Select(
                t => new Vector4(Vector3.TransformNormal(t.AsVector3(), transform), mirrored ? -t.W : t.W)).ToArray(),
            Indices = mirrored ? [.. mesh.Indices.Reverse()] : mesh.Indices,
        };
    }

    private Vector2[] ComputeDrifts()
    {
        var drifts = new Vector2[Uvs.Length];
        UvGradients[] gradients = UvGradients.AtCorners(Mesh with { Uvs = Uvs }, 0);
        for (int corner = 0; corner < gradients.Length; corner++)
        {
            int vertex = Mesh.Indices[corner];
            Vector3 lean = Directions[vertex] - Mesh.Normals[vertex];
            drifts[vertex] = new Vector2(Vector3.Dot(gradients[corner].U, lean), Vector3.Dot(gradients[corner].V, lean));
        }

        return drifts;
    }

    private Bounds PrismBounds(int face, float lowest, float highest)
    {
        Bounds box = Bounds.Empty;
        for (int i = 0; i < 3; i++)
        {
            box = box.Including(Extrude(Vertex(face, i), lowest)).Including(Extrude(Vertex(face, i), highest));
        }

        return box;
    }

    // At each offset the face is a flat triangle. This bisects for the one whose plane holds the point.
    private float OffsetOf(Vector3 point, int face, float low, float high)
    {
        for (int step = 0; step < BisectionSteps; step++)
        {
            float middle = (low + high) / 2;
            if (Project(point, face, middle).Side > 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    // A point's barycentrics in the face's triangle at an offset, and a number that is positive above that triangle.
    private (Vector2 Barycentrics, float Side) Project(Vector3 point, int face, float offset)
    {
        Vector3 origin = Extrude(Vertex(face, 0), offset);
        Vector3 edge1 = Extrude(Vertex(face, 1), offset) - origin;
        Vector3 edge2 = Extrude(Vertex(face, 2), offset) - origin;
        Vector3 toPoint = point - origin;
        var gradients = UvGradients.OfTriangle(edge1, edge2, Vector2.UnitX, Vector2.UnitY);
        var barycentrics = new Vector2(Vector3.Dot(gradients.U, toPoint), Vector3.Dot(gradients.V, toPoint));
        return (barycentrics, Vector3.Dot(Vector3.Cross(edge1, edge2), toPoint));
    }

    private Vector3 Extrude(int vertex, float offset) => Mesh.Positions[vertex] + offset * Directions[vertex];
}
