namespace Relievo;

/// <summary>A vertex of real geometry, with the prism coordinates and the face from which it is shaded.</summary>
internal readonly record struct DisplacedVertex(Vector3 Position, Vector3 InPrism, float Face);

/// <summary>
/// Relief as real triangles: the grid of texel centres, two triangles a cell, or a box for each texel, cut by the walls of each
/// prism. It shares no search with the other techniques, which makes it their independent truth.
/// </summary>
internal sealed class DisplacedMesh
{
    // A prism's side is twisted where its two directions are not in one plane, so it takes several quads.
    private const int WallSegments = 4;

    // Clipping a triangle by three planes leaves at most six corners. The rest is room for rounding.
    private const int MaxClippedCorners = 8;

    // A wall stands this fraction of a box inside it. One along a mesh's edge is then in the prism that holds its box.
    private const float WallInset = 1f / 4096;

    private readonly Shell _shell;
    private readonly Material _material;
    private readonly float _spacing;

    /// <param name="shell">Where the relief lies.</param>
    /// <param name="material">The relief.</param>
    /// <param name="spacing">Texels between vertices, 1 or more.</param>
    public DisplacedMesh(Shell shell, Material material, float spacing)
    {
        _shell = shell;
        _material = material;
        _spacing = spacing;
        for (int face = 0; face < shell.FaceCount; face++)
        {
            Tessellate(face);
        }

        SurfaceIndexCount = Indices.Count;
        for (int corner = 0; corner < 3 * shell.FaceCount; corner++)
        {
            if (shell.Edge(corner / 3, corner % 3) != EdgeKind.Smooth)
            {
                AddWall(corner / 3, corner % 3);
            }
        }

        SideIndexCount = Indices.Count - SurfaceIndexCount;
        if (shell.IsOpen)
        {
            AddBottom();
        }
    }

    public List<DisplacedVertex> Vertices { get; } = [];

    /// <summary>
    /// The relief's triangles; walls at open edges and seams, which are drawn only where they are under the relief; and the
    /// bottom of an open mesh.
    /// </summary>
    public List<int> Indices { get; } = [];

    public int SurfaceIndexCount { get; }

    public int SideIndexCount { get; }

    /// <summary>
    /// The least spacing, from 1 up, at which the objects' relief takes about <paramref name="budget"/> triangles at most.
    /// </summary>
    public static float SpacingWithin(int budget, IEnumerable<(Shell Shell, Material Material)> objects)
    {
        // A face has two triangles for each cell of its area, and about two more for each cell that its edges cut.
        // A box has at most two walls of its own on average, which triples that.
        double area = 0;
        double edges = 0;
        double faces = 0;
        foreach ((Shell shell, Material material) in objects)
        {
            var size = new Vector2(material.Height.Width, material.Height.Height);
            int weight = material.Filter == TexelFilter.Nearest ? 3 : 1;
            faces += shell.FaceCount;
            for (int face = 0; face < shell.FaceCount; face++)
            {
                Vector2 origin = shell.Uvs[shell.Vertex(face, 0)];
                Vector2 a = (shell.Uvs[shell.Vertex(face, 1)] - origin) * size;
                Vector2 b = (shell.Uvs[shell.Vertex(face, 2)] - origin) * size;
                area += weight * Math.Abs((double)a.X * b.Y - (double)a.Y * b.X);
                edges += weight * 2 * Vector2.Sum(Vector2.Abs(a) + Vector2.Abs(b) + Vector2.Abs(a - b));
            }
        }

        // The positive root s of area / s² + edges / s = room. The base mesh is always drawn, however small the budget.
        double room = Math.Max(budget - 3 * faces, budget / 16.0);
        return (float)Math.Max(1, (edges + Math.Sqrt(edges * edges + 4 * area * room)) / (2 * room));
    }

    private void Tessellate(int face)
    {
        var grid = new FaceGrid(_shell, face, _material, _spacing);
        if (grid.IsCollapsed)
        {
            for (int i = 0; i < 3; i++)
            {
                float height = _material.HeightAt(_shell.Uvs[_shell.Vertex(face, i)]);
                Indices.Add(AddVertex(face, new Vector3(Shell.Corner(i), height)));
            }
        }
        else if (_material.Filter == TexelFilter.Nearest)
        {
            AddBoxes(face, grid);
        }
        else
        {
            AddCells(face, grid);
        }
    }

    // Two rows of grid points at a time. A point becomes a vertex when an unclipped triangle first uses it.
    private void AddCells(int face, in FaceGrid grid)
    {
        var upper = new GridPoint[grid.Columns + 1];
        var lower = new GridPoint[grid.Columns + 1];
        (int First, int Last) inherited = (0, -1);
        for (int y = 0; y < grid.Rows; y++)
        {
            (int first, int last) = grid.ColumnsOfRow(y);
            for (int x = first; x <= last; x++)
            {
                if (x < inherited.First || x > inherited.Last)
                {
                    upper[x] = new GridPoint(grid.ToPrism(x, y));
                }

                lower[x] = new GridPoint(grid.ToPrism(x, y + 1));
            }

            for (int x = first; x < last; x++)
            {
                AddTriangle(face, grid.IsMirrored, ref upper[x], ref lower[x], ref upper[x + 1]);
                AddTriangle(face, grid.IsMirrored, ref upper[x + 1], ref lower[x], ref lower[x + 1]);
            }

            (upper, lower) = (lower, upper);
            inherited = (first, last);
        }
    }

    private void AddBoxes(int face, in FaceGrid grid)
    {
        for (int y = 0; y < grid.Rows; y++)
        {
            (int first, int last) = grid.ColumnsOfRow(y);
            for (int x = first; x < last; x++)
            {
                AddBox(face, grid, x, y);
            }
        }
    }

    // The top, and a wall down to each lower neighbour.
    private void AddBox(int face, in FaceGrid grid, int x, int y)
    {
        float top = grid.BoxTop(x, y);

        // West, south, east and north. Side i runs from corner i to the next.
        Span<float> neighbours =
            stackalloc[] { grid.BoxTop(x - 1, y), grid.BoxTop(x, y + 1), grid.BoxTop(x + 1, y), grid.BoxTop(x, y - 1) };
        float west = x + Inset(neighbours[0]);
        float south = y + 1 - Inset(neighbours[1]);
        float east = x + 1 - Inset(neighbours[2]);
        float north = y + Inset(neighbours[3]);
        Span<Vector2> corners = stackalloc Vector2[] { new(west, north), new(west, south), new(east, south), new(east, north) };
        AddQuad(face, grid, new(corners[0], top), new(corners[1], top), new(corners[2], top), new(corners[3], top));
        for (int side = 0; side < 4; side++)
        {
            float foot = neighbours[side];
            if (foot < top)
            {
                // A little longer, to close the corners between inset walls.
                Vector2 overlap = 2 * WallInset * Vector2.Normalize(corners[(side + 1) % 4] - corners[side]);
                Vector2 from = corners[side] - overlap;
                Vector2 to = corners[(side + 1) % 4] + overlap;
                AddQuad(face, grid, new(to, top), new(from, top), new(from, foot), new(to, foot));
            }
        }

        float Inset(float neighbour) => WallInset * MathF.Sign(top - neighbour);
    }

    // Each corner is a point of the grid and a height.
    private void AddQuad(int face, in FaceGrid grid, Vector3 a, Vector3 b, Vector3 c, Vector3 d)
    {
        var first = new GridPoint(grid.ToPrism(a.AsVector2(), a.Z));
        var second = new GridPoint(grid.ToPrism(b.AsVector2(), b.Z));
        var third = new GridPoint(grid.ToPrism(c.AsVector2(), c.Z));
        var fourth = new GridPoint(grid.ToPrism(d.AsVector2(), d.Z));
        AddTriangle(face, grid.IsMirrored, ref first, ref second, ref third);
        AddTriangle(face, grid.IsMirrored, ref first, ref third, ref fourth);
    }

    private void AddTriangle(int face, bool mirrored, ref GridPoint a, ref GridPoint b, ref GridPoint c)
    {
        bool allInside = (a.Outcode | b.Outcode | c.Outcode) == 0;
        bool allBeyondOneSide = (a.Outcode & b.Outcode & c.Outcode) != 0;
        if (allInside)
        {
            AddIndices(mirrored, VertexOf(face, ref a), VertexOf(face, ref b), VertexOf(face, ref c));
        }
        else if (!allBeyondOneSide)
        {
            AddClipped(face, mirrored, a.InPrism, b.InPrism, c.InPrism);
        }
    }

    // Sutherland and Hodgman's clipping by the prism's three sides, and then a fan over what is left.
    private void AddClipped(int face, bool mirrored, Vector3 a, Vector3 b, Vector3 c)
    {
        Span<Vector3> polygon = stackalloc Vector3[MaxClippedCorners];
        Span<Vector3> clipped = stackalloc Vector3[MaxClippedCorners];
        polygon[0] = a;
        polygon[1] = b;
        polygon[2] = c;
        int count = 3;
        for (int side = 0; side < 3; side++)
        {
            count = ClipBySide(polygon[..count], side, clipped);
            clipped.CopyTo(polygon);
        }

        if (count < 3)
        {
            return;
        }

        int first = Vertices.Count;
        foreach (Vector3 corner in polygon[..count])
        {
            AddVertex(face, corner);
        }

        for (int i = 2; i < count; i++)
        {
            AddIndices(mirrored, first, first + i - 1, first + i);
        }
    }

    // Keeps the part where one barycentric is not negative, and returns how many corners that has.
    private static int ClipBySide(Span<Vector3> polygon, int side, Span<Vector3> clipped)
    {
        int count = 0;
        for (int i = 0; i < polygon.Length && count < clipped.Length - 1; i++)
        {
            Vector3 from = polygon[i];
            Vector3 to = polygon[(i + 1) % polygon.Length];
            float before = Barycentric(from, side);
            float after = Barycentric(to, side);
            if (before >= 0)
            {
                clipped[count++] = from;
            }

            if ((before > 0 && after < 0) || (before < 0 && after > 0))
            {
                clipped[count++] = Vector3.Lerp(from, to, before / (before - after));
            }
        }

        return count;
    }

    private void AddWall(int face, int edge)
    {
        for (int i = 0; i <= WallSegments; i++)
        {
            var b = Vector2.Lerp(Shell.Corner(edge + 1), Shell.Corner(edge + 2), (float)i / WallSegments);
            AddVertex(face, new Vector3(b, _material.Height.Bottom - ShellTable.FloorGap));
            int top = AddVertex(face, new Vector3(b, _material.Height.Top));
            if (i > 0)
            {
                // The last four vertices are the previous bottom and top, and then these.
                Indices.AddRange(top - 3, top - 1, top, top - 3, top, top - 2);
            }
        }
    }

    // The corners go in reverse order, so that the triangles face down.
    private void AddBottom()
    {
        float height = _material.Height.Bottom - ShellTable.FloorGap;
        for (int corner = 3 * _shell.FaceCount - 1; corner >= 0; corner--)
        {
            Indices.Add(AddVertex(corner / 3, new Vector3(Shell.Corner(corner), height)));
        }
    }

    private void AddIndices(bool mirrored, int a, int b, int c) => Indices.AddRange(a, mirrored ? c : b, mirrored ? b : c);

    private int VertexOf(int face, ref GridPoint point)
    {
        if (point.Vertex < 0)
        {
            point.Vertex = AddVertex(face, point.InPrism);
        }

        return point.Vertex;
    }

    private int AddVertex(int face, Vector3 inPrism)
    {
        float offset = (inPrism.Z - _material.PolygonLevel) * _material.Depth;
        Vertices.Add(new DisplacedVertex(_shell.Position(face, inPrism.AsVector2(), offset), inPrism, face));
        return Vertices.Count - 1;
    }

    private static float Barycentric(Vector3 inPrism, int vertex) =>
        vertex == 0 ? 1 - inPrism.X - inPrism.Y : inPrism.GetElement(vertex - 1);

    private struct GridPoint(Vector3 inPrism)
    {
        public readonly Vector3 InPrism = inPrism;

        // One bit for each side of the prism that the point is beyond.
        public readonly int Outcode = (Barycentric(inPrism, 0) < 0 ? 1 : 0) | (inPrism.X < 0 ? 2 : 0) | (inPrism.Y < 0 ? 4 : 0);

        // Its index among the vertices, or -1 until it is used.
        public int Vertex = -1;
    }
}
