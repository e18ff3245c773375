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
/// A placed mesh as a watertight layer of prisms, one a face, in which relief lives. A place (b1, b2, height) in a prism lies
/// at P(b) + (height − level) · depth · D(b). Silhouettes trace the shell and the displaced technique tessellates it.
/// Edge i of a face is the one opposite its vertex i.
/// </summary>
internal sealed class Shell
{
    private readonly Bounds _bounds;

    /// <summary>Builds the shell of an object, in world space. It does not depend on the depth or on the heights.</summary>
    public Shell(SceneObject placed)
    {
        Mesh = Place(placed.Mesh, placed.Transform);
        Uvs = Array.ConvertAll(
            Mesh.UvSet(placed.Material.HeightMapping.Set), uv => Vector2.Transform(uv, placed.Material.HeightTransform));
        int[] welded = Weld(Mesh.Positions);
        Mesh = Mesh with { Indices = WithoutCollapsedFaces(Mesh.Indices, welded) };
        Links = Link(Mesh.Indices, welded);
        _bounds = Bounds.Of(Mesh.Positions);
        IsOpen = Links.Contains(-1);
        Directions = Mitres.Directions(Mesh.Normals, welded);
        HasCreases = Directions.Where((direction, vertex) => direction != Mesh.Normals[vertex]).Any();
        Drifts = new Vector2[Uvs.Length];
        if (HasCreases)
        {
            UvGradients[] gradients = UvGradients.AtCorners(Mesh with { Uvs = Uvs }, 0);
            for (int corner = 0; corner < gradients.Length; corner++)
            {
                int vertex = Mesh.Indices[corner];
                Vector3 lean = Directions[vertex] - Mesh.Normals[vertex];
                Drifts[vertex] = new Vector2(Vector3.Dot(gradients[corner].U, lean), Vector3.Dot(gradients[corner].V, lean));
            }
        }
    }

    /// <summary>The mesh in world space, with one position for the vertices that coincide.</summary>
    public Mesh Mesh { get; }

    /// <summary>Each vertex in the height field's texture space.</summary>
    public Vector2[] Uvs { get; }

    /// <summary>D: the normal, or at a hard edge the mitre that all its faces share.</summary>
    public Vector3[] Directions { get; }

    /// <summary>How far the UVs move over one metre of offset, so that relief stands along the normal where D leans.</summary>
    public Vector2[] Drifts { get; }

    /// <summary>For each edge of each face, 4 × the neighbouring face + its edge, or −1.</summary>
    public int[] Links { get; }

    public bool HasCreases { get; }

    public bool IsOpen { get; }

    public int FaceCount => Mesh.TriangleCount;

    /// <summary>The barycentrics (b1, b2) of a face's vertex, counted round and round.</summary>
    public static Vector2 Corner(int index) => (index % 3) switch { 0 => Vector2.Zero, 1 => Vector2.UnitX, _ => Vector2.UnitY };

    public int Vertex(int face, int index) => Mesh.Indices[3 * face + index % 3];

    public EdgeKind Edge(int face, int edge)
    {
        int link = Links[3 * face + edge];
        return link < 0 ? EdgeKind.Open
            : Same(Vertex(face, edge + 1), Vertex(link >> 2, (link & 3) + 2))
            && Same(Vertex(face, edge + 2), Vertex(link >> 2, (link & 3) + 1))
                ? EdgeKind.Smooth
                : EdgeKind.Seam;

        bool Same(int a, int b) => Uvs[a] == Uvs[b] && Drifts[a] == Drifts[b];
    }

    /// <summary>The point at barycentrics <paramref name="b"/>, <paramref name="offset"/> metres off the polygon.</summary>
    public Vector3 Position(int face, Vector2 b, float offset) =>
        (1 - b.X - b.Y) * Offset(Vertex(face, 0), offset) + b.X * Offset(Vertex(face, 1), offset)
            + b.Y * Offset(Vertex(face, 2), offset);

    /// <summary>The prism that holds a point between two offsets, with the point's barycentrics and offset; or null.</summary>
    public (int Face, Vector2 Barycentrics, float Offset)? Locate(Vector3 point, float lowest, float highest)
    {
        // Every draw asks about the eye, which is nearly always far outside.
        Bounds reach = _bounds.Grown(Mitres.Longest * MathF.Max(MathF.Abs(lowest), MathF.Abs(highest)));
        if (Vector3.Clamp(point, reach.Min, reach.Max) != point)
        {
            return null;
        }

        for (int face = 0; face < FaceCount; face++)
        {
            Bounds box = Bounds.Empty;
            for (int i = 0; i < 6; i++)
            {
                Vector3 corner = Offset(Vertex(face, i), i < 3 ? lowest : highest);
                box = box.Union(new Bounds(corner, corner));
            }

            if (Vector3.Clamp(point, box.Min, box.Max) != point || Above(face, lowest).Z < 0 || Above(face, highest).Z > 0)
            {
                continue;
            }

            // Each offset of the face is a flat triangle; bisect for the one whose plane holds the point.
            (float low, float high) = (lowest, highest);
            for (int step = 0; step < 24; step++)
            {
                float middle = (low + high) / 2;
                (low, high) = Above(face, middle).Z > 0 ? (middle, high) : (low, middle);
            }

            Vector3 b = Above(face, low);
            if (MathF.Min(1 - b.X - b.Y, MathF.Min(b.X, b.Y)) > -1e-5f)
            {
                return (face, b.AsVector2(), low);
            }
        }

        return null;

        // The point's barycentrics in the offset triangle, and its side of it.
        Vector3 Above(int face, float offset)
        {
            Vector3 origin = Offset(Vertex(face, 0), offset), away = point - origin;
            Vector3 a = Offset(Vertex(face, 1), offset) - origin, b = Offset(Vertex(face, 2), offset) - origin;
            var dual = UvGradients.OfTriangle(a, b, Vector2.UnitX, Vector2.UnitY);
            return new Vector3(Vector3.Dot(dual.U, away), Vector3.Dot(dual.V, away), Vector3.Dot(Vector3.Cross(a, b), away));
        }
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

    // Moves vertices that differ only by an exporter's rounding to one position, and gives each the index of the first there.
    private static int[] Weld(Vector3[] positions)
    {
        float reach = MathF.Max(Bounds.Of(positions).Size.Length() * 2e-6f, 1e-20f), cell = 8 * reach;
        var first = new Dictionary<Vector3, int>(positions.Length);
        var welded = new int[positions.Length];
        for (int vertex = 0; vertex < positions.Length; vertex++)
        {
            // Rounding may put two near vertices in neighbouring cells, so look wherever the reach touches.
            int found = -1;
            for (int i = 0; i < 8 && found < 0; i++)
            {
                var nudge = new Vector3((i & 1) - 0.5f, (i >> 1 & 1) - 0.5f, (i >> 2) - 0.5f) * (2 * reach);
                found = first.GetValueOrDefault(Vector3.Round((positions[vertex] + nudge) / cell), -1);
            }

            welded[vertex] = found < 0 ? first[Vector3.Round(positions[vertex] / cell)] = vertex : found;
            positions[vertex] = positions[welded[vertex]];
        }

        return welded;
    }

    private static int[] WithoutCollapsedFaces(int[] indices, int[] welded) =>
        [.. indices.Chunk(3).Where(f =>
            welded[f[0]] != welded[f[1]] && welded[f[1]] != welded[f[2]] && welded[f[2]] != welded[f[0]]).SelectMany(f => f)];

    private static int[] Link(int[] indices, int[] welded)
    {
        var links = new int[indices.Length];
        var waiting = new Dictionary<(int, int), int>();
        for (int corner = 0; corner < indices.Length; corner++)
        {
            (int face, int edge) = Math.DivRem(corner, 3);
            (int from, int to) = (welded[indices[3 * face + (edge + 1) % 3]], welded[indices[3 * face + (edge + 2) % 3]]);
            links[corner] = -1;
            if (waiting.Remove((to, from), out int other))
            {
                (links[corner], links[other]) = (4 * (other / 3) + other % 3, 4 * face + edge);
            }
            else
            {
                waiting[(from, to)] = corner;
            }
        }

        return links;
    }

    private Vector3 Offset(int vertex, float offset) => Mesh.Positions[vertex] + offset * Directions[vertex];
}
