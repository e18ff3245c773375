namespace Relievo;

/// <summary>
/// The part of a regular grid over texture space that one prism can reach, and each grid point's place in the prism.
/// The points are texels' centres, or for boxes their corners.
/// </summary>
internal readonly struct FaceGrid
{
    private readonly Material _material;
    private readonly double _spacing;
    private readonly double _originX;
    private readonly double _originY;

    // The face's three vertices in grid units from the origin, at the relief's bottom and then at its top.
    private readonly Vector2[] _corners = new Vector2[6];

    public FaceGrid(Shell shell, int face, Material material, float spacing)
    {
        (_material, _spacing) = (material, spacing);
        HeightField field = material.Height;
        double centre = material.Filter == TexelFilter.Nearest ? 0 : 0.5;
        var (xs, ys) = (new double[6], new double[6]);
        for (int i = 0; i < 6; i++)
        {
            int vertex = shell.Vertex(face, i);
            Vector2 uv = shell.Uvs[vertex]
                + shell.Drifts[vertex] * (((i < 3 ? field.Bottom : field.Top) - material.PolygonLevel) * material.Depth);
            (xs[i], ys[i]) = (((double)uv.X * field.Width - centre) / spacing, ((double)uv.Y * field.Height - centre) / spacing);
        }

        (_originX, _originY) = (Math.Floor(xs.Min()), Math.Floor(ys.Min()));
        for (int i = 0; i < 6; i++)
        {
            _corners[i] = new Vector2((float)(xs[i] - _originX), (float)(ys[i] - _originY));
        }

        (Columns, Rows) = ((int)Math.Ceiling(xs.Max() - _originX), (int)Math.Ceiling(ys.Max() - _originY));
        float area = Vector2.Cross(_corners[4] - _corners[3], _corners[5] - _corners[3]);
        (IsMirrored, IsCollapsed) = (area > 0, !(MathF.Abs(area) > 1e-4f));
    }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>Whether the UVs mirror the face, so that cells must be wound the other way.</summary>
    public bool IsMirrored { get; }

    /// <summary>Whether the face has no area in texture space, and so no grid.</summary>
    public bool IsCollapsed { get; }

    /// <summary>The first and last grid points that bound the face within a row of cells.</summary>
    public (int First, int Last) ColumnsOfRow(int row)
    {
        // The face stays inside the convex hull of its six corners, whose outline is made of lines between them.
        (float left, float right) = (float.MaxValue, float.MinValue);
        foreach (Vector2 a in _corners)
        {
            foreach (Vector2 b in _corners)
            {
                if (a.Y <= b.Y && a.Y <= row + 1 && b.Y >= row)
                {
                    float rise = MathF.Max(b.Y - a.Y, 1e-20f);
                    float enter = float.Lerp(a.X, b.X, Math.Clamp((row - a.Y) / rise, 0, 1));
                    float leave = float.Lerp(a.X, b.X, Math.Clamp((row + 1 - a.Y) / rise, 0, 1));
                    (left, right) = (MathF.Min(left, MathF.Min(enter, leave)), MathF.Max(right, MathF.Max(enter, leave)));
                }
            }
        }

        return left > right ? (0, -1) : (Math.Max((int)left - 1, 0), Math.Min((int)right + 2, Columns));
    }

    /// <summary>The barycentrics and height of the relief at a grid point. It may lie outside the prism.</summary>
    public Vector3 Place(int x, int y)
    {
        HeightField field = _material.Height;
        double texelX = (_originX + x) * _spacing, texelY = (_originY + y) * _spacing;
        float height = _spacing == 1
            ? field.Texel((int)texelX, (int)texelY, _material.Edges) / 65535f
            : field.Sample(
                new Vector2((float)((texelX + 0.5) / field.Width), (float)((texelY + 0.5) / field.Height)), _material.Edges);
        return Place(new Vector2(x, y), height);
    }

    /// <summary>The height of the box between grid points (x, y) and (x + 1, y + 1).</summary>
    public float BoxTop(int x, int y) => _material.Height.Texel(
        (int)Math.Floor((_originX + x + 0.5) * _spacing), (int)Math.Floor((_originY + y + 0.5) * _spacing),
        _material.Edges) / 65535f;

    /// <summary>The barycentrics of any point of the grid at a height, and that height.</summary>
    public Vector3 Place(Vector2 point, float height)
    {
        HeightField field = _material.Height;
        float share = field.Top > field.Bottom ? (height - field.Bottom) / (field.Top - field.Bottom) : 1;
        Vector2 origin = _corners[0] + (_corners[3] - _corners[0]) * share;
        Vector2 a = _corners[1] + (_corners[4] - _corners[1]) * share - origin,
        b = _corners[2] + (_corners[5] - _corners[2]) * share - origin;
        Vector2 away = point - origin;
        float area = Vector2.Cross(a, b);

        // Where a mitre has turned the face inside out, the relief there belongs to its neighbours.
        return area > 0 == IsMirrored && area != 0
            ? new Vector3(Vector2.Cross(away, b) / area, Vector2.Cross(a, away) / area, height)
            : new Vector3(-1e6f, -1e6f, height);
    }
}
