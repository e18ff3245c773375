namespace Relievo;

/// <summary>A vertex of real geometry, and where it lies in its shell, from which it is shaded.</summary>
internal readonly record struct DisplacedVertex(Vector3 Position, Vector3 Place, float Face);

/// <summary>
/// Relief as real triangles: the grid of texel centres, two triangles a cell, or a box for each texel, cut by the walls of each
/// prism. It shares no search with the other techniques, which makes it their independent truth.
/// </summary>
internal sealed class DisplacedMesh
{
    private const int WallSegments = 4;

    // A wall stands this share of a box inside it. One that runs along a mesh's edge is then in the prism that holds its box.
    private const float WallInset = 1f / 4096;

    private readonly Shell _shell;
    private readonly Material _material;
    private readonly float _spacing;

    /// <param name="shell">Where the relief lies.</param>
    /// <param name="material">The relief.</param>
    /// <param name="spacing">Texels between vertices, 1 or more.</param>
    public DisplacedMesh(Shell shell, Material material, float spacing)
    {
        (_shell, _material, _spacing) = (shell, material, spacing);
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
        for (int corner = 3 * shell.FaceCount - 1; corner >= 0 && shell.IsOpen; corner--)
        {
            Indices.Add(Add(corner / 3, new Vector3(Shell.Corner(corner), material.Height.Bottom - ShellTable.FloorGap)));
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
        double area = 0, edges = 0, faces = 0;
        foreach ((Shell shell, Material material) in objects)
        {
            var size = new Vector2(material.Height.Width, material.Height.Height);
            int weight = material.Filter == TexelFilter.Nearest ? 3 : 1;
            for (int face = 0; face < shell.FaceCount; face++, faces++)
            {
                Vector2 origin = shell.Uvs[shell.Vertex(face, 0)];
                Vector2 a = (shell.Uvs[shell.Vertex(face, 1)] - origin) * size,
                b = (shell.Uvs[shell.Vertex(face, 2)] - origin) * size;
                area += weight * Math.Abs((double)a.X * b.Y - (double)a.Y * b.X);
                edges += weight * 2 * Vector2.Sum(Vector2.Abs(a) + Vector2.Abs(b) + Vector2.Abs(a - b));
            }
        }

        // area / s² + edges / s = room. The base mesh is always drawn, however small the budget.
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
                Indices.Add(Add(face, new Vector3(Shell.Corner(i), _material.HeightAt(_shell.Uvs[_shell.Vertex(face, i)]))));
            }

            return;
        }

        if (_material.Filter == TexelFilter.Nearest)
        {
            AddBoxes(face, grid);
            return;
        }

        // Two rows of grid points at a time; a point becomes a vertex when a whole triangle first uses it.
        (GridPoint[] upper, GridPoint[] lower) = (new GridPoint[grid.Columns + 1], new GridPoint[grid.Columns + 1]);
        (int First, int Last) filled = (0, -1);
        for (int y = 0; y < grid.Rows; y++)
        {
            (int first, int last) = grid.ColumnsOfRow(y);
            for (int x = first; x <= last; x++)
            {
                upper[x] = x >= filled.First && x <= filled.Last ? upper[x] : new GridPoint(grid.Place(x, y));
                lower[x] = new GridPoint(grid.Place(x, y + 1));
            }

            for (int x = first; x < last; x++)
            {
                AddTriangle(face, grid.IsMirrored, ref upper[x], ref lower[x], ref upper[x + 1]);
                AddTriangle(face, grid.IsMirrored, ref upper[x + 1], ref lower[x], ref lower[x + 1]);
            }

            (upper, lower, filled) = (lower, upper, (first, last));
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
        Span<float> next =
            stackalloc[] { grid.BoxTop(x - 1, y), grid.BoxTop(x, y + 1), grid.BoxTop(x + 1, y), grid.BoxTop(x, y - 1) };
        (float west, float south) = (x + Inset(next[0]), y + 1 - Inset(next[1]));
        (float east, float north) = (x + 1 - Inset(next[2]), y + Inset(next[3]));
        Span<Vector2> corners = stackalloc Vector2[] { new(west, north), new(west, south), new(east, south), new(east, north) };
        AddQuad(face, grid.IsMirrored,
            grid.Place(corners[0], top), grid.Place(corners[1], top), grid.Place(corners[2], top), grid.Place(corners[3], top));
        for (int side = 0; side < 4; side++)
        {
            if (next[side] is float foot && foot < top)
            {
                // A little longer, to close the corners between inset walls.
                Vector2 overlap = 2 * WallInset * Vector2.Normalize(corners[(side + 1) % 4] - corners[side]);
                (Vector2 from, Vector2 to) = (corners[side] - overlap, corners[(side + 1) % 4] + overlap);
                AddQuad(face, grid.IsMirrored,
                    grid.Place(to, top), grid.Place(from, top), grid.Place(from, foot), grid.Place(to, foot));
            }
        }

        float Inset(float neighbour) => WallInset * MathF.Sign(top - neighbour);
    }

    private void AddQuad(int face, bool mirrored, Vector3 a, Vector3 b, Vector3 c, Vector3 d)
    {
        (GridPoint first, GridPoint second, GridPoint third, GridPoint fourth) = (new(a), new(b), new(c), new(d));
        AddTriangle(face, mirrored, ref first, ref second, ref third);
        AddTriangle(face, mirrored, ref first, ref third, ref fourth);
    }

    private void AddTriangle(int face, bool mirrored, ref GridPoint a, ref GridPoint b, ref GridPoint c)
    {
        if ((a.Outside & b.Outside & c.Outside) != 0)
        {
            return;
        }

        if ((a.Outside | b.Outside | c.Outside) == 0)
        {
            Connect(mirrored, Use(face, ref a), Use(face, ref b), Use(face, ref c));
            return;
        }

        // Sutherland and Hodgman's clipping, by the three barycentrics in turn.
        Span<Vector3> polygon = stackalloc Vector3[8], kept = stackalloc Vector3[8];
        (polygon[0], polygon[1], polygon[2]) = (a.Place, b.Place, c.Place);
        int count = 3;
        for (int edge = 0; edge < 3; edge++)
        {
            int keptCount = 0;
            for (int i = 0; i < count && keptCount < kept.Length - 1; i++)
            {
                (Vector3 from, Vector3 to) = (polygon[i], polygon[(i + 1) % count]);
                (float before, float after) = (Weight(from, edge), Weight(to, edge));
                if (before >= 0)
                {
                    kept[keptCount++] = from;
                }

                if ((before > 0 && after < 0) || (before < 0 && after > 0))
                {
                    kept[keptCount++] = Vector3.Lerp(from, to, before / (before - after));
                }
            }

            kept.CopyTo(polygon);
            count = keptCount;
        }

        for (int i = 0; count >= 3 && i < count; i++)
        {
            int index = Add(face, polygon[i]);
            if (i >= 2)
            {
                Connect(mirrored, index - i, index - 1, index);
            }
        }
    }

    private void AddWall(int face, int edge)
    {
        // The wall is twisted where its two directions are not in one plane, so it takes several quads.
        for (int i = 0; i <= WallSegments; i++)
        {
            var b = Vector2.Lerp(Shell.Corner(edge + 1), Shell.Corner(edge + 2), (float)i / WallSegments);
            Add(face, new Vector3(b, _material.Height.Bottom - ShellTable.FloorGap));
            int top = Add(face, new Vector3(b, _material.Height.Top));
            if (i > 0)
            {
                Indices.AddRange(top - 3, top - 1, top, top - 3, top, top - 2);
            }
        }
    }

    private void Connect(bool mirrored, int a, int b, int c) => Indices.AddRange(a, mirrored ? c : b, mirrored ? b : c);

    private int Use(int face, ref GridPoint point) => point.Index >= 0 ? point.Index : point.Index = Add(face, point.Place);

    private int Add(int face, Vector3 place)
    {
        Vector3 position = _shell.Position(face, place.AsVector2(), (place.Z - _material.PolygonLevel) * _material.Depth);
        Vertices.Add(new DisplacedVertex(position, place, face));
        return Vertices.Count - 1;
    }

    private static float Weight(Vector3 place, int vertex) => vertex == 0 ? 1 - place.X - place.Y : place.GetElement(vertex - 1);

    private struct GridPoint(Vector3 place)
    {
        public readonly Vector3 Place = place;

        // One bit for each wall of the prism that the point is beyond.
        public readonly int Outside = (Weight(place, 0) < 0 ? 1 : 0) | (place.X < 0 ? 2 : 0) | (place.Y < 0 ? 4 : 0);

        public int Index = -1;
    }
}
