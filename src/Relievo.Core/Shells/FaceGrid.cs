namespace Relievo;

/// <summary>
/// The part of a regular grid over texture space that one prism can reach, and each grid point's prism coordinates.
/// The points are texels' centres, or for boxes their corners.
/// </summary>
internal readonly struct FaceGrid
{
    // Twice the area, in cells, under which a face counts as having none.
    private const float MinArea = 1e-4f;

    // Barycentrics far outside the prism, so that clipping removes the point.
    private const float Outside = -1e6f;

    private readonly Material _material;
    private readonly double _spacing;
    private readonly double _originX;
    private readonly double _originY;

    // The face's three vertices in grid units from the origin, at the relief's bottom and then at its top.
    private readonly Vector2[] _corners = new Vector2[6];

    public FaceGrid(Shell shell, int face, Material material, float spacing)
    {
        _material = material;
        _spacing = spacing;
        HeightField field = material.Height;
        double firstPoint = material.Filter == TexelFilter.Nearest ? 0 : 0.5;

        // In double until the origin is subtracted, so that a face in a distant tile keeps its precision.
        var xs = new double[6];
        var ys = new double[6];
        for (int i = 0; i < 6; i++)
        {
            int vertex = shell.Vertex(face, i);
            float height = i < 3 ? field.Bottom : field.Top;
            float offset = (height - material.PolygonLevel) * material.Depth;
            Vector2 uv = shell.Uvs[vertex] + shell.Drifts[vertex] * offset;
            xs[i] = ((double)uv.X * field.Width - firstPoint) / spacing;
            ys[i] = ((double)uv.Y * field.Height - firstPoint) / spacing;
        }

        _originX = Math.Floor(xs.Min());
        _originY = Math.Floor(ys.Min());
        for (int i = 0; i < 6; i++)
        {
            _corners[i] = new Vector2((float)(xs[i] - _originX), (float)(ys[i] - _originY));
        }

        Columns = (int)Math.Ceiling(xs.Max() - _originX);
        Rows = (int)Math.Ceiling(ys.Max() - _originY);

        // With v running down the image, an unmirrored face has a negative area.
        float area = Vector2.Cross(_corners[4] - _corners[3], _corners[5] - _corners[3]);
        IsMirrored = area > 0;
        IsCollapsed = !(MathF.Abs(area) > MinArea);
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
        float left = float.MaxValue;
        float right = float.MinValue;
        foreach (Vector2 a in _corners)
        {
            foreach (Vector2 b in _corners)
            {
                if (a.Y <= b.Y && a.Y <= row + 1 && b.Y >= row)
                {
                    float rise = MathF.Max(b.Y - a.Y, 1e-20f);
                    float enter = float.Lerp(a.X, b.X, Math.Clamp((row - a.Y) / rise, 0, 1));
                    float leave = float.Lerp(a.X, b.X, Math.Clamp((row + 1 - a.Y) / rise, 0, 1));
                    left = MathF.Min(left, MathF.Min(enter, leave));
                    right = MathF.Max(right, MathF.Max(enter, leave));
                }
            }
        }

        return left > right ? (0, -1) : (Math.Max((int)left - 1, 0), Math.Min((int)right + 2, Columns));
    }

    /// <summary>The barycentrics and height of the relief at a grid point. It may lie outside the prism.</summary>
    public Vector3 ToPrism(int x, int y)
    {
        HeightField field = _material.Height;
        double texelX = (_originX + x) * _spacing;
        double texelY = (_originY + y) * _spacing;
        float height = _spacing == 1
            ? field.Texel((int)texelX, (int)texelY, _material.Edges) / 65535f
            : field.Sample(
                new Vector2((float)((texelX + 0.5) / field.Width), (float)((texelY + 0.5) / field.Height)), _material.Edges);
        return ToPrism(new Vector2(x, y), height);
    }

    /// <summary>The height of the box between grid points (x, y) and (x + 1, y + 1).</summary>
    public float BoxTop(int x, int y)
    {
        int column = (int)Math.Floor((_originX + x + 0.5) * _spacing);
        int row = (int)Math.Floor((_originY + y + 0.5) * _spacing);
        return _material.Height.Texel(column, row, _material.Edges) / 65535f;
    }

    /// <summary>The barycentrics of any point of the grid at a height, and that height.</summary>
    public Vector3 ToPrism(Vector2 point, float height)
    {
        HeightField field = _material.Height;
        float fraction = field.Top > field.Bottom ? (height - field.Bottom) / (field.Top - field.Bottom) : 1;
        Vector2 origin = CornerAt(0, fraction);
        Vector2 edge1 = CornerAt(1, fraction) - origin;
        Vector2 edge2 = CornerAt(2, fraction) - origin;
        Vector2 toPoint = point - origin;
        float area = Vector2.Cross(edge1, edge2);

        // Where a mitre has turned the face inside out, the relief there belongs to its neighbours.
        bool isInsideOut = (area > 0) != IsMirrored;
        return isInsideOut || area == 0
            ? new Vector3(Outside, Outside, height)
            : new Vector3(Vector2.Cross(toPoint, edge2) / area, Vector2.Cross(edge1, toPoint) / area, height);
    }

    // A vertex of the face, a fraction of the way from the relief's bottom to its top.
    private Vector2 CornerAt(int index, float fraction) => _corners[index] + (_corners[index + 3] - _corners[index]) * fraction;
}
